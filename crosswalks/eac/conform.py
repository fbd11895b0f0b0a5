"""Makes a record valid EAC-CPF 2.0 without losing a word: what has no place becomes a note."""

import re
from functools import cache
from typing import NamedTuple

from lxml import etree

from crosswalks.eac.grammar import EAC, KEPT
from crosswalks.eac.upgrade import is_internal, own_elements
from crosswalks.xml.datatypes import REFERENCES, is_name
from crosswalks.xml.trees import Element, detach, has_own_text, is_blank, text_of, unwrap, wrap

UNNAMED = "[unnamed]"
# The wrapper that each of these needs in 2.0.
WRAPPERS = {
    child: name
    for name in (*EAC.rules["description"].children, "otherEntityTypes")
    for child in re.findall(r"^\s*(\w+)\+", EAC.rules[name].expression)
}
_MERGED = {*WRAPPERS.values(), "descriptiveNote", "description", "relations", "sources", "maintenanceHistory"}
_AT_LEAST_TWO = ("dateSet", "nameEntrySet", "multipleIdentities")
_DEFAULTS = {"languageCode": "und", "coordinateSystem": "unknown"}
_GROUP = re.compile(r"(?:\(([^)]*)\)|(\w+))([?*+]?)")


class _Group(NamedTuple):
    names: list[str]
    is_required: bool
    repeats: bool


def conform(record: Element) -> set[str]:
    """Gives the names of the elements that became notes."""
    displaced: set[str] = set()
    notes = _conform(record, displaced)
    identity = next(record.iter("identity"))
    if notes:
        _add_notes(identity, notes)
    _conform_references(record)
    return displaced


@cache
def _groups(name: str) -> list[_Group]:
    return [
        _Group(re.findall(r"\w+", choice or single), mark in ("", "+"), mark in ("*", "+"))
        for choice, single, mark in _GROUP.findall(EAC.rules[name].expression)
    ]


def _conform(element: Element, displaced: set[str]) -> list[Element]:
    """Gives the paragraphs that this element has no room for."""
    rule = EAC.rules[str(element.tag)]
    _conform_attributes(element)
    if rule.holds_text:
        _conform_text(element)
        if element.tag == "part" and element.attrib and not text_of(element):
            element.text = UNNAMED
        return []
    if rule.holds_foreign:
        return []
    _regroup(element)
    notes = _own_text(element)
    for child in list(element):
        if not _fits(child, rule.children):
            notes += _as_paragraphs(child, displaced)
            continue
        notes += _conform(child, displaced)
        if _is_void(child):
            element.remove(child)
        elif child.tag in _AT_LEAST_TWO and sum(member.tag != "useDates" for member in child) < 2:
            _dissolve(child)
    notes += _order(element, displaced)
    if is_internal(element) or element.tag == "maintenanceHistory":
        for note in notes:
            note.set("audience", "internal")
    return [] if notes and _add_notes(element, notes) else notes


def _fits(child: Element, allowed: frozenset[str]) -> bool:
    is_ill_wrapped = child.tag == "objectXMLWrap" and (len(child) != 1 or has_own_text(child))
    return child.tag in allowed and not is_ill_wrapped


def _is_void(element: Element) -> bool:
    if element.tag in ("part", "recordId"):
        return not text_of(element)
    if element.tag == "dateRange":
        return not len(element)
    if element.tag == "nameEntry":
        return text_of(element) == UNNAMED and not any(inner.attrib for inner in element.iter())
    if element.tag == "entityType" or EAC.rules[str(element.tag)].holds_foreign:
        return False
    return not text_of(element) and not any(inner.attrib for inner in element.iter())


def _dissolve(group: Element) -> None:
    first = group[0]
    first.extend(group[1:])
    if is_internal(group):
        first.set("audience", "internal")
    for key, value in group.items():
        first.set(key, first.get(key, value))
    unwrap(group)


def _regroup(element: Element) -> None:
    """Put into wrappers, and into sets, what 2.0 wants there."""
    name = str(element.tag)
    for child in list(element):
        if EAC.allows(name, WRAPPERS.get(str(child.tag), "")):
            wrap(child, WRAPPERS[str(child.tag)])
    for tag in _MERGED:
        first, *others = element.findall(tag) or [element]
        for other in others:
            _merge(first, other)
    dates = [child for child in element if child.tag in ("date", "dateRange")]
    if len(dates) > 1 and EAC.allows(name, "dateSet"):
        wrap(dates[0], "dateSet").extend(map(detach, dates[1:]))
    if name == "eac" and len(identities := element.findall("cpfDescription")) > 1:
        wrap(identities[0], "multipleIdentities").extend(map(detach, identities[1:]))
    if name == "chronItem" and (
        len(element.findall("event")) > 1 or element.find("chronItemSet") is not None
    ):
        loose = [child for child in element if child.tag in ("event", "place")]
        etree.SubElement(element, "chronItemSet").extend(map(detach, loose))


def _merge(first: Element, other: Element) -> None:
    for holder in (first, other):
        holder.extend(_own_text(holder))
        for key in {"audience", "localType", "languageOfElement"}.intersection(holder.attrib):
            value = holder.attrib.pop(key)
            for child in holder:
                child.set(
                    key, "internal" if key == "audience" and value == "internal" else child.get(key, value)
                )
    first.extend(list(other))
    detach(other)


def _own_text(element: Element) -> list[Element]:
    """Take out the text of an element that should hold only elements."""
    loose = " ".join(" ".join(filter(None, [element.text, *(child.tail for child in element)])).split())
    element.text = None
    for child in element:
        child.tail = None
    if not loose:
        return []
    groups = _groups(str(element.tag))
    leaf = groups[0].names[0] if groups and groups[0].is_required else ""
    is_only_content = not len(element) and leaf and EAC.rules[leaf].holds_text
    paragraph = etree.SubElement(element, leaf) if is_only_content else etree.Element("p")
    paragraph.text = loose
    return [] if is_only_content else [paragraph]


def _order(element: Element, displaced: set[str]) -> list[Element]:
    notes: list[Element] = []
    ordered: list[Element] = []
    for group in _groups(str(element.tag)):
        members = [child for child in element if child.tag in group.names]
        for surplus in [] if group.repeats else members[1:]:
            members.remove(surplus)
            notes += _as_paragraphs(surplus, displaced)
        if not members and (group.is_required or _is_needed(element, group)):
            members = [_filler(element, group.names[0])]
        ordered += members
    element[:] = ordered
    return notes


def _is_needed(element: Element, group: _Group) -> bool:
    """The two models that need one child or another."""
    other = {"maintenanceAgency/agencyName": "agencyCode", "chronItem/event": "chronItemSet"}
    instead = other.get(f"{element.tag!s}/{group.names[0]}")
    return instead is not None and element.find(instead) is None


def _filler(parent: Element, name: str) -> Element:
    filler = etree.Element(name)
    if name in ("part", "recordId"):
        filler.text = parent.get("valueURI") or UNNAMED
    _conform(filler, set())
    if name == "entityType":
        filler.set(f"{{{KEPT}}}assumed", "true")
    return filler


def _as_paragraphs(stray: Element, displaced: set[str]) -> list[Element]:
    name = str(stray.tag)
    detach(stray)
    if len(stray) and not has_own_text(stray) and name != "p":
        paragraphs = [paragraph for child in list(stray) for paragraph in _as_paragraphs(child, displaced)]
        for paragraph in paragraphs if is_internal(stray) else ():
            paragraph.set("audience", "internal")
        # The container's attributes stay, on a paragraph without text.
        return [*_as_paragraphs(stray, displaced), *paragraphs]
    if not text_of(stray) and not stray.attrib:
        return []
    if name == "reference":
        stray = _in_paragraph(stray)
    elif name != "p":
        displaced.add(etree.QName(name).localname)
        stray.tag = "p"
        stray.set(f"{{{KEPT}}}element", etree.QName(name).localname)
    _conform(stray, displaced)
    return [stray]


def _in_paragraph(inline: Element) -> Element:
    paragraph = etree.Element("p")
    paragraph.append(inline)
    return paragraph


def _add_notes(element: Element, notes: list[Element]) -> bool:
    name = str(element.tag)
    if name in WRAPPERS.values() and len(element) == 1 and _is_void(element[0]):
        # In 2010 a wrapper may hold prose in place of members. That prose is its one member.
        return _add_notes(element[0], notes)
    holder = next((tag for tag in ("p", "item", "eventDescription") if EAC.allows(name, tag)), None)
    if holder:
        for note in notes:
            note.tag = holder
            _conform_attributes(note)
        element.extend(notes)
    elif EAC.allows(name, "descriptiveNote"):
        etree.SubElement(element, "descriptiveNote").extend(notes)
        _regroup(element)
        for note in element.iterfind("descriptiveNote/p"):
            _conform_attributes(note)
        _order(element, set())
    return bool(holder) or EAC.allows(name, "descriptiveNote")


def _conform_text(element: Element) -> None:
    name = str(element.tag)
    for child in list(element):
        if not EAC.allows(name, str(child.tag)):
            child.set(f"{{{KEPT}}}element", etree.QName(child).localname)
            child.tag = "span"
            child.tail = child.tail or " "
        _conform(child, set())
        if not EAC.allows(name, str(child.tag)):
            if is_internal(child):
                element.set("audience", "internal")
            unwrap(child)
    element.text = _spaced(element.text)
    for child in element:
        child.tail = _spaced(child.tail)
    if element.tag not in ("span", "reference") and not len(element):
        element.text = None if is_blank(element.text) else (element.text or "").strip(" ")


def _spaced(text: str | None) -> str | None:
    return re.sub(r"[ \t\r\n]+", " ", text) if text else None


def _conform_attributes(element: Element) -> None:
    rule = EAC.rules[str(element.tag)]
    if is_internal(element):
        element.set("audience", "internal")
    for key, value in element.items():
        kind = rule.attributes.get(key)
        if kind and kind.accepts(value.strip()):
            element.set(key, value.strip())
        elif not key.startswith("{") or key.startswith(f"{{{EAC.namespace}}}"):
            _set_aside(element, key)
    for key in rule.required:
        if element.get(key) is None:
            element.set(key, _DEFAULTS.get(key) or rule.attributes[key].choices[0])


def _set_aside(element: Element, key: str) -> None:
    if value := element.attrib.pop(key):
        element.set(f"{{{KEPT}}}{etree.QName(key).localname}", value)


def _conform_references(record: Element) -> None:
    ids: set[str] = set()
    for element in own_elements(record):
        if (name := element.get("id")) is not None:
            if name in ids or not is_name(name):
                _set_aside(element, "id")
            else:
                ids.add(name)
    for element in own_elements(record):
        kinds = EAC.rules[str(element.tag)].attributes
        for key, value in element.items():
            if kinds.get(key) is REFERENCES and not ids.issuperset(value.split() or [""]):
                _set_aside(element, key)
