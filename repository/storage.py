"""Where an archive's journal and files are kept, and how far readers elsewhere may go in that journal."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from crosswalks.job import Progress
from ontology.findings import UnavailableError, refusal
from repository.contents import Contents
from repository.disk import make_folder
from repository.horizon import writing_since
from repository.journal import Journal
from repository.objects.settings import StorageSettings, storage_settings
from repository.settings import FILE_NAME, Settings, Tables, read_settings
from repository.snapshots import Snapshots


@dataclass(frozen=True, slots=True)
class Work:
    """A writer that is at work. Readers have been given the entries up to `published`, if that is known."""

    since: datetime
    published: int | None


class Storage:
    """The archive's own folder."""

    is_remote = False

    def __init__(self, folder: Path, journal: Journal, contents: Contents) -> None:
        self._folder, self.journal, self.contents = folder, journal, contents
        self.settings: StorageSettings | None = None
        # Set for a follower, whose lock guards only its own cache.
        self.is_read_only = False

    def claim(self) -> None:
        """Make this the archive's place, if it is no other's."""
        for name in ("journal", "files"):
            make_folder(self._folder.absolute() / name)

    def check(self) -> None:
        """Refuses a place that is out of reach, or is not this archive's."""
        if not (self._folder / FILE_NAME).is_file():
            message = "The archive's folder cannot be read. Check its disk."
            raise UnavailableError.of("storage-unavailable", message, str(self._folder))

    @contextmanager
    def held(self, now: datetime, progress: Progress) -> Iterator[None]:
        """Keeps out writers on other machines. The caller holds the folder's lock."""
        if not self.is_read_only:
            self._refuse_if_relocated()
        yield

    def work(self) -> Work | None:
        cache = self._folder / "cache"
        if since := writing_since(cache):
            state = Snapshots(cache).state()
            return Work(since, state.entry if state else None)
        return None

    def writing_since(self) -> datetime | None:
        """No change that is still to be appended bears an earlier time."""
        return work.since if (work := self.work()) else None

    def settled(self, known: int, last: int | None = None) -> int:
        """The last entry that ends a state which a writer has published, or `known` if that is later.

        A writer may open in one entry what it closes in the next, and then no reader may see the first alone.
        `last` saves listing the journal, and may be out of date.
        """
        if last is None:
            work = self.work()
            if work and work.published is not None and work.published <= known:
                return known
            last = self.journal.last_number()
        # In this order: a writer that is not seen after the journal was read has finished.
        if work := self.work():
            last = last - 1 if work.published is None else min(last, work.published)
        while last > known and self.journal.continues(last + 1):
            last -= 1
        return max(last, known)

    def has_news(self, known: int) -> bool:
        """Whether a reader at this entry should catch up, if it can get the folder's lock."""
        return self.journal.holds(known + 1)

    def settled_journal(self, known: int) -> Journal:
        """What a reader at this entry may catch up on. The caller holds the folder's lock."""
        return self.journal

    def drop_copies(self) -> None:
        """Remove whatever this machine keeps of files that are stored elsewhere."""

    def _refuse_if_relocated(self) -> None:
        if storage_settings(read_settings(self._folder).values) != self.settings:
            message = "The archive has been relocated since this program started. Start it again."
            raise UnavailableError.of("storage-changed", message, str(self._folder / FILE_NAME))


def open_storage(folder: Path, cache: Path, settings: Settings) -> Storage:
    return storage_at(folder, cache, settings.id, storage_settings(settings.values))


def storage_at(folder: Path, cache: Path, archive_id: str, place: StorageSettings | None) -> Storage:
    if place is None:
        return Storage(folder, Journal(folder / "journal"), Contents(folder / "files"))
    try:
        from repository.objects.storage import ObjectStorage
    except ModuleNotFoundError as error:
        if error.name not in ("boto3", "botocore"):
            raise
        message = "Object storage needs the extra `s3`. Run `pip install 'fondsgraph[s3]'`."
        raise refusal("extra-missing", message, place.url) from None
    return ObjectStorage(folder, cache, archive_id, place)


def found_storage(folder: Path, tables: Tables) -> str:
    """Make room for a new archive's journal and files. Gives its id."""
    archive_id = str(uuid.uuid4())
    given = {key: value for key, value in tables.get("storage", {}).items() if value}
    storage_at(folder, folder / "cache", archive_id, storage_settings({"storage": given})).claim()
    return archive_id
