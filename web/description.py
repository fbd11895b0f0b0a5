"""A record's values as the rows of a page. Which rows, and their order, come from the field table."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from pyoxigraph import Literal, NamedNode

from ontology.fields import BY_TERM, FIELDS, Field, Kind
from ontology.graph import number_in
from ontology.model import Described, Part, Resource, Value
from ontology.terms import FG, GEO, RDF
from web.reading import Reading
from web.text import Text

HEADING = ("identifier", "title", "date", "level")
SUMMARY = ("extent", "creator", "author", "repository", "container")
CONDITIONS = ("access_conditions", "use_conditions")
# ISAD(G) 2.4: what holds for the whole is said once, at the highest level that it holds for.
INHERITED = frozenset({"creator", "repository", "language", *CONDITIONS})
_CONTENT_FIRST = ("abstract", "scope")
_AREAS = {
    "3.3": "Content and structure",
    "3.2": "Context",
    "3.4": "Conditions of access and use",
    "3.5": "Allied materials",
    "3.6": "Notes",
    "": "Further details",
    "3.7": "Description control",
}
LINKED = "Related names and subjects"
_LINKING = (Kind.AGENT, Kind.CONCEPT, Kind.LINK)


@dataclass(slots=True)
class Row:
    """`parts` are structured values, each with rows of its own. `source` is the ancestor that states them."""

    label: str
    texts: list[Text] = field(default_factory=list)
    parts: list[list["Row"]] = field(default_factory=list)
    is_note: bool = False
    source: Text | None = None


def _area_of(unit_field: Field) -> str:
    if unit_field.name in _CONTENT_FIRST:
        return _AREAS["3.3"]
    if unit_field.kind in _LINKING and not unit_field.isad:
        return LINKED
    return _AREAS.get(unit_field.isad[:3], _AREAS[""])


def _sections() -> dict[str, list[Field]]:
    placed = {*HEADING, *SUMMARY, *CONDITIONS}
    sections: dict[str, list[Field]] = {area: [] for area in (*_AREAS.values(), LINKED)}
    for each in sorted(FIELDS, key=lambda each: (each.name != "abstract", each.name != "scope")):
        if each.name not in placed:
            sections[_area_of(each)].append(each)
    return sections


SECTIONS = _sections()


class Description:
    """`ancestors` are highest first."""

    def __init__(self, reading: Reading, resource: Described, ancestors: Sequence[Resource] = ()) -> None:
        self._reading, self._resource, self._ancestors = reading, resource, ancestors
        self._values: dict[NamedNode, list[Value]] = defaultdict(list)
        for term, value in resource.statements:
            self._values[term].append(value)
        self._qualifiers = resource.parts(FG.qualifier)

    def rows(self, fields: Iterable[Field]) -> list[Row]:
        rows = []
        for each in fields:
            if values := self._values.get(each.term):
                rows.append(self._row(each.term, values))
            elif each.name in INHERITED and (above := self._stated_above(each.term)):
                rows.append(self._row(each.term, above.values(each.term), above))
                rows[-1].source = self._reading.name(above.iri)
        return rows

    def sections(self) -> dict[str, list[Row]]:
        return {heading: rows for heading, fields in SECTIONS.items() if (rows := self.rows(fields))}

    def all_rows(self, without: Iterable[NamedNode] = ()) -> list[Row]:
        """For what has no layout of its own: a part or a file. In the order of the field table."""
        terms = self._values.keys() - {RDF.type, GEO.asWKT, *without}
        ordered = sorted(terms, key=lambda term: (_PLACES.get(term, -1), term.value))
        return [self._row(term, self._values[term]) for term in ordered]

    def _stated_above(self, term: NamedNode) -> Resource | None:
        return next((above for above in reversed(self._ancestors) if above.values(term)), None)

    def _row(self, term: NamedNode, values: list[Value], stated_by: Described | None = None) -> Row:
        reading, known = self._reading, BY_TERM.get(term)
        row = Row(self._label(term), is_note=known is not None and known.kind is Kind.NOTE)
        literals = []
        for value in sorted(values, key=_reading_order):
            if isinstance(value, Part):
                row.parts.append(Description(reading, value).all_rows())
            elif isinstance(value, Literal) and (details := self._qualifier_of(term, value)):
                row.parts.append(Description(reading, details).all_rows([FG.qualifies]))
            elif isinstance(value, Literal):
                literals.append(value)
        names = [reading.name(value) for value in values if isinstance(value, NamedNode)]
        texts = (
            reading.notes(stated_by or self._resource, literals) if row.is_note else reading.texts(literals)
        )
        row.texts = texts + sorted(names, key=lambda name: name.words.casefold())
        return row

    def _qualifier_of(self, term: NamedNode, value: Literal) -> Part | None:
        wanted = {(FG.qualifies, term), (RDF.value, value)}
        return next((part for part in self._qualifiers if wanted <= part.statements), None)

    def _label(self, term: NamedNode) -> str:
        if term in BY_TERM:
            return self._reading.label(BY_TERM[term].name)
        local_name = re.split("[#/]", term.value)[-1]
        return "" if term == RDF.value else re.sub("(?<=[a-z])(?=[A-Z])", " ", local_name).capitalize()


def _reading_order(value: Value) -> tuple[list[int], str]:
    """RDF values have no order, but parts such as a shape's vertices are numbered."""
    return [number_in(value, term) for term in _NUMBERING] if isinstance(value, Part) else [], str(value)


_NUMBERING = [each.term for each in BY_TERM.values() if each.kind is Kind.NUMBER]
_PLACES = {term: place for place, term in enumerate(BY_TERM)}
