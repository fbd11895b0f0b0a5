"""Fills a layout from a unit's present values, and takes out the elements of those that are gone."""

from pyoxigraph import Literal

from crosswalks.ead import layout
from crosswalks.ead.dialect import Context, Dialect
from crosswalks.ead.holes import Entries, Entry, Filled, Holes, rule_for
from crosswalks.ead.layout import HOLE, Hole, is_internal, is_within_internal
from crosswalks.ead.levels import LEVEL
from crosswalks.ead.marks import mark, take_marks
from crosswalks.ead.names import entity_of, names_of
from crosswalks.ead.prose import fill_text
from crosswalks.ead.shapes import Text, language_of, mark_language
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element
from crosswalks.xml.writing import xml_safe
from ontology.entities import name_of
from ontology.triples import value_key


class Filler(Holes):
    def __init__(self, root: Element, entries: Entries, source: Dialect, context: Context) -> None:
        super().__init__(root, entries, source, context.holdings.entities.get)
        self._context = context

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
            if hole.field == "level" or rule_for(hole, target) or _is_internal_part(hole, target):
                self._placed(hole, entry)
            else:
                self._drop(hole)
        for hole, _ in self._filled:
            if hole.mode[0] != "@" and rule_for(hole, target):
                settle_field(hole.element, hole.field, target)

    def state_languages(self) -> None:
        """For values whose language was the default in their source, and is not here."""
        context = self._context
        for hole, entry in self._filled:
            if isinstance(entry.value, Literal) and (entry.value.language or context.language):
                rule = rule_for(hole, context.dialect)
                is_tagged = rule and isinstance(rule.shape, Text) and rule.shape.tagged
                if is_tagged and entry.value.language != language_of(hole.element, context.language):
                    mark_language(hole.element, entry.value.language)

    def _placed(self, hole: Hole, entry: Entry) -> None:
        entry.places += 1
        self._filled.append((hole, entry))
        if entry.is_closed and not is_within_internal(hole.element):
            hole.element.set("audience", "internal")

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
        rule = None if hole.field == "level" else rule_for(hole, self._source)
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
            rule = rule_for(hole, self._source)
            if rule is None or rule.read_only:
                return False
            if not rule.shape.holder:
                self._empty(element, rule)
        return self._write(hole, entry)


def settle_field(element: Element, field: str, dialect: Dialect) -> None:
    """Mark an element with its field, if the rules alone would take it for another."""
    node = dialect.node_of(element)
    if node and (len(node.rules) > 1 or any(rule.when for rule in node.rules)):
        take_marks(element, "field")
        found = next((rule for rule in node.rules if rule.applies(element)), None)
        if found is None or found.field != field:
            mark(element, "field", field)


def _is_internal_part(hole: Hole, target: Dialect) -> bool:
    """An internal paragraph has no rule of its own: it goes with the note that it is in."""
    if hole.mode[0] != layout.TEXT or not is_internal(hole.element):
        return False
    for above in hole.element.iterancestors():
        rule = rule_for(hole._replace(element=above), target)
        is_note = rule and isinstance(rule.shape, Text) and rule.shape.paragraphs
        if is_note or f" {layout.TEXT}" in above.get(HOLE, ""):
            return True
    return False


def _can_be_closed(hole: Hole) -> bool:
    element = hole.element
    if is_within_internal(element):
        return True
    is_shared = ";" in element.get(HOLE, "") or hole.mode == layout.BORROWED
    return not is_shared and hole.field != "level" and element.tag != "eadid"
