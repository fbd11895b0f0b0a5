"""Which documents the journal's newer entries, and closures that have lapsed, may have changed."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from pyoxigraph import NamedNode, RdfFormat, parse

from ontology.terms import DCTERMS, FG, FOAF, PREMIS, RDF, SKOS
from ontology.triples import owner_of
from repository.journal import Entry
from repository.public_changes import ChangeLog
from repository.records import subjects_of
from repository.snapshots import State
from repository.store import expect
from repository.view import View

# A change to one of these changes what is public below a unit, or where that stands.
_PASSED_DOWN = frozenset({FG.closure, DCTERMS.isPartOf, RDF.type})
_INDEXED_WITH_UNITS = frozenset({PREMIS.File, FOAF.Agent, SKOS.Concept})


def affected(whole: View, entries: Iterable[Entry], opened_since: str) -> set[NamedNode]:
    """Too many is harmless, as each is indexed again from the view. `whole` is the staff view."""
    revised: set[NamedNode] = set()
    tops = set(_with_opening_from(whole, opened_since))
    for entry in entries:
        for quad in parse(entry.body, RdfFormat.TRIG, base_iri=whole.base, lenient=True):
            if isinstance(quad.subject, NamedNode):
                (tops if quad.predicate in _PASSED_DOWN else revised).add(owner_of(quad.subject))
    return with_dependents(whole, revised, tops)


def turned_entities(cache: Path, log_size: int, state: State) -> Counter[NamedNode]:
    """How often each has come or gone. They are public only while something public names them."""
    changes = ChangeLog(cache).read(state.log, log_size, state.log_size)
    return Counter(NamedNode(iri) for change in changes for iri in change.turned)


def with_dependents(whole: View, revised: set[NamedNode], tops: set[NamedNode]) -> set[NamedNode]:
    """With all below `tops`, and all whose documents draw on any of them."""
    revised = revised | _with_descendants(whole, tops)
    found = set(revised)
    expect(whole.graph, revised)
    for iri in revised:
        types = {quad.object for quad in whole.graph.match(iri, RDF.type, None)}
        if not types.isdisjoint(_INDEXED_WITH_UNITS):
            found.update(subjects_of(whole.graph, None, iri))
    return found


def _with_opening_from(whole: View, day: str) -> Iterator[NamedNode]:
    for quad in whole.graph.match(None, FG.opensOn, None) if day else ():
        if isinstance(quad.subject, NamedNode) and str(quad.object) >= f'"{day}':
            yield owner_of(quad.subject)


def _with_descendants(whole: View, tops: set[NamedNode]) -> set[NamedNode]:
    found, waiting = set(tops), list(tops)
    expect(whole.graph, waiting)
    while waiting:
        children = set(subjects_of(whole.graph, DCTERMS.isPartOf, waiting.pop())) - found
        found |= children
        waiting += children
    return found
