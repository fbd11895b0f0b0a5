"""Whether a slug may be taken, told without asking the store, in a fixed amount of memory."""

import mmap
from collections.abc import Iterator
from itertools import chain, islice

from ontology.terms import FG, RDF
from repository.store import Distant, Graph

_BITS = 1 << 27
# Fewer questions than this are put to the store sooner than it is read through.
_ASKED_FIRST = 2000
# Reading this many slugs costs about what one question does, so the guess can at worst double the work.
_READ_FOR_A_QUESTION = 10


class SlugFilter:
    """A bit for each slug, in lower case. It must be told of each that is not in `graph` already."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        # Its pages take memory only once they are written.
        self._bits = mmap.mmap(-1, _BITS // 8)
        self._unread: Iterator[str] | None = None
        self._asked = 0
        self.is_complete = False

    def add(self, folded: str) -> None:
        bit = hash(folded) % _BITS
        self._bits[bit >> 3] |= 1 << (bit & 7)

    def may_hold(self, folded: str) -> bool:
        if not self.is_complete:
            self._read_on()
            return True
        bit = hash(folded) % _BITS
        return bool(self._bits[bit >> 3] & 1 << (bit & 7))

    def pause(self) -> None:
        """Before the graph is replaced or closed. What is still unread is read again from the start."""
        self._unread = None

    def _read_on(self) -> None:
        self._asked += 1
        # A server would send all of them before the first could be read.
        if self._asked > _ASKED_FIRST and not isinstance(self._graph, Distant):
            self._unread = self._unread or self._held()
            slugs = list(islice(self._unread, _READ_FOR_A_QUESTION))
            for slug in slugs:
                self.add(slug)
            self.is_complete = len(slugs) < _READ_FOR_A_QUESTION

    def _held(self) -> Iterator[str]:
        """Whatever has a slug has a type, or is a tombstone."""
        quads = chain.from_iterable(self._graph.match(None, term, None) for term in (RDF.type, FG.goneAt))
        return (quad.subject.value.rpartition("/")[2].lower() for quad in quads)  # type: ignore[union-attr]
