"""Proving that nothing has changed: the journal's chain, and every stored file against its SHA-256."""

import os
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from datetime import timedelta
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode

from crosswalks.job import Progress, no_progress
from ontology.findings import Finding, FondsgraphError, UnavailableError, has_errors, refusal
from ontology.preservation import FAILURE, SUCCESS
from ontology.terms import FG, moment
from repository.archive import Archive
from repository.backup import MARK, is_backup, marked_head
from repository.change import Change
from repository.contents import is_sha256
from repository.inventory import StoredFile, fault_of, inventory, last_checks
from repository.redaction import unfinished_purges
from repository.repair import restore_content, restore_entries
from repository.view import View

_RESTORE = "Restore it with `fondsgraph audit --repair-from BACKUP`."


@dataclass(slots=True)
class AuditReport:
    """Files are counted by content, so equal files count once. Each error is damage that remains."""

    entries: int = 0
    files: int = 0
    checked: int = 0
    bytes: int = 0
    repaired: int = 0
    recorded: bool = False
    findings: list[Finding] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not has_errors(self.findings)

    def as_dict(self) -> dict[str, Any]:
        return {"ok": self.ok, **asdict(self)}


def audit(
    archive: Archive,
    progress: Progress = no_progress,
    *,
    limit: int | None = None,
    older_than: int | None = None,
    repair_from: Path | None = None,
    record: bool = True,
) -> AuditReport:
    """`limit` files at most are read, and only those unchecked for `older_than` days, longest first."""
    if min(limit or 0, older_than or 0) < 0:
        raise ValueError("limit and older_than cannot be negative")
    if repair_from and repair_from.resolve() == archive.folder.resolve():
        raise refusal("bad-option", "This is the archive itself. Name a backup of it.", str(repair_from))
    run = _Audit(archive, Archive(repair_from) if repair_from else None, progress)
    if os.access(archive.folder, os.W_OK) and not archive.check_cache():
        message = "The cache was damaged, and is made again. Check that disk."
        run.report.findings.append(Finding("cache-damaged", "warning", message, str(archive.cache)))
    view = run.check_journal()
    # Without the graph, each file's name still says what its content should be.
    files = inventory(view) if view else {sha256: [] for sha256 in sorted(archive.contents.digests())}
    run.report.files = len(files)
    is_partial = limit is not None or older_than is not None
    due = _longest_unchecked(archive, view, files, older_than) if view and is_partial else list(files)
    run.check_files({sha256: files[sha256] for sha256 in due[:limit]})
    if view and not is_partial:
        run.note_strays(files)
        run.report.findings += unfinished_purges(archive, view)
    if record:
        run.record(view)
    return run.report


def _longest_unchecked(
    archive: Archive, view: View, files: dict[str, list[StoredFile]], days: int | None
) -> list[str]:
    now = archive.clock()
    checks = last_checks(view, now)
    last = {sha256: min(checks.get(file.iri, ("", 0)) for file in same) for sha256, same in files.items()}
    cutoff = moment(now - timedelta(days=min(days or 0, 365_000))).value
    return sorted((sha256 for sha256 in files if last[sha256][0] <= cutoff), key=last.__getitem__)


class _Audit:
    def __init__(self, archive: Archive, source: Archive | None, progress: Progress) -> None:
        self._archive, self._source, self._progress = archive, source, progress
        self.report = AuditReport()
        self._journal_faults: list[str] = []
        self._entries_restored: list[int] = []
        self._good: dict[NamedNode | None, list[NamedNode]] = defaultdict(list)
        self._failed: list[tuple[StoredFile, str, bool]] = []

    def check_journal(self) -> View | None:
        """Gives the graph, unless the damage keeps it from being opened."""
        archive, journal = self._archive, self._archive.journal
        self._progress("Checking the journal", 0, None)
        cached = archive.cached_head()
        known = max(cached, marked_head(archive), key=lambda head: head.number)
        self.report.entries = max(journal.last_number(), known.number)
        problems = list(journal.problems(known))
        self._journal_faults = [finding.message.partition(". ")[0] for _, finding in problems]
        if problems and (mended := archive.mend_last_entry(self._progress)):
            self.report.findings += mended
            self.report.repaired += 1
            problems = list(journal.problems(known))
        if problems and self._source:
            with archive.locked(self._progress):
                self._entries_restored = restore_entries(archive, self._source, known)
            for number in self._entries_restored:
                self._note_repair(f"Journal entry {number} was damaged", journal.path(number))
            problems = list(journal.problems(known))
        self.report.findings += [finding for _, finding in problems]
        # Catching the cache up would stumble over the damage, or take it for an unfinished write.
        if any(number > cached.number for number, _ in problems):
            return None
        try:
            return archive.staff_view()
        except UnavailableError:
            raise
        except (FondsgraphError, OSError) as error:
            if not problems:
                message = f"The graph cannot be opened, so a missing file would go unnoticed: {error}"
                self.report.findings.append(Finding("audit-incomplete", "error", message, str(archive.cache)))
            return None

    def check_files(self, files: dict[str, list[StoredFile]]) -> None:
        contents, report = self._archive.contents, self.report
        for sha256, same in files.items():
            self._progress("Checking files", report.checked, len(files))
            report.checked += 1
            if fault := fault_of(contents, sha256):
                self._deal_with(sha256, same, *fault)
                continue
            report.bytes += contents.path(sha256).stat().st_size
            for file in same:
                self._good[file.unit].append(file.iri)

    def _deal_with(self, sha256: str, same: list[StoredFile], code: str, fault: str) -> None:
        is_restored = False
        if self._source:
            with self._archive.locked(self._progress):
                is_restored = restore_content(self._archive, self._source, sha256)
        self._failed += [(file, fault, is_restored) for file in same]
        path = self._archive.contents.path(sha256) if is_sha256(sha256) else sha256
        what = f"The file {', '.join(map(str, same))}" if same else "This file"
        if is_restored:
            self._note_repair(f"{what} was {'missing' if code == 'file-missing' else 'damaged'}", path)
        else:
            remedy = "That backup has no good copy: try another." if self._source else _RESTORE
            self.report.findings.append(Finding(code, "error", f"{what} {fault}. {remedy}", str(path)))

    def _note_repair(self, what: str, path: Path | str) -> None:
        self.report.repaired += 1
        message = f"{what}, and has been restored from the backup. Find out what caused that."
        self.report.findings.append(Finding("repaired", "warning", message, str(path)))

    def note_strays(self, files: dict[str, list[StoredFile]]) -> None:
        contents = self._archive.contents
        if strays := sorted(set(contents.digests()) - files.keys()):
            message = (
                f"{len(strays):,} stored file(s), this among them, belong to nothing. A change that is"
                " under way or was interrupted leaves such files; making it again takes them up."
            )
            place = str(contents.path(strays[0]))
            self.report.findings.append(Finding("file-unclaimed", "warning", message, place))

    def record(self, view: View | None) -> None:
        archive = self._archive
        if is_backup(archive):
            reason = f"this is a backup, and must stay in step. If it is now the archive, delete {MARK}"
        elif not os.access(archive.folder if archive.storage.is_remote else archive.journal.folder, os.W_OK):
            reason = "the journal is read-only"
        elif view is None:
            reason = "the journal must be restored first"
        else:
            with archive.writer(progress=self._progress) as writer:
                change = writer.change()
                self._add_events(change)
                writer.commit(change, f"Audit of {self.report.checked:,} file(s)")
            self.report.recorded = True
            return
        message = f"The outcome is not recorded as events: {reason}."
        self.report.findings.append(Finding("audit-not-recorded", "warning", message))

    def _add_events(self, change: Change) -> None:
        """One event to a unit, so that none grows with the archive, and one to each damaged file."""
        origin = f"Restored from {self._source.folder}" if self._source else ""
        origin = origin.encode(errors="replace").decode()
        faults = self._journal_faults
        note = "\n".join(faults) or f"The journal's {self.report.entries:,} entries are whole and in order"
        change.add_event("fixity check", [FG.Holdings], outcome=FAILURE if faults else SUCCESS, note=note)
        if self._entries_restored:
            numbers = ", ".join(map(str, self._entries_restored))
            change.add_event("recovery", [FG.Holdings], note=f"{origin}: journal entries {numbers}")
        for good in self._good.values():
            change.add_event("fixity check", good)
        for file, fault, is_restored in self._failed:
            change.add_event("fixity check", [file.iri], outcome=FAILURE, note=f"The file {fault}")
            if is_restored:
                change.add_event("recovery", [file.iri], note=origin)
