"""Holdings as rows and columns, such that reading them gives the same statements."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pyoxigraph import Literal, NamedNode

from crosswalks.job import Job
from crosswalks.tables.access import WORDINGS, closure_wording, read_closure
from crosswalks.tables.cells import cleaned
from crosswalks.tables.exact import UNSHOWN, ExactValues, naming, value_key
from crosswalks.tables.fields import languages_in, only
from crosswalks.tables.headers import STAFF, rule_for
from crosswalks.tables.rewriting import is_fragile
from crosswalks.tables.rules import CODES, ROLES, UNIT_FIELDS, holds_a_list, joined
from crosswalks.tables.table import CONTINUED
from crosswalks.tables.units import FROM_DATES, range_of
from crosswalks.tables.values import entity_for, typed_value, wording_of
from crosswalks.xml.writing import xml_safe
from ontology.closures import Closure
from ontology.dates import parse_date
from ontology.fields import BY_TERM, LANGUAGES, Field, Kind
from ontology.iris import slug_of
from ontology.model import Exported, Holdings, Part, Statement, Unit, Value
from ontology.terms import DCTERMS, FG, text

# Excel holds 32,767 UTF-16 units in a cell, and a character may take two.
LONGEST_CELL = 16_000
_FIRST = ("identifier", "parent", "level", "title", "date", "extent", "creator", "scope", "closure")
_LAST = ("iri", "archive", "exact")
_RANKS = {name: rank for rank, name in enumerate(dict.fromkeys((*_FIRST, *UNIT_FIELDS, *_LAST)))}
# A cell loses its padding when it is read, so long text is cut within a word.
_CUT = re.compile(r"(?<=[^\s\u200b\ufeff])(?=[^\s\u200b\ufeff])")


class Heading(NamedTuple):
    """`repeat` counts further values of a field that has one to a cell; `piece` those of a long text."""

    target: str
    staff: bool = False
    language: str = ""
    repeat: int = 0
    piece: int = 0

    def written(self, language: str = "en") -> str:
        name = header_of(self.target, language)
        name += f" [{self.language}]" if self.language else ""
        name += f" [{STAFF}]" if self.staff else ""
        return name + (f" ({self.repeat + 1})" if self.repeat else "") + (CONTINUED if self.piece else "")


def header_of(target: str, language: str = "en") -> str:
    """The label, unless it would be read as another field's."""
    field = UNIT_FIELDS.get(target)
    labels = dict(zip(LANGUAGES, (field.labels if field else ROLES[target]).split("|"), strict=False))
    candidates = (labels.get(language, ""), labels["en"])
    return next((label for label in candidates if (r := rule_for(label)) and r.target == target), target)


@dataclass(slots=True)
class _Cells:
    exact: ExactValues
    values: dict[Heading, list[str]] = field(default_factory=dict)


class Layout:
    """`guards_codes`: the file has no types, so a spreadsheet program may rewrite codes and dates."""

    def __init__(self, holdings: Holdings, job: Job, *, guards_codes: bool) -> None:
        self._holdings, self._job, self._guards_codes = holdings, job, guards_codes
        self._is_plain_link: dict[tuple[str, NamedNode], bool] = {}
        parents = {child.iri: unit for unit in holdings.units() for child in unit.children}
        self._rows = [self._row(unit, parents.get(unit.iri), n) for n, unit in enumerate(holdings.units(), 2)]
        used = {heading for row in self._rows for heading in row}
        used |= {Heading(target) for target in (*_FIRST, *_LAST)}
        self.headings = sorted(used, key=lambda heading: (_RANKS[heading.target], heading))

    def rows(self) -> Iterator[list[str]]:
        yield [heading.written() for heading in self.headings]
        for row in self._rows:
            yield [row.get(heading, "") for heading in self.headings]

    def _row(self, unit: Unit, parent: Unit | None, number: int) -> dict[Heading, str]:
        cells = _Cells(ExactValues(self._job.base))
        closures = {part: Closure.from_part(part) for part in unit.parts(FG.closure)}
        cells.exact.was_closed = bool(closures)
        if self._holdings.origin:
            cells.exact.exported = Exported(unit.number, slug_of(parent.iri) if parent else "", number)
        self._put_fields(unit, closures, cells)
        self._put_closures(unit, closures, cells)
        self._keep_range(unit, cells.exact)
        row = {
            Heading("iri"): unit.iri.value,
            Heading("archive"): self._holdings.origin,
            Heading("parent"): _name_as_parent(parent) if parent else "",
            Heading("exact"): cells.exact.written(),
        }
        for heading, values in cells.values.items():
            ordered = sorted(values)
            texts = [joined(ordered)] if holds_a_list(heading.target) else ordered
            row |= {heading._replace(repeat=repeat): each for repeat, each in enumerate(texts)}
        for heading, cell in [item for item in row.items() if len(item[1]) > LONGEST_CELL]:
            row |= {heading._replace(piece=number): piece for number, piece in enumerate(_pieces(cell))}
        return row

    def _put_fields(self, unit: Unit, closures: dict[Part, Closure], cells: _Cells) -> None:
        shown: dict[tuple[Heading, str], set[Statement]] = {}
        for term, value in unit.statements:
            field = BY_TERM.get(term)
            if field is None or UNIT_FIELDS.get(field.name) is not field:
                continue
            covering = [
                (FG.closure, part) for part, closure in closures.items() if closure.covers(term, value)
            ]
            language = value.language or "" if isinstance(value, Literal) else ""
            heading = Heading(field.name, bool(covering) and not field.staff_only, language)
            wording = cleaned(xml_safe(wording_of(value, self._holdings))) or "(empty)"
            shown.setdefault((heading, wording), set()).update([(term, value), *covering])
        for (heading, wording), statements in shown.items():
            cells.values.setdefault(heading, []).append(wording)
            field = UNIT_FIELDS[heading.target]
            if not self._reads_back(field, heading, wording, statements):
                key = value_key(field.name, wording, heading.language, "staff" if heading.staff else "")
                cells.exact.keep(key, statements, self._holdings)
            is_date = field.kind is Kind.DATE
            if (
                self._guards_codes
                and (is_date or field.name in CODES)
                and is_fragile(wording, is_date=is_date)
            ):
                cells.exact.typed.setdefault(field.name, []).append(wording)

    def _reads_back(self, field: Field, heading: Heading, wording: str, statements: set[Statement]) -> bool:
        values = [value for term, value in statements if term == field.term]
        closures = {Closure(field.term, values[0]).as_part()} if heading.staff else set()
        if len(values) > 1 or closures != {value for term, value in statements if term == FG.closure}:
            return False
        return self._is_plain(field, wording, heading.language, values[0])

    def _is_plain(self, field: Field, wording: str, language: str, value: Value) -> bool:
        if field.kind in (Kind.TEXT, Kind.NOTE, Kind.DATE):
            return value == text(wording, language)
        if field.kind not in (Kind.AGENT, Kind.CONCEPT):
            return value == typed_value(field.kind, wording)
        if not isinstance(value, NamedNode):
            return False
        if (field.name, value) not in self._is_plain_link:
            read, held = entity_for(field, wording, self._job.base), self._holdings.entities.get(value)
            is_one = field.term != DCTERMS.language or len(languages_in(wording)) == 1
            is_same = read.iri == value and (held is None or naming(read) == naming(held))
            self._is_plain_link[field.name, value] = is_one and is_same
        return self._is_plain_link[field.name, value]

    def _put_closures(self, unit: Unit, closures: dict[Part, Closure], cells: _Cells) -> None:
        worded: dict[str, list[Part]] = {}
        for part, closure in closures.items():
            if closure.scope in WORDINGS:
                worded.setdefault(cleaned(xml_safe(closure_wording(closure))), []).append(part)
            elif closure.scope != FG.file and not any(closure.covers(*each) for each in unit.statements):
                cells.exact.keep(UNSHOWN, [(FG.closure, part)], self._holdings)
        for wording, parts in worded.items():
            cells.values.setdefault(Heading("closure"), []).append(wording)
            read, problem = read_closure(wording)
            if problem or read is None or parts != [read.as_part()]:
                kept = [(FG.closure, part) for part in parts]
                cells.exact.keep(value_key("closure", wording), kept, self._holdings)

    def _keep_range(self, unit: Unit, exact: ExactValues) -> None:
        """A finding aid may state a range that its wording does not give."""
        wordings = sorted(set(unit.texts(DCTERMS.date)))
        dates = [parse_date(wording) for wording in wordings]
        held = only(unit.statements, *FROM_DATES)
        if set(range_of(tuple(dates))) != set(held) or any(date.problem for date in dates):
            exact.keep(value_key("range", *wordings), held, self._holdings)


def _name_as_parent(unit: Unit) -> str:
    """The reference code where that is the unit's slug, which stays its name if the code is edited."""
    slug = slug_of(unit.iri)
    is_readable = "/id/" in unit.iri.value and slug in unit.texts(DCTERMS.identifier) and not is_fragile(slug)
    return slug if is_readable else unit.iri.value


def _pieces(cell: str) -> Iterator[str]:
    while len(cell) > LONGEST_CELL:
        cut = _CUT.search(cell, LONGEST_CELL - 1000, LONGEST_CELL)
        end = cut.start() if cut else LONGEST_CELL
        yield cell[:end]
        cell = cell[end:]
    yield cell
