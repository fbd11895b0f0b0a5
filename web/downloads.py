"""/id/<slug>/package.zip and the other formats: what `export --public` gives."""

from collections.abc import Callable, Iterable
from functools import cache

from flask import Blueprint, Response, abort, request
from pyoxigraph import NamedNode

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.registry import all_formats
from ontology.findings import FondsgraphError, UnavailableError
from ontology.model import Resource
from ontology.terms import FG, FOAF, RDF
from ontology.triples import links_in
from repository.downloads import Download, is_zipped, suffix_of
from web.reading import Reading
from web.routes.records import public_iri
from web.site import site

routes = Blueprint("downloads", __name__)


@cache
def download_formats() -> dict[str, Format]:
    """By the last step of their address. The package comes first."""
    written = sorted(
        (f for f in all_formats() if f.write), key=lambda f: (f.name != "package", f.title.lower())
    )
    return {format.name + suffix_of(format): format for format in written}


@routes.app_template_global()
def downloads_offered(reading: Reading, iri: NamedNode) -> dict[str, Format]:
    """Two formats refuse most units. The unit and the first line below it show whether they are of use."""
    line = [reading.record(iri)]
    while line[-1].values(FG.children) and (first := reading.view.children(line[-1].iri, 0, 1)):
        line.append(reading.record(first[0]))
    is_of_use = {
        "aed": any(unit.values(FG.metadataMaker) for unit in line),
        "eac": any(_names_an_agent(reading, unit) for unit in line),
    }
    return {name: format for name, format in download_formats().items() if is_of_use.get(format.name, True)}


def _names_an_agent(reading: Reading, unit: Resource) -> bool:
    match = reading.view.graph.match
    return any(any(match(link, RDF.type, FOAF.Agent)) for link in links_in(unit.statements))


@routes.get("/id/<slug>/<name>")
def download(slug: str, name: str) -> Response:
    reading = Reading()
    format = download_formats().get(name) or abort(404)
    view, top = reading.view, reading.record(public_iri(reading, slug, FG.Unit))
    job = Job(view.base, site().now(), settings=view.settings.values)
    media_type = "application/zip" if is_zipped(format) else format.media_type
    file_name = f"{slug}.zip" if format.name == "package" else f"{slug}-{name}"
    try:
        return streamed(lambda: Download(view, top, format, job), media_type, file_name)
    except UnavailableError:
        raise
    except FondsgraphError as error:
        # Only the codes: the messages are for staff, and may name the server's own paths.
        codes = ", ".join(sorted({found.code for found in error.findings if found.severity == "error"}))
        message = f"This unit cannot be written as {format.title} ({codes}). Choose another format.\n"
        return Response(message, 422, mimetype="text/plain")


def streamed(start: Callable[[], Iterable[bytes]], media_type: str, file_name: str) -> Response:
    """It holds a place at the gate for downloads until its last byte is sent, or the client leaves."""
    gate = site().download_gate
    gate.enter()
    try:
        pieces = iter(()) if request.method == "HEAD" else start()
    except BaseException:
        gate.leave()
        raise
    response = Response(pieces, mimetype=media_type)
    response.call_on_close(gate.leave)
    response.headers.set("Content-Disposition", "attachment", filename=file_name)
    response.headers["X-Robots-Tag"] = "noindex"
    response.access_control_allow_origin = "*"
    return response
