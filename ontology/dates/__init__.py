"""Dates as archivists word them, read into EDTF and an earliest and latest day."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

from ontology.dates.mentions import read_spans
from ontology.dates.spans import Span, Unreadable, day_of, enclosing, written
from ontology.dates.tokens import DateOrder
from ontology.model import Resource
from ontology.terms import FG, day, text

__all__ = ["DateOrder", "ParsedDate", "add_dates", "parse_date"]


@dataclass(frozen=True, slots=True)
class ParsedDate:
    """Each is "" where there is none. `iso` suits EAD's @normal; `problem` is a warning, named by `code`."""

    edtf: str = ""
    earliest: str = ""
    latest: str = ""
    iso: str = ""
    problem: str = ""
    code: str = ""


@lru_cache(maxsize=16_384)
def parse_date(wording: str, *, normal: str = "", order: DateOrder | None = None) -> ParsedDate:
    """Read a date. `normal` is its machine-readable form, which is believed if it can be read."""
    if not normal.strip():
        return _parse(wording, order, False)
    stated = _parse(normal, order, True)
    if stated.iso and not stated.problem:
        return stated
    worded = _parse(wording, order, False)
    if worded.iso and stated.code == "reversed-date":
        return replace(worded, problem=stated.problem, code=stated.code)
    if worded.iso or (not stated.edtf and wording.strip()):
        return worded
    return stated


def add_dates(unit: Resource, dates: Iterable[ParsedDate]) -> None:
    """Set what follows from all of a unit's dates. A side that one of them leaves open gets no bound."""
    known = [date for date in dates if date.edtf]
    if not known:
        return
    for edtf in dict.fromkeys(date.edtf for date in known):
        unit.add(FG.edtf, text(edtf))
    if all(date.earliest for date in known):
        unit.add(FG.earliest, day(min((date.earliest for date in known), key=day_of)))
    if all(date.latest for date in known):
        unit.add(FG.latest, day(max((date.latest for date in known), key=day_of)))


def _parse(wording: str, order: DateOrder | None, is_normal: bool) -> ParsedDate:
    try:
        spans = read_spans(wording, order, is_normal)
    except Unreadable as reason:
        problem = f"The date “{wording.strip()}” {reason}. It is kept as worded, with no range; correct it."
        return ParsedDate(problem=problem, code=reason.code)
    if not spans:
        return ParsedDate()
    whole = enclosing(spans)
    earliest, latest = (written(bound) if bound else "" for bound in (whole.first, whole.last))
    date = ParsedDate(_edtf(spans, whole), earliest, latest, whole.iso())
    if any(span.ambiguous for span in spans):
        problem = (
            f"In “{wording.strip()}” the day cannot be told from the month, so only the year is used. "
            "Give --date-order dmy or --date-order mdy."
        )
        return replace(date, problem=problem, code="ambiguous-date")
    return date


def _edtf(spans: list[Span], whole: Span) -> str:
    members = list(dict.fromkeys(span.edtf() for span in spans))
    if len(members) == 1:
        return members[0]
    if all(span.suits_a_set() for span in spans):
        return "{" + ",".join(members).replace("/", "..") + "}"
    return whole.edtf()
