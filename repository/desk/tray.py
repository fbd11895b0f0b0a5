"""Uploaded deliveries, waiting in cache/uploads/ to be checked, and then accepted or rejected."""

import json
import re
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import IO

from pyoxigraph import NamedNode

from crosswalks.inputs import Inputs
from crosswalks.job import Job, Options
from crosswalks.tables.guessing import Column, guess_columns, mapping_for
from ontology.findings import Finding, FondsgraphError, refusal
from ontology.graph import description_of
from ontology.preservation import FAILURE
from ontology.terms import FG, PREMIS, moment
from repository.archive import Archive
from repository.desk.action import Desk, Done, clean
from repository.desk.exposure import exposure
from repository.desk.overview import label_of
from repository.disk import write_whole
from repository.ingest import IngestReport, Request, ingest
from repository.view import View
from repository.writer import Writer

UPLOADS = "uploads"
LINES_SHOWN = 300
_RECORD = "upload.json"
_LONGEST_NAME = 200


@dataclass(frozen=True, slots=True)
class Choices:
    """As the flags of `ingest`. `columns` has a sheet's headers whose targets were changed from the guess."""

    format: str = ""
    parent: str = ""
    update: str = ""
    profile: str = ""
    date_order: str = ""
    encoding: str = ""
    access_flags: str = ""
    as_new: bool = False
    replace: bool = False
    allow_incomplete: bool = False
    columns: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Upload:
    key: str
    name: str
    who: str
    when: str
    choices: Choices


@dataclass(frozen=True, slots=True)
class Line:
    """A unit as it would be. `change` is new, changed or ""."""

    depth: int
    label: str
    change: str
    files: int
    is_public: bool


@dataclass(slots=True)
class Checked:
    report: IngestReport = field(default_factory=IngestReport)
    tree: list[Line] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    is_accepted: bool = False


class Tray:
    def __init__(self, archive: Archive) -> None:
        self._archive, self._folder = archive, archive.cache / UPLOADS

    def scratch(self) -> "tempfile.TemporaryDirectory[str]":
        """A folder that a purge empties too."""
        self._folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        return tempfile.TemporaryDirectory(prefix=".", dir=self._folder, ignore_cleanup_errors=True)

    def receive(self, name: str, content: IO[bytes], who: str, choices: Choices) -> Upload:
        upload = Upload(
            secrets.token_hex(8), plain_name(name), who, moment(self._archive.clock()).value, choices
        )
        self._folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        try:
            save_as(self._path(upload), content)
            return self.choose(upload, choices)
        except BaseException:
            self.discard(upload)
            raise

    def choose(self, upload: Upload, choices: Choices) -> Upload:
        upload = replace(upload, choices=choices)
        write_whole(self._folder / upload.key / _RECORD, json.dumps(asdict(upload)).encode())
        return upload

    def find(self, key: str) -> Upload | None:
        with suppress(OSError, ValueError, TypeError, KeyError):
            if re.fullmatch("[0-9a-f]{16}", key):
                stated = json.loads((self._folder / key / _RECORD).read_bytes())
                return Upload(**{**stated, "choices": Choices(**stated["choices"])})
        return None

    def waiting(self) -> list[Upload]:
        found = (self.find(folder.name) for folder in self._folder.glob("*"))
        return sorted(filter(None, found), key=lambda upload: upload.when)

    def discard(self, upload: Upload) -> None:
        shutil.rmtree(self._folder / upload.key, ignore_errors=True)

    def check(self, desk: Desk, upload: Upload) -> Checked:
        """A dry run, with the tree that it would give."""
        checked, before = Checked(), self._archive.staff_view()

        def inspect(writer: Writer, report: IngestReport) -> None:
            lines = _lines(before, writer.view(), report, writer.now.date().isoformat())
            checked.tree = list(islice(lines, LINES_SHOWN))

        request, options, checked.columns = self._prepare(desk, upload, dry_run=True)
        report = ingest(self._archive, [self._path(upload)], request, options, desk.progress, inspect=inspect)
        checked.report = self._as_uploaded(report, upload)
        return checked

    def accept(self, desk: Desk, upload: Upload, *, dry_run: bool = False) -> Checked:
        """An upload with a refused input goes on waiting."""
        request, options, columns = self._prepare(desk, upload, dry_run=dry_run)
        report = ingest(self._archive, [self._path(upload)], request, options, desk.progress)
        if report.ok:
            self.discard(upload)
        return Checked(self._as_uploaded(report, upload), columns=columns, is_accepted=report.ok)

    def reject(self, desk: Desk, upload: Upload) -> Done:
        desk.need_reason()
        with desk.action() as action:
            event = action.event(
                "validation", [FG.Holdings], summary := f"Rejected the delivery {upload.name}"
            )
            event.replace(PREMIS.outcome, FAILURE)
            done = Done(FG.Holdings.value, summary, action.commit(event))
        self.discard(upload)
        return done

    def _path(self, upload: Upload) -> Path:
        return self._folder / upload.key / "input" / upload.name

    def _prepare(self, desk: Desk, upload: Upload, *, dry_run: bool) -> tuple[Request, Options, list[Column]]:
        choices = upload.choices
        if choices.date_order not in ("", "dmy", "mdy"):
            raise refusal("bad-option", "The order of day and month is dmy or mdy. Give one of them.")
        if choices.access_flags not in ("", "true-blocks", "false-blocks"):
            raise refusal(
                "bad-option", "EADI's access flags are true-blocks or false-blocks. Give one of them."
            )
        options = Options(
            access_flags=choices.access_flags or None,  # type: ignore[arg-type]
            date_order=choices.date_order or None,  # type: ignore[arg-type]
            encoding=choices.encoding or None,
            profile=choices.profile or None,
            allow_incomplete=choices.allow_incomplete,
        )
        named = (choices.format or None, choices.parent or None, choices.update or None)
        request = Request(*named, choices.as_new, choices.replace, dry_run, who=desk.who, why=clean(desk.why))
        columns, mapping = self._mapping(upload, options)
        return request, replace(options, mapping=mapping), columns

    def _mapping(self, upload: Upload, options: Options) -> tuple[list[Column], Path | None]:
        """What keeps a sheet from being read is for the ingest to report."""
        chosen, path = upload.choices.columns, self._folder / upload.key / "mapping.toml"
        job = Job(self._archive.settings.base, self._archive.clock(), options)
        with self.scratch() as scratch, suppress(FondsgraphError):
            inputs = Inputs(self._path(upload), upload.choices.format or None, options, Path(scratch))
            for source in inputs:
                is_own_xml = source.format is None and source.path.suffix.lower() == ".xml"
                if is_own_xml or (source.format and source.format.name in ("csv", "xlsx", "xml")):
                    columns = guess_columns(source.path, job)
                    if not chosen and not is_own_xml:
                        return columns, None
                    path.write_text(mapping_for(source.path, job, chosen), "utf-8", "replace")
                    return columns, path
                break
        return [], None

    def _as_uploaded(self, report: IngestReport, upload: Upload) -> IngestReport:
        """Without the server's paths."""
        folder = f"{self._path(upload).parent}/"
        for each in report.inputs:
            each.path = each.path.removeprefix(folder)
            each.findings = [
                Finding(f.code, f.severity, f.message.replace(folder, ""), f.location.replace(folder, ""))
                for f in each.findings
            ]
        return report


def plain_name(name: str) -> str:
    """A browser's name for a file, as one that is safe to save under. Its script is kept."""
    name = re.sub(r"[\n\t]", " ", clean(re.split(r"[/\\]", name)[-1])).lstrip(". ")
    while len(name.encode()) > _LONGEST_NAME:
        name = name[1:]
    return name or "upload"


def save_as(path: Path, content: IO[bytes]) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as stream:
        shutil.copyfileobj(content, stream, 1 << 20)
    return path


def _lines(before: View, after: View, report: IngestReport, today: str) -> Iterator[Line]:
    for root in (NamedNode(root) for each in report.inputs for root in each.roots):
        for depth, unit in after.walk(root):
            old = before.record(unit.iri) if before.is_unit(unit.iri) else None
            is_same = old and set(description_of(old)) == set(description_of(unit))
            is_same = is_same and old and set(old.links(FG.file)) == set(unit.links(FG.file))
            change = "new" if old is None else "" if is_same else "changed"
            is_public = exposure(unit, after.record, today).is_public
            yield Line(depth, label_of(unit), change, len(unit.links(FG.file)), is_public)
