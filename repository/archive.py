"""An archive on disk: where its parts are, and how to get a reader's view or the writer."""

import getpass
import logging
import os
import shutil
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from crosswalks.job import Progress, no_progress
from ontology.findings import Finding, refusal
from repository.disk import is_out_of_room, try_lock, wait_for_lock, write_whole
from repository.horizon import announced
from repository.journal import Head, Journal
from repository.seals import break_seal, is_intact
from repository.settings import DEFAULT_BASE_URL, FILE_NAME, Tables, base_of, read_settings, write_settings
from repository.snapshots import DELTA, Snapshot, Snapshots, State, StoredSnapshot, is_corruption
from repository.storage import found_storage, open_storage
from repository.view import View
from repository.writer import Writer, is_usable

if TYPE_CHECKING:
    from repository.remote.settings import ServerSettings
    from repository.remote.snapshots import ServerSnapshots

_README = """\
This folder is a fondsgraph archive.

fondsgraph.toml  its settings and format version
journal/         every change, in order: gzipped TriG that any RDF tool reads
files/           the content of every file, named by its SHA-256
cache/           made from those; `fondsgraph rebuild` makes it again

To back it up, run `fondsgraph backup`; or copy fondsgraph.toml and accounts.json, then journal/,
then files/. If the settings have a [storage] table, journal/ and files/ are in that bucket.
An entry has the graphs #removed and #added. Applied in order, the entries give the archive's
statements. Their IRIs are relative to base_url.
"""
_SECONDS_TO_RETRY = 10
# How the name of a search index starts while an ingest is making it.
NEXT_INDEX = ".next-"


def utc_now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


class Archive:
    def __init__(
        self,
        folder: Path,
        clock: Callable[[], datetime] = utc_now,
        cache: Path | None = None,
        *,
        follows: bool = False,
    ) -> None:
        """An archive that `follows` never writes to a SPARQL server."""
        self.folder, self.clock, self.follows = folder.absolute(), clock, follows
        self.settings = read_settings(self.folder)
        self.cache = cache.absolute() if cache else self.folder / "cache"
        self.storage = open_storage(self.folder, self.cache, self.settings)
        self.journal, self.contents = self.storage.journal, self.storage.contents
        self._snapshots = Snapshots(self.cache)
        self._snapshot: StoredSnapshot | None = None
        self._retry_at = 0.0
        self._server: ServerSnapshots | None = None
        if server := _server_in(self.settings.values, str(self.folder / FILE_NAME)):
            from repository.remote import snapshots

            self._server = snapshots.ServerSnapshots(self, server, self._catch_up)
        self.graph_is_external = self._server is not None

    @classmethod
    def create(
        cls, folder: Path, base_url: str = DEFAULT_BASE_URL, title: str = "", tables: Tables | None = None
    ) -> "Archive":
        base = base_of(base_url)
        if (folder / FILE_NAME).exists():
            raise refusal(
                "archive-exists", "There is an archive here already. Name a new folder.", str(folder)
            )
        if folder.exists() and (not folder.is_dir() or not all(map(_is_left_by_init, folder.glob("[!.]*")))):
            raise refusal("folder-not-empty", "This is not an empty folder. Name a new one.", str(folder))
        if server := _server_in(tables or {}, ""):
            from repository.remote.probe import probe

            probe(server)
        archive_id = found_storage(folder, tables or {})
        write_whole(folder / "README.txt", _README.encode())
        write_settings(folder, base, title or folder.absolute().name, tables or {}, archive_id)
        archive = cls(folder)
        try:
            archive.snapshot()
        except OSError as error:
            # The archive exists by now, and its cache is made on first use.
            if not is_out_of_room(error):
                raise
        return archive

    def public_view(self) -> View:
        """The newest state, as the public may see it. A view never changes; ask again for a newer one."""
        return self.view_of(self.snapshot(), public=True)

    def staff_view(self) -> View:
        return self.view_of(self.snapshot(), public=False)

    def view_of(self, snapshot: Snapshot, *, public: bool) -> View:
        return View(
            snapshot.graph(public=public), self.settings, self.contents, public=public, snapshot=snapshot
        )

    def view(self, *, public: bool) -> View:
        return self.public_view() if public else self.staff_view()

    def snapshot(self, progress: Progress = no_progress) -> Snapshot:
        """The newest snapshot. If the cache is behind, damaged or gone, it is put right first."""
        if self._server:
            return self._server.newest(progress)
        snapshot, state = self._snapshot, self._snapshots.state()
        if snapshot is None or snapshot.state != state:
            snapshot = self._snapshots.open()
        if snapshot is None or not is_usable(snapshot.state, self.settings, self.journal):
            with self.writer(progress=progress):
                pass
            if (snapshot := self._snapshots.open()) is None:
                self.rebuild(progress)
                snapshot = self._snapshots.open()
        elif self.is_behind(snapshot.state):
            snapshot = self._snapshots.open() if self._catch_up(progress) else snapshot
        if snapshot is None:
            message = "The cache cannot be opened. Delete this folder and try again."
            raise refusal("cache-damaged", message, str(self.cache))
        self._snapshot = snapshot
        return snapshot

    def _catch_up(self, progress: Progress) -> bool:
        """While a writer is at work or the disk is full, readers go on with the last whole state."""
        if time.monotonic() < self._retry_at or not os.access(self.folder, os.W_OK):
            return False
        try:
            with self._lock_file() as lock:
                if not try_lock(lock):
                    return False
                if self._server:
                    return self._catch_server_up(progress)
                settled = self.storage.settled_journal(self.cached_head().number)
                with self._writing(None, progress, journal=settled):
                    return True
        except OSError as error:
            self._retry_at = time.monotonic() + _SECONDS_TO_RETRY
            message = "warning: The cache cannot be written (%s), and lacks the last changes. [cache-behind]"
            logging.getLogger("fondsgraph").warning(message, error.strerror or error)
            return False

    def _catch_server_up(self, progress: Progress) -> bool:
        """Other machines read the same server, so this waits its turn as a writer, unless one is at work."""
        if self.storage.work():
            return False
        with self.storage.held(self.clock(), progress), self._writing(None, progress):
            return True

    def limit_waiting(self, seconds: float) -> None:
        """How long a reader waits while a SPARQL server is being written to."""
        if self._server:
            self._server.patience = seconds

    def explained(self, error: Exception) -> Exception:
        """If the error shows damage to the cache: a refusal, and the cache is made again when next used."""
        if not is_corruption(error):
            return error
        self._snapshots.condemn()
        self._snapshot = None
        message = "The cache is damaged, and the next command will make it again. Repeat this one."
        return refusal("cache-damaged", message, str(self.cache))

    def check_cache(self) -> bool:
        """Read the store and the search indexes in full. What is damaged is made again when next used."""
        damaged = [
            f for f in self.cache.glob("search/*/") if is_intact(f) and not is_intact(f, thorough=True)
        ]
        for folder in damaged:
            break_seal(folder)
        if self._server:
            if not (is_sound := self._server.is_sound()):
                self.rebuild()
            return is_sound and not damaged
        if self._snapshots.is_sound():
            return not damaged
        self._snapshots.condemn()
        self._snapshot = None
        return False

    @contextmanager
    def writer(
        self, who: str | None = None, progress: Progress = no_progress, *, publish: bool = True
    ) -> Iterator[Writer]:
        with self.locked(progress), self._writing(who, progress, publish=publish) as writer:
            yield writer

    def rebuild(self, progress: Progress = no_progress) -> int:
        """Make the cache again from the journal. Gives the number of entries."""
        if self._server and self.follows:
            shutil.rmtree(self.cache / "changes", ignore_errors=True)
            return self.snapshot(progress).state.entry
        with self.locked(progress), self._writing(None, progress, afresh=True) as writer:
            return writer.head.number

    def mend_last_entry(self, progress: Progress = no_progress) -> list[Finding]:
        """What the next writer would do, for those that check the journal without writing to it."""
        state = self._snapshots.state()
        if not state or state.entry != self.journal.last_number() or not os.access(self.folder, os.W_OK):
            return []
        if not self.journal.is_torn(state.entry, spare := self._snapshots.last_entry(state)):
            return []
        with self.locked(progress):
            # If there has been a writer since, it has mended the entry, and may have redacted it.
            is_same = self._snapshots.state() == state
            mended = self.journal.mend_if_torn(state.entry, spare) if is_same else None
        return [mended] if mended else []

    def drop_old_snapshots(self) -> None:
        """Even those that are being read, after a purge. The caller holds the write lock."""
        self._snapshots.remove_unused(even_if_open=True)
        shutil.rmtree(self.cache / DELTA, ignore_errors=True)

    def cached_head(self) -> Head:
        """The last entry that the cache has seen, found without reading the journal."""
        state = self._snapshots.state()
        return state.head if state else Head()

    def scratch(self) -> Path:
        """An empty folder on the archive's disk, for the holder of the write lock."""
        folder = self.cache / "scratch"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def is_behind(self, state: State) -> bool:
        due = state.next_opening and state.next_opening <= self.clock().date().isoformat()
        return bool(due) or self.storage.has_news(state.entry)

    def _lock_file(self) -> IO[bytes]:
        return (self.folder / ".lock").open("ab")

    @contextmanager
    def locked(self, progress: Progress) -> Iterator[None]:
        with self._lock_file() as lock:
            if not try_lock(lock):
                progress("Waiting for another writer", 0, None)
                wait_for_lock(lock)
            with self.storage.held(self.clock(), progress):
                yield

    @contextmanager
    def _writing(
        self,
        who: str | None,
        progress: Progress,
        *,
        publish: bool = True,
        afresh: bool = False,
        journal: Journal | None = None,
    ) -> Iterator[Writer]:
        parts = (self.settings, journal or self.journal, self.contents, self._snapshots)
        with announced(self.cache, self.clock()), ExitStack() as afterwards:
            self._remove_leftovers()
            afterwards.callback(self._snapshots.remove_unused)
            start = self._kind_of_writer(publish)
            writer = start(*parts, who=who or _user(), now=self.clock(), progress=progress, afresh=afresh)
            for finding in writer.findings:
                logging.getLogger("fondsgraph").warning("%s", finding)
            try:
                yield writer
                if publish:
                    writer.publish()
            finally:
                writer.close()
                self._snapshot = None

    def _remove_leftovers(self) -> None:
        """Those of a writer that was killed. They may take the very room that the next one needs."""
        self._snapshots.remove_unused()
        for folder in self.cache.glob(f"search/{NEXT_INDEX}*"):
            shutil.rmtree(folder, ignore_errors=True)

    def _kind_of_writer(self, publish: bool) -> Callable[..., Writer]:
        if not self._server:
            return Writer
        if self.follows:
            raise refusal(
                "read-only", "A follower changes nothing. Make the change in the archive's own folder."
            )
        from repository.remote.writing import ServerWriter

        server = self._server.settings
        return partial(ServerWriter, server=server, home=self.folder, cache=self.cache, publish=publish)


def _server_in(tables: Mapping[str, Any], place: str) -> "ServerSettings | None":
    """Nothing is imported for an archive that names no server."""
    if not any(tables.get("graph", {}).values()):
        return None
    from repository.remote.settings import server_settings

    return server_settings(tables["graph"], place)


def _is_left_by_init(path: Path) -> bool:
    """An `init` that was cut off before it wrote the settings leaves these."""
    if path.name == "README.txt":
        return path.is_file() and path.read_bytes() == _README.encode()
    return path.name in ("journal", "files", "lost+found") and path.is_dir() and not any(path.glob("*"))


def _user() -> str:
    try:
        return os.environ.get("FONDSGRAPH_USER") or getpass.getuser()
    except (KeyError, OSError):
        return "unknown"
