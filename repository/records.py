"""Resources as the store holds them, apart from what the cache derives."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from pyoxigraph import NamedNode, Quad, QueryResultsFormat, QuerySolutions, parse_query_results

from ontology.model import Resource
from ontology.terms import FG
from ontology.triples import Term, assemble, is_part, owner_of
from repository.queries import numbered_query
from repository.store import Distant, Graph, expect

DERIVED_TERMS = frozenset({FG.children, FG.allChildren, FG.foldedSlug, FG.goneAt, FG.position})
_WORTH_A_QUERY, _AT_ONCE = 30, 250


def stored_record(graph: Graph, iri: NamedNode, *, derived: bool = False) -> Resource | None:
    return _record(graph, iri, _said_of(graph, iri), derived)


def stored_records(
    graph: Graph, iris: Sequence[NamedNode], *, derived: bool = False
) -> Iterator[Resource | None]:
    """In order. Many are read on other threads, which run freely while the store writes its answers out."""
    if len(iris) < _WORTH_A_QUERY or isinstance(graph, Distant):
        expect(graph, iris)
        yield from (stored_record(graph, iri, derived=derived) for iri in iris)
        return
    batches = [iris[start : start + _AT_ONCE] for start in range(0, len(iris), _AT_ONCE)]
    with ThreadPoolExecutor(2) as readers:
        for batch, answer in zip(batches, readers.map(partial(_statements_of, graph), batches), strict=True):
            said: list[list[tuple[NamedNode, Term]]] = [[] for _ in batch]
            for number, term, value in parse_query_results(answer, QueryResultsFormat.TSV):  # type: ignore[union-attr]
                said[int(number.value)].append((term, value))
            yield from (_record(graph, iri, own, derived) for iri, own in zip(batch, said, strict=True))


def _statements_of(graph: Graph, iris: Sequence[NamedNode]) -> bytes:
    results = graph.query(numbered_query("statements", iris))
    assert isinstance(results, QuerySolutions)
    return results.serialize(format=QueryResultsFormat.TSV) or b""


def _said_of(graph: Graph, node: NamedNode) -> list[tuple[NamedNode, Term]]:
    # The store holds no blank nodes.
    return [(quad.predicate, quad.object) for quad in graph.match(node, None, None)]  # type: ignore[misc]


def _record(
    graph: Graph, iri: NamedNode, said: list[tuple[NamedNode, Term]], derived: bool
) -> Resource | None:
    def lookup(node: NamedNode) -> list[tuple[NamedNode, Term]]:
        statements = said if node is iri else _said_of(graph, node)
        return statements if derived else [s for s in statements if s[0] not in DERIVED_TERMS]

    record = assemble(iri, lookup)
    return record if record.statements else None


def stored_quads(graph: Graph, iri: NamedNode) -> list[Quad]:
    """The quads of a resource and of its parts."""
    quads = list(graph.match(iri, None, None))
    seen = {iri}
    for quad in quads:
        value = quad.object
        if isinstance(value, NamedNode) and is_part(value) and value not in seen and owner_of(value) == iri:
            seen.add(value)
            quads.extend(graph.match(value, None, None))  # parts of parts are reached in turn
    return quads


def subjects_of(graph: Graph, term: NamedNode | None, value: Term) -> Iterator[NamedNode]:
    """The resources that state `value`, themselves or in a part."""
    for quad in graph.match(None, term, value):
        subject = quad.subject
        if isinstance(subject, NamedNode):
            yield owner_of(subject)
