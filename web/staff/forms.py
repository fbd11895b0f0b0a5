"""A description's form, made from the field table, and what it sends back."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import zip_longest

from flask import request

from ontology.entities import name_of
from ontology.fields import BY_NAME, FIELDS, Field, Kind
from ontology.graph import is_entity
from ontology.iris import digest
from ontology.model import Resource
from ontology.profiles import PROFILES
from ontology.value_lists import VALUE_LISTS
from repository.desk.action import clean
from repository.desk.values import NAME_TERMS, WORDED, Typed, fields_of, typed_values
from web.staff.pages import view

EVERY_FIELD = "all"
_ONE_LINE = 120


@dataclass(frozen=True, slots=True)
class Control:
    """`mark` is a digest of the values as they are held. `theirs` are those, where an edit conflicts."""

    field: Field
    rows: list[Typed]
    mark: str
    need: str
    theirs: list[Typed] | None

    @property
    def has_language(self) -> bool:
        return self.field.kind in WORDED and (
            self.field.name != "identifier" or any(r.language for r in self.rows)
        )

    @property
    def is_looked_up(self) -> bool:
        return self.field.kind in NAME_TERMS

    def is_long(self, row: Typed) -> bool:
        """A one-line input would drop the line breaks of a value that has them."""
        return (
            self.field.kind is Kind.NOTE
            or "\n" in row.words
            or (self.has_language and len(row.words) > _ONE_LINE)
        )

    def options(self, row: Typed, language: str) -> dict[str, str]:
        """For a field with a value list: each value as it is sent, with its label."""
        listed = VALUE_LISTS.get(self.field.term)
        concepts = [listed.listed(code) for code in listed.labels] if listed else []
        labels = {name_of(concept): name_of(concept, language) for concept in concepts}
        return {"": "", **labels, row.words: labels.get(row.words, row.words)} if listed else {}


def mark_of(rows: Iterable[Typed]) -> str:
    return digest(
        *sorted({f"{clean(r.words)}\x1e{r.language.strip()}\x1e{r.link}" for r in rows if clean(r.words)})
    )


def sent_rows(name: str) -> list[Typed]:
    columns = (request.form.getlist(f"{prefix}.{name}") for prefix in ("value", "language", "link"))
    return [Typed(*row) for row in zip_longest(*columns, fillvalue="")]


def changed_fields() -> dict[str, list[Typed]]:
    """Only what was typed over. All else stays as it is held, even if someone else has changed it since."""
    marks = {key.removeprefix("was."): mark for key, mark in request.form.items() if key.startswith("was.")}
    return {name: rows for name, mark in marks.items() if mark_of(rows := sent_rows(name)) != mark}


def controls(record: Resource, profile: str, conflicts: Iterable[str] = ()) -> list[Control]:
    """The profile's fields, showing what is held, or what was typed if the form is being sent back."""
    changed, clashing = changed_fields(), set(conflicts)
    rules = PROFILES.get(profile) if not is_entity(record) else None
    own = [BY_NAME[name] for name in rules.fields] if rules else list(fields_of(record))
    needs = {rule.field: rule.levels for rule in rules.required} if rules else {"name": ()}
    made = []
    for field in dict.fromkeys([*own, *(field for field in (*FIELDS, *own) if field.name in changed)]):
        if field.kind is Kind.PART:
            continue
        held = typed_values(view(), field, record.values(field.term))
        rows = changed.get(field.name, held)
        if not rows or request.form.get("add") == field.name:
            rows = [*rows, Typed("")]
        levels = needs.get(field.name)
        need = "" if levels is None else f"required for {', '.join(levels)}s" if levels else "required"
        made.append(Control(field, rows, mark_of(held), need, held if field.label() in clashing else None))
    return made
