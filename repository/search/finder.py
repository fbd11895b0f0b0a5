"""Searching one unchanging state of the archive."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from tantivy import DocAddress, FieldType, Occur, Order, Query, Searcher

from repository.search.results import Bar, Hit, Search, Snippet, Summary, bars_of
from repository.search.schema import FACETS, PASSAGE, SCHEMA, Passage, iri_for
from repository.search.wording import Wording, any_of
from repository.search.words import fold_code
from repository.snapshots import State
from repository.view import View

_SNIPPETS = 2
_MOST_YEARS = 10_000
# Whoever lists a hit shows these anyway.
_SHOWN = ("title", "identifier", "name")
_ORDERED_BY = {"oldest": ("first_year", Order.Asc), "newest": ("last_year", Order.Desc)}


class Finder:
    """`view` is in the same state as the index, so every hit can be read from it."""

    def __init__(self, searcher: Searcher, view: View, state: State) -> None:
        self._searcher, self.view, self.state = searcher, view, state
        self._summaries: dict[tuple[object, ...], Summary] = {}

    def count(self, search: Search) -> int:
        return self._count(_query(search, Wording(search.words)))

    def hits(self, search: Search, start: int = 0, limit: int = 20) -> tuple[int, list[Hit]]:
        """How many there are in all, and those asked for."""
        wording = Wording(search.words)
        query = _query(search, wording)
        # Tantivy sets memory aside for all that is skipped.
        if start >= self._searcher.num_docs or limit < 1:
            return self._count(query), []
        # With no words to rank by, the higher levels come first.
        by, order = _ORDERED_BY.get(
            search.order, (None, Order.Desc) if wording.typed else ("depth", Order.Asc)
        )
        found: Any = self._searcher.search(query, min(limit, self._searcher.num_docs), True, by, start, order)
        return found.count, [self._hit(address, wording) for _, address in found.hits]

    def summary(self, search: Search, facets: Sequence[str] = FACETS, size: int = 8) -> Summary:
        """That of the whole archive costs the most and is asked for the most, so it is kept."""
        if search.words or search.filters or (search.first_year, search.last_year) != (None, None):
            return self._summarise(search, facets, size)
        if (key := (search.kinds, *facets, size)) not in self._summaries:
            self._summaries[key] = self._summarise(search, facets, size)
        return self._summaries[key]

    def _summarise(self, search: Search, facets: Sequence[str], size: int) -> Summary:
        sizes = dict.fromkeys(facets, size) | dict.fromkeys(("first_year", "last_year"), _MOST_YEARS)
        # Counts are exact only if no segment leaves out a value that another has among its commonest.
        asked = {
            name: {"terms": {"field": name, "size": most, "segment_size": max(most, 2000)}}
            for name, most in sizes.items()
        }
        answer = self._searcher.aggregate(_query(search, Wording(search.words)), asked)
        counts = {name: {b["key"]: b["doc_count"] for b in answer[name]["buckets"]} for name in sizes}
        ranked = {name: sorted(counts[name].items(), key=lambda pair: (-pair[1], pair[0])) for name in facets}
        return Summary(ranked, _bars(counts["first_year"], counts["last_year"], search))

    def _count(self, query: Query) -> int:
        found: Any = self._searcher.search(query, 1)
        return int(found.count)

    def _hit(self, address: DocAddress, wording: Wording) -> Hit:
        document = self._searcher.doc(address)
        key = document["key"][0]
        passages, has_more = json.loads(document["stored"][0]) if wording.clauses else ([], False)
        if has_more:
            apart = _all_of(wording.any_word(), [_is("key", key), _is("kind", PASSAGE)])
            for _, best in self._searcher.search(apart, 1, False).hits:
                passages += json.loads(self._searcher.doc(best)["stored"][0])[0]
        return Hit(iri_for(key, self.view.base), _snippets((Passage(*p) for p in passages), wording))


def _snippets(passages: Iterable[Passage], wording: Wording) -> list[Snippet]:
    snippets = [
        Snippet(p, marks) for p in passages if p.field not in _SHOWN and (marks := wording.marks(p.text))
    ]
    return sorted(snippets, key=lambda snippet: -len(snippet.marks))[:_SNIPPETS]


def _bars(starts: dict[Any, int], ends: dict[Any, int], search: Search) -> list[Bar]:
    if not starts:
        return []
    starts, ends = ({int(year): count for year, count in years.items()} for years in (starts, ends))
    first = min(starts) if search.first_year is None else max(min(starts), search.first_year)
    last = max(ends) if search.last_year is None else min(max(ends), search.last_year)
    return bars_of(starts, ends, first, last)


def _query(search: Search, wording: Wording) -> Query:
    conditions = [any_of([_is("kind", kind) for kind in search.kinds])]
    for name, keys in search.filters.items():
        conditions += [_is(name, fold_code(key) if name == "code" else key) for key in keys]
    if search.first_year is not None:
        conditions.append(Query.range_query(SCHEMA, "last_year", FieldType.Integer, search.first_year, None))
    if search.last_year is not None:
        conditions.append(Query.range_query(SCHEMA, "first_year", FieldType.Integer, None, search.last_year))
    return _all_of(wording.query(), conditions)


def _is(name: str, key: str) -> Query:
    return Query.term_query(SCHEMA, name, key, "basic")


def _all_of(ranking: Query, conditions: list[Query]) -> Query:
    unranked = [(Occur.Must, Query.const_score_query(condition, 0)) for condition in conditions]
    return Query.boolean_query([(Occur.Must, ranking), *unranked])
