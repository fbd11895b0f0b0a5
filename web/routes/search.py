"""/search, and the whole list of one facet's values."""

import re
from concurrent.futures import ThreadPoolExecutor

from flask import Blueprint, abort, request

from repository.search.results import ORDERS, Search
from repository.search.schema import AGENT, CONCEPT, FACETS
from web.facets import LABELS, facets_of, name_of
from web.listing import cards_of
from web.paging import Paging, number_asked, page_asked
from web.reading import Reading
from web.site import site

routes = Blueprint("search", __name__)

_HITS_TO_A_PAGE, _FACET_SIZE, _NAMES_SHOWN = 20, 8, 8
_VALUES_TO_A_PAGE, _MOST_VALUES = 120, 50_000
_LONGEST_SEARCH, _MOST_FILTERS = 1000, 20


@routes.get("/search")
def search() -> str:
    asked, finder = _asked(), site().finder()
    reading = Reading(finder.view)
    number = number_asked("page")
    # Tantivy counts the facets without Python's lock, so that runs while the hits are read.
    with ThreadPoolExecutor(1) as beside:
        counting = beside.submit(finder.summary, asked, size=_FACET_SIZE)
        total, hits = finder.hits(asked, (number - 1) * _HITS_TO_A_PAGE, _HITS_TO_A_PAGE)
        cards = cards_of(reading, hits, asked.words)
    if number > 1 and not hits:
        abort(404)
    summary = counting.result()
    wants_names = asked.words and not asked.filters and number == 1
    names = (
        finder.hits(Search(asked.words, kinds=(AGENT, CONCEPT)), 0, _NAMES_SHOWN)[1] if wants_names else []
    )
    return reading.render(
        "search.html",
        asked=asked,
        orders=ORDERS,
        cards=cards,
        names=[reading.name(hit.iri) for hit in names],
        paging=Paging(number, total, _HITS_TO_A_PAGE),
        facets=facets_of(reading, summary, asked, _FACET_SIZE),
        bars=summary.bars,
        chosen=[
            (facet, key, reading.say(LABELS[facet]), name_of(reading, facet, key).unlinked())
            for facet, keys in asked.filters.items()
            for key in keys
        ],
    )


@routes.get(f"/browse/<any({', '.join(FACETS)}):facet>")
def browse(facet: str) -> str:
    finder = site().finder()
    reading = Reading(finder.view)
    counts = finder.summary(_asked(), [facet], _MOST_VALUES).facets[facet]
    paging = page_asked(len(counts), _VALUES_TO_A_PAGE)
    shown = counts[paging.start : paging.start + paging.size]
    values = [(key, name_of(reading, facet, key).unlinked(), count) for key, count in shown]
    return reading.render("browse.html", facet=facet, label=LABELS[facet], values=values, paging=paging)


def _asked() -> Search:
    filters = {name: keys for name in LABELS if (keys := _keys(name))}
    first, last = _year("from"), _year("to")
    if first is not None and last is not None and first > last:
        first, last = last, first
    order = request.args.get("sort", "")
    words = request.args.get("q", "").strip()[:_LONGEST_SEARCH]
    return Search(words, filters, first, last, order if order in ORDERS else ORDERS[0])


def _keys(name: str) -> list[str]:
    return list(dict.fromkeys(key for key in request.args.getlist(name) if key))[:_MOST_FILTERS]


def _year(argument: str) -> int | None:
    written = request.args.get(argument, "").strip()
    if not written:
        return None
    found = re.fullmatch(r"(-?[0-9]{1,6})(-[0-9-]*)?", written)
    return int(found[1]) if found else abort(400)
