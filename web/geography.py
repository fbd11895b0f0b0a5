"""The shapes that a record's map draws, from its GeoSPARQL WKT."""

import json
import re
from typing import Any

from pyoxigraph import Literal

from ontology.model import Resource
from ontology.terms import GEO
from repository.search.documents import leaves

_GEOJSON_TYPES = {
    name.upper(): name
    for name in ("Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon")
}
_WKT = re.compile(r"\s*(?:<[^>]*CRS84h?>)?\s*([A-Z]+?)\s*(?:Z|M|ZM)?\s*(\(.*\))\s*", re.S)
_POSITION = re.compile(r"([-+.\dE]+)\s+([-+.\dE]+)[-+.\dE\s]*")


def shapes_of(resource: Resource) -> list[dict[str, Any]]:
    """GeoJSON geometries. Text that is no WKT in WGS-84 is not drawn."""
    values = (leaf for _, value in resource.statements for leaf in leaves(value))
    written = {v.value for v in values if isinstance(v, Literal) and v.datatype == GEO.wktLiteral}
    return [shape for wkt in sorted(written) if (shape := _geometry(wkt))]


def _geometry(wkt: str) -> dict[str, Any] | None:
    found = _WKT.fullmatch(wkt.upper().replace("CRS84H", "CRS84"))
    if not found or found[1] not in _GEOJSON_TYPES:
        return None
    kind, body = _GEOJSON_TYPES[found[1]], found[2]
    if kind.endswith("Point"):
        # MULTIPOINT is written both with and without brackets around each point.
        body = re.sub("[()]", "", body)
        body = f"({body})" if kind == "MultiPoint" else body
    try:
        nested = _POSITION.sub(lambda position: f"[{float(position[1])},{float(position[2])}]", body)
        return {"type": kind, "coordinates": json.loads(nested.replace("(", "[").replace(")", "]"))}
    except (ValueError, RecursionError):
        return None
