"""EAD3: the rules of EAD 2002 as this version spells them, and those for what is new in it."""

from dataclasses import replace

from crosswalks.ead import ead2002
from crosswalks.ead.dialect import Context, Dialect, Rule
from crosswalks.ead.ead3.control import complete_control
from crosswalks.ead.ead3.dates import StructuredDate, pair_dates
from crosswalks.ead.ead3.downgrading import downgrade
from crosswalks.ead.ead3.parts import InParts, drop_indentation
from crosswalks.ead.ead3.upgrading import respell_link, state_language, upgrade
from crosswalks.ead.names import LANGUAGE, Listed, Term
from crosswalks.ead.shapes import CODE, NOTE, TEXT, Link
from crosswalks.ead.supplying import link_files
from crosswalks.xml.trees import Element

_LINK = Link("href")
_SAME_IN_DID = ("creator", "repository", "container", "location", "material_details", "abstract")


def _respelled(rule: Rule) -> Rule:
    path = rule.path.replace("[@type=", "[@localtype=").replace("[@role=", "[@relator=")
    shape = InParts(rule.shape) if isinstance(rule.shape, Term | Listed) else rule.shape
    return replace(rule, path=path, shape=shape)


def _is_only_extent(physdesc: Element) -> bool:
    did = physdesc.getparent()
    return did is None or next(did.iter("physdescstructured", "extent"), None) is None


def _finish_unit(element: Element, context: Context) -> None:
    link_files(element, context)
    for link in element.iterfind("did/dao") if context.unit.files else ():
        respell_link(link)


# fmt: off
_NEW = (
    Rule("date_received", "did/unitdatestructured[@datechar=receipt|accession|acquisition]", StructuredDate(counts=False), read_only=True),
    Rule("date", "did/unitdatestructured", StructuredDate(counts=True), read_only=True, remark="with the `unitdate` for the same years, it is one date"),
    Rule("extent", "did/physdesc[@localtype=extent]", TEXT),
    Rule("physical_description", "did/physdesc[@localtype=physfacet|dimensions]", TEXT),
    Rule("extent", "did/physdesc", TEXT, _is_only_extent, read_only=True, remark="if no extent is structured"),
    Rule("physical_description", "did/physdesc", TEXT, read_only=True, remark="any other"),
    Rule("extent", "did/physdesc/extent", TEXT, read_only=True, remark="deprecated"),
    Rule("extent", "did/physdescstructured", TEXT, read_only=True, remark="its quantity and unit"),
    Rule("physical_description", "did/physdescstructured/physfacet|dimensions|descriptivenote", TEXT, read_only=True),
    Rule("language", "did/langmaterial/language", LANGUAGE),
    Rule("language", "did/langmaterial/languageset/language", LANGUAGE, read_only=True),
    Rule("language_note", "did/langmaterial/descriptivenote", NOTE),
    Rule("language_note", "did/langmaterial/languageset/descriptivenote", NOTE, read_only=True),
    Rule("digital_object", "did/dao", _LINK),
    Rule("digital_object", "did/daoset/dao", _LINK, read_only=True),
    Rule("access_conditions", "legalstatus", NOTE, read_only=True),
    Rule("note", "odd", NOTE),
    Rule("note", "did/didnote", NOTE, read_only=True),
    Rule("finding_aid_id", "/control/recordid", CODE),
    Rule("institution_code", "/control/maintenanceagency/agencycode", CODE),
    Rule("rules", "/control/conventiondeclaration/citation", TEXT),
)
# fmt: on

_CARRIED_OVER = (
    *ead2002.IDENTITY,
    *ead2002.DATES,
    *(rule for rule in ead2002.DID if rule.field in _SAME_IN_DID),
    *ead2002.GEORGIAN,
    *(rule for rule in ead2002.NOTES if rule.field != "note"),
    *ead2002.ACCESS_POINTS,
)

DIALECT = Dialect(
    name="ead3",
    title="EAD3",
    namespace="http://ead3.archivists.org/schema/",
    rules=(*map(_respelled, _CARRIED_OVER), *_NEW),
    version="ead3",
    groups=(*ead2002.DIALECT.groups, "did/physdescset"),
    note_type="localtype",
    state_language=state_language,
    prepare=drop_indentation,
    read_unit=pair_dates,
    to_ead2002=downgrade,
    from_ead2002=upgrade,
    finish_unit=_finish_unit,
    finish=complete_control,
)
