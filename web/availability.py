"""What a reader is told about a unit's files. Only closures that the public may know of are in its view."""

from collections.abc import Iterable

from ontology.closures import COPYING, Closure, closures_of
from ontology.model import Resource
from ontology.terms import FG
from repository.records import subjects_of
from web.reading import Reading
from web.site import site


def closures_in_force(resources: Iterable[Resource]) -> list[tuple[Closure, Resource]]:
    """Each with the resource that states it."""
    today = site().today()
    return [(closure, each) for each in resources for closure in closures_of(each) if closure.holds_on(today)]


def trail_to_file(reading: Reading, file: Resource) -> list[Resource]:
    """The units from the top to the one that holds the file."""
    holders = list(subjects_of(reading.view.graph, FG.file, file.iri))
    iris = [iri for holder in holders[:1] for iri in (*reading.view.ancestors(holder), holder)]
    return [reading.record(iri) for iri in iris]


def may_copy(file: Resource, trail: list[Resource]) -> bool:
    return not any(closure.scope == COPYING for closure, _ in closures_in_force([*trail, file]))
