"""What a unit has from those above it."""

from collections.abc import Callable, Iterator

from pyoxigraph import NamedNode

from ontology.closures import INHERITED_SCOPES, Closure, closures_of
from ontology.model import Resource
from ontology.terms import DCTERMS, FG

Records = Callable[[NamedNode], Resource | None]


def line_from(iri: NamedNode | None, records: Records) -> Iterator[Resource]:
    """This unit, then each above it. It ends even where the parents form a cycle."""
    seen = set()
    while iri and iri not in seen and (unit := records(iri)):
        seen.add(iri)
        yield unit
        iri = unit.link(DCTERMS.isPartOf)


def closures_passed_down(parent: NamedNode | None, records: Records) -> set[Closure]:
    """The closures that hold for every child of `parent`."""
    stated = (closure for unit in line_from(parent, records) for closure in closures_of(unit))
    return {closure for closure in stated if closure.scope in INHERITED_SCOPES}


def institution_of(iri: NamedNode, records: Records) -> str:
    codes = (unit.text(FG.institutionCode) for unit in line_from(iri, records))
    return next(filter(None, codes), "").casefold()
