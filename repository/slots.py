"""Children as numbered slots, so that a page of them costs the page and not the list.

The public list is numbered without the closed children. Staff have a list of their own where it differs.
"""

from collections.abc import Iterator

from pyoxigraph import NamedNode

from ontology.terms import FG, RDF, integer
from ontology.triples import Row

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


def list_rows(parent: NamedNode, term: NamedNode, children: list[NamedNode], base: str) -> Iterator[Row]:
    if children:
        node = list_iri(parent, term, base)
        yield parent, term, node
        yield node, FG.childCount, integer(len(children))
        yield from ((node, slot(position), child) for position, child in enumerate(children, 1))
