"""Taking what a purge destroyed out of a cache: the purging writer's, a follower's or another machine's."""

import shutil
import time
from contextlib import suppress

from crosswalks.job import Progress, no_progress
from ontology.findings import UnavailableError
from repository.archive import Archive
from repository.desk.tray import UPLOADS
from repository.disk import write_whole
from repository.redaction import recorded_purges
from repository.search.index import remake_index
from repository.snapshots import Snapshot, State

# Holds the entry of the last purge after which the cache was cleared.
_MARK = "purged"
_SECONDS_TO_ASK_AGAIN = 2


def clear_cache(archive: Archive, purge: int, progress: Progress) -> None:
    """All but the newest snapshot, which must have been made from the redacted journal."""
    with archive.locked(progress):
        archive.drop_old_snapshots()
        for name in (UPLOADS, "scratch"):
            shutil.rmtree(archive.cache / name, ignore_errors=True)
        for folder in archive.cache.glob("search/.next-*"):
            shutil.rmtree(folder, ignore_errors=True)
    archive.storage.drop_copies()
    # It removes before it indexes, and the next search indexes if this cannot.
    with suppress(UnavailableError):
        remake_index(archive, progress)
    write_whole(archive.cache / _MARK, str(purge).encode())


class Forgetter:
    """For a site whose archive may be purged elsewhere."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._clean: State | None = None
        self._ask_at = 0.0

    def forget(self, snapshot: Snapshot, progress: Progress = no_progress) -> None:
        """It costs nothing while the state stays the same. A purge that is under way is awaited."""
        if snapshot.state == self._clean or time.monotonic() < self._ask_at:
            return
        archive, cleared = self._archive, self._cleared()
        view = archive.view_of(snapshot, public=False)
        purges = [(purge, lines) for purge, lines in recorded_purges(view) if purge.number > cleared]
        is_in_graph = any(purge.shows_in(view) for purge, _ in purges)
        is_unfinished = any(purge.unredacted(archive.journal, lines) for purge, lines in purges)
        # A server's graph is for the purging writer to make again.
        if is_unfinished or (is_in_graph and archive.graph_is_external):
            self._ask_at = time.monotonic() + _SECONDS_TO_ASK_AGAIN
            return
        if is_in_graph:
            archive.rebuild(progress)
        if purges:
            clear_cache(archive, purges[-1][0].number, progress)
        self._clean = snapshot.state

    def _cleared(self) -> int:
        try:
            return int((self._archive.cache / _MARK).read_bytes())
        except (OSError, ValueError):
            return 0
