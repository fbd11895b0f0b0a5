"""MODS records, which OAI-PMH servers often give in place of Dublin Core, read at Dublin Core's depth."""

from collections import Counter
from collections.abc import Iterator

from crosswalks.dc.describing import Entry
from crosswalks.xml.trees import Element, name_of, text_of
from ontology.entities import FAMILY, ORGANIZATION, PERSON

# The field of each path below <mods>. Titles, names, languages and date ranges are read by name below.
RULES = {
    "identifier": "identifier",
    "recordInfo/recordIdentifier": "identifier",
    "abstract": "abstract",
    "tableOfContents": "scope",
    "note": "note",
    "typeOfResource": "type",
    "genre": "type",
    "classification": "subject",
    "accessCondition": "access_conditions",
    "originInfo/publisher": "publisher",
    "physicalDescription/extent": "extent",
    "physicalDescription/form": "physical_description",
    "physicalDescription/note": "physical_description",
    "physicalDescription/internetMediaType": "format",
    "subject/topic": "subject",
    "subject/occupation": "subject",
    "subject/titleInfo": "subject",
    "subject/name": "mentioned",
    "subject/genre": "type",
    "subject/geographic": "place",
    "subject/hierarchicalGeographic": "place",
    "subject/temporal": "period",
    "location/url": "digital_object",
    "location/physicalLocation": "location",
    "location/shelfLocator": "location",
    "relatedItem/titleInfo": "related_material",
    "relatedItem/identifier": "related_code",
    "relatedItem/location/url": "related_unit",
}
_DATES = ("originInfo/dateCreated", "originInfo/dateIssued")
_KINDS = {"personal": PERSON, "corporate": ORGANIZATION, "conference": ORGANIZATION, "family": FAMILY}
_CREATING_ROLES = {"creator", "cre", "author", "aut", "originator"}


def mods_entries(record: Element, unmapped: Counter[str]) -> Iterator[Entry]:
    # A record's own key is its reference code only if it has no other.
    for element in sorted(record, key=lambda element: name_of(element) == "recordInfo"):
        left: list[str] = []
        yield from _entries(element, name_of(element), left)
        if left:
            unmapped[name_of(element)] += 1
            yield Entry("staff_note", "\n\n".join(left))


def _entries(element: Element, path: str, left: list[str]) -> Iterator[Entry]:
    value = text_of(element)
    if path in RULES:
        yield Entry(RULES[path], value, address=element.get("valueURI", ""))
    elif path == "titleInfo":
        yield Entry("other_title" if element.get("type") else "title", _title(element))
    elif path == "name":
        yield _name(element)
    elif path == "language" and len(element):
        yield Entry("language", text_of(min(element, key=lambda term: term.get("type") != "code")))
    elif path in _DATES:
        yield Entry("date", _date(element))
    elif len(element):
        for child in element:
            yield from _entries(child, f"{path}/{name_of(child)}", left)
    elif value:
        left.append(f"{path}: {value}")


def _title(info: Element) -> str:
    marks = {"subTitle": ": ", "partNumber": ". ", "partName": ". "}
    return "".join(marks.get(name_of(part), " ") + text_of(part) for part in info).lstrip(":. ")


def _name(name: Element) -> Entry:
    wording = ", ".join(map(text_of, name.iterfind("{*}namePart"))) or name.findtext("{*}displayForm", "")
    roles = {text_of(term).casefold().rstrip(".") for term in name.iterfind("{*}role/{*}roleTerm")}
    field = "creator" if not roles or roles & _CREATING_ROLES else "contributor"
    return Entry(field, wording, address=name.get("valueURI", ""), kind=_KINDS.get(name.get("type", "")))


def _date(date: Element) -> str:
    """A start and its end make one range, which the start gives."""
    if date.get("point") == "start":
        end = next((e for e in date.itersiblings(str(date.tag)) if e.get("point") == "end"), None)
        return "/".join(dict.fromkeys(text_of(bound) for bound in (date, end) if bound is not None))
    earlier = date.itersiblings(str(date.tag), preceding=True)
    is_taken = date.get("point") == "end" and any(other.get("point") == "start" for other in earlier)
    return "" if is_taken else text_of(date)
