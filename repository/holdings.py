"""A subtree of the archive as Holdings, for a writer."""

from collections.abc import Iterator

from pyoxigraph import NamedNode

from crosswalks.job import Progress
from ontology.closures import close, closures_of
from ontology.graph import is_entity, unit_from, version_from, within
from ontology.model import Holdings, Resource, Unit
from ontology.terms import DCTERMS, FG, PROV
from ontology.triples import links_in
from repository.lineage import closures_passed_down
from repository.store import expect
from repository.view import View

_KEPT_HERE = (
    *(FG.keptSource, FG.registered, FG.mergedInto, FG.foldedSlug, FG.goneAt, FG.redirected),
    *(FG.lastDelivered, FG.versionNumber, FG.versionCreated, FG.superseded, FG.undoes),
)


def holdings_of(view: View, top: Resource, progress: Progress, *, with_history: bool) -> Holdings:
    """The top unit states the closures that it inherits. `top` may also be an agent, to go out alone."""
    holdings = Holdings(origin="" if view.public else view.settings.id)
    if is_entity(top):
        holdings.entities[top.iri] = _portable(top)
    else:
        holdings.roots = [_tree(view, top.iri, progress)]
        above = (view.record(iri) for iri in view.ancestors(top.iri))
        holdings.ancestors = [unit_from(record) for record in above if record]
        inherited = closures_passed_down(top.link(DCTERMS.isPartOf), view.record)
        for closure in inherited.difference(closures_of(top)):
            close(holdings.roots[0], closure)
        if with_history:
            _add_history(view, holdings)
    _add_entities(view, holdings)
    return holdings


def _tree(view: View, top: NamedNode, progress: Progress) -> Unit:
    line: list[Unit] = []
    for done, (depth, record) in enumerate(view.walk(top, at_once=True)):
        progress("Reading units", done, None)
        unit = unit_from(record)
        unit.files = view.files(record)
        del line[depth:]
        if line:
            line[-1].children.append(unit)
        line.append(unit)
    return line[0]


def _add_history(view: View, holdings: Holdings) -> None:
    for unit in (unit for unit in holdings.units() if unit.number > 1):
        records = (view.record(iri) for iri in view.referrers(unit.iri, DCTERMS.isVersionOf))
        unit.versions = sorted((version_from(r, view.base) for r in records if r), key=lambda v: v.number)
    contents = {resource.iri for resource in (*holdings.units(), *holdings.files())}
    expect(view.graph, contents)
    iris = {event for iri in contents for event in view.referrers(iri, PROV.used)}
    events = (_portable(event) for iri in iris if (event := view.record(iri)))
    holdings.events = [Resource(event.iri, within(contents, event.statements)) for event in events]
    holdings.events.sort(key=lambda event: (event.text(PROV.endedAtTime), event.iri.value))


def _add_entities(view: View, holdings: Holdings) -> None:
    waiting = [*_resources(holdings)]
    seen = {resource.iri for resource in waiting}
    expect(view.graph, (iri for each in waiting for iri in links_in(each.statements) if iri not in seen))
    while waiting:
        for iri in links_in(waiting.pop().statements):
            if iri not in seen:
                seen.add(iri)
                if (record := view.record(iri)) and is_entity(record):
                    holdings.entities[iri] = _portable(record)
                    waiting.append(holdings.entities[iri])


def _resources(holdings: Holdings) -> Iterator[Resource]:
    for unit in holdings.units():
        yield from (unit, *unit.files, *unit.versions)
    yield from (*holdings.ancestors, *holdings.events, *holdings.entities.values())


def _portable(record: Resource) -> Resource:
    record.remove(*_KEPT_HERE)
    return record
