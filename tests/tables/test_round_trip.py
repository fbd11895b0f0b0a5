"""Export, edit and ingest."""

from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import fondsgraph
from crosswalks.job import Job
from crosswalks.registry import format_named
from crosswalks.sinks import FolderSink
from crosswalks.tables.rewriting import was_rewritten
from ontology.closures import DESCRIPTION, FILES, Closure, close
from ontology.entities import PERSON, agent
from ontology.iris import iri_of
from ontology.model import Holdings, Unit
from ontology.terms import DCTERMS, FG, text
from tests.cli import run
from tests.reference import CORPUS, SAMPLES, assert_tool_passes, needs_shared
from tests.tables.sheets import BASE, INVENTORY, Reading, rows_in, write_csv, write_xlsx

FORMATS = pytest.mark.parametrize("format", ["csv", "xlsx"])
FORMULAS = ["=1+1", "+44 20", "-5", "@home", "'=quoted", '="007"', "=HYPERLINK(A1)"]


class Export:
    """An exported sheet, as a person would edit it."""

    def __init__(self, archive, unit, path):
        self._archive, self._path = archive, path
        archive.export(unit, path, format=path.suffix[1:])
        is_csv = path.suffix == ".csv"
        rows = rows_in(path) if is_csv else CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
        self.headers = rows[0]
        self.rows = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]

    def row(self, code):
        return next(row for row in self.rows if row["Reference code"] == code)

    def ingest(self):
        rows = [self.headers, *([row.get(header, "") for header in self.headers] for row in self.rows)]
        (write_csv if self._path.suffix == ".csv" else write_xlsx)(self._path, rows)
        return self._archive.ingest(self._path).inputs[0]


@pytest.fixture
def harbour(archive, sheet):
    archive.ingest(sheet(*INVENTORY))
    return archive


def written_and_read(unit, holdings, format, folder):
    holdings.roots = [unit]
    format_named(format).write(holdings, FolderSink(folder), f"out.{format}", Job(BASE, datetime(2026, 1, 2)))
    return Reading(folder / f"out.{format}")


@FORMATS
def test_edits_update_the_same_units(format, harbour, tmp_path):
    before = {line.title: line.iri for line in harbour.tree()}
    export = Export(harbour, "HB", tmp_path / f"out.{format}")
    assert export.ingest().status == "unchanged"
    export.row("HB-1").update({"Reference code": "HB-L", "Title": "Logs"})
    export.row("007")["Parent"] = "HB-1"
    export.rows.append({"Reference code": "HB-2", "Parent": "HB", "Title": "New"})
    report = export.ingest()
    assert (report.created, report.updated, report.findings) == (1, 2, [])
    tree = list(harbour.tree())
    assert [(line.depth, line.code) for line in tree] == [
        (0, "HB"), (1, "HB-L"), (2, "HB-1-2"), (2, "HB-1-1"), (2, "007"), (1, "HB-2"),
    ]  # fmt: skip
    assert (tree[1].iri, tree[4].iri) == (before["Logbooks"], before["Plan of berth 7"])
    assert export.ingest().status == "unchanged"


def test_a_few_rows_and_columns_leave_the_rest_alone(harbour, tmp_path):
    export = Export(harbour, "HB", tmp_path / "out.csv")
    export.headers = ["Title", "Parent", "IRI", "Archive id"]
    export.rows = [export.row("HB-1-1") | {"Title": "Licences"}]
    assert export.ingest().updated == 1
    query = "SELECT ?d { ?u dcterms:title 'Licences' ; fg:earliest ?d ; dcterms:isPartOf ?parent }"
    assert harbour.query(query) == [{"d": "1902-05-28"}]


def test_a_corrected_title_in_a_flat_list_updates_its_unit(archive, sheet):
    archive.ingest(sheet("Code,Title", "3,Of another list"))
    archive.ingest(sheet("Code,Title", "1,Plan", "2,Mpa"))
    (report,) = archive.ingest(sheet("Code,Title", "1,Plan", "2,Map", "3,Deed")).inputs
    assert (report.created, report.updated) == (1, 1)
    assert [line.title for line in archive.tree()] == ["Of another list", "Plan", "Map", "Deed"]


def test_a_subtree_stays_in_its_place(harbour, tmp_path):
    assert Export(harbour, "HB-1", tmp_path / "out.csv").ingest().status == "unchanged"


def test_parents_may_be_in_the_archive_and_an_unknown_one_is_refused(harbour, sheet):
    assert harbour.ingest(sheet("Code,Title", "HB-1-3,By its code")).inputs[0].created == 1
    assert harbour.ingest(sheet("Code,Parent,Title", "X,HB-1,By its parent")).inputs[0].created == 1
    assert [line.code for line in harbour.tree("HB-1")][-2:] == ["HB-1-3", "X"]
    (report,) = harbour.ingest(sheet("Code,Parent,Title", "Y,HB,T", "Z,NOPE,T")).inputs
    assert [(f.code, f.location) for f in report.findings] == [("unknown-parent", "list.csv, row 3")]


@FORMATS
def test_formulas_stay_text_and_come_back(format, archive, second_archive, tmp_path):
    rows = [["Code", "Title"], ["F", "Fonds"], *([f"F-{n}", title] for n, title in enumerate(FORMULAS))]
    archive.ingest(write_xlsx(tmp_path / "in.xlsx", rows))
    export = Export(archive, "F", path := tmp_path / f"out.{format}")
    guard = "'" if format == "csv" else ""
    assert [row["Title"] for row in export.rows[1:]] == [guard + title for title in FORMULAS]
    second_archive.ingest(path)
    assert [line.title for line in second_archive.tree()][1:] == FORMULAS


def test_what_excel_rewrites_in_a_csv_file_is_restored(harbour, tmp_path):
    export = Export(harbour, "HB", tmp_path / "out.csv")
    export.row("007")["Reference code"], export.row("HB-1-1")["Dates"] = "7", "5/28/1902"
    report = export.ingest()
    assert (report.status, [f.code for f in report.findings]) == ("unchanged", ["value-rewritten"])


@pytest.mark.parametrize(
    ("typed", "cell", "rewritten"),
    [
        ("1.10", "1.1", True),
        ("1-2", "02-Jan", True),
        ("3/1950", "Mar-50", True),
        ("123456789012", "1.23457E+11", True),
        ("1950-04-03", "03.04.1950", True),
        ("007", "008", False),
        ("007", "0007", False),
        ("1-2", "2-1", False),
        ("1950-04-03", "04.04.1950", False),
        ("01.02.03", "02.01.03", False),
    ],
)
def test_an_edit_is_told_from_a_rewriting(typed, cell, rewritten):
    assert was_rewritten(typed, cell) is rewritten


@pytest.mark.parametrize("dropped", ["", "Note [staff only]", "Closure", "Exact values (do not edit)"])
def test_closed_values_stay_closed(dropped, archive, second_archive, sheet, tmp_path):
    rows = (
        "Code,Title,Closure,Note [staff only],Phone",
        "A,Open,,STAFFONLY,STAFFONLY",
        "A-1,STAFFONLY,closed,,",
    )
    archive.ingest(sheet(*rows))
    archive.export("A", tmp_path / "public.csv", format="csv", public=True)
    assert "STAFFONLY" not in (tmp_path / "public.csv").read_text("utf-8")
    export = Export(archive, "A", tmp_path / "out.csv")
    second_archive.ingest(tmp_path / "out.csv")
    export.headers = [header for header in export.headers if header != dropped]
    export.row("A").update({"Note [staff only]": "STAFFONLY, edited", "Title": "Edited"})
    assert export.ingest().updated == 1
    query = "SELECT ?o { ?s dcterms:title|fg:note|fg:staffNote ?o FILTER CONTAINS(?o, 'STAFFONLY') }"
    for each in (archive, second_archive):
        assert (len(each.query(query)), each.query(query, public=True)) == (3, [])


def test_an_old_export_lifts_no_later_closure_but_an_edit_does(harbour, tmp_path):
    old, closing = (Export(harbour, "HB", tmp_path / name) for name in ("old.csv", "closing.csv"))
    closing.row("007")["Closure"] = "closed"
    closing.ingest()
    assert old.ingest().status == "unchanged"
    assert len([*harbour.tree(public=True)]) == 4
    opening = Export(harbour, "HB", tmp_path / "opening.csv")
    opening.row("007")["Closure"] = ""
    assert [finding.code for finding in opening.ingest().findings] == ["closure-lifted"]
    assert len([*harbour.tree(public=True)]) == 5


def findings_of(report):
    return [(finding.code, finding.location.rpartition(" (")[2].rstrip(")")) for finding in report.findings]


def values_of(archive, code, term, **keywords):
    query = f"SELECT ?value {{ ?unit dcterms:identifier '{code}' ; {term} ?value }}"
    return sorted(row["value"] for row in archive.query(query, **keywords))


@FORMATS
def test_an_old_export_applies_only_what_its_user_edited(format, harbour, tmp_path):
    old, later = (Export(harbour, "HB", tmp_path / f"{name}.{format}") for name in ("old", "later"))
    later.row("007").update({"Title": "Plan of berth 8", "Dates": "1911"})
    later.ingest()
    assert old.ingest().status == "unchanged"
    old.row("007")["Scope and content"] = "Coloured"
    report = old.ingest()
    assert (report.updated, [finding.code for finding in report.findings]) == (1, ["later-edit-kept"])
    assert values_of(harbour, "007", "dcterms:title|dcterms:description|fg:earliest") == [
        "1911-01-01", "Coloured", "Plan of berth 8",
    ]  # fmt: skip


def test_an_old_export_leaves_a_suppliers_later_delivery(harbour, sheet, tmp_path):
    old = Export(harbour, "HB", tmp_path / "old.csv")
    harbour.ingest(sheet(*([cell.replace("berth 7", "berth 9") for cell in row] for row in INVENTORY)))
    assert findings_of(old.ingest()) == [("later-edit-kept", "Title")]
    assert values_of(harbour, "007", "dcterms:title") == ["Plan of berth 9"]


def test_one_sheet_can_be_edited_again_and_again(harbour, tmp_path):
    export = Export(harbour, "HB", tmp_path / "out.csv")
    export.headers.append("Note [staff only]")
    for wording in ("First", "Second"):
        export.row("007").update({"Title": wording, "Note [staff only]": wording})
        report = export.ingest()
    assert [finding.code for finding in report.findings] == ["later-edit-replaced"]
    assert values_of(harbour, "007", "dcterms:title") == values_of(harbour, "007", "fg:note") == ["Second"]
    assert values_of(harbour, "007", "fg:note", public=True) == []
    assert len(values_of(harbour, "007", "fg:closure")) == 1
    assert (export.ingest().status, export.ingest().findings) == ("unchanged", [])


def test_two_sheets_may_each_edit_one_language(archive, sheet, tmp_path):
    archive.ingest(sheet("Code,Title [en],Title [fr]", "A,Mpa,Crate"))
    english, french = (Export(archive, "A", tmp_path / name) for name in ("en.csv", "fr.csv"))
    english.row("A")["Title [en]"], french.row("A")["Title [fr]"] = "Map", "Carte"
    assert (english.ingest().updated, french.ingest().updated) == (1, 1)
    assert values_of(archive, "A", "dcterms:title") == ["Carte", "Map"]


def test_rewording_in_an_old_export_publishes_nothing_closed_since(archive, sheet, tmp_path):
    archive.ingest(sheet("Code,Title,Note", "A,Map,STAFFONLY"))
    old, closing = (Export(archive, "A", tmp_path / name) for name in ("old.csv", "closing.csv"))
    closing.headers.append("Note [staff only]")
    closing.row("A").update({"Note": "", "Note [staff only]": "STAFFONLY"})
    closing.ingest()
    old.row("A")["Note"] = "STAFFONLY, reworded"
    assert findings_of(old.ingest()) == [("later-edit-kept", "Note")]
    assert values_of(archive, "A", "fg:note", public=True) == []


def test_an_old_export_undoes_no_move_and_no_reordering(harbour, tmp_path):
    old, later = (Export(harbour, "HB", tmp_path / name) for name in ("old.csv", "later.csv"))
    later.row("007")["Parent"] = "HB-1"
    later.rows.reverse()
    later.ingest()
    old.rows.append({"Reference code": "HB-1-3", "Parent": "HB-1", "Title": "New"})
    report = old.ingest()
    assert (report.created, report.updated, report.findings[0].code) == (1, 0, "later-edit-kept")
    assert [line.code for line in harbour.tree("HB-1")] == ["HB-1", "007", "HB-1-1", "HB-1-2", "HB-1-3"]
    old.rows = [old.row("007")]
    assert old.ingest().status == "unchanged"


def test_a_querys_csv_holds_no_formula_and_keeps_its_numbers(archive, tmp_path):
    archive.ingest(write_xlsx(tmp_path / "in.xlsx", [["Code", "Title"], ["A", "=1+1"], ["B", "@home"]]))
    query = "SELECT ?title (-5 AS ?n) { ?unit dcterms:title ?title } ORDER BY ?title"
    printed = run("-a", archive.path, "query", query, "--format", "csv").stdout
    assert printed.split() == ["title,n", "'=1+1,-5", "'@home,-5"]


def test_a_damaged_cell_of_exact_values_is_refused(harbour, tmp_path):
    export = Export(harbour, "HB", tmp_path / "out.csv")
    export.rows[0]["Exact values (do not edit)"] = '{"values":{"a":[["fg:x"]]}}'
    assert [f.code for f in export.ingest().findings] == ["exact-values-damaged"]


@FORMATS
def test_what_a_cell_cannot_show_comes_back(format, tmp_path):
    holdings, unit = Holdings(), Unit(iri_of(BASE, "A"))
    for number in ("1", "2"):
        unit.add(DCTERMS.creator, holdings.refer(agent(BASE, "N | B", PERSON, authority="X", number=number)))
    unit.statements += [(DCTERMS.title, text("T", tag)) for tag in ("he", "ka-geok", None)]
    unit.statements += [
        (FG.note, text(note)) for note in ("é😀 =x " * 20_000, " padded ", "a\x0bb", "_x000D_")
    ]
    unit.statements += [(DCTERMS.date, text("the war")), (FG.edtf, text("1914/1918"))]
    close(unit, Closure(FG.note, opens_on="2050-01-01"))
    close(unit, Closure(FG.history))
    close(unit, Closure(FILES, None, "2050-01-01", "Act | 2"))
    close(unit, Closure(DESCRIPTION, ground=" padded "))
    reading = written_and_read(unit, holdings, format, tmp_path)
    assert (set(reading.units[0].statements), reading.findings) == (set(unit.statements), [])
    for iri, entity in holdings.entities.items():
        assert set(reading.holdings.entities[iri].statements) == set(entity.statements)


@FORMATS
@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.text("ab |\\\"',;=-\t\r\n\x00\u200b\ufeff_x0D[]", max_size=8), min_size=3, max_size=6))
def test_any_text_comes_back(tmp_path_factory, format, texts):
    terms = (DCTERMS.title, FG.container, FG.container, FG.note, FG.note, DCTERMS.identifier)
    unit = Unit(iri_of(BASE, "A"), list(zip(terms, map(text, texts), strict=False)))
    reading = written_and_read(unit, Holdings(), format, tmp_path_factory.mktemp("text"))
    assert set(reading.units[0].statements) == set(unit.statements)


@needs_shared
@FORMATS
def test_units_from_other_formats_come_back_unchanged(format, archive, tmp_path):
    small = [path for path in sorted((CORPUS / "ead2002").iterdir()) if path.stat().st_size < 15_000]
    others = [SAMPLES / name for name in ("pitfalls", "georgia/GE_1", "eadi/catalog.xml", "aed")]
    roots = [root for each in archive.ingest(*small, *others).inputs for root in each.roots]
    paths = [
        archive.export(root, tmp_path / f"{n}.{format}", format=format).path for n, root in enumerate(roots)
    ]
    assert len(paths) > 10
    assert {each.status for each in archive.ingest(paths).inputs} == {"unchanged"}


@pytest.fixture
def delivery(tmp_path):
    from PIL import Image

    (tmp_path / "scans").mkdir()
    for shade in (1, 2):
        Image.new("L", (4, 4), shade).save(tmp_path / f"scans/{shade}.png")
    rows = [
        ["Code", "Level", "Title", "Date", "Extent", "Creator", "Files", "Institution code"],
        ["GE_9", "Fonds", "Port", "1900-1910", "1 box", "Board", "", "IL-EX"],
        ["GE_9_1", "Item", "Log", "1902", "2 pages", "Board", "scans/1.png|scans/2.png", ""],
    ]
    return write_xlsx(tmp_path / "list.xlsx", rows)


@needs_shared
def test_a_sheet_and_its_scans_become_a_georgian_sip(delivery, tmp_path):
    assert run("convert", delivery, "--format", "package", "-o", tmp_path / "out").exit_code == 0
    assert_tool_passes("check_package.py", tmp_path / "out/GE_9")
    records = {path.read_bytes() for path in (tmp_path / "out/GE_9/records").rglob("*.png")}
    assert records == {path.read_bytes() for path in (tmp_path / "scans").iterdir()}


def test_a_sheet_and_its_scans_become_an_eadi_delivery(delivery, archive, tmp_path):
    (written,) = fondsgraph.convert(delivery, tmp_path / "out/catalog.xml", format="eadi")
    (report,) = archive.ingest(written.path).inputs
    assert (report.format, report.created) == ("eadi", 2)
    assert len(archive.query("SELECT ?f { ?u fg:file ?f }")) == 2


@needs_shared
def test_an_eadi_delivery_with_no_institution_is_eadi_and_says_what_it_lacks(archive, tmp_path):
    source, path = SAMPLES / "tables/inventory.csv", tmp_path / "catalog.xml"
    assert "--institution-code" in run("convert", source, "--format", "eadi", "-o", path).stderr
    (report,) = archive.ingest(path).inputs
    assert (report.format, report.created) == ("eadi", 5)
    assert {finding.code for finding in report.findings} == {"required-field-missing"}
    assert not fondsgraph.validate(path, profile="eadi").valid
    run("convert", source, "--format", "eadi", "-o", path, "--institution-code", "IL-EX")
    (checked,) = fondsgraph.validate(path, profile="eadi").inputs
    assert (checked.format, checked.findings) == ("eadi", [])
    assert "institution=unknown" not in path.read_text()


def test_a_flat_list_is_converted_into_a_new_folder(sheet, tmp_path):
    fondsgraph.convert(sheet("Code,Title", "A,Plan", "B,Map"), tmp_path / "new", format="eadi")
    assert sorted(path.name for path in (tmp_path / "new").iterdir()) == ["A.xml", "B.xml"]
