"""The values of a valid 2.0 record, each with the element that states it."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass

from pyoxigraph import Literal, NamedNode

from crosswalks.eac.conform import conform
from crosswalks.eac.grammar import KEPT
from crosswalks.eac.rules import ATTRIBUTES, LOCAL, RULES, Rule
from crosswalks.eac.upgrade import is_internal
from crosswalks.eac.wording import bounds, date_of, line, listed, prose
from crosswalks.xml.trees import Element, detach
from ontology.entities import PLACE, concept, folded
from ontology.fields import BY_NAME, Field, Kind
from ontology.fields.agents import AGENT_FIELDS
from ontology.languages import language_tag
from ontology.model import Holdings, Part, Statement, Value
from ontology.terms import DCTERMS, FG, RDF, text

FIELDS = {field.name: field for field in (*AGENT_FIELDS, BY_NAME["personal_number"])}
_AUTHORIZED = ("authorized", "authorised", "autorisée", "preferred")
_LOCAL_NAMES = {"parallel": "parallel_name", "standardized": "standardized_name"}


@dataclass(frozen=True, slots=True)
class Found:
    """`attribute` is set where the value is only an attribute of `element`."""

    field: Field
    wording: Literal
    element: Element
    attribute: str = ""

    def statement(self, holdings: Holdings, base: str) -> Statement:
        value: Value = self.wording
        if self.field.kind is Kind.CONCEPT:
            kind = PLACE if self.field.term == DCTERMS.spatial else None
            value = holdings.refer(concept(base, self.wording.value, kind, language=self.wording.language))
        elif self.field.kind is Kind.LINK:
            value = NamedNode(self.wording.value)
        return self.field.term, value


def values_in(record: Element) -> Iterator[Found]:
    yield from _names(record)
    for rule in (*RULES, LOCAL):
        for element in elements_at(record, rule.path):
            kind = element.find("targetEntity")
            is_meant = kind is None or kind.get("targetType") in rule.target_types
            if is_meant and (wording := _wording(element, rule)):
                field = _local_field(element, wording) if rule is LOCAL else FIELDS[rule.field]
                yield Found(field, text(wording, _language(element, field)), element)
    for name, (path, attribute) in ATTRIBUTES.items():
        for element in record.iterfind(f"{path}[@{attribute}]"):
            yield Found(FIELDS[name], text(element.get(attribute, "")), element, attribute)


def elements_at(record: Element, path: str) -> list[Element]:
    """Several identities are one agent's."""
    return record.findall(path) or record.findall(f"multipleIdentities/{path}")


def public_part(record: Element) -> Element | None:
    """The record without what is internal, and without the fields that only staff see."""
    if is_internal(record):
        return None
    public = deepcopy(record)
    hidden = [found.element for found in values_in(public) if found.field.staff_only]
    for element in [
        *hidden,
        *public.iterfind("control/maintenanceHistory"),
        *filter(is_internal, public.iter()),
    ]:
        detach(element)
    conform(public)
    return public


def qualifier(found: Found) -> Part | None:
    """The dates, role, address and note of a value."""
    element = found.element
    if found.attribute or found.field.name in ("note", "revision"):
        return None
    named = next(element.iterchildren("targetEntity", "placeName", "term", "reference"), element)
    date = date_of(element)
    start, end = ("", "") if date is None else bounds(date)
    note = prose(element.find("descriptiveNote"))
    details = {
        DCTERMS.date: "" if found.field.kind is Kind.DATE else line(date),
        FG.valueStart: start,
        FG.valueEnd: end,
        FG.valueRole: listed(
            [line(role) for role in element.iterchildren("relationType", "targetRole", "placeRole")]
        ),
        FG.valueType: _first(("localType", "targetType"), element, named),
        FG.valueVocabulary: _first(("vocabularySource", "vocabularySourceURI"), element, named),
        FG.valueAddress: _first(("valueURI", "href"), element, named),
        FG.note: "" if note == found.wording.value else note,
    }
    if not any(details.values()):
        return None
    stated = [(term, text(value)) for term, value in details.items() if value]
    return Part([(FG.qualifies, found.field.term), (RDF.value, found.wording), *stated])


def _first(keys: tuple[str, ...], *elements: Element) -> str:
    return next((value for element in elements for key in keys if (value := element.get(key))), "")


def _wording(element: Element, rule: Rule) -> str:
    if element.tag == "maintenanceEvent":
        time = element[1].get("standardDateTime") or line(element[1])
        kind = element.get("maintenanceEventType", "").replace("unknown", "")
        return listed([time, kind, line(element[0]), *map(line, element[2:])])
    if element.tag == "existDates":
        return line(element[0]) or prose(element.find("descriptiveNote"))
    if not rule.leaf:
        return line(element)
    if rule.leaf == "p":
        return prose(element)
    leaves = element.findall(rule.leaf)
    written = listed([line(leaf) or leaf.get("languageCode", "") for leaf in leaves])
    others = (line(element.find(name)) for name in ("shortCode", "address"))
    written = written or next(filter(None, others), "") or prose(element.find("descriptiveNote"))
    return written or _first(("href", "valueURI"), element, *element)


def _local_field(element: Element, wording: str) -> Field:
    field = FIELDS.get(element.get("localType", ""), FIELDS[LOCAL.field])
    if field.kind is Kind.LINK:
        try:
            NamedNode(wording)
        except ValueError:
            return FIELDS[LOCAL.field]
    return field


def _language(element: Element, field: Field) -> str | None:
    holders = [element, *element[:1], *(element.iterancestors() if field.kind is Kind.NOTE else ())]
    stated = _first(("languageOfElement",), *holders)
    return language_tag(stated) if stated else None


def _names(record: Element) -> Iterator[Found]:
    """The preferred name and its authorized equals in other languages are the agent's name."""
    identities = elements_at(record, "cpfDescription/identity")
    entries = [entry for identity in identities for entry in identity.iter("nameEntry") if _name(entry)]
    if not entries:
        return
    main = min(
        entries,
        key=lambda entry: (not _is_authorized(entry), entry.get("preferredForm") not in ("true", "1")),
    )
    languages = {_language(main, FIELDS["name"])}
    for entry in entries:
        language = _language(entry, FIELDS["name"])
        if entry is main:
            field = "name"
        elif _local_type(entry) in _LOCAL_NAMES:
            field = _LOCAL_NAMES[_local_type(entry)]
        elif not _is_authorized(entry):
            is_parallel = entry.getparent() is main.getparent() and entry.getparent() not in identities
            field = "parallel_name" if is_parallel else "other_name"
        else:
            field = "name" if language and language not in languages else "standardized_name"
            languages.add(language)
        yield Found(FIELDS[field], text(_name(entry), language), entry)


def _name(entry: Element) -> str:
    return listed([line(part) for part in entry.iterfind("part")])


def _local_type(entry: Element) -> str:
    return folded(_first(("localType", f"{{{KEPT}}}type"), entry))


def _is_authorized(entry: Element) -> bool:
    return entry.get("status") == "authorized" or _local_type(entry) in _AUTHORIZED
