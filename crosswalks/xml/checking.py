"""Finds where a tree departs from a grammar."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter

from lxml import etree

from crosswalks.xml.datatypes import ID, TEXT, is_name
from crosswalks.xml.grammar import ElementRule, Grammar
from crosswalks.xml.reading import XSI
from crosswalks.xml.trees import Element, elements_with, is_blank, local_name, namespace_of

SCHEMA_HINTS = frozenset({f"{{{XSI}}}schemaLocation", f"{{{XSI}}}noNamespaceSchemaLocation"})
_MOST_SHAPES = 2000
_tag, _tail = attrgetter("tag"), attrgetter("tail")


@dataclass(frozen=True, slots=True)
class Fault:
    """`problem` is the same for all faults of a kind; `attribute` and `value` tell them apart."""

    element: Element
    problem: str
    attribute: str = ""
    value: str = ""


class Checker:
    """Checks elements of one namespace. Real files repeat a few shapes, so each is judged only once."""

    def __init__(self, grammar: Grammar, namespace: str) -> None:
        self._prefix = f"{{{namespace}}}" if namespace else ""
        self._grammar, self._namespace = grammar, namespace
        self.rules, self._sound_shapes = _shared(grammar, self._prefix)
        if len(self._sound_shapes) > _MOST_SHAPES:
            self._sound_shapes.clear()

    def faulty_elements(self, root: Element) -> list[Element]:
        """In document order. An element that the grammar lacks is the fault of its parent."""
        rules, is_sound = self.rules, self.is_sound
        faulty = [
            element
            for element in root.iter(self._prefix + "*" if self._prefix else "{}*")
            if (rule := rules.get(element.tag)) and not is_sound(element, rule)
        ]
        wrappers = [str(tag) for tag, rule in rules.items() if rule.holds_foreign] if faulty else []
        if not wrappers:
            return faulty
        return [element for element in faulty if next(element.iterancestors(*wrappers), None) is None]

    def is_sound(self, element: Element, rule: ElementRule) -> bool:
        for key, value in element.items():
            datatype = rule.attributes.get(key)
            if datatype is not TEXT and not (datatype.accepts(value) if datatype else key in SCHEMA_HINTS):
                return False
        for key in rule.required:
            if element.get(key) is None:
                return False
        if not len(element):
            if rule.holds_text:
                return True
            if _has_stray_text(element, rule):
                return False
        children = element[:]
        if not rule.holds_text and not is_blank("".join(filter(None, (element.text, *map(_tail, children))))):
            return False
        shape = (rule.name, *map(_tag, children))
        if shape not in self._sound_shapes:
            if next(self._child_faults(element, rule), None):
                return False
            self._sound_shapes.add(shape)
        return True

    def faults(self, element: Element) -> Iterator[Fault]:
        rule = self.rules[element.tag]
        for key, value in element.items():
            name = local_name(key)
            if key not in rule.attributes and key not in SCHEMA_HINTS:
                yield Fault(element, f"<{rule.name}> has no attribute “{name}”", key, value)
            elif key in rule.attributes and not rule.attributes[key].accepts(value):
                yield Fault(
                    element, f"“{name}” of <{rule.name}> must be {rule.attributes[key].wording}", key, value
                )
        for key in rule.required:
            if element.get(key) is None:
                yield Fault(element, f"<{rule.name}> needs the attribute “{local_name(key)}”", key)
        if not rule.holds_text and _has_stray_text(element, rule):
            yield Fault(element, f"<{rule.name}> cannot hold text of its own")
        yield from self._child_faults(element, rule)

    def identity_faults(self, root: Element) -> Iterator[Fault]:
        """Ids that are malformed or repeated, and references to ids that are not there."""
        seen: set[str] = set()
        malformed: set[str] = set()
        for element, value in self.attribute_values(root, "id"):
            if not is_name(value):
                problem = "An id must start with a letter, and have no spaces or punctuation but . - _"
                yield Fault(element, problem, "id", value)
                malformed.add(value.strip())
            elif value.strip() in seen:
                yield Fault(element, "An id must be used only once", "id", value)
            seen.add(value.strip())
        names = seen - malformed
        for key in ("target", "parent"):
            for element, value in self.attribute_values(root, key):
                wanted = value.split() if key == "parent" else [value.strip()]
                if not wanted or not names.issuperset(wanted):
                    yield Fault(element, f"“{key}” must be the id of an element in this file", key, value)

    def attribute_values(self, root: Element, key: str) -> Iterator[tuple[Element, str]]:
        tags = _tags_with(self._grammar, self._prefix, key)
        # Almost any element may have an id, and few have one; the other attributes are for few elements.
        for element in elements_with(root, key) if key == "id" else [*root.iter(*tags)] if tags else ():
            value = element.get(key)
            if value is not None and element.tag in tags:
                yield element, value

    def _child_faults(self, element: Element, rule: ElementRule) -> Iterator[Fault]:
        children = list(element.iterchildren(etree.Element))
        if rule.holds_foreign:
            if len(children) != 1 or namespace_of(children[0]) in ("", self._namespace):
                yield Fault(element, f"<{rule.name}> must hold one element of another namespace")
            return
        names = []
        for child in children:
            if child.tag in self.rules and self.rules[child.tag].name in rule.children:
                names.append(self.rules[child.tag].name)
            else:
                yield Fault(child, f"<{local_name(child.tag)}> is not allowed in <{rule.name}>")
        if len(names) < len(children):
            return
        misfit = rule.model.first_misfit(names)
        if misfit == len(names):
            yield Fault(element, f"<{rule.name}> needs a <{rule.model.edits(names)[-1].insert or names[-1]}>")
        elif misfit is not None:
            problem = (
                f"<{names[misfit]}> is out of order in <{rule.name}>, repeated, or lacks what precedes it"
            )
            yield Fault(children[misfit], problem)


@lru_cache(maxsize=16)
def _shared(grammar: Grammar, prefix: str) -> tuple[dict[object, ElementRule], set[tuple[object, ...]]]:
    """The rules by tag, and the shapes found sound. A package checks thousands of small, like documents."""
    return {prefix + name: rule for name, rule in grammar.rules.items()}, set()


@lru_cache(maxsize=64)
def _tags_with(grammar: Grammar, prefix: str, key: str) -> frozenset[str]:
    return frozenset(
        prefix + name
        for name, rule in grammar.rules.items()
        if key in rule.attributes and (key != "id" or rule.attributes[key] is ID)
    )


def _has_stray_text(element: Element, rule: ElementRule) -> bool:
    if not rule.children and not rule.holds_foreign:
        return bool(element.text)
    return not is_blank("".join([element.text or "", *[child.tail or "" for child in element]]))
