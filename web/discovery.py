"""Ways for a machine to find everything: the dump, its VoID description, sitemaps and robots.txt."""

import math
import zlib
from collections.abc import Iterable, Iterator
from itertools import islice

from flask import Blueprint, Response, abort, request
from pyoxigraph import Literal, NamedNode, QuerySolutions, RdfFormat, Triple, serialize

from ontology.terms import DCTERMS, FG, FOAF, PREMIS, PROV, RDF, SKOS, Namespace, integer, text
from repository.view import View
from web.downloads import download_formats, streamed
from web.linked_data import BY_MEDIA_TYPE, BY_SUFFIX, accepted, rdf_response
from web.memory import surveyed
from web.oai.metadata import escaped
from web.oai.verbs import datestamp, leaf
from web.site import site

routes = Blueprint("discovery", __name__)

VOID = Namespace("http://rdfs.org/ns/void#")
DUMP = "dump.nt.gz"
UNITS_TO_A_SITEMAP = 10_000
_SITEMAPS = "http://www.sitemaps.org/schemas/sitemap/0.9"
_TRIPLES_AT_ONCE = 5000
_GZIP = 16 + zlib.MAX_WBITS


@routes.get(f"/{DUMP}")
def dump() -> Response:
    view = site().view()
    return streamed(lambda: _gzipped_triples(view), "application/gzip", DUMP)


def _gzipped_triples(view: View) -> Iterator[bytes]:
    quads, compressor = view.graph.match(None, None, None), zlib.compressobj(3, wbits=_GZIP)
    while lines := serialize(islice(quads, _TRIPLES_AT_ONCE), format=RdfFormat.N_TRIPLES):
        yield compressor.compress(lines)
    yield compressor.flush()


@routes.get("/.well-known/void")
@routes.get("/void.<suffix>")
def void(suffix: str = "") -> Response:
    asked = BY_SUFFIX.get(suffix) if suffix else BY_MEDIA_TYPE[accepted(BY_MEDIA_TYPE) or "text/turtle"]
    syntax, view = asked or abort(404), site().view()
    with site().download_gate.passing():
        statistics = surveyed(view, "void", lambda: [*_statistics(view)])
    response = rdf_response([*dataset_of(view), *statistics], syntax)
    response.vary.add("Accept")
    response.access_control_allow_origin = "*"
    return response


def dataset_of(view: View) -> list[Triple]:
    """What can be said of the archive without counting."""
    said: list[tuple[NamedNode, NamedNode | Literal]] = [
        (RDF.type, VOID.Dataset),
        (DCTERMS.title, text(view.settings.title)),
        (VOID.sparqlEndpoint, NamedNode(f"{view.base}sparql")),
        (VOID.dataDump, NamedNode(view.base + DUMP)),
        (VOID.feature, NamedNode("http://www.w3.org/ns/formats/N-Triples")),
        (VOID.uriSpace, text(f"{view.base}id/")),
        (VOID.rootResource, FG.Holdings),
    ]
    said += [(VOID.vocabulary, NamedNode(v.iri.rstrip("#"))) for v in (FG, DCTERMS, PREMIS, PROV, SKOS, FOAF)]
    said += [(VOID.exampleResource, top) for top in view.children(None, 0, 1)]
    return [Triple(NamedNode(view.base), term, value) for term, value in said]


def _statistics(view: View) -> Iterator[Triple]:
    archive = NamedNode(view.base)
    totals = view.graph.query("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }")
    classes = view.graph.query("SELECT ?class (COUNT(*) AS ?n) { ?s a ?class } GROUP BY ?class")
    assert isinstance(totals, QuerySolutions) and isinstance(classes, QuerySolutions)
    yield from (Triple(archive, VOID.triples, row["n"]) for row in totals)
    counts = sorted(((row["class"], row["n"]) for row in classes), key=str)
    yield Triple(archive, VOID.classes, integer(len(counts)))
    for number, (kind, count) in enumerate(counts, 1):
        partition = NamedNode(f"{view.base}void.ttl#class-{number}")
        yield Triple(archive, VOID.classPartition, partition)
        yield Triple(partition, VOID["class"], kind)
        yield Triple(partition, VOID.entities, count)


@routes.get("/sitemap.xml")
def sitemap_index() -> Response:
    with site().harvest_gate.passing(), site().stamped() as stamped:
        count = max(1, math.ceil(stamped.listing.unit_count() / UNITS_TO_A_SITEMAP))
    places = (leaf("loc", f"{stamped.view.base}sitemap-{number}.xml") for number in range(1, count + 1))
    return _sitemap("sitemapindex", "sitemap", places)


@routes.get("/sitemap-<int(min=1, max=50000):number>.xml")
def sitemap(number: int) -> Response:
    with site().harvest_gate.passing(), site().stamped() as stamped:
        units = stamped.listing.units((number - 1) * UNITS_TO_A_SITEMAP, UNITS_TO_A_SITEMAP)
    if number > 1 and not units:
        abort(404)
    base = escaped(stamped.view.base)
    places = [f"<loc>{base}id/{unit.slug}</loc><lastmod>{datestamp(unit.stamp)}</lastmod>" for unit in units]
    return _sitemap("urlset", "url", [f"<loc>{base}</loc>", *places] if number == 1 else places)


def _sitemap(root: str, name: str, entries: Iterable[str]) -> Response:
    lines = "".join(f"<{name}>{entry}</{name}>\n" for entry in entries)
    document = f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} xmlns="{_SITEMAPS}">\n{lines}</{root}>\n'
    return Response(document, mimetype="application/xml")


@routes.get("/robots.txt")
def robots() -> Response:
    """Crawlers are kept from what is costly and says nothing new."""
    costly = ["search", "sparql", "id/*/finding-aid", *(f"id/*/{name}" for name in download_formats())]
    lines = ["User-agent: *", *(f"Disallow: {request.script_root}/{path}" for path in costly)]
    return Response("\n".join([*lines, f"Sitemap: {site().view().base}sitemap.xml\n"]), mimetype="text/plain")
