"""Files and events, in PREMIS 3."""

from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from pyoxigraph import NamedNode

from ontology.model import Described, File, Part, Resource
from ontology.terms import (
    DCTERMS,
    EVENT_OUTCOME,
    EVENT_TYPE,
    FG,
    HASH_FUNCTION,
    PREMIS,
    PROV,
    RDF,
    moment,
    text,
)

# The Library of Congress's event types that the archive records, by its labels for them.
EVENT_TYPES = {
    "accession": EVENT_TYPE.acc,
    "creation": EVENT_TYPE.cre,
    "deletion": EVENT_TYPE["del"],
    "fixity check": EVENT_TYPE.fix,
    "format identification": EVENT_TYPE["for"],
    "information package creation": EVENT_TYPE.ipc,
    "ingestion": EVENT_TYPE.ing,
    "metadata modification": EVENT_TYPE.mem,
    "migration": EVENT_TYPE.mig,
    "recovery": EVENT_TYPE.rec,
    "validation": EVENT_TYPE.val,
}
SUCCESS, WARNING, FAILURE = EVENT_OUTCOME.suc, EVENT_OUTCOME.war, EVENT_OUTCOME.fai
OUTCOMES = {"success": SUCCESS, "warning": WARNING, "fail": FAILURE}


def new_file(iri: NamedNode, name: str, content: Path | None, media_type: str = "") -> File:
    """A file as delivered. The archive adds its size, fixity and format when it stores the content."""
    file = File(iri, [(RDF.type, PREMIS.File), (PREMIS.originalName, text(name))], content)
    if media_type:
        file.add(DCTERMS.format, text(media_type))
    return file


def sha256_fixity(hex_digest: str) -> Part:
    return Part([(RDF.type, PREMIS.Fixity), (RDF.type, HASH_FUNCTION.sha256), (RDF.value, text(hex_digest))])


def sha256_of(file: Described) -> str:
    """The SHA-256 of a file's content, or "" if it is not known."""
    for fixity in file.parts(PREMIS.fixity):
        if HASH_FUNCTION.sha256 in fixity.links(RDF.type):
            return fixity.text(RDF.value)
    return ""


def new_event(
    iri: NamedNode,
    event_type: str,
    time: datetime | None,
    objects: Iterable[NamedNode],
    *,
    agents: Iterable[NamedNode] = (),
    staff: Iterable[NamedNode] = (),
    outcome: NamedNode = SUCCESS,
    note: str = "",
) -> Resource:
    """`agents` (programs, bodies) are public along with the event; `staff` and `note` never are."""
    event = Resource(iri, [(RDF.type, PREMIS.Event), (RDF.type, EVENT_TYPES[event_type])])
    event.add(PREMIS.outcome, outcome)
    if time:
        event.add(PROV.endedAtTime, moment(time))
    event.statements += [(PROV.used, subject) for subject in objects]
    event.statements += [(PROV.wasAssociatedWith, agent) for agent in agents]
    event.statements += [(FG.performedBy, person) for person in staff]
    if note:
        event.add(PREMIS.note, text(note))
    return event


def event_type_of(event: Described) -> str:
    types = event.links(RDF.type)
    return next((label for label, term in EVENT_TYPES.items() if term in types), "event")
