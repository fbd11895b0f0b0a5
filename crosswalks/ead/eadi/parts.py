"""EADI's complex fields, each as one structured value."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal

from lxml import etree
from pyoxigraph import Literal, NamedNode

from crosswalks.ead import layout
from crosswalks.ead.dialect import Context
from crosswalks.ead.prose import plain_text, squeezed, take_text
from crosswalks.ead.shapes import Structured, Taken, Text, language_of
from crosswalks.xml.trees import Element, has_own_text
from crosswalks.xml.writing import xml_safe
from ontology.languages import iso639_2
from ontology.model import Part, Statement, Value
from ontology.terms import FG, RDF, decimal, text

NUMBER = re.compile(r"[+-]?([0-9]{1,18}(\.[0-9]{0,18})?|\.[0-9]{1,18})")
_EXTENT = "Extent: "


def texts_in(element: Element) -> Iterator[Literal]:
    """An element's text, or its text in each language."""
    versions = [] if has_own_text(element) else element.findall("language")
    for version in versions or [element]:
        if words := plain_text(version):
            yield text(words, language_of(version, None))


def write_text(element: Element, value: Literal) -> None:
    if value.language:
        element = etree.SubElement(element, "language", langcode=iso639_2(value.language) or "und")
    element.text = xml_safe(value.value)


class Members(Structured):
    """Each member is an attribute (`@name`), a child (`name|other name`) or the element's text (`.`)."""

    # What is worked out from the members, and so is not written.
    derived: tuple[NamedNode, ...] = ()

    def __init__(self, members: dict[str, NamedNode]) -> None:
        self.members = members

    def statements(self, element: Element) -> Iterator[Statement]:
        for place, term in self.members.items():
            if place[0] == "@":
                written = squeezed(element.get(place[1:], ""))
                yield from [(term, Literal(written))] if written else []
            else:
                holders = [element] if place == "." else element.iterchildren(*place.split("|"))
                yield from ((term, value) for holder in holders for value in texts_in(holder))

    def value_of(self, element: Element, context: Context) -> Value | None:
        statements = list(self.statements(element))
        return Part(statements) if statements else None

    def accepts(self, value: Value, context: Context) -> bool:
        known = {*self.members.values(), *self.derived}
        return isinstance(value, Part) and all(term in known for term, _ in value.statements)

    def write(self, element: Element, value: Value, context: Context) -> None:
        assert isinstance(value, Part)
        for place, term in self.members.items():
            shared = None
            for member in sorted(value.literals(term), key=str):
                if place[0] == "@":
                    element.set(place[1:], xml_safe(member.value))
                    continue
                holder = element if place == "." else shared if member.language else None
                if holder is None:
                    holder = etree.SubElement(element, place.partition("|")[0])
                shared = holder if member.language else shared
                write_text(holder, member)


class Dimension(Members):
    """The value is kept as written, with the number beside it."""

    derived = (RDF.value,)

    def value_of(self, element: Element, context: Context) -> Value | None:
        written = squeezed(element.get("formattedvalue", ""))
        if NUMBER.fullmatch(written):
            return Part([*self.statements(element), (RDF.value, decimal(Decimal(written)))])
        message = f"The formattedValue “{written}” is not a number. It is kept as text; write it as 12.5 is."
        context.job.warn("dimension-not-numeric", message, context.unit.location)
        return Part(self.statements(element))


class ExtentNote(Text):
    """A dimension without a formatted value is a note."""

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        if words := take_text(element, keep=keep):
            return text(_EXTENT + words, context.language), f"{layout.TEXT}{len(_EXTENT)}"
        return None


DIMENSION = Dimension(
    {"@type": FG.measure, "@unit": FG.measureUnit, "@formattedvalue": FG.formattedValue, ".": FG.asWritten}
)
ORIGINAL_CODE = Members({"@origin": FG.codeOrigin, "@type": FG.codeType, ".": RDF.value})
RELATED_RECORD = Members(
    {
        "head": FG.relationType,
        "p|note|notes": FG.relationNote,
        "unittitle": FG.relatedTitle,
        "unitid": FG.codeElsewhere,
        "repositorycode": FG.repositoryCode,
    }
)
EXTENT_NOTE = ExtentNote()
