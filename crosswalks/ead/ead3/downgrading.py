"""A filled layout, from EAD3 into EAD 2002. What has no counterpart is left for `conform` to place."""

from collections.abc import Callable
from itertools import pairwise

from lxml import etree

from crosswalks.ead.dialect import Context
from crosswalks.ead.ead3 import dates
from crosswalks.ead.ead3.header import downgrade_control
from crosswalks.ead.ead3.parts import separator
from crosswalks.ead.ead3.spellings import LINK_ATTRIBUTES, LINKS, NUMERATIONS, TERMS
from crosswalks.ead.grammar import grammar_of
from crosswalks.ead.layout import HOLE, INTERNAL, is_internal
from crosswalks.ead.marks import mark
from crosswalks.ead.moves import field_in, hand_over, is_all_open, keep_internal, set_beside
from crosswalks.ead.shapes import language_of, mark_language
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import (
    Element,
    append_text,
    detach,
    has_own_words,
    rename_attribute,
    text_of,
    unwrap,
    wrap_content,
)

_RENAMED = {"footnote": "note", "controlnote": "note", "legalstatus": "accessrestrict"}
_RENAMED |= {"chronitemset": "eventgrp", "relations": "relatedmaterial"}
_RENDERINGS = {"foreign": "italic", "quote": "doublequote"}
_OLD_NUMERATIONS = {new: old for old, new in NUMERATIONS.items()}
_TYPE_NAMES = ("unitdatetype", "listtype", "dsctype")


def downgrade(root: Element, context: Context) -> None:
    # Inner elements come first, so that each is complete when the one around it moves it.
    for element in reversed(list(root.iter("{}*"))):
        tag = str(element.tag)
        if tag in _RENAMED:
            element.tag = _RENAMED[tag]
        if element.attrib:
            _respell(element)
        if reshape := _RESHAPERS.get(tag):
            reshape(element)


def _respell(element: Element) -> None:
    tag = str(element.tag)
    if tag in LINKS and tag != "title":
        for old, new in LINK_ATTRIBUTES.items():
            rename_attribute(element, new, f"{{{XLINK}}}{old}")
    if tag in TERMS:
        rename_attribute(element, "identifier", "authfilenumber")
        rename_attribute(element, "relator", "role")
    for name in _TYPE_NAMES:
        rename_attribute(element, name, "type")
    rename_attribute(element, "otherdsctype", "othertype")
    if tag == "didnote" or grammar_of("ead").allows_attribute(tag, "type"):
        rename_attribute(element, "localtype", "type")
    if element.get("lang") is not None:
        mark_language(element, language_of(element, None))
        del element.attrib["lang"]


def _term(element: Element) -> None:
    for place in element.findall("geographiccoordinates"):
        if is_all_open(place):
            mark(element, "coordinates", f"{place.get('coordinatesystem', '')} {text_of(detach(place))}")
    parts = element.findall("part")
    if not parts:
        return
    for part in parts:
        part.tail = None
    for before, after in pairwise(filter(text_of, parts)):
        before.tail = separator(element, text_of(before), text_of(after))
    element.text = None
    if len(parts) == 1:
        rename_attribute(parts[0], "identifier", "authfilenumber")
        for name in ("authfilenumber", "source", "rules"):
            if element.get(name) is None and (value := parts[0].attrib.pop(name, "")):
                element.set(name, value)
    for part in parts:
        if not part.attrib:
            unwrap(part)


def _link(element: Element) -> None:
    if element.get(f"{{{XLINK}}}href") and not element.get("target"):
        element.tag = f"ext{element.tag!s}"


def _emphasis(element: Element) -> None:
    element.set("render", element.get("render", _RENDERINGS[str(element.tag)]))
    element.tag = "emph"


def _didnote(element: Element) -> None:
    element.tag = "note"
    wrap_content(element, "p")


def _flatten_dates(element: Element, tag: str) -> None:
    if INTERNAL(element):
        element.set("audience", "internal")
    words, normal = dates.wording(element), dates.normal_form(element)
    del element[:]
    for name in ("standarddate", "notbefore", "notafter"):
        element.attrib.pop(name, "")
    element.tag, element.text = tag, words
    if normal:
        element.set("normal", normal)


def _did(did: Element) -> None:
    """A structured date that a `unitdate` also words gives that its normal form."""
    worded = {_value_key(date): date for date in did.iterchildren("unitdate") if field_in(date)}
    for date in did.findall("unitdatestructured"):
        _flatten_dates(date, "unitdate")
        if (twin := worded.get(_value_key(date))) is not None and is_internal(twin) == is_internal(date):
            twin.attrib.update({key: value for key, value in date.items() if key not in twin.attrib})
            detach(date)


def _value_key(element: Element) -> tuple[str, ...]:
    return tuple(element.get(HOLE, "").split(" ")[:2])


def _chronitem(item: Element) -> None:
    for date in list(item.iterchildren("datesingle", "daterange", "dateset")):
        _flatten_dates(date, "date")
    for holder in (item, *item.findall("eventgrp")):
        event = holder.find("event")
        for place in reversed(holder.findall("geogname")) if event is not None else ():
            assert event is not None
            detach(place).tail, event.text = f": {event.text or ''}", None
            event.insert(0, place)
    groups = item.findall("eventgrp")
    for group in groups[1:]:
        for event in list(group):
            keep_internal(event, group)
            groups[0].append(event)
        detach(group)


def _physdesc(element: Element) -> None:
    kind = element.get("localtype")
    if kind in ("extent", "physfacet", "dimensions"):
        del element.attrib["localtype"]
    elif field_in(element):
        kind = "extent" if field_in(element) == "extent" else "physfacet"
    else:
        return
    hand_over(element, wrap_content(element, kind))


def _structured_extent(element: Element) -> None:
    element.tag = "physdesc"
    extent = element.makeelement("extent")
    hand_over(element, extent)
    for part in list(element.iterchildren("quantity", "unittype")):
        append_text(extent, " " if extent.text or len(extent) else "")
        extent.append(detach(part))
        if not part.attrib:
            unwrap(part)
    element.insert(0, extent)
    for note in element.findall("descriptivenote"):
        note.tag = "physfacet"


def _extents(group: Element) -> None:
    for extent in list(group):
        set_beside(detach(extent), group)
    if not has_own_words(group):
        detach(group)


def _langmaterial(element: Element) -> None:
    for group in element.findall("languageset"):
        script = group.find("script")
        for part in list(group):
            if part.tag == "language" and script is not None and script.get("scriptcode"):
                part.set("scriptcode", script.get("scriptcode", ""))
            if part.tag != "script":
                set_beside(detach(part), group)
        detach(group)
    for note in element.findall("descriptivenote"):
        note.tag = "langmaterial"
        set_beside(detach(note), element)
    for language in element.findall("language")[:-1]:
        language.tail = ", "
    if not any(language.attrib or language.text for language in element):
        detach(element)


def _dao(element: Element) -> None:
    if element.get("daotype") == "unknown":
        del element.attrib["daotype"]
    for note in element.findall("descriptivenote"):
        note.tag = "daodesc"


def _daoset(element: Element) -> None:
    _dao(element)
    element.tag = "daogrp"
    for link in element.findall("dao"):
        link.tag = "daoloc"
        rename_attribute(link, "label", f"{{{XLINK}}}label")


def _relation(element: Element) -> None:
    element.tag = "p"
    for date in list(element.iterchildren("datesingle", "daterange", "dateset")):
        _flatten_dates(date, "date")
    for part in element:
        part.tail = " "
    if address := element.attrib.pop("href", ""):
        etree.SubElement(element, "extref", {f"{{{XLINK}}}href": address}).text = address


def _list(element: Element) -> None:
    if element.get("type") == "unordered":
        is_simple = element.get("mark") == "none" and element.attrib.pop("mark")
        element.set("type", "simple" if is_simple else "marked")
    if numeration := _OLD_NUMERATIONS.get(element.get("numeration", "")):
        element.set("numeration", numeration)


_RESHAPERS: dict[str, Callable[[Element], None]] = {
    **dict.fromkeys(TERMS, _term),
    **dict.fromkeys(("ref", "ptr"), _link),
    **dict.fromkeys(_RENDERINGS, _emphasis),
    "did": _did,
    "didnote": _didnote,
    "physdesc": _physdesc,
    "physdescstructured": _structured_extent,
    "physdescset": _extents,
    "langmaterial": _langmaterial,
    "dao": _dao,
    "daoset": _daoset,
    "relation": _relation,
    "list": _list,
    "chronitem": _chronitem,
    "control": downgrade_control,
}
