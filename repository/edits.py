"""The steps that changes to units are made of. Each alters a `Change`; the caller adds the event."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from pyoxigraph import NamedNode

from ontology.graph import (
    UNIT_TYPE,
    description_of,
    number_in,
    version_from,
    version_record,
    version_statements,
)
from ontology.iris import keyed_iri, slug_of
from ontology.model import File, Resource, Statement, Version
from ontology.preservation import sha256_fixity, sha256_of
from ontology.terms import DCTERMS, FG, PREMIS, RDF, integer, moment, text
from repository.change import Change, as_stored
from repository.contents import sha256_of_path
from repository.layouts import prune_layout
from repository.ordering import STEP


def describe(change: Change, unit: Resource, description: Iterable[Statement]) -> bool:
    """Give a unit's record a new description, and keep the old one as a version. Gives whether it differs."""
    draft = Resource(unit.iri, as_stored(description))
    prune_layout(draft, change.record)
    old, new = description_of(unit), draft.statements
    if set(old) == set(new):
        return False
    number = number_in(unit, FG.versionNumber, 1)
    earlier = Version(unit.iri, old, number, unit.text(FG.versionCreated))
    change.put(version_record(unit.iri, earlier))
    dropped = set(old)
    unit.statements = [statement for statement in unit.statements if statement not in dropped]
    unit.remove(FG.versionNumber, FG.versionCreated)
    unit.statements += [*new, *version_statements(number + 1, moment(change.now).value)]
    return True


def last_delivered(unit: Resource, base: str) -> list[Statement]:
    """The unit's description as its supplier last sent it, whatever an archivist has made of it since."""
    if written := unit.literals(FG.lastDelivered):
        return version_from(Resource(unit.iri, [(FG.snapshot, written[0])]), base).statements
    return description_of(unit)


def remember_delivered(unit: Resource, delivered: list[Statement]) -> None:
    unit.remove(FG.lastDelivered)
    if set(delivered) != set(description_of(unit)):
        snapshot = version_record(unit.iri, Version(unit.iri, delivered)).text(FG.snapshot)
        unit.add(FG.lastDelivered, text(snapshot))


def measure(file: File) -> str:
    """State the size and SHA-256 of a file's content. Gives the digest, or "" if none is known."""
    if file.content:
        sha256 = sha256_of_path(file.content)
        stale = [
            part
            for part in file.parts(PREMIS.fixity)
            if sha256_of(Resource(file.iri, [(PREMIS.fixity, part)]))
        ]
        file.statements = [statement for statement in file.statements if statement[1] not in stale]
        file.add(PREMIS.fixity, sha256_fixity(sha256))
        file.replace(PREMIS.size, integer(file.content.stat().st_size))
        file.remove(FG.heldElsewhere)
    return sha256_of(file)


def file_iri(base: str, unit: NamedNode, file: Resource, repeat: int = 0) -> NamedNode:
    name = file.text(PREMIS.originalName)
    return keyed_iri(base, "file", slug_of(unit), name, sha256_of(file), str(repeat))


def store_file(change: Change, file: File, order: int) -> None:
    """Keep a measured file under its IRI, identified. The caller links to it."""
    record = Resource(file.iri, [(RDF.type, PREMIS.File), *file.statements, (FG.order, integer(order))])
    if file.content:
        change.contents[sha256_of(file)] = file.content
        stated = {term for term, _ in file.statements}
        record.statements += [s for s in _characteristics(file.content, file) if s[0] not in stated]
    change.put(record)


def add_file(change: Change, unit: Resource, file: File) -> None:
    """Measure a file, give it its IRI, and add it after the unit's others. The caller puts the unit."""
    measure(file)
    file.iri = file_iri(change.base, unit.iri, file)
    others = [record for iri in unit.links(FG.file) if (record := change.record(iri))]
    store_file(change, file, max((number_in(other, FG.order) for other in others), default=0) + STEP)
    unit.add(FG.file, file.iri)


def withdraw(change: Change, top: NamedNode) -> list[NamedNode]:
    """Take a subtree out of the hierarchy, losing nothing. Gives the units withdrawn."""
    withdrawn = []
    for unit in list(_subtree(change, top)):
        parents = unit.links(DCTERMS.isPartOf)
        unit.statements.remove(UNIT_TYPE)
        unit.remove(DCTERMS.isPartOf)
        unit.add(RDF.type, FG.WithdrawnUnit)
        unit.replace(FG.withdrawnFrom, *parents)
        change.put(unit)
        withdrawn.append(unit.iri)
    return withdrawn


def _subtree(change: Change, top: NamedNode) -> Iterator[Resource]:
    waiting = [top]
    while waiting:
        unit = change.record(waiting.pop())
        if unit and UNIT_TYPE in unit.statements:
            yield unit
            held = change.workspace.having(DCTERMS.isPartOf, unit.iri)
            children = (change.record(child.iri) for child in held)
            waiting += [c.iri for c in children if c and c.link(DCTERMS.isPartOf) == unit.iri]


def _characteristics(content: Path, file: File) -> list[Statement]:
    from repository.characterise import characterise

    return characterise(content, file.text(PREMIS.originalName))
