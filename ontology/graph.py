"""Holdings as one graph, and back: how trees, order, files and versions are stated in RDF."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from pyoxigraph import NamedNode, Quad, RdfFormat, Triple, parse

from ontology.findings import refusal
from ontology.iris import iri_of, keyed_iri, slug_of
from ontology.model import Described, File, Holdings, Resource, Statement, Unit, Version
from ontology.terms import DCTERMS, FG, FOAF, PREMIS, RDF, SKOS, integer, text
from ontology.triples import Term, assemble, by_subject, links_in, relink, rows_of, turtle_lines

UNIT_TYPE: Statement = (RDF.type, FG.Unit)
# Stated by the tree in memory, or worked out by the archive that holds the unit.
_STRUCTURE = frozenset(
    {DCTERMS.isPartOf, FG.order, FG.file, FG.children, FG.versionNumber, FG.versionCreated}
    | {FG.deliveryKey, FG.foldedSlug, FG.origin}
)
_KEYED = re.compile(r".+/id/((?:agent|term|event)-[a-z2-7]{16})")


def is_entity(resource: Described) -> bool:
    types = resource.links(RDF.type)
    return FOAF.Agent in types or SKOS.Concept in types


def number_in(resource: Described, term: NamedNode, default: int = 0) -> int:
    written = resource.text(term)
    return int(written) if re.fullmatch(r"-?[0-9]{1,18}", written) else default


def description_of(record: Resource) -> list[Statement]:
    """What a stored unit says, without its place in the archive."""
    return [s for s in record.statements if s[0] not in _STRUCTURE and s != UNIT_TYPE]


def unit_from(record: Resource) -> Unit:
    number, created = number_in(record, FG.versionNumber, 1), record.text(FG.versionCreated)
    return Unit(record.iri, description_of(record), number=number, created=created)


def file_from(record: Resource) -> File:
    return File(record.iri, [statement for statement in record.statements if statement[0] != FG.order])


def version_statements(number: int, created: str) -> list[Statement]:
    statements: list[Statement] = [(FG.versionNumber, integer(number))] if number != 1 else []
    return [*statements, (FG.versionCreated, text(created))] if created else statements


def version_record(unit: NamedNode, version: Version) -> Resource:
    """An earlier description is one literal, so that no query for a title or a code finds it by mistake."""
    base = unit.value.rpartition("id/")[0]
    lines = turtle_lines(rows_of(iri_of(base, "this"), version.statements), base)
    record = Resource(keyed_iri(base, "version", slug_of(unit), str(version.number)))
    record.statements = [
        (RDF.type, FG.EarlierVersion),
        (DCTERMS.isVersionOf, unit),
        (FG.snapshot, text("".join(sorted(set(lines))))),
        *version_statements(version.number, version.created),
    ]
    return record


def version_from(record: Resource, base: str) -> Version:
    try:
        grouped = by_subject(parse(record.text(FG.snapshot), RdfFormat.TURTLE, base_iri=base))
    except SyntaxError as error:
        message = f"An earlier version is not Turtle ({error}). Export it again from its archive."
        raise refusal("version-unreadable", message, record.iri.value) from None
    statements = assemble(iri_of(base, "this"), lambda node: grouped.get(node, ())).statements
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
    """The units in a graph, with their files, versions and events, and the agents and concepts they name."""
    graph = _Graph(by_subject(triples), base)
    records = {iri: graph.record(iri) for iri in graph.of_type(FG.Unit)}
    units = {iri: unit_from(record) for iri, record in records.items()}
    holdings = Holdings()
    for record in sorted(records.values(), key=lambda record: number_in(record, FG.order)):
        unit = units[record.iri]
        unit.location = record.iri.value
        files = [graph.record(iri) for iri in record.links(FG.file) if iri not in units]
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
        self._base = base
        self._rebased = {
            iri: iri_of(base, keyed[1]) for iri in grouped if (keyed := _KEYED.fullmatch(iri.value))
        }
        self._original = {new: old for old, new in self._rebased.items()}

    def of_type(self, kind: NamedNode) -> list[NamedNode]:
        return [iri for iri, statements in self._grouped.items() if (RDF.type, kind) in statements]

    def record(self, iri: NamedNode) -> Resource:
        found = assemble(self._original.get(iri, iri), lambda node: self._grouped.get(node, ()))
        return Resource(self._rebased.get(iri, iri), relink(found.statements, self._rename))

    def _rename(self, iri: NamedNode) -> NamedNode:
        return self._rebased.get(iri, iri)

    def add_history(self, holdings: Holdings, units: dict[NamedNode, Unit]) -> None:
        records = map(self.record, self.of_type(FG.EarlierVersion))
        for record in sorted(records, key=partial(number_in, term=FG.versionNumber)):
            if (owner := record.link(DCTERMS.isVersionOf)) in units and owner:
                units[owner].versions.append(version_from(record, self._base))
        contents = units.keys() | {file.iri for file in holdings.files()}
        for event in map(self.record, self.of_type(PREMIS.Event)):
            if not contents.isdisjoint(links_in(event.statements)):
                holdings.events.append(event)

    def add_entities(self, holdings: Holdings) -> None:
        waiting: list[Resource] = list(holdings.events)
        for unit in holdings.units():
            waiting += [unit, *unit.files, *unit.versions]
        seen: set[NamedNode] = set()
        while waiting:
            for iri in set(links_in(waiting.pop().statements)) - seen:
                seen.add(iri)
                if is_entity(entity := self.record(iri)):
                    holdings.entities[iri] = entity
                    waiting.append(entity)
