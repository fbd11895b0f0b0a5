"""From a path that a user names to the deliveries in it: a file, a package, or a folder or zip of them."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job, Options
from crosswalks.limits import exhaustion, refuse_deep_hierarchy
from crosswalks.payload import is_litter
from crosswalks.registry import MODULES, detect, format_named
from crosswalks.zips import allowance_of, is_zip, unpack
from ontology.checks import check_holdings
from ontology.findings import Finding, FondsgraphError, refusal
from ontology.model import Holdings
from ontology.profiles import profile_named

# In a folder, only these are tried as deliveries. A file that is named outright may have any name.
_SUFFIXES = {".xml", ".ead", ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".ttl", ".jsonld", ".json", ".zip"}
_DEEPEST_ZIP = 3
_NAMES_SHOWN = 5


@dataclass(frozen=True, slots=True)
class Input:
    """`name` is the path as its user knows it; `zipped` is the zip that holds this and nothing else."""

    name: str
    path: Path
    format: Format | None = None
    problems: tuple[Finding, ...] = ()
    zipped: Path | None = None


class Inputs:
    """The deliveries under one path. A file that one of them uses as a record is no delivery itself."""

    def __init__(self, path: Path, format_name: str | None, options: Options, scratch: Path) -> None:
        self._path, self._options, self._scratch = path, options, scratch
        self._format = format_named(format_name) if format_name else None
        if self._format and not self._format.read:
            raise refusal("unknown-format", f"The format “{format_name}” is written, but not read.")
        self._claimed: set[Path] = set()
        self._others: list[Input] = []
        self._bytes_allowed = 0

    def __iter__(self) -> Iterator[Input]:
        return self._named(Input(str(self._path), self._path), 0)

    def read(self, source: Input, job: Job) -> Holdings:
        """Raises FondsgraphError, with every finding, if there is any error."""
        try:
            if source.format is None or source.format.read is None:
                raise FondsgraphError(source.problems)
            holdings = source.format.read(source.path, job)
            refuse_deep_hierarchy(holdings)
        except FondsgraphError as error:
            job.findings += [finding for finding in error.findings if finding not in job.findings]
        except OSError as error:
            job.findings.append(unreadable(error, source.name))
        except (RecursionError, MemoryError) as error:
            job.findings.append(exhaustion(error, source.name))
        else:
            self._claimed.update(file.content.resolve() for file in holdings.files() if file.content)
            job.findings += check_holdings(holdings)
            if job.options.profile:
                profile = profile_named(job.options.profile)
                found = profile.check(holdings, "warning" if job.options.allow_incomplete else "error")
                said = {(finding.code, finding.message) for finding in job.findings}
                job.findings += [finding for finding in found if (finding.code, finding.message) not in said]
        job.findings = [_as_named(finding, source) for finding in job.findings]
        job.stop_on_errors()
        return holdings

    def skipped(self) -> list[Finding]:
        """Once all are read: a warning for the files that were neither a delivery nor a record of one."""
        names = [other.name for other in self._others if other.path.resolve() not in self._claimed]
        if not names:
            return []
        more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
        message = (
            f"{len(names):,} file(s) are in no known format, and no description names them. They were left"
            " out; add them to units with `fondsgraph attach`."
        )
        return [Finding("files-skipped", "warning", message, ", ".join(names[:_NAMES_SHOWN]) + more)]

    def _named(self, source: Input, depth: int) -> Iterator[Input]:
        try:
            if source.path.is_dir():
                yield from self._in_folder(source, depth)
            elif not source.path.is_file():
                raise refusal("missing-input", "There is no such file. Check the path.", source.name)
            elif is_zip(source.path) and not _is_zipped_format(source.path):
                yield from self._in_zip(source, depth)
            else:
                yield replace(source, format=self._format_of_file(source))
        except FondsgraphError as error:
            yield replace(source, problems=tuple(error.findings))
        except OSError as error:
            yield replace(source, problems=(unreadable(error, source.name),))
        except (RecursionError, MemoryError) as error:
            yield replace(source, problems=(exhaustion(error, source.name),))

    def _format_of_file(self, source: Input) -> Format:
        from crosswalks.xml.reading import root_name

        if self._format and self._format.is_folder:
            message = f"The format “{self._format.name}” is a folder or a zip. Name that, not a file in it."
            raise refusal("unknown-format", message, source.name)
        if found := self._format or self._recognised(source.path):
            return found
        if self._options.mapping and root_name(source.path):
            return format_named("xml")
        raise _why_unknown(source)

    def _recognised(self, path: Path) -> Format | None:
        """An institution's own XML may borrow Dublin Core's elements. Its mapping still decides."""
        found = detect(path)
        return None if found and found.name == "dc" and self._options.mapping else found

    def _in_zip(self, source: Input, depth: int) -> Iterator[Input]:
        if depth == _DEEPEST_ZIP:
            raise refusal(
                "bad-zip", "This zip lies too deep inside other zips. Unpack it first.", source.name
            )
        folder = Path(tempfile.mkdtemp(dir=self._scratch)) / source.path.stem.strip(". ")
        folder.mkdir(exist_ok=True)
        # The zips inside a zip share its allowance, or each layer would multiply it.
        allowed = self._bytes_allowed if depth else allowance_of(source.path)
        self._bytes_allowed = allowed - unpack(source.path, folder, allowed)
        for found in self._in_folder(Input(source.name, folder), depth + 1):
            entries = [entry for entry in folder.iterdir() if not is_litter(f"{entry.name}/".rstrip("/"))]
            whole = found.path == folder or [e for e in entries if e.name != "__MACOSX"] == [found.path]
            yield replace(found, name=source.name, zipped=source.path) if whole else found

    def _in_folder(self, folder: Input, depth: int) -> Iterator[Input]:
        found = list(self._search(folder))
        if not found:
            message = f"Nothing here is in a known format ({_readable()}). Name a file, or give --format."
            raise refusal("unknown-format", message, folder.name)
        for source in sorted(found, key=_turn):
            if source.path.resolve() not in self._claimed:
                yield from [source] if source.format else self._named(source, depth)

    def _search(self, source: Input) -> Iterator[Input]:
        if (format := self._detect(source.path)) is not None:
            yield replace(source, format=format)
        elif source.path.is_dir():
            for path in sorted(source.path.iterdir()):
                if not (path.name.startswith((".", "~$")) or path.name == "__MACOSX" or is_litter(path.name)):
                    inner = Input(f"{source.name.rstrip('/')}/{path.name}", path)
                    if path.is_symlink() and (path.is_dir() or not path.exists()):
                        self._others.append(inner)
                    else:
                        yield from self._search(inner)
        elif self._needs_a_closer_look(source):
            yield source
        else:
            self._others.append(source)

    def _detect(self, path: Path) -> Format | None:
        if not path.is_dir() and not (path.is_file() and path.suffix.lower() in _SUFFIXES):
            return None
        if (named := self._format) is None:
            return self._recognised(path)
        if named.is_folder != path.is_dir():
            return None
        fits = (named.detect and named.detect(path)) or (named.suffix and path.suffix.lower() == named.suffix)
        return named if fits else None

    def _needs_a_closer_look(self, source: Input) -> bool:
        suffix = source.path.suffix.lower()
        if not source.path.is_file() or suffix not in (".zip", ".xml"):
            return False
        # Broken XML may be a broken finding aid, which must not pass unnoticed.
        is_broken = suffix == ".xml" and _why_unknown(source).findings[0].code != "unknown-format"
        return suffix == ".zip" or is_broken or bool(self._options.mapping)


def _turn(source: Input) -> int:
    """Descriptions come before the formats that their own records may be in."""
    from crosswalks.xml.reading import root_name

    if source.format is None:
        return len(MODULES)
    # The pages of a harvest keep their order, whatever they hold: a later one may delete a record.
    is_page = source.format.name.startswith("ead") and (root_name(source.path) or ("", ""))[1] == "OAI-PMH"
    return list(MODULES).index("dc" if is_page else source.format.name)


def unreadable(error: OSError, name: str) -> Finding:
    message = f"This cannot be read or written ({error.strerror or error}). Put that right and try again."
    return Finding("unreadable-file", "error", message, str(error.filename or name))


def _is_zipped_format(path: Path) -> bool:
    """Workbooks are zips too."""
    return path.suffix.lower() in (".xlsx", ".xlsm", ".ods") or (
        path.suffix.lower() != ".zip" and detect(path) is not None
    )


def _why_unknown(source: Input) -> FondsgraphError:
    from datetime import UTC, datetime

    from crosswalks.xml.reading import parse_xml, sniff_xml

    if not source.path.stat().st_size:
        return refusal("empty-input", "The file is empty. Save or copy it again.", source.name)
    if source.path.suffix.lower() == ".xls" and sniff_xml(source.path).lstrip().startswith("<"):
        message = "This is HTML or XML under a workbook's name. Open it in a spreadsheet and save it as xlsx."
        return refusal("unknown-format", message, source.name)
    if source.path.suffix.lower() == ".xml" or sniff_xml(source.path).lstrip().startswith("<"):
        try:
            root = parse_xml(source.path, Job("", datetime.now(UTC)))
        except FondsgraphError as error:
            return error
        name = str(root.tag).rpartition("}")[2]
        if name == "mets":
            message = "This is the METS of a package. Name the package's folder or zip, not a file in it."
            return refusal("unknown-format", message, source.name)
        message = (
            f"XML that starts with <{name}> is in no known format ({_readable()})."
            " Give --format, or --mapping for an institution's own XML."
        )
        return refusal("unknown-format", message, source.name)
    message = f"This is in no known format ({_readable()}). If it is one of them, give --format."
    return refusal("unknown-format", message, source.name)


def _readable() -> str:
    return ", ".join(name for name in MODULES if format_named(name).read)


def _as_named(finding: Finding, source: Input) -> Finding:
    """A place in an unpacked zip is shown as a place in that zip."""
    unpacked = str(source.path)
    if unpacked == source.name or unpacked not in finding.location:
        return finding
    return replace(finding, location=finding.location.replace(unpacked, source.name))
