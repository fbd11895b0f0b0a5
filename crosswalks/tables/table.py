"""A sheet with its header found, and with rules bound to its columns."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path

from crosswalks.job import Job
from crosswalks.tables import atom
from crosswalks.tables.cells import ROWS_SEARCHED, HeaderScore, Row, Sheet
from crosswalks.tables.headers import guess_path_rules, guess_rules, header_score, is_atoms, key_of
from crosswalks.tables.mapping import Mapping
from crosswalks.tables.rules import BAR, Rule, holds_a_list
from crosswalks.tables.sheets import read_sheets
from ontology.findings import refusal

CONTINUED = " (continued)"
# The target of a column that no rule reads.
UNMAPPED = "unmapped"
_RULING = re.compile(r"[-=_*`~]{3,}")
# A row is nothing without one of these.
NAMING_TARGETS = frozenset({"title", "identifier", "iri", "name"})
# Read even where a mapping does not name them, so that leaving one out opens nothing and breaks nothing.
_ALWAYS_READ = frozenset({"closure", "opens_on", "iri", "archive", "exact"})


@dataclass(slots=True)
class Table:
    """`place` is followed by a row's number in findings. `nesting` gives XML records their parents."""

    place: str
    headers: list[str]
    rows: Iterable[Row]
    header_row: int = 1
    name: str = ""
    nesting: dict[int, int] = field(default_factory=dict)
    # The line of each XML record, by its number.
    lines: dict[int, int] = field(default_factory=dict)

    def place_of(self, number: int) -> str:
        if self.lines:
            return f"{self.place}, line {self.lines[number]}"
        return f"{self.place}, row {number}"


# A rule, and the positions of its sources.
Column = tuple[Rule, list[int]]


def read_tables(path: Path, mapping: Mapping, job: Job) -> list[Table]:
    """Every sheet that is in use. The header is the row that holds the most names that are known."""
    score = _mapped_score(mapping) if mapping.rules else header_score
    sheets = [sheet for sheet in read_sheets(path, job, score) if sheet.rows]
    if mapping.sheets and any(sheet.name for sheet in sheets):
        wanted = set(map(key_of, mapping.sheets))
        if absent := wanted - {key_of(sheet.name) for sheet in sheets}:
            names = ", ".join(f"“{sheet.name}”" for sheet in sheets)
            message = f"No sheet is named {', '.join(sorted(absent))}. Set `sheets` to some of: {names}."
            raise refusal("mapping-unknown-sheet", message, mapping.source)
        sheets = [sheet for sheet in sheets if key_of(sheet.name) in wanted]
    else:
        sheets = [sheet for sheet in sheets if not sheet.hidden]
    tables = [table for sheet in sheets if (table := _table(sheet, path.name, score, mapping, job))]
    if not tables:
        raise refusal("sheet-empty", "The file holds no rows. Check that it is the right one.", path.name)
    return tables


def _mapped_score(mapping: Mapping) -> HeaderScore:
    named = {key_of(source) for rule in mapping.rules for source in rule.sources}
    return lambda cells: len(named.intersection(key_of(cell[:200]) for cell in cells))


def _table(sheet: Sheet, source: str, score: HeaderScore, mapping: Mapping, job: Job) -> Table | None:
    rows = iter(sheet.rows)
    first = list(islice(rows, max(ROWS_SEARCHED, mapping.header_row)))
    candidates = [row for row in first if row[0] == mapping.header_row] or first
    if not candidates:
        return None
    number, cells = _header(candidates, score)
    place = f"{source}, sheet “{sheet.name}”" if sheet.name else source
    table = Table(place, [], (), number, sheet.name)
    body: Iterable[Row] = chain((row for row in first if row[0] > number), rows)
    if sheet.name:
        body = list(body)
        cells = cells + [""] * (max((len(row) for _, row in body), default=0) - len(cells))
    table.headers = [" ".join(cell.split()) or f"Column {letters(n)}" for n, cell in enumerate(cells)]
    table.rows = _evened(body, cells, table, job)
    return table


def _header(rows: list[Row], score: HeaderScore) -> Row:
    filled = [sum(map(bool, cells)) for _, cells in rows]
    scores = [score(cells) for _, cells in rows]
    usual = Counter(count for count in filled if count > 1).most_common(1)
    wide = next(n for n, count in enumerate(filled) if not usual or count >= usual[0][0])
    best = scores.index(max(scores))
    # One known word may as well be in a title above the header, or in the data below it.
    return rows[best if scores[best] > 1 or (scores[best] and filled[best] > 1 and best < wide) else wide]


def letters(position: int) -> str:
    """A column's name in a spreadsheet."""
    return (letters(position // 26 - 1) if position >= 26 else "") + chr(ord("A") + position % 26)


def _evened(rows: Iterable[Row], header: list[str], table: Table, job: Job) -> Iterator[Row]:
    """Rows as wide as the header, with long text joined up, and no repeated headers or rulings."""
    width = len(header)
    continued = [n for n in reversed(range(1, width)) if header[n].endswith(CONTINUED)]
    for number, cells in rows:
        if len(cells) != width:
            if any(cells[width:]):
                message = (
                    f"This row has more cells than the {width} of the header, so its values may be in the "
                    "wrong columns. Put quotation marks around any cell that holds the separator."
                )
                job.error("row-too-long", message, table.place_of(number))
            cells = cells[:width] + [""] * (width - len(cells))
        for n in continued:
            cells[n - 1], cells[n] = cells[n - 1] + cells[n], ""
        if cells != header and not _RULING.fullmatch("".join(cells)):
            yield number, cells


def bind(table: Table, mapping: Mapping) -> tuple[list[Column], list[str]]:
    """The table's columns, and the sources of the mapping that it lacks."""
    exact = bool(table.lines)
    positions: dict[str, list[int]] = {}
    for position, header in enumerate(table.headers):
        positions.setdefault(header if exact else key_of(header), []).append(position)

    def find(source: str) -> list[int]:
        return positions.get(source if exact else key_of(source), [])

    ignored = {position for source in mapping.ignore for position in find(source)}
    rules = list(mapping.rules)
    taken = ignored | {position for rule in rules for source in rule.sources for position in find(source)}
    headers = [h for n, h in enumerate(table.headers) if n not in taken and not h.endswith(CONTINUED)]
    guessed = guess_path_rules(headers) if exact else guess_rules(headers)
    rules += [rule for rule in guessed if not mapping.rules or rule.target in _ALWAYS_READ]
    empty = mapping.empty or ((atom.NULL,) if is_atoms(table.headers) else ())
    columns = [
        (_completed(rule, mapping, empty), [position for source in rule.sources for position in find(source)])
        for rule in rules
    ]
    taken.update(position for _, found in columns for position in found)
    columns += [
        (Rule(UNMAPPED, (header,), label=header), [position])
        for position, header in enumerate(table.headers)
        if position not in taken
    ]
    return columns, [source for rule in mapping.rules for source in rule.sources if not find(source)]


def _completed(rule: Rule, mapping: Mapping, empty: tuple[str, ...]) -> Rule:
    """The rule with what the mapping sets for all rules."""
    separator = rule.separator
    if separator is None and holds_a_list(rule.target):
        separator = BAR if mapping.separator is None or rule.target == "closure" else mapping.separator
    values = {word.casefold(): "" for word in empty} | dict(rule.values)
    return replace(rule, separator=separator, values=values)
