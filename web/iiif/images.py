"""The Image API at level 2. Each page of a scan or a PDF is an image, at /iiif/<file>/<page>."""

import io
import json
from typing import Any

from flask import Blueprint, Response, abort, redirect, request
from werkzeug.wrappers import Response as PlainResponse

from ontology.findings import FondsgraphError, UnavailableError
from ontology.model import Resource
from ontology.terms import PREMIS
from repository.previews import SIZES, has_picture, is_pdf, page_sizes
from repository.tiles import TILE, Pyramid
from web.availability import may_copy, trail_to_file
from web.iiif import parameters
from web.reading import Reading
from web.routes.records import public_iri
from web.site import site

routes = Blueprint("iiif_images", __name__, url_prefix="/iiif")

_CONTEXT = "http://iiif.io/api/image/3/context.json"
_PROFILE = "http://iiif.io/api/image/3/level2.json"
_FORMATS = {"jpg": "JPEG", "png": "PNG", "webp": "WEBP"}


@routes.after_app_request
def _open_to_viewers(response: Response) -> Response:
    """Errors too, so that a viewer on another site can tell what went wrong."""
    if request.path.startswith("/iiif/"):
        response.access_control_allow_origin = "*"
        response.access_control_allow_headers = ["Accept"]  # type: ignore[assignment]
    return response


def pyramids_of(reading: Reading, file: Resource, trail: list[Resource]) -> list[Pyramid]:
    """One for each page. What may not be copied is no larger here than on the screen."""
    content = reading.view.content(file)
    if content is None or not has_picture(file):
        return []
    pdf, cache, is_whole = is_pdf(file), site().cache, may_copy(file, trail)
    try:
        sizes = page_sizes(content, pdf=pdf)
    except FileNotFoundError:
        return []
    pyramids = []
    for page, (width, height) in enumerate(sizes, 1):
        scale = 1 if is_whole else min(1, SIZES["screen"] / max(width, height))
        size = max(1, round(width * scale)), max(1, round(height * scale))
        pyramids.append(Pyramid(content, page, pdf, *size, cache))
    return pyramids


def json_ld(document: dict[str, Any], context: str) -> Response:
    plain = "application/json"
    is_plain = request.accept_mimetypes.best_match(["application/ld+json", plain]) == plain
    body = json.dumps({"@context": context, **document}, ensure_ascii=False)
    response = Response(body, content_type=plain if is_plain else f'application/ld+json;profile="{context}"')
    response.vary.add("Accept")
    return response


@routes.get("/<slug>/<int:page>")
def service(slug: str, page: int) -> PlainResponse:
    _pyramid(slug, page)
    return redirect(f"{request.script_root}/iiif/{slug}/{page}/info.json", 303)


@routes.get("/<slug>/<int:page>/info.json")
def information(slug: str, page: int) -> Response:
    base, pyramid = _pyramid(slug, page)
    sizes = filter(parameters.is_allowed, map(pyramid.size_at, reversed(pyramid.factors)))
    document = {
        "id": f"{base}iiif/{slug}/{page}",
        "type": "ImageService3",
        "protocol": "http://iiif.io/api/image",
        "profile": "level2",
        "width": pyramid.width,
        "height": pyramid.height,
        "maxWidth": parameters.MAX_SIDE,
        "maxHeight": parameters.MAX_SIDE,
        "maxArea": parameters.MAX_AREA,
        "sizes": [{"width": width, "height": height} for width, height in sizes],
        "tiles": [{"width": TILE, "scaleFactors": pyramid.factors}],
        "extraFormats": ["webp"],
        "extraQualities": ["color", "gray", "bitonal"],
        "extraFeatures": ["mirroring", "profileLinkHeader"],
    }
    return json_ld(document, _CONTEXT)


@routes.get("/<slug>/<int:page>/<region>/<size>/<rotation>/<name>")
def image(slug: str, page: int, region: str, size: str, rotation: str, name: str) -> Response:
    _, pyramid = _pyramid(slug, page)
    quality, _, suffix = name.partition(".")
    if quality not in parameters.QUALITIES or suffix not in _FORMATS:
        abort(400)
    box = parameters.region_of(region, pyramid.width, pyramid.height)
    wanted, turn = parameters.size_of(size, box), parameters.rotation_of(rotation)
    with site().picture_gate.passing():
        try:
            picture = parameters.finished(pyramid.region(box, wanted), turn, quality)
        except UnavailableError:
            raise
        except FondsgraphError:
            abort(404)
        picture.save(encoded := io.BytesIO(), _FORMATS[suffix], quality=88, compress_level=3)
    response = Response(encoded.getvalue(), mimetype=f"image/{_FORMATS[suffix].lower()}")
    response.headers["Link"] = f'<{_PROFILE}>;rel="profile"'
    return response


def _pyramid(slug: str, page: int) -> tuple[str, Pyramid]:
    reading = Reading()
    file = reading.record(public_iri(reading, slug, PREMIS.File))
    pyramids = pyramids_of(reading, file, trail_to_file(reading, file))
    if not 1 <= page <= len(pyramids):
        abort(404)
    return reading.view.base, pyramids[page - 1]
