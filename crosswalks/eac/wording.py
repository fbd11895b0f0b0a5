"""The plain text of a record's elements."""

from collections.abc import Iterator

from crosswalks.eac.conform import UNNAMED
from crosswalks.eac.grammar import EAC
from crosswalks.xml.trees import Element

DATES = ("date", "dateRange", "dateSet")


def line(element: Element | None) -> str:
    """Inline markup does not part words, but elements that hold no text themselves do."""
    if element is None:
        return ""
    if element.tag in DATES or element.tag in ("fromDate", "toDate"):
        return date_wording(element)
    rule = EAC.rules.get(str(element.tag))
    if rule and rule.holds_text:
        written = " ".join("".join(element.itertext()).split())
        return "" if written == UNNAMED else written
    return "" if element.tag == "objectXMLWrap" else listed([line(child) for child in element])


def listed(pieces: list[str]) -> str:
    """With commas between the pieces that bring no punctuation of their own."""
    written = ""
    for piece in filter(None, pieces):
        is_parted = not written or written[-1] in ".,;:" or piece[0] == "("
        written += f" {piece}" if is_parted else f", {piece}"
    return written.strip()


def paragraphs(element: Element) -> Iterator[str]:
    if element.tag == "chronItem":
        yield f"{line(element[0])}: {listed([line(child) for child in element[1:]])}".strip(": ")
    elif element.tag in ("p", "item", "head", "abstract", "term"):
        yield line(element)
    else:
        for child in element:
            yield from paragraphs(child)


def prose(element: Element | None) -> str:
    return "" if element is None else "\n\n".join(filter(None, paragraphs(element)))


def date_wording(date: Element) -> str:
    if date.tag == "dateSet":
        return "; ".join(filter(None, map(date_wording, date)))
    if date.tag == "dateRange":
        return f"{line(date.find('fromDate'))} – {line(date.find('toDate'))}".strip()
    return " ".join((date.text or "").split()) or date.get("standardDate", "")


def date_of(element: Element) -> Element | None:
    holder = element.find("useDates")
    return next((child for child in (element if holder is None else holder) if child.tag in DATES), None)


def bounds(date: Element) -> tuple[str, str]:
    """The standard forms of the first and last date, each "" if it is not given."""
    starts = [found.get("standardDate", "") for found in date.iter("date", "fromDate")]
    ends = [found.get("standardDate", "") for found in date.iter("date", "toDate")]
    return min(starts, default=""), max(ends) if ends and all(ends) else ""
