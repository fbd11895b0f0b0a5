"""EAD3's `control`: made from the header of EAD 2002, and completed with what the schema requires."""

from copy import deepcopy

from lxml import etree

from crosswalks.ead.dialect import Context
from crosswalks.ead.layout import HOLE, TEXT, add_hole, holes_in, is_internal
from crosswalks.ead.marks import mark_supplied
from crosswalks.ead.moves import hand_over, is_all_open, keep_internal
from crosswalks.ead.names import entity_of
from crosswalks.ead.supplying import child, finding_aid_name, institution_code, open_text
from crosswalks.xml.trees import (
    Element,
    detach,
    has_own_words,
    rename_attribute,
    text_of,
    unwrap,
    wrap,
    wrap_content,
)
from crosswalks.xml.writing import xml_safe
from ontology.closures import closures_of
from ontology.entities import name_of
from ontology.terms import DCTERMS, FG


def complete_control(root: Element, context: Context) -> None:
    control = child(root, "control", 0)
    if control.find("recordid") is None:
        child(control, "recordid", 0).text = finding_aid_name(context)
        if control.find("maintenanceagency/agencycode") is None and (code := institution_code(context)):
            child(child(control, "maintenanceagency"), "agencycode", 0).text = code
    if control.find("filedesc") is None:
        title = open_text(context.unit, DCTERMS.title) or finding_aid_name(context)
        filedesc = child(control, "filedesc")
        child(child(filedesc, "titlestmt"), "titleproper").text = title
        mark_supplied(filedesc)
    if control.find("maintenancestatus") is None:
        mark_supplied(etree.SubElement(control, "maintenancestatus", value="derived"))
    if control.find("maintenanceagency/agencyname") is None:
        name = child(child(control, "maintenanceagency"), "agencyname")
        name.text = xml_safe(_agency_name(context))
        mark_supplied(name)
    if control.find("maintenancehistory") is None:
        history, today = child(control, "maintenancehistory"), context.job.now.date().isoformat()
        event = etree.SubElement(history, "maintenanceevent")
        date = etree.Element("eventdatetime", standarddatetime=today)
        date.text = today
        _state_event(event, "derived", date, "machine").text = "fondsgraph"
        mark_supplied(history)


def _agency_name(context: Context) -> str:
    """The repository that the unit or one above it names, or else the archive."""
    for unit in (context.unit, *reversed(context.holdings.ancestors)):
        for link in sorted(unit.links(FG.repository), key=str):
            is_closed = any(closure.covers(FG.repository, link) for closure in closures_of(unit))
            if not is_closed and (repository := entity_of(link, context)):
                return name_of(repository)
    return context.job.institution("name")


def _state_event(event: Element, kind: str, date: Element, agent_kind: str = "unknown") -> Element:
    """Begin a `maintenanceevent`, and give its empty `agent`."""
    agent = etree.Element("agent")
    event[:0] = [
        etree.Element("eventtype", value=kind),
        date,
        etree.Element("agenttype", value=agent_kind),
        agent,
    ]
    return agent


def upgrade_header(header: Element) -> None:
    header.tag = "control"
    for eadid in header.findall("eadid"):
        _identifiers(header, eadid)
    if status := header.attrib.pop("findaidstatus", ""):
        etree.SubElement(
            etree.SubElement(header, "localcontrol", localtype="findaidstatus"), "term"
        ).text = status
    for group in list(header.iterchildren("profiledesc", "revisiondesc")):
        for part in list(group):
            if part.tag in _PARTS:
                keep_internal(part, group)
                header.append(detach(part))
                _PARTS[str(part.tag)](header, part)
        if not len(group) and not has_own_words(group) and not set(group.attrib) - {"audience"}:
            detach(group)


def _identifiers(control: Element, eadid: Element) -> None:
    eadid.tag = "recordid"
    rename_attribute(eadid, "url", "instanceurl")
    for name in ("identifier", "publicid", "urn"):
        if value := eadid.attrib.pop(name, ""):
            other = etree.SubElement(control, "otherrecordid", localtype=name)
            other.text = value
            keep_internal(other, eadid)
    agency, holes = child(control, "maintenanceagency"), holes_in(eadid)
    if not is_internal(eadid) and (country := eadid.attrib.pop("countrycode", "")):
        agency.set("countrycode", country)
    code = etree.Element("agencycode")
    code.text = eadid.attrib.pop("mainagencycode", "")
    keep_internal(code, eadid)
    eadid.attrib.pop(HOLE, "")
    for hole in holes:
        add_hole(code if hole.field == "institution_code" else eadid, hole.field, hole.key, TEXT)
    if code.text:
        agency.insert(0, code)


def _creation(control: Element, creation: Element) -> None:
    first = creation.find("date")
    date = etree.Element("eventdatetime")
    if first is not None and is_all_open(first):
        date.text = text_of(first)
        date.attrib.update({"standarddatetime": first.get("normal", "")} if first.get("normal") else {})
    creation.tag = "eventdescription"
    event = wrap(creation, "maintenanceevent")
    keep_internal(event, creation)
    _state_event(event, "created", date)
    child(control, "maintenancehistory").append(event)


def _change(control: Element, change: Element) -> None:
    """A `change`, or a list of them without dates."""
    date = change.find("date")
    date = etree.Element("date") if date is None else detach(date)
    date.tag, change.tag = "eventdatetime", "maintenanceevent"
    rename_attribute(date, "normal", "standarddatetime")
    for item in change:
        item.tag = "eventdescription"
    _state_event(change, "revised", date)
    child(control, "maintenancehistory").append(change)


def _langusage(control: Element, usage: Element) -> None:
    languages = usage.findall("language")
    declarations = [usage, *(etree.SubElement(control, "languagedeclaration") for _ in languages[1:])]
    copies = [deepcopy(language) for language in languages]
    is_worded = has_own_words(usage) or len(usage) > len(languages)
    for language in languages:
        (unwrap if is_worded and not is_internal(language) else detach)(language)
    if is_worded:
        wrap_content(wrap_content(usage, "descriptivenote"), "p")
    usage.tag, usage.text = "languagedeclaration", None
    for declaration, language in zip(declarations, copies, strict=False):
        keep_internal(declaration, usage)
        script = language.attrib.pop("scriptcode", "")
        language.tail = None
        declaration[:0] = [language, etree.Element("script", {"scriptcode": script} if script else {})]


def _descrules(control: Element, rules: Element) -> None:
    rules.tag = "conventiondeclaration"
    hand_over(rules, wrap_content(rules, "citation"), "lang")


_PARTS = {
    "creation": _creation,
    "change": _change,
    "list": _change,
    "langusage": _langusage,
    "descrules": _descrules,
}
