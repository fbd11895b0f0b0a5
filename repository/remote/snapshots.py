"""The readers' side of a server: which state they may be shown, and when they must wait."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from crosswalks.job import Progress, no_progress
from ontology.findings import UnavailableError
from repository.remote.client import Client
from repository.remote.closing import Unsent
from repository.remote.graph import ServerGraph
from repository.remote.log import copy_log
from repository.remote.marker import Marker, Server
from repository.remote.reader import Reader
from repository.remote.settings import ServerSettings, server_settings
from repository.remote.standing import is_current, refuse_if_of_another_journal
from repository.settings import Settings
from repository.snapshots import Snapshot, Snapshots
from repository.store import Budget, Graph

if TYPE_CHECKING:
    from repository.archive import Archive

# A reader tries again only as long as it takes to replace a connection that the server has closed.
_RETRY_SECONDS = 0.15
_FIRST_PAUSE, _LONGEST_PAUSE = 0.01, 0.25


class ServerSnapshot(Snapshot):
    """Its graphs give this state for as long as the server holds it, and later whole states after that."""

    def __init__(self, server: Server, marker: Marker, settled: Callable[[], Marker]) -> None:
        self.state, self.address = marker.state, marker
        readers = {public: Reader(server, marker, settled, public=public) for public in (True, False)}
        self._graphs = {public: ServerGraph(reader, self.state.base) for public, reader in readers.items()}

    def graph(self, *, public: bool) -> Graph:
        return self._graphs[public]


class ServerSnapshots:
    """`catch_up` brings the server up to the journal if it may, and gives whether it did."""

    def __init__(
        self, archive: "Archive", settings: ServerSettings, catch_up: Callable[[Progress], bool]
    ) -> None:
        self._archive, self.settings, self._catch_up = archive, settings, catch_up
        # How long a reader waits for a writer.
        self.patience = settings.timeout_seconds
        self._unsent = Unsent(archive.settings.base)
        self._newest: ServerSnapshot | None = None

    @cached_property
    def _server(self) -> Server:
        return Server(Client(self.settings, _RETRY_SECONDS), self._archive.settings.id)

    def newest(self, progress: Progress = no_progress) -> ServerSnapshot:
        """It asks the server each time, so nothing is shown from memory while that is down or behind."""
        marker, snapshot = self._showable(progress), self._newest
        if snapshot is None or snapshot.address != marker:
            written = Snapshots(self._archive.cache).state()
            refuse_if_of_another_journal(marker, self._archive.journal, written)
            snapshot = self._newest = ServerSnapshot(self._server, marker, self._settled)
        with suppress(OSError):
            copy_log(self._server, marker, self._archive.cache)
        return snapshot

    def is_sound(self) -> bool:
        """Whether the graphs have as many statements as they were sent."""
        marker = self._server.marker()
        if marker is None or marker.writing:
            return True
        return self._server.counts(marker.generation) == marker.counts or self._server.marker() != marker

    def _settled(self) -> Marker:
        return self._showable(no_progress)

    def _showable(self, progress: Progress) -> Marker:
        archive, deadline, pause = self._archive, time.monotonic() + self.patience, _FIRST_PAUSE
        may_catch_up = not archive.follows
        while True:
            marker = self._server.marker()
            current = marker if marker and is_current(marker, archive.settings) else None
            is_due = current is None or archive.is_behind(current.state)
            if is_due and may_catch_up and self._catch_up(progress):
                may_catch_up = False
                continue
            if current and not self._unsent.may_close(archive.journal, current.state.entry):
                return current
            if time.monotonic() > deadline:
                raise _behind()
            progress("Waiting for another writer", 0, None)
            time.sleep(pause)
            pause, may_catch_up = min(pause * 2, _LONGEST_PAUSE), not archive.follows


def graph_for_worker(settings: Settings, marker: object, budget: Budget, *, public: bool) -> Graph:
    """For a process that has no archive. Its parent has found that this marker may be shown."""
    named = server_settings(settings.values["graph"], "")
    assert named and isinstance(marker, Marker)
    server = Server(Client(named, _RETRY_SECONDS), settings.id)

    def settled() -> Marker:
        deadline = time.monotonic() + budget.seconds / 2
        while time.monotonic() < deadline:
            newer = server.marker()
            if newer and is_current(newer, settings) and newer.state.entry >= marker.state.entry:
                return newer
            time.sleep(_FIRST_PAUSE)
        raise _behind()

    return ServerGraph(Reader(server, marker, settled, public=public), settings.base, budget)


def _behind() -> UnavailableError:
    message = (
        "The SPARQL server is being written to, or lacks a change that may close something. Try again."
        " If no writer is at work, any command in the archive's own folder catches the server up."
    )
    return UnavailableError.of("graph-behind", message)
