"""Dublin Core out: one oai_dc record for a single unit, and a ListRecords response for a tree."""

from collections.abc import Iterator
from datetime import UTC

from lxml import etree
from pyoxigraph import Literal, NamedNode

from crosswalks.dc.describing import PART_OF, TYPED_NOTES
from crosswalks.job import Job
from crosswalks.sinks import Sink, write_bytes
from crosswalks.xml.reading import XSI
from crosswalks.xml.trees import Element
from crosswalks.xml.writing import serialize, xml_safe
from ontology.entities import name_of
from ontology.fields import FIELDS
from ontology.fields.description import DUBLIN_CORE_LABELS
from ontology.model import Holdings, Unit, Value
from ontology.terms import DC, DCTERMS, SKOS, text

OAI = "http://www.openarchives.org/OAI/2.0/"
OAI_DC = f"{OAI}oai_dc/"

_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_SCHEMA_LOCATION = f"{{{XSI}}}schemaLocation"
_ELEMENTS = list(DUBLIN_CORE_LABELS)
# Each field's place in a record, its element, and what its values begin with.
_RULES = {
    field.term: (rank, field.dublin_core or "description", "" if field.dublin_core else f"{field.label()}: ")
    for rank, field in enumerate(FIELDS)
    if (field.dublin_core and not field.staff_only) or field.label() in TYPED_NOTES
}


def dublin_core(unit: Unit, holdings: Holdings, parent: NamedNode | None = None) -> list[tuple[str, Literal]]:
    """The unit as simple Dublin Core: each value with its element's name, in the standard's order."""
    ranked = []
    for term, value in unit.statements:
        if term in _RULES and (literal := _literal(term, value, holdings)):
            rank, element, label = _RULES[term]
            ranked.append((rank, element, text(label + literal.value, literal.language)))
    ranked += [(len(FIELDS), element, text(value)) for element, value in _placing(unit, parent) if value]
    ranked.sort(key=lambda row: (_ELEMENTS.index(row[1]), row[0], str(row[2])))
    return list(dict.fromkeys((element, literal) for _, element, literal in ranked))


def oai_dc(unit: Unit, holdings: Holdings, parent: NamedNode | None = None) -> Element:
    """The unit's oai_dc record. `holdings` has the agents and concepts that it names."""
    record = etree.Element(f"{{{OAI_DC}}}dc", nsmap={"oai_dc": OAI_DC, "dc": DC.iri, "xsi": XSI})
    record.set(_SCHEMA_LOCATION, f"{OAI_DC} {OAI}oai_dc.xsd")
    for name, literal in dublin_core(unit, holdings, parent):
        element = etree.SubElement(record, f"{{{DC.iri}}}{name}")
        element.text = xml_safe(literal.value)
        if literal.language:
            element.set(_XML_LANG, literal.language)
    return record


def write_records(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    above = holdings.ancestors[-1].iri if holdings.ancestors else None
    if len(holdings.roots) == 1 and not holdings.roots[0].children:
        write_bytes(sink, name, serialize(oai_dc(holdings.roots[0], holdings, above)))
        return
    with sink.open(name) as stream:
        stream.writelines(_response(holdings, above, job))


def _response(holdings: Holdings, above: NamedNode | None, job: Job) -> Iterator[bytes]:
    """Record by record, so that a large fonds is never one tree in memory."""
    stamp = job.now.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    envelope = etree.Element(f"{{{OAI}}}OAI-PMH", nsmap={None: OAI, "xsi": XSI})
    envelope.set(_SCHEMA_LOCATION, f"{OAI} {OAI}OAI-PMH.xsd")
    _add(envelope, "responseDate", stamp)
    _add(envelope, "request", f"{job.base}oai").attrib.update(
        {"verb": "ListRecords", "metadataPrefix": "oai_dc"}
    )
    if not holdings.roots:
        _add(envelope, "error").set("code", "noRecordsMatch")
        yield serialize(envelope)
        return
    _add(envelope, "ListRecords")
    head, _, tail = serialize(envelope).partition(b"<ListRecords/>")
    yield head + b"<ListRecords>\n"
    parents: dict[NamedNode, NamedNode] = {}
    for unit in holdings.units():
        parents.update((child.iri, unit.iri) for child in unit.children)
        record = etree.Element(f"{{{OAI}}}record", nsmap={None: OAI})
        header = _add(record, "header")
        _add(header, "identifier", unit.iri.value)
        _add(header, "datestamp", stamp)
        _add(record, "metadata").append(oai_dc(unit, holdings, parents.pop(unit.iri, above)))
        yield etree.tostring(record, encoding="utf-8", pretty_print=True)
    yield b"</ListRecords>" + tail


def _add(parent: Element, name: str, value: str | None = None) -> Element:
    element = etree.SubElement(parent, f"{{{OAI}}}{name}")
    element.text = value
    return element


def _literal(term: NamedNode, value: Value, holdings: Holdings) -> Literal | None:
    if not isinstance(value, NamedNode):
        return value if isinstance(value, Literal) else None
    if entity := holdings.entities.get(value):
        return text(
            (term == DCTERMS.language and entity.text(SKOS.notation)) or name_of(entity) or value.value
        )
    return text(value.value)


def _placing(unit: Unit, parent: NamedNode | None) -> Iterator[tuple[str, str]]:
    # A unit that no archive holds has no address to give.
    if unit.iri.value.startswith("http"):
        yield "identifier", unit.iri.value
    if parent:
        yield "relation", f"{PART_OF}: {parent.value}"
    for file in unit.files:
        yield "format", file.text(DCTERMS.format)
