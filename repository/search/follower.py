"""Keeps a server's public index up to date in one thread, so that no request has to do the indexing."""

import threading
from concurrent.futures import Future

from repository.archive import Archive
from repository.search.finder import Finder
from repository.search.index import open_finder


class Follower:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._lock = threading.Lock()
        self._newest: Future[Finder] | None = None

    def finder(self, patience: float) -> Finder:
        """Search over a state no older than this call. Raises TimeoutError if that takes too long."""
        state = self._archive.snapshot().state
        with self._lock:
            known = self._newest
        if known and not (known.done() and known.exception()):
            finder = known.result(patience)
            if finder.state == state:
                return finder
        with self._lock:
            # Work that was begun since `known` was read began after this call, so it is new enough.
            if self._newest is None or self._newest is known:
                self._newest = Future()
                threading.Thread(target=self._open, args=[self._newest], daemon=True).start()
            newest = self._newest
        return newest.result(patience)

    def _open(self, outcome: Future[Finder]) -> None:
        try:
            outcome.set_result(open_finder(self._archive, public=True))
        except (
            BaseException
        ) as error:  # A panic in tantivy is no Exception, and must not leave anyone waiting.
            outcome.set_exception(error)
