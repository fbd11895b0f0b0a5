"""From Dublin Core's loose values to fields, whether they came as XML or as RDF."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from pyoxigraph import NamedNode

from crosswalks.job import Job
from ontology.dates import add_dates, parse_date
from ontology.entities import PERIOD, PLACE, agent, concept, folded
from ontology.fields import BY_NAME, FIELDS, Field, Kind
from ontology.languages import language_concept
from ontology.model import Holdings, Unit, Value
from ontology.terms import DCTERMS, FG, text
from ontology.value_lists import LEVELS, VALUE_LISTS

# The field of each Dublin Core element and term, by its name in lower case.
FIELD_OF = {
    field.term.value.removeprefix(DCTERMS.iri).lower(): field.name
    for field in FIELDS
    if field.term.value.startswith(DCTERMS.iri)
} | {
    "created": "date",
    "issued": "date",
    "tableofcontents": "scope",
    "medium": "physical_description",
    "license": "use_conditions",
    "hasformat": "copies",
    "isformatof": "originals",
    "isreferencedby": "publications",
    "accrualpolicy": "accruals",
    "ispartof": "related_unit",
    "haspart": "related_unit",
}
PART_OF = "Part of"
# A field that no element stands for travels in a description that begins with its label.
TYPED_NOTES = {field.label(): field for field in FIELDS if not field.dublin_core and not field.staff_only}

_ADDRESS = re.compile(r"(https?|ftp)://\S+|(urn|ark|doi|hdl|info|oai):\S+", re.I)
_CONCEPT_KINDS = {"place": PLACE, "period": PERIOD}
_LANGUAGE_LISTS = re.compile(r"https?://(id\.loc\.gov/vocabulary/(iso639|languages)|lexvo\.org/id/iso639)")
_LEVEL_NAMES = {
    folded(name): code for code, labels in LEVELS.labels.items() for name in (code, labels.split("|")[0])
}


@dataclass(frozen=True, slots=True)
class Entry:
    """One value for the field named. `address` is the IRI of what it names, and `kind` an agent's class."""

    field: str
    text: str
    language: str | None = None
    address: str = ""
    kind: NamedNode | None = None


def as_address(value: str) -> NamedNode | None:
    try:
        return NamedNode(value) if _ADDRESS.fullmatch(value) else None
    except ValueError:
        return None


def describe(unit: Unit, entries: Iterable[Entry], holdings: Holdings, job: Job) -> None:
    # Codes come before addresses, so that the first code is the reference code.
    for entry in sorted(entries, key=lambda entry: bool(_ADDRESS.fullmatch(entry.text))):
        if entry.text.strip() or entry.address:
            placed = _placed(entry, unit)
            field = BY_NAME[placed.field]
            unit.add(field.term, _value(field, placed, holdings, job.base))
    unit.statements = list(dict.fromkeys(unit.statements))
    derive_dates(unit, job)


def derive_dates(unit: Unit, job: Job) -> None:
    dates = [parse_date(wording, order=job.options.date_order) for wording in unit.texts(DCTERMS.date)]
    for date in dates:
        if date.problem:
            job.warn(date.code, date.problem, unit.location)
    add_dates(unit, dates)


def _placed(entry: Entry, unit: Unit) -> Entry:
    """The entry in the field where it belongs, given its text and what the unit says already."""
    field, value = entry.field, entry.text.strip() or entry.address
    if field == "identifier" and unit.text(DCTERMS.identifier) not in ("", value):
        field = "other_identifier"
    elif field == "title" and _has_other_title(unit, entry):
        field = "other_title"
    elif field == "type" and folded(value) in _LEVEL_NAMES and not unit.values(FG.level):
        field, value = "level", _LEVEL_NAMES[folded(value)]
    elif field == "level" and unit.values(FG.level):
        field = "type"
    elif BY_NAME[field].kind is Kind.LINK and not as_address(entry.address or value):
        field = "related_material"
    elif field == "scope" and (typed := TYPED_NOTES.get(value.partition(": ")[0])):
        return _placed(replace(entry, field=typed.name, text=value.partition(": ")[2] or value), unit)
    return replace(entry, field=field, text=value)


def _has_other_title(unit: Unit, entry: Entry) -> bool:
    title = text(_line(entry.text), entry.language)
    return any(held.language == title.language and held != title for held in unit.literals(DCTERMS.title))


def _value(field: Field, entry: Entry, holdings: Holdings, base: str) -> Value:
    wording = _line(entry.text)
    if field.kind is Kind.LINK:
        return NamedNode(entry.address or wording)
    if field.kind is Kind.AGENT:
        return holdings.refer(agent(base, wording, entry.kind, number=entry.address, language=entry.language))
    if field.term == DCTERMS.language:
        code = entry.address.rpartition("/")[2] if _LANGUAGE_LISTS.match(entry.address) else wording
        return holdings.refer(language_concept(base, code))
    if field.term in VALUE_LISTS:
        return holdings.refer(VALUE_LISTS[field.term].concept(base, wording))
    if field.kind is Kind.CONCEPT:
        kind = _CONCEPT_KINDS.get(field.name)
        return holdings.refer(concept(base, wording, kind, number=entry.address, language=entry.language))
    if field.kind is Kind.NOTE:
        wording = "\n\n".join(filter(None, map(_line, re.split(r"\n\s*\n", entry.text))))
    if entry.address and entry.address != wording:
        wording = f"{wording} ({entry.address})"
    return text(wording, None if field.dublin_core == "identifier" else entry.language)


def _line(value: str) -> str:
    return " ".join(value.split())
