"""A tree under repair, and the moves that keep every word and every closure."""

import re
from collections import Counter, OrderedDict, defaultdict
from functools import cached_property

from lxml import etree

from crosswalks.ead.conform.spare import keep, keep_all
from crosswalks.xml.checking import Checker
from crosswalks.xml.grammar import Grammar
from crosswalks.xml.trees import Element, detach, has_own_text, local_name, name_of, text_of, unwrap

COMPONENTS = frozenset({"c", *(f"c{depth:02}" for depth in range(1, 13))})
UNITS = COMPONENTS | {"archdesc"}
# These say how a link behaves or where a schema is; no archivist's words are in them.
SYNTAX = frozenset({"schemaLocation", "noNamespaceSchemaLocation", "linktype", "actuate", "show"})
_HEADERS = ("eadheader", "control")
_WORD = re.compile(r"\w")


def is_internal(element: Element) -> bool:
    return element.get("audience", "").strip().lower() == "internal"


class Draft:
    """`waiting` holds the elements still to be looked at. `moved` counts what has no place of its own."""

    def __init__(self, root: Element, grammar: Grammar) -> None:
        self.root = root
        self.grammar = grammar
        self.checker = Checker(grammar, grammar.namespace)
        self.waiting: OrderedDict[Element, None] = OrderedDict()
        self.moved: Counter[str] = Counter()
        # One unit may be given thousands of values, so they are written together at the end.
        self._kept_by_units: defaultdict[Element, list[tuple[str, str]]] = defaultdict(list)
        self.spare = "altrender" if grammar.allows_attribute("p", "altrender") else "encodinganalog"

    @cached_property
    def _component_tags(self) -> list[str]:
        return [self.grammar.tag(name) for name in COMPONENTS]

    def revisit(self, *elements: Element) -> None:
        self.waiting.update(dict.fromkeys(elements))

    def finish(self) -> None:
        for unit, values in self._kept_by_units.items():
            keep_all(unit, self.spare, values)

    def holds(self, element: Element) -> bool:
        """Whether an element is still part of the tree."""
        return element is self.root or any(above is self.root for above in element.iterancestors())

    def new(self, name: str) -> Element:
        element = self.root.makeelement(self.grammar.tag(name))
        self.revisit(element)
        return element

    def rename(self, element: Element, name: str) -> None:
        element.tag = self.grammar.tag(name)
        self.revisit(element)

    def child(self, parent: Element, name: str) -> Element:
        """The first child of that name, made if there is none."""
        found = parent.find(self.grammar.tag(name))
        if found is None:
            found = self.new(name)
            parent.insert(0, found)
            self.revisit(parent)
        return found

    def unit_of(self, element: Element) -> Element | None:
        """The unit that an element is, or is in. The header is in none."""
        return next((held for held in (element, *element.iterancestors()) if name_of(held) in UNITS), None)

    def keep_value(self, element: Element, key: str, value: str) -> None:
        """Keep a value on its element, or as near to it as the grammar allows."""
        name = local_name(key)
        if name in SYNTAX or (name == "type" and "xlink" in key) or not _WORD.search(value):
            return
        # Our own marks are no value of the archivist's, so their move is not reported.
        if name != "altrender" or not value.startswith("{"):
            self.moved[f"{name_of(element)}/@{name}"] += 1
        for host in (element, *element.iterancestors()):
            if self._has_spare(host, is_mark=host is element and name == "altrender"):
                if host is element:
                    keep(host, self.spare, name, value)
                elif name_of(host) in UNITS:
                    self._kept_by_units[host].append((f"{name_of(element)}.{name}", value))
                else:
                    keep(host, self.spare, f"{name_of(element)}.{name}", value)
                return
            if is_internal(host) or name_of(host) in UNITS:
                break
        if self.unit_of(element) is None and not self._is_closed_within_unit(element):
            keep(self._header_notes(), self.spare, f"{name_of(element)}.{name}", value)
        else:
            self.add_note(element, f"{name_of(element)} {name}: {value}")

    def pass_closure_up(self, element: Element) -> bool:
        """Close the parent in place of the element, if it can be closed and holds nothing else."""
        parent = element.getparent()
        assert parent is not None
        name = name_of(parent)
        if name in {*UNITS, "ead", "did", "dsc"} or not self.grammar.allows_attribute(name, "audience"):
            return False
        if len(parent) > 1 or has_own_text(parent):
            return False
        parent.set("audience", element.attrib.pop("audience"))
        return True

    def dissolve(self, element: Element) -> None:
        """Put an element's content in its place. If it is internal, any text of its own must be closed."""
        heir = parent = element.getparent()
        assert heir is not None and parent is not None
        self.moved[f"<{name_of(element)}> in <{name_of(parent)}>"] += 1
        if is_internal(element) and not is_internal(parent):
            for heir in reversed(element):
                heir.set("audience", "internal")
                self.revisit(heir)
        self.give_up_attributes(element, heir)
        unwrap(element)
        self.revisit(parent)

    def give_up_attributes(self, element: Element, heir: Element) -> None:
        for key, value in element.items():
            self.keep_value(heir, f"{name_of(element)}.{local_name(key)}" if _is_worded(key) else key, value)

    def move(self, element: Element, target: Element, after: Element | None = None) -> None:
        """Move an element under `target`, closed if it was under something closed."""
        staying = {target, *target.iterancestors()}
        if any(is_internal(above) for above in element.iterancestors() if above not in staying):
            element.set("audience", "internal")
        if (parent := element.getparent()) is not None:
            self.revisit(parent)
        detach(element)
        if after is None:
            target.append(element)
        else:
            element.tail, after.tail = after.tail, None
            after.addnext(element)
        self.revisit(target, element)

    def turn_into_note(self, element: Element) -> None:
        """The last resort: the element's text and values become a note of its unit, or of the header."""
        parent = element.getparent()
        assert parent is not None
        self.release_components(element)
        self.moved[f"<{name_of(element)}> in <{name_of(parent)}>"] += 1
        closed = any(is_internal(inner) for inner in element.iter(etree.Element))
        values = [
            (f"{name_of(inner)}.{local_name(key)}", value)
            for inner in element.iter(etree.Element)
            for key, value in inner.items()
            if _is_worded(key) and _WORD.search(value)
        ]
        if (text := text_of(element)) or values:
            note = self.add_note(element, text, closed=closed)
            for name, value in values:
                keep(note, self.spare, name, value)
        detach(element)
        self.revisit(parent)

    def release_components(self, element: Element) -> None:
        """Move the components that are inside an element to the unit that it is in, in their order."""
        if next(element.iterdescendants(*self._component_tags), None) is None:
            return
        above = next((held for held in element.iterancestors() if name_of(held) in UNITS), None)
        unit = self.child(self.root, "archdesc") if above is None else above
        last = next((held for held in (element, *element.iterancestors()) if held.getparent() is unit), None)
        while (found := next(element.iterdescendants(*self._component_tags), None)) is not None:
            self.move(found, unit, after=last)
            last = found

    def add_note(self, origin: Element, text: str, *, closed: bool = False) -> Element:
        """A note in the unit that `origin` is in, or in the header, as closed as `origin` is."""
        unit = self.unit_of(origin)
        closed = closed or self._is_closed_within_unit(origin)
        if unit is None:
            parent = self._header_notes(origin)
            name = "note" if "note" in self.grammar.rules else "controlnote"
        elif closed and not self.grammar.allows_attribute("odd", "audience"):
            parent, name = self._other_child(unit, "did", origin), "note"
        else:
            parent, name = unit, "odd"
        note = self.new(name)
        etree.SubElement(note, self.grammar.tag("p")).text = text
        if closed:
            note.set("audience", "internal")
        parent.append(note)
        self.revisit(parent)
        return note

    def _header_notes(self, leaving: Element | None = None) -> Element:
        parent = self.root
        for name in (next(name for name in _HEADERS if name in self.grammar.rules), "filedesc", "notestmt"):
            parent = self._other_child(parent, name, leaving)
        return parent

    def _other_child(self, parent: Element, name: str, leaving: Element | None) -> Element:
        for found in parent.iterchildren(self.grammar.tag(name)):
            if found is not leaving:
                return found
        found = self.new(name)
        parent.insert(0, found)
        self.revisit(parent)
        return found

    def _is_closed_within_unit(self, element: Element) -> bool:
        for held in (element, *element.iterancestors()):
            if name_of(held) in UNITS or held is self.root:
                return False
            if is_internal(held):
                return True
        return False

    def _has_spare(self, element: Element, *, is_mark: bool) -> bool:
        name = name_of(element)
        if not self.grammar.allows_attribute(name, self.spare):
            return False
        # On a field, `encodinganalog` has a meaning, so it takes only the marks that must stay there.
        is_free = name in UNITS or self.grammar.allows_attribute(name, "audience")
        return self.spare == "altrender" or is_free or is_mark


def _is_worded(key: str) -> bool:
    return local_name(key) not in SYNTAX and not ("xlink" in key and local_name(key) == "type")
