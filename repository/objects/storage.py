"""An archive whose journal and files are in a bucket, which several machines may share."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from crosswalks.job import Progress
from ontology.findings import UnavailableError, refusal
from ontology.iris import digest
from repository.journal import Journal
from repository.objects.bucket import Bucket
from repository.objects.contents import ObjectContents
from repository.objects.copies import Copies
from repository.objects.journal import ObjectJournal
from repository.objects.lease import current_lease, leased
from repository.objects.settings import StorageSettings
from repository.storage import Storage, Work

# Holds the `id` of the settings.
_OWNER = "archive-id"


class ObjectStorage(Storage):
    is_remote = True

    def __init__(self, folder: Path, cache: Path, archive_id: str, settings: StorageSettings) -> None:
        self._bucket, self._id = Bucket(settings), archive_id.encode()
        self._copies = Copies(cache / "copies", settings.copies_mb << 20)
        journal = ObjectJournal(self._bucket, self.check)
        super().__init__(folder, journal, ObjectContents(self._bucket, self._copies))
        self.settings = settings
        self._is_known_as_ours = self._is_known_as_safe = False

    def claim(self) -> None:
        owner = self._owner()
        if owner != self._id and (owner or self.journal.last_number() or not self._mark()):
            message = (
                "There is an archive here already. Name another prefix; or, to use that archive on this"
                " machine, copy its fondsgraph.toml into an empty folder."
            )
            raise refusal("storage-taken", message, self._bucket.settings.url)
        try:
            self._check_conditions()
        except UnavailableError:
            if not owner:
                self._bucket.remove(_OWNER)
            raise

    def check(self) -> None:
        if self._is_known_as_ours:
            return
        owner, url = self._owner(), self._bucket.settings.url
        if owner and owner != self._id:
            message = "This holds another archive. Correct `url` under [storage]."
            raise UnavailableError.of("storage-taken", message, url)
        # A journal that was copied in by other means has no owner until the first change.
        if not owner and not self.journal.last_number():
            message = (
                "There is no archive here. Correct `url` under [storage]; or remove that table, and move"
                " the archive here with `fondsgraph relocate`."
            )
            raise UnavailableError.of("storage-empty", message, url)
        self._is_known_as_ours = True

    @contextmanager
    def held(self, now: datetime, progress: Progress) -> Iterator[None]:
        with super().held(now, progress):
            if self.is_read_only:
                yield
                return
            self.check()
            self._check_conditions()
            self._bucket.start_afresh()
            with leased(self._bucket, self.journal, self._holder(), now, progress):
                yield

    def work(self) -> Work | None:
        lease = current_lease(self._bucket)
        if lease is None:
            return None
        if lease.holder != self._holder():
            return Work(datetime.fromisoformat(lease.since), lease.published)
        # Of a writer in this folder, the lock tells at once whether it lives.
        work = super().work()
        return work and Work(work.since, max(work.published or 0, lease.published))

    def has_news(self, known: int) -> bool:
        return super().has_news(known) and self.settled_journal(known).holds(known + 1)

    def settled_journal(self, known: int) -> Journal:
        return self.journal if self.journal.limit is not None else self.journal.until(self.settled(known))

    def drop_copies(self) -> None:
        self._copies.drop()

    def _holder(self) -> str:
        return digest(socket.gethostname(), str(self._folder.resolve()), str(self._folder.stat().st_ino))

    def _owner(self) -> bytes:
        with suppress(FileNotFoundError):
            return self._bucket.read(_OWNER).strip()
        return b""

    def _mark(self) -> bool:
        return self._bucket.create(_OWNER, self._id)

    def _check_conditions(self) -> None:
        """Some stores take If-None-Match and ignore it. A second write of the same key shows that."""
        if not self._is_known_as_safe and all(self._bucket.write_if_absent(_OWNER, self._id) for _ in "12"):
            message = (
                "This store ignores conditional writes (If-None-Match), so one writer could overwrite"
                " another's change. Upgrade it, or use another."
            )
            raise UnavailableError.of("storage-unsafe", message, self._bucket.settings.url)
        self._is_known_as_safe = True
