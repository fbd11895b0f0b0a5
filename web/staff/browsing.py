"""Reading everything: the dashboard, the holdings, a record with its closures, and its history."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from flask import Blueprint, abort, redirect
from pyoxigraph import Literal, NamedNode
from werkzeug.wrappers import Response

from crosswalks.registry import all_formats
from ontology.closures import INHERITED_SCOPES, Closure, closures_of
from ontology.fields import BY_NAME, Field
from ontology.graph import UNIT_TYPE, is_entity, number_in
from ontology.iris import slug_of
from ontology.model import Resource, Value
from ontology.profiles import PROFILES
from ontology.terms import FG, FOAF, PREMIS, PROV, RDF
from repository.desk.exposure import Exposure, closure_in_words, exposure, scope_name
from repository.desk.history import happenings, history
from repository.desk.overview import SHOWN, label_of
from repository.desk.tray import plain_name
from repository.desk.values import as_typed, fields_of, look_up
from repository.search.index import open_finder
from repository.search.listing import report
from repository.search.results import Search
from repository.store import PUBLIC
from web.paging import PAGE_SIZE, Paging, number_asked, page_asked
from web.sending import send_stored
from web.staff.office import office
from web.staff.pages import address_of, named, page, today, trail_to, typed, view
from web.text import Text

routes = Blueprint("browsing", __name__)

_LONG_LIST, _MOST_EVENTS = 500, 20


@dataclass(frozen=True, slots=True)
class Row:
    """A field's values, each with whether the public sees it."""

    field: Field
    values: list[tuple[Text, bool]]


@dataclass(frozen=True, slots=True)
class Held:
    """A closure. `what` and `file` are as `reopen` takes them; `above` is the unit that it comes from."""

    words: str
    what: str
    file: Resource | None = None
    above: Resource | None = None


def rows_of(record: Resource, shown: Exposure) -> list[Row]:
    def text_of(field: Field, value: Value) -> Text:
        if isinstance(value, Literal):
            return Text.of(value)
        target = view().record(value) if isinstance(value, NamedNode) else None
        is_ours = target is not None and target.iri.value.startswith(f"{view().base}id/")
        words = label_of(target) if target else as_typed(view(), field, value).words
        return Text.of(Literal(words), address_of(target) if target and is_ours else "")

    rows = []
    for field in (field for field in fields_of(record) if record.values(field.term)):
        values = [(text_of(field, v), (field.term, v) in shown.statements) for v in record.values(field.term)]
        rows.append(Row(field, sorted(values, key=lambda pair: (pair[0].language, pair[0].words))))
    return rows


def closures_on(record: Resource) -> Iterator[Held]:
    def in_force(resource: Resource) -> list[Closure]:
        return sorted((c for c in closures_of(resource) if c.holds_on(today())), key=closure_in_words)

    for above in trail_to(record):
        yield from (
            Held(closure_in_words(c), "", above=above) for c in in_force(above) if c.scope in INHERITED_SCOPES
        )
    yield from (Held(closure_in_words(c), scope_name(c)) for c in in_force(record))
    for file in view().files(record):
        for closure in (closure for closure in in_force(file) if closure.scope in INHERITED_SCOPES):
            yield Held(
                closure_in_words(closure).replace("The files", "The file", 1), scope_name(closure), file
            )


def is_public(iri: NamedNode) -> bool:
    return any(quad.graph_name == PUBLIC for quad in view().graph.match(iri, RDF.type, None))


def children_of(parent: NamedNode | None) -> dict[str, object]:
    paging = page_asked(view().child_count(parent))
    records = map(view().record, view().children(parent, paging.start, paging.size))
    return {"paging": paging, "children": [(child, is_public(child.iri)) for child in records if child]}


@routes.get("/")
def dashboard() -> Response:
    profile = typed("profile") if typed("profile") in PROFILES else office().settings.profile
    state = office().overview(profile, _LONG_LIST if typed("all") else SHOWN)
    return page(
        "dashboard.html", state=state, profile=profile, profiles=PROFILES, waiting=office().tray.waiting()
    )


@routes.get("/holdings")
def holdings() -> Response:
    return page("holdings.html", **children_of(None))


@routes.get("/withdrawn")
def withdrawn() -> Response:
    match = view().graph.match
    gone = set(view().referrers(FG.WithdrawnUnit, RDF.type))
    own = {quad.subject for quad in match(None, FG.withdrawnWith, None) if quad.subject == quad.object}
    below = {quad.subject for quad in match(None, FG.withdrawnFrom, None) if quad.object in gone}
    tops = sorted(gone - (below - own), key=str)
    paging = page_asked(len(tops))
    records = filter(None, map(view().record, tops[paging.start :][: paging.size]))
    return page(
        "withdrawn.html", paging=paging, units=[(unit, bool(unit.values(FG.purgedBy))) for unit in records]
    )


@routes.get("/search")
def search() -> Response:
    words, start = typed("q"), (number_asked("page") - 1) * PAGE_SIZE
    found = (
        report(open_finder(office().archive, public=False), Search(words), None, {}, start, PAGE_SIZE)
        if words
        else None
    )
    paging = page_asked(found.total) if found else Paging(1, 0)
    agents = look_up(view(), BY_NAME["creator"], words, PAGE_SIZE) if paging.number == 1 else []
    return page("search.html", words=words, found=found, paging=paging, agents=agents)


@routes.get("/id/<slug>")
def record(slug: str) -> Response:
    held = named(slug)
    if successor := held.link(FG.mergedInto):
        return redirect(address_of(successor))
    shown = exposure(held, view().record, today()) if is_public(held.iri) else Exposure(is_public=False)
    referrers = filter(view().is_unit, view().referrers(held.iri)) if is_entity(held) else ()
    return page(
        "record.html",
        record=held,
        kind=_kind_of(held),
        trail=trail_to(held),
        shown=shown,
        version=number_in(held, FG.versionNumber, 1),
        rows=rows_of(held, shown),
        closures=list(closures_on(held)),
        files=[
            (file, slug_of(file.iri), file.text(PREMIS.size), bool(file.values(PROV.wasDerivedFrom)))
            for file in view().files(held)
        ],
        naming=[view().record(iri) for iri in dict.fromkeys(islice(referrers, PAGE_SIZE))],
        events=happenings(view(), held.iri)[:_MOST_EVENTS],
        formats=sorted(
            (each for each in all_formats() if each.write), key=lambda each: each.name != "package"
        ),
        **children_of(held.iri),
    )


def _kind_of(record: Resource) -> str:
    if is_entity(record):
        return "agent" if FOAF.Agent in record.links(RDF.type) else "concept"
    return (
        "unit" if UNIT_TYPE in record.statements else "purged" if record.values(FG.purgedBy) else "withdrawn"
    )


@routes.get("/id/<slug>/history")
def versions(slug: str) -> Response:
    held = named(slug)
    revisions = history(view(), held.iri.value)[::-1]
    return page(
        "history.html",
        record=held,
        kind=_kind_of(held),
        trail=trail_to(held),
        revisions=revisions,
        events=happenings(view(), held.iri),
    )


@routes.get("/id/<slug>/files/<file_slug>")
def content(slug: str, file_slug: str) -> Response:
    """Always as a download, so that nothing in a delivered file runs beside a staff session."""
    file = next((file for file in view().files(named(slug)) if slug_of(file.iri) == file_slug), None)
    if file is None or file.content is None or not file.content.is_file():
        abort(404)
    name = plain_name(file.text(PREMIS.originalName))
    return send_stored(file.content, "application/octet-stream", name, attached=True)
