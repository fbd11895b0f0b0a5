"""Units, files, agents and concepts in RiC-O, under the IRIs that they have here."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import IO

from pyoxigraph import Literal, NamedNode, RdfFormat, Triple, serialize

from crosswalks.rico import rules
from crosswalks.rico.rules import RICO, SET_TYPES
from ontology.entities import name_of
from ontology.fields import BY_NAME, FIELDS, Field
from ontology.fields.agents import AGENT_FIELDS
from ontology.model import Holdings, Resource, Unit, Value
from ontology.preservation import sha256_of
from ontology.profiles.profile import level_code
from ontology.terms import FG, FOAF, OWL, PREMIS, PROV, RDF, RDFS, SKOS, XSD, text

PREFIXES = {"rico": RICO.iri, "ric-rst": SET_TYPES.iri, "rdfs": RDFS.iri, "owl": OWL.iri, "xsd": XSD.iri}
_OF_UNITS = {field.term: field for field in FIELDS if not field.staff_only and field.term != FG.level}
_OF_AGENTS = {
    field.term: field for field in (*AGENT_FIELDS, BY_NAME["authority_number"]) if not field.staff_only
}
_SPAN = {FG.earliest: RICO.beginningDate, FG.latest: RICO.endDate}
Said = Iterator[tuple[NamedNode, NamedNode | Literal]]


def write_turtle(holdings: Holdings, stream: IO[bytes]) -> None:
    serialize(rico_triples(holdings), stream, RdfFormat.TURTLE, prefixes=PREFIXES)


def rico_triples(holdings: Holdings, *, tops_only: bool = False) -> Iterator[Triple]:
    """With `tops_only`, the children of a top unit are named and ordered, but not described."""
    writer = _Writer(holdings)
    above = holdings.ancestors[-1].iri if holdings.ancestors else None
    parents: dict[Unit, NamedNode] = {}
    for unit in holdings.roots if tops_only else holdings.units():
        parents.update(dict.fromkeys(unit.children, unit.iri))
        yield from _about(unit.iri, writer.unit(unit, parents.pop(unit, above)))
        for one, following in pairwise(unit.children):
            yield Triple(one.iri, RICO.directlyPrecedesInSequence, following.iri)
        for file in unit.files:
            yield from file_triples(file)
    for iri in sorted(writer.named if holdings.roots else holdings.entities, key=str):
        yield from _about(iri, writer.entity(iri))


def file_triples(file: Resource) -> Iterator[Triple]:
    return _about(file.iri, _file(file))


def _about(iri: NamedNode, said: Said) -> Iterator[Triple]:
    ordered = sorted(set(said), key=lambda pair: (pair[0] != RDF.type, str(pair)))
    return (Triple(iri, term, value) for term, value in ordered)


def _file(file: Resource) -> Said:
    yield RDF.type, RICO.Instantiation
    for name, term in rules.TEXTS_OF_FILES.items():
        yield from ((RICO[term], value) for value in file.literals(BY_NAME[name].term))
    if size := file.text(PREMIS.size):
        yield RICO.instantiationExtent, text(f"{size} bytes")
    if sha256 := sha256_of(file):
        yield RICO.authenticityNote, text(f"SHA-256: {sha256}")
    yield from ((RICO.isOrWasDerivedFromInstantiation, older) for older in file.links(PROV.wasDerivedFrom))


class _Writer:
    def __init__(self, holdings: Holdings) -> None:
        self._holdings = holdings
        # What the units link to, with the classes that those links imply.
        self.named: dict[NamedNode, set[str]] = {}

    def unit(self, unit: Unit, parent: NamedNode | None) -> Said:
        code, level = level_code(unit, self._holdings), unit.link(FG.level)
        # Only a set can include others, so an item that is described in parts is one.
        is_set = bool(unit.children) or code not in ("item", "") or not (code or unit.files)
        yield RDF.type, RICO.RecordSet if is_set else RICO.Record
        if is_set and code in rules.LEVELS:
            yield RICO.hasRecordSetType, SET_TYPES[rules.LEVELS[code]]
        elif is_set and level:
            yield RICO.hasRecordSetType, self._name(level, "RecordSetType")
        if parent:
            yield RICO.isDirectlyIncludedIn, parent
        yield from ((RICO.directlyIncludes, child.iri) for child in unit.children)
        yield from ((RICO.hasOrHadDigitalInstantiation, file.iri) for file in unit.files)
        texts, links = (
            (rules.TEXTS_OF_SETS, rules.LINKS_OF_SETS) if is_set else (rules.TEXTS, rules.LINKS_OF_RECORDS)
        )
        for term, value in unit.statements:
            if term in _SPAN and isinstance(value, Literal):
                yield _SPAN[term], value
            elif (field := _OF_UNITS.get(term)) and field.name in links and isinstance(value, NamedNode):
                name, implied = links[field.name]
                yield RICO[name], self._name(value, implied)
            elif field:
                yield from self._worded(field, value, texts)

    def entity(self, iri: NamedNode) -> Said:
        entity, implied = self._holdings.entities.get(iri), self.named.get(iri, set())
        yield from ((RDF.type, RICO[name]) for name in implied)
        if entity is None:
            return
        types = entity.links(RDF.type)
        if own := next(
            (name for kind, name in rules.CLASSES.items() if kind in types), "" if implied else "Concept"
        ):
            yield RDF.type, RICO[own]
        labels = entity.literals(FOAF.name) or entity.literals(SKOS.prefLabel) or [text(name_of(entity))]
        yield from ((term, label) for label in labels for term in (RICO.name, RDFS.label))
        yield from ((RICO.identifier, code) for code in entity.literals(SKOS.notation))
        yield from ((OWL.sameAs, match) for match in entity.links(SKOS.exactMatch))
        for term, value in entity.statements:
            if field := _OF_AGENTS.get(term):
                yield from self._worded(field, value, rules.TEXTS_OF_AGENTS)

    def _worded(self, field: Field, value: Value, texts: Mapping[str, str]) -> Said:
        if isinstance(value, Literal) and field.name in texts:
            yield RICO[texts[field.name]], value
        elif wording := self._wording(value):
            language = value.language if isinstance(value, Literal) else None
            yield RICO.note, text(f"{field.label()}: {wording}", language)

    def _wording(self, value: Value) -> str:
        if isinstance(value, Literal):
            return value.value
        if isinstance(value, NamedNode):
            entity = self._holdings.entities.get(value)
            return name_of(entity) if entity else value.value
        inner = (self._wording(each) for term, each in sorted(value.statements, key=str) if term != RDF.type)
        return "; ".join(filter(None, inner))

    def _name(self, iri: NamedNode, implied: str) -> NamedNode:
        self.named.setdefault(iri, set()).update(filter(None, [implied]))
        return iri
