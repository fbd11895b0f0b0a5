"""What a script may do with a token, and staff in a browser: query everything, upload and export."""

import io
import tempfile
from pathlib import Path

from flask import Blueprint, g, jsonify, request, send_file
from werkzeug.wrappers import Response

from crosswalks.job import Options
from crosswalks.registry import format_named
from ontology.findings import refusal
from repository.downloads import suffix_of
from repository.export import export
from web.linked_data import HTML
from web.reading import Reading
from web.routes.sparql import query_sent, results_of
from web.sparql.messages import Question, Refused
from web.sparql.table import GRAPH_TYPE, TABLE_TYPE, table_of
from web.staff.deliveries import choices_sent
from web.staff.guard import for_readers, for_scripts
from web.staff.office import office
from web.staff.pages import desk, named, page, tell, typed, view

routes = Blueprint("scripts", __name__)

_FIRST_QUERY = """\
SELECT ?unit ?title ?ground ?opens WHERE {
  ?unit a fg:Unit ; dcterms:title ?title ; fg:closure ?closure .
  OPTIONAL { ?closure fg:ground ?ground }
  OPTIONAL { ?closure fg:opensOn ?opens }
} LIMIT 100"""


def _is_set(flag: str) -> bool:
    return typed(flag).lower() not in ("", "0", "false", "no")


@routes.route("/sparql", methods=["GET", "POST"])
@for_readers
@for_scripts
def sparql() -> Response:
    wants_page = g.session and HTML in request.headers.get("Accept", "") and not typed("format")
    query, table, refused = None, None, None
    try:
        query = query_sent()
        if not wants_page:
            if query is None:
                raise Refused(400, "bad-request", "Send a query as the parameter `query`.")
            return results_of(office().queries, query, typed("format"))
        if query:
            table = table_of(Reading(view()), office().queries.ask(Question(query, TABLE_TYPE, GRAPH_TYPE)))
    except Refused as error:
        refused = error
    if refused and not wants_page:
        return Response(f"{refused.message} [{refused.code}]\n", refused.status, mimetype="text/plain")
    return page(
        "sparql.html", sparql=query or _FIRST_QUERY, table=table, refusal=refused.message if refused else ""
    )


@routes.post("/ingest")
@for_scripts
def ingest() -> Response:
    """Takes the form field `file`, or else the body with `name`. Gives the report of `ingest --json`."""
    sent, tray = request.files.get("file"), office().tray
    if sent is None and (not typed("name") or request.form):
        raise refusal(
            "missing-input", "Send the form field `file`, or a body of its own media type with ?name=."
        )
    name, content = (sent.filename or "", sent.stream) if sent else (typed("name"), request.stream)
    upload = tray.receive(name, content, g.user.name, choices_sent())
    try:
        report = tray.accept(desk(), upload, dry_run=_is_set("dry_run")).report
    finally:
        tray.discard(upload)
    response = jsonify(report.as_dict())
    response.status_code = 200 if report.ok else 422
    return response


@routes.get("/id/<slug>/export")
@for_scripts
def download(slug: str) -> Response:
    record, format = named(slug), format_named(typed("format") or "package")
    if typed("type").lower() not in ("", "sip", "aip"):
        raise refusal("bad-option", "The type of a package is sip or aip. Give one of them.")
    options = Options(
        package_type=typed("type").lower() or None,  # type: ignore[arg-type]
        allow_incomplete=_is_set("allow_incomplete"),
    )
    if typed("closed") not in ("", "leave-out", "include"):
        raise refusal("bad-option", "`closed` is leave-out or include. Give one of them.")
    public, whole = typed("closed") == "leave-out", typed("closed") == "include"
    name = slug + suffix_of(format)
    with tempfile.TemporaryDirectory(prefix="fondsgraph-export-") as scratch:
        report = export(
            office().archive,
            record.iri.value,
            Path(scratch, name),
            format.name,
            options,
            public=public,
            include_closed=whole,
        )
        # It is read from its handle after the folder has gone.
        content = report.path.open("rb")
    size = content.seek(0, io.SEEK_END)
    content.seek(0)
    response = send_file(content, "application/octet-stream", as_attachment=True, download_name=name)
    response.content_length = size
    response.headers["Fondsgraph-Findings"] = ", ".join(sorted({finding.code for finding in report.findings}))
    tell(*report.findings)
    return response
