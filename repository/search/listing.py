"""A search's hits as plain data, for the command line and the Python API."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from pyoxigraph import NamedNode

from ontology.entities import folded, name_of
from ontology.findings import refusal
from ontology.terms import DCTERMS, FOAF, PREMIS, SKOS
from ontology.value_lists import LEVELS
from repository.search.finder import Finder
from repository.search.results import Hit, Search, Snippet
from repository.search.schema import LINK_FACETS, iri_for, key_of
from repository.view import View

_EVERY_VALUE = 1_000_000


@dataclass(frozen=True, slots=True)
class Found:
    """`trail` has the titles above the unit, highest first. A snippet marks what was found with «»."""

    iri: str
    code: str
    title: str
    dates: list[str]
    trail: list[str]
    snippets: list[str]


@dataclass(frozen=True, slots=True)
class SearchReport:
    """`facets` gives each facet's commonest values, as names with their counts."""

    total: int
    hits: list[Found]
    facets: dict[str, list[tuple[str, int]]]


def report(
    finder: Finder, search: Search, within: str | None, named: Mapping[str, str], start: int, limit: int
) -> SearchReport:
    """`named` narrows facets to values that are given by name or by IRI."""
    view = finder.view
    filters: dict[str, Sequence[str]] = dict(search.filters)
    if within:
        filters["within"] = [key_of(view.find(within).iri, view.base)]
    filters |= {facet: [_key_named(finder, facet, name)] for facet, name in named.items()}
    search = replace(search, filters=filters)
    total, hits = finder.hits(search, start, limit)
    facets = {
        facet: [(key if facet == "files" else _name(view, iri_for(key, view.base)), n) for key, n in counts]
        for facet, counts in finder.summary(search).facets.items()
    }
    return SearchReport(total, [_found(view, hit) for hit in hits], facets)


def _key_named(finder: Finder, facet: str, name: str) -> str:
    view = finder.view
    if facet not in LINK_FACETS:
        raise TypeError(f"unknown facet: {facet}")
    if facet == "level" and (code := LEVELS.code_for(name)):
        return key_of(LEVELS.iri(code), view.base)
    for key, _ in finder.summary(Search(), [facet], _EVERY_VALUE).facets[facet]:
        iri = iri_for(key, view.base)
        record = view.record(iri)
        names = (
            [n for term in (FOAF.name, SKOS.prefLabel, SKOS.notation) for n in record.texts(term)]
            if record
            else []
        )
        if name in (key, iri.value) or folded(name) in map(folded, names):
            return key
    raise refusal("unknown-facet-value", f"No unit has the {facet} “{name}”. `search --facets` lists some.")


def _found(view: View, hit: Hit) -> Found:
    unit = view.record(hit.iri)
    assert unit, "the index is in the state of the view"
    return Found(
        hit.iri.value,
        unit.text(DCTERMS.identifier),
        unit.text(DCTERMS.title),
        sorted(unit.texts(DCTERMS.date)),
        [_name(view, above) for above in view.ancestors(hit.iri)],
        [_snippet(view, snippet) for snippet in hit.snippets],
    )


def _snippet(view: View, snippet: Snippet) -> str:
    passage = snippet.passage
    place = passage.field or f"{_name(view, iri_for(passage.file, view.base))}, page {passage.page}"
    marked = "".join(f"«{piece}»" if is_hit else piece for piece, is_hit in snippet.pieces())
    return f"{place}: {' '.join(marked.split())}"


def _name(view: View, iri: NamedNode) -> str:
    record = view.record(iri)
    if record is None:
        return iri.value
    names = (record.text(term) for term in (DCTERMS.title, PREMIS.originalName, DCTERMS.identifier))
    return next(filter(None, names), "") or name_of(record) or iri.value
