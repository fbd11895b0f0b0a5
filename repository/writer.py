"""The one writer: it takes the lock, catches the cache up, appends changes and publishes a snapshot."""

from datetime import datetime

from crosswalks.job import Progress
from ontology.findings import Finding, FondsgraphError, refusal
from repository.change import Change
from repository.contents import Contents
from repository.disk import is_out_of_room
from repository.journal import Entry, Head, Journal
from repository.settings import Settings
from repository.snapshots import CACHE_VERSION, Snapshots, State
from repository.store import WholeGraph, WritableGraph
from repository.view import View
from repository.workspace import Watcher, Workspace

# A compacted store reads in half the time. It is compacted when one writer has added a quarter to it.
_WORTH_COMPACTING, _BYTES_TO_A_STATEMENT = 50_000, 150


def is_usable(state: State, settings: Settings, journal: Journal) -> bool:
    """Whether a snapshot can be built on, or must be made again from the first entry."""
    if state.version != CACHE_VERSION or state.base != settings.base:
        return False
    if state.entry and not journal.holds(state.entry):
        message = (
            f"Journal entry {state.entry} is missing. Restore it from a backup;"
            " or, to go back to the journal as it stands, delete the cache folder."
        )
        raise refusal("journal-damaged", message, str(journal.path(state.entry)))
    return True


class Writer:
    """Get one from `Archive.writer()`. Readers see its changes when that block ends."""

    def __init__(
        self,
        settings: Settings,
        journal: Journal,
        contents: Contents,
        snapshots: Snapshots,
        *,
        who: str,
        now: datetime,
        progress: Progress,
        afresh: bool,
    ) -> None:
        self.settings, self.now, self.progress = settings, now, progress
        self._journal, self._contents, self._snapshots, self._who = journal, contents, snapshots, who
        self.findings: list[Finding] = []
        known = snapshots.state()
        usable = known if known and is_usable(known, settings, journal) else None
        if known and known.entry == journal.last_number():
            self.findings += filter(None, [journal.mend_if_torn(known.entry, snapshots.last_entry(known))])
        state, graph = self._begin(usable, afresh)
        self.head = state.head if state else Head()
        self._log = (state.log, state.log_size) if state else ("", 0)
        self._workspace = Workspace(graph, settings.base, now, state.next_opening if state else "")
        if not self.head.number:
            self._workspace.start_empty()
        else:
            self._workspace.held = snapshots.size() // _BYTES_TO_A_STATEMENT
        self._unpublished = state is None
        self._committed = 0
        self._continues = False
        self._fault: OSError | FondsgraphError | None = None
        self._catch_up(max(known.entry if known else 0, self.head.number))

    def view(self) -> View:
        """Everything, with the changes so far. It must not outlive the writer."""
        return View(self._workspace.graph(), self.settings, self._contents, public=False)

    def change(self) -> Change:
        if self._fault:
            raise self._fault
        self._workspace.forget()
        key = f"{self.settings.id} {self.head.digest} {self.now.isoformat()}"
        return Change(self._workspace, self.settings.base, self._who, self.now, key)

    def commit(self, change: Change, why: str) -> None:
        """Store the change's files, then its entry. A change with nothing in it leaves no trace."""
        if not change.revisions:
            return
        for done, (sha256, path) in enumerate(change.contents.items()):
            self.progress("Storing files", done, len(change.contents))
            self._contents.put(path, sha256)
        self.head = self._journal.append(
            self.head,
            change.removed(),
            change.added(),
            base=self.settings.base,
            who=self._who,
            when=self.now,
            why=why,
            continues=self._continues,
        )
        self._unpublished = self._continues = True
        self._committed += 1
        try:
            self._workspace.revise(change.revisions)
        except (OSError, FondsgraphError) as error:
            # The change exists, so it must not be reported as refused. Those after it are.
            self._fault = error

    def rehearse(self, change: Change) -> None:
        """Let later changes see this one, in a writer that will not publish."""
        self._workspace.revise(change.revisions)

    def watch(self, watcher: Watcher) -> None:
        self._workspace.watcher = watcher

    def start_load(self) -> None:
        """Send the changes so far on their way to the store. A fault is left for `publish` to report."""
        try:
            if not self._fault:
                self._workspace.start_load()
        except (OSError, FondsgraphError) as error:
            self._fault = error

    def publish(self) -> None:
        try:
            self._publish()
        except FondsgraphError as error:
            if not self._committed:
                raise
            message = (
                f"{self._committed:,} change(s) are safe in the journal, and appear with the next command."
            )
            raise type(error)([*error.findings, Finding("cache-behind", "error", message)]) from None
        except OSError as error:
            if not self._committed:
                raise
            message = (
                f"{self._committed:,} change(s) are safe in the journal, but the cache cannot be written"
                f" ({error.strerror or error}). Put that right: they appear with the next command."
            )
            raise refusal("cache-behind", message) from None

    def _publish(self) -> None:
        if self._fault:
            raise self._fault
        if self._unpublished:
            self.progress("Updating the graph", 0, None)
            self._continues = False
            self._workspace.end_session()
            self._workspace.settle()
            self._hand_over()
            self._workspace.public_changes.clear()
            self._unpublished = False

    def close(self) -> None:
        self._workspace.close()
        del self._workspace
        self._end()

    def _begin(self, known: State | None, afresh: bool) -> tuple[State | None, WritableGraph]:
        """A graph to write to, and the state that it is in. None if it is empty."""
        state = None if afresh else known
        try:
            self._store = self._snapshots.working_copy(state)
        except (OSError, RuntimeError) as error:
            if is_out_of_room(error):
                raise
            state, self._store = None, self._snapshots.working_copy(None)
        self._whole = WholeGraph(self._store, self.settings.base)
        return state, self._whole

    def _hand_over(self) -> None:
        """Give readers the graph as it is now."""
        loaded = self._workspace.loaded
        if loaded >= _WORTH_COMPACTING and loaded * _BYTES_TO_A_STATEMENT * 4 >= self._snapshots.size():
            self._store.optimize()
        self._log = self._snapshots.changes.extend(*self._log, self._workspace.public_changes)
        opening, last = self._workspace.next_opening, self._journal.spare(self.head.number)
        self._snapshots.publish(self._store, self.settings.base, self.head, opening, self._log, last)

    def _end(self) -> None:
        """A store whose folder is removed while it compacts takes a second to close."""
        self._whole.release()
        del self._store

    def _replay(self, entry: Entry) -> None:
        self._workspace.replay(entry)

    def _catch_up(self, last_applied: int) -> None:
        last = self._journal.last_number()
        if last > last_applied and (torn := self._journal.set_aside_if_torn(last)):
            self.findings.append(torn)
        for entry in self._journal.entries(self.head):
            self.progress("Reading the journal", entry.head.number, last)
            self._replay(entry)
            self.head, self._unpublished = entry.head, True
        self._unpublished |= self._workspace.advance(self.now)
        self._workspace.end_session()
