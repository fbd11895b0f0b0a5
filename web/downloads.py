"""/id/<slug>/package.zip and the other formats: what `export --public` gives."""

from collections.abc import Callable, Iterable
from functools import cache

from flask import Blueprint, Response, abort, request

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.registry import all_formats
from ontology.findings import FondsgraphError
from ontology.terms import FG
from repository.downloads import Download, is_zipped, suffix_of
from web.reading import Reading
from web.routes.records import public_iri
from web.site import site

routes = Blueprint("downloads", __name__)


@routes.app_template_global()
@cache
def download_formats() -> dict[str, Format]:
    """By the last step of their address. The package comes first."""
    written = sorted(
        (f for f in all_formats() if f.write), key=lambda f: (f.name != "package", f.title.lower())
    )
    return {format.name + suffix_of(format): format for format in written}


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
