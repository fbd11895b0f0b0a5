"""The holes of a layout against a unit's present values: which were edited, and which are gone."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from pyoxigraph import NamedNode

from crosswalks.ead import layout
from crosswalks.ead.dialect import Dialect, Rule
from crosswalks.ead.layout import HOLE, Hole
from crosswalks.ead.levels import OTHER
from crosswalks.ead.marks import SPARE, take_marks
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element, unwrap
from ontology.fields import Field
from ontology.model import Resource, Value
from ontology.terms import FG

# Attributes that say something of one value, and are wrong for another.
_OF_THE_VALUE = [
    "normal", "authfilenumber", "identifier", "source", "rules", "certainty", "era", "calendar", "langcode",
    "scriptcode", "lang", "script", "{http://www.w3.org/XML/1998/namespace}lang",
]  # fmt: skip


@dataclass(slots=True, eq=False)
class Entry:
    """One value of a unit, on its way out."""

    field: Field
    value: Value
    is_closed: bool
    # How many elements hold it.
    places: int = 0


Entries = dict[tuple[str, str], Entry]
Filled = list[tuple[Hole, Entry]]
EntityAt = Callable[[NamedNode], Resource | None]


class Holes:
    def __init__(self, root: Element, entries: Entries, source: Dialect, entity_at: EntityAt) -> None:
        self._root, self._entries, self._source, self._entity_at = root, entries, source, entity_at
        self._holes = layout.holes_in(root)
        self._filled: Filled = []
        # Elements inside one that was emptied or taken out.
        self._gone: set[Element] = set()

    def prune(self) -> bool:
        """Leave nothing of the values that are gone, but the place of an edited one. Gives if any was."""
        matches = [self._entries.get((hole.field, hole.key)) for hole in self._holes]
        edits = self._changes(matches)
        for index, hole in enumerate(self._holes):
            if matches[index] or hole.element in self._gone:
                continue
            rule = rule_for(hole, self._source) if index in edits and hole.mode != layout.BORROWED else None
            if rule is None or rule.read_only:
                self._drop(hole)
                continue
            if not rule.shape.holder:
                self._empty(hole.element, rule)
            # Should the old value return, it must not be taken to stand here still.
            layout.forget(hole)
            layout.add_hole(
                hole.element, hole.field, layout.VACANT, hole.mode if rule.shape.holder else layout.TEXT
            )
        return None in matches

    def _changes(self, matches: list[Entry | None]) -> dict[int, Entry]:
        """Where a field has lost one value and gained one, that is an edit. A relinked name is no change."""
        matched = set(matches)
        new: dict[str, list[Entry]] = defaultdict(list)
        for entry in self._entries.values():
            if entry not in matched:
                new[entry.field.name].append(entry)
        stale: dict[str, list[int]] = defaultdict(list)
        for index, hole in enumerate(self._holes):
            if matches[index] is None:
                matches[index] = self._relinked(hole)
                if (relinked := matches[index]) is None:
                    stale[hole.field].append(index)
                elif relinked in new[hole.field]:
                    new[hole.field].remove(relinked)
        return {found[0]: new[name][0] for name, found in stale.items() if len(found) == len(new[name]) == 1}

    def _relinked(self, hole: Hole) -> Entry | None:
        number = (hole.element.get("authfilenumber") or hole.element.get("identifier") or "").strip()
        for entry in self._entries.values() if number and hole.mode[0] == layout.NUMBERED else ():
            entity = self._entity_at(entry.value) if isinstance(entry.value, NamedNode) else None
            if entry.field.name == hole.field and entity and number in entity.texts(FG.authorityNumber):
                return entry
        return None

    def _empty(self, element: Element, rule: Rule) -> None:
        element.text = None
        for child in list(element):
            child.tail = None
            if child.tag != "head" or child.get(HOLE):
                self._gone.update(child.iter())
                element.remove(child)
        for name in _OF_THE_VALUE if element.tag != "eadid" else ():
            if name not in rule.conditions:
                element.attrib.pop(name, "")
        take_marks(element, "lang")

    def _drop(self, hole: Hole) -> None:
        element = hole.element
        others = layout.forget(hole)
        if hole.field == "level":
            element.attrib.pop("level", "")
            element.attrib.pop(OTHER, "")
        elif hole.mode == layout.BORROWED:
            if not others:
                unwrap(element)
        elif hole.mode[0] == "@" and (others or element.tag == "eadid"):
            element.attrib.pop(hole.mode[1:].replace("xlink:", f"{{{XLINK}}}"), "")
        elif element.tag == "eadid":
            element.text = None
        else:
            self._gone.update(element.iter())
            self._release(element)
            layout.remove(element)

    def _release(self, element: Element) -> None:
        """Values that were placed in an element that is now taken out need another place."""
        for hole, entry in [pair for pair in self._filled if pair[0].element is element]:
            entry.places -= 1
            self._filled.remove((hole, entry))


def rule_for(hole: Hole, dialect: Dialect) -> Rule | None:
    node, element = dialect.node_of(hole.element), hole.element
    if node is None:
        return None
    is_attribute = hole.mode[0] == "@"
    is_marked = f"{{field={hole.field}}}" in element.get(SPARE, "")
    for rule in (*node.attribute_rules, *node.rules) if is_attribute else node.rules:
        holds_so = not is_attribute or rule.shape.holder or hole.mode in rule.shape.fallbacks
        # `when` may look at the element's content, which a layout no longer has.
        if rule.field == hole.field and holds_so and (is_marked or rule.meets_conditions(element)):
            return rule
    return None
