"""However a sheet was saved, it gives what the clean file gives."""

import csv
from datetime import date

import pytest

from crosswalks.registry import detect
from tests.tables.sheets import (
    INVENTORY,
    Reading,
    as_text,
    refused,
    write_csv,
    write_ods,
    write_xls,
    write_xlsx,
)

HEADER, *BODY = INVENTORY
CLEAN = as_text(INVENTORY)
WORKBOOKS = {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods}
ENCODED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "UTF-16, big-endian": CLEAN.encode("utf-16-be"),
    "Excel's Unicode text": as_text(INVENTORY, "\t").encode("utf-16"),
    "semicolons": as_text(INVENTORY, ";").encode(),
    "tabs": as_text(INVENTORY, "\t").encode(),
    "declared separator": b"sep=;\r\n" + as_text(INVENTORY, ";").encode(),
    "Unix line ends": as_text(INVENTORY, line_end="\n").encode(),
    "old Mac line ends": CLEAN.replace("\r\n", "\n").replace("\n", "\r").encode(),
    "every cell quoted": as_text(INVENTORY, quoting=csv.QUOTE_ALL).encode(),
    "no last line end": CLEAN.rstrip().encode(),
    "end-of-file mark": CLEAN.encode() + b"\x1a",
    "fenced": f"```\n{CLEAN}```\n".encode(),
    "code kept as a formula": CLEAN.replace("007", '"=""007"""').encode(),
}
ARRANGED = {
    "plain": INVENTORY,
    "upper case": [[header.upper() for header in HEADER], *BODY],
    "snake case": [[header.lower().replace(" ", "_") for header in HEADER], *BODY],
    "title above": [["Inventory, by title"], [], ["Date", "2020"], *INVENTORY],
    "empty rows": [[], HEADER, [""] * 8, *BODY[:2], [], *BODY[2:], [" "]],
    "empty columns": [["", *row, "", ""] for row in INVENTORY],
    "padding": [[f" {cell} " for cell in row] for row in INVENTORY],
    "columns reversed": [row[::-1] for row in INVENTORY],
    "header repeated": [*INVENTORY[:3], HEADER, *INVENTORY[3:]],
    "short rows": [row[:6] if row[6:] == ["", ""] else row for row in INVENTORY],
    "levels as typed": [HEADER, *([*row[:2], row[2].upper() + ".", *row[3:]] for row in BODY)],
    "parents in lower case": [HEADER, *([row[0], row[1].lower(), *row[2:]] for row in BODY)],
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return Reading(write_csv(tmp_path_factory.mktemp("clean") / "list.csv", INVENTORY))


def test_the_clean_file(clean):
    assert clean.tree() == "HB(HB-1(HB-1-2 HB-1-1) 007)"
    assert clean.values("scope") == ["Minutes\nLogbooks"]
    assert clean.values("subject", 2) == ["Ships", "Tides"]
    assert clean.values("earliest", 3) == ["1902-05-28"]
    assert clean.findings == []


@pytest.mark.parametrize("name", ["list.csv", "list.txt"])
@pytest.mark.parametrize("way", ENCODED)
def test_delimited_text(way, name, clean, tmp_path):
    (tmp_path / name).write_bytes(ENCODED[way])
    reading = Reading(tmp_path / name)
    assert (reading.everything(), reading.findings) == (clean.everything(), [])


@pytest.mark.parametrize("kind", ["csv", *WORKBOOKS])
@pytest.mark.parametrize("way", ARRANGED)
def test_arrangement(way, kind, clean, tmp_path):
    reading = Reading(WORKBOOKS.get(kind, write_csv)(tmp_path / f"list.{kind}", ARRANGED[way]))
    assert (reading.everything(), reading.findings) == (clean.everything(), [])


@pytest.mark.parametrize(
    ("codec", "header", "title"),
    [
        ("cp1252", "Reference code;Title", "Café à Genève"),
        ("cp1251", "Шифр;Назва", "Листування з управою"),
        ("cp1251", "Reference code;Title", "Київ"),
        ("cp1255", "סימול;כותר", "מכתבים מן הנמל"),
        ("cp1255", "Reference code;Title", "חיפה"),
    ],
)
def test_code_pages(codec, header, title, tmp_path):
    (path := tmp_path / "list.csv").write_bytes(f"{header}\r\nA;{title}\r\n".encode(codec))
    guessed, told = Reading(path), Reading(path, encoding=codec)
    assert guessed.values("title") == told.values("title") == [title]
    assert "--encoding" in guessed.findings[0].message
    assert told.findings == []


@pytest.mark.parametrize("spelling", ["28.05.1902", "28/05/1902", "5/28/1902", "28 May 1902", "1902/05/28"])
def test_date_spellings(spelling, read):
    reading = read("Title,Date", ["A", spelling])
    assert (reading.values("edtf"), reading.values("date")) == (["1902-05-28"], [spelling])


def test_day_and_month_are_never_guessed(read):
    rows = ("Title,Date", "A,03/04/1950")
    assert read(*rows).values("edtf") == ["1950"]
    assert "--date-order" in read(*rows).findings[0].message
    assert read(*rows, date_order="mdy").values("edtf") == ["1950-03-04"]


def test_a_count_of_days_is_named(read):
    assert "count of days" in read("Title,Date", "A,18356").findings[0].message


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_typed_cells_are_read_as_shown(kind, tmp_path):
    rows = [
        ["Code", "Title", "Date"],
        [(7, "000"), "A", (date(1950, 4, 3), "mm/dd/yy")],
        [12, "B", (date(1931, 3, 1), "mmm yyyy")],
        [13, "C", 1931],
    ]
    reading = Reading(WORKBOOKS[kind](tmp_path / f"list.{kind}", rows))
    assert reading.tree() == "007 12 13"
    assert [reading.values("date", n) for n in range(3)] == [["1950-04-03"], ["1931-03"], ["1931"]]


def test_a_formula_with_no_stored_result_is_reported(tmp_path):
    from openpyxl import Workbook

    workbook = Workbook()
    for row in (["Code", "Title"], ["A", "=A2"]):
        workbook.active.append(row)
    workbook.save(tmp_path / "list.xlsx")
    assert Reading(tmp_path / "list.xlsx").codes == ["formula-not-calculated"]


def test_an_old_date_in_ods(tmp_path):
    rows = [["Title", "Date"], ["A", (date(1850, 4, 3), "mm/dd/yy")]]
    assert Reading(write_ods(tmp_path / "list.ods", rows)).values("date") == ["1850-04-03"]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_code_that_became_a_date_is_refused(kind, tmp_path):
    rows = [["Code", "Title"], [(date(2020, 1, 2), "d-mmm"), "A"]]
    (finding,) = refused(WORKBOOKS[kind](tmp_path / f"list.{kind}", rows))
    assert (finding.code, finding.location[-5:]) == ("code-became-date", "row 2")


def test_every_sheet_of_a_catalogue_is_read_and_the_others_are_reported(tmp_path):
    sheets = [["How to fill this in"], ["Ask first"]], INVENTORY[:4], [HEADER, *INVENTORY[4:]]
    reading = Reading(write_xlsx(tmp_path / "list.xlsx", *sheets))
    assert reading.tree() == "HB(HB-1(HB-1-2 HB-1-1) 007)"
    assert [(f.code, f.location) for f in reading.findings] == [
        ("sheet-skipped", "list.xlsx, sheet “Sheet1”")
    ]


def test_a_merged_cell_belongs_to_each_of_its_rows(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_column(0, 0, ["Title", "A", "B", "C"])
        sheet.write(0, 1, "Closure")
        sheet.merge_range("B2:B3", "closed")
    reading = Reading(tmp_path / "list.xlsx")
    assert [len(reading.closures(n)) for n in range(3)] == [1, 1, 0]


@pytest.mark.parametrize(
    ("name", "content", "code", "place"),
    [
        ("a.csv", b"", "sheet-empty", "a.csv"),
        ("a.csv", b"Code,Title\n", "sheet-empty", "a.csv"),
        ("a.csv", b"Foo,Bar\n1,2\n", "headers-unknown", "a.csv, row 1"),
        ("a.csv", b'Code,Title\nA,B\nC,"open\n', "sheet-bad-quoting", "a.csv, row 3"),
        ("a.csv", b"Code,Title\nA,B\nC,one, two\n", "row-too-long", "a.csv, row 3"),
        ("a.csv", "Code,Title\nA,ქართული\n".encode() + b"B,\xff\n", "sheet-undecodable", "a.csv, line 3"),
        ("a.xlsx", b"PK\x03\x04 cut short", "workbook-unreadable", "a.xlsx"),
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1 cut short", "workbook-unreadable", "a.xls"),
    ],
)
def test_bad_files_are_refused_with_their_place(name, content, code, place, tmp_path):
    (tmp_path / name).write_bytes(content)
    assert [(f.code, f.location) for f in refused(tmp_path / name)] == [(code, place)]


@pytest.mark.parametrize(
    "content", [b"The title, date and level of each\nare listed.\n", b'title = "a, date"', b"\x89PNG\0\0"]
)
def test_other_files_are_not_taken_for_sheets(content, tmp_path):
    (tmp_path / "notes.txt").write_bytes(content)
    assert detect(tmp_path / "notes.txt") is None
