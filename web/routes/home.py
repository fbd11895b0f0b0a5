"""The home page, and the archive's own IRI as RDF."""

from flask import Blueprint, Response

from repository.search.finder import Finder
from repository.search.results import Hit, Search
from repository.search.schema import HAS_FILES, HAS_PICTURE
from repository.slots import TOP
from web.discovery import dataset_of
from web.facets import facets_of
from web.linked_data import rdf_response, statements_about, syntax_asked, with_alternates
from web.listing import cards_of, outline_of, summary_of
from web.memory import surveyed
from web.paging import page_asked
from web.reading import Reading
from web.site import site

routes = Blueprint("home", __name__)

_HOLDINGS_TO_A_PAGE, _PICTURES, _NAMES = 24, 6, 10


@routes.get("/")
@routes.get("/index.<suffix>")
def home(suffix: str = "") -> Response:
    if syntax := syntax_asked(suffix):
        reading = Reading()
        triples = [*dataset_of(reading.view), *(quad.triple for quad in statements_about(reading.view, TOP))]
        return with_alternates(rdf_response(triples, syntax), f"{reading.root}/index")
    finder = site().finder_if_ready()
    reading = Reading(finder.view if finder else None)
    paging = page_asked(reading.view.child_count(None), _HOLDINGS_TO_A_PAGE)
    tops = [outline_of(reading, iri) for iri in reading.view.children(None, paging.start, paging.size)]
    page = reading.render(
        "home.html",
        holdings=[(reading.entry(top), summary_of(reading, top)) for top in tops],
        paging=paging,
        **(_ways_in(reading, finder) if finder else {}),
    )
    return with_alternates(Response(page), f"{reading.root}/index")


def _ways_in(reading: Reading, finder: Finder) -> dict[str, object]:
    summary = finder.summary(Search(), ("creator", "subject", "place"), _NAMES)
    units, online, pictured = surveyed(finder.view, "home", lambda: _counted(finder))
    return {
        "units": units,
        "online": online,
        "pictures": [card for card in cards_of(reading, pictured) if card.picture],
        "facets": facets_of(reading, summary, Search(), _NAMES),
        "bars": summary.bars,
    }


def _counted(finder: Finder) -> tuple[int, int, list[Hit]]:
    pictured = finder.hits(Search(filters={"has": [HAS_PICTURE]}), 0, _PICTURES)[1]
    return finder.count(Search()), finder.count(Search(filters={"files": [HAS_FILES]})), pictured
