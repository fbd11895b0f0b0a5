"""A filled layout, from EAD 2002 into EAD3. What has no counterpart is left for `conform` to place."""

from collections.abc import Callable
from copy import deepcopy

from lxml import etree

from crosswalks.ead.dialect import Context
from crosswalks.ead.ead3.control import upgrade_header
from crosswalks.ead.ead3.spellings import LINK_ATTRIBUTES, LINKS, NUMERATIONS, TERMS
from crosswalks.ead.layout import HOLE
from crosswalks.ead.marks import SPARE, mark, take_mark
from crosswalks.ead.moves import field_in, hand_over, lift_dates_from_titles, move_in_unit, set_beside
from crosswalks.ead.shapes import mark_language
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import (
    Element,
    detach,
    has_own_words,
    local_name,
    move_content,
    rename_attribute,
    unwrap,
    wrap,
    wrap_content,
)
from ontology.languages import iso639_2, language_tag

_NAMES = ("name", "persname", "corpname", "famname")
_TYPE_NAMES = {"unitdate": "unitdatetype", "list": "listtype", "dsc": "dsctype"}
_RENAMED = {"extref": "ref", "extptr": "ptr", "eventgrp": "chronitemset", "daodesc": "descriptivenote"}
_RENAMED |= {"extrefloc": "ref", "refloc": "ref", "extptrloc": "ptr", "ptrloc": "ptr", "legalstatus": "p"}


def upgrade(root: Element, context: Context) -> None:
    lift_dates_from_titles(root)
    elements = list(root.iter("{}*"))
    for element in elements:
        if element.attrib:
            _respell(element)
    # Inner elements come first, so that each is complete when the one around it moves it.
    for element in reversed(elements):
        tag = str(element.tag)
        if tag in _RENAMED:
            element.tag = _RENAMED[tag]
        elif reshape := _RESHAPERS.get(tag):
            reshape(element)


def state_language(element: Element, tag: str) -> None:
    code = iso639_2(tag)
    if code and language_tag(code) == tag:
        element.set("lang", code)
    else:
        mark_language(element, tag)


def respell_link(element: Element) -> None:
    element.attrib.pop(f"{{{XLINK}}}type", "")
    element.attrib.pop("linktype", "")
    for old, new in LINK_ATTRIBUTES.items():
        rename_attribute(element, f"{{{XLINK}}}{old}", new)
        rename_attribute(element, old, new)


def _respell(element: Element) -> None:
    tag = str(element.tag)
    if tag in LINKS:
        respell_link(element)
    if tag in TERMS:
        rename_attribute(element, "authfilenumber", "identifier")
        rename_attribute(element, "role", "relator")
    elif tag == "abstract":
        rename_attribute(element, "langcode", "lang")
    elif tag == "dsc":
        rename_attribute(element, "othertype", "otherdsctype")
    rename_attribute(element, "type", _TYPE_NAMES.get(tag, "localtype"))
    if "{lang=" in element.get(SPARE, "") and not element.get("lang"):
        state_language(element, take_mark(element, "lang"))


def _term(element: Element) -> None:
    wrap_content(element, "part")
    if element.tag == "title" and element.get("href"):
        _pass_link(element, wrap_content(element[0], "ref"))


def _citation(element: Element) -> None:
    if element.get("href") and element.find(".//ref") is None:
        _pass_link(element, wrap_content(element, "ref"))
    parent = element.getparent()
    if parent is not None and parent.tag in ("p", "item", "event", "entry") and not element.attrib:
        unwrap(element)


def _pass_link(source: Element, link: Element) -> None:
    for name in LINK_ATTRIBUTES.values():
        if (value := source.attrib.pop(name, None)) is not None:
            link.set(name, value)


def _named(element: Element) -> None:
    """`origination` and `repository` hold only names now, and the latter an address."""
    others = [child for child in element if child.tag not in (*_NAMES, "address")]
    if not others and not has_own_words(element):
        return
    has_names = next(element.iterchildren(*_NAMES), None) is not None
    kept = [detach(child) for child in element.findall("*") if child not in others]
    if has_names and element.tag == "repository":
        kept.append(wrap(wrap_content(element, "addressline"), "address"))
    elif has_names:
        # Such as “photographer”, which is no name of its own.
        note = element.makeelement("didnote", label=str(element.tag))
        move_content(element, note)
        set_beside(note, element)
    else:
        name = wrap_content(element, "corpname" if element.tag == "repository" else "name")
        hand_over(element, name, "lang", "source", "identifier", "normal")
        wrap_content(name, "part")
    element.extend(kept)


def _physdesc(element: Element) -> None:
    for child in list(element.iterchildren("extent", "physfacet", "dimensions")):
        if (kind := child.get("localtype")) is not None:
            mark(child, "type", kind)
        child.set("localtype", str(child.tag))
        child.tag = "physdesc"
        set_beside(detach(child), element)
        if not field_in(element) and not len(element) and not has_own_words(element):
            for key, value in element.items():
                if key not in child.attrib:
                    child.set(key, value)
                elif child.get(key) != value and key not in (HOLE, "audience"):
                    mark(child, f"physdesc.{local_name(key)}", value)
            detach(element)
    if field_in(element) and element.get("localtype") is None:
        element.set("localtype", "extent" if field_in(element) == "extent" else "physfacet")


def _langmaterial(element: Element) -> None:
    languages = element.findall("language")
    if has_own_words(element) or len(languages) < len(element):
        copies = [deepcopy(language) for language in languages]
        for language in languages:
            unwrap(language)
        note = wrap_content(element, "descriptivenote")
        wrap_content(note, "p")
        hand_over(element, note, "lang")
        element[:0] = languages = copies
    element.text = None
    for language in languages:
        language.tail = None
        if script := language.attrib.pop("scriptcode", ""):
            etree.SubElement(wrap(language, "languageset"), "script", scriptcode=script)


def _note(element: Element) -> None:
    parent = element.getparent()
    assert parent is not None
    if parent.tag == "notestmt":
        element.tag = "controlnote"
    elif parent.tag == "did" and len(element) == 1 and element[0].tag == "p" and not element[0].attrib:
        element.tag = "didnote"
        unwrap(element[0])
    elif parent.tag == "did":
        element.tag = "odd"
        move_in_unit(element)
    else:
        element.tag = "odd" if field_in(element) or parent.find("did") is not None else "footnote"


def _dao(element: Element) -> None:
    parent = element.getparent()
    if parent is not None and parent.tag != "did":
        move_in_unit(element, "did")


def _daogrp(element: Element) -> None:
    locations = element.findall("daoloc")
    for location in locations:
        location.tag = "dao"
        rename_attribute(location, f"{{{XLINK}}}label", "label")
    element.tag = "daoset"
    _dao(element)
    if len(locations) == 1:
        # A set has two members at least.
        only = locations[0]
        only.attrib.update({key: value for key, value in element.items() if key not in only.attrib})
        only.extend(element.findall("descriptivenote"))
        set_beside(detach(only), element)
        element.tag = "daogrp"
        if not len(element):
            detach(element)


def _list(element: Element) -> None:
    kind = element.get("listtype")
    if kind in ("simple", "marked"):
        element.set("listtype", "unordered")
        if kind == "simple" and element.get("mark") is None:
            element.set("mark", "none")
    if numeration := NUMERATIONS.get(element.get("numeration", "")):
        element.set("numeration", numeration)


def _chronitem(element: Element) -> None:
    for date in element.findall("date"):
        date.tag = "datesingle"
        first, _, last = date.attrib.pop("normal", "").partition("/")
        if last:
            date.attrib.update({"notbefore": first, "notafter": last})
        elif first:
            date.set("standarddate", first)


_RESHAPERS: dict[str, Callable[[Element], None]] = {
    **dict.fromkeys(TERMS, _term),
    **dict.fromkeys(("archref", "bibref"), _citation),
    **dict.fromkeys(("origination", "repository"), _named),
    "physdesc": _physdesc,
    "langmaterial": _langmaterial,
    "note": _note,
    "dao": _dao,
    "daogrp": _daogrp,
    "list": _list,
    "chronitem": _chronitem,
    "eadheader": upgrade_header,
}
