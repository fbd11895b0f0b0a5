"""Children as numbered slots, so that a page of them costs the page and not the list.

The public list is numbered without the closed children. Staff have a list of their own where it differs.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from pyoxigraph import NamedNode, Quad

from ontology.terms import FG, RDF, integer
from ontology.triples import Row
from repository.store import Graph

# Holds the top-level units as a unit holds its children.
TOP = FG.Holdings
_SLOT = RDF.iri + "_"


def list_iri(parent: NamedNode, term: NamedNode, base: str) -> NamedNode:
    holder = base if parent == TOP else parent.value
    return NamedNode(holder + ("#children" if term == FG.children else "#all-children"))


def slot(position: int) -> NamedNode:
    return NamedNode(f"{_SLOT}{position}")


def position_of(term: NamedNode) -> int:
    """A slot's number, or 0 for any other term."""
    return int(term.value[len(_SLOT) :]) if term.value.startswith(_SLOT) else 0


def list_rows(
    parent: NamedNode, term: NamedNode, children: list[NamedNode], base: str, after: int = 0
) -> Iterator[Row]:
    """`after` is the number of slots that stand before these, and stay."""
    if children:
        node = list_iri(parent, term, base)
        yield parent, term, node
        yield node, FG.childCount, integer(after + len(children))
        yield from ((node, slot(position), child) for position, child in enumerate(children, after + 1))


@dataclass(frozen=True, slots=True)
class ListEnd:
    """`heading` is all of a stored list but its slots."""

    heading: list[Quad]
    count: int = 0
    last: NamedNode | None = None


def list_end(graph: Graph, parent: NamedNode, term: NamedNode, base: str) -> ListEnd:
    node = list_iri(parent, term, base)
    for counted in graph.match(node, FG.childCount, None):
        count = int(counted.object.value)  # type: ignore[union-attr]
        last = next(graph.match(node, slot(count), None)).object
        assert isinstance(last, NamedNode)
        return ListEnd([counted, *graph.match(parent, term, None)], count, last)
    return ListEnd([])
