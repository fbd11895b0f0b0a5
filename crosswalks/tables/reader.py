"""Tables, from sheets or from XML, into holdings."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from pyoxigraph import NamedNode

from crosswalks.job import Job
from crosswalks.tables.authorities import read_agents
from crosswalks.tables.cells import Row
from crosswalks.tables.events import TARGETS
from crosswalks.tables.headers import key_of
from crosswalks.tables.hierarchy import Entry, arrange
from crosswalks.tables.mapping import Mapping, load_mapping
from crosswalks.tables.notices import Notices
from crosswalks.tables.rules import UNIT_FIELDS
from crosswalks.tables.scans import Scans
from crosswalks.tables.table import NAMING_TARGETS, UNMAPPED, Column, Table, bind, read_tables
from crosswalks.tables.units import FROM_DATES, UnitReader
from ontology.findings import has_errors, refusal
from ontology.model import Holdings
from ontology.profiles import profile_named
from ontology.terms import DCTERMS, FG

_OF_EVENTS = (DCTERMS.date, DCTERMS.creator, DCTERMS.publisher, DCTERMS.contributor, FG.history)
_TERMS_OF_ROLES: dict[str, tuple[NamedNode, ...]] = {
    UNMAPPED: (FG.staffNote,),
    "key": (FG.sourceId,),
    "date_start": (DCTERMS.date,),
    "date_end": (DCTERMS.date,),
    "files": (FG.file,),
    "closure": (FG.closure,),
    **dict.fromkeys(TARGETS, _OF_EVENTS),
}
# They identify a finding aid, so a constant gives them to its top unit only.
_OF_THE_TOP = ("institution_code", "finding_aid_id")

Bound = tuple[Table, list[Column]]


def read_sheet(path: Path, job: Job) -> Holdings:
    mapping = load_mapping(job.options.mapping, job)
    if mapping.encoding and not job.options.encoding:
        job = replace(job, options=replace(job.options, encoding=mapping.encoding))
    return read_holdings(read_tables(path, mapping, job), path, mapping, job)


def read_holdings(tables: list[Table], path: Path, mapping: Mapping, job: Job) -> Holdings:
    holdings, notices = Holdings(), Notices()
    bound = _usable(tables, mapping, job)
    for table, columns in bound:
        table.rows = _noting_unmapped(table, iter(table.rows), columns, job)
        if _is_of_agents(columns):
            read_agents(table, columns, mapping, holdings, job, notices)
    reader = UnitReader(holdings, mapping, Scans(path.parent / mapping.folder), job, notices)
    of_units = [(table, columns) for table, columns in bound if not _is_of_agents(columns)]
    entries = [
        entry for table, columns in of_units for entry in _entries(table, columns, reader, job, notices)
    ]
    if not entries and not holdings.entities and not has_errors(job.findings):
        raise refusal(
            "sheet-empty", "There are no rows below the header. Add a row for each unit.", path.name
        )
    _report_lost_files(reader, entries, mapping, job)
    notices.report(job)
    every_column = [column for _, columns in of_units for column in columns]
    parents = (source for rule, _ in every_column if rule.target == "parent" for source in rule.sources)
    by_keys = any(entry.key for entry in entries) and "parentid" in map(key_of, parents)
    entries = _with_translations(entries, reader)
    arrange(entries, holdings, job, by_codes=mapping.hierarchy == "identifiers", by_keys=by_keys)
    for rule in (rule for rule in mapping.rules if rule.constant and rule.target in _OF_THE_TOP):
        for entry in (entry for entry in entries if entry.above):
            entry.unit.remove(UNIT_FIELDS[rule.target].term)
    holdings.covered_terms = _covered(every_column)
    if mapping.profile and not job.options.profile:
        job.findings += profile_named(mapping.profile).check(holdings, "warning")
    return holdings


def _usable(tables: list[Table], mapping: Mapping, job: Job) -> list[Bound]:
    """The tables that hold a catalogue. A workbook's other sheets are reported."""
    bound = [(table, *bind(table, mapping)) for table in tables]
    named = [(t, columns) for t, columns, absent in bound if not absent and _names_its_rows(columns)]
    usable = [
        (t, columns) for t, columns in named if sum(r.target != UNMAPPED for r, _ in columns) > 1
    ] or named
    if not usable:
        table, _, absent = min(bound, key=lambda each: len(each[2]))
        headers = ", ".join(f"“{header[:40]}”" for header in table.headers[:30])
        place = table.place if table.lines else table.place_of(table.header_row)
        if absent:
            message = f"The mapping reads “{'”, “'.join(absent)}”, but the headers are {headers}. Correct it."
            raise refusal("mapping-unknown-column", message, place)
        message = (
            f"No title or reference code was found among {headers}. Rename the headers, or run "
            "`fondsgraph map` and use --mapping. If the letters look wrong, give --encoding."
        )
        raise refusal("headers-unknown", message, place)
    for table in tables:
        if all(table is not used for used, _ in usable):
            message = (
                "This sheet was not read: it lacks the columns of a catalogue. It needs a mapping of its own."
            )
            job.warn("sheet-skipped", message, table.place)
    return usable


def _names_its_rows(columns: list[Column]) -> bool:
    return any(rule.target in NAMING_TARGETS and positions for rule, positions in columns)


def _is_of_agents(columns: list[Column]) -> bool:
    return any(rule.target == "name" for rule, _ in columns)


def _noting_unmapped(table: Table, rows: Iterator[Row], columns: list[Column], job: Job) -> Iterator[Row]:
    unreported = [positions[0] for rule, positions in columns if rule.target == UNMAPPED]
    for number, cells in rows:
        for position in [position for position in unreported if cells[position]]:
            unreported.remove(position)
            message = (
                f"“{table.headers[position]}” is not mapped to a field, and is kept as a note for staff. "
                "To map it, run `fondsgraph map`."
            )
            job.warn("unmapped-column", message, table.place)
        yield number, cells


def _entries(
    table: Table, columns: list[Column], reader: UnitReader, job: Job, notices: Notices
) -> list[Entry]:
    reader.start(columns)
    entries: dict[int, Entry] = {}
    naming = [n for rule, positions in columns if rule.target in NAMING_TARGETS for n in positions]
    for number, cells in table.rows:
        if len(entries) % 1000 == 999:
            job.progress(f"Reading {table.place}", len(entries), None)
        entry = entries[number] = reader.read(cells, table.place_of(number))
        entry.above = entries.get(table.nesting.get(number, -1))
        if not any(cells[position] for position in naming):
            message = "This has no title and no reference code, and is kept as an untitled unit. Check it."
            notices.add("row-unnamed", message, entry.unit.location)
        elif len(cells) > 2 and cells.count("") == len(cells) - 1 and not table.lines:
            message = (
                "This row has only one cell, and is kept as a unit. If it is a heading or a total, delete it."
            )
            notices.add("row-of-one-cell", message, entry.unit.location)
    return list(entries.values())


def _with_translations(entries: list[Entry], reader: UnitReader) -> list[Entry]:
    """AtoM gives a translation as a further row, with the same key and another culture."""
    if not reader.languages:
        return entries
    originals: dict[str, tuple[Entry, set[str]]] = {}
    kept = []
    for entry in entries:
        language = reader.languages.get(entry.unit, "")
        original, languages = originals.setdefault(entry.key, (entry, {language}))
        if language and language not in languages and entry.parent in ("", original.parent):
            languages.add(language)
            has_dates = original.unit.values(FG.edtf)
            entry.unit.remove(*FROM_DATES if has_dates else (), *(FG.level,) if original.level else ())
            original.unit.statements += entry.unit.statements
            held = {file.content for file in original.unit.files}
            original.unit.files += [file for file in entry.unit.files if file.content not in held]
        else:
            kept.append(entry)
    return kept


def _report_lost_files(reader: UnitReader, entries: list[Entry], mapping: Mapping, job: Job) -> None:
    if not reader.lost_files:
        return
    if not mapping.rules and not any(entry.unit.files for entry in entries):
        unit, reference = reader.lost_files[0]
        message = (
            f"None of the files that the sheet lists, such as “{reference}”, is in its folder. "
            "Their names are kept as notes for staff. To take them in, put them there."
        )
        job.warn("missing-file", message, unit.location)
        return
    say = job.warn if job.options.allow_incomplete or mapping.missing_files == "warn" else job.error
    for unit, reference in reader.lost_files:
        message = (
            f"“{reference}” is not in the sheet's folder. Add it, correct it, or give --allow-incomplete."
        )
        say("missing-file", message, unit.location)


def _covered(columns: list[Column]) -> frozenset[NamedNode]:
    terms: set[NamedNode] = set()
    for rule, _ in columns:
        field = UNIT_FIELDS.get(rule.target)
        terms.update((field.term,) if field else _TERMS_OF_ROLES.get(rule.target, ()))
    targets = {rule.target for rule, _ in columns}
    if "iri" in targets and "staff_note" not in targets:
        terms.discard(FG.staffNote)
    return frozenset(terms.union(FROM_DATES) if DCTERMS.date in terms else terms)
