"""The header of EAD 2002, made from EAD3's `control`."""

from lxml import etree

from crosswalks.ead.layout import add_hole, holes_in, is_internal
from crosswalks.ead.marks import mark
from crosswalks.ead.moves import hand_over, is_all_open, keep_internal
from crosswalks.ead.supplying import child
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element, append_text, detach, rename_attribute, text_of, wrap_content

# These have no element in EAD 2002, so each becomes a note with this label.
_LABELS = {
    "otherrecordid": "Other identifier",
    "representation": "Representation",
    "maintenancestatus": "Maintenance status",
    "publicationstatus": "Publication status",
    "maintenanceagency": "Maintenance agency",
    "rightsdeclaration": "Rights",
    "localtypedeclaration": "Local types",
    "localcontrol": "Local control",
    "sources": "Sources",
}


def downgrade_control(control: Element) -> None:
    control.tag = "eadheader"
    _identifiers(control)
    for part in list(control):
        if part.tag in _LABELS:
            _as_note(control, part)
        elif part.tag == "languagedeclaration":
            _language(control, part)
        elif part.tag == "conventiondeclaration":
            _convention(control, part)
        elif part.tag == "maintenancehistory":
            part.tag = "revisiondesc"
            for event in part.findall("maintenanceevent"):
                _change(event)
            if not len(part):
                detach(part)


def _identifiers(control: Element) -> None:
    eadid = child(control, "recordid", 0)
    eadid.tag = "eadid"
    rename_attribute(eadid, "instanceurl", "url")
    for agency in control.iterfind("maintenanceagency"):
        code = agency.find("agencycode")
        if code is not None and is_all_open(code) and not is_internal(agency):
            eadid.set("mainagencycode", text_of(detach(code)))
            for hole in holes_in(code):
                add_hole(eadid, hole.field, hole.key, "@mainagencycode")
        if not is_internal(agency) and (country := agency.attrib.pop("countrycode", "")):
            eadid.set("countrycode", country)


def _as_note(control: Element, part: Element) -> None:
    detach(part)
    if value := part.attrib.pop("value", ""):
        part.text = value if text_of(part) in ("", value) else f"{value}: {part.text}"
    if not text_of(part) and not any(inner.attrib for inner in part.iter()):
        return
    if (address := part.attrib.pop("href", None)) is not None:
        wrap_content(part, "extref").set(f"{{{XLINK}}}href", address)
    part.set("label", _LABELS[str(part.tag)])
    rename_attribute(part, "localtype", "type")
    if part.tag in ("otherrecordid", "representation") or not len(part):
        wrap_content(part, "p")
    for citation in part.iterfind(f"citation[@{{{XLINK}}}href]"):
        link = wrap_content(citation, "extref")
        link.attrib.update({key: citation.attrib.pop(key) for key in list(citation.attrib) if XLINK in key})
    for line in part:
        line.tag = "p" if line.tag in ("agencyname", "otheragencycode", "term", "citation") else line.tag
    part.tag = "note"
    child(child(control, "filedesc", 1), "notestmt").append(part)


def _language(control: Element, declaration: Element) -> None:
    language, script = declaration.find("language"), declaration.find("script")
    if language is not None and script is not None and is_all_open(script):
        language.attrib.update(
            {"scriptcode": script.get("scriptcode", "")} if script.get("scriptcode") else {}
        )
        detach(script)
        if name := text_of(script):
            language.tail = f" ({name}) "
    declaration.tag = "langusage"
    child(control, "profiledesc").append(detach(declaration))


def _convention(control: Element, declaration: Element) -> None:
    citation = declaration.find("citation")
    if citation is not None:
        rules = etree.SubElement(child(control, "profiledesc"), "descrules")
        keep_internal(rules, declaration, citation)
        hand_over(citation, rules)
        rules.append(detach(citation))
        citation.tag = "extref" if citation.get(f"{{{XLINK}}}href") else "title"
    if text_of(declaration) or set(declaration.attrib) - {"audience"}:
        declaration.tag = "localcontrol"
        _as_note(control, declaration)
        declaration.set("label", "Conventions")
    else:
        detach(declaration)


def _change(event: Element) -> None:
    event.tag = "change"
    for part in list(event):
        if part.tag == "eventdatetime":
            part.tag = "date"
            if moment := part.attrib.pop("standarddatetime", ""):
                part.set("normal", moment.partition("T")[0])
                part.text = part.text or moment
                if "T" in moment and moment != part.text:
                    mark(part, "standarddatetime", moment)
            continue
        if value := part.attrib.pop("value", ""):
            append_text(part, "" if value in ("unknown", text_of(part)) else value)
        part.tag = "item"
        if not text_of(part) and not part.attrib:
            detach(part)
