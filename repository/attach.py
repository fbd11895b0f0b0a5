"""Adding files to units: named ones to one unit, or a folder of scans by the codes in their names."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from pyoxigraph import NamedNode

from crosswalks.containers.loose import readable
from crosswalks.containers.matching import CodeIndex, natural_order
from crosswalks.job import Job, Progress, no_progress
from crosswalks.payload import Payload
from ontology.findings import Finding, FondsgraphError, refusal
from ontology.graph import number_in
from ontology.model import File, Resource
from ontology.preservation import new_file, sha256_of
from ontology.terms import DCTERMS, FG, PREMIS, moment
from repository.archive import Archive
from repository.change import Change
from repository.edits import file_iri, measure, store_file
from repository.ordering import STEP
from repository.view import View
from repository.writer import Writer

_CANDIDATES_SHOWN = 5


@dataclass(frozen=True, slots=True)
class Attached:
    """`status` is "attached", or "unchanged" if the unit had this name and content already."""

    path: Path
    unit: str
    code: str
    file: str
    status: str


@dataclass(slots=True)
class AttachReport:
    files: list[Attached] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


class UnitFiles:
    """One unit's files during a change, to add to."""

    def __init__(self, change: Change, iri: NamedNode) -> None:
        unit = change.record(iri)
        assert unit
        self._change, self.unit = change, unit
        held = [file for link in unit.links(FG.file) if (file := change.record(link))]
        self._order = max((number_in(file, FG.order) for file in held), default=0)
        self._held = {_key(file): file for file in held}
        self.names = {name for name, _ in self._held}
        self._taken = {*unit.links(FG.file), *unit.links(FG.formerFile)}

    def add(self, file: File) -> bool:
        """Gives whether the file is new to the unit. Either way it has its IRI afterwards."""
        measure(file)
        if held := self._held.get(_key(file)):
            file.iri = held.iri
            return bool(held.values(FG.heldElsewhere)) and self._fill(held, file)
        iris = (file_iri(self._change.base, self.unit.iri, file, n) for n in range(len(self._taken) + 1))
        file.iri = next(iri for iri in iris if iri not in self._taken)
        file.add(FG.attached, moment(self._change.now))
        self._order += STEP
        store_file(self._change, file, self._order)
        self.unit.add(FG.file, file.iri)
        self._held[_key(file)] = file
        self._taken.add(file.iri)
        self.names.add(file.text(PREMIS.originalName))
        return True

    def _fill(self, held: Resource, file: File) -> bool:
        """The archive had only the address and the checksum of this content."""
        order = number_in(held, FG.order)
        held.remove(FG.heldElsewhere, FG.order, PREMIS.size)
        file.statements += held.statements
        store_file(self._change, file, order)
        return True


def _key(file: Resource) -> tuple[str, str]:
    return file.text(PREMIS.originalName), sha256_of(file)


def file_at(path: Path) -> File:
    return new_file(PREMIS.File, readable(path.name), path)


def refuse_unreadable(paths: Iterable[Path]) -> None:
    problems = []
    for path in paths:
        if path.is_dir():
            problems.append(Finding("not-a-file", "error", "This is a folder. Name files in it.", str(path)))
        elif not path.is_file():
            problems.append(
                Finding("missing-input", "error", "There is no such file. Check the path.", str(path))
            )
        elif not os.access(path, os.R_OK):
            message = "The file cannot be read. Check its permissions."
            problems.append(Finding("unreadable-file", "error", message, str(path)))
    if problems:
        raise FondsgraphError(problems)


def attach(
    archive: Archive,
    unit: str,
    paths: list[Path],
    progress: Progress = no_progress,
    *,
    dry_run: bool = False,
    who: str | None = None,
    why: str = "",
) -> AttachReport:
    refuse_unreadable(paths)
    with archive.writer(who, progress) as writer:
        wanted = {writer.view().find(unit).iri: paths}
        return _attach(writer, wanted, AttachReport(), dry_run=dry_run, why=why)


def attach_folder(
    archive: Archive,
    folder: Path,
    top: str | None,
    progress: Progress = no_progress,
    *,
    dry_run: bool = False,
    who: str | None = None,
    why: str = "",
) -> AttachReport:
    """Only `top` and the units below it are considered, if it is given."""
    if not folder.is_dir():
        raise refusal("missing-input", "There is no such folder. Check the path.", str(folder))
    job = Job(archive.settings.base, archive.clock())
    payload = Payload(folder, job)
    for found in job.findings[:]:
        job.findings.remove(found)
        job.warn("file-skipped", "This is a link, or cannot be read. Attach it by name.", found.location)
    names = [name for name in payload.unlisted(()) if not name.startswith(".") and "/." not in name]
    with archive.writer(who, progress) as writer:
        view = writer.view()
        index = CodeIndex(_coded_units(view, view.find(top).iri if top else None))
        matched: dict[NamedNode, list[Path]] = defaultdict(list)
        for name in sorted(names, key=natural_order):
            units = index.match(name) or index.match(f"{folder.resolve().name}/{name}")
            if len(units) == 1:
                matched[units[0]].append(payload.files[name])
            else:
                job.findings.append(_unmatched(readable(name), units))
        if not matched:
            message = "No file here bears a unit's reference code in its name or its folder's. Rename them."
            job.error("nothing-matched", message, str(folder))
        job.stop_on_errors()
        refuse_unreadable(path for paths in matched.values() for path in paths)
        return _attach(writer, matched, AttachReport(findings=job.findings), dry_run=dry_run, why=why)


def _coded_units(
    view: View, top: NamedNode | None
) -> Iterator[tuple[NamedNode, list[str], NamedNode | None]]:
    wanted = {top, *view.descendants(top)} if top else None
    for row in view.select("unit-codes"):
        if wanted is None or row["unit"] in wanted:
            yield row["unit"], [row["code"].value] if row["code"] else [], row["parent"]


def _unmatched(name: str, units: list[NamedNode]) -> Finding:
    if not units:
        message = "No unit has a code that fits, so this was left out. Rename it, or attach it by name."
        return Finding("file-unmatched", "warning", message, name)
    listed = ", ".join(sorted(unit.value for unit in units)[:_CANDIDATES_SHOWN])
    message = f"{len(units)} units have this code ({listed}), so it was left out. Name a UNIT to look under."
    return Finding("file-ambiguous", "warning", message, name)


def _attach(
    writer: Writer, wanted: dict[NamedNode, list[Path]], report: AttachReport, *, dry_run: bool, why: str = ""
) -> AttachReport:
    change, total = writer.change(), sum(map(len, wanted.values()))
    for iri, paths in wanted.items():
        files, added = UnitFiles(change, iri), []
        code = files.unit.text(DCTERMS.identifier)
        for path in paths:
            writer.progress("Reading files", len(report.files), total)
            file = file_at(path)
            had_name, had = file.text(PREMIS.originalName) in files.names, len(files.unit.statements)
            is_new = files.add(file)
            added += [file.iri] if is_new else []
            status = "attached" if is_new else "unchanged"
            report.files.append(Attached(path, iri.value, code, file.iri.value, status))
            if had_name and len(files.unit.statements) > had:
                message = "The unit has another file of this name. Both are kept; check that this is meant."
                report.findings.append(Finding("same-file-name", "warning", message, readable(str(path))))
        if added:
            change.put(files.unit)
            change.add_event(
                "ingestion", added, note="Attached by an archivist" + (f": {why}" if why else "")
            )
    if not dry_run:
        writer.commit(change, f"Attach {total:,} file(s)")
    return report
