"""Moving the journal and the files between the archive's folder and a bucket: a copy, then the settings."""

from dataclasses import dataclass, field, replace

from crosswalks.job import Progress, no_progress
from ontology.findings import Finding, FondsgraphError, UnavailableError, refusal
from repository.archive import Archive
from repository.disk import write_whole
from repository.inventory import fault_of
from repository.objects.settings import StorageSettings, storage_settings
from repository.settings import FILE_NAME, table_text
from repository.settings_editing import without_tables
from repository.storage import Storage, storage_at

HOME = "folder"


@dataclass(slots=True)
class RelocateReport:
    """`place` now holds `entries` journal entries and `files` files."""

    place: str
    entries: int
    files: int
    findings: list[Finding] = field(default_factory=list)


def relocate(
    archive: Archive, place: str, endpoint_url: str = "", progress: Progress = no_progress
) -> RelocateReport:
    """Nothing is removed, and the settings change last, so one that was cut off is simply run again."""
    old, new = archive.storage.settings, _settings_for(place, endpoint_url, archive.storage.settings)
    if new == old:
        raise refusal("bad-option", "The journal and files are there already. Name another place.", place)
    target = storage_at(archive.folder, archive.cache, archive.settings.id, new)
    with archive.locked(progress):
        content = without_tables(archive.folder / FILE_NAME, ["storage"]) + _table_of(new)
        if problems := [finding for _, finding in archive.journal.problems(archive.cached_head())]:
            raise FondsgraphError(problems)
        target.claim()
        digests, entries = sorted(archive.contents.digests()), archive.journal.last_number()
        _refuse_older_copy(archive, target, digests, _name_of(new, archive))
        _copy_files(archive, target, digests, progress)
        _copy_entries(archive, target, entries, progress)
        write_whole(archive.folder / FILE_NAME, content.encode())
    archive.storage.drop_copies()
    message = "The old journal/ and files/ are still here, and a purge will not reach them. Delete them."
    left = Finding("old-copy-kept", "warning", message, _name_of(old, archive))
    return RelocateReport(_name_of(new, archive), entries, len(digests), [left])


def _settings_for(place: str, endpoint_url: str, old: StorageSettings | None) -> StorageSettings | None:
    if place == HOME and not endpoint_url:
        return None
    if not place.startswith("s3://"):
        message = f"Name a bucket as s3://bucket/prefix, or write “{HOME}”, with no --endpoint-url."
        raise refusal("bad-option", message)
    new = storage_settings({"storage": {"url": place, "endpoint_url": endpoint_url}})
    return replace(new, copies_mb=old.copies_mb) if new and old else new


def _table_of(settings: StorageSettings | None) -> str:
    if settings is None:
        return ""
    text = table_text("storage", {"url": settings.url, "endpoint_url": settings.endpoint_url})
    is_default = settings.copies_mb == StorageSettings(settings.url).copies_mb
    return text if is_default else f"{text}copies_mb = {settings.copies_mb}\n"


def _name_of(settings: StorageSettings | None, archive: Archive) -> str:
    return settings.url if settings else str(archive.folder)


def _refuse_older_copy(archive: Archive, target: Storage, digests: list[str], place: str) -> None:
    """One from an earlier move may hold what has been purged since, or changes of its own."""
    own, other = archive.journal, target.journal
    held = (number for number in range(1, other.last_number() + 1) if other.holds(number))
    if set(target.contents.digests()).difference(digests) or not all(
        own.holds(number) and own.stored(number) == other.stored(number) for number in held
    ):
        message = "An old copy here has what the archive has not. Move its journal/ and files/ away first."
        raise refusal("storage-taken", message, place)


def _copy_files(archive: Archive, target: Storage, digests: list[str], progress: Progress) -> None:
    for done, sha256 in enumerate(digests):
        progress("Copying files", done, len(digests))
        source = archive.contents.path(sha256)
        if not fault_of(target.contents, sha256):
            continue
        try:
            target.contents.put(source, sha256, overwrite=True)
        except UnavailableError:
            raise
        except FondsgraphError:
            message = "This file has been altered. Run `fondsgraph audit --repair-from BACKUP` first."
            raise refusal("stored-file-damaged", message, str(source)) from None
        if fault_of(target.contents, sha256):
            raise _not_read_back(str(target.contents.path(sha256)))


def _copy_entries(archive: Archive, target: Storage, entries: int, progress: Progress) -> None:
    for number in range(1, entries + 1):
        progress("Copying the journal", number, entries)
        if not target.journal.holds(number):
            target.journal.put(number, stored := archive.journal.stored(number))
            if target.journal.stored(number) != stored:
                raise _not_read_back(str(target.journal.path(number)))


def _not_read_back(place: str) -> FondsgraphError:
    return refusal("copy-damaged", "The copy does not read back the same. Check that storage.", place)
