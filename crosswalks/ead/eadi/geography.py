"""Points, lines, polygons and ellipses in WGS-84: the vertices as given, and WKT beside them."""

from __future__ import annotations

import re
from decimal import Decimal

from lxml import etree
from pyoxigraph import Literal

from crosswalks.ead.dialect import Context
from crosswalks.ead.eadi.checks import report_missing
from crosswalks.ead.eadi.parts import NUMBER, Members
from crosswalks.xml.trees import Element
from ontology.graph import number_in
from ontology.model import Part, Statement, Value
from ontology.terms import FG, GEO, integer

_VERTEX = Members({"latitude": FG.latitude, "longitude": FG.longitude, "height": FG.altitude})
_SHAPE = Members({"@coordinatesystem": FG.coordinateSystem, "@geotype": FG.geometryType})
_WGS_84 = re.compile(r"|wgs\W?(19)?84|epsg\W?4326", re.I)


def _position(vertex: Part, context: Context) -> str | None:
    """Longitude, then latitude. None, with an error, if either is no coordinate."""
    numbers = []
    for name, term, limit in (("longitude", FG.longitude, 180), ("latitude", FG.latitude, 90)):
        written = vertex.text(term)
        if NUMBER.fullmatch(written) and abs(Decimal(written)) <= limit:
            numbers.append(written)
        else:
            message = (
                f"The {name} “{written}” is not between -{limit} and {limit}."
                " Give it in decimal degrees of WGS-84."
            )
            context.job.error("coordinate-out-of-range", message, context.unit.location)
    return " ".join(numbers) if len(numbers) == 2 else None


def _wkt(kind: str, positions: list[str], context: Context) -> Statement:
    is_line, is_polygon = "line" in kind, kind == "polygon"
    if is_line and len(positions) >= 2:
        written = f"LINESTRING({', '.join(positions)})"
    elif is_polygon and len(set(positions)) >= 3:
        ring = positions if positions[0] == positions[-1] else [*positions, positions[0]]
        written = f"POLYGON(({', '.join(ring)}))"
    elif len(positions) == 1:
        written = f"POINT({positions[0]})"
    else:
        written = f"MULTIPOINT({', '.join(f'({position})' for position in positions)})"
    if (is_line or is_polygon) and "POINT" in written:
        message = f"The {kind} has too few vertices, and is kept as points. Add the others."
        context.job.warn("shape-incomplete", message, context.unit.location)
    return GEO.asWKT, Literal(written, datatype=GEO.wktLiteral)


def _shape(location: Element, context: Context) -> Part:
    own = Part(_SHAPE.statements(location))
    vertices = [
        Part([*_VERTEX.statements(vertex), (FG.vertexNumber, integer(number))])
        for number, vertex in enumerate(location.iterchildren("vertex"), 1)
    ]
    statements = [*own.statements, *((FG.vertex, vertex) for vertex in vertices)]
    positions = [position for vertex in vertices if (position := _position(vertex, context))]
    if not _WGS_84.fullmatch(system := own.text(FG.coordinateSystem)):
        message = f"EADI wants WGS-84, not “{system}”. The vertices are kept, without WKT; convert them."
        context.job.warn("coordinate-system-unknown", message, context.unit.location)
    elif positions:
        statements.append(_wkt(own.text(FG.geometryType).lower(), positions, context))
    return Part(statements)


class Location(Members):
    derived = (FG.geometry,)

    def value_of(self, element: Element, context: Context) -> Value | None:
        shapes = [(FG.geometry, _shape(location, context)) for location in element.iterchildren("location")]
        value = Part([*self.statements(element), *shapes])
        if value.statements and not any(shape.values(FG.vertex) for _, shape in shapes):
            report_missing("<location><vertex> in <geographicalLocation>", context.unit.location, context.job)
        if value.statements and not value.values(FG.locationContext):
            report_missing("<context> in <geographicalLocation>", context.unit.location, context.job)
        return value if value.statements else None

    def write(self, element: Element, value: Value, context: Context) -> None:
        assert isinstance(value, Part)
        for shape in sorted(value.parts(FG.geometry), key=repr):
            location = etree.SubElement(element, "location")
            _SHAPE.write(location, shape, context)
            for vertex in sorted(shape.parts(FG.vertex), key=lambda part: number_in(part, FG.vertexNumber)):
                _VERTEX.write(etree.SubElement(location, "vertex"), vertex, context)
        super().write(element, value, context)


class Corner(Members):
    """A corner of a map, with its coordinates directly in it or in a `vertex`."""

    derived = (GEO.asWKT,)

    def value_of(self, element: Element, context: Context) -> Value | None:
        vertex = Part(self.statements(next(element.iter("vertex"), element)))
        if not vertex.statements:
            return None
        position = _position(vertex, context)
        return Part([*vertex.statements, _wkt("point", [position], context)]) if position else vertex


LOCATION = Location({"@gridsystem": FG.gridSystem, "context": FG.locationContext})
CORNER = Corner(_VERTEX.members)
