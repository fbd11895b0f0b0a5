"""The Presentation API: a manifest for each unit with files, and collections that lead down to them."""

from collections.abc import Iterable
from typing import Any

from flask import Blueprint, Response, abort
from pyoxigraph import Literal, NamedNode

from crosswalks.edm.rights import conditions_of, rights_of
from ontology.entities import name_of
from ontology.fields import FIELDS, LANGUAGES
from ontology.iris import slug_of
from ontology.model import Resource
from ontology.terms import DCTERMS, FG, text
from web.iiif.canvases import Json, canvases_of, language_map
from web.iiif.images import json_ld
from web.reading import Reading
from web.routes.records import public_iri
from web.site import site

routes = Blueprint("iiif", __name__, url_prefix="/iiif")

_CONTEXT = "http://iiif.io/api/presentation/3/context.json"
_LISTED = [field for field in FIELDS if field.dublin_core and field.name not in ("title", "scope")]


@routes.get("/<slug>/manifest")
def manifest(slug: str) -> Response:
    reading = Reading()
    trail = _trail(reading, public_iri(reading, slug, FG.Unit))
    canvases = canvases_of(reading, trail) or abort(404)
    document = _described(reading, trail, "Manifest")
    holder = trail[-1] if trail[-1].values(FG.children) else next(iter(trail[-2:-1]), None)
    document["partOf"] = [_reference(reading, holder, "Collection")]
    if thumbnail := next((canvas["thumbnail"] for canvas in canvases if "thumbnail" in canvas), None):
        document["thumbnail"] = thumbnail
    return json_ld(document | {"items": canvases}, _CONTEXT)


@routes.get("/collection")
@routes.get("/<slug>/collection")
def collection(slug: str = "") -> Response:
    with site().harvest_gate.passing(), site().stamped() as stamped:
        reading, leading = Reading(stamped.view), stamped.listing.leading_to_files(slug)
    iri = public_iri(reading, slug, FG.Unit) if slug else None
    trail = _trail(reading, iri) if iri else []
    document = _described(reading, trail, "Collection") if trail else _reference(reading, None, "Collection")
    items = [_reference(reading, unit, "Manifest") for unit in trail[-1:] if unit.values(FG.file)]
    for child in (reading.record(each) for each in reading.view.children(iri) if slug_of(each) in leading):
        items.append(_reference(reading, child, "Collection" if child.values(FG.children) else "Manifest"))
    if trail:
        document["partOf"] = [_reference(reading, next(iter(trail[-2:-1]), None), "Collection")]
    return json_ld(document | {"items": items}, _CONTEXT)


def _trail(reading: Reading, iri: NamedNode) -> list[Resource]:
    return [reading.record(each) for each in (*reading.view.ancestors(iri), iri)]


def _reference(reading: Reading, unit: Resource | None, kind: str) -> Json:
    """No unit stands for the whole archive."""
    view = reading.view
    if unit is None:
        return {"id": f"{view.base}iiif/collection", "type": kind, "label": {"none": [view.settings.title]}}
    names = unit.literals(DCTERMS.title) or unit.literals(DCTERMS.identifier) or [text(slug_of(unit.iri))]
    return {
        "id": f"{view.base}iiif/{slug_of(unit.iri)}/{kind.lower()}",
        "type": kind,
        "label": language_map(names),
    }


def _described(reading: Reading, trail: list[Resource], kind: str) -> Json:
    unit, view = trail[-1], reading.view
    document = _reference(reading, unit, kind)
    institution = str(view.settings.values.get("institution", {}).get("name") or view.settings.title)
    rows = [
        {"label": {tag: [field.label(tag)] for tag in LANGUAGES}, "value": _as_text(values)}
        for field in _LISTED
        if (values := _wordings(reading, unit, field.term))
    ]
    conditions = conditions_of(trail)
    optional: dict[str, Any] = {
        "summary": _as_text(unit.literals(DCTERMS.description)),
        "metadata": rows,
        "rights": rights_of(trail, view.settings.values),
        "requiredStatement": conditions
        and {
            "label": {"en": ["Conditions governing reproduction"]},
            "value": _as_text(map(text, conditions)),
        },
        "provider": [{"id": view.base, "type": "Agent", "label": {"none": [institution]}}],
        "homepage": [
            {"id": unit.iri.value, "type": "Text", "label": document["label"], "format": "text/html"}
        ],
        "seeAlso": [{"id": f"{unit.iri.value}.ttl", "type": "Dataset", "format": "text/turtle"}],
    }
    return document | {key: value for key, value in optional.items() if value}


def _wordings(reading: Reading, unit: Resource, term: NamedNode) -> list[Literal]:
    names = (text(name_of(reading.record(iri)) or iri.value) for iri in unit.links(term))
    return [*unit.literals(term), *names]


def _as_text(values: Iterable[Literal]) -> dict[str, list[str]]:
    """A viewer takes a value that begins with `<` for HTML. A word joiner before it keeps it text."""
    return language_map(
        text("\u2060" + value.value, value.language) if "<" in value.value[:1] else value for value in values
    )
