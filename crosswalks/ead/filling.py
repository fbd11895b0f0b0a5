"""Fills a layout from a unit's present values, and takes out the elements of those that are gone."""

from collections import defaultdict
from dataclasses import dataclass

from pyoxigraph import Literal

from crosswalks.ead import layout
from crosswalks.ead.dialect import Context, Dialect, Rule
from crosswalks.ead.layout import HOLE, Hole, is_internal, is_within_internal
from crosswalks.ead.levels import LEVEL, OTHER
from crosswalks.ead.marks import SPARE, mark, take_marks
from crosswalks.ead.names import entity_of, names_of
from crosswalks.ead.prose import fill_text
from crosswalks.ead.shapes import Text, language_of, mark_language
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element, unwrap
from crosswalks.xml.writing import xml_safe
from ontology.entities import name_of
from ontology.fields import Field
from ontology.model import Value
from ontology.terms import FG
from ontology.triples import value_key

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


class Filler:
    def __init__(self, root: Element, entries: Entries, source: Dialect, context: Context) -> None:
        self._root, self._entries, self._source, self._context = root, entries, source, context
        self._holes = layout.holes_in(root)
        self._filled: Filled = []
        # Elements inside one that was emptied or taken out.
        self._gone: set[Element] = set()

    def fill(self, *, has_internal: bool) -> Filled:
        matches = [self._entries.get((hole.field, hole.key)) for hole in self._holes]
        edits = self._changes(matches) if None in matches else {}
        if has_internal:
            self._open_lifted(matches)
        for index, (hole, entry) in enumerate(zip(self._holes, matches, strict=True)):
            if self._gone and hole.element in self._gone:
                continue
            if entry and (not entry.is_closed or _can_be_closed(hole)) and self._fill(hole, entry):
                self._placed(hole, entry)
            elif (edited := edits.get(index)) and self._rewrite(hole, edited):
                self._placed(hole, edited)
            else:
                self._drop(hole)
        return self._filled

    def keep_only_where(self, target: Dialect) -> None:
        """Take out each value that the target's rules would not find where it stands."""
        by_mark = {(hole.field, hole.key): entry for hole, entry in self._filled}
        for _, placed in self._filled:
            placed.places = 0
        self._filled, self._gone = [], set()
        for hole in layout.holes_in(self._root):
            entry = by_mark.get((hole.field, hole.key))
            if entry is None or hole.element in self._gone:
                continue
            if hole.field == "level" or _rule_for(hole, target) or _is_internal_part(hole):
                self._placed(hole, entry)
            else:
                self._drop(hole)
        for hole, _ in self._filled:
            if hole.mode[0] != "@" and _rule_for(hole, target):
                settle_field(hole.element, hole.field, target)

    def state_languages(self) -> None:
        """For values whose language was the default in their source, and is not here."""
        context = self._context
        for hole, entry in self._filled:
            if isinstance(entry.value, Literal) and (entry.value.language or context.language):
                rule = _rule_for(hole, context.dialect)
                is_tagged = rule and isinstance(rule.shape, Text) and rule.shape.tagged
                if is_tagged and entry.value.language != language_of(hole.element, context.language):
                    mark_language(hole.element, entry.value.language)

    def _placed(self, hole: Hole, entry: Entry) -> None:
        entry.places += 1
        self._filled.append((hole, entry))
        if entry.is_closed and not is_within_internal(hole.element):
            hole.element.set("audience", "internal")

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
            entity = entity_of(entry.value, self._context)
            if entry.field.name == hole.field and entity and number in entity.texts(FG.authorityNumber):
                return entry
        return None

    def _open_lifted(self, matches: list[Entry | None]) -> None:
        """A value that is open, and stands only in internal elements, has had its closure lifted."""
        hidden = [is_within_internal(hole.element) for hole in self._holes]
        shown = {entry for entry, is_hidden in zip(matches, hidden, strict=True) if not is_hidden}
        for index, (hole, entry) in enumerate(zip(self._holes, matches, strict=True)):
            if entry and not entry.is_closed and entry not in shown:
                if hole.element.get(HOLE, "").count(";") or is_within_internal(hole.element.getparent()):
                    matches[index] = None
                else:
                    hole.element.attrib.pop("audience", "")

    def _fill(self, hole: Hole, entry: Entry) -> bool:
        element, value, kind, detail = hole.element, entry.value, hole.mode[0], hole.mode[1:]
        if kind == layout.TEXT:
            return isinstance(value, Literal) and fill_text(
                element, xml_safe(value.value)[int(detail or 0) :]
            )
        if kind == "@":
            element.set(detail.replace("xlink:", f"{{{XLINK}}}"), getattr(value, "value", ""))
        elif kind == layout.REWRITTEN:
            return self._write(hole, entry)
        elif kind in (layout.NAME, layout.NUMBERED) and (entity := entity_of(value, self._context)):
            names = (name.value for name in names_of(entity))
            same = next((name for name in names if value_key(Literal(name)) == detail), None)
            if kind == layout.NAME:
                return fill_text(element, xml_safe(same or name_of(entity)))
            # The finding aid keeps its wording, and shows the archive's name where that has since changed.
            if same is None and names_of(entity) and not element.get("normal"):
                element.set("normal", xml_safe(name_of(entity)))
        return kind != layout.NAME

    def _write(self, hole: Hole, entry: Entry) -> bool:
        rule = None if hole.field == "level" else _rule_for(hole, self._source)
        shape = LEVEL if hole.field == "level" else rule.shape if rule else None
        if shape is None or not shape.accepts(entry.value, self._context):
            return False
        shape.write(hole.element, entry.value, self._context)
        return True

    def _rewrite(self, hole: Hole, entry: Entry) -> bool:
        """An edited value keeps its place, its heading and its labels, but not the old value's markup."""
        element = hole.element
        if hole.mode == layout.BORROWED or entry.is_closed != is_within_internal(element):
            return False
        if hole.field != "level":
            rule = _rule_for(hole, self._source)
            if rule is None or rule.read_only:
                return False
            if not rule.shape.holder:
                self._empty(element, rule)
        return self._write(hole, entry)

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


def settle_field(element: Element, field: str, dialect: Dialect) -> None:
    """Mark an element with its field, if the rules alone would take it for another."""
    node = dialect.node_of(element)
    if node and (len(node.rules) > 1 or any(rule.when for rule in node.rules)):
        take_marks(element, "field")
        found = next((rule for rule in node.rules if rule.applies(element)), None)
        if found is None or found.field != field:
            mark(element, "field", field)


def _rule_for(hole: Hole, dialect: Dialect) -> Rule | None:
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


def _is_internal_part(hole: Hole) -> bool:
    """An internal paragraph has no rule of its own: it goes with the text that it is in."""
    is_text = hole.mode[0] == layout.TEXT and is_internal(hole.element)
    return is_text and any(f" {layout.TEXT}" in above.get(HOLE, "") for above in hole.element.iterancestors())


def _can_be_closed(hole: Hole) -> bool:
    element = hole.element
    if is_within_internal(element):
        return True
    is_shared = ";" in element.get(HOLE, "") or hole.mode == layout.BORROWED
    return not is_shared and hole.field != "level" and element.tag != "eadid"
