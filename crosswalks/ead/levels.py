"""The level of description, in `level` and `otherlevel`."""

import re

from crosswalks.ead import layout
from crosswalks.ead.dialect import Context, Shape
from crosswalks.ead.marks import mark, take_mark
from crosswalks.ead.names import entity_of
from crosswalks.ead.prose import squeezed
from crosswalks.ead.shapes import Taken
from crosswalks.xml.datatypes import is_name
from crosswalks.xml.trees import Element
from ontology.entities import name_of
from ontology.model import Value
from ontology.terms import SKOS
from ontology.value_lists import LEVELS

OTHER = "otherlevel"
_EAD_LEVELS = frozenset(
    ["class", "collection", "file", "fonds", "item", "recordgrp", "series", "subfonds", "subgrp", "subseries"]
)
_LISTED: dict[Value, str] = {LEVELS.iri(code): code for code in LEVELS.labels}


class Level(Shape):
    holder = "level"

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        level, other = element.get("level", ""), element.get(OTHER)
        if level in _EAD_LEVELS:
            wording = level
        elif level.strip().lower() in ("", OTHER):
            wording = take_mark(element, "level") or squeezed(other or "")
        else:
            wording = squeezed(level)
        if not wording:
            return None
        if (self, wording) not in context.memory:
            context.memory[self, wording] = context.holdings.refer(LEVELS.concept(context.job.base, wording))
        iri = context.memory[self, wording]
        if (level, other) != _attributes(self._code(iri, context)):
            return iri, layout.KEPT
        del element.attrib["level"]
        element.attrib.pop(OTHER, "")
        return iri, layout.REWRITTEN

    def accepts(self, value: Value, context: Context) -> bool:
        return bool(self._code(value, context))

    def write(self, element: Element, value: Value, context: Context) -> None:
        code = self._code(value, context)
        level, other = _attributes(code)
        element.set("level", level)
        element.attrib.pop(OTHER, "")
        if other:
            element.set(OTHER, other)
        if level == OTHER and other != code:
            mark(element, "level", code)

    def _code(self, value: Value, context: Context) -> str:
        if listed := _LISTED.get(value):
            return listed
        entity = entity_of(value, context)
        return (entity.text(SKOS.notation) or name_of(entity)) if entity else ""


def _attributes(code: str) -> tuple[str, str | None]:
    if code in _EAD_LEVELS:
        return code, None
    token = re.sub(r"[^\w.-]+", "-", code)
    return OTHER, token if is_name(f"_{token}") else None


LEVEL = Level()
