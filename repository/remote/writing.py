"""The writer of an archive whose graph is on a server. It works on an overlay, and sends that to publish."""

import secrets
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode

from ontology.findings import FondsgraphError, UnavailableError
from ontology.terms import FG
from ontology.triples import links_in
from repository.change import Change
from repository.journal import DamagedEntryError, Entry
from repository.remote.answers import Select, answer_to
from repository.remote.client import Client
from repository.remote.closing import may_close
from repository.remote.delta import Delta
from repository.remote.graph import ServerGraph
from repository.remote.log import copied_size, copy_log
from repository.remote.marker import Marker, Server
from repository.remote.overlay import Overlay
from repository.remote.reader import Reader, UnseenReader
from repository.remote.settings import ServerSettings
from repository.remote.standing import is_current, refuse_if_another_home, refuse_if_of_another_journal
from repository.snapshots import State
from repository.store import WritableGraph
from repository.workspace import Watcher
from repository.writer import Writer

# Statements that may gather before they are sent. Readers wait while they are.
_MOST_UNSENT = 200_000
_FILLED = "urn:fondsgraph:filled"


class ServerWriter(Writer):
    """One that does not `publish` sends nothing at all. `home` is the archive's folder."""

    def __init__(
        self, *parts: Any, server: ServerSettings, home: Path, cache: Path, publish: bool, **keywords: Any
    ) -> None:
        self._home, self._cache, self._sends = home, cache, publish
        self._server = Server(Client(server, server.retry_seconds), parts[0].id)
        self._delta = Delta(cache)
        self._sent = self._fillings = 0
        super().__init__(*parts, **keywords)

    def watch(self, watcher: Watcher) -> None:
        """No indexing goes on beside this writer: the server does not keep the state that it starts from."""

    def commit(self, change: Change, why: str) -> None:
        self._foresee(change)
        super().commit(change, why)
        self._gathered += sum(len(r.after.statements) for r in change.revisions.values() if r.after)
        if not self._fault and (
            self._gathered >= _MOST_UNSENT or may_close(change.removed(), change.added())
        ):
            try:
                self._publish()
            except (OSError, FondsgraphError) as error:
                self._fault = error

    def rehearse(self, change: Change) -> None:
        self._foresee(change)
        super().rehearse(change)

    def _end(self) -> None:
        self._overlay.start_over(None)
        self._server.client.close()

    def _begin(self, known: State | None, afresh: bool) -> tuple[State | None, WritableGraph]:
        found = self._server.marker()
        if found and self._sends and not afresh:
            refuse_if_another_home(found, self._home, self.settings)
            found = self._finished(found)
        # `_found` is what a write replaces; `_reached` is what it builds on.
        self._found = reached = found
        if afresh or not (found and is_current(found, self.settings)):
            reached = None
        elif found:
            refuse_if_of_another_journal(found, self._journal, known)
            reached = None if self._lacks_a_purge(found) else found
        self._reached = reached or Marker(State(self.settings.base), secrets.token_hex(6))
        self._is_filling, self._gathered = reached is None, 0
        log = self._reached.state
        if not log.log or copied_size(self._cache, log.log) > log.log_size:
            # The server has lost writes. What was indexed from the longer log must be indexed again.
            self._log_name = f"{secrets.token_hex(6)}.jsonl"
        else:
            self._log_name = log.log
        self._log_size = log.log_size
        self._overlay = Overlay(self._graph_at(reached) if reached else None, log.base, self._cache / "graph")
        return reached.state if reached else None, self._overlay

    def _finished(self, found: Marker) -> Marker:
        """A write that was cut off is sent again, if it was this machine's."""
        after = self._delta.outcome() if found.writing else None
        if after is None or after.state.name != found.writing:
            return found
        self.progress("Updating the graph", 0, None)
        self._server.client.retried(partial(self._send, replace(found, writing=""), after))
        self._record(after)
        return after

    def _lacks_a_purge(self, found: Marker) -> bool:
        """Entries that follow a state do not take from it what a purge has taken from the entries before."""
        if not self._journal.holds(found.state.entry + 1):
            return False
        numbers = range(found.state.entry + 1, self._journal.last_number() + 1)
        try:
            return any(f" {FG.purgedBy} ".encode() in self._journal.read(n).body for n in numbers)
        except DamagedEntryError:
            # Catching up says what is wrong with the entry, or sets it aside.
            return False

    def _graph_at(self, marker: Marker) -> ServerGraph:
        return ServerGraph(Reader(self._server, marker, _overtaken, public=False), self.settings.base)

    def _foresee(self, change: Change) -> None:
        """Placement will ask about each thing that the change links to."""
        states = (state for r in change.revisions.values() for state in (r.before, r.after) if state)
        linked = (iri for state in states for iri in links_in(state.statements))
        self._overlay.expect(iri for iri in linked if iri not in change.revisions)

    def _replay(self, entry: Entry) -> None:
        if self._is_filling and self._sends and self._workspace.loaded - self._sent >= _MOST_UNSENT:
            self._workspace.settle()
            self._fill(b"")
        if self._fillings or not self._is_filling:
            quads = [quad for side in entry.statements(self.settings.base) for quad in side]
            nodes = (node for quad in quads for node in (quad.subject, quad.object))
            self._overlay.expect(node for node in nodes if isinstance(node, NamedNode))
        super()._replay(entry)

    def _hand_over(self) -> None:
        log = b"".join(self._workspace.public_changes)
        self._log_size += len(log)
        state = replace(
            self._reached.state,
            name=f"{self.head.number}-{secrets.token_hex(6)}",
            entry=self.head.number,
            digest=self.head.digest,
            next_opening=self._workspace.next_opening,
            log=self._log_name,
            log_size=self._log_size,
        )
        after = replace(self._reached, state=state, home=str(self._home.resolve()))
        after = self._switch_to(after, log) if self._is_filling else self._change_to(after, log)
        self._found = self._reached = after
        self._is_filling, self._gathered = False, 0
        self._overlay.start_over(self._graph_at(after))
        self._record(after)
        self._server.client.retried(partial(self._server.drop_all_but, after.generation))

    def _change_to(self, after: Marker, log: bytes) -> Marker:
        public, staff = self._delta.write(self._overlay, log)
        after = replace(after, counts=(after.counts[0] + public, after.counts[1] + staff))
        self._delta.seal(after)
        self._server.client.retried(partial(self._send, self._reached, after))
        return after

    def _send(self, before: Marker, after: Marker) -> None:
        """The marker says so from before the first statement is sent until after the last."""
        server, during = self._server, replace(before, writing=after.state.name)
        if not server.swap(before, during):
            if server.marker() == after:
                return
            _overtaken()
        self._delta.send(server.client, server.graphs(after.generation), after.state.log_size)
        if not server.swap(during, after):
            _overtaken()

    def _switch_to(self, after: Marker, log: bytes) -> Marker:
        """New graphs are filled out of sight. Readers go on with the old ones until the marker moves."""
        self._fill(log)
        self._delta.remove()
        after = replace(after, counts=self._server.counts(after.generation))

        def switch() -> None:
            self._check_fillings()
            if not self._server.swap(self._found, after):
                _overtaken()

        self._server.client.retried(switch)
        return after

    def _fill(self, log: bytes) -> None:
        server, generation = self._server, self._reached.generation
        graphs = server.graphs(generation)
        self._delta.write(self._overlay, log)

        def send() -> None:
            self._check_fillings()
            server.register(generation)
            self._delta.send(server.client, graphs, self._log_size)
            count = f"<{_FILLED}> <{_FILLED}> {self._fillings + 1}"
            server.client.update(f"INSERT DATA {{ GRAPH <{graphs.notes}> {{ {count} }} }}")

        server.client.retried(send)
        self._fillings, self._sent = self._fillings + 1, self._workspace.loaded
        reader = UnseenReader(server, self._reached, _overtaken, public=False)
        self._overlay.start_over(ServerGraph(reader, self.settings.base))

    def _check_fillings(self) -> None:
        """A server that is killed loses its last writes, so the last shows whether all are there."""
        notes = self._server.graphs(self._reached.generation).notes
        select = Select.of("?n", f"FROM <{notes}>", f"<{_FILLED}> <{_FILLED}> ?n")
        if len(answer_to(self._server.client, select)) < self._fillings:
            message = "The SPARQL server has lost part of what it was sent. Run the command again."
            raise UnavailableError.of("graph-unavailable", message)

    def _record(self, marker: Marker) -> None:
        copy_log(self._server, marker, self._cache)
        self._snapshots.record(marker.state, self._journal.spare(marker.state.entry))


def _overtaken() -> Marker:
    message = (
        "The graph on the SPARQL server has changed under this command: the server has lost its last writes,"
        " or another writer has caught it up. Run the command again."
    )
    raise UnavailableError.of("graph-changed", message)
