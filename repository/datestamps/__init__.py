"""When each public record last changed, and which records are gone: an index of the log of public changes."""

import os
import sqlite3
import tempfile
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ontology.terms import FG
from repository.archive import Archive
from repository.datestamps.editions import earliest_stamps
from repository.datestamps.listing import Kind, Listing
from repository.datestamps.stamping import SCHEMA, Stamper
from repository.disk import is_out_of_room
from repository.horizon import start_of
from repository.public_changes import ChangeLog, LostLogError, key_of
from repository.snapshots import Snapshot
from repository.view import View

_FILE_NAME = "datestamps-1.sqlite"
_PATIENCE = 30.0
# Used only while a large ingest is taken in, whose rows land all over the tables.
_KILOBYTES_CACHED = 100_000


@dataclass(frozen=True, slots=True)
class Stamped:
    """One public state with its index. Whatever changes after it has a datestamp of `horizon` or later."""

    view: View
    listing: Listing
    horizon: int


class Datestamps:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._lock = threading.Lock()
        self._earliest: dict[Kind, int] = {}
        self._elsewhere = None if os.access(archive.folder, os.W_OK) else tempfile.TemporaryDirectory()
        self._path = Path(self._elsewhere.name if self._elsewhere else archive.cache, _FILE_NAME)

    @contextmanager
    def current(self) -> Iterator[Stamped]:
        """The listing must be read inside the block, and briefly; the view outlasts it.

        Raises TimeoutError while another caller is taking long to catch up.
        """
        if not self._lock.acquire(timeout=_PATIENCE):
            raise TimeoutError
        try:
            database, stamped = self._mended()
            with closing(database):
                yield stamped
                database.execute("COMMIT")
        finally:
            self._lock.release()

    def _mended(self) -> tuple[sqlite3.Connection, Stamped]:
        for _ in ("index", "log"):
            try:
                return self._caught_up()
            except sqlite3.DatabaseError as error:
                if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                    raise TimeoutError from None
                if is_out_of_room(error):
                    raise
                self._path.unlink(missing_ok=True)
            except LostLogError:
                self._archive.rebuild()
        return self._caught_up()

    def _caught_up(self) -> tuple[sqlite3.Connection, Stamped]:
        archive = self._archive
        self._path.parent.mkdir(exist_ok=True)
        database = sqlite3.connect(self._path, _PATIENCE, isolation_level=None)
        try:
            database.execute(f"PRAGMA cache_size = -{_KILOBYTES_CACHED}")
            # No other server on this archive may move the index past the snapshot that is about to be read.
            database.execute("BEGIN IMMEDIATE")
            # In this order: a writer that is not seen here has published already, or starts later.
            bounds = [archive.clock(), archive.storage.writing_since()]
            snapshot = archive.snapshot()
            state, view = snapshot.state, archive.view_of(snapshot, public=True)
            bounds.append(archive.journal.time_of(state.entry + 1))
            now = min(filter(None, bounds))
            horizon = start_of(state.next_opening, now)
            self._earliest = self._earliest or earliest_stamps(archive)
            self._follow(database, snapshot, view)
        except BaseException:
            database.close()
            raise
        return database, Stamped(view, Listing(database), int(horizon.timestamp()))

    def _follow(self, database: sqlite3.Connection, snapshot: Snapshot, view: View) -> None:
        state, log, size, time = snapshot.state, "", 0, 0
        source = " ".join([state.log, *map(str, self._earliest.values())])
        with suppress(sqlite3.OperationalError):
            log, size, time = database.execute("SELECT log, size, time FROM progress").fetchone()
        if (log, size) == (source, state.log_size):
            return
        if log != source or size > state.log_size:
            size = time = 0
            for statement in SCHEMA:
                database.execute(statement)
        purges = self._archive.view_of(snapshot, public=False).graph.match(None, FG.purgedBy, None)
        stamper = Stamper(database, view, time, {key_of(quad.subject) for quad in purges}, self._earliest)
        for change in ChangeLog(self._archive.cache).read(state.log, size, state.log_size):
            stamper.apply(change)
        database.execute("REPLACE INTO progress VALUES (1, ?, ?, ?)", (source, state.log_size, stamper.time))
