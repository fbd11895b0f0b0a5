"""A row, as a unit of description."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache

from pyoxigraph import NamedNode

from crosswalks.job import Job
from crosswalks.package.restrictions import FOR_PACKAGE, close_as_worded, restricts
from crosswalks.payload import is_remote
from crosswalks.tables.access import read_closure
from crosswalks.tables.cells import Converted
from crosswalks.tables.events import TARGETS, events_in
from crosswalks.tables.exact import UNSHOWN, ExactValues, value_key
from crosswalks.tables.fields import FieldFiller, only
from crosswalks.tables.headers import key_of
from crosswalks.tables.hierarchy import Entry
from crosswalks.tables.mapping import Mapping
from crosswalks.tables.notices import Notices
from crosswalks.tables.rewriting import was_rewritten
from crosswalks.tables.rules import CODES, UNIT_FIELDS, Rule
from crosswalks.tables.scans import OutsideFolder, Scans, is_absolute
from crosswalks.tables.table import UNMAPPED, Column
from crosswalks.tables.values import listed_code
from ontology.closures import close
from ontology.dates import ParsedDate, add_dates, parse_date
from ontology.entities import folded
from ontology.fields import Kind
from ontology.model import Holdings, Resource, Statement, Unit
from ontology.preservation import new_file
from ontology.terms import DCTERMS, FG, text
from ontology.value_lists import CREATOR_REGISTER, LEVELS, THEME_REGISTER

FROM_DATES = (FG.edtf, FG.earliest, FG.latest)
_SOUNDS_CLOSED = re.compile(r"closed|restricted|confidential|embargo|დახურულ|סגור|חסוי|закрит", re.I)
_GEORGIAN_ACCESS = key_of(UNIT_FIELDS["access_conditions"].label("ka"))
_GEORGIAN_LETTER = re.compile("[ა-ჰᲐ-Ჰ]")
_REGISTERS = {"creator": CREATOR_REGISTER, "author": CREATOR_REGISTER, "theme": THEME_REGISTER}
_REGISTER_CODE = re.compile(r"[A-Z]{0,3}[-_]?[0-9][0-9_./-]*")
_DAY_NUMBER = re.compile(r"[0-9]{4,5}")


@dataclass(slots=True)
class _Row:
    """`roles` has the texts of each target that is not a field."""

    unit: Unit
    exact: ExactValues | None = None
    language: str = ""
    roles: dict[str, list[str]] = field(default_factory=dict)
    dates: list[ParsedDate] = field(default_factory=list)

    def role(self, name: str) -> str:
        return self.roles[name][0] if name in self.roles else ""


@lru_cache(maxsize=8192)
def range_of(dates: tuple[ParsedDate, ...]) -> tuple[Statement, ...]:
    """What follows from a unit's dates."""
    add_dates(holder := Resource(FG.Unit), dates)
    return tuple(holder.statements)


def _with_register(rule: Rule, wording: str) -> Rule:
    """The Georgian standard gives creators and themes as codes from its registers."""
    if rule.target in _REGISTERS and not rule.authority and _REGISTER_CODE.fullmatch(wording):
        return replace(rule, authority=_REGISTERS[rule.target])
    return rule


class UnitReader:
    """`lost_files` has the place and the path of each listed file that is not there."""

    def __init__(
        self, holdings: Holdings, mapping: Mapping, scans: Scans, job: Job, notices: Notices
    ) -> None:
        self._holdings, self._mapping, self._scans = holdings, mapping, scans
        self._job, self._notices = job, notices
        self._filler = FieldFiller(holdings, job, notices)
        self._order = job.options.date_order or mapping.date_order
        self._columns: list[Column] = []
        self._is_georgian = self._states_closures = self._reads_registers = False
        self.lost_files: list[tuple[Unit, str]] = []
        self.languages: dict[Unit, str] = {}

    def start(self, columns: list[Column]) -> None:
        """Before the rows of each table."""
        targets = {rule.target for rule, _ in columns}
        headers = {key_of(source) for rule, _ in columns for source in rule.sources}
        self._columns, self._states_closures = columns, "closure" in targets
        self._is_georgian = (
            (self._job.options.profile or self._mapping.profile) == "georgia"
            or _GEORGIAN_ACCESS in headers
            or {"document_status", "document_kind"} <= targets
        )
        self._reads_registers = self._is_georgian and "iri" not in targets

    def read(self, cells: list[str], place: str) -> Entry:
        row = _Row(Unit(self._job.new_iri(), location=place))
        found = self._texts(cells, row)
        entry = self._entry(row, found)
        for rule, texts in found:
            if not rule.levels or entry.level in rule.levels:
                self._put(row, rule, texts)
        if row.roles:
            self._read_roles(row, entry)
        if entry.has_iri and row.exact:
            row.unit.exported = row.exact.exported
        if "closure" not in row.roles:
            if entry.has_iri:
                # A cell that was exported empty must not lift a closure that has been set since.
                row.unit.keeps_closures = not (row.exact and row.exact.was_closed)
            else:
                self._read_conditions(row.unit)
        self._finish_dates(row)
        return entry

    def _texts(self, cells: list[str], row: _Row) -> list[tuple[Rule, list[str]]]:
        found = []
        for rule, positions in self._columns:
            own = [cells[position] for position in positions if cells[position]]
            if (own or rule.constant or rule.default) and (texts := rule.texts(own)):
                if rule.target == "exact":
                    row.exact = self._exact(texts[0], row.unit.location)
                    continue
                if own and rule.target in CODES and isinstance(own[0], Converted):
                    self._refuse_code(own[0], row.unit.location)
                found.append((rule, texts))
        if row.exact and row.exact.typed:
            return [(rule, [self._as_typed(row, rule, each) for each in texts]) for rule, texts in found]
        return found

    def _entry(self, row: _Row, found: list[tuple[Rule, list[str]]]) -> Entry:
        first = {rule.target: texts[0] for rule, texts in reversed(found) if not rule.levels}
        level, language = first.get("level", ""), first.get("text_language")
        row.language = self._filler.language(language, row.unit.location) if language else ""
        if row.language and "key" in first:
            self.languages[row.unit] = row.language
        row.language = row.language or self._mapping.language
        return Entry(
            row.unit,
            code=first.get("identifier", ""),
            key=first.get("key", ""),
            parent=first.get("parent") or ("" if "iri" in first else first.get("parent_identifier", "")),
            parent_if_held=first.get("parent_if_held", ""),
            level=listed_code(LEVELS, level) or folded(level),
        )

    def _put(self, row: _Row, rule: Rule, texts: list[str]) -> None:
        unit, field = row.unit, UNIT_FIELDS.get(rule.target)
        if rule.target == UNMAPPED:
            unit.statements += [(FG.staffNote, text(each)) for each in texts]
        elif field is None:
            row.roles.setdefault(rule.target, []).extend(texts)
        else:
            for wording in texts:
                if not (row.exact and self._filler.restore(unit, field, rule, wording, row.exact)):
                    own = _with_register(rule, wording) if self._reads_registers else rule
                    self._filler.fill(unit, field, own, wording, row.language, unit.location)
                if field.kind is Kind.DATE and field.term == DCTERMS.date:
                    row.dates.append(self._date(wording))

    def _date(self, wording: str) -> ParsedDate:
        date = parse_date(wording, order=self._order)
        if date.problem and _DAY_NUMBER.fullmatch(wording):
            problem = (
                "A date may be a spreadsheet's count of days. Format the column as dates, and save it again."
            )
            return replace(date, problem=problem)
        return date

    def _read_roles(self, row: _Row, entry: Entry) -> None:
        unit = row.unit
        if entry.key:
            unit.add(FG.sourceId, text(entry.key))
        if iri := row.role("iri"):
            entry.has_iri = self._take_iri(unit, iri, row.role("archive"))
        self._read_range(row, "", row.role("date_start"), row.role("date_end"))
        if not row.roles.keys().isdisjoint(TARGETS):
            self._read_events(row)
        for wording in row.roles.get("closure") or (["closed"] if "opens_on" in row.roles else []):
            self._read_closure(row, wording)
        if "ground" in row.roles and not unit.values(FG.closure):
            unit.add(FG.staffNote, text(f"Legal ground: {row.role('ground')}"))
        for reference in row.roles.get("files", ()):
            self._read_file(unit, reference)

    def _take_iri(self, unit: Unit, iri: str, archive: str) -> bool:
        if archive and self._holdings.origin not in ("", archive):
            message = "This row is from another archive than those above it. Ingest the two parts separately."
            self._job.error("mixed-archives", message, unit.location)
        self._holdings.origin = self._holdings.origin or archive
        try:
            unit.iri = NamedNode(iri)
        except ValueError:
            message = f"“{iri}” is not an IRI. Put back the one exported, or empty the cell for a new unit."
            self._job.error("bad-iri", message, unit.location)
            return False
        return True

    def _read_range(self, row: _Row, wording: str, start: str, end: str) -> None:
        """A start and an end are the normal form of the date, or the date itself if it has no wording."""
        if not (wording or start or end):
            return
        sides = [parse_date(side, order=self._order) for side in (start or end, end or start)]
        both = start if end in ("", start) else f"{start} – {end}".strip()
        is_plain = start and all(side.iso and not side.problem for side in sides)
        normal = f"{sides[0].iso.partition('/')[0]}/{sides[1].iso.rpartition('/')[2]}" if is_plain else ""
        if not wording and row.dates:
            row.dates = [parse_date(both, normal=normal, order=self._order)] if normal else row.dates
            if not normal:
                row.unit.add(FG.staffNote, text(f"Dates: {both}"))
            return
        row.unit.add(DCTERMS.date, text(wording or both))
        row.dates.append(parse_date(wording or both, normal=normal, order=self._order))

    def _read_events(self, row: _Row) -> None:
        for event in events_in(row.roles):
            range_ = " – ".join(dict.fromkeys(filter(None, (event.start, event.end))))
            if event.made_the_records:
                self._read_range(row, event.dates or range_, event.start, event.end)
            elif event.dates or range_:
                row.unit.add(FG.note, text(f"{event.type}: {event.dates or range_}", row.language))
            described = row.unit.iri
            if event.actor:
                field = UNIT_FIELDS[event.actor_field]
                described = self._filler.link(field, Rule(field.name), event.actor)
                row.unit.add(field.term, described)
            if event.history:
                # On the unit, so that a draft's text does not show on an agent that is public.
                about = f"{event.actor}: " if described != row.unit.iri else ""
                row.unit.add(FG.history, text(about + event.history, row.language))

    def _read_closure(self, row: _Row, wording: str) -> None:
        if row.exact and (kept := row.exact.restore(value_key("closure", wording), self._holdings)):
            row.unit.statements += only(kept, FG.closure)
            return
        closure, problem = read_closure(wording, row.role("opens_on"), row.role("ground"), self._order)
        if closure:
            close(row.unit, closure)
        if problem:
            self._notices.add("closure-unclear", problem, row.unit.location)

    def _read_conditions(self, unit: Unit) -> None:
        """What the conditions of access close, in a row that states no closure."""
        if self._is_georgian:
            close_as_worded(unit)
            return
        wordings = (*unit.texts(DCTERMS.accessRights), *unit.texts(DCTERMS.rights))
        # Under headers in any language, these are fields 8 and 9 if they are Georgian or bound for a SIP.
        as_worded = self._job.settings.get(FOR_PACKAGE) or any(map(_GEORGIAN_LETTER.search, wordings))
        if as_worded and any(map(restricts, wordings)):
            close_as_worded(unit)
            message = (
                "By the Georgian standard, any condition but “no restriction” closes the files or forbids"
                " copying them. A column “Closure” overrules."
            )
            self._notices.add("closed-by-conditions", message, unit.location)
        for wording in unit.texts(DCTERMS.accessRights) if not self._states_closures else ():
            closure, problem = read_closure(wording, order=self._order)
            if closure and not problem:
                close(unit, closure)
                message = "The conditions of access are applied as a closure. A column “Closure” overrules."
                self._notices.add("closed-by-conditions", message, unit.location)
            elif _SOUNDS_CLOSED.match(wording) and not as_worded:
                message = "Conditions of access in free text close nothing. To close, add a column “Closure”."
                self._notices.add("conditions-close-nothing", message, unit.location)

    def _read_file(self, unit: Unit, reference: str) -> None:
        if is_remote(reference):
            field = UNIT_FIELDS["digital_object"]
            self._filler.fill(unit, field, Rule(field.name), reference, "", unit.location)
            return
        try:
            paths = self._scans.find(reference)
        except OutsideFolder:
            message = f"“{reference}” leads out of the sheet's folder. Put the file in that folder or below."
            self._job.error("path-outside-package", message, unit.location)
            return
        for path in paths:
            unit.files.append(
                new_file(self._job.new_iri(), path.name.encode(errors="replace").decode(), path)
            )
        if not paths:
            unit.add(FG.staffNote, text(f"File not found: {reference}"))
            if is_absolute(reference):
                message = (
                    "The path is one on another computer, and is kept as a note for staff. "
                    "To take the file in, put it beside the sheet."
                )
                self._notices.add("file-elsewhere", message, unit.location)
            else:
                self.lost_files.append((unit, reference))

    def _finish_dates(self, row: _Row) -> None:
        unit = row.unit
        if row.exact:
            unit.statements += only(row.exact.restore(UNSHOWN, self._holdings) or [], FG.closure)
            wordings = sorted(set(unit.texts(DCTERMS.date)))
            if (kept := row.exact.restore(value_key("range", *wordings), self._holdings)) is not None:
                unit.statements += only(kept, *FROM_DATES)
                return
        unit.statements += range_of(tuple(row.dates))
        for date in row.dates:
            if date.problem:
                self._notices.add(date.code, date.problem, unit.location)

    def _exact(self, cell: str, place: str) -> ExactValues | None:
        try:
            return ExactValues.parse(cell, self._job.base)
        except ValueError:
            message = "The cell of exact values has been changed. Copy it from a new export, or empty it."
            self._job.error("exact-values-damaged", message, place)
            return None

    def _as_typed(self, row: _Row, rule: Rule, wording: str) -> str:
        typed = row.exact.typed.get(rule.target, []) if row.exact else []
        original = next((each for each in typed if was_rewritten(each, wording)), None)
        if original is None or wording in typed:
            return wording
        message = (
            "A spreadsheet program has rewritten a code or a date, which is kept as it was exported. "
            "If you meant the change, make it in an xlsx export."
        )
        self._notices.add("value-rewritten", message, row.unit.location)
        return original

    def _refuse_code(self, cell: str, place: str) -> None:
        message = (
            f"The spreadsheet has made the date {cell} of a code. Make the column text, and type it again."
        )
        self._job.error("code-became-date", message, place)
