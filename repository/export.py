"""A subtree out of the archive. Nothing appears until it is whole, and no closure is laundered."""

import filecmp
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import urlsplit

from crosswalks.format import Format
from crosswalks.job import Job, Options, Progress, no_progress
from crosswalks.memory import rare_collections
from crosswalks.registry import format_named
from crosswalks.sinks import FolderSink, ZipSink
from ontology.closures import COPYING, DESCRIPTION, FILES, Closure, close, closures_of
from ontology.findings import Finding, refusal
from ontology.graph import is_entity
from ontology.iris import slug_of
from ontology.model import Holdings, Resource, Unit
from ontology.terms import FG
from repository.access import may_be_text_source
from repository.archive import Archive
from repository.holdings import holdings_of
from repository.issued_names import IssuedNames, issued_names
from repository.settings import FILE_NAME
from repository.view import View


@dataclass(slots=True)
class ExportReport:
    """`path` is the file, package folder or zip that was written."""

    path: Path
    format: str
    units: int
    files: int
    findings: list[Finding] = field(default_factory=list)


@rare_collections()
def export(
    archive: Archive,
    reference: str,
    target: Path,
    format_name: str,
    options: Options,
    progress: Progress = no_progress,
    *,
    public: bool = False,
    include_closed: bool = False,
) -> ExportReport:
    format = format_named(format_name)
    if format.write is None:
        raise refusal("unknown-format", f"The format “{format_name}” is read, but not written.")
    if public and include_closed:
        raise refusal("bad-option", "--public and --include-closed contradict each other. Give one of them.")
    _refuse_own_storage(archive, target)
    settings = {**archive.settings.values, "include_closed": include_closed}
    job = Job(archive.settings.base, archive.clock(), options, settings, None, progress)
    view = archive.view(public=public)
    top = _find(view, reference)
    if public or format.states_closures or include_closed:
        holdings = holdings_of(view, top, progress, with_history=format.carries_history)
    else:
        holdings = _open_part(archive, top, format, job)
    if public:
        _leave_out_uncopyable(holdings, job)
    elif not format.carries_history:
        _close_text_of_closed_files(holdings)
    if not holdings.roots and format.name not in ("eac", "turtle", "jsonld"):
        raise refusal("unknown-unit", f"“{reference}” is an agent, not a unit. Export it with --format eac.")
    _warn_of_local_addresses(holdings, format, job)
    is_counted = format.writes_loose_files
    with issued_names(archive.folder, format.name, job) if is_counted else nullcontext() as issued:
        path = write_holdings(holdings, format, slug_of(top.iri), target, job, issued)
    return ExportReport(path, format.name, len([*holdings.units()]), len([*holdings.files()]), job.findings)


def _refuse_own_storage(archive: Archive, target: Path) -> None:
    own = (archive.folder / name for name in ("journal", "files", "cache", FILE_NAME))
    if any(target.resolve().is_relative_to(path.resolve()) for path in own):
        raise refusal("target-in-archive", "The archive keeps itself there. Name another place.", str(target))


def _warn_of_local_addresses(holdings: Holdings, format: Format, job: Job) -> None:
    points_to_site = format.name == "edm" or (format.is_folder and not job.options.records)
    is_local = urlsplit(job.base).hostname in ("127.0.0.1", "localhost", "::1")
    if points_to_site and is_local and any(file.content for file in holdings.files()):
        message = (
            f"The files are given by addresses under {job.base}, which no other machine can reach."
            f" Set base_url in {FILE_NAME}, run `fondsgraph rebuild`, and export again."
        )
        job.warn("base-url-local", message)


def public_holdings(view: View, top: Resource, job: Job, *, with_history: bool) -> Holdings:
    """What anyone may take away of a subtree. `view` is the public one."""
    holdings = holdings_of(view, top, job.progress, with_history=with_history)
    _leave_out_uncopyable(holdings, job)
    return holdings


def _find(view: View, reference: str) -> Resource:
    iri = view.iri_in(reference.strip())
    record = view.record(iri) if iri else None
    return record if record and is_entity(record) else view.find(reference)


def _open_part(archive: Archive, top: Resource, format: Format, job: Job) -> Holdings:
    """For a format that cannot say what is closed."""
    view = archive.public_view()
    remedy = f"the format “{format.name}” cannot say so. To write it all the same, use --include-closed."
    if (shown := view.record(top.iri)) is None:
        raise refusal("unit-closed", f"This is closed, and {remedy}", top.iri.value)
    holdings = holdings_of(view, shown, job.progress, with_history=format.carries_history)
    whole = holdings_of(archive.staff_view(), top, job.progress, with_history=False)
    open_units = {unit.iri: unit for unit in holdings.units()}
    units = sum(unit.iri not in open_units for unit in whole.units())
    files = len([*whole.files()]) - len([*holdings.files()])
    values = sum(len([*_closed_values(unit, job)]) for unit in whole.units() if unit.iri in open_units)
    if units or files or values:
        counts = f"{units:,} unit(s), {files:,} file(s) and {values:,} value(s)"
        job.warn("closed-left-out", f"{counts} were left out: they are closed, and {remedy}")
    return holdings


def _closed_values(unit: Unit, job: Job) -> Iterator[object]:
    closures = [closure for closure in closures_of(unit) if closure.holds_on(job.now.date().isoformat())]
    return (s for s in unit.statements if s[0] == FG.staffNote or any(c.covers(*s) for c in closures))


def _close_text_of_closed_files(holdings: Holdings) -> None:
    """A format that does not carry a closed file would otherwise open the text that was drawn from it."""
    for unit in (unit for unit in holdings.units() if unit.values(FG.textIndex)):
        closures = [closure for closure in closures_of(unit) if closure.scope == FG.file]
        for file in filter(may_be_text_source, unit.files):
            closures += [closure for closure in closures_of(file) if closure.scope in (DESCRIPTION, FILES)]
        for opens_on in {closure.opens_on for closure in closures}:
            close(unit, Closure(FG.textIndex, opens_on=opens_on))


def _leave_out_uncopyable(holdings: Holdings, job: Job) -> None:
    today = job.now.date().isoformat()

    def forbids(resource: Resource) -> bool:
        return any(c.scope == COPYING and c.holds_on(today) for c in closures_of(resource))

    before = {file.iri for file in holdings.files()}
    for unit in holdings.units():
        for each in unit.walk() if forbids(unit) else ():
            each.files = []
        unit.files = [file for file in unit.files if not forbids(file)]
    if gone := before.difference(file.iri for file in holdings.files()):
        for resource in (*holdings.events, *holdings.files()):
            resource.statements = [s for s in resource.statements if s[1] not in gone]
        job.warn("copying-restricted", f"{len(gone):,} file(s) may not be copied, and were left out.")


def write_holdings(
    holdings: Holdings, format: Format, name: str, target: Path, job: Job, issued: IssuedNames | None = None
) -> Path:
    """Write beside the target, then rename. `name` is that of a package, or of a file in a folder."""
    assert format.write
    is_zip = target.suffix.lower() == ".zip"
    is_loose = format.writes_loose_files and not is_zip
    into_folder = not is_zip and (format.is_folder or is_loose or target.is_dir())
    folder = target if into_folder else target.parent
    name = name if format.is_folder else name + format.suffix if into_folder or is_zip else target.name
    final = folder / name if into_folder else target
    if format.is_folder and into_folder and final.exists():
        raise refusal("target-exists", "This exists already. Remove it, or name another folder.", str(final))
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".fondsgraph-unfinished-", dir=folder) as work:
        staged, scratch = Path(work, "staged"), Path(work, "scratch")
        staged.mkdir()
        scratch.mkdir()
        existing = sorted(path.name for path in folder.iterdir()) if is_loose else []
        existing += issued.read() if issued else []
        job = replace(job, scratch=scratch, settings={**job.settings, "existing_names": existing})
        if is_zip:
            with zipfile.ZipFile(staged / target.name, "w") as archive:
                format.write(holdings, ZipSink(archive, job.now), name, job)
            written = archive.namelist()
        else:
            format.write(holdings, FolderSink(staged), name, job)
            written = [path.name for path in staged.iterdir()]
        job.stop_on_errors()
        if issued:
            issued.record(written)
        _move_into(folder, staged, None if is_loose else final.name)
    return folder if is_loose else final


def _move_into(folder: Path, staged: Path, main: str | None) -> None:
    """Only the file that the user named may be overwritten. It moves last, after the files that it lists."""
    if main and (staged / main).is_dir():
        (staged / main).rename(folder / main)
        return
    names = sorted(
        (p.relative_to(staged) for p in staged.rglob("*") if p.is_file()), key=lambda p: str(p) == main
    )
    for name in names:
        is_taken = str(name) != main and (folder / name).exists()
        if is_taken and not filecmp.cmp(staged / name, folder / name, shallow=False):
            message = "Another file has this name already. Remove it, or export to another folder."
            raise refusal("target-exists", message, str(folder / name))
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (staged / name).replace(folder / name)
