"""journal/: every change, in order. An entry is gzipped TriG: a head that chains it, then a body."""

import copy
import gzip
import hashlib
import re
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import chain, islice
from pathlib import Path

from pyoxigraph import Literal, Quad, RdfFormat, parse

from ontology.findings import Finding, FondsgraphError
from ontology.terms import FG, PREMIS, PROV, integer, moment, text
from ontology.triples import Row, turtle_lines
from repository.disk import write_whole
from repository.spool import Spool

FIRST_DIGEST = "0" * 64
_PER_FOLDER = 1000
_LINES_AT_ONCE = 5000
_LONGEST_HEAD = 2048
_END_OF_HEAD = b"# body\n"
_NAME = re.compile(r"([0-9]{9})\.trig\.gz")
_REDACTED = re.compile(rb"# redacted by entry ([0-9]{1,9})\n")
_HEAD = re.compile(
    rb'[^"]+"(?P<number>[0-9]+)"[^"]+"(?P<time>[-0-9T:]+Z)"[^"]+"(?P<body>\w{64})"[^"]+"(?P<previous>\w{64})"'
)


class DamagedEntryError(FondsgraphError):
    """Unlike storage that does not answer, this is a fault of the entry itself."""


@dataclass(frozen=True, slots=True)
class Head:
    """`digest` is that of the head's own text, which holds the body's digest and the previous head's."""

    number: int = 0
    digest: str = FIRST_DIGEST


@dataclass(frozen=True, slots=True)
class Entry:
    head: Head
    previous: str
    time: datetime
    body: bytes
    # The entry of the purge that last redacted this one, or 0.
    redacted_by: int = 0
    # Whether no reader can have seen the state between the previous entry and this one.
    continues: bool = False

    def statements(self, base: str) -> tuple[list[Quad], list[Quad]]:
        """What the entry removed and what it added, with its IRIs under `base`."""
        graphs: dict[str, list[Quad]] = {"removed": [], "added": []}
        for quad in parse(self.body, RdfFormat.TRIG, base_iri=base, lenient=True):
            if (graph := graphs.get(quad.graph_name.value.rpartition("#")[2])) is not None:
                graph.append(quad)
        return graphs["removed"], graphs["added"]


def _body(
    number: int, removed: Iterable[Row], added: Iterable[Row], *, base: str, who: str, why: str
) -> Spool:
    name, body = f"<journal/{number}", Spool()
    body.append(f"{name}#entry> {{\n{name}> {FG.performedBy} {text(who)} .\n")
    body.append(f"{name}> {PREMIS.note} {text(why)} .\n}}\n{name}#removed> {{\n")
    for rows, end in ((iter(removed), f"}}\n{name}#added> {{\n"), (iter(added), "}\n")):
        while lines := turtle_lines(islice(rows, _LINES_AT_ONCE), base):
            body.append("".join(lines))
        body.append(end)
    return body


def _digest_of(pieces: Iterable[bytes]) -> str:
    hasher = hashlib.sha256()
    for piece in pieces:
        hasher.update(piece)
    return hasher.hexdigest()


def _gzipped(pieces: Iterable[bytes]) -> list[bytes]:
    packer = zlib.compressobj(2, wbits=zlib.MAX_WBITS + 16)
    return [*map(packer.compress, pieces), packer.flush()]


def redacted_body(entry: Entry, removed: list[Row], added: list[Row], *, base: str, by: int) -> bytes:
    """A body with only these rows. It says who made the change, but not why, which may name what is gone."""
    who = next(parse(entry.body, RdfFormat.TRIG, base_iri=base, lenient=True)).object
    name = who.value if isinstance(who, Literal) else ""
    body = _body(entry.head.number, removed, added, base=base, who=name, why=f"Redacted by entry {by}")
    return f"# redacted by entry {by}\n".encode() + b"".join(body)


def vouching_line(number: int, by: int, digest: str) -> str:
    """What entry `by` states, as fg:redaction, of the body that it gives to entry `number`."""
    return f"{number} {by} {digest}"


def name_of_entry(number: int) -> str:
    return f"{number // _PER_FOLDER:06}/{number:09}.trig.gz"


def last_entry_among(file_names: Iterable[str]) -> int:
    return max((int(found[1]) for name in file_names if (found := _NAME.fullmatch(name))), default=0)


def _is_whole(stored: bytes) -> bool:
    try:
        return bool(gzip.decompress(stored))
    except (OSError, EOFError, zlib.error):
        return False


class Journal:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # If set, the journal seems to end there, and is only read.
        self.limit: int | None = None

    def until(self, number: int) -> "Journal":
        limited = copy.copy(self)
        limited.limit = number
        return limited

    def path(self, number: int) -> Path:
        return self.folder / name_of_entry(number)

    def holds(self, number: int) -> bool:
        return self._is_stored(number) if self.limit is None else 0 < number <= self.limit

    def last_number(self) -> int:
        return self._last_stored() if self.limit is None else self.limit

    def _is_stored(self, number: int) -> bool:
        return self.path(number).is_file()

    def _last_stored(self) -> int:
        for folder in sorted(self.folder.glob("[0-9]*"), reverse=True):
            if last := last_entry_among(path.name for path in folder.glob("*")):
                return last
        return 0

    def append(
        self,
        after: Head,
        removed: Iterable[Row],
        added: Iterable[Row],
        *,
        base: str,
        who: str,
        when: datetime,
        why: str,
        continues: bool = False,
    ) -> Head:
        """The change exists once this returns."""
        assert self.limit is None
        number = after.number + 1
        name = f"<journal/{number}"
        body = _body(number, removed, added, base=base, who=who, why=why)
        facts = (
            (FG.entryNumber, integer(number)),
            (PROV.endedAtTime, moment(when)),
            (FG.bodyDigest, text(_digest_of(body))),
            (FG.previousDigest, text(after.digest)),
            *([(FG.continues, f"<journal/{after.number}>")] if continues else []),
        )
        head = "".join(f"{name}> {term} {value} .\n" for term, value in facts).encode()
        self._create(number, _gzipped(chain([head, _END_OF_HEAD], body)))
        return Head(number, hashlib.sha256(head).hexdigest())

    def _create(self, number: int, pieces: list[bytes]) -> None:
        try:
            write_whole(self.path(number), *pieces)
        except OSError:
            # It may be in place but not synced. A change that is reported as failed must not exist.
            self.path(number).unlink(missing_ok=True)
            raise

    def put(self, number: int, stored: bytes) -> None:
        """Make this an entry's file, in place of any that it has."""
        write_whole(self.path(number), stored)

    def read(self, number: int) -> Entry:
        try:
            content = gzip.decompress(self.path(number).read_bytes())
        except FileNotFoundError:
            raise self._damage(number, "is missing") from None
        except (OSError, EOFError, zlib.error):
            raise self._damage(number, "cannot be read to its end") from None
        head, _, body = content.partition(_END_OF_HEAD)
        found = _HEAD.match(head)
        if not found or int(found["number"]) != number:
            raise self._damage(number, "has a damaged head")
        digest, mark = hashlib.sha256(body).hexdigest(), _REDACTED.match(body)
        by = int(mark[1]) if mark else 0
        if digest != found["body"].decode() and not self._vouches(by, number, digest):
            raise self._damage(number, "does not match its digest")
        own = Head(number, hashlib.sha256(head).hexdigest())
        time = datetime.fromisoformat(found["time"].decode())
        return Entry(own, found["previous"].decode(), time, body, by, str(FG.continues).encode() in head)

    def _vouches(self, by: int, number: int, digest: str) -> bool:
        statement = f" {FG.redaction} {text(vouching_line(number, by, digest))} .\n"
        try:
            return by > number and statement.encode() in self.read(by).body
        except DamagedEntryError:
            return False

    def redact(self, number: int, body: bytes) -> None:
        """The head stays, and so does the chain. A later entry must vouch for the new body already."""
        head = gzip.decompress(self.stored(number)).partition(_END_OF_HEAD)[0]
        self.put(number, gzip.compress(head + _END_OF_HEAD + body, compresslevel=2, mtime=0))

    def time_of(self, number: int) -> datetime | None:
        """From an entry's head alone. None if it is not there, or cannot be read."""
        found = _HEAD.match(self._head_text(number))
        return datetime.fromisoformat(found["time"].decode()) if found else None

    def continues(self, number: int) -> bool:
        """As `Entry.continues`, from the head alone. False if it is not there."""
        return str(FG.continues).encode() in self._head_text(number)

    def _head_text(self, number: int) -> bytes:
        try:
            with self.path(number).open("rb") as stored, gzip.open(stored) as entry:
                return entry.read(_LONGEST_HEAD).partition(_END_OF_HEAD)[0]
        except (OSError, EOFError, zlib.error):
            return b""

    def entries(self, after: Head) -> Iterator[Entry]:
        """The entries that follow `after`. Damage is raised, never skipped."""
        for number in range(after.number + 1, self.last_number() + 1):
            entry = self.read(number)
            if entry.previous != after.digest:
                raise self._damage(number, "does not follow from the entry before it")
            yield entry
            after = entry.head

    def problems(self, known: Head) -> Iterator[tuple[int, Finding]]:
        """Every damaged or missing entry, by number. `known` is an entry that the journal once held."""
        previous: str | None = FIRST_DIGEST
        for number in range(1, max(self.last_number(), known.number) + 1):
            try:
                entry = self.read(number)
            except DamagedEntryError as error:
                yield number, error.findings[0]
                previous = None
                continue
            if previous not in (None, entry.previous):
                yield number - 1, self._damage(number - 1, "is not the one that the next follows").findings[0]
            if number == known.number and entry.head != known:
                yield number, self._damage(number, "is not the one that was written").findings[0]
            previous = entry.head.digest

    def stored(self, number: int) -> bytes:
        """An entry's file as it is. Entry 0, the start, has none."""
        return self.path(number).read_bytes() if number else b""

    def can_be_mended(self) -> bool:
        return self.limit is None

    def spare(self, number: int) -> bytes:
        """What `mend_if_torn` would need of an entry."""
        return self.stored(number) if self.can_be_mended() else b""

    def is_torn(self, number: int, spare: bytes) -> bool:
        """Whether an entry's file is broken and `spare` is not. A tear may keep its length, with zeros."""
        if not spare or not self.can_be_mended():
            return False
        content = self.stored(number)
        return content != spare and not _is_whole(content) and _is_whole(spare)

    def mend_if_torn(self, number: int, spare: bytes) -> Finding | None:
        """For a last entry that was applied: if its file has since been broken, write it again."""
        if not self.is_torn(number, spare):
            return None
        write_whole(path := self.path(number), spare)
        message = "The last journal entry was damaged, and has been restored from the cache. Check this disk."
        return Finding("journal-mended", "warning", message, str(path))

    def set_aside_if_torn(self, number: int) -> Finding | None:
        """For a last entry that was never applied: if its file is cut short, it never took effect."""
        if not self.can_be_mended():
            return None
        path = self.path(number)
        try:
            if len(content := path.read_bytes()) > 1 and gzip.decompress(content):
                return None
        except EOFError:
            pass
        except (OSError, zlib.error):
            return None
        aside = path.replace(path.with_name(f"{path.name}.torn-{path.stat().st_mtime_ns}"))
        message = "The last journal entry was cut short, and was set aside. Make that change again."
        return Finding("journal-torn", "warning", message, str(aside))

    def _damage(self, number: int, fault: str) -> FondsgraphError:
        message = f"Journal entry {number} {fault}. Restore it from a backup."
        return DamagedEntryError([Finding("journal-damaged", "error", message, str(self.path(number)))])
