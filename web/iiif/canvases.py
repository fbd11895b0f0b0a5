"""A unit's files as canvases: one for each page, recording or other file."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from pyoxigraph import Literal

from ontology.iris import slug_of
from ontology.model import File, Resource
from ontology.terms import DCTERMS, PREMIS
from repository.tiles import Pyramid
from web.availability import may_copy
from web.iiif.images import pyramids_of
from web.iiif.parameters import size_of
from web.reading import Reading
from web.viewer import kind_of

Json = dict[str, Any]
# A canvas must have a size or a duration, even if it only offers a download.
_BLANK = {"width": 1000, "height": 1000}
_PLAYED = {"audio": "Sound", "video": "Video"}


def language_map(values: Iterable[Literal]) -> dict[str, list[str]]:
    grouped: dict[str, list[str]] = {}
    for value in sorted(values, key=str):
        grouped.setdefault(value.language or "none", []).append(value.value)
    return grouped


def canvases_of(reading: Reading, trail: list[Resource]) -> list[Json]:
    return [canvas for file in reading.view.files(trail[-1]) for canvas in _canvases(reading, file, trail)]


def _canvases(reading: Reading, file: File, trail: list[Resource]) -> Iterator[Json]:
    name, media_type = file.text(PREMIS.originalName) or slug_of(file.iri), file.text(DCTERMS.format)
    start, kind = f"{reading.view.base}iiif/{slug_of(file.iri)}", kind_of(reading, file)
    pyramids = pyramids_of(reading, file, trail)
    for page, pyramid in enumerate(pyramids or [None], 1):
        label = f"{name}, {page}" if pyramids[1:] else name
        canvas: Json = {"id": f"{start}/canvas/{page}", "type": "Canvas", "label": {"none": [label]}}
        body = None
        if pyramid:
            canvas |= {"width": pyramid.width, "height": pyramid.height}
            thumbnail = f"{file.iri.value}/thumbnail/{page}.jpg"
            canvas["thumbnail"] = [{"id": thumbnail, "type": "Image", "format": "image/jpeg"}]
            body = _image(f"{start}/{page}", pyramid)
        elif kind in _PLAYED and file.content and (duration := _duration_of(file.content)):
            canvas |= {"duration": duration} | ({"width": 1600, "height": 900} if kind == "video" else {})
            stream = f"{file.iri.value}/stream"
            body = {"id": stream, "type": _PLAYED[kind], "format": media_type, "duration": duration}
        else:
            canvas |= _BLANK
        if file.content and may_copy(file, trail):
            original = {"id": f"{file.iri.value}/content", "type": _PLAYED.get(kind, "Text")}
            original |= {"type": "Image"} if media_type.startswith("image/") else {}
            canvas["rendering"] = [original | {"label": {"none": [name]}, "format": media_type}]
        yield canvas | {"items": [_painted(canvas["id"], body)]}


def _image(service: str, pyramid: Pyramid) -> Json:
    width, height = size_of("max", (0, 0, pyramid.width, pyramid.height))
    return {
        "id": f"{service}/full/max/0/default.jpg",
        "type": "Image",
        "format": "image/jpeg",
        "width": width,
        "height": height,
        "service": [{"id": service, "type": "ImageService3", "profile": "level2"}],
    }


def _painted(canvas: str, body: Json | None) -> Json:
    painting = {"id": f"{canvas}/painting", "type": "Annotation", "motivation": "painting", "target": canvas}
    items = [painting | {"body": body}] if body else []
    return {"id": f"{canvas}/annotations", "type": "AnnotationPage", "items": items}


def _duration_of(content: Path) -> float:
    """In seconds, or 0 if its header does not tell."""
    from tinytag import TinyTag, TinyTagException

    with suppress(TinyTagException, OSError), content.open("rb") as stream:
        return round(TinyTag.get(file_obj=stream, tags=False).duration or 0, 3)
    return 0
