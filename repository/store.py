"""The graph behind the archive. All graph access goes through `Graph` and `WritableGraph`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from pyoxigraph import (
    DefaultGraph,
    NamedNode,
    Quad,
    QueryBoolean,
    QuerySolutions,
    QueryTriples,
    RdfFormat,
    Store,
)

from ontology.terms import FG, PREFIXES
from ontology.triples import Term

PUBLIC, STAFF = DefaultGraph(), FG.staff
Results = QuerySolutions | QueryBoolean | QueryTriples
# Below this a transaction is quicker than the bulk loader, and leaves fewer files.
_BULK_BYTES = 1 << 20


class Graph(Protocol):
    def query(self, sparql: str) -> Results: ...

    def match(
        self, subject: NamedNode | None, term: NamedNode | None, value: Term | None
    ) -> Iterator[Quad]: ...


class WritableGraph(Graph, Protocol):
    def apply(self, removed: Iterable[Quad], added_nquads: bytes) -> None: ...


class Distant:
    """A graph for which each question costs a request."""

    def expect(self, terms: Iterable[Term]) -> None:
        raise NotImplementedError


def expect(graph: Graph, terms: Iterable[Term]) -> None:
    """A hint that `match` will be asked about each of these. The embedded store does not look at them."""
    if isinstance(graph, Distant):
        graph.expect(terms)


class OverBudgetError(Exception):
    """Its argument names the part of the `Budget`."""


@dataclass(frozen=True, slots=True)
class Budget:
    """What one query may take from a server. `size` is in bytes."""

    seconds: float
    rows: int
    size: int

    def check(self, rows: int, size: int) -> None:
        if rows > self.rows or size > self.size:
            raise OverBudgetError("rows" if rows > self.rows else "size")


class PublicGraph:
    """The default graph alone: whatever is asked, it cannot read the rest."""

    def __init__(self, store: Store, base: str, keep_alive: object = None) -> None:
        self._store, self._base, self._keep_alive = store, base, keep_alive

    def query(self, sparql: str) -> Results:
        return self._store.query(
            sparql, base_iri=self._base, prefixes=PREFIXES, default_graph=PUBLIC, named_graphs=[]
        )

    def match(self, subject: NamedNode | None, term: NamedNode | None, value: Term | None) -> Iterator[Quad]:
        return self._store.quads_for_pattern(subject, term, value, PUBLIC)


class WholeGraph:
    """The public and the staff graph as one."""

    def __init__(self, store: Store, base: str, keep_alive: object = None) -> None:
        self._store, self._base, self._keep_alive = store, base, keep_alive

    def query(self, sparql: str) -> Results:
        return self._store.query(
            sparql, base_iri=self._base, prefixes=PREFIXES, default_graph=[PUBLIC, STAFF]
        )

    def match(self, subject: NamedNode | None, term: NamedNode | None, value: Term | None) -> Iterator[Quad]:
        return self._store.quads_for_pattern(subject, term, value, None)

    def apply(self, removed: Iterable[Quad], added_nquads: bytes) -> None:
        for quad in removed:
            self._store.remove(quad)
        load = self._store.bulk_load if len(added_nquads) > _BULK_BYTES else self._store.load
        load(added_nquads, RdfFormat.N_QUADS, lenient=True)

    def release(self) -> None:
        """Oxigraph closes a store only when nothing refers to it, and a view may outlive its writer."""
        del self._store
