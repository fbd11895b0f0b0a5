import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import rdflib
from rdflib.compare import isomorphic

from ontology.terms import DCTERMS, FG, PREFIXES
from tests.exchange.results import codes, column, everything_public, ingested, read, refusal_of, said
from tests.reference import PROJECT

DELIVERIES = PROJECT / "data/deliveries"
HEAD = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
BOTH = pytest.mark.parametrize("format", ["turtle", "jsonld"])
FOREIGN = """
<https://elsewhere.example/c> dc:title "Views"@en, "ხედები"@ka ;
    dcterms:hasPart <https://elsewhere.example/2> .
<https://elsewhere.example/1> dcterms:title "The quay" ; dcterms:isPartOf <https://elsewhere.example/c> ;
    dc:creator "Sallow, Tom", [ a foaf:Person ; foaf:name "Pennywort, Ann" ] ;
    dcterms:publisher <https://elsewhere.example/press> ;
    dc:subject [ a rdf:Bag ; rdf:_1 "Boats" ; rdf:_2 "Gulls" ] ; dc:contributor ( "One" "Two" ) ;
    dcterms:created "1904-05-06"^^xsd:date ; dcterms:type <http://purl.org/dc/dcmitype/StillImage> ;
    dcterms:language <http://id.loc.gov/vocabulary/iso639-2/geo> ;
    dcterms:relation <https://elsewhere.example/2> ; <https://elsewhere.example/tint> "blue" .
<https://elsewhere.example/2> dcterms:identifier "V-2" .
<https://elsewhere.example/press> rdfs:label "Quay Press" .
"""


def outline(archive, public=False):
    return [(line.depth, line.code, line.title, line.level) for line in archive.tree(public=public)]


@BOTH
def test_an_export_gives_the_same_graph_elsewhere(format, archive, second_archive, tmp_path):
    ingested(archive, DELIVERIES / "01-gannet-head.xml")
    archive.ingest(DELIVERIES / "07-authorities")
    written = archive.export("GHL", tmp_path / "no-suffix", format=format).path
    result = ingested(second_archive, written)
    assert (result.format, result.findings) == (format, [])
    assert outline(second_archive) == outline(archive)
    assert outline(second_archive, public=True) == outline(archive, public=True) != outline(archive)
    for pattern in ("?u a fg:Unit ; ?p ?x FILTER isLiteral(?x)", "?u dcterms:creator/fg:history ?x"):
        assert column(second_archive, pattern, public=True) == column(archive, pattern, public=True) != []
    assert ingested(second_archive, written).status == "unchanged"
    assert ingested(archive, written).status == "unchanged"


@BOTH
def test_an_edited_export_updates_the_same_units(format, archive, tmp_path):
    ingested(archive, DELIVERIES / "01-gannet-head.xml")
    written = archive.export("GHL-1", tmp_path / "out", format=format).path
    written.write_text(written.read_text().replace('"Last logbook"', '"Final logbook"'))
    result = ingested(archive, written)
    assert (result.created, result.updated) == (0, 1)
    assert column(archive, '?u dcterms:identifier "GHL-1-5" ; dcterms:title ?x') == ["Final logbook"]


@BOTH
def test_a_public_export_holds_nothing_closed(format, archive, tmp_path):
    ingested(archive, DELIVERIES / "01-gannet-head.xml")
    assert "Medical" in archive.export("GHL", tmp_path / "staff", format=format).path.read_text()
    written = archive.export("GHL", tmp_path / "public", format=format, public=True).path
    assert "Medical" not in written.read_text()


@BOTH
def test_an_agent_goes_out_alone_and_comes_back(format, archive, second_archive, tmp_path):
    archive.ingest(DELIVERIES / "07-authorities")
    [ada] = column(archive, '?x foaf:name "Thorncastle, Ada"')
    ingested(second_archive, archive.export(ada, tmp_path / "out", format=format).path)
    assert column(second_archive, "?a fg:occupation ?x") == ["Lighthouse keeper", "Naturalist"]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_rdflib_reads_the_same_graph_from_both(archive, tmp_path):
    ingested(archive, DELIVERIES / "02-GE_7")
    turtle, json_ld = (archive.export("GE_7", tmp_path / f, format=f).path for f in ("turtle", "jsonld"))
    graph = rdflib.Graph().parse(turtle, format="turtle")
    assert len(set(graph.subjects(rdflib.RDF.type, rdflib.URIRef(FG.Unit.value)))) == 9
    assert isomorphic(graph, rdflib.Graph().parse(json_ld, format="json-ld"))


@pytest.mark.parametrize(
    ("syntax", "format"), [("turtle", "turtle"), ("nt", "turtle"), ("json-ld", "jsonld"), ("xml", "dc")]
)
def test_dublin_core_from_elsewhere(syntax, format, saved, job):
    written = rdflib.Graph().parse(data=HEAD + FOREIGN, format="turtle").serialize(format=syntax)
    holdings = read(saved(written, "input"), job, format)
    [top] = holdings.roots
    assert {title.language for title in top.literals(DCTERMS.title)} == {"en", "ka"}
    quay, other = sorted(top.children, key=lambda unit: unit.text(FG.sourceId))
    expected = {
        "creator": ["Pennywort, Ann", "Sallow, Tom"],
        "publisher": ["Quay Press"],
        "subject": ["Boats", "Gulls"],
        "contributor": ["One", "Two"],
        "type": ["StillImage"],
        "language": ["Georgian"],
        "earliest": ["1904-05-06"],
        "related_unit": [other.iri.value],
        "source_id": ["https://elsewhere.example/1"],
    }
    assert {field: said(quay, field, holdings) for field in expected} == expected
    assert "blue" in [getattr(value, "value", "") for _, value in quay.statements]
    assert codes(job.findings) == ["rdf-unmapped"]


def test_a_foreign_graph_is_unchanged_the_second_time(archive, saved):
    path = saved(HEAD + FOREIGN + '[] dc:title "Loose" ; <https://x.example/p> [ rdf:value "1" ] .', "in.ttl")
    assert ingested(archive, path).created == 4
    assert ingested(archive, path).status == "unchanged"


def test_a_graph_written_by_hand_in_our_terms(archive, saved):
    given = """
    _:top a fg:Unit ; dcterms:identifier "H" ; dcterms:date "1890-1960" ;
        dcterms:creator [ a foaf:Agent ; foaf:name "Harbour Board" ] .
    [] a fg:Unit ; dcterms:title "STAFFONLY" ; dcterms:isPartOf _:top ;
        fg:closure [ fg:closes fg:WholeUnit ] .
    <https://elsewhere.example/stray> rdfs:label "Not a unit" .
    """
    assert codes(ingested(archive, saved(HEAD + given, "in.ttl")).findings) == ["rdf-left-out"]
    assert [line.depth for line in archive.tree()] == [0, 1]
    assert column(archive, "?u fg:latest ?x") == ["1960-12-31"]
    assert column(archive, "?u dcterms:creator/foaf:name ?x", public=True) == ["Harbour Board"]
    assert "STAFFONLY" not in everything_public(archive)


def test_a_foreign_graph_may_close_but_not_steer(archive, saved):
    given = '[] dc:title "STAFFONLY" ; fg:closure [ fg:closes fg:WholeUnit ] .'
    given += '[] dc:title "Open" ; fg:order "x" .'
    ingested(archive, saved(HEAD + given, "in.ttl"))
    assert [line.title for line in archive.tree(public=True)] == ["Open"]
    assert "STAFFONLY" not in everything_public(archive)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_another_encoding_reads_the_same(encoding, saved, job):
    given = f'# A comment\n{HEAD}[] dc:title "Афіша концерту" .'.replace("\n", "\r\n")
    holdings = read(saved(given, "input.txt", encoding), job, "turtle")
    assert holdings.roots[0].texts(DCTERMS.title) == ["Афіша концерту"]


def test_json_ld_drops_nothing_in_silence(saved, job):
    title = {"@value": "Plan", "@language": "en_GB"}
    given = {
        "@context": {"dc": PREFIXES["dc"]},
        "@id": "https://x.example/a b",
        "dc:title": title,
        "shelf": "B",
    }
    [unit] = read(saved(json.dumps(given), "input.json"), job, "jsonld").roots
    assert (unit.text(DCTERMS.title), unit.text(FG.sourceId)) == ("Plan", "https://x.example/a%20b")
    assert "B" in [value.value for _, value in unit.statements]
    assert {"rdf-iri-mended", "jsonld-undefined-key"} <= set(codes(job.findings))


def test_a_bad_language_tag_is_reported(saved, job):
    given = {"@id": "https://x.example/1", DCTERMS.title.value: {"@value": "Plan", "@language": "en."}}
    [unit] = read(saved(json.dumps(given), "input.json"), job, "jsonld").roots
    assert (unit.texts(DCTERMS.title), codes(job.findings)) == (["Plan"], ["jsonld-bad-language"])


def test_a_remote_context_is_not_fetched(saved, job):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        given = json.dumps({"@context": f"http://127.0.0.1:{server.server_port}/context", "title": "Plan"})
        finding = refusal_of(saved(given, "input.json"), job, "jsonld")
        server.shutdown()
    assert (finding.code, asked) == ("jsonld-remote-context", [])


@pytest.mark.parametrize(
    ("content", "name", "code", "place"),
    [
        ('@prefix a: <a:> .\n<a:b> a:c "open .', "in.ttl", "rdf-syntax", "in.ttl, line 2"),
        ('{"@id": "a:b",\n}', "in.jsonld", "rdf-syntax", "in.jsonld, line 2"),
        ('{"@context": 5}', "in.jsonld", "rdf-syntax", "in.jsonld"),
        ('{"a:b":' * 5000 + "1" + "}" * 5000, "in.jsonld", "jsonld-too-deep", "in.jsonld"),
        ('<a:b> <a:c> "d" .', "in.ttl", "rdf-no-units", "in.ttl"),
        (HEAD + '<a> dc:title "A" ; dcterms:isPartOf <a> .', "in.ttl", "hierarchy-cycle", "in.ttl, <a>"),
    ],
    ids=lambda value: value[:16],
)
def test_what_cannot_be_read_is_refused_with_its_place(content, name, code, place, saved, job):
    finding = refusal_of(saved(content, name), job, "turtle" if name.endswith("ttl") else "jsonld")
    assert finding.code == code
    assert finding.location.startswith(place)
