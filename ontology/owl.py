"""The ontology, generated from the field table, the classes and the value lists."""

from collections.abc import Iterator

import pyoxigraph
from rdflib import DC, DCTERMS, OWL, RDF, RDFS, SKOS, XSD, Graph, Literal, Namespace, URIRef
from rdflib.term import Node

from ontology.checks import ENTITY_CLASSES
from ontology.classes import CLASSES, INDIVIDUALS
from ontology.fields import ALL, LANGUAGES, Field, Kind
from ontology.fields.agents import ISAAR_NUMBERS
from ontology.fields.description import DUBLIN_CORE_LABELS
from ontology.terms import PREFIXES
from ontology.value_lists import VALUE_LISTS, ValueList

FG = Namespace(PREFIXES["fg"])
ONTOLOGY = URIRef(PREFIXES["fg"].removesuffix("#"))
DATATYPES = {Kind.DAY: XSD.date, Kind.TIME: XSD.dateTime}

_LINKING_KINDS = (Kind.AGENT, Kind.CONCEPT, Kind.LINK, Kind.PART)
ANNOTATIONS = {
    FG.fieldName: "Name of the field in mappings and typed notes",
    FG.isadNumber: "Number of the element in ISAD(G)",
    FG.isaarNumber: "Number of the element in ISAAR(CPF)",
    FG.staffOnly: "Whether only staff see its values",
}

Triples = Iterator[tuple[Node, Node, Node]]


def ontology_graph() -> Graph:
    """Our own terms are defined. Borrowed ones are only annotated with the labels that we show for them."""
    graph = new_graph()
    graph += _heading()
    graph += _classes()
    for field in ALL:
        graph += _annotations(field)
        if field.term.value.startswith(FG):
            graph += _definition(field)
    for element, labels in DUBLIN_CORE_LABELS.items():
        graph += ((DC[element], RDFS.label, label) for label in tagged(labels))
    for value_list in VALUE_LISTS.values():
        graph += _scheme(value_list)
    for term in set(graph.subjects()):
        if isinstance(term, URIRef) and term.startswith(FG):
            graph.add((term, RDFS.isDefinedBy, ONTOLOGY))
    return graph


def new_graph() -> Graph:
    graph = Graph(bind_namespaces="none")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace, override=False)
    return graph


def uri(term: pyoxigraph.NamedNode) -> URIRef:
    return URIRef(term.value)


def tagged(labels: str) -> list[Literal]:
    pairs = zip(labels.split("|"), LANGUAGES, strict=False)
    return [Literal(label, lang=language) for label, language in pairs if label]


def _heading() -> Triples:
    yield ONTOLOGY, RDF.type, OWL.Ontology
    yield ONTOLOGY, DCTERMS.title, Literal("The fondsgraph ontology", lang="en")
    summary = "What archival description needs beyond Dublin Core, PREMIS 3, SKOS and FOAF."
    yield ONTOLOGY, DCTERMS.description, Literal(summary, lang="en")
    for annotation, label in ANNOTATIONS.items():
        yield annotation, RDF.type, OWL.AnnotationProperty
        yield annotation, RDFS.label, Literal(label, lang="en")


def _classes() -> Triples:
    for term, (labels, broader) in CLASSES.items():
        yield uri(term), RDF.type, OWL.Class
        yield from ((uri(term), RDFS.label, label) for label in tagged(labels))
        if broader:
            yield uri(term), RDFS.subClassOf, uri(broader)
    for term, labels in INDIVIDUALS.items():
        yield uri(term), RDF.type, OWL.NamedIndividual
        yield from ((uri(term), RDFS.label, label) for label in tagged(labels))


def _annotations(field: Field) -> Triples:
    term = uri(field.term)
    labelled = RDFS.label if term.startswith(FG) else SKOS.altLabel
    yield from ((term, labelled, label) for label in tagged(field.labels))
    yield term, FG.fieldName, Literal(field.name)
    if field.isad:
        yield term, FG.isadNumber, Literal(field.isad)
    if number := ISAAR_NUMBERS.get(field.name):
        yield term, FG.isaarNumber, Literal(number)
    if field.staff_only:
        yield term, FG.staffOnly, Literal(True)


def _definition(field: Field) -> Triples:
    term = uri(field.term)
    yield term, RDF.type, OWL.ObjectProperty if field.kind in _LINKING_KINDS else OWL.DatatypeProperty
    yield term, RDFS.comment, Literal(f"A value is {field.kind.value}.", lang="en")
    if field.single:
        yield term, RDF.type, OWL.FunctionalProperty
    if field.dublin_core:
        yield term, RDFS.subPropertyOf, DC[field.dublin_core]
    if field.kind in ENTITY_CLASSES:
        yield term, RDFS.range, uri(ENTITY_CLASSES[field.kind])
    elif field.kind in DATATYPES:
        yield term, RDFS.range, DATATYPES[field.kind]


def _scheme(value_list: ValueList) -> Triples:
    scheme = uri(value_list.scheme)
    yield scheme, RDF.type, SKOS.ConceptScheme
    yield scheme, RDFS.label, Literal(value_list.name.replace("-", " ").capitalize(), lang="en")
    for code, labels in value_list.labels.items():
        concept = uri(value_list.iri(code))
        yield concept, RDF.type, SKOS.Concept
        yield concept, SKOS.inScheme, scheme
        yield concept, SKOS.notation, Literal(code)
        yield from ((concept, SKOS.prefLabel, label) for label in tagged(labels))
