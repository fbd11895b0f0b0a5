"""What EADI needs besides its rules: before a file is read, and as each unit and the header are finished."""

import re
from copy import deepcopy
from pathlib import Path

from lxml import etree

from crosswalks.ead import access, layout
from crosswalks.ead.dialect import PARENT_CODE, Context
from crosswalks.ead.eadi.checks import check_header, declare_missing
from crosswalks.ead.eadi.copies import write_copies
from crosswalks.ead.eadi.spelling import fold_names
from crosswalks.ead.layout import HOLE
from crosswalks.ead.marks import mark
from crosswalks.ead.prose import plain_text
from crosswalks.ead.shapes import mark_language
from crosswalks.ead.supplying import child, finding_aid_name, institution_code, open_text
from crosswalks.xml.trees import Element, detach, has_own_text, move_content
from ontology.closures import DESCRIPTION, FILES, closures_of
from ontology.languages import iso639_2, language_tag
from ontology.profiles.eadi import ADMINISTRATIVE, UNSTARRED
from ontology.terms import FG

CATALOGUING_EVENT = "Cataloging date"
_ISIL_COUNTRY = re.compile(r"([A-Za-z]{2})-")


def prepare(root: Element, context: Context) -> None:
    fold_names(root)
    eadid = root.find("eadheader/eadid")
    if eadid is not None and not eadid.get("repositorycode") and eadid.get("mainagencycode"):
        eadid.set("repositorycode", eadid.attrib.pop("mainagencycode"))
    check_header(root, f"{context.memory[Path].name}, <eadheader>", context.job)
    for archdesc in root.iterchildren("archdesc"):
        context.memory[PARENT_CODE] = archdesc.attrib.pop("rootunitid", "").strip()
    own = "" if eadid is None else eadid.get("repositorycode", "")
    for relation in root.iter("relatedmaterial"):
        _tell_relation(relation, own)


def _tell_relation(relation: Element, own_code: str) -> None:
    """One to a unit of another repository, or to a unit without a code, is no link within the archive."""
    for holder in (relation, *relation.iterchildren("unitid")):
        if holder.get("repositorycode") and relation.find("repositorycode") is None:
            etree.SubElement(relation, "repositorycode").text = holder.attrib.pop("repositorycode")
    code = plain_text(relation.find("repositorycode"))
    is_elsewhere = code.casefold() not in ("", own_code.strip().casefold())
    is_uncoded = relation.find("unitid") is None and relation.find("unittitle") is not None
    if (is_elsewhere or is_uncoded) and "{field=" not in relation.get("altrender", ""):
        mark(relation, "field", "related_record")


def is_for_staff(field: str, context: Context) -> bool:
    return field in (UNSTARRED if access.eadi_setting(context.job, "hide_unstarred") else ADMINISTRATIVE)


def state_language(element: Element, language: str) -> None:
    content = [inner for inner in element if inner.tag != "head"]
    if len(content) == 1 and content[0].tag == "p":
        element, content = content[0], list(content[0])
    version = etree.SubElement(element, "language", langcode=iso639_2(language) or "und")
    version.text, element.text = element.text, None
    version.extend(content)
    if language_tag(version.get("langcode", "")) != language:
        mark_language(version, language)


def finish_unit(element: Element, context: Context) -> None:
    for title in element.iterfind("did/unittitle"):
        _join_titles(title, context)
    for name in element.iterfind("did/origination/*"):
        if name.get(HOLE, "").startswith("creator ") and not name.get("role"):
            name.set("role", "creator")
    for item in element.iterfind("processinfo/chronlist/chronitem"):
        _name_event(item)
    if _is_map(context):
        _move_imprint(element)
    _state_flags(element, context)
    write_copies(element, context)


def _worded(name: str, words: str) -> Element:
    element = etree.Element(name)
    element.text = words
    return element


def _name_event(item: Element) -> None:
    dates = [date for date in item.iterchildren("date") if layout.is_new(date)]
    if dates and item.find("event") is None:
        item.insert(0, _worded("event", CATALOGUING_EVENT))
        item[:0] = dates


def _join_titles(unittitle: Element, context: Context) -> None:
    """The title does not repeat: its versions are `language` elements in one."""
    titles = [title for title in unittitle.iterchildren("title") if set(title.attrib) <= {HOLE}]
    if len(titles) < 2 or has_own_text(unittitle):
        return
    for title in titles:
        if title.find("language") is None:
            state_language(title, context.language or "und")
    for title in titles[1:]:
        move_content(detach(title), titles[0])


def _is_map(context: Context) -> bool:
    unit = context.unit
    kinds = {kind.casefold() for kind in unit.texts(FG.materialType)}
    return bool(kinds & {"map", "maps", "מפה", "מפות"} or unit.values(FG.mapType) or unit.values(FG.mapScale))


def _move_imprint(element: Element) -> None:
    for imprint in element.findall("did/unittitle/imprint"):
        if imprint.get(HOLE) is None:
            layout.remove(imprint)
            etree.SubElement(etree.SubElement(element, "bibliography"), "bibref").append(imprint)


def _state_flags(element: Element, context: Context) -> None:
    """On every closed unit, since a portal shows whatever has no flags of its own."""
    own = {closure.scope for closure in access.in_force(closures_of(context.unit), context.job)}
    scope = next((scope for scope in (DESCRIPTION, FILES) if scope in own | context.inherited), None)
    if scope is None:
        return
    meaning = context.memory[access.FLAGS_MARK] = access.flag_meaning(context.job) or access.TRUE_BLOCKS
    blocks, allows = ("true", "false") if meaning == access.TRUE_BLOCKS else ("false", "true")
    notice = child(element, "accessrestrict")
    notice.set("digitalobjectsaccess", blocks)
    notice.set("metadataaccess", blocks if scope == DESCRIPTION else allows)
    if scope not in own:
        mark(element, "flags", "inherited")


def finish(root: Element, context: Context) -> None:
    header = child(root, "eadheader", 0)
    eadid = _complete_eadid(header, context)
    _date_header(header, context.job.now.date().isoformat())
    header[:] = sorted(header, key=lambda part: (part.tag != "eadid", part.tag == "revisiondesc"))
    for code in root.iterfind(".//relatedmaterial/unitid"):
        if layout.is_new(code) and eadid.get("repositorycode"):
            code.addnext(_worded("repositorycode", eadid.get("repositorycode", "")))
    if meaning := context.memory.get(access.FLAGS_MARK):
        mark(root, access.FLAGS_MARK, meaning)
    declare_missing(root, context.job)


def _complete_eadid(header: Element, context: Context) -> Element:
    eadid = child(header, "eadid", 0)
    eadid.text = eadid.text or (None if eadid.get("identifier") else finding_aid_name(context))
    code = eadid.get("repositorycode") or institution_code(context)
    stated = (open_text(unit, FG.institutionCountry) for unit in reversed(context.holdings.ancestors))
    prefix = _ISIL_COUNTRY.match(code)
    country = next(filter(None, stated), "") or (prefix[1] if prefix else context.job.institution("country"))
    for name, value in (("repositorycode", code), ("countrycode", country), ("identifier", eadid.text)):
        if value and not eadid.get(name):
            eadid.set(name, value)
    return eadid


def _date_header(header: Element, today: str) -> None:
    """The creation date is that of this file, so the one before becomes a revision."""
    profile, revisions = child(header, "profiledesc"), child(header, "revisiondesc")
    for creation in profile.findall("creation"):
        detach(creation)
        if has_own_text(creation) or [date.get("normal") for date in creation] not in ([], [today]):
            revisions.append(_as_change(creation))
    profile.insert(0, etree.Element("creation"))
    etree.SubElement(profile[0], "date", normal=today)
    if not any(date.get("normal") or plain_text(date) for date in revisions.iterfind("change/date")):
        change = etree.SubElement(revisions, "change")
        change.extend([etree.Element("date", normal=today), _worded("item", "Exported")])


def _as_change(creation: Element) -> Element:
    change = etree.Element("change", dict(creation.attrib))
    if (date := creation.find("date")) is not None:
        change.append(deepcopy(date) if has_own_text(creation) else date)
        change[0].tail = None
    item = etree.SubElement(change, "item")
    move_content(creation, item)
    if not plain_text(item):
        item.text = "The earlier file was created"
    return change
