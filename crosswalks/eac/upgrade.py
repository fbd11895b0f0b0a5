"""EAC-CPF 2010 said in the words of 2.0. Elements of either version lose their namespace."""

from collections.abc import Iterator

from lxml import etree

from crosswalks.eac.grammar import EAC, KEPT
from crosswalks.xml.reading import XLINK, XSI
from crosswalks.xml.trees import Element, detach, name_of, namespace_of, text_of, wrap

RENAMED = {
    "eac-cpf": "eac",
    "entityId": "identityId",
    "nameEntryParallel": "nameEntrySet",
    "abbreviation": "shortCode",
    "citation": "reference",
    "sourceEntry": "reference",
    "script": "writingSystem",
    "placeEntry": "placeName",
    "outline": "list",
    "level": "list",
}
_XML = "http://www.w3.org/XML/1998/namespace"
# Each attribute, and the names that it may have in 2.0: the first that its element allows.
_ATTRIBUTES = {
    f"{{{_XML}}}lang": ("languageOfElement", "lang"),
    f"{{{_XML}}}id": ("id",),
    f"{{{_XML}}}base": ("base",),
    f"{{{XLINK}}}href": ("href", "valueURI"),
    f"{{{XLINK}}}title": ("linkTitle", f"{{{XLINK}}}title"),
    f"{{{XLINK}}}role": ("linkRole", f"{{{XLINK}}}role"),
    "scriptCode": ("scriptCode", "scriptOfElement"),
}
# Elements whose text is now an attribute of their parent.
_NOW_ATTRIBUTES = {
    "maintenanceStatus": "maintenanceStatus",
    "publicationStatus": "publicationStatus",
    "eventType": "maintenanceEventType",
}
_FORMS = {
    "authorizedForm": ("status", "authorized"),
    "alternativeForm": ("status", "alternative"),
    "preferredForm": ("preferredForm", "true"),
}
_TARGET_TYPES = {"cpfRelation": "agent", "resourceRelation": "resource", "functionRelation": "function"}


def upgrade(record: Element) -> None:
    elements = list(own_elements(record))
    for element in elements:
        element.tag = RENAMED.get(name_of(element), name_of(element))
    for element in elements:
        if element.tag in _TARGET_TYPES:
            _relation(element)
        _rename_attributes(element)
    for element in elements:
        # Only plain, public text can become an attribute. Anything else stays, to become a note.
        may_move = not len(element) and (element.tag == "entityType" or not is_internal(element))
        if (parent := element.getparent()) is not None and (may_move or element.tag == "placeName"):
            _move(element, parent)


def own_elements(top: Element) -> Iterator[Element]:
    """All but the content of objectXMLWrap, which is in another schema."""
    yield top
    for child in top if name_of(top) != "objectXMLWrap" else ():
        yield from own_elements(child)


def is_internal(element: Element) -> bool:
    return element.get("audience", "").strip().lower() == "internal"


def _rename_attributes(element: Element) -> None:
    for key, value in element.items():
        if key.startswith(f"{{{XSI}}}") or (key, value) == (f"{{{XLINK}}}type", "simple"):
            del element.attrib[key]
        elif names := _ATTRIBUTES.get(key):
            del element.attrib[key]
            allowed = (name for name in names if EAC.allows_attribute(str(element.tag), name))
            element.set(next(allowed, names[-1] if key != "scriptCode" else key), value)
    for inner in element.iterdescendants() if element.tag == "objectXMLWrap" else ():
        if namespace_of(inner) in ("", EAC.namespace):
            inner.tag = f"{{{KEPT}}}{name_of(inner)}"


def _relation(relation: Element) -> None:
    old = str(relation.tag)
    relation.tag = "relation"
    target = etree.SubElement(relation, "targetEntity", targetType=_TARGET_TYPES[old])
    for entry in relation.findall("relationEntry"):
        entry.tag = "part"
        target.append(detach(entry))
    if address := relation.attrib.pop(f"{{{XLINK}}}href", "") or relation.attrib.pop("href", ""):
        target.set("valueURI", address)
    for key in (f"{old}Type", f"{{{XLINK}}}arcrole"):
        if kind := relation.attrib.pop(key, ""):
            etree.SubElement(relation, "relationType").text = kind


def _move(element: Element, parent: Element) -> None:
    name, value = str(element.tag), text_of(element)
    if name in _NOW_ATTRIBUTES and not parent.get(_NOW_ATTRIBUTES[name]):
        parent.set(_NOW_ATTRIBUTES[name], value)
        detach(element)
    elif name == "agentType" and (agent := parent.find("agent")) is not None:
        agent.set("agentType", value)
        detach(element)
    elif name == "entityType" and value and not element.get("value"):
        element.set("value", value)
        element.text = None
    elif name in _FORMS:
        _name_form(element, parent)
    elif name in ("language", "writingSystem") and parent.tag == "languageDeclaration":
        for key in {"languageCode", "scriptCode"}.intersection(element.attrib):
            parent.set(key, element.attrib.pop(key))
    elif name == "placeName" and parent.tag in ("relation", "chronItem"):
        wrap(element, "place")


def _name_form(form: Element, holder: Element) -> None:
    """The rules that a name follows were its form's text; that stays in an attribute."""
    key, value = _FORMS[str(form.tag)]
    kept = f"{{{KEPT}}}{form.tag!s}"
    holder.set(kept, f"{holder.get(kept, '')} {text_of(form)}".strip())
    for entry in holder.iter("nameEntry"):
        if entry.get(key) != "authorized":
            entry.set(key, value)
    detach(form)
