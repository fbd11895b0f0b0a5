import re

import pytest
from rdflib import RDF, RDFS, Graph, URIRef
from rdflib.namespace import FOAF, GEO, PROV, SKOS

from ontology.owl import ontology_graph
from ontology.preservation import EVENT_TYPES
from ontology.terms import PREFIXES
from tests.reference import PROJECT, SHARED, needs_shared

PACKAGES = ("ontology", "crosswalks", "repository", "web", "fondsgraph")
VOCABULARIES = {"dc": "dcelements.ttl", "dcterms": "dublin_core_terms.ttl", "premis": "premis3.owl"}


@pytest.fixture(scope="module")
def ontology():
    return ontology_graph()


@pytest.fixture(scope="module")
def source():
    paths = (
        p
        for package in PACKAGES
        for p in (PROJECT / package).rglob("*")
        if p.suffix in (".py", ".rq", ".html")
    )
    return "\n".join(path.read_text() for path in paths)


def used(prefix, source):
    """The names of a namespace that stand in the source, as `FG.name`, `FG["name"]` or `fg:name`."""
    found = re.findall(
        rf'\b{prefix.upper()}(?:\.|\[")([A-Za-z][\w-]*)|(?<![\w{{/]){prefix}:([A-Za-z][\w-]*)', source
    )
    return {in_code or in_text for in_code, in_text in found} - {"iri"}


def test_every_term_of_ours_that_the_source_uses_is_defined(ontology, source):
    defined = {str(term).removeprefix(PREFIXES["fg"]) for term in ontology.subjects(RDFS.isDefinedBy)}
    assert len(used("fg", source)) > 100
    assert used("fg", source) - defined == set()


def test_each_definition_has_a_type_and_a_label(ontology):
    for term in ontology.subjects(RDFS.isDefinedBy):
        assert ontology.value(term, RDF.type), term
        assert ontology.value(term, RDFS.label) or ontology.value(term, SKOS.prefLabel), term


def test_the_ontology_can_be_written_and_read(ontology):
    assert set(Graph().parse(data=ontology.serialize(format="turtle"), format="turtle")) == set(ontology)


@needs_shared
@pytest.mark.parametrize("prefix", VOCABULARIES)
def test_every_borrowed_term_exists(prefix, ontology, source):
    published = set(Graph().parse(SHARED / "vocab" / VOCABULARIES[prefix]).subjects())
    in_code = {name for name in used(prefix, source) if f"{prefix.upper()}.{name}" in source}
    terms = {URIRef(PREFIXES[prefix] + name) for name in in_code}
    terms |= {node for triple in ontology for node in triple if node.startswith(PREFIXES[prefix])}
    assert len(terms) > 5
    assert terms - published == set()


@pytest.mark.parametrize(("prefix", "known"), [("skos", SKOS), ("foaf", FOAF), ("prov", PROV), ("geo", GEO)])
def test_terms_of_other_vocabularies_are_in_rdflibs_lists(prefix, known, source):
    in_code = {name for name in used(prefix, source) if f"{prefix.upper()}.{name}" in source}
    assert in_code - known.__annotations__.keys() == set()


@needs_shared
def test_event_types_are_the_library_of_congresss():
    rows = (SHARED / "vocab/loc-eventType.derived.tsv").read_text().splitlines()
    assert {f"{term.value}\t{label}" for label, term in EVENT_TYPES.items()} - set(rows) == set()
