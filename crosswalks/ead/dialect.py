"""A dialect of EAD is a table of rules, which serves both directions, and a few hooks.

The engine (reading.py, writing.py) works on elements without a namespace, one unit at a time and with
its components taken out. It takes each mapped value out of its element, and keeps what is left as the
unit's layout. Writing fills the layout from the graph, adds the values that have no hole by the first
rule for their field, and makes a typed note of any that has no rule.

A layout from another dialect is filled, passed through that dialect's `to_ead2002` and this one's
`from_ead2002`, and then checked: a value that these rules would not find where it now stands is taken
out and written afresh. So those two hooks are needed only to carry markup, attributes and the header
across. They must leave the attribute `_` on the element that holds the value, and keep `_` elements.

What EAD has no word for (closures, languages, typed notes) is said in `altrender`: see marks.py.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any

from pyoxigraph import NamedNode

from crosswalks.job import Job
from crosswalks.xml.trees import Element
from ontology.dates import ParsedDate
from ontology.model import Holdings, Unit, Value

COMPONENTS = frozenset({"c", *(f"c{depth:02}" for depth in range(1, 13))})
# The key in `Context.memory` under which `prepare` puts the parent's code of a partial delivery.
PARENT_CODE = "parent code"
# The modules whose DIALECT a layout may name. One that is not listed is filled as EAD 2002.
_MODULES = {"ead": "ead2002", "eadi": "eadi.table", "ead3": "ead3.table", "apeead": "apeead"}
_CONDITION = re.compile(r"\[@(\w+)=([^\]]*)\]")


@dataclass(slots=True)
class Context:
    """What shapes and hooks are told. `unit` and the fields after it change with each unit."""

    job: Job
    holdings: Holdings
    dialect: "Dialect"
    unit: Unit
    # The language of text that states none.
    language: str | None = None
    # The closures' scopes that are in force from the units above.
    inherited: frozenset[NamedNode] = frozenset()
    # Reading: whether the element at hand is closed, by itself or with its unit.
    is_hidden: bool = False
    # Reading: the dates that count toward the unit's range.
    dates: list[ParsedDate] = field(default_factory=list)
    # For whatever a shape or hook must remember from one unit to the next.
    memory: dict[Any, Any] = field(default_factory=dict)


class Shape:
    """How an element holds a value. shapes.py has the usual ones."""

    # The attribute that holds the value, or "" for the element's content.
    holder = ""
    # The modes, such as `@normal`, by which an attribute stands in for the content.
    fallbacks: tuple[str, ...] = ()
    # Whether the value is all the text inside, so that the rules for inner elements may share it.
    is_prose = False
    # Whether it passes over what is set apart, so that an internal part need not close the whole value.
    skips_apart = False

    def take(self, element: Element, context: Context, keep: bool) -> tuple[Value, str] | None:
        """The value, and how its hole is filled (layout.py). Unless `keep`, it leaves the element."""
        raise NotImplementedError

    def write(self, element: Element, value: Value, context: Context) -> None:
        """Put a value in an empty element."""
        raise NotImplementedError

    def accepts(self, value: Value, context: Context) -> bool:
        """Whether `write` can state this value so that it is read back."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Rule:
    """`field` is a name in the field table, or "" for an element that is only set apart from the text.

    `path` leads from the unit's element, or from the root if it starts with `/`. A step may be `a|b`,
    of which the first is written; `+a` is made anew for each value; the last may have `[@name=value]`,
    or `[@name=value|other]`. Of the rules for one element, the first that applies is used.
    """

    field: str
    path: str
    shape: Shape
    when: Callable[[Element], bool] | None = None
    # The element's words also belong to the value around it, as a date's do in a title.
    inline: bool = False
    read_only: bool = False
    # `when` in words, for the manual.
    remark: str = ""

    @cached_property
    def steps(self) -> tuple[str, ...]:
        return tuple(_CONDITION.sub("", self.path).lstrip("/").split("/"))

    @cached_property
    def conditions(self) -> dict[str, list[str]]:
        return {name: values.split("|") for name, values in _CONDITION.findall(self.path)}

    @cached_property
    def _folded_conditions(self) -> list[tuple[str, set[str]]]:
        return [(name, {value.lower() for value in values}) for name, values in self.conditions.items()]

    def meets_conditions(self, element: Element) -> bool:
        for name, values in self._folded_conditions:
            stated = element.get(name)
            if stated is None or stated.strip().lower() not in values:
                return False
        return True

    def applies(self, element: Element) -> bool:
        if self.conditions and not self.meets_conditions(element):
            return False
        return self.when is None or self.when(element)


class Node:
    """The rules for the elements at one path."""

    __slots__ = ("attribute_rules", "children", "rules")

    def __init__(self) -> None:
        self.children: dict[str, Node] = {}
        self.rules: list[Rule] = []
        self.attribute_rules: list[Rule] = []

    def at(self, steps: Iterable[str]) -> list["Node"]:
        nodes = [self]
        for step in steps:
            names = step.lstrip("+").split("|")
            nodes = [node.children.setdefault(name, Node()) for node in nodes for name in names]
        return nodes


def _nothing(element: Element, context: Context) -> None:
    """The hook of a dialect that has nothing to do at that point."""


Hook = Callable[[Element, Context], None]


@dataclass(frozen=True, eq=False)
class Dialect:
    name: str
    title: str
    namespace: str
    rules: tuple[Rule, ...]
    # The grammar that input is checked against and output is made to conform to, or "" for none.
    version: str = "ead"
    # Paths whose last element only groups others: the rules of its parent hold inside it.
    groups: tuple[str, ...] = ("descgrp", "controlaccess/controlaccess")
    # The attribute of `odd` that names the field of a typed note, or "" if it has none.
    note_type: str = "type"
    # The language of text that states none.
    language: str | None = None
    # Says that an element's text is in a language, given as a BCP 47 tag. By default, with a mark.
    state_language: Callable[[Element, str], None] | None = None
    # Reading: whether a field is for staff even though the file does not say so.
    is_for_staff: Callable[[str, Context], bool] | None = None
    # Reading: given the root before anything else, and each unit's element before its rules.
    prepare: Hook = _nothing
    read_unit: Hook = _nothing
    # Writing: given a filled layout, which is a component or a whole `ead`.
    to_ead2002: Hook = _nothing
    from_ead2002: Hook = _nothing
    # Writing: given each unit's element when its values are in. It states the unit's files, too.
    finish_unit: Hook = _nothing
    # Writing: given the root when all units are in, with the top unit's context. It completes the header.
    finish: Hook = _nothing

    @cached_property
    def unit_tree(self) -> Node:
        tree = self._tree(rule for rule in self.rules if not rule.path.startswith("/"))
        for group in self.groups:
            *steps, name = group.split("/")
            for node in tree.at(steps):
                node.children[name] = node
        tree.at(["dsc"])
        return tree

    @cached_property
    def header_tree(self) -> Node:
        return self._tree(rule for rule in self.rules if rule.path.startswith("/"))

    @cached_property
    def homes(self) -> dict[str, list[Rule]]:
        """The rules that write each field, with the fields in the table's order."""
        homes: dict[str, list[Rule]] = {}
        for rule in self.rules:
            if rule.field and not rule.read_only:
                homes.setdefault(rule.field, []).append(rule)
        return homes

    def node_of(self, element: Element) -> Node | None:
        """The rules at an element's path."""
        path = []
        tree = self.header_tree
        for step in (element, *element.iterancestors()):
            if step.tag in COMPONENTS or step.tag in ("archdesc", "ead"):
                tree = self.header_tree if step.tag == "ead" else self.unit_tree
                break
            path.append(str(step.tag))
        node: Node | None = tree
        for name in reversed(path):
            node = node.children.get(name) if node else None
        return node

    @staticmethod
    def _tree(rules: Iterable[Rule]) -> Node:
        tree = Node()
        for rule in rules:
            for node in tree.at(rule.steps):
                (node.attribute_rules if rule.shape.holder else node.rules).append(rule)
        return tree


def dialect_named(name: str) -> Dialect:
    dialect: Dialect = import_module(f"crosswalks.ead.{_MODULES.get(name, 'ead2002')}").DIALECT
    return dialect
