"""The Flask application: its routes, and what every response carries."""

import sqlite3
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlencode

from flask import Blueprint, Flask, Response, current_app, request
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException, InternalServerError, ServiceUnavailable

from ontology.fields import LANGUAGES
from ontology.findings import FondsgraphError, UnavailableError
from repository.archive import Archive
from repository.disk import is_out_of_room
from web import discovery, downloads, schema_org, staff
from web.iiif import images, presentation
from web.languages import COOKIE, NAMES
from web.linked_data import HTML, SYNTAXES
from web.oai import routes as oai
from web.reading import Reading
from web.routes import files, finding_aid, health, home, records, search, sparql, vocabulary
from web.site import Site, site
from web.sparql.examples import query_behind

_ROUTES = (home, records, files, finding_aid, search, vocabulary, sparql)
_FOR_MACHINES = (oai, downloads, images, presentation, discovery, schema_org, health)
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:{tiles}; media-src 'self';"
    " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_LARGEST_REQUEST = 2 << 20
_YEAR = 365 * 24 * 3600
_TROUBLE = {
    400: "This request cannot be understood. Check the address and any years in it.",
    403: "The files may be viewed here, but not copied.",
    404: "There is nothing at this address. Try a search.",
    406: "This is available as HTML, Turtle, JSON-LD, RDF/XML and N-Triples.",
    410: "This description is no longer public.",
    500: "Something went wrong. The server's log has the details.",
    503: "The site is busy. Try again in a moment.",
}
_OUT_OF_REACH = "The archive cannot be reached just now. Try again in a moment.\n"


def create_app(archive: Archive) -> Flask:
    app = Flask(__name__)
    app.config.update(MAX_CONTENT_LENGTH=_LARGEST_REQUEST, MAX_FORM_MEMORY_SIZE=_LARGEST_REQUEST)
    app.extensions["fondsgraph"] = shared = Site(archive)
    app.extensions["fondsgraph.archive"] = archive
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    app.jinja_env.globals.update(
        settings=shared.settings,
        archive_title=archive.settings.title,
        language_names=NAMES,
        syntaxes=SYNTAXES,
        query_behind=query_behind,
        urlencode=urlencode,
    )
    for module in (*_ROUTES, *_FOR_MACHINES):
        app.register_blueprint(module.routes)
    app.register_blueprint(_leaflet())
    if not archive.follows:
        staff.install(app, archive)
    app.after_request(_finish)
    app.register_error_handler(HTTPException, _explain)
    app.register_error_handler(FondsgraphError, _unavailable)
    app.register_error_handler(RuntimeError, _after_store_fault)
    for kind in (OSError, sqlite3.OperationalError):
        app.register_error_handler(kind, _after_disk_fault)
    return app


def _leaflet() -> Blueprint:
    package = find_spec("js_lib_leaflet")
    assert package and package.origin
    folder = Path(package.origin).parent / "static" / "js_lib_leaflet"
    return Blueprint("leaflet", __name__, static_folder=folder, static_url_path="/assets/leaflet")


def _finish(response: Response) -> Response:
    tiles = site().settings.tile_origin
    response.headers.setdefault("Content-Security-Policy", _POLICY.format(tiles=f" {tiles}" if tiles else ""))
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "strict-origin-when-cross-origin"
    # A cache must always ask, or it would go on showing what has been closed.
    response.headers["Cache-Control"] = "no-store" if response.cache_control.no_store else "no-cache"
    if response.mimetype == HTML:
        response.vary.update(["Accept-Language", "Cookie"])
        if (chosen := request.args.get("lang", "")) in LANGUAGES:
            response.set_cookie(
                COOKIE, chosen, _YEAR, path=request.script_root or "/", httponly=True, samesite="Lax"
            )
    is_reusable = response.status_code == 200 and not response.cache_control.no_store
    if is_reusable and request.method in ("GET", "HEAD") and not response.is_streamed:
        response.add_etag()
        response.make_conditional(request)
    return response


def _explain(error: HTTPException) -> Response:
    status = error.code or 500
    message = _TROUBLE.get(status, _TROUBLE[400])
    if HTML in request.headers.get("Accept", "") and not isinstance(error, InternalServerError):
        try:
            response = Response(Reading().render("trouble.html", status=status, message=message), status)
        except FondsgraphError as fault:
            return _unavailable(fault)
    else:
        response = Response(f"{status} {error.name}. {message}\n", status, mimetype="text/plain")
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    response.vary.add("Accept")
    return response


def _after_store_fault(error: RuntimeError) -> Response:
    if isinstance(explained := site().explained(error), FondsgraphError):
        return _unavailable(explained)
    raise error


def _after_disk_fault(error: Exception) -> Response:
    if is_out_of_room(error):
        return _unavailable(
            UnavailableError.of("cache-behind", f"{error}. Free some space.", str(site().cache))
        )
    raise error


def _unavailable(error: FondsgraphError) -> Response:
    """The archive is damaged or out of reach. The findings name its paths, so they go only to the log."""
    current_app.logger.error("%s", error)
    if isinstance(error, UnavailableError) or error.findings[0].code.startswith("graph-"):
        return Response(_OUT_OF_REACH, ServiceUnavailable.code, {"Retry-After": "5"}, "text/plain")
    return Response(_TROUBLE[500] + "\n", ServiceUnavailable.code, mimetype="text/plain")
