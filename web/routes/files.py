"""A file's bytes, and pictures of its pages. Nothing that is stored can run as a page of this site."""

import re
from pathlib import Path

from flask import Blueprint, Response, abort, request

from ontology.findings import FondsgraphError, UnavailableError
from ontology.model import Resource
from ontology.terms import DCTERMS, PREMIS
from repository.previews import SIZES, is_pdf, preview
from web.availability import may_copy, trail_to_file
from web.reading import Reading
from web.routes.records import public_iri
from web.sending import send_stored
from web.site import site
from web.viewer import kind_of, leaves_of

routes = Blueprint("files", __name__)

_MEDIA_TYPE = re.compile(r"[a-z]+/[a-z0-9][a-z0-9.+_-]*")
# What a browser shows without running anything in it.
_INERT = re.compile(r"image/(jpeg|png|gif|webp|avif)|application/(pdf|mp4|ogg)|(audio|video)/[\w.-]+")
# With `nosniff`, a script or style sheet under another type cannot be loaded into a page.
_ACTIVE = re.compile("script|html|xml|xsl|css|wasm|multipart")
_SANDBOX = "sandbox; default-src 'none'; media-src 'self'; img-src 'self'; style-src 'unsafe-inline'"


@routes.get("/id/<slug>/content")
def content(slug: str) -> Response:
    reading, file, path = _stored(slug)
    if not may_copy(file, trail_to_file(reading, file)):
        abort(403)
    return _send(file, path, download="download" in request.args)


@routes.get("/id/<slug>/stream")
def stream(slug: str) -> Response:
    """For the page's player, which also plays what may not be copied."""
    reading, file, path = _stored(slug)
    if kind_of(reading, file) not in ("audio", "video"):
        abort(404)
    # Browsers say what they fetch for only over HTTPS; otherwise a player is known by asking for a range.
    purpose = request.headers.get("Sec-Fetch-Dest") or ("video" if request.range else "")
    if purpose not in ("audio", "video") and not may_copy(file, trail_to_file(reading, file)):
        abort(403)
    return _send(file, path, download=False)


@routes.get(f"/id/<slug>/<any({', '.join(SIZES)}):size>/<int:leaf>.jpg")
def picture(slug: str, size: str, leaf: int) -> Response:
    reading, file, path = _stored(slug)
    if kind_of(reading, file) != "picture" or not 1 <= leaf <= leaves_of(file):
        abort(404)
    try:
        with site().picture_gate.passing():
            return Response(preview(path, leaf, size, site().cache, pdf=is_pdf(file)), mimetype="image/jpeg")
    except UnavailableError:
        raise
    except FondsgraphError:
        abort(404)


def _stored(slug: str) -> tuple[Reading, Resource, Path]:
    reading = Reading()
    file = reading.record(public_iri(reading, slug, PREMIS.File))
    path = reading.view.content(file)
    if path is None or not path.is_file():
        abort(404)
    return reading, file, path


def _send(file: Resource, path: Path, *, download: bool) -> Response:
    media_type = file.text(DCTERMS.format).partition(";")[0].strip().lower()
    if not _MEDIA_TYPE.fullmatch(media_type) or _ACTIVE.search(media_type):
        media_type = "application/octet-stream"
    name = re.split(r"[/\\]", file.text(PREMIS.originalName))[-1]
    name = "".join(letter for letter in name if letter.isprintable()) or path.name
    attached = download or not _INERT.fullmatch(media_type)
    response = send_stored(path, media_type, name, attached=attached)
    # The encoding of stored text is not known.
    response.content_type = media_type
    # A browser's own PDF viewer does not start in a sandbox. It runs apart from the site's origin.
    response.headers["Content-Security-Policy"] = "frame-ancestors 'self'" if is_pdf(file) else _SANDBOX
    return response
