"""/sparql: the SPARQL 1.1 Protocol for queries, and an editor for browsers."""

from flask import Blueprint, Response, request
from pyoxigraph import BlankNode, NamedNode, Triple

from crosswalks.tables.delimited import without_formulas
from ontology.terms import PREFIXES, RDF, Namespace
from web.linked_data import BY_MEDIA_TYPE, BY_SUFFIX, HTML, SYNTAXES, accepted, rdf_response, well_formed
from web.reading import Reading
from web.site import site
from web.sparql.examples import examples
from web.sparql.guard import READ_ONLY
from web.sparql.messages import Question, Refused
from web.sparql.pool import QueryPool
from web.sparql.table import GRAPH_TYPE, TABLE_TYPE, table_of

routes = Blueprint("sparql", __name__)

_TABLES = {
    "json": "application/sparql-results+json",
    "xml": "application/sparql-results+xml",
    "csv": "text/csv",
    "tsv": TABLE_TYPE,
}
_TABLE_TYPES = {media_type: media_type for media_type in _TABLES.values()} | {
    "application/json": _TABLES["json"],
    "application/xml": _TABLES["xml"],
    "text/xml": _TABLES["xml"],
}
_GRAPH_TYPES = {name: syntax.media_type for name, syntax in BY_MEDIA_TYPE.items()}
_GRAPHS = {suffix: syntax.media_type for suffix, syntax in BY_SUFFIX.items()} | {"turtle": "text/turtle"}
_SUFFIXES = {media_type: suffix for suffix, media_type in reversed((_TABLES | _GRAPHS).items())}
_SD, _FORMATS = (
    Namespace("http://www.w3.org/ns/sparql-service-description#"),
    Namespace("http://www.w3.org/ns/formats/"),
)
_FORMAT_NAMES = (
    "Turtle",
    "JSON-LD",
    "RDF_XML",
    "N-Triples",
    *(f"SPARQL_Results_{n.upper()}" for n in _TABLES),
)


@routes.route("/sparql", methods=["GET", "POST"])
def endpoint() -> Response:
    named = request.values.get("format", "")
    is_browser = HTML in request.headers.get("Accept", "") and named not in _TABLES | _GRAPHS
    wants_page = is_browser and accepted([HTML, *_TABLE_TYPES, *_GRAPH_TYPES]) == HTML
    try:
        sparql = query_sent()
        if wants_page:
            return _editor(sparql)
        if sparql is None:
            return rdf_response(
                _service_description(), BY_MEDIA_TYPE.get(accepted(BY_MEDIA_TYPE) or "", SYNTAXES[0])
            )
        return results_of(site().queries, sparql, named)
    except Refused as refused:
        response = Response(f"{refused.message} [{refused.code}]\n", refused.status, mimetype="text/plain")
        if refused.code == "busy":
            response.retry_after = 5
        return response


@routes.after_request
def _open_to_any_origin(response: Response) -> Response:
    response.access_control_allow_origin = "*"
    response.headers["Access-Control-Allow-Methods"] = "GET, POST, OPTIONS"
    response.headers["Access-Control-Allow-Headers"] = "Accept, Content-Type, If-None-Match, X-Requested-With"
    response.vary.add("Accept")
    return response


def query_sent() -> str | None:
    if "update" in request.values or request.mimetype == "application/sparql-update":
        raise Refused(*READ_ONLY.args)
    queries = request.values.getlist("query")
    if request.method == "POST" and request.mimetype == "application/sparql-query":
        try:
            queries.append(request.get_data().decode("utf-8-sig"))
        except UnicodeDecodeError:
            raise Refused(400, "bad-request", "The query is not UTF-8. Send it as UTF-8.") from None
    elif request.method == "POST" and not queries:
        message = "Send the query as the form field `query`, or as a body of type application/sparql-query."
        is_form = request.mimetype == "application/x-www-form-urlencoded"
        raise Refused(400 if is_form else 415, "bad-request", message)
    if len(queries) > 1:
        raise Refused(400, "bad-request", "Send one query to a request.")
    # A query read from a file may start with a byte order mark.
    return queries[0].removeprefix("\ufeff") if queries else None


def results_of(queries: QueryPool, sparql: str, named: str) -> Response:
    """`named` is a format's short name, which overrules `Accept` for the kind of result that has it."""
    table_type = _TABLES.get(named) or _TABLE_TYPES.get(accepted(_TABLE_TYPES) or "")
    graph_type = _GRAPHS.get(named) or _GRAPH_TYPES.get(accepted(_GRAPH_TYPES) or "")
    answer = queries.ask(Question(sparql, table_type, graph_type))
    response = Response(well_formed(answer.body, answer.media_type), mimetype=answer.media_type)
    if "download" in request.values:
        response.headers["Content-Disposition"] = (
            f"attachment; filename=results.{_SUFFIXES[answer.media_type]}"
        )
        if answer.media_type == _TABLES["csv"]:
            response.data = without_formulas(answer.body).encode("utf-8-sig")
    return response


def _editor(sparql: str | None) -> Response:
    answer, refusal, status = None, "", 200
    if sparql and sparql.strip():
        try:
            answer = site().queries.ask(Question(sparql, TABLE_TYPE, GRAPH_TYPE))
        except Refused as refused:
            refusal, status = refused.message, refused.status
    reading = Reading()
    graphs = {syntax.suffix: syntax.title for syntax in SYNTAXES}
    page = reading.render(
        "sparql.html",
        sparql=sparql or next(iter(examples().values())),
        examples=examples(),
        prefixes=PREFIXES,
        limits=site().queries.limits,
        refusal=refusal,
        answer=answer,
        table=table_of(reading, answer) if answer else None,
        downloads=graphs if answer and answer.form == "graph" else {name: name.upper() for name in _TABLES},
    )
    return Response(page, status)


def _service_description() -> list[Triple]:
    base = site().view().base
    service, dataset, graph = NamedNode(f"{base}sparql"), BlankNode("dataset"), BlankNode("graph")
    return [
        Triple(service, RDF.type, _SD.Service),
        Triple(service, _SD.endpoint, service),
        Triple(service, _SD.supportedLanguage, _SD.SPARQL11Query),
        *(Triple(service, _SD.resultFormat, _FORMATS[name]) for name in _FORMAT_NAMES),
        Triple(service, _SD.defaultDataset, dataset),
        Triple(dataset, RDF.type, _SD.Dataset),
        Triple(dataset, _SD.defaultGraph, graph),
        Triple(graph, RDF.type, _SD.Graph),
    ]
