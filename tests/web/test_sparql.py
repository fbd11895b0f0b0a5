import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import islice
from urllib.parse import urlencode

import pytest
import rdflib
import SPARQLWrapper
from lxml import etree
from pyoxigraph import QueryResultsFormat, Store
from rdflib.plugins.stores.sparqlstore import SPARQLStore

import fondsgraph
from fondsgraph.commands.demo import build_sample
from ontology.terms import PREFIXES
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import BASE, BROWSER, client_of, hrefs, page, texts
from web.sparql.examples import examples

TITLE = f"SELECT ?title {{ <{BASE}id/H> dcterms:title ?title }}"
CONSTRUCT = f"CONSTRUCT WHERE {{ <{BASE}id/H> dcterms:title ?title }}"
ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"


def ask(client, query, accept="*/*", **arguments):
    return client.post("/sparql", data={"query": query, **arguments}, headers={"Accept": accept})


def values(response):
    assert response.status_code == 200, response.text
    return [term["value"] for row in response.json["results"]["bindings"] for term in row.values()]


@pytest.fixture(scope="module")
def limited(tmp_path_factory):
    """Gives a client of a small archive with these limits."""
    archive = fondsgraph.create(tmp_path_factory.mktemp("limited") / "archive")
    deliver(archive, ead(*[c(f"Deed {n}") for n in range(99)]))
    path, clients = archive.path / "fondsgraph.toml", []
    settings = path.read_text()

    def client_with(**limits):
        path.write_text(
            settings + "[sparql]\n" + "".join(f"{key} = {value}\n" for key, value in limits.items())
        )
        clients.append(client_of(archive))
        return clients[-1]

    yield client_with
    for client in clients:
        client.application.extensions["fondsgraph"].queries.close()


def test_a_byte_order_mark_and_a_loose_media_type_are_understood(client):
    assert values(ask(client, "\ufeff" + TITLE)) == ["Harbour records"]
    assert ask(client, CONSTRUCT, "text/xml").mimetype == "application/rdf+xml"


def test_xml_is_well_formed_whatever_a_value_holds(archive):
    deliver(archive, "Reference code,Title,Level\nA,Line\vbreak\x01,Fonds\n", "list.csv")
    client = client_of(archive)
    pattern = "WHERE { ?unit dcterms:title ?title }"
    answers = [ask(client, f"{form} {pattern}", "application/xml") for form in ("SELECT *", "CONSTRUCT")]
    client.application.extensions["fondsgraph"].queries.close()
    for answer in (*answers, client.get("/id/A.rdf")):
        assert "Line break" in etree.fromstring(answer.data).itertext()


def test_a_query_comes_by_get_or_either_post(client):
    direct = client.post("/sparql", data=TITLE, content_type="application/sparql-query; charset=UTF-8")
    for response in (client.get("/sparql", query_string={"query": TITLE}), ask(client, TITLE), direct):
        assert values(response) == ["Harbour records"]
        assert response.headers["Access-Control-Allow-Origin"] == "*"
    assert "Content-Type" in client.options("/sparql").headers["Access-Control-Allow-Headers"]


@pytest.mark.parametrize("form", ["json", "xml", "csv", "tsv"])
@pytest.mark.parametrize(
    "query",
    [
        'SELECT * { VALUES (?a ?b) { ("tab\\t\\"line\\n"@he 1.5) (UNDEF 1e3) (<urn:x> true) ("" UNDEF) } }',
        "SELECT * { }",
        "SELECT ?unbound { VALUES ?x { 1 2 } }",
        "SELECT ?x { FILTER (false) }",
        "ASK { }",
    ],
)
def test_results_are_those_of_oxigraph_in_every_format(client, query, form):
    syntax = QueryResultsFormat.from_extension({"json": "srj", "xml": "srx"}.get(form, form))
    response = ask(client, query, syntax.media_type)
    assert response.data == Store().query(query).serialize(format=syntax)
    assert response.mimetype == syntax.media_type.partition(";")[0]


@pytest.mark.parametrize(
    "accept", ["text/turtle", "application/ld+json", "application/rdf+xml", "application/n-triples"]
)
def test_a_graph_comes_in_every_syntax(client, accept):
    response = ask(client, CONSTRUCT, accept)
    assert response.mimetype == accept
    assert [str(title) for title in rdflib.Graph().parse(data=response.data, format=accept).objects()] == [
        "Harbour records"
    ]


def test_the_service_describes_itself(client):
    graph = rdflib.Graph().parse(data=client.get("/sparql").data, format="turtle")
    endpoint = rdflib.URIRef("http://www.w3.org/ns/sparql-service-description#endpoint")
    assert list(graph.objects(None, endpoint)) == [rdflib.URIRef(f"{BASE}sparql")]


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_sparqlwrapper_and_rdflib_are_clients(site_url, method):
    def wrapped(query, form):
        wrapper = SPARQLWrapper.SPARQLWrapper(f"{site_url}/sparql", returnFormat=form)
        wrapper.setMethod(method)
        wrapper.setQuery(query)
        return wrapper.queryAndConvert()

    assert wrapped(TITLE, SPARQLWrapper.JSON)["results"]["bindings"][0]["title"]["value"] == "Harbour records"
    assert "Harbour records" in wrapped(TITLE, SPARQLWrapper.XML).toxml()
    assert wrapped(TITLE, SPARQLWrapper.CSV) == b"title\r\nHarbour records\r\n"
    assert [len(wrapped(CONSTRUCT, form)) for form in (SPARQLWrapper.XML, SPARQLWrapper.JSONLD)] == [1, 1]
    with pytest.raises(SPARQLWrapper.SPARQLExceptions.QueryBadFormed):
        wrapped("SELECT {", SPARQLWrapper.JSON)
    graph = rdflib.Graph(SPARQLStore(f"{site_url}/sparql", method=method))
    assert str(graph.value(rdflib.URIRef(f"{BASE}id/H"), rdflib.DCTERMS.title)) == "Harbour records"
    assert len(graph.query(CONSTRUCT)) == 1 and graph.query("ASK { ?s ?p ?o }").askAnswer


@pytest.mark.parametrize(
    ("request_", "status", "words"),
    [
        ({"data": {"query": "SELECT ?x\nWHERE { ?x }"}}, 400, "Line 2"),
        ({"data": {"query": 'SELECT ("service" AS ?x)\n{ ?x }'}}, 400, "Line 2"),
        ({"data": {"query": ""}}, 400, "bad-query"),
        ({"data": {"query": "SELECT (<urn:nothing>(1) AS ?x) {}"}}, 400, "bad-query"),
        ({"data": {"query": [TITLE, TITLE]}}, 400, "one query"),
        ({"data": {"update": "CLEAR ALL"}}, 400, "update-refused"),
        ({"data": {"query": "PREFIX x: <urn:select> DELETE WHERE { ?s ?p ?o }"}}, 400, "update-refused"),
        ({"data": "CLEAR ALL", "content_type": "application/sparql-update"}, 400, "update-refused"),
        ({"data": b"\xff", "content_type": "application/sparql-query"}, 400, "UTF-8"),
        ({"data": TITLE, "content_type": "text/plain"}, 415, "application/sparql-query"),
        ({"data": {"query": TITLE}, "headers": {"Accept": "image/png"}}, 406, "not-acceptable"),
        ({"data": {"query": TITLE + " " * 100_000}}, 413, "length_limit"),
        ({"data": {"query": "ASK " + "{" * 9000 + "}" * 9000}}, 400, "nests"),
        ({"data": {"query": "ASK { FILTER (" + "!" * 90_000 + "true) }"}}, 400, "too-complex"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_request_is_refused_and_the_next_is_answered(client, request_, status, words):
    response = client.post("/sparql", **request_)
    assert (response.status_code, words in response.text) == (status, True), response.text
    assert values(ask(client, TITLE)) == ["Harbour records"]


@pytest.fixture(scope="module")
def other_endpoint():
    """A mock on this machine that only counts its callers."""
    calls = []

    class Counting(BaseHTTPRequestHandler):
        def do_POST(self):
            calls.append(self.path)
            self.send_error(500)

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Counting) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/", calls
        server.shutdown()


@pytest.mark.parametrize(
    "spelling",
    [
        "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
        "ASK{sErViCe<URL>{?s ?p ?o}}",
        "SELECT * { SERVICESILENT<URL>{ ?s ?p ?o } }",
        "SELECT * { SERVICE # a comment\n <URL> { ?s ?p ?o } }",
        "PREFIX : <URL> PREFIX service: <URL> SELECT * { service:x { ?s ?p ?o } }",
        "SELECT * { BIND (1 AS ?a) FILTER (?a<2)SERVICE#>\n<URL> { ?s ?p ?o } }",
        "SELECT * { BIND ('''it's #''' AS ?a) SERVICE <URL> { ?s ?p ?o } }",
        "SELECT * { FILTER EXISTS { SERVICE <URL> { ?s ?p ?o } } }",
    ],
)
def test_service_is_refused_however_it_is_spelled(client, other_endpoint, spelling):
    url, calls = other_endpoint
    query = spelling.replace("URL", url)
    calls.clear()
    assert ask(client, query).status_code == 400 and not calls
    # Unguarded, the same text does make a call.
    with suppress(OSError, RuntimeError):
        list(Store().query(query, prefixes=PREFIXES))
    assert calls


def test_service_is_named_in_the_refusal_and_is_otherwise_a_word(client, other_endpoint):
    for keyword in ("SERVICE", "\\u0053ERVI\\U00000043E"):
        assert "service-refused" in ask(client, f"ASK {{ {keyword} <{other_endpoint[0]}> {{ }} }}").text
    query = (
        'PREFIX service: <urn:service:> SELECT * { VALUES ?service { "Civil Service" service:x } } # service'
    )
    assert values(ask(client, query)) == ["Civil Service", "urn:service:x"]


@pytest.mark.parametrize(
    ("limits", "query", "status", "named"),
    [
        ({"time_limit": 1.5}, ENDLESS, 503, "time limit of 1.5 s (time_limit)"),
        ({"size_limit_mb": 0.01}, "SELECT * { ?s ?p ?o }", 422, "0.01 MB (size_limit_mb)"),
        (
            {"memory_limit_mb": 200, "time_limit": 60},
            "SELECT * { BIND ('0123456789' AS ?v0) "
            + "".join(f"BIND (CONCAT({', '.join([f'?v{n}'] * 10)}) AS ?v{n + 1}) " for n in range(8))
            + "}",
            422,
            "memory limit of 200 MB (memory_limit_mb)",
        ),
    ],
    ids=["time", "size", "memory"],
)
def test_an_answer_names_the_limit_that_it_hit(limited, limits, query, status, named):
    client = limited(workers=1, **limits)
    response = ask(client, query)
    assert (response.status_code, named in response.text) == (status, True), response.text
    assert ask(client, "ASK { ?s ?p ?o }").json["boolean"]


def test_a_result_is_whole_or_refused(limited):
    client = limited(row_limit=99)
    units = "{ ?unit a fg:Unit }"
    assert len(values(ask(client, f"SELECT * {units} LIMIT 99"))) == 99
    assert ask(client, f"CONSTRUCT WHERE {units} LIMIT 99", "application/n-triples").text.count("\n") == 99
    for query in (f"SELECT * {units}", f"CONSTRUCT WHERE {units}"):
        response = ask(client, query)
        assert (response.status_code, "99 rows (row_limit)" in response.text) == (422, True)
    assert (
        "row_limit" in texts(page(client, f"/sparql?{urlencode({'query': query})}", 422), "[role=alert]")[0]
    )


def test_pages_are_served_while_every_worker_is_hogged_and_a_crowd_is_turned_away(limited):
    app = limited(workers=1, time_limit=60).application
    with ThreadPoolExecutor(20) as pool:
        hogs = [pool.submit(ask, app.test_client(), ENDLESS) for _ in range(20)]
        try:
            for turned_away in islice(as_completed(hogs), 3):
                assert turned_away.result().status_code == 503 and "busy" in turned_away.result().text
            assert texts(page(app.test_client(), "/id/F"), "h1") == ["Papers"]
            assert sum(not hog.done() for hog in hogs) == 17
        finally:
            app.extensions["fondsgraph"].queries.close()


def test_the_editor_links_results_and_says_when_it_shows_only_some(client):
    behind = next(link for link in hrefs(page(client, "/id/H-5"), "a") if link.startswith("/sparql?"))
    results = page(client, behind)
    assert "Portraits" in texts(results, "td") and "/id/H-5-1" in hrefs(results, "td a")
    assert "Portraits" in client.get(hrefs(results, "#results .buttons a")[2], headers=BROWSER).text
    many = page(client, "/sparql?" + urlencode({"query": "SELECT * { ?s ?p ?o } LIMIT 1001"}))
    assert (
        len(many.cssselect("tbody tr")) == 1000 and "first 1,000 rows" in texts(many, "#results .access")[0]
    )
    odd = "SELECT * { VALUES ?x { <javascript:alert(1)> '</textarea><b>' } }"
    shown = page(client, f"/sparql?{urlencode({'query': odd})}")
    assert texts(shown, "td") == ["javascript:alert(1)", "</textarea><b>"] and not shown.cssselect(
        "td a, main b"
    )


def test_a_csv_download_holds_no_formula(client):
    query = "SELECT * { VALUES ?x { '=1+1' '@x' -5 } }"
    assert ask(client, query, format="csv", download=1).data.decode("utf-8-sig").split() == [
        "x",
        "'=1+1",
        "'@x",
        "-5",
    ]
    assert ask(client, query, "text/csv").text.split() == ["x", "=1+1", "@x", "-5"]


def test_every_example_finds_something_in_the_sample_archive(tmp_path):
    build_sample(tmp_path, BASE)
    archive = fondsgraph.open(tmp_path / "archive")
    assert len(examples()) >= 12
    assert [
        question for question, query in examples().items() if not len(archive.query(query, public=True))
    ] == []
