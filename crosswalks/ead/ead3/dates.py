"""EAD3's structured dates: a single one, a range, or a set of those."""

from pyoxigraph import Literal

from crosswalks.ead import layout
from crosswalks.ead.dialect import Context, Shape
from crosswalks.ead.prose import plain_text, tidy
from crosswalks.ead.shapes import Taken
from crosswalks.xml.trees import Element
from ontology.dates import ParsedDate, parse_date

_SINGLES_AND_RANGES = ("datesingle", "daterange")


def wording(dates: Element) -> str:
    worded = (_span(date, as_worded=True) for date in dates.iter(*_SINGLES_AND_RANGES))
    return ", ".join(filter(None, worded)) or plain_text(dates)


def normal_form(dates: Element) -> str:
    """From the earliest standard date to the latest, or "" if any date or end of a range has none."""
    spans = [_span(date, as_worded=False) for date in dates.iter(*_SINGLES_AND_RANGES)]
    ends = [end for span in spans for end in span.split("/")]
    if not ends or not all(ends):
        return ""
    return spans[0] if len(spans) == 1 else f"{min(ends)}/{max(ends)}"


def _span(date: Element, *, as_worded: bool) -> str:
    start, end = (date, date) if date.tag == "datesingle" else (date.find("fromdate"), date.find("todate"))
    first, last = _standard(start, "notbefore"), _standard(end, "notafter")
    if not as_worded:
        return first if first == last else f"{first}/{last}"
    first, last = plain_text(start) or first, plain_text(end) or last
    if first == last:
        return first
    return f"{first} - {last}".strip() if any(sign in first + last for sign in " -") else f"{first}-{last}"


def _standard(date: Element | None, bound: str) -> str:
    return "" if date is None else (date.get("standarddate") or date.get(bound) or "").strip()


def _parsed(dates: Element, context: Context) -> ParsedDate:
    return parse_date(wording(dates), normal=normal_form(dates), order=context.job.options.date_order)


def pair_dates(unit: Element, context: Context) -> None:
    """Exporters give one date twice, in words and in structure. Note the words for each such structure."""
    twins = context.memory[pair_dates] = {}
    for structured in unit.iterfind("did/unitdatestructured"):
        date = _parsed(structured, context)
        for worded in unit.iterfind("did/unitdate") if date.edtf else ():
            words = plain_text(worded)
            other = parse_date(words, normal=worded.get("normal", ""), order=context.job.options.date_order)
            is_alike = all(worded.get(name) == structured.get(name) for name in ("audience", "datechar"))
            if words and is_alike and _years(other) == _years(date) and not layout.INTERNAL(worded):
                twins[structured] = words
                break


def _years(date: ParsedDate) -> tuple[str, str]:
    return date.earliest[:-6], date.latest[:-6]


class StructuredDate(Shape):
    """It is only read: it stays as it is while its date does. One that `counts` goes toward the range."""

    def __init__(self, *, counts: bool) -> None:
        self.counts = counts

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        words = context.memory[pair_dates].get(element) or wording(element)
        if not words:
            return None
        if self.counts:
            date = _parsed(element, context)
            context.dates.append(date)
            if date.problem:
                context.job.warn(date.code, date.problem, context.unit.location)
        tidy(element)
        return Literal(words), layout.KEPT
