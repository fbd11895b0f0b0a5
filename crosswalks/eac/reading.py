"""EAC-CPF in. Each record is an agent: its fields, and the record as valid 2.0 for its order and markup."""

import re
from copy import deepcopy
from pathlib import Path

from lxml import etree
from pyoxigraph import NamedNode

from crosswalks.eac.conform import conform
from crosswalks.eac.extracting import FIELDS, elements_at, public_part, qualifier, values_in
from crosswalks.eac.grammar import KEPT
from crosswalks.eac.rules import ENTITY_TYPES
from crosswalks.eac.upgrade import is_internal, upgrade
from crosswalks.eac.wording import bounds, line
from crosswalks.job import Job
from crosswalks.xml.reading import XLINK, parse_xml
from crosswalks.xml.trees import Element
from ontology.closures import Closure, add_for_staff, close
from ontology.dates import add_dates, parse_date
from ontology.entities import agent
from ontology.fields import STAFF_ONLY_TERMS
from ontology.findings import refusal
from ontology.iris import iri_of
from ontology.model import Holdings, Resource, Statement
from ontology.terms import FG, FOAF, RDF, text

# What a revised record may take away by leaving it out.
_COVERED = frozenset(field.term for field in FIELDS.values()) - {FOAF.name, FG.personalNumber} | {
    FG.qualifier,
    FG.staffQualifier,
    FG.layout,
    FG.staffLayout,
    FG.edtf,
    FG.earliest,
    FG.latest,
}
_OUR_SLUG = re.compile(r"agent-[a-z2-7]{16}")
# A shorter otherRecordId is a former or local number, which finding aids do not cite.
_CITABLE = 8


def read_agents(path: Path, job: Job) -> Holdings:
    root = parse_xml(path, job)
    holdings = Holdings(authoritative=True, covered_terms=_COVERED)
    records = [e for e in root.iter("{*}eac", "{*}eac-cpf") if not list(e.iterancestors("{*}objectXMLWrap"))]
    if not records:
        message = (
            "There is no <eac> or <eac-cpf> element here. Give an EAC-CPF record, or leave out --format."
        )
        raise refusal("eac-no-record", message, path.name)
    for record in records:
        place = f"{path.name}, line {record.sourceline}"
        described = _agent(_as_valid(record, place, job), holdings, place, job)
        if described.iri in holdings.entities:
            job.warn("eac-record-repeated", "This record is given again. The later one is taken.", place)
        holdings.entities[described.iri] = described
    return holdings


def layout_text(record: Element) -> str:
    etree.cleanup_namespaces(record, top_nsmap={"kept": KEPT, "xlink": XLINK})
    return etree.tostring(record, method="c14n", exclusive=True).decode()


def _as_valid(source: Element, place: str, job: Job) -> Element:
    record = deepcopy(source)
    record.tail = None
    upgrade(record)
    if displaced := conform(record) - {"language", "writingSystem"}:
        names = ", ".join(sorted(displaced))
        job.warn(
            "eac-unmapped",
            f"These elements have no place in EAC-CPF 2.0, and are kept as notes: {names}.",
            place,
        )
    if (status := record[0].get("maintenanceStatus", "")).startswith(("deleted", "cancelled")):
        job.warn(
            "eac-record-withdrawn", f"The record's status is “{status}”. It is kept, with that status.", place
        )
    if is_internal(record) or all(map(is_internal, elements_at(record, "cpfDescription"))):
        job.warn("eac-internal", "The whole record is internal, so only staff see it, its names too.", place)
    # A fresh root, so that the source's own namespace declarations are left behind.
    fresh = etree.Element("eac", dict(record.attrib))
    fresh.extend(record)
    return fresh


def _agent(record: Element, holdings: Holdings, place: str, job: Job) -> Resource:
    described = _identified(record, job.base)
    public = public_part(record)
    shown = set() if public is None else set(_statements(public, FG.qualifier, holdings, job.base))
    described.statements += sorted(shown, key=str)
    for term, value in _statements(record, FG.staffQualifier, holdings, job.base):
        if (FG.qualifier if term == FG.staffQualifier else term, value) not in shown:
            described.add(term, value)
            if term not in STAFF_ONLY_TERMS:
                close(described, Closure(term, value))
    if not described.values(FOAF.name) and not described.values(FG.authorityNumber):
        job.error("eac-unidentified", "The record has neither a name nor a recordId. Give it both.", place)
    described.add(FG.staffLayout, text(layout_text(record)))
    if public is not None:
        described.add(FG.layout, text(layout_text(public)))
        _add_dates(described, public, place, job)
    return described


def _statements(record: Element, details: NamedNode, holdings: Holdings, base: str) -> list[Statement]:
    statements = []
    for found in values_in(record):
        statements.append(found.statement(holdings, base))
        if part := qualifier(found):
            statements.append((details, part))
    return list(dict.fromkeys(statements))


def _identified(record: Element, base: str) -> Resource:
    """The agent with its class, and every number and authority file by which a finding aid may cite it."""
    key = line(record.find("control/recordId"))
    agency = next(filter(line, record.iter("agencyCode", "agencyName")), None)
    keeper = line(agency)
    name = next((found.wording.value for found in values_in(record) if found.field.name == "name"), "")
    is_ours = bool(_OUR_SLUG.fullmatch(key))
    iri = iri_of(base, key) if is_ours else agent(base, name, authority=keeper, number=key).iri
    described = Resource(iri, [(RDF.type, FOAF.Agent)])
    kind = next(record.iter("entityType"))
    if not {f"{{{KEPT}}}assumed", f"{{{KEPT}}}value"}.intersection(kind.attrib):
        described.add(RDF.type, ENTITY_TYPES[kind.get("value", "")])
    cited = [(FG.authorityNumber, key, record.find("control/recordId"))] if not is_ours else []
    cited += [(FG.authority, keeper, agency)] if key and not is_ours else []
    for other in record.iter("identityId", "otherRecordId"):
        number, source = line(other), other.get("localType", "")
        if (
            number
            and "invalid" not in source.lower()
            and (other.tag == "identityId" or len(number) >= _CITABLE)
        ):
            cited.append((FG.authorityNumber, number, other))
            cited += [(FG.authority, source, other)] if other.tag == "identityId" else []
    for term, value, element in cited:
        if value and element is not None:
            is_hidden = any(map(is_internal, (element, *element.iterancestors())))
            (add_for_staff if is_hidden else Resource.add)(described, term, text(value))
    described.statements = list(dict.fromkeys(described.statements))
    return described


def _add_dates(described: Resource, record: Element, place: str, job: Job) -> None:
    dates = []
    for stated in (holder[0] for holder in record.iter("existDates")):
        for date in stated if stated.tag == "dateSet" else [stated]:
            start, end = bounds(date)
            normal = f"{start}/{end}" if start and end else ""
            dates.append(parse_date(line(date), normal=normal, order=job.options.date_order))
    for parsed in dates:
        if parsed.problem:
            job.warn(parsed.code, parsed.problem, place)
    add_dates(described, dates)
