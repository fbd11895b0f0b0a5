"""/id/<slug>: the page or the RDF of a unit, file, agent, concept or event."""

import re

from flask import Blueprint, Response, abort
from pyoxigraph import NamedNode

from crosswalks.rico.rules import PROFILE
from ontology.closures import COPYING, FILES
from ontology.fields import BY_NAME
from ontology.fields.agents import AGENT_FIELDS
from ontology.iris import iri_of
from ontology.model import Resource
from ontology.terms import DCTERMS, FG, FOAF, PREMIS, PROV, RDF, SKOS
from repository.search.results import Search
from repository.search.schema import HAS_FILES
from web.availability import closures_in_force, trail_to_file
from web.description import CONDITIONS, LINKED, SUMMARY, Description
from web.events import event_at, events_of
from web.geography import shapes_of
from web.linked_data import BY_SUFFIX, rdf_response, statements_about, syntax_asked, with_alternates
from web.listing import cards_of
from web.paging import page_asked
from web.reading import Reading
from web.rico_profile import is_asked_for, rico_about
from web.site import site
from web.text import Text
from web.tree import tree_of
from web.viewer import Viewer

routes = Blueprint("records", __name__)

_SLUG = re.compile(r"[A-Za-z0-9_-]+")
_ENTITY_KINDS = {
    FOAF.Person: "Person",
    FOAF.Organization: "Organization",
    FG.Family: "Family",
    PREMIS.SoftwareAgent: "Software",
    FOAF.Agent: "Person or body",
    FG.Place: "Place",
    FG.Period: "Period",
    SKOS.Concept: "Term",
}
_ENTITY_FIELDS = (*AGENT_FIELDS, BY_NAME["authority"], BY_NAME["authority_number"])
_OTHER_KINDS = re.compile(r"/(agent|term|file)-[a-z2-7]{16}$")
_EVENT_TERMS = (PROV.used, PROV.generated, PROV.endedAtTime, PROV.wasAssociatedWith, PREMIS.outcome)
_MOST_RELATED = 50
_UNITS_TO_A_PAGE = 20


def public_iri(reading: Reading, slug: str, kind: NamedNode | None = None) -> NamedNode:
    """What was never public is not found, exactly as what never was."""
    if not _SLUG.fullmatch(slug):
        abort(404)
    iri = iri_of(reading.view.base, slug)
    if not any(reading.view.graph.match(iri, RDF.type, kind)):
        abort(410 if site().is_gone(iri) else 404)
    return iri


@routes.get("/id/<name>")
def record(name: str) -> Response:
    slug, _, suffix = name.partition(".")
    reading = Reading()
    if slug.startswith("agent-") and _SLUG.fullmatch(slug) and (moved := site().successor(slug)):
        where = reading.href(moved) + (f".{suffix}" if _SLUG.fullmatch(suffix) else "")
        return Response(status=301, headers={"Location": where})
    iri = public_iri(reading, slug)
    in_rico = is_asked_for() and suffix != "html"
    if syntax := syntax_asked(suffix) or (BY_SUFFIX["ttl"] if in_rico else None):
        response = rdf_response((rico_about if in_rico else statements_about)(reading.view, iri), syntax)
    else:
        types = reading.glimpse(iri, RDF.type).links(RDF.type)
        pages = ((FG.Unit, _unit_page), (PREMIS.File, _file_page), (PREMIS.Event, _event_page))
        response = Response(next((page for kind, page in pages if kind in types), _entity_page)(reading, iri))
    response.vary.add("Accept-Profile")
    with_alternates(response, reading.href(iri))
    if in_rico:
        response.headers["Link"] += f', <{PROFILE}>; rel="profile"'
    return response


def _unit_page(reading: Reading, iri: NamedNode) -> str:
    view, unit = reading.view, reading.record(iri)
    ancestors = [reading.record(above) for above in view.ancestors(iri)]
    trail = [*ancestors, unit]
    description = Description(reading, unit, ancestors)
    sections = description.sections()
    paging = page_asked(view.child_count(iri))
    children = [
        reading.entry(reading.record(child)) for child in view.children(iri, paging.start, paging.size)
    ]
    closures = closures_in_force(trail)
    return reading.render(
        "unit.html",
        iri=iri,
        entry=reading.entry(unit),
        titles=reading.texts(unit.literals(DCTERMS.title)),
        codes=reading.texts(unit.literals(DCTERMS.identifier)),
        ancestors=[above.iri for above in ancestors],
        siblings=view.siblings(unit) if ancestors else ([], []),
        tree=tree_of(reading, trail),
        summary=description.rows(BY_NAME[name] for name in SUMMARY),
        conditions=description.rows(BY_NAME[name] for name in CONDITIONS),
        files_closed=[pair for pair in closures if pair[0].scope == FILES],
        copying_closed=[pair for pair in closures if pair[0].scope == COPYING],
        viewer=Viewer(reading, trail) if unit.values(FG.file) else None,
        shapes=shapes_of(unit),
        linked=sections.pop(LINKED, []),
        sections=sections,
        referrers=sorted(set(view.referrers(iri, DCTERMS.relation)), key=str)[:_MOST_RELATED],
        children=children,
        paging=paging,
        events=events_of(reading, iri),
        citation=_citation(reading, trail),
        online_below=_online_below(reading, iri) if children else 0,
        elsewhere=[name for link in unit.links(FG.digitalObject) if (name := reading.name(link)).href],
    )


def _citation(reading: Reading, trail: list[Resource]) -> list[Text]:
    """From the unit outwards: title, dates, code, fonds and the institution that holds it."""
    entry = reading.entry(trail[-1])
    fonds = [reading.name(top.iri) for top in trail[:-1][:1]]
    holders = (reading.name(holder) for unit in reversed(trail) for holder in unit.links(FG.repository))
    settings = reading.view.settings
    holder = next(holders, Text(str(settings.values.get("institution", {}).get("name") or settings.title)))
    pieces = (entry.name, *entry.dates, entry.code, *fonds, holder)
    return list(dict.fromkeys(Text(piece.words.rstrip(".,; "), piece.language) for piece in pieces if piece))


def _online_below(reading: Reading, iri: NamedNode) -> int:
    finder = site().finder_if_ready(0.02)
    return finder.count(Search(filters={"within": [reading.key(iri)], "files": [HAS_FILES]})) if finder else 0


def _file_page(reading: Reading, iri: NamedNode) -> str:
    trail = trail_to_file(reading, reading.record(iri))
    return reading.render(
        "file.html",
        iri=iri,
        ancestors=[unit.iri for unit in trail],
        viewer=Viewer(reading, trail, iri),
        derived=sorted(reading.view.referrers(iri, PROV.wasDerivedFrom), key=str),
    )


def _event_page(reading: Reading, iri: NamedNode) -> str:
    named = reading.record(iri)
    objects = sorted({*named.links(PROV.used), *named.links(PROV.generated)}, key=str)
    paging = page_asked(len(objects))
    shown = objects[paging.start : paging.start + paging.size]
    return reading.render(
        "event.html",
        iri=iri,
        event=event_at(reading, iri),
        objects=shown,
        paging=paging,
        rows=Description(reading, named).all_rows(_EVENT_TERMS),
    )


def _entity_page(_: Reading, iri: NamedNode) -> str:
    """It reads the state that the index is in, which may be newer than the request's."""
    finder = site().finder()
    reading = Reading(finder.view)
    entity = reading.record(iri)
    types = entity.links(RDF.type) or abort(404)
    search = Search(filters={"about": [reading.key(iri)]}, order="oldest")
    paging = page_asked(finder.count(search), _UNITS_TO_A_PAGE)
    acts = sorted(reading.view.referrers(iri, PROV.wasAssociatedWith), key=str)
    event_paging = page_asked(len(acts), argument="events")
    return reading.render(
        "entity.html",
        iri=iri,
        kind=next((name for kind, name in _ENTITY_KINDS.items() if kind in types), "Term"),
        names=reading.texts([*entity.literals(FOAF.name), *entity.literals(SKOS.prefLabel)]),
        rows=Description(reading, entity).rows(each for each in _ENTITY_FIELDS if each.name != "name"),
        matches=[reading.name(other) for other in entity.links(SKOS.exactMatch)],
        referrers=[reading.name(other) for other in _other_referrers(reading, iri)],
        shapes=shapes_of(entity),
        cards=cards_of(reading, finder.hits(search, paging.start, paging.size)[1], about=iri),
        paging=paging,
        events=[event_at(reading, act) for act in acts[event_paging.start :][: event_paging.size]],
        event_paging=event_paging,
    )


def _other_referrers(reading: Reading, iri: NamedNode) -> list[NamedNode]:
    """The agents and files that link to it. Units and events have lists of their own."""
    others = (other for other in reading.view.referrers(iri) if _OTHER_KINDS.search(other.value))
    return sorted(set(others), key=str)[:_MOST_RELATED]
