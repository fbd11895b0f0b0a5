"""A search and its answer, as data."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from pyoxigraph import NamedNode

from repository.search.schema import UNIT, Passage

ORDERS = ("relevance", "oldest", "newest")
_BEFORE_MARK, _SNIPPET_LENGTH = 70, 240
_MOST_BARS = 30
_BAR_WIDTHS = (1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000, 10_000, 100_000)


@dataclass(frozen=True, slots=True)
class Search:
    """`filters` gives the keys that a hit must have, by facet, or by `within`, `about` or `code`."""

    words: str = ""
    filters: Mapping[str, Sequence[str]] = field(default_factory=dict)
    first_year: int | None = None
    last_year: int | None = None
    order: str = "relevance"
    kinds: tuple[str, ...] = (UNIT,)


@dataclass(frozen=True, slots=True)
class Snippet:
    """`marks` are places in the passage's text."""

    passage: Passage
    marks: list[tuple[int, int]]

    def pieces(self) -> Iterator[tuple[str, bool]]:
        """The text around the first mark, piece by piece, and whether each is marked."""
        text = self.passage.text
        start = text.rfind(" ", 0, max(self.marks[0][0] - _BEFORE_MARK, 0)) + 1
        if self.marks[0][0] - start > 2 * _BEFORE_MARK:
            start = self.marks[0][0] - _BEFORE_MARK
        end = start + _SNIPPET_LENGTH
        if end < len(text):
            end = max(text.rfind(" ", start, end), self.marks[0][1])
        if start:
            yield "… ", False
        yield from marked_pieces(text[start:end], [(a - start, b - start) for a, b in self.marks if b <= end])
        if end < len(text):
            yield " …", False


@dataclass(frozen=True, slots=True)
class Hit:
    iri: NamedNode
    snippets: list[Snippet]


@dataclass(frozen=True, slots=True)
class Bar:
    """How many hits have dates that touch these years."""

    first_year: int
    last_year: int
    count: int


@dataclass(frozen=True, slots=True)
class Summary:
    """Each facet's commonest keys with their counts, and the hits over time."""

    facets: dict[str, list[tuple[str, int]]]
    bars: list[Bar]


def marked_pieces(text: str, marks: list[tuple[int, int]]) -> Iterator[tuple[str, bool]]:
    done = 0
    for start, end in marks:
        yield text[done:start], False
        yield text[start:end], True
        done = end
    yield text[done:], False


def bars_of(starts: Mapping[int, int], ends: Mapping[int, int], first: int, last: int) -> list[Bar]:
    """`starts` and `ends` count the hits by their first and their last year."""
    width = next(width for width in _BAR_WIDTHS if (last - first) // width < _MOST_BARS)
    begun_by, over_by = _running_total(starts), _running_total(ends)
    round_years = range(first // width * width, last + 1, width)
    spans = ((max(year, first), min(year + width - 1, last)) for year in round_years)
    return [Bar(since, until, begun_by(until) - over_by(since - 1)) for since, until in spans]


def _running_total(counts: Mapping[int, int]) -> Callable[[int], int]:
    years = sorted(counts)
    totals = [0, *accumulate(counts[year] for year in years)]
    return lambda year: totals[bisect_right(years, year)]
