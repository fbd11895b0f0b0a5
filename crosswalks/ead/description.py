"""One unit's description as a finding aid of its own, as the Georgian package holds it."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from crosswalks.ead import ead2002
from crosswalks.ead.dialect import Context, dialect_named
from crosswalks.ead.marks import mark, mark_supplied, take_mark
from crosswalks.ead.prose import plain_text
from crosswalks.ead.reading import read_finding_aid
from crosswalks.ead.reports import report_unmapped
from crosswalks.ead.supplying import complete_header
from crosswalks.ead.writing import build, valid_bytes
from crosswalks.job import Job
from crosswalks.xml.reading import parse_xml
from crosswalks.xml.trees import Element, first_child, name_of
from crosswalks.xml.writing import xml_safe
from ontology.findings import refusal
from ontology.model import Holdings, Resource, Unit
from ontology.terms import FG
from ontology.value_lists import CREATOR_REGISTER, THEME_REGISTER

_BARE_HEADER = ["eadheader", "eadid", "filedesc", "titlestmt", "titleproper"]


class Description(NamedTuple):
    """`unit` has children if the file holds a whole tree."""

    unit: Unit
    # It is one of ours, so its wording of access conditions closes nothing further.
    states_closures: bool


def write_description(
    unit: Resource, holdings: Holdings, job: Job, *, level_number: int = 0, parent_code: str = ""
) -> bytes:
    """Valid EAD 2002 for a unit or an earlier version, without children or files.

    `level_number` and `parent_code` follow from the tree. They are written if the unit does not state
    them, and are then not read back. Nothing is reported, since a package also holds the unit as Turtle.
    """
    quiet = replace(job, findings=[])
    root = build(Context(quiet, holdings, _WRITTEN, Unit(unit.iri, unit.statements)))
    archdesc = next(root.iterchildren("archdesc"))
    for date in (date for did in archdesc.iterchildren("did") for date in did.iterchildren("unitdate")):
        if date.get("datechar") is None:
            date.set("datechar", "creation")
            mark(date, "implied", "datechar")
    if level_number and not unit.values(FG.levelNumber):
        _supply(archdesc, "level-number", str(level_number))
    if parent_code and not unit.values(FG.parentIdentifier):
        _supply(archdesc, "parent-identifier", parent_code)
    mark(root, "closures", "stated")
    return valid_bytes(root, _WRITTEN, quiet)


def read_description(path: Path, holdings: Holdings, job: Job) -> Description:
    """The agents and concepts that it names are added to `holdings`; the unit is not."""
    root = parse_xml(path, job)
    if name_of(root) != "ead":
        message = (
            f"The description is <{name_of(root)}>, not <ead>. The package must describe its units in EAD."
        )
        raise refusal("not-ead", message, path.name)
    is_ours = take_mark(root, "closures") == "stated"
    dialect = (
        dialect_named("ead3") if root.find("{*}control") is not None else _OURS if is_ours else _NATIONAL
    )
    unmapped: Counter[str] = Counter()
    (unit,) = read_finding_aid(root, holdings, job, dialect, path, unmapped)
    report_unmapped(unmapped, job, path.name)
    return Description(unit, is_ours)


def _supply(archdesc: Element, kind: str, words: str) -> None:
    note = etree.SubElement(archdesc, "odd", type=kind)
    etree.SubElement(note, "p").text = xml_safe(words)
    mark_supplied(note)


def _complete_header(root: Element, context: Context) -> None:
    is_supplied = first_child(root, "eadheader") is None
    complete_header(root, context)
    if is_supplied:
        mark_supplied(root[0])


def _undo_implied(root: Element, context: Context) -> None:
    for date in root.iter("unitdate"):
        if take_mark(date, "implied"):
            date.attrib.pop("datechar", "")


def _prepare_national(root: Element, context: Context) -> None:
    """A bare code is one of a national register, and a header that only repeats the unit says nothing."""
    for element in root.iterfind(".//*[@authfilenumber]"):
        if not element.get("source") and (register := _register_of(element)):
            element.set("source", register)
    header = root.find("eadheader")
    if header is not None and [element.tag for element in header.iter()] == _BARE_HEADER:
        repeated = (plain_text(root.find(f"archdesc/did/{name}")) for name in ("unitid", "unittitle"))
        if {"", *repeated}.issuperset(plain_text(part) for part in header.iter("eadid", "titleproper")):
            root.remove(header)


def _register_of(element: Element) -> str:
    if element.tag == "subject":
        return THEME_REGISTER
    is_creator = (
        element.get("role") == "author" or next(element.iterancestors("origination"), None) is not None
    )
    return CREATOR_REGISTER if is_creator else ""


_WRITTEN = replace(ead2002.DIALECT, finish=_complete_header)
_OURS = replace(ead2002.DIALECT, prepare=_undo_implied)
_NATIONAL = replace(ead2002.DIALECT, prepare=_prepare_national)
