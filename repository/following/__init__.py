"""A read-only site's archive: it keeps up with a journal that others write, in a cache of its own."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from crosswalks.job import Progress, no_progress
from ontology.findings import Finding, FondsgraphError, UnavailableError
from repository.archive import Archive, utc_now
from repository.desk.forgetting import Forgetter
from repository.following.home import Home
from repository.following.lookout import Lookout
from repository.settings import read_settings
from repository.snapshots import Snapshot

_SECONDS_BETWEEN_LOOKS = 0.2
# No page is served on an older look at the journal. It waits for the next look, but not beyond the second.
_SECONDS_FRESH, _SECONDS_TO_GIVE_UP = 1.5, 5.0


class FollowingArchive(Archive):
    """Its `folder` is its home, so that whatever an archive writes beside its settings goes there."""

    def __init__(
        self, folder: Path, home: Path | None = None, clock: Callable[[], datetime] = utc_now
    ) -> None:
        self._home = Home(folder, read_settings(folder.absolute()).id, home)
        super().__init__(folder, clock, self._home.folder / "cache", follows=True)
        self._lookout = Lookout(self.folder, self.cache, self.settings, self.cached_head())
        self.folder, self.storage.is_read_only = self._home.folder, True
        if not self.graph_is_external:
            self.journal.limit = self._lookout.settled
        self._forgetter = Forgetter(self)
        self._changed, self._loading = threading.Condition(), threading.RLock()
        self._shown: Snapshot | None = None
        self._looked_at = float("-inf")
        # The last entry that takes something away from the public, and when that was found.
        self._closing = (0, 0.0)
        self._faults: dict[str, Finding] = {}

    def snapshot(self, progress: Progress = no_progress) -> Snapshot:
        """Raises UnavailableError in place of a state that may be out of date in a way that matters."""
        if self.graph_is_external:
            if fault := self._faults.get("look"):
                raise UnavailableError([fault])
            # That asks the server and the journal each time.
            return super().snapshot(progress)
        with self._changed:
            while not self._faults and (doubt := self._doubt()):
                reason, since = doubt
                if not self._changed.wait(max(0, since + _SECONDS_TO_GIVE_UP - time.monotonic())):
                    raise UnavailableError.of("follower-behind", reason)
            if self._faults:
                raise UnavailableError(self._faults.values())
            assert self._shown
            return self._shown

    def rebuild(self, progress: Progress = no_progress) -> int:
        with self._loading:
            entries = super().rebuild(progress)
            self._show(super().snapshot(progress))
        return entries

    def last_entry(self) -> int:
        """As the journal was last seen, with the entries that their writer has not published yet."""
        return self._lookout.last

    def catch_up(self, progress: Progress = no_progress) -> None:
        """One round of what `following` does all the time."""
        self._attempt("look", self._look)
        self._attempt("load", lambda: self._load(progress))
        self._attempt("look", self._look)

    @contextmanager
    def following(self) -> Iterator[None]:
        """Two threads, so that a long load does not blind this to a closure or an outage."""
        stopped = threading.Event()
        for name, step in (("look", self._look), ("load", self._load)):
            threading.Thread(target=self._repeat, args=[name, step, stopped], daemon=True).start()
        try:
            yield
        finally:
            stopped.set()

    def _doubt(self) -> tuple[str, float] | None:
        """Why nothing may be served now, and since when."""
        if self._shown is None:
            return "The cache is being made.", float("-inf")
        if time.monotonic() > self._looked_at + _SECONDS_FRESH:
            return "The journal does not answer.", self._looked_at
        if self._closing[0] > self._shown.state.entry:
            return f"Entry {self._closing[0]} closes something, and is not loaded yet.", self._closing[1]
        return None

    def _repeat(self, name: str, step: Callable[[], None], stopped: threading.Event) -> None:
        while not stopped.is_set():
            is_done = self._attempt(name, step)
            if name == "load" and is_done:
                with self._changed:
                    self._changed.wait_for(self._has_more, _SECONDS_BETWEEN_LOOKS)
            else:
                stopped.wait(_SECONDS_BETWEEN_LOOKS if is_done else 1)

    def _has_more(self) -> bool:
        return bool(self._shown and (self.journal.limit or 0) > self._shown.state.entry)

    def _attempt(self, name: str, step: Callable[[], None]) -> bool:
        fault = None
        try:
            step()
        except Exception as error:  # Whatever it is, the site must say that it is not keeping up.
            fault = Finding("system-error", "error", str(error))
            if isinstance(explained := self.explained(error), FondsgraphError):
                fault = explained.findings[0]
            if fault != self._faults.get(name):
                is_foreseen = isinstance(explained, FondsgraphError | OSError)
                logging.getLogger("fondsgraph").error("%s", fault, exc_info=not is_foreseen)
        with self._changed:
            if fault:
                self._faults[name] = fault
            else:
                self._faults.pop(name, None)
            self._changed.notify_all()
        return not fault

    def _look(self) -> None:
        began = time.monotonic()
        self._lookout.look()
        if not self.graph_is_external:
            self.journal.limit = self._lookout.settled
        # Before this look counts, so that a closure made during an outage is never passed over.
        if (shown := self._shown) and not self.graph_is_external:
            number = self._lookout.closing_entry(self.view_of(shown, public=True), shown.state.entry)
            if number > self._closing[0]:
                self._closing = number, time.monotonic()
        self._looked_at = began

    def _load(self, progress: Progress = no_progress) -> None:
        if "look" in self._faults or self._awaits_writer():
            return
        with self._loading:
            self._home.keep()
            wanted = self.journal.limit or 0
            self._show(snapshot := super().snapshot(progress))
            if snapshot.state.entry < wanted:
                raise UnavailableError.of("cache-behind", "The cache cannot be written.", str(self.cache))
            self._forgetter.forget(snapshot, progress)

    def _awaits_writer(self) -> bool:
        """A writer that began yesterday may be putting off what would open today."""
        day = self._shown.state.next_opening if self._shown else ""
        is_due = bool(day) and day <= self.clock().date().isoformat()
        return is_due and not self._has_more() and self._lookout.sees_writer()

    def _show(self, snapshot: Snapshot) -> None:
        with self._changed:
            self._shown = snapshot
            self._changed.notify_all()
