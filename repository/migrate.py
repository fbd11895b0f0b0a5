"""Recording a new file as derived from an old one, and keeping both."""

import posixpath
import re
import unicodedata
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from pathlib import Path

from crosswalks.job import Progress, no_progress
from ontology.entities import SOFTWARE, agent
from ontology.findings import FondsgraphError, UnavailableError, refusal
from ontology.iris import slug_of
from ontology.model import File, Resource, Statement
from ontology.preservation import new_file, sha256_of
from ontology.terms import DCTERMS, FG, PREMIS, PROV, moment, text
from repository.archive import Archive
from repository.attach import UnitFiles, file_at, refuse_unreadable
from repository.change import Change
from repository.file_closures import spread_closures
from repository.inventory import fault_of
from repository.objects.paths import on_disk

_NAMES_SHOWN = 20
_DOTTED_DAY = re.compile(r"^(\d\d?)\.(\d\d?)\.(\d{4})")
_MEDIA_TYPES = {"tiff": "image/tiff", "png": "image/png"}


@dataclass(frozen=True, slots=True)
class Request:
    """Either `new`, a file that `tool` has made, or `to`, an image format to convert to here."""

    new: Path | None = None
    to: str | None = None
    tool: str = ""
    date: str = ""
    note: str = ""


@dataclass(frozen=True, slots=True)
class Migrated:
    """`old` and `new` are IRIs. `status` is "migrated", or "unchanged" if this was recorded already."""

    old: str
    old_name: str
    new: str
    new_name: str
    tool: str
    status: str


@dataclass(slots=True)
class MigrateReport:
    files: list[Migrated] = field(default_factory=list)


def migrate(
    archive: Archive, unit: str, old: str | None, request: Request, progress: Progress = no_progress
) -> MigrateReport:
    """`old` is a file's name or IRI. Without it, every image of the unit in another format is converted."""
    _check(old, request)
    report = MigrateReport()
    with archive.writer(progress=progress) as writer:
        view, change = writer.view(), writer.change()
        record = view.find(unit)
        held = view.files(record)
        sources = [_named(held, old, unit)] if old else _convertible(held, request.to or "", unit)
        files, scratch = UnitFiles(change, record.iri), archive.scratch()
        try:
            for number, source in enumerate(sources):
                progress("Migrating", number, len(sources))
                if request.new:
                    file, tool = file_at(request.new), request.tool
                else:
                    file, tool = _converted(archive, source, request.to or "", scratch / str(number))
                report.files.append(_derive(change, files, source, file, replace(request, tool=tool)))
            change.put(files.unit)
            writer.commit(change, f"Migrate {len(sources):,} file(s) of {slug_of(record.iri)}")
        finally:
            archive.scratch()
    return report


def _check(old: str | None, request: Request) -> None:
    if bool(request.new) == bool(request.to):
        raise refusal("bad-option", "Give either the new file, or --to tiff or png to convert an image.")
    if request.to and request.to not in _MEDIA_TYPES:
        raise refusal("unknown-image-format", f"Images are converted to tiff or png, not “{request.to}”.")
    if request.to and (request.tool or request.date):
        raise refusal("bad-option", "With --to, the tool and the date are known. Leave them out.")
    if request.new:
        if not old or not request.tool.strip():
            raise refusal(
                "bad-option", "Name the old file, and with --tool the program that made the new one."
            )
        refuse_unreadable([request.new])
    if request.date:
        _time(request.date)


def _time(written: str) -> Statement:
    iso = _DOTTED_DAY.sub(lambda day: f"{day[3]}-{day[2]:0>2}-{day[1]:0>2}", written.strip())
    try:
        if ":" in written:
            return PROV.endedAtTime, moment(datetime.fromisoformat(iso))
        return DCTERMS.date, text(date.fromisoformat(iso).isoformat())
    except (ValueError, OverflowError):
        message = f"“{written}” is not a date. Write it as 2021-03-28 or 2021-03-28T14:30."
        raise refusal("bad-date", message) from None


def _named(files: list[File], reference: str, unit: str) -> File:
    wanted = unicodedata.normalize("NFC", reference)
    found = [
        file
        for file in files
        if wanted in (file.iri.value, slug_of(file.iri), unicodedata.normalize("NFC", _name(file)))
    ]
    if len(found) == 1:
        return found[0]
    listed = "".join(f"\n  {file.iri.value}  {_name(file)}" for file in (found or files)[:_NAMES_SHOWN])
    if found:
        raise refusal("ambiguous-file", f"{len(found)} files have this name. Give one's IRI:{listed}\n", unit)
    remedy = f"Name one of:{listed}\n" if files else "It has no files: add them with `fondsgraph attach`."
    raise refusal("unknown-file", f"The unit has no file “{reference}”. {remedy}", unit)


def _convertible(files: list[File], to: str, unit: str) -> list[File]:
    """The images that are in another format, and are not themselves the result of a migration."""
    found = [
        file
        for file in files
        if file.values(FG.width)
        and file.text(DCTERMS.format) != _MEDIA_TYPES[to]
        and not file.values(PROV.wasDerivedFrom)
    ]
    if not found:
        raise refusal("nothing-to-migrate", f"The unit has no image to convert to {to}. Name a file.", unit)
    return found


def _converted(archive: Archive, source: File, to: str, target: Path) -> tuple[File, str]:
    from repository.conversion import SUFFIXES, convert_image

    name = _name(source)
    if source.content is None:
        raise refusal(
            "file-held-elsewhere", "The archive has only this file's address. Attach it first.", name
        )
    if source.text(DCTERMS.format) == _MEDIA_TYPES[to]:
        raise refusal("nothing-to-migrate", f"This is {to.upper()} already. Name another file.", name)
    if fault := fault_of(archive.contents, sha256_of(source)):
        message = f"The file {fault[1]}. Run `fondsgraph audit --repair-from BACKUP` first."
        raise refusal("stored-file-damaged", message, name)
    try:
        with on_disk(source.content) as local:
            tool = convert_image(local, target, to)
    except UnavailableError:
        raise
    except FondsgraphError as error:
        raise FondsgraphError(replace(finding, location=name) for finding in error.findings) from None
    return new_file(PREMIS.File, posixpath.splitext(name)[0] + SUFFIXES[to], target), tool


def _derive(change: Change, files: UnitFiles, old: File, new: File, request: Request) -> Migrated:
    files.add(new)
    record = change.record(new.iri)
    assert record
    if sha256_of(new) == sha256_of(old) or _comes_from(change, old, record):
        message = "This is the old file, or what it was made from. Give the file that the tool made."
        raise refusal("not-a-migration", message, _name(new))
    is_known = old.iri in record.links(PROV.wasDerivedFrom)
    if not is_known:
        record.add(PROV.wasDerivedFrom, old.iri)
        change.put(record)
        spread_closures(change, files.unit)
        _add_event(change, old, record, request)
    status = "unchanged" if is_known else "migrated"
    return Migrated(old.iri.value, _name(old), new.iri.value, _name(new), request.tool, status)


def _comes_from(change: Change, file: Resource, ancestor: Resource) -> bool:
    sources = file.links(PROV.wasDerivedFrom)
    for iri in sources:
        if source := change.record(iri):
            sources += [link for link in source.links(PROV.wasDerivedFrom) if link not in sources]
    return ancestor.iri in sources


def _add_event(change: Change, old: File, new: Resource, request: Request) -> None:
    tool = agent(change.base, request.tool.strip(), SOFTWARE)
    if change.record(tool.iri) is None:
        change.put(tool, is_new=True)
    # An event is found through what it used, and this one belongs to the history of both files.
    event = change.add_event("migration", [old.iri, new.iri], note=request.note)
    event.add(PROV.generated, new.iri)
    event.replace(PROV.wasAssociatedWith, tool.iri)
    if request.date:
        event.remove(PROV.endedAtTime)
        event.add(*_time(request.date))
    change.put(event)


def _name(file: Resource) -> str:
    return file.text(PREMIS.originalName)
