"""EADI's table of rules. What it shares with EAD 2002 follows its own rules, so that those come first."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from crosswalks.ead import ead2002
from crosswalks.ead.dialect import Dialect, Rule
from crosswalks.ead.ead2002 import MAKER_ROLES, is_bare
from crosswalks.ead.eadi import hooks, translation
from crosswalks.ead.eadi.copies import read_copies
from crosswalks.ead.eadi.geography import CORNER, LOCATION
from crosswalks.ead.eadi.parts import DIMENSION, EXTENT_NOTE, ORIGINAL_CODE, RELATED_RECORD
from crosswalks.ead.marks import SPARE
from crosswalks.ead.names import AGENT, LANGUAGE, NAMES, TERM, Agent, Term
from crosswalks.ead.prose import plain_text
from crosswalks.ead.shapes import APART, CODE, NOTE, OTHER_DATE, TEXT, Attribute, Text
from crosswalks.xml.trees import Element, has_own_text
from ontology.entities import PERIOD, PERSON

_CATALOGUING = re.compile(r"catalog(u?ing)?( date)?|(תאריך )?קיטלוג", re.I)
_GENRES = "genrespecificdata"
_FACET = "did/physdesc/physfacet"
_EVENT = "processinfo/chronlist/chronitem"


def _stands_alone(element: Element) -> bool:
    parent = element.getparent()
    return parent is not None and not has_own_text(parent)


def _is_in_text(element: Element) -> bool:
    return not _stands_alone(element)


def _has_value(dimensions: Element) -> bool:
    return bool(dimensions.get("formattedvalue", "").strip())


def _is_cataloguing(part: Element) -> bool:
    events = (*part.itersiblings("event"), *part.itersiblings("event", preceding=True), *part.iter("event"))
    return all(_CATALOGUING.fullmatch(plain_text(event).strip(".:")) for event in events)


def _is_studio(name: Element) -> bool:
    role = name.get("role", "").strip().lower()
    if "{field=" in name.get(SPARE, ""):
        return "{field=studio}" in name.get(SPARE, "")
    if name.tag != "corpname" or role == "creator" or role in map(str.lower, MAKER_ROLES.values()):
        return False
    return any(other.lower() == "creator" for other in name.xpath("../../origination/*/@role"))


def _listed(field: str, path: str, *, in_text: bool = False) -> Iterator[Rule]:
    """A value from a list stands in `value` or in the text. Either is read, and the table's is written."""
    yield Rule(field, path, Attribute("value"), read_only=in_text)
    yield Rule(field, path, CODE, read_only=not in_text)


def _imprint(path: str, *, read_only: bool) -> Iterator[Rule]:
    yield Rule("", path, APART)
    yield Rule("publication_place", f"{path}/geogname", TEXT, read_only=read_only)
    yield Rule("publisher", f"{path}/publisher/{NAMES}[@role=publisher]", AGENT, read_only=read_only)
    yield Rule("publisher", f"{path}/publisher/{NAMES}", AGENT, read_only=True)
    yield Rule(
        "publisher", f"{path}/publisher", AGENT, is_bare, read_only=True, remark="if it holds only text"
    )
    yield Rule("publication_date", f"{path}/date", OTHER_DATE, read_only=read_only)
    yield Rule("printer", f"{path}/printer", TEXT, read_only=read_only)


# fmt: off
_DID = (
    Rule("title", "did/unittitle/title", TEXT, _stands_alone),
    *_imprint("did/unittitle/imprint", read_only=False),
    Rule("date_certainty", "did/unitdate", Attribute("certainty")),
    Rule("period", "did/period", Term(PERIOD)),
    Rule("extent", "did/physdesc/extent", TEXT),
    Rule("dimension", "did/physdesc/dimensions", DIMENSION, _has_value, remark="with `formattedValue`"),
    Rule("note", "did/physdesc/dimensions", EXTENT_NOTE, read_only=True, remark="without it, after “Extent:”"),
    Rule("material_type", "did/physdesc/genreform", Attribute("type")),
    Rule("medium", "did/physdesc/medium", Attribute("mediumtype")),
    Rule("format", "did/physdesc/medium", Attribute("format")),
    *_listed("colour", f"{_FACET}/color"),
    *_listed("colour_print", f"{_FACET}/colorprint", in_text=True),
    *_listed("paper_colour", f"{_FACET}/colorofpaper", in_text=True),
    *_listed("video_colour", f"{_FACET}/videocolor", in_text=True),
    Rule("documentary_form", "did/diplomaticsform", Attribute("type")),
    *(Rule(name, f"did/origination/{NAMES}[@role={role}]", AGENT) for name, role in MAKER_ROLES.items()),
    Rule("studio", f"did/origination/corpname|{NAMES}", AGENT, _is_studio, remark="a body in any other role, beside a creator"),
    Rule("studio_type", "did/origination/corpname", Attribute("role"), _is_studio, remark="of a studio"),
    Rule("creator", f"did/origination/{NAMES}[@role=creator]", AGENT),
    Rule("script", "did/langmaterial/language", Attribute("scriptcode")),
    Rule("repository_code", "did/repository", Attribute("repositorycode")),
    Rule("repository_country", "did/repository/country", Attribute("countrycode")),
    Rule("repository_address", "did/repository/address", TEXT),
)

_NOTES = (
    *_listed("condition", "phystech/physicalcondition"),
    Rule("original_code", "custodhist/originalunitid", ORIGINAL_CODE),
    Rule("related_record", "relatedmaterial", RELATED_RECORD, ead2002.only_if_marked, remark="if it names a unit of another repository, or one without a code"),
    Rule("related_code", "+relatedmaterial/unitid", CODE),
    Rule("related_title", "relatedmaterial/unittitle", TEXT),
    Rule("relation_type", "relatedmaterial/head", TEXT),
    Rule("", "relatedmaterial/repositorycode", APART),
    Rule("description_status", "processinfo/descriptionunitstatus", Attribute("status")),
    Rule("processing_status", "processinfo/note", NOTE),
    Rule("", "processinfo/chronlist", APART),
    Rule("description_date", f"{_EVENT}/date", OTHER_DATE, _is_cataloguing, remark="of the event “Cataloging date”"),
    Rule("", f"{_EVENT}/event", APART, _is_cataloguing),
    *(Rule(role, f"{_EVENT}/{NAMES}[@role={role}]", AGENT) for role in ("cataloguer", "typist", "proofreader")),
    Rule("owner", f"acqinfo/p/{NAMES}[@role=owner]", AGENT, _is_in_text, inline=True, read_only=True, remark="in a sentence"),
    Rule("owner", f"+acqinfo/p/{NAMES}[@role=owner]", AGENT),
    *_imprint("bibliography/bibref/imprint", read_only=True),
    Rule("mentioned", f"controlaccess/{NAMES}[@role=mentioned]", AGENT),
    Rule("subject", "controlaccess/name", TERM, lambda name: not name.get("role"), read_only=True, remark="without a role"),
    Rule("geographical_location", "geographicallocation", LOCATION),
)

_OF_GENRES = (
    *_listed("photograph_type", f"{_GENRES}/photographs/photographtype"),
    Rule("photograph_series", f"{_GENRES}/photographs/partofseriesname", TEXT),
    *_listed("map_type", f"{_GENRES}/maps/type"),
    *_listed("map_scale", f"{_GENRES}/maps/scale"),
    Rule("map_system", f"{_GENRES}/maps/scale", Attribute("system")),
    *_listed("map_is_metric", f"{_GENRES}/maps/ismetricsystem", in_text=True),
    Rule("map_series", f"{_GENRES}/maps/partofseriesname", TEXT),
    *_listed("map_grid", f"{_GENRES}/maps/coordinatesystem"),
    Rule("upper_left_corner", f"{_GENRES}/maps/upperleftcorner", CORNER),
    Rule("lower_right_corner", f"{_GENRES}/maps/lowerrightcorner", CORNER),
    *_listed("schematic_type", f"{_GENRES}/schematics/type"),
    *_listed("schematic_scale", f"{_GENRES}/schematics/scale"),
    Rule("schematic_system", f"{_GENRES}/schematics/scale", Attribute("system")),
    Rule("interviewee", f"{_GENRES}/oralhistory/interviewee", Agent(PERSON), is_bare),
    Rule("interviewee", f"{_GENRES}/oralhistory/interviewee/{NAMES}", AGENT, read_only=True),
    *_listed("is_transcribed", f"{_GENRES}/oralhistory/istranscribed", in_text=True),
    *_listed("poster_type", f"{_GENRES}/posters/type"),
    *_listed("recording_method", f"{_GENRES}/audio|video/recordingmethod"),
    *_listed("video_content", f"{_GENRES}/video/contenttype", in_text=True),
    *_listed("camera_type", f"{_GENRES}/video/cameratype", in_text=True),
    Rule("subtitle_language", f"{_GENRES}/video/auxlang[@type=subtitle|subtitles]", LANGUAGE),
    Rule("dubbing_language", f"{_GENRES}/video/auxlang[@type=dubbing]", LANGUAGE),
    *_listed("has_audio", f"{_GENRES}/video/hasaudio", in_text=True),
)

_HEADER = (
    Rule("institution_code", "/eadheader/eadid", Attribute("repositorycode")),
    Rule("institution_country", "/eadheader/eadid", Attribute("countrycode")),
    Rule("delivery_identifier", "/eadheader/eadid", Attribute("identifier")),
    Rule("delivery_created", "/eadheader/profiledesc/creation/date", OTHER_DATE),
    Rule("delivery_updated", "/eadheader/revisiondesc/+change/date", OTHER_DATE),
)
# fmt: on

OWN_RULES = (*_DID, *_NOTES, *_OF_GENRES, *_HEADER)


def _shared_rules() -> Iterator[Rule]:
    replaced = {"institution_code", "extent", *MAKER_ROLES}
    for rule in ead2002.DIALECT.rules:
        if rule.field == "physical_description" and not rule.read_only:
            yield replace(rule, path=_FACET)
        elif rule.field == "repository":
            yield replace(rule, path=rule.path.replace("+", ""))
        elif rule.read_only or rule.field not in replaced:
            yield rule


def _in_languages(rules: Iterable[Rule]) -> Iterator[Rule]:
    """A field of text may hold one `language` element for each language, which is a value of its own."""
    for rule in rules:
        if (
            isinstance(rule.shape, Text)
            and rule.shape is not EXTENT_NOTE
            and rule.shape.tagged
            and rule.field != "language_note"
        ):
            path = rule.path.partition("[")[0]
            for inner in ("language", "p/language") if rule.shape.paragraphs else ("language",):
                when = _is_version_in(rule, inner.count("/"))
                yield Rule(rule.field, f"{path}/{inner}", rule.shape, when, read_only=True)


def _is_version_in(rule: Rule, between: int) -> Callable[[Element], bool]:
    def is_version(language: Element) -> bool:
        holder = list(language.iterancestors())[between]
        marks = holder.get(SPARE, "")
        is_field = f"{{field={rule.field}}}" in marks if "{field=" in marks else rule.applies(holder)
        return is_field and _stands_alone(language)

    return is_version


_RULES = (*OWN_RULES, *_shared_rules())

DIALECT = Dialect(
    name="eadi",
    title="EADI",
    namespace="",
    rules=(*_RULES, *_in_languages(_RULES)),
    version="",
    language="he",
    state_language=hooks.state_language,
    is_for_staff=hooks.is_for_staff,
    prepare=hooks.prepare,
    read_unit=read_copies,
    to_ead2002=translation.to_ead2002,
    from_ead2002=translation.from_ead2002,
    finish_unit=hooks.finish_unit,
    finish=hooks.finish,
)
