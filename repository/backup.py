"""A copy of the archive that is an archive itself. It needs no lock: both parts only ever grow."""

import json
import os
import shutil
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from crosswalks.job import Progress, no_progress
from ontology.findings import Finding, FondsgraphError, UnavailableError, has_errors, refusal
from repository.archive import Archive
from repository.disk import make_folder, write_whole
from repository.inventory import fault_of, inventory
from repository.journal import DamagedEntryError, Head
from repository.settings import FILE_NAME
from repository.settings_editing import without_tables

# Names the last entry that a backup should have, as the cache does for an archive in use.
MARK = "backup.json"
DAMAGED = "damaged"
_NOT_SETTINGS = ("journal", "files", "cache", DAMAGED, MARK, FILE_NAME, "lost+found")
_SERVICES = ("storage", "graph")


@dataclass(slots=True)
class BackupReport:
    """`entries` and `files` are what the backup holds; the `copied` figures are this run's."""

    path: Path
    entries: int = 0
    files: int = 0
    entries_copied: int = 0
    files_copied: int = 0
    bytes_copied: int = 0
    findings: list[Finding] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not has_errors(self.findings)


def backup(
    archive: Archive, folder: Path, progress: Progress = no_progress, *, quick: bool = False
) -> BackupReport:
    """`quick` takes files that are in the backup already on trust, if their size is right."""
    copy = _destination(archive, folder.absolute())
    report = BackupReport(copy.folder)
    report.findings += archive.mend_last_entry(progress)
    with copy.locked(progress):
        # An entry is written after its files, so all that these entries name is there to be listed next.
        known = archive.cached_head()
        report.entries = max(archive.journal.last_number(), known.number)
        damaged = dict(archive.journal.problems(known))
        wanted = _entries_wanted(archive, copy, damaged, report)
        _copy_files(archive, copy, report, progress, quick=quick, with_graph=not damaged)
        if report.entries and report.entries not in damaged:
            write_whole(
                copy.folder / MARK, json.dumps(asdict(archive.journal.read(report.entries).head)).encode()
            )
        elif not (copy.folder / MARK).exists():
            write_whole(copy.folder / MARK, json.dumps(asdict(known)).encode())
        for number in wanted:
            progress("Copying the journal", report.entries_copied, len(wanted))
            copy.journal.put(number, archive.journal.stored(number))
            report.entries_copied += 1
        _copy_settings(archive, copy.folder)
        report.findings += damaged.values()
        report.findings += [
            found for n, found in copy.journal.problems(marked_head(copy)) if n not in damaged
        ]
    return report


def marked_head(archive: Archive) -> Head:
    """The last entry that was backed up to this folder, if any was."""
    try:
        stated = json.loads((archive.folder / MARK).read_bytes())
        return Head(int(stated["number"]), str(stated["digest"]))
    except (OSError, ValueError, TypeError, KeyError):
        return Head()


def is_backup(archive: Archive) -> bool:
    """A backup becomes an archive in its own right with the first change made to it."""
    return (archive.folder / MARK).exists() and archive.journal.last_number() <= marked_head(archive).number


def _destination(archive: Archive, folder: Path) -> Archive:
    source, target = archive.folder.resolve(), folder.resolve()
    if target.is_relative_to(source) or source.is_relative_to(target):
        message = "A backup must lie apart from the archive. Name a folder on another disk."
        raise refusal("backup-overlaps", message, str(folder))
    if not (folder / FILE_NAME).exists():
        if folder.exists() and (
            not folder.is_dir() or any(path.name != "lost+found" for path in folder.glob("[!.]*"))
        ):
            message = "This is neither empty nor a backup of this archive. Name a new folder."
            raise refusal("folder-not-empty", message, str(folder))
        if not folder.exists():
            make_folder(folder)
            # It will hold the same closed material, so it is open to no more users than the archive.
            folder.chmod(folder.stat().st_mode & (source.stat().st_mode | ~0o077))
        _copy_own_settings(archive, folder)
    copy = Archive(folder)
    if copy.settings.id != archive.settings.id:
        raise refusal("other-archive", "This holds another archive. Name a new folder.", str(folder))
    if any(map(copy.settings.values.get, _SERVICES)):
        message = "This folder works with a server or a bucket, so it is no backup. Name a new folder."
        raise refusal("folder-not-empty", message, str(folder))
    for part in (copy.journal.folder, copy.contents.folder):
        make_folder(part)
    return copy


def _entries_wanted(
    archive: Archive, copy: Archive, damaged: dict[int, Finding], report: BackupReport
) -> list[int]:
    """The good entries that the backup lacks. One that it holds whole is never overwritten."""
    wanted = []
    for number in range(1, max(report.entries, copy.journal.last_number()) + 1):
        if number in damaged:
            continue
        try:
            held = copy.journal.read(number).head
        except DamagedEntryError:
            if number <= report.entries:
                wanted.append(number)
                _note_replaced(copy.journal.path(number), report)
            continue
        if number > report.entries or held != archive.journal.read(number).head:
            message = (
                f"From entry {number} on, this has changes that the archive has not. Back up to a new folder,"
                " and find out which of the two is right."
            )
            raise refusal("backup-diverged", message, str(copy.folder))
    return wanted


def _copy_files(
    archive: Archive,
    copy: Archive,
    report: BackupReport,
    progress: Progress,
    *,
    quick: bool,
    with_graph: bool,
) -> None:
    named = inventory(archive.staff_view()) if with_graph else {}
    digests = sorted({*named, *archive.contents.digests()})
    for done, sha256 in enumerate(digests):
        progress("Backing up files", done, len(digests))
        source, target = archive.contents.path(sha256), copy.contents.path(sha256)
        is_whole = source.is_file() and target.is_file() and source.stat().st_size == target.stat().st_size
        is_held = (quick and is_whole) or not fault_of(copy.contents, sha256)
        is_copied = not is_held and _copy_content(archive, copy, sha256, report)
        report.files += is_held or is_copied
        if not (is_copied or (is_held and is_whole)):
            _, fault = fault_of(archive.contents, sha256) or (
                "",
                "did not read back the same from the backup",
            )
            kept = "The backup has a good copy" if is_held else "The backup lacks it"
            what = ", ".join(map(str, named.get(sha256, ()))) or "This file"
            message = f"{what} {fault}. {kept}. Run `fondsgraph audit --repair-from BACKUP`."
            report.findings.append(Finding("stored-file-damaged", "error", message, str(source)))


def _copy_content(archive: Archive, copy: Archive, sha256: str, report: BackupReport) -> bool:
    source, target = archive.contents.path(sha256), copy.contents.path(sha256)
    if not source.is_file():
        return False
    was_there = target.exists()
    try:
        copy.contents.put(source, sha256, overwrite=True)
    except UnavailableError:
        raise
    except (FondsgraphError, OSError) as error:
        # A fault of the backup's disk, such as being full, ends the run. One of this file does not.
        if isinstance(error, OSError) and not fault_of(archive.contents, sha256):
            raise
        return False
    if was_there:
        _note_replaced(target, report)
    _drop_from_memory(target)
    report.files_copied += 1
    report.bytes_copied += target.stat().st_size
    return not fault_of(copy.contents, sha256)


def _note_replaced(path: Path, report: BackupReport) -> None:
    if path.exists():
        message = "The backup's copy was damaged, and is made again. Check that disk."
        report.findings.append(Finding("backup-mended", "warning", message, str(path)))


def _drop_from_memory(path: Path) -> None:
    """So that reading it back reads the disk."""
    if hasattr(os, "posix_fadvise"):
        with path.open("rb") as stream:
            os.posix_fadvise(stream.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def _copy_settings(archive: Archive, folder: Path) -> None:
    """All else that the keepers have put in the archive's folder: accounts, trusted roots, mappings."""
    _copy_own_settings(archive, folder)
    for source in _settings_files(archive.folder):
        target = folder / source.relative_to(archive.folder)
        was = target.stat() if target.is_file() else None
        if not was or (was.st_size, was.st_mtime_ns) != (source.stat().st_size, source.stat().st_mtime_ns):
            _copy_whole(source, target)


def _copy_own_settings(archive: Archive, folder: Path) -> None:
    """A backup stands alone. With these tables, a command on it would change the archive itself."""
    source = archive.folder / FILE_NAME
    if any(map(archive.settings.values.get, _SERVICES)):
        write_whole(folder / FILE_NAME, without_tables(source, _SERVICES).encode())
    else:
        _copy_whole(source, folder / FILE_NAME)


def _settings_files(folder: Path) -> Iterator[Path]:
    for top in sorted(folder.iterdir()):
        if top.name not in _NOT_SETTINGS and not top.name.startswith("."):
            yield from (path for path in (top, *(top.rglob("*") if top.is_dir() else ())) if path.is_file())


def _copy_whole(source: Path, target: Path) -> None:
    make_folder(target.parent)
    draft = target.with_name(f".{target.name}.part")
    draft.unlink(missing_ok=True)
    # Secrets must not be readable by others even for a moment.
    draft.touch(0o600)
    shutil.copy2(source, draft)
    with draft.open("rb") as stream:
        os.fsync(stream.fileno())
    draft.replace(target)
