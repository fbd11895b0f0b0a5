"""A compact notation for what a schema allows.

One statement to a line; an indented line continues the one above.

    $name = text                     a shorthand, replaced wherever `$name` stands
    a b: head? (p | list)+ @ id:id   elements `a` and `b`, their children, and after `@` their attributes
    c: TEXT emph lb @ type!          text mixed with any of these children; `!` marks a required attribute
    d: @ show:new,embed              an empty element, with an attribute that takes one of these values
    e: MIXED emph* | ptr             text mixed with children that must follow this model
    f: FOREIGN                       one element of any other namespace
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from crosswalks.xml.content_models import ContentModel
from crosswalks.xml.datatypes import COMMON_TYPES, Datatype, one_of
from crosswalks.xml.reading import XLINK

_SHORTHAND = re.compile(r"\$[\w-]+")
_ATTRIBUTE = re.compile(r"(xlink\.)?(\w+)(!)?(?::(.+))?")


@dataclass(frozen=True)
class ElementRule:
    name: str
    expression: str
    holds_text: bool
    holds_foreign: bool
    children: frozenset[str]
    attributes: dict[str, Datatype]
    required: tuple[str, ...]

    @cached_property
    def model(self) -> ContentModel:
        return ContentModel(self.expression)


class Grammar:
    """The rules of one schema, by element name."""

    def __init__(self, title: str, namespace: str, notation: str, types: Iterable[Datatype] = ()) -> None:
        self.title = title
        self.namespace = namespace
        self.rules: dict[str, ElementRule] = {}
        self._types = {datatype.name: datatype for datatype in (*COMMON_TYPES, *types)}
        shorthands: dict[str, str] = {}
        for statement in re.split(r"\n(?=\S)", notation.strip()):
            if statement.startswith("$"):
                name, _, text = statement.partition(" = ")
                shorthands[name] = _SHORTHAND.sub(lambda found: shorthands[found[0]], text)
            else:
                self._declare(_SHORTHAND.sub(lambda found: shorthands[found[0]], statement))

    def tag(self, name: str) -> str:
        return f"{{{self.namespace}}}{name}"

    def allows(self, parent: str, child: str) -> bool:
        return parent in self.rules and child in self.rules[parent].children

    def allows_attribute(self, element: str, attribute: str) -> bool:
        return element in self.rules and attribute in self.rules[element].attributes

    def _declare(self, statement: str) -> None:
        names, _, definition = statement.partition(":")
        content, _, attribute_list = definition.partition("@")
        words = re.findall(r"\w+", content)
        holds_text, holds_foreign = "TEXT" in words or "MIXED" in words, "FOREIGN" in words
        children = frozenset(words) - {"TEXT", "MIXED", "FOREIGN"}
        expression = f"({' | '.join(sorted(children))})*" if "TEXT" in words else content.replace("MIXED", "")
        attributes, required = {}, []
        for prefix, name, mark, kind in _ATTRIBUTE.findall("\n".join(attribute_list.split())):
            key = f"{{{XLINK}}}{name}" if prefix else name
            attributes[key] = self._types.get(kind or "text") or one_of(*kind.split(","))
            required += [key] if mark else []
        for name in names.split():
            self.rules[name] = ElementRule(
                name, expression, holds_text, holds_foreign, children, attributes, tuple(required)
            )
