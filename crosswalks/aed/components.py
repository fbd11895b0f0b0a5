"""Table A.1 as rules: the term that each attribute becomes. They serve reading and writing alike."""

from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree
from pyoxigraph import NamedNode

from crosswalks.xml.writing import xml_safe
from ontology.graph import number_in
from ontology.model import Described, Part, Statement
from ontology.terms import DCTERMS, FG, FOAF, RDF, integer, text

Element = etree._Element


@dataclass(frozen=True, slots=True)
class Component:
    """An element. An attribute whose name ends in `?` is optional."""

    tag: str
    attributes: dict[str, NamedNode]
    address: "Component | None" = None
    has_contacts: bool = False


_NAME = {"surname": FOAF.familyName, "firstname": FOAF.givenName, "fathurname": FG.patronymic}
_POSITION = {"department": FG.department, "post": FG.post}
_NUMBERS = {"ownership?": FG.legalForm, "ogrn?": FG.registrationNumber, "inn?": FG.taxNumber}
_BUILDING = {"street": FG.street, "house": FG.house, "building": FG.building}
_LOCALITY = {
    "settlement": FG.settlement,
    "district": FG.district,
    "region": FG.region,
    "postcode": FG.postcode,
    "postbox?": FG.postbox,
    "nontypical?": FG.addressRemainder,
}

# These become structured values.
MAKER = Component(
    "organisation",
    {"fullname": FG.fullName, "shortname?": FG.shortName, **_NUMBERS},
    address=Component("address", {**_BUILDING, "flat": FG.flat, **_LOCALITY}),
    has_contacts=True,
)
RESPONSIBLE_OFFICIAL = Component("official", {**_POSITION, **_NAME}, has_contacts=True)
ORGANIZATION = Component(
    "organization",
    {"fullname": FG.fullName, "shortname": FG.shortName, **_NUMBERS},
    address=Component("address", {**_BUILDING, "flat?": FG.flat, **_LOCALITY}),
)
OFFICIAL = Component("official", _NAME)
PRIVATE = Component("private", {"inn?": FG.personalNumber, **_NAME})
PARTIES = {component.tag: component for component in (ORGANIZATION, OFFICIAL, PRIVATE)}
VALIDATOR = Component("validator", {"fullname": FG.fullName, **_POSITION, **_NAME})

# These become fields of the document. Each tag is a path from the root.
OF_DOCUMENT = (
    Component("md.repr/reghistory", {"idnumber": FG.metadataIndex, "regdate": FG.metadataDate}),
    Component("doc.repr", {"dcud": FG.dkudCode, "cod_kind": FG.structureCode, "type": FG.typeCode}),
    Component("doc.repr/reghistory", {"idnumber": DCTERMS.identifier, "regdate": DCTERMS.date}),
    Component("doc.repr/confident", {"flag": FG.restrictionCode}),
    Component(
        "doc.repr/soft.envir",
        {
            "os?": FG.operatingSystem,
            "type": FG.statedFormat,
            "type_ver": FG.statedFormatVersion,
            "char_set": FG.characterSet,
            "sign_type": FG.signatureStandard,
        },
    ),
    Component(
        "doc.repr/search", {"keywords": FG.wordedKeywords, "title": DCTERMS.title, "text_index": FG.textIndex}
    ),
    Component("preserv/arch.desc", {"retain": FG.retention}),
)
LONGEST_TEXT_INDEX = 512


def stated(element: Element | None, attribute: str) -> str:
    return "" if element is None else element.get(attribute, "").strip()


def read_component(
    element: Element | None, component: Component, *, keep_empty: bool = True
) -> list[Statement]:
    """`keep_empty` keeps an optional attribute that is there but empty, so that it is written again."""
    if element is None:
        return []
    statements: list[Statement] = []
    for name, term in component.attributes.items():
        if value := stated(element, name.rstrip("?")):
            # The index is a cut from the text, which may well end in a space.
            statements.append((term, text(element.get(name, "") if term == FG.textIndex else value)))
        elif keep_empty and name.endswith("?") and name.rstrip("?") in element.attrib:
            statements.append((term, text("")))
    if component.address and (address := read_component(element.find("address"), component.address)):
        statements.append((FG.postalAddress, Part(address)))
    if component.has_contacts:
        statements += [(FG.contact, contact) for contact in _read_contacts(element)]
    return statements


def contact_part(number: int, kind: str, value: str) -> Part:
    return Part(
        [
            (FG.itemNumber, integer(number)),
            (FG.contactType, text(kind) if kind else None),
            (RDF.value, text(value)),
        ]
    )


def set_attributes(element: Element, component: Component, values: Described) -> None:
    for name, term in component.attributes.items():
        if values.values(term) or not name.endswith("?"):
            element.set(name.rstrip("?"), xml_safe(values.text(term)))


def write_component(parent: Element, component: Component, values: Described) -> Element:
    element = etree.SubElement(parent, component.tag)
    set_attributes(element, component, values)
    if component.address:
        write_component(element, component.address, part_of(values, FG.postalAddress))
    if component.has_contacts:
        for contact in sorted(values.parts(FG.contact), key=delivered_order) or [Part([])]:
            written = etree.SubElement(element, "e.contact")
            written.text = xml_safe(contact.text(RDF.value))
            if kind := contact.text(FG.contactType):
                written.set("type", xml_safe(kind))
    return element


def part_of(values: Described, term: NamedNode) -> Part:
    """The structured value of a term; an empty one if it has none."""
    return min(values.parts(term), key=repr, default=Part([]))


def delivered_order(values: Described) -> tuple[int, int]:
    return number_in(values, FG.groupNumber), number_in(values, FG.itemNumber)


def _read_contacts(element: Element) -> Iterator[Part]:
    for number, contact in enumerate(element.iterfind("e.contact"), 1):
        kind, value = stated(contact, "type"), (contact.text or "").strip()
        if kind or value:
            yield contact_part(number, kind, value)
