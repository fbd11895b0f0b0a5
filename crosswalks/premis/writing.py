"""Units, files, events and their agents as one PREMIS 3 document."""

from collections.abc import Container, Iterable, Mapping
from typing import IO

from pyoxigraph import NamedNode

from crosswalks.premis.vocabulary import (
    AGENT_TYPES,
    ASSOCIATED_ROLE,
    MEASURES,
    NAMESPACE,
    STAFF_ROLE,
    UNKNOWN,
)
from crosswalks.xml.reading import XSI
from crosswalks.xml.streaming import XmlStream
from ontology.entities import SOFTWARE, name_of
from ontology.model import File, Resource, Unit
from ontology.preservation import OUTCOMES, event_type_of, sha256_of
from ontology.terms import DCTERMS, FG, PREMIS, PROV, RDF, RDFS


def write_premis(
    stream: IO[bytes],
    objects: Iterable[Unit | File],
    events: Iterable[Resource] = (),
    entities: Mapping[NamedNode, Resource] | None = None,
) -> None:
    """Everything is identified by its IRI. PREMIS needs an object; events link only to `objects`."""
    xml, entities = XmlStream(stream), entities or {}
    written: set[NamedNode] = set()
    agents: set[NamedNode] = set()
    with xml.element("premis", {"xmlns": NAMESPACE, "xmlns:xsi": XSI, "version": "3.0"}):
        for subject in objects:
            written.add(subject.iri)
            _write_object(xml, subject)
        for event in sorted(events, key=lambda event: (event.text(PROV.endedAtTime), event.iri.value)):
            agents.update(event.links(PROV.wasAssociatedWith), event.links(FG.performedBy))
            with xml.element("event"):
                _write_event(xml, event)
                _write_event_links(xml, event, written, entities)
        for iri in sorted(agents & entities.keys(), key=str):
            _write_agent(xml, entities[iri])


def _identify(xml: XmlStream, name: str, iri: NamedNode, role: str = "") -> None:
    with xml.element(f"{name}Identifier"):
        xml.leaf(f"{name}IdentifierType", "URI")
        xml.leaf(f"{name}IdentifierValue", iri.value)
        if role:
            xml.leaf(f"{name}Role", role)


def _write_object(xml: XmlStream, subject: Unit | File) -> None:
    with xml.element("object", {"xsi:type": "file" if isinstance(subject, File) else "intellectualEntity"}):
        _identify(xml, "object", subject.iri)
        if isinstance(subject, File):
            _write_file(xml, subject)


def _write_file(xml: XmlStream, file: File) -> None:
    for label, term in MEASURES.items():
        if measure := file.text(term):
            with xml.element("significantProperties"):
                xml.leaf("significantPropertiesType", label)
                xml.leaf("significantPropertiesValue", measure)
    with xml.element("objectCharacteristics"):
        if digest := sha256_of(file):
            with xml.element("fixity"):
                xml.leaf("messageDigestAlgorithm", "SHA-256")
                xml.leaf("messageDigest", digest)
        if size := file.text(PREMIS.size):
            xml.leaf("size", size)
        _write_format(xml, file)
    if name := file.text(PREMIS.originalName):
        xml.leaf("originalName", name)
    for source in sorted(file.links(PROV.wasDerivedFrom), key=str):
        with xml.element("relationship"):
            xml.leaf("relationshipType", "derivation")
            xml.leaf("relationshipSubType", "has source")
            _identify(xml, "relatedObject", source)


def _write_format(xml: XmlStream, file: File) -> None:
    media_type = file.text(DCTERMS.format)
    with xml.element("format"):
        with xml.element("formatDesignation"):
            xml.leaf("formatName", file.text(FG.formatName) or media_type or UNKNOWN)
        if key := file.text(FG.pronom):
            with xml.element("formatRegistry"):
                xml.leaf("formatRegistryName", "PRONOM")
                xml.leaf("formatRegistryKey", key)
        if media_type:
            xml.leaf("formatNote", media_type)


def _write_event(xml: XmlStream, event: Resource) -> None:
    _identify(xml, "event", event.iri)
    xml.leaf("eventType", event.text(RDFS.label) or event_type_of(event))
    xml.leaf("eventDateTime", event.text(PROV.endedAtTime) or event.text(DCTERMS.date) or UNKNOWN)
    for note in sorted(event.texts(PREMIS.note)):
        with xml.element("eventDetailInformation"):
            xml.leaf("eventDetail", note)
    outcome = next((label for label, term in OUTCOMES.items() if term in event.links(PREMIS.outcome)), "")
    notes = sorted(event.texts(PREMIS.outcomeNote))
    if outcome or notes:
        with xml.element("eventOutcomeInformation"):
            if outcome:
                xml.leaf("eventOutcome", outcome)
            for note in notes:
                with xml.element("eventOutcomeDetail"):
                    xml.leaf("eventOutcomeDetailNote", note)


def _write_event_links(
    xml: XmlStream, event: Resource, objects: Container[NamedNode], entities: Mapping[NamedNode, Resource]
) -> None:
    for iri in sorted(event.links(PROV.wasAssociatedWith), key=str):
        is_program = iri in entities and SOFTWARE in entities[iri].links(RDF.type)
        _identify(xml, "linkingAgent", iri, "executing program" if is_program else ASSOCIATED_ROLE)
    for iri in sorted(event.links(FG.performedBy), key=str):
        _identify(xml, "linkingAgent", iri, STAFF_ROLE)
    for term, role in ((PROV.used, "source"), (PROV.generated, "outcome")):
        for iri in sorted(event.links(term), key=str):
            if iri in objects:
                _identify(xml, "linkingObject", iri, role)


def _write_agent(xml: XmlStream, agent: Resource) -> None:
    with xml.element("agent"):
        _identify(xml, "agent", agent.iri)
        xml.leaf("agentName", name_of(agent))
        types = agent.links(RDF.type)
        if label := next((label for label, term in AGENT_TYPES.items() if term in types), ""):
            xml.leaf("agentType", label)
