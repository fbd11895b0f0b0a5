"""Stretches of time in the proleptic Gregorian calendar, where year 0 is 1 BCE."""

import re
from calendar import isleap
from typing import NamedTuple

Day = tuple[int, int, int]

# EAD's @normal allows no more, and a larger number is a placeholder or a slip.
LAST_YEAR = 2999
_MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
# By EDTF's codes. A year has winter at both ends, so winter is bounded by the whole of it.
_SEASON_MONTHS = {21: (3, 5), 22: (6, 8), 23: (9, 11), 24: (1, 12)}
_PLAIN = re.compile(r"\d{4}(-[01]\d(-\d\d)?)?")


class Unreadable(Exception):
    """Its text completes “The date …”."""

    def __init__(self, reason: str = "cannot be read", code: str = "unreadable-date") -> None:
        super().__init__(reason)
        self.code = code


class Span(NamedTuple):
    """`first` and `last` are None on an open side; `start` and `end` are the two sides in EDTF."""

    first: Day | None
    last: Day | None
    start: str
    end: str
    ambiguous: bool = False

    def edtf(self) -> str:
        if self.start == self.end:
            return self.start
        start = _as_endpoint(self.start, self.first, 0)
        return f"{start}/{_as_endpoint(self.end, self.last, 1)}"

    def iso(self) -> str:
        if not self.first or not self.last or self.first[0] < -LAST_YEAR:
            return ""
        start, end = _iso(self.start, self.first, 0), _iso(self.end, self.last, 1)
        return start if start == end else f"{start}/{end}"

    def qualified(self, mark: str) -> "Span":
        if not mark:
            return self
        start, end = _plain_side(self.start, self.first, 0), _plain_side(self.end, self.last, 1)
        return self._replace(start=start + mark, end=end + mark)

    def suits_a_set(self) -> bool:
        return len(self.start) == len(self.end) and all(map(_PLAIN.fullmatch, (self.start, self.end)))


OPEN = Span(None, None, "..", "..")


def calendar_span(year: int, month: int | None = None, day: int | None = None) -> Span:
    """A year, a month or a day. `month` may be a season's code."""
    if not -9999 <= year <= LAST_YEAR:
        raise Unreadable
    name = _year(year)
    if month is None:
        return Span((year, 1, 1), (year, 12, 31), name, name)
    name += f"-{month:02}"
    if day is None and (1 <= month <= 12 or month in _SEASON_MONTHS):
        first, last = _SEASON_MONTHS.get(month, (month, month))
        return Span((year, first, 1), (year, last, _length(year, last)), name, name)
    if day is None or not 1 <= month <= 12 or not 1 <= day <= _length(year, month):
        raise Unreadable("is not a day of the calendar")
    name += f"-{day:02}"
    return Span((year, month, day), (year, month, day), name, name)


def years(first: int, count: int) -> Span:
    """A decade or a century."""
    span = between(calendar_span(first), calendar_span(first + count - 1))
    if first < 0 or first % count:
        return span
    unspecified = len(str(count)) - 1
    name = span.start[:-unspecified] + "X" * unspecified
    return span._replace(start=name, end=name)


def between(start: Span, end: Span) -> Span:
    if start.first and end.last and start.first > end.last:
        raise Unreadable("ends before it begins", "reversed-date")
    return Span(start.first, end.last, start.start, end.end, start.ambiguous or end.ambiguous)


def enclosing(spans: list[Span]) -> Span:
    if len(spans) == 1:
        return spans[0]
    start = min(spans, key=lambda span: span.first or (-10_000, 0, 0))
    return between(start, max(spans, key=lambda span: span.last or (10_000, 0, 0)))


def written(day: Day) -> str:
    """As xsd:date."""
    return f"{_year(day[0])}-{day[1]:02}-{day[2]:02}"


def day_of(date: str) -> Day:
    return int(date[:-6]), int(date[-5:-3]), int(date[-2:])


def _year(year: int) -> str:
    return f"{year:05}" if year < 0 else f"{year:04}"


def _length(year: int, month: int) -> int:
    return 29 if month == 2 and isleap(year) else _MONTH_LENGTHS[month - 1]


def _iso(name: str, bound: Day, side: int) -> str:
    """A side without what only EDTF can say: qualifiers, unspecified digits and seasons."""
    name = name.rstrip("?~%")
    if "X" in name:
        return _year(bound[0])
    if name[-3:-1] == "-2" and name.lstrip("-").count("-") == 1:
        return _year(bound[0]) if bound[1] == (1, 12)[side] else written(bound)[:-3]
    return name


def _plain_side(name: str, bound: Day | None, side: int) -> str:
    return _iso(name, bound, side) if bound else name


def _as_endpoint(name: str, bound: Day | None, side: int) -> str:
    # Many readers of EDTF take no decade or season in an interval.
    return name if name[-1] in "?~%" else _plain_side(name, bound, side)
