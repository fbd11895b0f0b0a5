"""Dublin Core RDF from another system: whatever has a title or an identifier is a unit."""

from collections.abc import Iterator

from pyoxigraph import Literal, NamedNode, Quad

from crosswalks.dc.describing import FIELD_OF, Entry, describe
from crosswalks.dc.hierarchy import arrange
from crosswalks.job import Job
from crosswalks.rdf.parsing import LOCAL
from ontology.entities import FAMILY, ORGANIZATION, PERSON
from ontology.fields import BY_TERM, FIELDS
from ontology.findings import refusal
from ontology.model import Holdings, Unit
from ontology.profiles.profile import list_places
from ontology.terms import DC, DCTERMS, FG, FOAF, OWL, PREMIS, RDF, RDFS, SKOS, text
from ontology.triples import Assembler, Term, by_subject, is_part

_FIELDS = {field.term: field.name for field in FIELDS}
NAMING = {namespace[name] for namespace in (DC, DCTERMS) for name in ("title", "identifier")}
_SCHEMA_NAMES = (NamedNode("http://schema.org/name"), NamedNode("https://schema.org/name"))
_LABELS = (FOAF.name, SKOS.prefLabel, RDFS.label, RDF.value, *_SCHEMA_NAMES, DCTERMS.title, DC.title)
_AGENT_KINDS = (PERSON, ORGANIZATION, FAMILY)
_NOT_UNITS = {*_AGENT_KINDS, FOAF.Agent, DCTERMS.Agent, SKOS.Concept, SKOS.ConceptScheme, OWL.Ontology}
_MEMBER = f"{RDF.iri}_"


def read_foreign(quads: list[Quad], source: str, job: Job) -> Holdings:
    return _Reader(by_subject(quads), source, job).read()


class _Reader:
    def __init__(self, graph: dict[NamedNode, list[tuple[NamedNode, Term]]], source: str, job: Job) -> None:
        self._graph, self._source, self._job = graph, source, job
        self._units = {node: Unit(job.new_iri()) for node in graph if self._is_unit(node)}
        self._assembler = Assembler(graph)
        self._parents: dict[Unit, Unit] = {}
        self._used: set[NamedNode] = set(self._units)
        self._unmapped: set[str] = set()

    def read(self) -> Holdings:
        if not self._units:
            message = (
                "Nothing here is a fg:Unit or has a Dublin Core title or identifier. Check the prefixes."
            )
            raise refusal("rdf-no-units", message, self._source)
        holdings = Holdings()
        for number, (node, unit) in enumerate(self._units.items(), 1):
            name = f"resource {number}" if is_part(node) else f"<{node.value.removeprefix(LOCAL)}>"
            unit.location = f"{self._source}, {name}"
            describe(unit, list(self._entries(node, unit)), holdings, self._job)
            if address := _address(node):
                unit.add(FG.sourceId, text(address))
        holdings.roots = arrange(list(self._units.values()), self._parents)
        self._report()
        return holdings

    def _is_unit(self, node: NamedNode) -> bool:
        is_named = any(term in NAMING for term, _ in self._graph[node])
        return is_named and _NOT_UNITS.isdisjoint(self._values(node, RDF.type))

    def _values(self, node: Term, wanted: NamedNode) -> list[Term]:
        statements = self._graph.get(node, ()) if isinstance(node, NamedNode) else ()
        return [value for term, value in statements if term == wanted]

    def _entries(self, node: NamedNode, unit: Unit) -> Iterator[Entry]:
        kept = []
        for term, stated in self._graph[node]:
            field = _field(term)
            if field is None:
                kept.append((term, stated))
                continue
            for value in self._members(stated):
                other = self._units.get(value) if isinstance(value, NamedNode) else None
                if other and self._relate(unit, term, other):
                    continue
                if other and field == "related_unit":
                    unit.add(DCTERMS.relation, other.iri)
                else:
                    yield self._entry(field, value)
        self._keep(node, unit, kept)

    def _relate(self, unit: Unit, term: NamedNode, other: Unit) -> bool:
        """Take a statement as the hierarchy, unless the unit has another parent already."""
        child, parent = (unit, other) if term == DCTERMS.isPartOf else (other, unit)
        return (
            term in (DCTERMS.isPartOf, DCTERMS.hasPart) and self._parents.setdefault(child, parent) is parent
        )

    def _members(self, value: Term) -> list[Term]:
        """The members of an RDF container or list; any other value stands for itself."""
        if not isinstance(value, NamedNode):
            return [value]
        members = [member for term, member in self._graph.get(value, ()) if term.value.startswith(_MEMBER)]
        cell: Term = value
        cells = {value}
        while first := self._values(cell, RDF.first):
            members += first
            cell = next(iter(self._values(cell, RDF.rest)), RDF.nil)
            if not isinstance(cell, NamedNode) or cell in cells:
                break
            cells.add(cell)
        self._used |= cells
        return members or ([] if value == RDF.nil else [value])

    def _entry(self, field: str, value: Term) -> Entry:
        if isinstance(value, Literal):
            return Entry(field, value.value, value.language)
        self._used.add(value)
        kind = next((kind for kind in _AGENT_KINDS if kind in self._values(value, RDF.type)), None)
        for term in _LABELS:
            if labels := [label for label in self._values(value, term) if isinstance(label, Literal)]:
                label = min(labels, key=lambda label: (label.language not in (None, "en"), str(label)))
                return Entry(field, label.value, label.language, _address(value), kind)
        if _address(value):
            is_type = value.value.startswith("http://purl.org/dc/dcmitype/")
            return Entry(field, value.value.rpartition("/")[2] if is_type else "", None, value.value, kind)
        said = [inner.value for _, inner in self._graph.get(value, ()) if isinstance(inner, Literal)]
        return Entry(field, ", ".join(said) or ("" if is_part(value) else value.value.removeprefix(LOCAL)))

    def _keep(self, node: NamedNode, unit: Unit, statements: list[tuple[NamedNode, Term]]) -> None:
        """Statements that no field stands for stay as they are, unless they would steer the archive."""
        found = self._assembler.resource(node, statements)
        for term, value in found.statements:
            is_own_class = term == RDF.type and str(value)[1:].startswith((FG.iri, PREMIS.iri))
            if is_own_class or (term in BY_TERM and term != FG.closure):
                unit.add(FG.staffNote, text(f"{term.value}: {value}"))
            else:
                other = self._units.get(value) if isinstance(value, NamedNode) else None
                unit.add(term, other.iri if other else value)
            if term not in (RDF.type, FG.closure):
                self._unmapped.add(term.value)

    def _report(self) -> None:
        if self._unmapped:
            names = ", ".join(sorted(self._unmapped))
            message = f"These properties have no field, and are kept as stated: {names}."
            self._job.warn("rdf-unmapped", message, self._source)
        if left := sorted(node.value for node in self._graph.keys() - self._used if not is_part(node)):
            message = f"{len(left)} resource(s) have no Dublin Core title or identifier, and are left out."
            self._job.warn("rdf-left-out", message, f"{self._source}: {list_places(left)}")


def _field(term: NamedNode) -> str | None:
    for namespace in (DC, DCTERMS):
        if term.value.startswith(namespace.iri):
            return FIELD_OF.get(term.value.removeprefix(namespace.iri).lower())
    return _FIELDS.get(term)


def _address(node: NamedNode) -> str:
    return "" if is_part(node) or node.value.startswith(LOCAL) else node.value
