"""Holdings as one graph, and back: how trees, order, files and versions are stated in RDF."""

import re
from collections.abc import Container, Iterable, Iterator
from functools import partial

from pyoxigraph import NamedNode, Quad, RdfFormat, Triple, parse

from ontology.findings import refusal
from ontology.iris import iri_of, keyed_iri
from ontology.model import Described, File, Holdings, Resource, Statement, Unit, Version
from ontology.terms import DCTERMS, FG, FOAF, PREMIS, PROV, RDF, SKOS, integer, text
from ontology.triples import (
    Assembler,
    Term,
    by_subject,
    links_in,
    refuse_deep_quoting,
    relink,
    rows_of,
    turtle_lines,
)
from ontology.value_lists import VALUE_LISTS

UNIT_TYPE: Statement = (RDF.type, FG.Unit)
WITHDRAWN_TYPE: Statement = (RDF.type, FG.WithdrawnUnit)
_UNIT_TYPES = frozenset({UNIT_TYPE, WITHDRAWN_TYPE})
# Stated by the tree in memory, or worked out by the archive that holds the unit.
_STRUCTURE = frozenset(
    {DCTERMS.isPartOf, FG.order, FG.file, FG.children, FG.versionNumber, FG.versionCreated}
    | {FG.deliveryKey, FG.foldedSlug, FG.origin, FG.allChildren, FG.goneAt, FG.lastDelivered, FG.formerFile}
    | {FG.deliveredUnder, FG.withdrawnFrom, FG.withdrawnWith, FG.purgedBy, FG.purgedKey}
)
_NUMBER = re.compile(r"-?[0-9]{1,18}")
_KEYED = re.compile(r".+/id/((agent|term|event)-[a-z2-7]{16})")
# What only the receiving archive can say of an agent, a concept or an event.
_NOT_ON_TRUST = _STRUCTURE | {FG.registered, FG.keptSource, FG.snapshot, DCTERMS.isVersionOf, FG.mergedInto}
_NOT_ON_TRUST |= {FG.redirected, FG.superseded, FG.undoes, FG.covers, FG.destroyed, FG.redaction}
_OWN_CLASSES = frozenset({FG.Unit, FG.EarlierVersion, PREMIS.File})
_LISTED = {values.iri(code): (values, code) for values in VALUE_LISTS.values() for code in values.labels}
# Stands in for the base URL of units that no archive has named.
_NO_BASE = "https://unnamed.invalid/"


def event_iri(base: str, identifier: str, *keys: str) -> NamedNode:
    """The IRI of an event that is read. One that an archive like ours named keeps its name."""
    keyed = _KEYED.fullmatch(identifier)
    if keyed and keyed[2] == "event":
        return iri_of(base, keyed[1])
    return keyed_iri(base, "event", identifier, *keys)


def is_entity(resource: Described) -> bool:
    types = resource.links(RDF.type)
    return FOAF.Agent in types or SKOS.Concept in types


def number_in(resource: Described, term: NamedNode, default: int = 0) -> int:
    written = resource.text(term)
    return int(written) if _NUMBER.fullmatch(written) else default


def description_of(record: Resource) -> list[Statement]:
    """What a stored unit says, without its place in the archive."""
    return [s for s in record.statements if s[0] not in _STRUCTURE and s not in _UNIT_TYPES]


def unit_from(record: Resource) -> Unit:
    number, created = number_in(record, FG.versionNumber, 1), record.text(FG.versionCreated)
    return Unit(record.iri, description_of(record), number=number, created=created)


def file_from(record: Resource) -> File:
    kept_here = (FG.order, FG.position, FG.ownClosure)
    return File(record.iri, [s for s in record.statements if s[0] not in kept_here])


def version_statements(number: int, created: str) -> list[Statement]:
    statements: list[Statement] = [(FG.versionNumber, integer(number))] if number != 1 else []
    return [*statements, (FG.versionCreated, text(created))] if created else statements


def version_record(unit: NamedNode, version: Version) -> Resource:
    """An earlier description is one literal, so that no query for a title or a code finds it by mistake."""
    base = _base_of(unit)
    lines = turtle_lines(rows_of(iri_of(base, "this"), version.statements), base)
    record = Resource(keyed_iri(base, "version", unit.value.removeprefix(f"{base}id/"), str(version.number)))
    record.statements = [
        (RDF.type, FG.EarlierVersion),
        (DCTERMS.isVersionOf, unit),
        (FG.snapshot, text("".join(sorted(set(lines))))),
        *version_statements(version.number, version.created),
    ]
    return record


def _base_of(unit: NamedNode) -> str:
    start, found, _ = unit.value.rpartition("/id/")
    return f"{start}/" if found else _NO_BASE


def version_from(record: Resource, base: str) -> Version:
    refuse_deep_quoting(record.text(FG.snapshot), record.iri.value)
    try:
        grouped = by_subject(parse(record.text(FG.snapshot), RdfFormat.TURTLE, base_iri=base))
    except SyntaxError as error:
        message = f"An earlier version is not Turtle ({error}). Export it again from its archive."
        raise refusal("version-unreadable", message, record.iri.value) from None
    statements = Assembler(grouped).resource(iri_of(base, "this")).statements
    return Version(
        record.iri, statements, number_in(record, FG.versionNumber, 1), record.text(FG.versionCreated)
    )


def holdings_triples(holdings: Holdings) -> Iterator[Triple]:
    for record in _records(holdings):
        for row in rows_of(record.iri, sorted(set(record.statements), key=str)):
            yield Triple(*row)


def _records(holdings: Holdings) -> Iterator[Resource]:
    origin: list[Statement] = [(FG.origin, text(holdings.origin))] if holdings.origin else []
    places = {root.iri: [(FG.order, integer(n)), *origin] for n, root in enumerate(holdings.roots, 1)}
    for unit in holdings.units():
        for position, child in enumerate(unit.children, 1):
            places[child.iri] = [(DCTERMS.isPartOf, unit.iri), (FG.order, integer(position))]
        record = Resource(unit.iri, [UNIT_TYPE, *unit.statements, *places.pop(unit.iri)])
        record.statements += version_statements(unit.number, unit.created)
        record.statements += [(FG.file, file.iri) for file in unit.files]
        yield record
        for position, file in enumerate(unit.files, 1):
            yield Resource(file.iri, [*file.statements, (FG.order, integer(position))])
        yield from (version_record(unit.iri, version) for version in unit.versions)
    yield from sorted([*holdings.entities.values(), *holdings.events], key=lambda other: other.iri.value)


def read_holdings(triples: Iterable[Triple | Quad], base: str) -> Holdings:
    """The units in a graph, with their files, versions and events, and the agents and concepts they name.

    Nothing else is taken, so a graph cannot speak of what the archive at `base` holds already.
    """
    graph = _Graph(by_subject(triples), base)
    records = {record.iri: record for record in map(graph.record, graph.of_type(FG.Unit))}
    units = {iri: unit_from(record) for iri, record in records.items()}
    holdings = Holdings()
    for record in sorted(records.values(), key=lambda record: number_in(record, FG.order)):
        unit = units[record.iri]
        unit.location = record.iri.value
        files = [graph.record(iri) for iri in dict.fromkeys(record.links(FG.file)) if iri not in units]
        unit.files = [file_from(file) for file in sorted(files, key=lambda file: number_in(file, FG.order))]
        parent = next((units[iri] for iri in record.links(DCTERMS.isPartOf) if iri in units), None)
        (parent.children if parent else holdings.roots).append(unit)
        holdings.origin = holdings.origin or record.text(FG.origin)
    if circular := units.keys() - {unit.iri for unit in holdings.units()}:
        message = "This unit is among its own ancestors. Correct its dcterms:isPartOf."
        raise refusal("hierarchy-cycle", message, min(iri.value for iri in circular))
    graph.add_history(holdings, units)
    graph.add_entities(holdings)
    return holdings


class _Graph:
    def __init__(self, grouped: dict[NamedNode, list[tuple[NamedNode, Term]]], base: str) -> None:
        self._grouped = grouped
        self._assembler = Assembler(grouped)
        self._base = base
        self._rebased = {
            iri: iri_of(base, keyed[1]) for iri in grouped if (keyed := _KEYED.fullmatch(iri.value))
        }
        self._original = {new: old for old, new in self._rebased.items()}

    def of_type(self, kind: NamedNode) -> list[NamedNode]:
        return [iri for iri, statements in self._grouped.items() if (RDF.type, kind) in statements]

    def record(self, iri: NamedNode) -> Resource:
        found = self._assembler.resource(self._original.get(iri, iri))
        return Resource(self._rebased.get(iri, iri), relink(found.statements, self._rename))

    def _rename(self, iri: NamedNode) -> NamedNode:
        return self._rebased.get(iri, iri)

    def add_history(self, holdings: Holdings, units: dict[NamedNode, Unit]) -> None:
        records = map(self.record, self.of_type(FG.EarlierVersion))
        for record in sorted(records, key=partial(number_in, term=FG.versionNumber)):
            if (owner := record.link(DCTERMS.isVersionOf)) in units and owner:
                version = version_from(record, _base_of(owner))
                version.statements = relink(description_of(version), self._rename)
                units[owner].versions.append(version)
        contents = units.keys() | {file.iri for file in holdings.files()}
        for event in map(self.record, self.of_type(PREMIS.Event)):
            statements = within(contents, _trusted(event))
            if event.iri not in contents and not contents.isdisjoint(links_in(statements)):
                holdings.events.append(Resource(event_iri(self._base, event.iri.value), statements))

    def add_entities(self, holdings: Holdings) -> None:
        waiting: list[Resource] = list(holdings.events)
        for unit in holdings.units():
            waiting += [unit, *unit.files, *unit.versions]
        seen = {resource.iri for resource in waiting}
        while waiting:
            for iri in set(links_in(waiting.pop().statements)) - seen:
                seen.add(iri)
                if entity := self._entity(iri):
                    holdings.entities[iri] = entity
                    waiting.append(entity)

    def _entity(self, iri: NamedNode) -> Resource | None:
        if iri in _LISTED:
            values, code = _LISTED[iri]
            return values.listed(code)
        keyed = _KEYED.fullmatch(iri.value)
        is_taken = keyed[2] == "event" if keyed else iri.value.startswith((f"{self._base}id/", FG.iri))
        entity = Resource(iri, _trusted(self.record(iri)))
        return entity if is_entity(entity) and not is_taken else None


def within(contents: Container[NamedNode], event: Iterable[Statement]) -> list[Statement]:
    """An event's statements, without its links to units and files other than `contents`."""
    return [
        (term, value)
        for term, value in event
        if term not in (PROV.used, PROV.generated) or (isinstance(value, NamedNode) and value in contents)
    ]


def _trusted(record: Resource) -> list[Statement]:
    return [
        (term, value)
        for term, value in record.statements
        if term not in _NOT_ON_TRUST and not (term == RDF.type and value in _OWN_CLASSES)
    ]
