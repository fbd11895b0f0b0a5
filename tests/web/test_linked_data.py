import pytest
import rdflib
from lxml import etree
from rdflib.compare import isomorphic

from ontology.owl import ontology_graph
from ontology.terms import FG
from tests.web.harbour import BASE, LETTERS, hrefs, page, stored

FORMATS = {
    "ttl": "text/turtle",
    "jsonld": "application/ld+json",
    "rdf": "application/rdf+xml",
    "nt": "application/n-triples",
}


def graph_of(response):
    assert response.status_code == 200
    return rdflib.Graph().parse(data=response.data, format=response.mimetype)


@pytest.mark.parametrize("path", ["/id/H-2", "/id/H-1", "/id/H-4", "/index"])
def test_every_syntax_says_the_same_by_suffix_or_by_accept(client, path):
    first = graph_of(client.get(f"{path}.nt"))
    for suffix, media_type in FORMATS.items():
        by_suffix = client.get(f"{path}.{suffix}")
        negotiated = client.get(
            path.removesuffix("index"), headers={"Accept": f"text/html;q=0.5, {media_type}"}
        )
        assert (by_suffix.mimetype, by_suffix.data) == (media_type, negotiated.data)
        assert isomorphic(graph_of(by_suffix), first) and len(first) > 5
        assert "Accept" in negotiated.vary and negotiated.headers["Access-Control-Allow-Origin"] == "*"
        assert f'<{path}.{suffix}>; rel="alternate"; type="{media_type}"' in negotiated.headers["Link"]


def test_following_every_minted_iri_gives_the_whole_public_graph(client, harbour):
    quads = list(stored(harbour).public_view().graph.match(None, None, None))
    minted = {t.value.partition("#")[0] for q in quads for t in q.triple if str(t).startswith(f"<{BASE}")}
    assert len(minted) > LETTERS
    served = set()
    for iri in (*minted, f"{BASE}ns"):
        path = iri.removeprefix(BASE[:-1])
        served.update(client.get(path, headers={"Accept": "application/n-triples"}).text.splitlines())
        assert client.get(path).mimetype == "text/html"
    assert {f"{quad.triple} ." for quad in quads} <= served


def test_accept_is_read_as_clients_write_it(client):
    def answer(accept):
        response = client.get("/id/H", headers={"Accept": accept})
        return response.mimetype if response.status_code == 200 else response.status_code

    assert answer("*/*") == answer("") == "text/html"
    assert answer("text/turtle; charset=utf-8") == answer("text/turtle, */*") == "text/turtle"
    assert (
        answer('application/ld+json;profile="http://www.w3.org/ns/json-ld#expanded"') == "application/ld+json"
    )
    assert answer("image/png") == 406


def test_etags_differ_by_form_and_answer_304(client):
    paths = ["/id/H", "/id/H?lang=uk", *(f"/id/H.{suffix}" for suffix in FORMATS)]
    tags = {path: client.get(path).headers["ETag"] for path in paths}
    assert len(set(tags.values())) == len(paths)
    for path in paths[1:]:
        assert client.get(path, headers={"If-None-Match": tags[path]}).status_code == 304
    assert hrefs(page(client, "/id/H"), "link[rel=alternate]") == [f"/id/H.{suffix}" for suffix in FORMATS]


def test_rdflib_dereferences_a_unit(site_url):
    graph = rdflib.Graph().parse(f"{site_url}/id/H-1-7")
    assert str(graph.value(rdflib.URIRef(f"{BASE}id/H-1-7"), rdflib.DCTERMS.title)) == "Letter 7"


def test_the_namespace_documents_every_term_and_serves_the_shapes(client):
    defined = ontology_graph()
    assert set(graph_of(client.get("/ns", headers={"Accept": "text/turtle"}))) == set(defined)
    own = {term.removeprefix(FG.iri) for term in defined.subjects() if term.startswith(FG.iri)}
    assert own - set(page(client, "/ns").xpath("//@id")) == set()
    plain, georgian = (graph_of(client.get(f"/ns/shapes{query}")) for query in ("", ".nt?profile=georgia"))
    assert (None, rdflib.SH.path, rdflib.DCTERMS.title) in plain and len(georgian) > len(plain)


def test_the_aed_schema_is_served(client):
    assert (
        etree.fromstring(client.get("/schemas/aed.xsd").data).tag
        == "{http://www.w3.org/2001/XMLSchema}schema"
    )
