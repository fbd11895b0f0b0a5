"""Choosing between a page and RDF, and writing the RDF."""

from collections.abc import Iterable
from dataclasses import dataclass

from flask import Response, abort, request
from pyoxigraph import NamedNode, Quad, RdfFormat, Triple, serialize
from werkzeug.datastructures import MIMEAccept

from crosswalks.rico.rules import RICO
from crosswalks.xml.writing import xml_safe
from ontology.terms import FG, PREFIXES
from repository.records import stored_quads
from repository.view import View

HTML = "text/html"
_WRITTEN_PREFIXES = {prefix: iri for prefix, iri in PREFIXES.items() if prefix != "dct"}
_WRITTEN_PREFIXES |= {"rico": RICO.iri, "void": "http://rdfs.org/ns/void#"}


@dataclass(frozen=True, slots=True)
class Syntax:
    title: str
    suffix: str
    media_type: str
    format: RdfFormat


SYNTAXES = (
    Syntax("Turtle", "ttl", "text/turtle", RdfFormat.TURTLE),
    Syntax("JSON-LD", "jsonld", "application/ld+json", RdfFormat.JSON_LD),
    Syntax("RDF/XML", "rdf", "application/rdf+xml", RdfFormat.RDF_XML),
    Syntax("N-Triples", "nt", "application/n-triples", RdfFormat.N_TRIPLES),
)
BY_SUFFIX = {syntax.suffix: syntax for syntax in SYNTAXES}
# With the older and looser names that clients still send.
BY_MEDIA_TYPE = {syntax.media_type: syntax for syntax in SYNTAXES} | {
    "application/x-turtle": BY_SUFFIX["ttl"],
    "application/turtle": BY_SUFFIX["ttl"],
    "text/n3": BY_SUFFIX["ttl"],
    "application/json": BY_SUFFIX["jsonld"],
    "application/xml": BY_SUFFIX["rdf"],
    "text/xml": BY_SUFFIX["rdf"],
    "text/plain": BY_SUFFIX["nt"],
}


def accepted(offered: Iterable[str]) -> str | None:
    """The best of these media types by `Accept`, whatever charset or profile it adds to them."""
    wishes = MIMEAccept([(wish.partition(";")[0], quality) for wish, quality in request.accept_mimetypes])
    return wishes.best_match(list(offered)) if wishes else next(iter(offered))


def syntax_asked(suffix: str) -> Syntax | None:
    """None stands for the page."""
    if suffix:
        return None if suffix == "html" else BY_SUFFIX.get(suffix) or abort(404)
    return BY_MEDIA_TYPE.get(accepted([HTML, "application/xhtml+xml", *BY_MEDIA_TYPE]) or abort(406))


def statements_about(view: View, iri: NamedNode) -> list[Quad]:
    """With its parts and its list of children, whose IRIs are fragments of its own."""
    quads = stored_quads(view.graph, iri)
    lists = [q.object for q in quads if q.predicate == FG.children and isinstance(q.object, NamedNode)]
    return quads + [quad for node in lists for quad in view.graph.match(node, None, None)]


def rdf_response(statements: Iterable[Quad | Triple], syntax: Syntax) -> Response:
    # Sorted, so that the same statements have the same ETag.
    triples = sorted((Triple(s.subject, s.predicate, s.object) for s in statements), key=str)
    prefixes = None if syntax.format == RdfFormat.JSON_LD else _WRITTEN_PREFIXES
    body = serialize(triples, format=syntax.format, prefixes=prefixes) or b""
    return Response(well_formed(body, syntax.media_type), mimetype=syntax.media_type)


def well_formed(body: bytes, media_type: str) -> bytes:
    """Text from a spreadsheet may have control characters. Oxigraph writes them, and XML cannot hold them."""
    return xml_safe(body.decode()).encode() if media_type.endswith("+xml") else body


def with_alternates(response: Response, path: str) -> Response:
    """`path` takes each syntax's suffix."""
    forms = [("html", HTML), *((syntax.suffix, syntax.media_type) for syntax in SYNTAXES)]
    response.headers["Link"] = ", ".join(f'<{path}.{s}>; rel="alternate"; type="{t}"' for s, t in forms)
    response.vary.add("Accept")
    if response.mimetype != HTML:
        response.access_control_allow_origin = "*"
        response.access_control_expose_headers = ["ETag", "Link"]  # type: ignore[assignment]
    return response
