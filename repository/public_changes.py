"""cache/changes/: what changed for the public, and when. Replaying the journal writes it again.

A change that the public cannot see leaves no trace here, so nothing that is read from it can betray one.
"""

import json
import os
import secrets
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from pyoxigraph import NamedNode

from crosswalks.edm import OBJECTS, WORDS
from ontology.terms import DCTERMS, FG, RDF
from ontology.triples import Row

_READ = frozenset({DCTERMS.isPartOf, FG.level, *WORDS, *OBJECTS})


@dataclass(slots=True)
class PublicChange:
    """One load into the store. `time` is in seconds since 1970; the archive's own IRIs are slugs."""

    time: int
    # For each unit that is new or altered: its parent, its level, whether it has files, and whether
    # it has both words and a digital object to show.
    units: dict[str, tuple[str, str, bool, bool]] = field(default_factory=dict)
    # Files, agents and concepts that were altered, by IRI.
    others: list[str] = field(default_factory=list)
    gone: list[str] = field(default_factory=list)
    # Units whose list of children was altered.
    lists: list[str] = field(default_factory=list)
    # Agents and concepts that have come to be public or ceased to be, by IRI.
    turned: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.units or self.others or self.gone or self.lists or self.turned)

    def absorb(self, later: "PublicChange") -> None:
        """Become the net effect of both."""
        self.time, self.units = later.time, self.units | later.units
        for slug in later.gone:
            self.units.pop(slug, None)
        self.gone = [slug for slug in dict.fromkeys(self.gone + later.gone) if slug not in self.units]
        self.others += later.others
        self.lists += later.lists
        self.turned += later.turned

    def note(self, iri: NamedNode, rows: list[Row], *, was_public: bool) -> None:
        """`rows` are now all that is public of the resource."""
        said = {term: value for subject, term, value in rows if term in _READ and subject == iri}
        if not rows:
            self.gone.append(key_of(iri))
        elif (iri, RDF.type, FG.Unit) in rows:
            parent, level = said.get(DCTERMS.isPartOf), said.get(FG.level)
            is_showable = not (said.keys().isdisjoint(OBJECTS) or said.keys().isdisjoint(WORDS))
            self.units[key_of(iri)] = (key_of(parent), key_of(level), FG.file in said, is_showable)
        elif was_public:
            self.others.append(iri.value)


def key_of(node: object) -> str:
    """A slug, or the name of a term of our ontology."""
    return node.value.rpartition("/")[2].rpartition("#")[2] if isinstance(node, NamedNode) else ""


class LostLogError(Exception):
    """The log is gone or damaged. A rebuild writes it again."""


class ChangeLog:
    """One line of JSON to a change. A snapshot names its log, and how much of that it holds."""

    def __init__(self, cache: Path) -> None:
        self._folder = cache / "changes"

    def extend(self, name: str, size: int, changes: list[bytes]) -> tuple[str, int]:
        """With no `name`, a new log takes the place of the others. Gives the name and the new size."""
        self._folder.mkdir(parents=True, exist_ok=True)
        if not name:
            for old in self._folder.iterdir():
                old.unlink()
            name = f"{secrets.token_hex(6)}.jsonl"
        with (self._folder / name).open("ab") as log:
            # What follows was written for a snapshot that was never published.
            log.truncate(size)
            log.writelines(changes)
            log.flush()
            os.fsync(log.fileno())
        return name, size + sum(map(len, changes))

    def read(self, name: str, start: int, end: int) -> Iterator[PublicChange]:
        try:
            with (self._folder / name).open("rb") as log:
                log.seek(start)
                while log.tell() < end:
                    yield change_in(log.readline())
        except (FileNotFoundError, ValueError) as error:
            raise LostLogError(name) from error


def change_in(line: bytes) -> PublicChange:
    return PublicChange(*json.loads(line))


def line_of(change: PublicChange) -> bytes:
    values = [change.time, change.units, change.others, change.gone, change.lists, change.turned]
    return json.dumps(values, separators=(",", ":")).encode() + b"\n"
