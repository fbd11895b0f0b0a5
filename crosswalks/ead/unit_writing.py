"""One unit's element, without its components, from its statements and its layout."""

from collections import Counter

from lxml import etree
from pyoxigraph import Literal, NamedNode

from crosswalks.ead import access, layout
from crosswalks.ead.crossing import Said, dropped, said_in
from crosswalks.ead.dialect import COMPONENTS, Context, Dialect, Rule, dialect_named
from crosswalks.ead.filling import Filler, settle_field
from crosswalks.ead.holes import Entries, Entry
from crosswalks.ead.layout import HOLE, is_internal
from crosswalks.ead.levels import LEVEL
from crosswalks.ead.marks import make_internal, mark, take_marks
from crosswalks.ead.shapes import Text, language_of, mark_language
from crosswalks.ead.typed_notes import UNIT_FIELDS, is_for_staff, write_note
from crosswalks.xml.trees import Element, has_own_text
from ontology.closures import DESCRIPTION, Closure, closures_of
from ontology.fields import ALL
from ontology.model import Unit, Value
from ontology.terms import DCTERMS, FG, RDF
from ontology.triples import fingerprint, value_key

_BY_TERM = {field.term: field for field in UNIT_FIELDS.values()}
_ORDER = {name: number for number, name in enumerate(UNIT_FIELDS)}
_KNOWN_TERMS = {RDF.type, *(field.term for field in ALL)}


class UnitWriter:
    """The counters are for the report: typed notes by field, and properties that were left out."""

    def __init__(self, context: Context) -> None:
        self._context, self._dialect = context, context.dialect
        self.noted: Counter[str] = Counter()
        self.left_out: Counter[str] = Counter()
        # Values of the top unit's header, which the units below it need not repeat.
        self._in_header: set[tuple[str, str]] = set()
        # What the current unit's layout said, if that is of another dialect.
        self._crossing: list[Said] = []

    def write(self, language: str | None, *, is_top: bool) -> tuple[Element, list[Closure]]:
        """The context's unit, as a component or in an `ead`. `language` is that of the element above."""
        context = self._context
        terms = dict(context.unit.statements)
        closures = closures_of(context.unit) if FG.closure in terms else []
        holding = access.in_force(closures, context.job) if closures else []
        entries = self._entries(holding, is_top)
        for link in _links_from_codes(context.unit, context.job.base) if FG.relatedCode in terms else ():
            del entries["related_unit", value_key(link)]
        root, filler = self._filled(entries, terms, language, is_top)
        element = root if root.tag != "ead" else root.find("archdesc")
        assert element is not None
        self._settle_language(root, element, entries, language)
        if filler and (context.language or any(getattr(e.value, "language", None) for e in entries.values())):
            filler.state_languages()
        unplaced = [entry for entry in entries.values() if not entry.places]
        for entry in sorted(unplaced, key=self._rank):
            self._add(root, element, entry)
        self._state_closures(root, element, closures, holding)
        self._dialect.finish_unit(element, context)
        if self._crossing:
            self.left_out.update(dropped(self._crossing, root))
            self._crossing = []
        return root, closures

    def _entries(self, holding: list[Closure], is_top: bool) -> Entries:
        unit = self._context.unit
        entries: Entries = {}
        for term, value in unit.statements:
            if field := _BY_TERM.get(term):
                closed = field.staff_only or (bool(holding) and any(c.covers(term, value) for c in holding))
                entries[field.name, value_key(value)] = Entry(field, value, closed)
            elif term not in _KNOWN_TERMS:
                self.left_out[term.value] += 1
        if is_top:
            self._in_header = {key for key in entries if key[0] == "institution_code"}
        for key in () if is_top else self._in_header.intersection(entries):
            del entries[key]
        return entries

    def _filled(
        self, entries: Entries, kept: dict[NamedNode, Value], language: str | None, is_top: bool
    ) -> tuple[Element, Filler | None]:
        context, unit = self._context, self._context.unit
        staff_layout = kept.get(FG.staffLayout)
        if isinstance(written := staff_layout or kept.get(FG.layout), Literal) and written.value:
            try:
                name, root = layout.parse_layout(written.value)
                root = self._shaped(root, is_top)
                source = self._dialect if name == self._dialect.name else dialect_named(name)
                context.language = language_of(root, language)
                filler = Filler(root, entries, source, context)
                filler.fill(has_internal=staff_layout is not None)
            except (ValueError, TypeError, IndexError) as error:
                message = f"The layout cannot be used ({error}), so the values are written without markup."
                context.job.warn("ead-layout-unreadable", message, unit.iri.value)
                for entry in entries.values():
                    entry.places = 0
            else:
                self._translate(root, source, filler)
                return root, filler
        return self._shaped(etree.Element("c"), is_top), None

    def _shaped(self, root: Element, is_top: bool) -> Element:
        """A component becomes an `archdesc` at the top, and a whole finding aid a component below it."""
        if root.tag in COMPONENTS:
            if not is_top:
                return root
            root.tag, whole = "archdesc", etree.Element("ead")
            whole.append(root)
            return whole
        archdesc = root.find("archdesc")
        if root.tag != "ead" or archdesc is None:
            raise ValueError("it holds no unit")
        if is_top:
            return root
        root.remove(archdesc)
        if any(text.strip() for text in root.itertext()):
            self.left_out["the header of a finding aid that is not at the top"] += 1
        archdesc.tag = "c"
        return archdesc

    def _translate(self, root: Element, source: Dialect, filler: Filler) -> None:
        if source is not self._dialect:
            self._crossing = said_in(root) if source.name != self._dialect.name else []
            source.to_ead2002(root, self._context)
            self._dialect.from_ead2002(root, self._context)
            filler.keep_only_where(self._dialect)

    def _settle_language(self, root: Element, element: Element, entries: Entries, above: str | None) -> None:
        """A unit whose text has no known language says so, where a default would otherwise be assumed."""
        context = self._context
        context.language = language_of(element, above if root is element else language_of(root, above))
        if context.language and any(map(self._is_untagged, entries.values())):
            mark_language(element, None)
            context.language = None

    def _is_untagged(self, entry: Entry) -> bool:
        if not isinstance(entry.value, Literal) or entry.value.language:
            return False
        rules = self._dialect.homes.get(entry.field.name)
        return rules is not None and isinstance(rules[0].shape, Text) and rules[0].shape.tagged

    def _rank(self, entry: Entry) -> tuple[int, bool, bool, str]:
        is_foreign = getattr(entry.value, "language", None) != self._context.language
        return _ORDER[entry.field.name], entry.is_closed, is_foreign, fingerprint(entry.value)

    def _add(self, root: Element, unit_element: Element, entry: Entry) -> None:
        context, field, value = self._context, entry.field, entry.value
        if field.name == "level" and not entry.is_closed and LEVEL.accepts(value, context):
            LEVEL.write(unit_element, value, context)
            return
        for rule in self._dialect.homes.get(field.name, ()):
            in_header = rule.path[0] == "/"
            if in_header and (root is unit_element or entry.is_closed):
                continue
            if rule.shape.accepts(value, context):
                element = _place(root if in_header else unit_element, rule, entry)
                if element is not None:
                    self._write(element, rule, entry)
                    return
        note = write_note(unit_element, field, value, context)
        self.noted[field.label()] += 1
        if entry.is_closed or is_for_staff(field, value):
            note.set("audience", "internal")
            if not entry.is_closed:
                mark(note, "staff", "members")

    def _write(self, element: Element, rule: Rule, entry: Entry) -> None:
        rule.shape.write(element, entry.value, self._context)
        layout.add_hole(
            element, rule.field, layout.NEW, f"@{rule.shape.holder}" if rule.shape.holder else layout.KEPT
        )
        if entry.is_closed:
            element.set("audience", "internal")
        if not rule.shape.holder:
            settle_field(element, rule.field, self._dialect)

    @staticmethod
    def _state_closures(
        root: Element, element: Element, closures: list[Closure], holding: list[Closure]
    ) -> None:
        if any(closure.scope == DESCRIPTION for closure in holding):
            make_internal(element)
        else:
            for whole in {root, element}:
                if is_internal(whole):
                    del whole.attrib["audience"]
        take_marks(element, "closed")
        # Each file states its own closures.
        if closures:
            access.state_closures(element, (c for c in closures if c.scope != FG.file or c.value is None))


def _links_from_codes(unit: Unit, base: str) -> list[NamedNode]:
    """The archive makes these links from the related codes, and the next archive will make its own."""
    links = {link for link in unit.links(DCTERMS.relation) if link.value.startswith(f"{base}id/")}
    return list(links) if len(links) <= len(unit.values(FG.relatedCode)) else []


def _place(parent: Element, rule: Rule, entry: Entry) -> Element | None:
    """The element for one more value, made with whatever must be around it. None if there is no room."""
    *around, last = rule.steps
    for step in around:
        name = step.lstrip("+").partition("|")[0]
        shared = None if step[0] == "+" else next(filter(_is_plain_wrapper, parent.iterchildren(name)), None)
        parent = _new_child(parent, name) if shared is None else shared
    name = last.lstrip("+").partition("|")[0]
    if rule.path[0] == "/" and (only := parent.find(name)) is not None:
        # The header has one of each element.
        is_taken = only.get(rule.shape.holder) if rule.shape.holder else len(only) or only.text
        return None if is_taken or is_internal(only) else only
    for other in parent.iterchildren(name) if rule.shape.holder and not entry.is_closed else ():
        if other.get(rule.shape.holder) in (None, getattr(entry.value, "value", None)) and not is_internal(
            other
        ):
            return other
    element = _new_child(parent, name)
    for attribute, values in rule.conditions.items():
        element.set(attribute, values[0])
    return element


def _is_plain_wrapper(element: Element) -> bool:
    holds_value = any(
        mark != layout.APART and " @" not in mark for mark in element.get(HOLE, layout.APART).split(";")
    )
    return not holds_value and not is_internal(element) and not has_own_text(element)


def _new_child(parent: Element, name: str) -> Element:
    child = etree.SubElement(parent, name)
    if name in ("did", "eadheader", "control"):
        parent.insert(sum(1 for _ in parent.iterchildren("head", "runner")), child)
    return child
