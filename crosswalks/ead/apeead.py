"""apeEAD: the rules of EAD 2002 that it has attributes for, and what Archives Portal Europe requires."""

from collections.abc import Iterator
from dataclasses import replace

from crosswalks.ead import ead2002
from crosswalks.ead.dialect import COMPONENTS, Context, Rule
from crosswalks.ead.grammar import grammar_of
from crosswalks.ead.grammar.code_lists import AGENCY_CODE, COUNTRY_CODE, UNKNOWN_AGENCY
from crosswalks.ead.layout import INTERNAL, is_internal
from crosswalks.ead.marks import SPARE, mark, take_marks
from crosswalks.ead.moves import field_in, is_all_open, lift_dates_from_titles, move_in_unit
from crosswalks.ead.prose import squeezed
from crosswalks.ead.supplying import child, complete_header, finding_aid_name
from crosswalks.ead.typed_notes import UNIT_FIELDS
from crosswalks.xml.trees import Element, detach, text_of, unwrap, wrap_content
from ontology.dates import parse_date
from ontology.fields import Kind

_GRAMMAR = grammar_of("apeead")
_SETTING = "Set “code” under [institution] in fondsgraph.toml to the ISIL that the portal knows you by."


def _rules() -> Iterator[Rule]:
    """Those of EAD 2002 whose elements apeEAD can tell apart. The other fields go out as typed notes."""
    for rule in ead2002.DIALECT.rules:
        name = rule.steps[-1].partition("|")[0]
        is_told_by_source = rule.field == "theme" or rule.when is ead2002.only_if_marked
        has_attributes = all(_GRAMMAR.allows_attribute(name, key) for key in rule.conditions)
        if has_attributes and not is_told_by_source:
            yield replace(rule, read_only=False, remark="") if rule.field == "mentioned" else rule


def _finish_unit(unit: Element, context: Context) -> None:
    ead2002.DIALECT.finish_unit(unit, context)
    lift_dates_from_titles(unit)
    for element in INTERNAL(unit):
        _as_internal_note(element)
    for abstract in unit.findall("did/abstract"):
        _say_field(abstract)
        abstract.tag = "scopecontent"
        wrap_content(abstract, "p")
        move_in_unit(abstract)
    for name in unit.iterfind("controlaccess/*[@role='mentioned']"):
        del name.attrib["role"]
    # The portal searches by the normal form.
    for date in unit.iterfind("did/unitdate"):
        if date.get("normal") is None and is_all_open(date):
            parsed = parse_date(text_of(date), order=context.job.options.date_order)
            date.attrib.update({"normal": parsed.iso} if parsed.iso and not parsed.problem else {})
    for listing in list(unit.iter("chronlist", "list")):
        _as_plain_list(listing)


def _say_field(element: Element) -> None:
    """So that the value comes back as its field, from an element that would be read as another."""
    field = UNIT_FIELDS.get(field_in(element))
    is_partly_internal = not is_internal(element) and bool(INTERNAL(element))
    if (
        field
        and not is_partly_internal
        and field.kind in (Kind.TEXT, Kind.NOTE)
        and field.name != "container"
    ):
        mark(element, "typed", field.name)


def _as_internal_note(element: Element) -> None:
    """Among a unit's fields, only a `note` can say that it is internal."""
    parent, field = element.getparent(), UNIT_FIELDS.get(field_in(element))
    is_typed = "{typed=" in element.get(SPARE, "")
    is_field = parent is not None and parent.tag in ("did", "archdesc", *COMPONENTS)
    if element.tag == "note" or not is_field or not (is_typed or (field and field.kind is not Kind.AGENT)):
        return
    if element.tag in ("dao", "daogrp") or any(field_in(inner) for inner in element.iterdescendants()):
        return
    _say_field(element)
    heading = element.find("head")
    label = text_of(detach(heading)) if heading is not None else field.label() if field else ""
    element.set("label", element.get("label", label))
    if not _GRAMMAR.allows(str(element.tag), "p"):
        wrap_content(element, "p")
    element.tag = "note"
    move_in_unit(element, "did")


def _as_plain_list(listing: Element) -> None:
    """A date and its events, or a term and its definition, become one item."""
    for row in list(listing.iterchildren("chronitem", "defitem", "listhead")):
        cells = [cell for cell in row.xpath("*[not(self::eventgrp)] | eventgrp/*") if not is_internal(cell)]
        for number, cell in enumerate(cells[:-1]):
            cell.tail = ("; " if number else ": ") + (cell.tail or "").strip()
        for cell in cells:
            if not cell.attrib:
                unwrap(cell)
        row.tag, listing.tag = "item", "list"


def _finish(root: Element, context: Context) -> None:
    header = root.find("eadheader")
    if header is not None and is_internal(header):
        detach(header)
    complete_header(root, context)
    if header is not None and is_internal(header):
        header.tag = "note"
        child(child(child(root, "eadheader"), "filedesc"), "notestmt").append(header)
    for filedesc in root.iterfind("eadheader/filedesc"):
        # It has no attribute to keep the mark in.
        take_marks(filedesc, "supplied")
    _identify(root, context)
    _put_fonds_on_top(child(root, "archdesc"), context)
    if is_internal(root) or INTERNAL(root):
        message = 'The file holds what is closed, marked audience="internal". For the portal, add --public.'
        context.job.warn("apeead-holds-closed", message)


def _identify(root: Element, context: Context) -> None:
    header = child(root, "eadheader")
    eadid = child(header, "eadid", 0)
    if not text_of(eadid):
        eadid.text = finding_aid_name(context)
    own = eadid.get("mainagencycode", "")
    code = _agency_code(own, context)
    if own and code.lower() != own.strip().lower():
        # `conform` keeps it, and reports it.
        eadid.set("sourceagencycode", own)
    eadid.set("mainagencycode", code)
    countries = (eadid.get("countrycode", ""), context.job.institution("country"), code.partition("-")[0])
    country = next((each for each in countries if COUNTRY_CODE.accepts(each.strip().upper())), "")
    if country:
        if eadid.get("countrycode", country) != country:
            eadid.set("sourcecountrycode", eadid.get("countrycode", ""))
        eadid.set("countrycode", country)
    if not eadid.get("identifier"):
        eadid.set("identifier", f"{code}_{squeezed(eadid.text or '')}")


def _agency_code(own: str, context: Context) -> str:
    job = context.job
    setting, code = _as_isil(job.institution("code")), _as_isil(own)
    if AGENCY_CODE.accepts(setting):
        if own and code.lower() != setting.lower():
            message = f"The agency code is the archive's, {setting}, in place of the finding aid's, {own}."
            job.warn("apeead-agency-code-replaced", message)
        return setting
    is_valid = AGENCY_CODE.accepts(code)
    if setting or not is_valid:
        problem = f"“{setting}” is not an ISIL that apeEAD accepts" if setting else "There is no agency code"
        used = code if is_valid else UNKNOWN_AGENCY
        job.warn("apeead-no-agency-code", f"{problem}, so {used} is written. {_SETTING}")
    return code if is_valid else UNKNOWN_AGENCY


def _as_isil(code: str) -> str:
    prefix, dash, rest = code.strip().partition("-")
    return (prefix.upper() if len(prefix) == 2 else prefix) + dash + rest


def _put_fonds_on_top(archdesc: Element, context: Context) -> None:
    level = archdesc.get("level", "")
    if level == "fonds":
        return
    archdesc.set("level", "fonds")
    if level != "otherlevel":
        archdesc.set("sourcelevel" if archdesc.get("otherlevel") else "otherlevel", level)
    was = archdesc.get("otherlevel", "") or "not stated"
    message = f"apeEAD has only a fonds at the top, so the top unit is written as one. Its level is {was}."
    context.job.warn("apeead-top-level", message)


DIALECT = replace(
    ead2002.DIALECT,
    name="apeead",
    title="apeEAD",
    version="apeead",
    rules=tuple(_rules()),
    note_type="",
    finish_unit=_finish_unit,
    finish=_finish,
)
