"""A rule takes text from columns to a target: a field, or one of the roles below."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from crosswalks.tables.cells import NEXT_VALUE
from ontology.entities import folded
from ontology.fields import FIELDS, Field, Kind
from ontology.fields.agents import AGENT_FIELDS

UNIT_FIELDS = {field.name: field for field in FIELDS}
AUTHORITY_FIELDS = {field.name: field for field in AGENT_FIELDS}

# Targets that are not fields, with their headers in the order of LANGUAGES.
ROLES = {
    "iri": "IRI",
    "key": "Key|გასაღები|מפתח|Ключ",
    "parent": "Parent|ზემდგომი ერთეული|יחידת אב|Вищий рівень",
    "parent_if_held": "Parent, if held",
    "date_start": "Start date|საწყისი თარიღი|תאריך התחלה|Початкова дата",
    "date_end": "End date|ბოლო თარიღი|תאריך סיום|Кінцева дата",
    "files": "Files|ფაილები|קבצים|Файли",
    "closure": "Closure|დახურვა|חיסיון|Закриття",
    "opens_on": "Opens on|გახსნის თარიღი|תאריך פתיחה|Дата відкриття",
    "ground": "Legal ground|სამართლებრივი საფუძველი|עילה חוקית|Правова підстава",
    "text_language": "Language of the description|აღწერის ენა|שפת התיאור|Мова опису",
    "event_types": "Event types",
    "event_dates": "Event dates",
    "event_starts": "Event start dates",
    "event_ends": "Event end dates",
    "event_actors": "Event actors",
    "event_histories": "Event actor histories",
    "entity_type": "Type of entity|სუბიექტის ტიპი|סוג הישות|Тип особи",
    "archive": "Archive id",
    "exact": "Exact values (do not edit)",
}
# Text that is a code: it has no language, and must not be taken for a number or a date.
CODES = frozenset(
    {"identifier", "other_identifier", "parent_identifier", "related_code", "container", "level_number"}
    | {"institution_code", "finding_aid_id", "record_id", "key", "parent"}
)
_LISTS = {"other_identifier", "related_code", "container", "files", "closure"}
_LISTED_KINDS = (Kind.AGENT, Kind.CONCEPT, Kind.LINK, Kind.DATE, Kind.PART)
BAR = "|"
_UNESCAPED_BAR = re.compile(r"(?<!\\)\|")


def field_named(name: str) -> Field | None:
    return UNIT_FIELDS.get(name) or AUTHORITY_FIELDS.get(name)


def holds_a_list(target: str) -> bool:
    """Whether `|` parts the values of a cell unasked. In titles and notes it is ordinary text."""
    field = field_named(target)
    return target in _LISTS or bool(field and field.kind in _LISTED_KINDS and not field.single)


def joined(values: list[str]) -> str:
    return f" {BAR} ".join(value.replace(BAR, "\\" + BAR) for value in values)


def split(cell: str, separator: str) -> list[str]:
    if separator not in cell:
        return [cell]
    if separator == BAR:
        return [value.strip().replace("\\" + BAR, BAR) for value in _UNESCAPED_BAR.split(cell)]
    return [value.strip() for value in cell.split(separator)]


@dataclass(frozen=True, slots=True)
class Rule:
    """`sources` are headers or XPaths. docs/formats/spreadsheets.md explains the rest."""

    target: str
    sources: tuple[str, ...] = ()
    constant: str = ""
    default: str = ""
    separator: str | None = None
    join: str | None = None
    # By the folded wording.
    values: Mapping[str, str] = field(default_factory=dict)
    label: str = ""
    language: str = ""
    staff: bool = False
    levels: tuple[str, ...] = ()
    kind: str = ""
    authority: str = ""

    def texts(self, cells: list[str]) -> list[str]:
        """The values that the cells of this rule's sources give."""
        if len(cells) == 1 and NEXT_VALUE not in cells[0]:
            texts = split(cells[0], self.separator) if self.separator else cells
        else:
            texts = [text for cell in cells for text in cell.split(NEXT_VALUE)]
            if self.separator:
                texts = [value for text in texts for value in split(text, self.separator)]
        if self.values:
            texts = [self.values.get(folded(text), text) for text in texts]
        if "" in texts:
            texts = [text for text in texts if text]
        if not texts:
            texts = [fixed] if (fixed := self.constant or self.default) else []
        elif self.join is not None:
            texts = [self.join.join(texts)]
        return [f"{self.label}: {text}" for text in texts] if self.label else texts
