"""Queries on each engine: the public reads the public graph and nothing else, within its limits."""

import gzip
import select
import socket
from itertools import product

import pytest

from ontology.findings import FondsgraphError
from repository.archive import Archive
from repository.remote.client import Client
from repository.remote.tokens import Tokens
from tests.remote.material import SECRET, graph_names, made_on, papers, site_of
from tests.repository.finding_aids import c, deliver
from tests.web.harbour import BASE
from web.sparql.examples import examples

FOREIGN = "urn:example:graph"
TRICKS = [
    "SELECT * { ?s ?p ?o }",
    "SELECT * FROM <G> { ?s ?p ?o }",
    "SELECT*FROM<G>{?s?p?o}",
    "SELECT * FROM NAMED <G> { GRAPH ?g { ?s ?p ?o } }",
    "SELECT * { GRAPH <G> { ?s ?p ?o } }",
    "SELECT * { VALUES ?g { <G> } gRaPh ?g { ?s ?p ?o } }",
    "SELECT * { { SELECT * FROM <G> { ?s ?p ?o } } }",
    "SELECT * { OPTIONAL { GRAPH <G> { SELECT ?o { ?s ?p ?o } } } }",
    f'SELECT ?o {{ BIND (IF(EXISTS {{ GRAPH <G> {{ ?s ?p ?x }} }}, "{SECRET}", "") AS ?o) }}',
    "PREFIX g: <G> CONSTRUCT FROM g: WHERE { ?s ?p ?o }",
    "BASE <G> DESCRIBE ?s FROM <> { ?s ?p ?o }",
    f"DESCRIBE <{BASE}id/F-3> <urn:example:thing> FROM <G>",
    "SELECT * { \\u0047RAPH <G> { ?s ?p ?o } }",
    "SELECT * # \r FROM <G> \n { ?s ?p ?o }",
    "SELECT * # \\u000A FROM <G> \n { ?s ?p ?o }",
    'SELECT * { { BIND ("\\\\u0022) } UNION { GRAPH <G> { ?s ?p ?o } } } #" AS ?o) } }',
    "SELECT * { { BIND ('''a'''' AS ?o) } UNION { GRAPH <G> { ?s ?p ?o } } }",
    "SELECT * { { FILTER (1<2) } UNION { GRAPH<G>{?s?p?o} } FILTER (2>1) }",
    "SELECT * { { ?s ?p 1GRAPH<G>{} } UNION { ?s ?p ?o } }",
    "DEFINE input:default-graph-uri <G> SELECT * { ?s ?p ?o }",
    'DEFINE input:storage "" SELECT * { ?s ?p ?o }',
    "SELECT * NOT FROM <urn:none> { ?s ?p ?o }",
    "SELECT * { QUAD MAP <http://www.openlinksw.com/schemas/virtrdf#DefaultQuadMap> { ?s ?p ?o } }",
    f'SELECT (bif:concat("{SECRET[:4]}", "{SECRET[4:]}") AS ?o) {{}}',
    f'PREFIX b: <bif:> SELECT (b:upper ("{SECRET.lower()}") AS ?o) {{}}',
    f'SELECT (<\\u0062if:upper> # \n ("{SECRET.lower()}") AS ?o) {{}}',
    f'SELECT (<sql:RDF_STRSQLVAL_OF_LONG>("{SECRET}") AS ?o) {{}}',
    f'SELECT ?o {{ ?s ?p ?o . ?o <bif:contains> "{SECRET}" }}',
]
ANSWERS = {
    "SELECT ?t { ?u dcterms:title ?t ; dcterms:isPartOf <id/F-1> } ORDER BY DESC(STR(?t))": [
        "წერილი",
        "מכתב",
    ],
    "SELECT (COUNT(*) AS ?ა) { ?u dcterms:isPartOf+ <id/F> }": ["4"],
    "select ?c { ?u fg:earliest ?d ; dct:identifier ?c filter (?d >= '1921-01-01'^^xsd:date) }": ["F-2"],
    "SELECT ?c { ?u dcterms:identifier ?c FILTER (STRLEN(?c)<2&&STRLEN(?c)+1>1) }": ["F"],
    "SELECT * { [] dcterms:identifier ?c } VALUES ?c { 'F-2' 'F-3' }": ["F-2"],
    "SELECT ?p { ?u dcterms:isPartOf ?x . ?x dcterms:identifier ?p } GROUP BY ?p HAVING (COUNT(?u) > 1)"
    " ORDER BY ?p LIMIT 1 OFFSET 1": ["F-1"],
    "SELECT ?d { ?u fg:earliest ?d FILTER (?d <= '1921-01-01'^^xsd:date) }": ["1921-01-01"],
    "SELECT DISTINCT (YEAR(?d) AS ?y) { ?u a fg:Unit OPTIONAL { ?u fg:earliest ?d } }": ["1921"],
    "SELECT (YEAR(?d) AS ?y) (COUNT(*) AS ?n) { ?u fg:earliest ?d } GROUP BY ?d": ["1921", "1"],
    "SELECT (xsd:integer('7') -2 AS ?n) {}": ["5"],
    f"SELECT ?t {{ BIND (IRI(CONCAT('{BASE}id/', 'F-2')) AS ?u) ?u dcterms:title ?t }}": ["Diary"],
    "SELECT ?service { BIND ('GRAPH # SERVICE FROM' AS ?service) }": ["GRAPH # SERVICE FROM"],
    "SELECT ?s { GRAPH ?g { ?s ?p ?o } }": [],
    "SELECT ?o { <id/F-2> (dcterms:title|dcterms:identifier) ?o } ORDER BY STR(?o)": ["Diary", "F-2"],
    "SELECT (COUNT(*) AS ?n) { { SELECT ?u { <id/F> (^dcterms:isPartOf)+ ?u } } }": ["4"],
    "SELECT ?u { ?u dcterms:title ('a' 'b') }": [],
}
# Each place where a pattern can stand. The answer says only whether it has matched.
GUESSES = [
    "SELECT (GUESS AS ?a) {}",
    "SELECT (NOT GUESS AS ?a) { ?u a fg:Unit } LIMIT 1",
    "SELECT (SUM(IF(GUESS, 1, 0)) AS ?a) { ?u dcterms:identifier 'F' }",
    "SELECT (EXISTS { { SELECT ?u { ?u a fg:Unit FILTER GUESS } } } AS ?a) {}",
    "SELECT ?a { { SELECT (GUESS AS ?a) {} } }",
    "SELECT ?a { BIND (GUESS AS ?a) }",
    "SELECT ?n { VALUES ?n { 1 2 } } ORDER BY (IF(GUESS, ?n, 0 - ?n))",
    "SELECT ?a { ?u a fg:Unit } GROUP BY (IF(GUESS, 1, 0) AS ?a)",
    "SELECT ?u { ?u dcterms:identifier 'F' } GROUP BY ?u HAVING (GUESS)",
    "ASK { ?u a fg:Unit FILTER GUESS }",
]
CALLS = [
    "SELECT * { ?s ?p ?o FILTER <urn:f> (?o) }",
    "SELECT * { ?s ?p ?o FILTER (1 < 2 && <urn:f> (?o)) }",
    "SELECT * { ?s ?p ?o } ORDER BY <urn:f> (?o)",
    "SELECT * { { SELECT ?s { ?s ?p ?o } GROUP BY ?s <urn:f> (?o) } }",
    "SELECT * { { SELECT ?s { ?s ?p [] } GROUP BY ?s HAVING <urn:f> (?s) } }",
    "SELECT * { ?s ?p ?o FILTER EXISTS { SELECT * { ?s ?p ?o } ORDER BY ?s <urn:f> (?o) } }",
]


@pytest.fixture
def bystander():
    """An endpoint that nothing may call."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/sparql"
        assert not select.select([listener], [], [], 0)[0]


@pytest.fixture(scope="module")
def held(engine, tmp_path_factory):
    archive = made_on(engine, tmp_path_factory.mktemp("queries"))
    deliver(archive, papers())
    return archive


@pytest.fixture(scope="module")
def site(held):
    with site_of(held) as client:
        yield client


@pytest.fixture(scope="module")
def hidden_graphs(engine, held):
    if not engine.urls:
        return ["https://w3id.org/fondsgraph/ns#staff"]
    engine.update(f'INSERT DATA {{ GRAPH <{FOREIGN}> {{ <urn:example:thing> <urn:p> "{SECRET}" }} }}')
    (staff,) = (name for name in graph_names(engine, held) if name.endswith(":staff"))
    for name in (staff, FOREIGN):
        assert SECRET in "".join(engine.select(f"SELECT ?o FROM <{name}> {{ ?s ?p ?o }}"))
    return [staff, FOREIGN, "https://w3id.org/fondsgraph/ns#staff"]


def test_no_query_reaches_another_graph(site, hidden_graphs):
    answered = 0
    for trick, graph in product(TRICKS, hidden_graphs):
        parameters = {
            "query": trick.replace("<G>", f"<{graph}>"),
            "default-graph-uri": graph,
            "named-graph-uri": graph,
        }
        response = site.post("/sparql", data=parameters)
        assert response.status_code in (200, 400), (trick, response.text)
        assert SECRET not in response.text and "id/F-3" not in response.text, trick
        answered += response.status_code == 200
    assert answered >= 14 * len(hidden_graphs)


@pytest.mark.parametrize("sparql", GUESSES)
def test_a_guess_at_what_is_closed_is_never_confirmed(held, sparql):
    def answer(title, *, public):
        return held.query(sparql.replace("GUESS", f'EXISTS {{ ?s ?p "{title}" }}'), public=public)

    right, wrong = answer("Diary", public=True), answer("Nowhere", public=True)
    assert answer(f"Inquiry {SECRET}", public=True) == wrong != right
    assert answer(f"Inquiry {SECRET}", public=False) == right


@pytest.mark.parametrize("sparql", CALLS)
def test_a_function_is_known_wherever_it_is_called(sparql):
    with pytest.raises(FondsgraphError, match="not a function of SPARQL"):
        Tokens(sparql, BASE)


def test_no_page_or_feed_has_anything_closed(site):
    paths = ["/", "/id/F", "/id/F.ttl", "/id/F.jsonld", "/search?q=inquiry", "/search?q=witness", "/void.ttl"]
    for path in (*paths, "/sitemap-1.xml", "/oai?verb=ListRecords&metadataPrefix=ead"):
        response = site.get(path)
        assert response.status_code == 200 and SECRET not in response.text, path
    dump = gzip.decompress(site.get("/dump.nt.gz").data).decode()
    assert "Diary" in dump and SECRET not in dump and "id/F-3" not in dump


@pytest.mark.parametrize("keyword", ["SERVICE", "sErViCe SILENT", "\\u0053ERVICE", "?s ?p 1.SERVICE"])
def test_service_is_refused(site, bystander, keyword):
    response = site.get(
        "/sparql", query_string={"query": f"SELECT * {{ {keyword} <{bystander}> {{ ?s ?p ?o }} }}"}
    )
    assert response.status_code == 400 and "service-refused" in response.text


def test_updates_and_bad_queries_are_refused_with_their_place(site):
    assert "update-refused" in site.post("/sparql", data={"query": "DROP ALL"}).text
    assert "Line 2, column" in site.post("/sparql", data={"query": "SELECT *\n{ ?s ?p }"}).text


def test_queries_have_the_same_answers(held):
    for sparql, expected in ANSWERS.items():
        assert [value for row in held.query(sparql, public=True) for value in row.values()] == expected, (
            sparql
        )
    closed = 'ASK { ?u dcterms:identifier "F-3" }'
    assert (held.query(closed), held.query(closed, public=True)) == (True, False)
    rows = held.query(
        'SELECT ?g { GRAPH ?g { ?u dcterms:identifier "F-3" } GRAPH fg:staff { ?u a fg:Unit } }'
    )
    assert rows == [{"g": "https://w3id.org/fondsgraph/ns#staff"}]
    own = len(held.query("CONSTRUCT WHERE { <id/F-2> ?p ?o }"))
    assert (
        own
        == len(held.query("DESCRIBE <id/F-2>"))
        == len(held.query('DESCRIBE * { ?u ?p "F-2" } LIMIT 1'))
        > 3
    )


def test_the_editors_examples_run(held):
    assert sum(len(held.query(sparql, public=True)) for sparql in examples().values()) > 5


def test_the_limits_of_the_endpoint_hold(engine, tmp_path):
    archive = made_on(engine, tmp_path)
    deliver(archive, papers(c("long " * 30_000, code="F-4")))
    with (archive.path / "fondsgraph.toml").open("a") as settings:
        settings.write("[sparql]\ntime_limit = 1\nrow_limit = 20\nsize_limit_mb = 0.1\n")
    endless = "SELECT (SUM(STRLEN(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j)))) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"  # noqa: E501
    with site_of(archive) as site:
        for sparql, ending in {
            "SELECT ?s { ?s ?p ?o }": "[row-limit]\n",
            "SELECT ?title { ?s dcterms:title ?title }": "[size-limit]\n",
            endless: "[time-limit]\n",
            "ASK {}": "true}",
        }.items():
            assert site.get("/sparql", query_string={"query": sparql}).text.endswith(ending)
    if engine.name == "oxigraph":
        # It is still at work on the endless query.
        engine.kill()
        engine.start()


def test_what_reaches_a_server_is_standard_and_names_one_graph(remote, bystander, monkeypatch):
    deliver(remote, papers())
    view, sent, answer = Archive(remote.path).public_view(), [], Client.answer
    monkeypatch.setattr(
        Client, "answer", lambda *given, **named: sent.append(given[1]) or answer(*given, **named)
    )
    view.query("PREFIX b: <bif:> SELECT * FROM <urn:a> { GRAPH <urn:b> { ?s b:contains ?o } } # remark")
    assert not [word for word in ("GRAPH", "urn:a", "urn:b", "<bif:", "remark") if word in sent[0]]
    assert sent[0].count("FROM") == 1
    for sparql, code in {
        f"SELECT * {{ SERVICE <{bystander}> {{}} }}": "service-refused",
        "SELECT (<bif:now>() AS ?now) {}": "not a function of SPARQL",
        "SELECT * { ?s ?p ?o LATERAL { ?s ?p ?x } }": "bad-query",
    }.items():
        with pytest.raises(FondsgraphError, match=code):
            remote.query(sparql)


def test_the_public_cannot_list_the_iris_that_virtuoso_has_stored(virtuoso, tmp_path):
    archive = made_on(virtuoso, tmp_path)
    rows = archive.query(
        'SELECT (IRI(CONCAT("node", "ID://", STR(?n))) AS ?iri) { VALUES ?n { 1000001 } }', public=True
    )
    assert rows == [{"iri": "nodeID:"}]
