"""Watching a journal that others write. Nothing here writes to it, or waits for a lock."""

import re
import time
from pathlib import Path

from ontology.findings import refusal
from ontology.iris import iri_of
from ontology.terms import DCTERMS, FG, RDF
from repository.journal import Entry, Head
from repository.settings import Settings
from repository.storage import open_storage
from repository.view import View

# Only a listing finds the entries beyond a missing one.
_SECONDS_BETWEEN_LISTINGS = 30
_SECONDS_TO_EXAMINE = 0.25
_OWNER = re.compile(rb"<id/([\w-]+)")


class Lookout:
    """`settled` is the last entry that may be shown, and `last` the last that there is."""

    def __init__(self, folder: Path, cache: Path, settings: Settings, held: Head) -> None:
        self._storage, self._cache = open_storage(folder, cache, settings), cache
        self._unconfirmed = held if held.number else None
        self.settled = self.last = held.number
        self._list_at = 0.0
        self._examined: tuple[int, set[int]] = (0, set())

    def look(self) -> None:
        storage, journal = self._storage, self._storage.journal
        storage.check()
        is_held = not self.settled or journal.holds(self.settled)
        if not is_held or (self._unconfirmed and journal.read(self.settled).head != self._unconfirmed):
            message = (
                f"The journal no longer has entry {self.settled} as it was. Restore it; or, to follow the"
                " journal as it stands, delete this folder and start the site again."
            )
            raise refusal("journal-damaged", message, str(self._cache))
        self._unconfirmed = None
        if journal.holds(self.last + 1) or time.monotonic() > self._list_at:
            self.last, self._list_at = journal.last_number(), time.monotonic() + _SECONDS_BETWEEN_LISTINGS
        if self.last > self.settled:
            self.settled = storage.settled(self.settled, self.last)

    def sees_writer(self) -> bool:
        return self._storage.work() is not None

    def closing_entry(self, shown: View, entry: int) -> int:
        """A settled entry after that one which may take something from this public view, or 0.

        Each call examines a few more, the newest first.
        """
        if self._examined[0] != entry:
            self._examined = (entry, set())
        examined, deadline = self._examined[1], time.monotonic() + _SECONDS_TO_EXAMINE
        for number in (n for n in range(self.settled, entry, -1) if n not in examined):
            if _may_close(self._storage.journal.read(number), shown):
                examined.update(range(entry, number + 1))
                return number
            examined.add(number)
            if time.monotonic() > deadline:
                break
        return 0


def _may_close(entry: Entry, shown: View) -> bool:
    """Whether it closes, withdraws or moves anything that is public. A body has one statement to a line."""
    body = entry.body
    added = body.find(b"#added> {\n")
    spans = [(term, 0, added) for term in (RDF.type, DCTERMS.isPartOf, FG.file)]
    for term, start, end in (*spans, (FG.closure, added, len(body)), (DCTERMS.isPartOf, added, len(body))):
        for found in re.compile(re.escape(f"> {term} ".encode())).finditer(body, start, end):
            owner = _OWNER.match(body, body.rfind(b"\n", 0, found.start()) + 1)
            if owner and any(shown.graph.match(iri_of(shown.base, owner[1].decode()), None, None)):
                return True
    return False
