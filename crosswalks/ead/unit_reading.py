"""One unit's element, without its components, into statements and a layout."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from pyoxigraph import Literal, NamedNode

from crosswalks.ead import access, layout, shapes
from crosswalks.ead.dialect import Context, Node, Rule
from crosswalks.ead.layout import HOLE, is_internal
from crosswalks.ead.levels import LEVEL
from crosswalks.ead.marks import SPARE, take_mark
from crosswalks.ead.prose import tidy
from crosswalks.ead.typed_notes import UNIT_FIELDS, is_for_staff, read_note
from crosswalks.xml.trees import Element, detach
from ontology.closures import DESCRIPTION, FILES, Closure, close
from ontology.dates import ParsedDate, add_dates
from ontology.fields import Field
from ontology.model import Resource, Statement, Value
from ontology.terms import FG
from ontology.triples import value_key

_NOT_REPORTED = frozenset({"head", "thead", layout.SLOT})


@dataclass(frozen=True, slots=True)
class Outline:
    """What one look at the whole file has shown, so that no unit need be searched for what none has."""

    has_internal: bool
    has_flags: bool


class UnitReader:
    def __init__(self, context: Context, outline: Outline) -> None:
        self._context, self._outline = context, outline
        self._dialect = context.dialect
        self.unmapped: Counter[str] = Counter()
        # Each statement of the current unit, and whether it stands only in internal elements.
        self._found: dict[Statement, bool] = {}
        self._may_be_internal = self._hides_copies = self._is_unit_closed = False

    def read(self, element: Element, root: Element | None = None, *, closed: bool = False) -> list[Closure]:
        """Describe the context's unit, and give its closures. A top unit has the `root` with the header."""
        context, unit = self._context, self._context.unit
        self._found, context.dates = {}, []
        self._may_be_internal = self._outline.has_internal
        stated = access.take_stated(element) if element.get(SPARE) else []
        flagged = self._flagged(element)
        scopes = [DESCRIPTION, *flagged] if closed or is_internal(element) else flagged
        self._is_unit_closed = DESCRIPTION in scopes or DESCRIPTION in context.inherited
        self._dialect.read_unit(element, context)
        if taken := LEVEL.take(element, context, False):
            self._record(element, UNIT_FIELDS["level"], *taken, closed=False)
        self._walk(element, self._dialect.unit_tree, False, False, "")
        if root is not None:
            self._walk(root, self._dialect.header_tree, False, False, None)
        unit.statements += self._found
        if source_id := element.get("id", "").strip():
            unit.add(FG.sourceId, Literal(source_id))
        unit.statements += _derived_from(*context.dates)
        whole = element if root is None else root
        layout.keep_layout(unit, whole, self._dialect.name, may_be_internal=self._may_be_internal)
        return self._close(stated, scopes)

    def _flagged(self, element: Element) -> list[NamedNode]:
        if not self._outline.has_flags:
            return []
        context = self._context
        flagged = access.take_flags(element, context)
        if take_mark(element, "flags") == "inherited":
            flagged = [scope for scope in flagged if scope not in context.inherited]
        # A link to a copy elsewhere would show what the flag blocks.
        self._hides_copies = FILES in flagged or FILES in context.inherited
        return flagged

    def _close(self, stated: list[tuple[Closure, str]], scopes: list[NamedNode]) -> list[Closure]:
        unit = self._context.unit
        resolved = [access.with_value(closure, key, unit) for closure, key in stated]
        marked = [closure for closure in resolved if closure]
        closures = marked + [Closure(s) for s in dict.fromkeys(scopes) if all(s != c.scope for c in marked)]
        for (term, value), is_closed in self._found.items():
            if is_closed and (None in resolved or not any(closure.covers(term, value) for closure in marked)):
                closures.append(Closure(term, value))
        for closure in closures:
            close(unit, closure)
        return closures

    def _walk(self, parent: Element, node: Node, closed: bool, in_text: bool, path: str | None) -> None:
        """`path` is for the report, and None where nothing is reported."""
        if not in_text and (text := parent.text) and text.isspace():
            parent.text = None
        for child in parent[:]:
            if not in_text and (tail := child.tail) and tail.isspace():
                child.tail = None
            tag = str(child.tag)
            is_closed = closed or (self._may_be_internal and is_internal(child))
            marks = child.get(SPARE)
            if marks and "{typed=" in marks and self._read_typed_note(child, is_closed):
                continue
            if inner := node.children.get(tag):
                self._read_element(child, inner, is_closed, in_text, path, marks)
            elif not in_text and tag != "archdesc":
                tidy(child)
                if path is not None and tag not in _NOT_REPORTED:
                    self.unmapped[path + tag] += 1

    def _read_typed_note(self, note: Element, closed: bool) -> bool:
        is_shown = "{staff=members}" in note.get(SPARE, "")
        if found := read_note(note, self._context):
            field, value = found
            closed = closed and not field.staff_only and not (is_shown and is_for_staff(field, value))
            self._found[field.term, value] = closed and self._found.get((field.term, value), True)
            detach(note)
        return found is not None

    def _read_element(
        self, element: Element, node: Node, closed: bool, in_text: bool, path: str | None, marks: str | None
    ) -> None:
        rule = _marked_rule(element, node) if marks and "{field=" in marks else None
        for candidate in () if rule else node.rules:
            if candidate.applies(element):
                rule = candidate
                break
        if not closed and (self._dialect.is_for_staff or self._hides_copies):
            closed = self._hide(element, rule, node)
        is_prose = rule is not None and rule.shape.is_prose
        is_opaque = rule is not None and not is_prose and rule.shape is not shapes.APART
        if len(element) and not is_opaque:
            inner_path = None if path is None else f"{path}{element.tag!s}/"
            self._walk(element, node, closed, is_prose or (in_text and rule is None), inner_path)
        # In a text, an element that is not read as a value of its own stays part of that text.
        keep = in_text and rule is not None and rule.inline and not (closed and is_internal(element))
        if rule and not self._take(element, rule, closed, keep) and not in_text:
            tidy(element)
        elif rule is None and not in_text and not len(element):
            tidy(element)
            if path is not None and element.text and not node.attribute_rules:
                self.unmapped[f"{path}{element.tag!s}"] += 1
        for attribute_rule in node.attribute_rules:
            if attribute_rule.applies(element):
                self._take(element, attribute_rule, closed, False)

    def _hide(self, element: Element, rule: Rule | None, node: Node) -> bool:
        """Make an element internal if its field is for staff, though the file does not say so."""
        for each in (rule,) if rule else node.attribute_rules:
            policy = self._dialect.is_for_staff
            if (policy and policy(each.field, self._context)) or (
                self._hides_copies and each.field == "digital_object"
            ):
                element.set("audience", "internal")
                self._may_be_internal = True
                return True
        return False

    def _take(self, element: Element, rule: Rule, closed: bool, keep: bool) -> bool:
        if not rule.field:
            element.set(HOLE, layout.APART)
            return False
        if self._may_be_internal and len(element) and not closed and not rule.shape.holder:
            if rule.shape.is_prose or rule.shape.skips_apart:
                self._set_internal_parts_apart(element, rule)
            elif layout.INTERNAL(element):
                # A structure cannot be shown in part.
                element.set("audience", "internal")
                closed, keep = True, False
        self._context.is_hidden = closed or self._is_unit_closed
        taken = rule.shape.take(element, self._context, keep)
        if taken:
            value, mode = taken
            self._record(element, UNIT_FIELDS[rule.field], value, layout.BORROWED if keep else mode, closed)
        return taken is not None

    def _set_internal_parts_apart(self, element: Element, rule: Rule) -> None:
        """Each becomes a value of its own: of the same field in a note, and a note for staff elsewhere."""
        is_note = isinstance(rule.shape, shapes.Text) and rule.shape.paragraphs
        for part in layout.INTERNAL(element):
            above = list(part.iterancestors())
            between = above[: above.index(element)]
            if part.get(HOLE) or any(is_internal(each) or layout.is_set_apart(each) for each in between):
                continue
            if taken := shapes.NOTE.take(part, self._context, False):
                name = rule.field if is_note and part.tag != "head" else "staff_note"
                self._record(part, UNIT_FIELDS[name], *taken, closed=True)
            else:
                part.set(HOLE, layout.APART)

    def _record(self, element: Element, field: Field, value: Value, mode: str, closed: bool) -> None:
        layout.add_hole(element, field.name, value_key(value), mode)
        statement = (field.term, value)
        self._found[statement] = closed and not field.staff_only and self._found.get(statement, True)


@lru_cache(maxsize=4096)
def _derived_from(*dates: ParsedDate) -> list[Statement]:
    dated = Resource(FG.Unit)
    add_dates(dated, dates)
    return dated.statements


def _marked_rule(element: Element, node: Node) -> Rule | None:
    marks = element.get(SPARE, "")
    return next((rule for rule in node.rules if f"{{field={rule.field}}}" in marks), None)
