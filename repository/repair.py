"""Restoring from another copy of the archive. Only what the archive's own digests vouch for is taken."""

import time
from contextlib import suppress
from pathlib import Path

from repository.archive import Archive
from repository.backup import DAMAGED
from repository.disk import make_folder
from repository.inventory import fault_of
from repository.journal import FIRST_DIGEST, DamagedEntryError, Entry, Head, Journal
from repository.objects.paths import ObjectPath


def restore_entries(archive: Archive, source: Archive, known: Head) -> list[int]:
    """Gives the numbers of the entries restored. The caller holds the write lock.

    It works back from the end, since each good entry holds the digest of the one before it.
    """
    restored = []
    expected = None
    for number in range(max(archive.journal.last_number(), known.number), 0, -1):
        expected = known.digest if number == known.number else expected
        entry = _read(archive.journal, number)
        if entry is None or expected not in (None, entry.head.digest):
            entry = _read(source.journal, number)
            if entry and (entry.head.digest == expected if expected else _continues(entry, archive, source)):
                _set_aside(archive, archive.journal.path(number))
                archive.journal.put(number, source.journal.stored(number))
                restored.append(number)
            else:
                entry = None
        expected = entry.previous if entry else None
    return sorted(restored)


def restore_content(archive: Archive, source: Archive, sha256: str) -> bool:
    """Gives whether there was a good copy. The caller holds the write lock."""
    if fault_of(source.contents, sha256):
        return False
    _set_aside(archive, archive.contents.path(sha256))
    archive.contents.put(source.contents.path(sha256), sha256, overwrite=True)
    return not fault_of(archive.contents, sha256)


def _continues(entry: Entry, archive: Archive, source: Archive) -> bool:
    """With no later entry to vouch for it, the copy must share the nearest earlier one that is whole."""
    if source.settings.id != archive.settings.id:
        return False
    for number in range(entry.head.number - 1, 0, -1):
        if own := _read(archive.journal, number):
            return own.head.digest == entry.previous
        before = _read(source.journal, number)
        if before is None or before.head.digest != entry.previous:
            return False
        entry = before
    return entry.previous == FIRST_DIGEST


def _read(journal: Journal, number: int) -> Entry | None:
    with suppress(DamagedEntryError):
        return journal.read(number)
    return None


def _set_aside(archive: Archive, path: Path) -> None:
    """A damaged copy is evidence of what happened."""
    if not path.exists():
        return
    make_folder(folder := archive.folder / DAMAGED)
    if isinstance(path, ObjectPath):
        with (folder / f"{path.name}.{time.time_ns()}").open("xb") as copy:
            copy.writelines(path.pieces())
    else:
        aside = folder / f"{path.name}.{path.stat().st_mtime_ns}"
        try:
            path.replace(aside)
        except OSError:
            # files/ may be on a disk of its own.
            path.replace(path.with_name(f"{aside.name}.damaged"))
