"""/ns: the ontology and its shapes, as a page and as RDF. Also the XML schemas that exports refer to."""

from functools import cache
from importlib.resources import files

from flask import Blueprint, Response, abort, request
from pyoxigraph import Quad, RdfFormat, parse

from ontology.classes import CLASSES, INDIVIDUALS
from ontology.fields import ALL
from ontology.profiles import PROFILES
from ontology.terms import FG, PREFIXES
from ontology.value_lists import VALUE_LISTS
from web.linked_data import BY_SUFFIX, rdf_response, syntax_asked, with_alternates
from web.reading import Reading

routes = Blueprint("vocabulary", __name__)

_SCHEMAS = {"aed.xsd": "aed/aed.xsd"}


@routes.get("/ns")
@routes.get("/ns.<suffix>")
def ontology(suffix: str = "") -> Response:
    if syntax := syntax_asked(suffix):
        response = rdf_response(_ontology(), syntax)
    else:
        from ontology.owl import ANNOTATIONS

        page = Reading().render(
            "ontology.html",
            namespace=FG.iri,
            classes=CLASSES,
            individuals=INDIVIDUALS,
            annotations=ANNOTATIONS,
            fields=ALL,
            value_lists=VALUE_LISTS.values(),
            profiles=PROFILES,
            prefixes=PREFIXES,
        )
        response = Response(page)
    return with_alternates(response, f"{request.script_root}/ns")


@routes.get("/ns/shapes")
@routes.get("/ns/shapes.<suffix>")
def shapes(suffix: str = "") -> Response:
    profile = request.args.get("profile") or None
    if profile is not None and profile not in PROFILES:
        abort(404)
    response = rdf_response(_shapes(profile), syntax_asked(suffix) or BY_SUFFIX["ttl"])
    response.vary.add("Accept")
    response.access_control_allow_origin = "*"
    return response


@routes.get("/schemas/<name>")
def schema(name: str) -> Response:
    source = files("crosswalks").joinpath(_SCHEMAS.get(name) or abort(404))
    return Response(source.read_bytes(), mimetype="application/xml") if source.is_file() else abort(404)


@cache
def _ontology() -> list[Quad]:
    from ontology.owl import ontology_graph

    return list(parse(ontology_graph().serialize(format="nt"), RdfFormat.N_TRIPLES))


@cache
def _shapes(profile: str | None) -> list[Quad]:
    from ontology.shapes import shapes_graph

    return list(parse(shapes_graph(profile).serialize(format="nt"), RdfFormat.N_TRIPLES))
