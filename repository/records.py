"""Resources as the store holds them, apart from what the cache derives."""

from collections.abc import Iterator

from pyoxigraph import NamedNode, Quad

from ontology.model import Resource
from ontology.terms import FG
from ontology.triples import Term, assemble, is_part, owner_of
from repository.store import Graph

DERIVED_TERMS = frozenset({FG.children, FG.allChildren, FG.foldedSlug, FG.goneAt, FG.position})


def stored_record(graph: Graph, iri: NamedNode, *, derived: bool = False) -> Resource | None:
    def lookup(node: NamedNode) -> Iterator[tuple[NamedNode, Term]]:
        for quad in graph.match(node, None, None):
            term = quad.predicate
            if derived or term not in DERIVED_TERMS:
                yield term, quad.object  # type: ignore[misc]  # the store holds no blank nodes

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
