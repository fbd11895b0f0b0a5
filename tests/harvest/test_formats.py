"""EDM and RiC-O, against Europeana's schema and the ontology itself."""

import pytest
import rdflib
from lxml import etree
from pyoxigraph import NamedNode, RdfFormat, Store, parse

import fondsgraph
from crosswalks.edm.rights import NOT_EVALUATED, rights_in
from crosswalks.edm.writing import NAMESPACES
from crosswalks.rico import rules
from crosswalks.rico.rules import PROFILE, RICO
from ontology.fields import BY_NAME
from ontology.findings import FondsgraphError
from ontology.terms import DCTERMS, OWL, RDF, text
from tests.harvest.protocol import Site, listed
from tests.reference import SAMPLES, SHARED, needs_shared, schema_errors
from tests.repository.finding_aids import codes
from tests.web.harbour import BASE, attach, client_of, file_path

# The schema's Schematron rules, which a validator of XSD passes over.
EUROPEANA_RULES = (
    "edm:ProvidedCHO[not(dc:subject or dc:type or dcterms:spatial or dcterms:temporal)]",
    "edm:ProvidedCHO[not(normalize-space(dc:title) or normalize-space(dc:description))]",
    "edm:ProvidedCHO[edm:type = 'TEXT' and not(dc:language)]",
    "ore:Aggregation[not(normalize-space(edm:dataProvider) and edm:isShownAt and edm:rights/@rdf:resource)]",
)
OUTSIDE = """
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
SELECT ?class {{ {term} rdfs:{end}/(owl:unionOf/rdf:rest*/rdf:first)?/^rdfs:subClassOf* ?class }}"""


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    archive = fondsgraph.create(tmp_path_factory.mktemp("samples") / "archive", base_url=BASE)
    assert archive.ingest([SAMPLES / name for name in ("georgia/GE_1", "aed", "tables", "pitfalls")]).ok
    assert archive.ingest(SAMPLES / "eadi/catalog.xml", access_flags="true-blocks").ok
    return archive


@pytest.fixture(scope="module")
def ontology():
    store = Store()
    store.load(path=SHARED / "vocab/RiC-O_1-1.rdf", format=RdfFormat.RDF_XML)
    return store


@needs_shared
def test_every_sample_is_valid_in_every_format_and_meets_europeanas_rules(samples):
    client, tops = client_of(samples), len(list(samples.tree(depth=0, public=True)))
    assert [len(listed(client, prefix)) for prefix in ("ead", "apeead", "eadi", "mets")] == [tops] * 4
    records = listed(client, "edm")
    objects = samples.query(
        "SELECT DISTINCT ?u { ?u dcterms:title ?t ; fg:file|fg:digitalObject ?o }", public=True
    )
    assert len(records) == len(objects) > 3
    for record in records:
        assert not etree.XML(record.metadata).xpath("|".join(EUROPEANA_RULES), namespaces=NAMESPACES)
        assert len(rdflib.Graph().parse(data=record.metadata, format="xml")) > 8


@needs_shared
def test_the_edm_export_takes_the_units_with_objects_and_says_what_it_left(harbour, tmp_path):
    report = harbour.export("H", tmp_path / "edm.rdf", format="edm")
    assert codes(report) == {"closed-left-out", "edm-left-out", "edm-rights-unknown"}
    assert schema_errors("edm/EDM.xsd", report.path) == []
    root = etree.parse(report.path)

    def said(slug, path):
        return root.xpath(f"*[starts-with(@rdf:about, '{BASE}id/{slug}')]/{path}", namespaces=NAMESPACES)

    assert said("H-2", "edm:type/text()") == ["IMAGE"] and said("H-2", "dc:language/text()") == ["eng"]
    assert said("H-2", "edm:isShownBy/@*") == [f"{BASE[:-1]}{file_path(harbour, 'chart.tif')}/content"]
    assert said("H-5-1", "edm:isShownAt") and not said("H-5-1", "edm:isShownBy")
    assert b"javascript" not in b"".join(map(etree.tostring, said("H-4#", "*")))
    with pytest.raises(FondsgraphError, match="edm-no-objects"):
        harbour.export("H-1", tmp_path / "none.rdf", format="edm")


@pytest.mark.parametrize(
    ("wording", "iri"),
    [
        ("See https://creativecommons.org/licenses/by-nc-sa/4.0/legalcode.", "licenses/by-nc-sa/4.0/"),
        ("(creativecommons.org/licenses/by/3.0/il/deed.he)", "licenses/by/3.0/il/"),
        ("https://creativecommons.org/licenses/by/4.0/deed.uk", "licenses/by/4.0/"),
        ("https://rightsstatements.org/page/InC-EDU/1.0/?language=en", "vocab/InC-EDU/1.0/"),
        ("Ask the archive.", ""),
    ],
)
def test_a_licence_is_found_however_its_address_was_copied(wording, iri):
    assert rights_in(wording).partition(".org/")[2] == iri


def test_the_nearest_conditions_decide_the_rights(tmp_path):
    usual, licence = (
        "http://rightsstatements.org/vocab/InC/1.0/",
        "http://creativecommons.org/publicdomain/zero/1.0/",
    )
    site = Site(tmp_path / "source", rights=usual, provider="An aggregator")
    site.plant("A", "A/B")
    attach(site.archive, "B", notes_txt=b"Notes")

    def stated(path="edm:rights/@*"):
        return etree.XML(listed(site.client, "edm")[0].metadata).xpath(f"*/{path}", namespaces=NAMESPACES)

    assert stated() == [usual] and stated("edm:provider/text()") == ["An aggregator"]
    site.alter("A", (DCTERMS.rights, text(licence)))
    assert stated() == [licence]
    site.alter("B", (DCTERMS.rights, text("Ask the author's heirs.")))
    assert stated() == [NOT_EVALUATED]


@needs_shared
def test_every_rule_names_a_field_and_a_term_of_rico(ontology):
    texts = rules.TEXTS_OF_SETS | rules.TEXTS_OF_AGENTS | rules.TEXTS_OF_FILES
    links = [*rules.LINKS_OF_SETS.items(), *rules.LINKS_OF_RECORDS.items()]
    assert {*texts, *dict(links)} <= BY_NAME.keys()
    classes = {*rules.CLASSES.values(), *(kind for _, (_, kind) in links if kind)}
    for names, kind in (
        (texts.values(), OWL.DatatypeProperty),
        ([name for _, (name, _) in links], OWL.ObjectProperty),
        (classes, OWL.Class),
    ):
        assert [
            name for name in names if not any(ontology.quads_for_pattern(RICO[name], RDF.type, kind))
        ] == []


@needs_shared
def test_exports_use_only_ricos_terms_and_keep_to_their_domains_and_ranges(samples, ontology, tmp_path):
    triples = []
    for number, top in enumerate(samples.tree(depth=0, public=True)):
        triples += parse(path=samples.export(top.iri, tmp_path / f"{number}.ttl", format="rico").path)
    types = {}
    for triple in (triple for triple in triples if triple.predicate == RDF.type):
        types.setdefault(triple.subject, set()).add(triple.object)
    units = {iri.value for iri, kinds in types.items() if kinds & {RICO.Record, RICO.RecordSet}}
    assert units == {unit.iri for unit in samples.tree(public=True)}
    used = {
        node
        for t in triples
        for node in (t.predicate, t.object)
        if str(node).startswith("<https://www.ica.org")
    }
    assert (
        len(used) > 25
        and [term for term in used if not any(ontology.quads_for_pattern(term, None, None))] == []
    )
    for term in {triple.predicate for triple in triples} & used:
        for end, side in (("domain", "subject"), ("range", "object")):
            allowed = {row["class"] for row in ontology.query(OUTSIDE.format(term=term, end=end))}
            nodes = {getattr(triple, side) for triple in triples if triple.predicate == term} & types.keys()
            assert [node for node in nodes if not types[node] & allowed] == [], (term, end)


@pytest.mark.parametrize(
    ("path", "headers", "syntax"),
    [
        ("/id/H-5", {"Accept": f'text/turtle;profile="{PROFILE}"'}, RdfFormat.TURTLE),
        ("/id/H-5", {"Accept": "application/ld+json", "Accept-Profile": f"<{PROFILE}#>"}, RdfFormat.JSON_LD),
        ("/id/H-5.rdf?_profile=rico", {}, RdfFormat.RDF_XML),
        ("/id/H-5?_profile=rico", {}, RdfFormat.TURTLE),
    ],
)
def test_rico_is_negotiated_as_a_profile(client, path, headers, syntax):
    response = client.get(path, headers=headers)
    assert f'<{PROFILE}>; rel="profile"' in response.headers["Link"] and "Accept-Profile" in response.vary
    said = {
        (t.predicate, t.object) for t in parse(response.data, syntax) if t.subject.value == f"{BASE}id/H-5"
    }
    assert said == {
        (RDF.type, RICO.RecordSet),
        (RICO.hasRecordSetType, rules.SET_TYPES.File),
        (RICO.identifier, text("H-5")),
        (RICO.title, text("Portraits")),
        (RICO.isDirectlyIncludedIn, NamedNode(f"{BASE}id/H")),
        (RICO.directlyIncludes, NamedNode(f"{BASE}id/H-5-1")),
    }


def test_agents_and_files_have_rico_too(client, harbour):
    (row,) = harbour.query("SELECT ?agent { ?agent foaf:name 'Harbour Board' }")
    assert "a rico:CorporateBody" in client.get(f"{row['agent']}?_profile=rico").text
    assert "a rico:Instantiation" in client.get(f"{file_path(harbour, 'chart.tif')}?_profile=rico").text
