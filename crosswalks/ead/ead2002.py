"""EAD 2002: its table of rules. The other dialects build on these groups of rules."""

import re
from functools import lru_cache

from crosswalks.ead.dialect import Dialect, Rule
from crosswalks.ead.layout import HOLE, is_internal
from crosswalks.ead.names import AGENT, LANGUAGE, NAMES, TERM, Agent, Listed, Term
from crosswalks.ead.shapes import (
    CODE,
    CONTAINER,
    LINES,
    NOTE,
    OTHER_DATE,
    TEXT,
    UNIT_DATE,
    Attribute,
    Link,
    Text,
)
from crosswalks.ead.supplying import complete_header, link_files
from crosswalks.xml.trees import Element, has_own_text, is_blank
from ontology.entities import ORGANIZATION, PERIOD, PLACE
from ontology.value_lists import DOCUMENT_KINDS, DOCUMENT_TYPES, THEME_REGISTER

# Words in a `unitid`'s type or label which say that it is not the unit's reference code.
_SECONDARY = re.compile(
    r"\b(other|former|previous|obsolete|legacy|alternat|ancien|früher|(old|alte?|handle|ark|ur[iln]|doi|pid)\b)"
)
_OTHER_TITLES = "other|alternative|alternate|parallel|former|variant|sort|filing|abbreviated"


@lru_cache(maxsize=1024)
def _is_secondary(kind: str, label: str) -> bool:
    return bool(_SECONDARY.search(f"{kind} {label}".lower().replace("_", " ")))


def _rank(unitid: Element) -> tuple[bool, bool, bool, bool]:
    attributes = dict(unitid.items())
    kind = attributes.get("type") or attributes.get("localtype", "")
    is_empty = HOLE not in attributes and not len(unitid) and is_blank(unitid.text)
    is_secondary = _is_secondary(kind, attributes.get("label", ""))
    return is_secondary, is_empty, attributes.get("audience") == "internal", bool(kind)


def is_reference_code(unitid: Element) -> bool:
    """Of several, the first of those that are public and have no type."""
    rank = _rank(unitid)
    if rank[0]:
        return False
    # Walked here, since `itersiblings` takes longer to start than a `did` takes to read.
    other = unitid.getprevious()
    while other is not None:
        if other.tag == "unitid" and _rank(other) <= rank:
            return False
        other = other.getprevious()
    return not any(rank) or all(rank <= _rank(other) for other in unitid.itersiblings("unitid"))


def is_main_title(title: Element) -> bool:
    """The first with words in it, and any that is the same in another language."""
    other = title.getprevious()
    while other is not None:
        if other.tag == "unittitle" and other.get(HOLE) is not None and not is_internal(other):
            return any("lang" in name or "{lang=" in value for name, value in title.items())
        other = other.getprevious()
    return True


def is_bare(element: Element) -> bool:
    """It names someone in its own words, not in an element for names."""
    return next(element.iterchildren("persname", "corpname", "famname", "name"), None) is None


def _is_bare_repository(element: Element) -> bool:
    return is_bare(element) and (has_own_text(element) or element.find("address") is None)


def _is_all_extent(physdesc: Element) -> bool:
    if not len(physdesc):
        return True
    return all(child.tag != "extent" for child in physdesc) and has_own_text(physdesc)


def is_worded(element: Element) -> bool:
    return has_own_text(element) and any(c.isalnum() for text in element.xpath("text()") for c in text)


def _is_theme(subject: Element) -> bool:
    return subject.get("source") == THEME_REGISTER


def only_if_marked(element: Element) -> bool:
    """For a rule that holds only where a mark names its field."""
    return False


MAKER_ROLES = {
    name: name for name in ["photographer", "architect", "interviewer", "producer", "editor", "director"]
}
MAKER_ROLES["leading_actor"] = "leadingActor"
MARKED = "if `altrender` names the field"

_BODY = Agent(ORGANIZATION)
_LINK = Link()
_CODE_NOTE = Text(paragraphs=True, tagged=False)

# fmt: off
IDENTITY = (
    Rule("identifier", "did/unitid", CODE, is_reference_code, remark="the first that is not of a secondary type"),
    Rule("other_identifier", "did/unitid[@type=other]", CODE),
    Rule("other_identifier", "did/unitid", CODE, read_only=True, remark="any other"),
    Rule("other_title", f"did/unittitle[@type={_OTHER_TITLES}]", TEXT),
    Rule("title", "did/unittitle", TEXT, is_main_title, remark="the first, and any that states a language"),
    Rule("other_title", "did/unittitle", TEXT, read_only=True, remark="any other"),
)

DATES = (
    Rule("date_received", "did/unitdate[@datechar=receipt|accession|acquisition]", OTHER_DATE),
    Rule("date", "did/unitdate", UNIT_DATE),
    Rule("date", "did/unittitle/unitdate", UNIT_DATE, inline=True, read_only=True),
)

DID = (
    Rule("creator", f"did/+origination/{NAMES}", AGENT),
    Rule("creator", "did/origination", AGENT, is_bare, read_only=True, remark="if it holds only text"),
    *(Rule(name, f"did/+origination/{NAMES}[@role={role}]", AGENT, only_if_marked, remark=MARKED) for name, role in MAKER_ROLES.items()),
    Rule("extent", "did/+physdesc/extent", TEXT),
    Rule("extent", "did/physdesc", TEXT, _is_all_extent, read_only=True, remark="its own text, if it has no `extent`"),
    Rule("physical_description", "did/+physdesc/physfacet|dimensions", TEXT),
    Rule("physical_description", "did/physdesc", TEXT, is_worded, read_only=True, remark="its own text, beside an `extent`"),
    Rule("type", "did/physdesc/genreform", TERM, inline=True, read_only=True),
    Rule("language", "did/langmaterial/language", LANGUAGE, inline=True),
    Rule("language_note", "did/langmaterial", TEXT, is_worded, remark="if it has words of its own"),
    Rule("repository", f"did/+repository/{NAMES}", _BODY),
    Rule("repository", "did/repository", _BODY, _is_bare_repository, read_only=True, remark="its own text, if it holds no name"),
    Rule("container", "did/container", CONTAINER),
    Rule("location", "did/physloc", TEXT),
    Rule("material_details", "did/materialspec", TEXT),
    Rule("abstract", "did/abstract", LINES),
    Rule("digital_object", "did/dao", _LINK),
    Rule("digital_object", "did/daogrp/daoloc", _LINK, read_only=True),
    Rule("digital_object", "dao", _LINK, read_only=True),
    Rule("digital_object", "daogrp/daoloc", _LINK, read_only=True),
)

# The places that the Georgian package gives to fields of its standard.
GEORGIAN = (
    Rule("level_number", "odd[@type=level-number]", _CODE_NOTE),
    Rule("parent_identifier", "odd[@type=parent-identifier]", _CODE_NOTE),
    Rule("abbreviations", "odd[@type=abbreviations]", NOTE),
    Rule("document_status", "relatedmaterial[@type=document-status]", NOTE),
    Rule("document_type", "controlaccess/genreform[@type=document-type]", Listed(DOCUMENT_TYPES, "ka")),
    Rule("document_kind", "controlaccess/genreform[@type=document-kind]", Listed(DOCUMENT_KINDS, "ka")),
    Rule("theme", "controlaccess/subject", TERM, _is_theme, remark=f"if its `source` is `{THEME_REGISTER}`"),
    Rule("author", f"controlaccess/{NAMES}[@role=author]", AGENT),
    Rule("signatory", f"controlaccess/{NAMES}[@role=signatory]", AGENT),
)

NOTES = (
    Rule("history", "bioghist", NOTE),
    Rule("archival_history", "custodhist", NOTE),
    Rule("acquisition", "acqinfo", NOTE),
    Rule("acquisition", "custodhist/acqinfo", NOTE, read_only=True),
    Rule("scope", "scopecontent", NOTE),
    Rule("appraisal", "appraisal", NOTE),
    Rule("accruals", "accruals", NOTE),
    Rule("arrangement", "arrangement", NOTE),
    Rule("arrangement", "scopecontent/arrangement", NOTE, read_only=True),
    Rule("file_plan", "fileplan", NOTE),
    Rule("access_conditions", "accessrestrict", NOTE),
    Rule("use_conditions", "userestrict", NOTE),
    Rule("physical_condition", "phystech", NOTE),
    Rule("finding_aids", "otherfindaid", NOTE),
    Rule("originals", "originalsloc", NOTE),
    Rule("copies", "altformavail", NOTE),
    Rule("related_material", "relatedmaterial", NOTE),
    Rule("separated_material", "separatedmaterial", NOTE),
    Rule("publications", "bibliography", NOTE),
    Rule("citation", "prefercite", NOTE),
    Rule("archivist_note", "processinfo", NOTE),
    Rule("note", "note", NOTE),
    Rule("note", "did/note", NOTE, read_only=True),
    Rule("note", "odd", NOTE, read_only=True),
)

ACCESS_POINTS = (
    Rule("contributor", f"controlaccess/{NAMES}[@role=contributor|ctb]", AGENT),
    Rule("publisher", f"controlaccess/{NAMES}[@role=publisher|pbl]", AGENT),
    Rule("mentioned", f"controlaccess/{NAMES}[@role=mentioned]", AGENT),
    Rule("mentioned", f"controlaccess/{NAMES}", AGENT, read_only=True, remark="in any other role, or none"),
    Rule("subject", "controlaccess/subject|occupation|function|title", TERM),
    Rule("period", "controlaccess/subject", Term(PERIOD), only_if_marked, remark=MARKED),
    Rule("type", "controlaccess/genreform", TERM),
    Rule("place", "controlaccess/geogname", Term(PLACE)),
)

HEADER = (
    Rule("finding_aid_id", "/eadheader/eadid", CODE),
    Rule("institution_code", "/eadheader/eadid", Attribute("mainagencycode")),
    Rule("rules", "/eadheader/profiledesc/descrules", LINES),
)
# fmt: on

DIALECT = Dialect(
    name="ead",
    title="EAD 2002",
    namespace="urn:isbn:1-931666-22-9",
    rules=(*IDENTITY, *DATES, *DID, *GEORGIAN, *NOTES, *ACCESS_POINTS, *HEADER),
    finish_unit=link_files,
    finish=complete_header,
)
