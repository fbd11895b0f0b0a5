"""An archive on disk: where its parts are, and how to get a reader's view or the writer."""

import getpass
import logging
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import IO

from crosswalks.job import Progress, no_progress
from ontology.findings import refusal
from repository.contents import Contents
from repository.disk import make_folder, try_lock, wait_for_lock, write_whole
from repository.horizon import announced
from repository.journal import Head, Journal
from repository.settings import DEFAULT_BASE_URL, FILE_NAME, base_of, read_settings, write_settings
from repository.snapshots import Snapshot, Snapshots, State
from repository.store import PublicGraph, WholeGraph
from repository.view import View
from repository.writer import Writer, is_usable

_README = """\
This folder is a fondsgraph archive.

fondsgraph.toml  its settings and format version
journal/         every change, in order: gzipped TriG that any RDF tool reads
files/           the content of every file, named by its SHA-256
cache/           made from those; `fondsgraph rebuild` makes it again

To back it up, copy fondsgraph.toml, then journal/, then files/.
An entry has the graphs #removed and #added. Applied in order, the entries give the archive's
statements. Their IRIs are relative to base_url.
"""


def utc_now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


class Archive:
    def __init__(self, folder: Path, clock: Callable[[], datetime] = utc_now) -> None:
        self.folder, self.clock = folder.absolute(), clock
        self.settings = read_settings(self.folder)
        self.journal = Journal(self.folder / "journal")
        self.contents = Contents(self.folder / "files")
        self.cache = self.folder / "cache"
        self._snapshots = Snapshots(self.cache)
        self._snapshot: Snapshot | None = None

    @classmethod
    def create(cls, folder: Path, base_url: str = DEFAULT_BASE_URL, title: str = "") -> "Archive":
        base = base_of(base_url)
        if (folder / FILE_NAME).exists():
            raise refusal(
                "archive-exists", "There is an archive here already. Name a new folder.", str(folder)
            )
        if folder.exists() and (not folder.is_dir() or any(folder.glob("[!.]*"))):
            raise refusal("folder-not-empty", "This is not an empty folder. Name a new one.", str(folder))
        for name in ("journal", "files"):
            make_folder(folder.absolute() / name)
        write_whole(folder / "README.txt", _README.encode())
        write_settings(folder, base, title or folder.absolute().name)
        archive = cls(folder)
        archive.snapshot()
        return archive

    def public_view(self) -> View:
        """The newest state, as the public may see it. A view never changes; ask again for a newer one."""
        return self.view_of(self.snapshot(), public=True)

    def staff_view(self) -> View:
        return self.view_of(self.snapshot(), public=False)

    def view_of(self, snapshot: Snapshot, *, public: bool) -> View:
        graph = (PublicGraph if public else WholeGraph)(snapshot.store, self.settings.base, snapshot)
        return View(graph, self.settings, self.contents, public=public)

    def view(self, *, public: bool) -> View:
        return self.public_view() if public else self.staff_view()

    def snapshot(self, progress: Progress = no_progress) -> Snapshot:
        """The newest snapshot. If the cache is behind, damaged or gone, it is put right first."""
        snapshot, state = self._snapshot, self._snapshots.state()
        if snapshot is None or snapshot.state != state:
            snapshot = self._snapshots.open()
        if snapshot is None or not is_usable(snapshot.state, self.settings, self.journal):
            with self.writer(progress=progress):
                pass
            if (snapshot := self._snapshots.open()) is None:
                self.rebuild(progress)
                snapshot = self._snapshots.open()
        elif self._is_behind(snapshot.state) and os.access(self.folder, os.W_OK):
            # If a writer is at work, it will publish; until then the last whole state is the right one.
            with self._lock_file() as lock:
                if try_lock(lock):
                    with self._writing(None, progress):
                        pass
                    snapshot = self._snapshots.open()
        if snapshot is None:
            message = "The cache cannot be opened. Delete this folder and try again."
            raise refusal("cache-damaged", message, str(self.cache))
        self._snapshot = snapshot
        return snapshot

    @contextmanager
    def writer(
        self, who: str | None = None, progress: Progress = no_progress, *, publish: bool = True
    ) -> Iterator[Writer]:
        with self.locked(progress), self._writing(who, progress, publish=publish) as writer:
            yield writer

    def rebuild(self, progress: Progress = no_progress) -> int:
        """Make the cache again from the journal. Gives the number of entries."""
        with self.locked(progress), self._writing(None, progress, afresh=True) as writer:
            return writer.head.number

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

    def _is_behind(self, state: State) -> bool:
        due = state.next_opening and state.next_opening <= self.clock().date().isoformat()
        return bool(due) or self.journal.holds(state.entry + 1)

    def _lock_file(self) -> IO[bytes]:
        return (self.folder / ".lock").open("ab")

    @contextmanager
    def locked(self, progress: Progress) -> Iterator[None]:
        with self._lock_file() as lock:
            if not try_lock(lock):
                progress("Waiting for another writer", 0, None)
                wait_for_lock(lock)
            yield

    @contextmanager
    def _writing(
        self, who: str | None, progress: Progress, *, publish: bool = True, afresh: bool = False
    ) -> Iterator[Writer]:
        parts = (self.settings, self.journal, self.contents, self._snapshots)
        with announced(self.cache, self.clock()):
            writer = Writer(*parts, who=who or _user(), now=self.clock(), progress=progress, afresh=afresh)
            for finding in writer.findings:
                logging.getLogger("fondsgraph").warning("%s", finding)
            try:
                yield writer
                if publish:
                    writer.publish()
            finally:
                writer.close()
                self._snapshot = None
                self._snapshots.remove_unused()


def _user() -> str:
    try:
        return os.environ.get("FONDSGRAPH_USER") or getpass.getuser()
    except (KeyError, OSError):
        return "unknown"
