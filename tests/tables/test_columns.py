"""Headers, hierarchy, closures and files, with no mapping."""

import unicodedata

import pytest

from crosswalks.tables.headers import rule_for
from crosswalks.tables.layout import header_of
from crosswalks.tables.rules import ROLES, UNIT_FIELDS
from ontology.closures import DESCRIPTION, FILES, Closure
from ontology.fields import LANGUAGES
from ontology.fields.description import DUBLIN_CORE, DUBLIN_CORE_LABELS, FINDING_AID, GEORGIAN, ISAD
from ontology.model import ParentCode
from ontology.terms import FG, PREMIS, text
from tests.tables.sheets import refused


@pytest.mark.parametrize("language", LANGUAGES)
def test_our_labels_are_recognised(language):
    for field in (*ISAD, *DUBLIN_CORE, *GEORGIAN, *FINDING_AID):
        assert rule_for(field.label(language).upper()).target == field.name
    for target in {*UNIT_FIELDS, *ROLES} - {"entity_type"}:
        assert rule_for(header_of(target, language)).target == target


def test_isad_numbers_and_dublin_core_names_are_recognised():
    for field in ISAD:
        for header in (field.isad, f"{field.isad} Anything", f"ISAD(G) {field.isad}"):
            assert rule_for(header).target == field.name
    for element in DUBLIN_CORE_LABELS:
        for header in (element, f"dc:{element}", f"dc.{element}", f"dcterms:{element}"):
            assert UNIT_FIELDS[rule_for(header).target].dublin_core == element


@pytest.mark.parametrize("header", ["Title [he]", "Title (Hebrew)", "title_he", "title@he", "3.1.2 [he]"])
def test_a_header_may_give_a_language(header, read):
    assert read(["Code", header], ["A", "נמל"]).values("title") == ["נמל@he"]


def test_an_unknown_column_is_kept_for_staff_and_reported(read):
    reading = read("Title,Donor's phone,Title (old),Spare", "A,555,Z,", "B,556,,")
    assert reading.values("staff_note") == ["Donor's phone: 555", "Title (old): Z"]
    assert reading.codes == ["unmapped-column"] * 2


def test_a_bar_parts_lists_but_not_prose(read):
    reading = read("Title,Subject,Language", ["A | B", r"C | D \| E", "English, fr"])
    assert reading.values("title") == ["A | B"]
    assert reading.values("subject") == ["C", "D | E"]
    assert reading.values("language") == ["English", "French"]


def test_start_and_end_dates(read):
    reading = read(
        "Title,Date,Start date,End date", "A,,1901,1905-06", "B,the war years,1914,1918", "C,,,1950"
    )
    assert [reading.values("edtf", n) for n in range(3)] == [["1901/1905-06"], ["1914/1918"], ["../1950"]]
    assert (reading.values("date", 1), reading.findings) == (["the war years"], [])


def test_what_does_not_fit_is_kept(read):
    reading = read("Title,URL,Relation", "A,ask Nino,See the deeds")
    assert reading.values("staff_note") == ["Digital object elsewhere: ask Nino"]
    assert reading.values("related_material") == ["See the deeds"]


def test_doubtful_rows_are_reported(read):
    assert read("Code,Title,Date", "A,B,1900", ",,1901", "Total: 2,,").codes == [
        "row-unnamed",
        "row-of-one-cell",
    ]


@pytest.mark.parametrize(
    ("codes", "tree"),
    [
        ("GE_1_10 GE_1 GE_1_1 GE_1_1_2", "GE_1(GE_1_10 GE_1_1(GE_1_1_2))"),
        ("A/1/1 A A/2 AB", "A(A/1/1 A/2) AB"),
        ("1.1 1 1.10 01", "1(1.1 1.10) 01"),
        ("GE_1 GE_1_02-1 GE_1_02-1_3", "GE_1(GE_1_02-1(GE_1_02-1_3))"),
    ],
)
def test_hierarchy_from_the_codes(codes, tree, read):
    assert read("Code,Title", *(f"{code},T" for code in codes.split())).tree() == tree


def test_hierarchy_from_keys_that_look_like_codes(read):
    assert read("ID,Parent ID,Code,Title", "1,,2,A", "2,1,1,B", "3,2,1,C").tree() == "2(1(1))"


def test_a_parent_outside_the_sheet_is_left_to_the_archive(read):
    stated, implied = read("Code,Parent,Title", "X,HB,T"), read("Code,Level", "HB-9,File", "HB-X,Fonds")
    assert list(stated.holdings.parent_codes.values()) == [ParentCode("HB", required=True)]
    assert list(implied.holdings.parent_codes.values()) == [ParentCode("HB", required=False)]


@pytest.mark.parametrize(
    ("rows", "code", "numbers"),
    [
        (["Code,Parent", "A,", "B,C", "C,B", "D,C"], "hierarchy-cycle", [3, 4]),
        (["Code,Parent", "D,C", "B,C", "C,B"], "hierarchy-cycle", [4, 3]),
        (["Code,Parent", "A,A"], "hierarchy-cycle", [2]),
        (["Code,Title", "A,T", "", "A,U"], "duplicate-key", [4]),
        (["Key,Code", "1,A", "1,B"], "duplicate-key", [3]),
        (["Key,Code,Parent", "1,A,", "2,A,", "3,B,A"], "ambiguous-parent", [4]),
    ],
)
def test_a_broken_hierarchy_is_refused_with_its_rows(rows, code, numbers, sheet):
    (finding,) = refused(sheet(*rows))
    assert (finding.code, finding.location) == (code, "; ".join(f"list.csv, row {n}" for n in numbers))


@pytest.mark.parametrize(
    ("header", "cell", "closures"),
    [
        ("Closure", "Open", []),
        ("Closure", "CLOSED", [Closure(DESCRIPTION)]),
        ("Closure", "files closed until 2050 (Act (2))", [Closure(FILES, None, "2050-12-31", "Act (2)")]),
        ("Closure", "closed until further notice", [Closure(DESCRIPTION)]),
        ("Closure", "ask first", [Closure(DESCRIPTION, ground="ask first")]),
        ("Closed until", "31.01.2050", [Closure(DESCRIPTION, opens_on="2050-01-31")]),
        ("Restricted", "Yes", [Closure(DESCRIPTION)]),
        ("Public", "yes", []),
        ("Public", "no", [Closure(DESCRIPTION)]),
        ("publicationStatus", "DRAFT", [Closure(DESCRIPTION)]),
        ("Note [staff only]", "x", [Closure(FG.note, text("x"))]),
        ("Conditions governing access", "By appointment", []),
        ("Access", "Closed", [Closure(DESCRIPTION)]),
        ("Access", "Restricted in part", []),
        ("ხელმისაწვდომობის წესები და პირობები", "„შეზღუდვის გარეშე“.", []),
        ("ხელმისაწვდომობის წესები და პირობები", "კანონი", [Closure(FILES, ground="კანონი")]),
    ],
)
def test_closures(header, cell, closures, read):
    assert read(["Title", header], ["A", cell]).closures() == closures


def test_a_georgian_sheet_gives_creators_and_themes_as_codes(read):
    entities = read("Title,Creator,Theme", "A,0123|Board,01-02", profile="georgia").holdings.entities.values()
    assert {(entity.text(FG.authority), entity.text(FG.authorityNumber)) for entity in entities} == {
        ("ge-creators", "0123"),
        ("ge-themes", "01-02"),
        ("", ""),
    }


def test_conditions_that_only_sound_closed_are_reported(read):
    assert read("Title,Access", "A,Restricted in part").codes == ["conditions-close-nothing"]
    assert read("Title,Access,Closure", "A,Closed,open").closures() == []


@pytest.fixture
def scans(tmp_path):
    for name in ("scans/é 1.png", "scans/100%.png", "vol/p10.png", "vol/p2.png", "vol/Thumbs.db"):
        path = tmp_path / unicodedata.normalize("NFD", name)
        path.parent.mkdir(exist_ok=True)
        path.write_text(name)


@pytest.mark.parametrize(
    ("cell", "contents"),
    [
        ("scans/é 1.png | scans/100%.png", ["scans/é 1.png", "scans/100%.png"]),
        (r".\Scans\É 1.PNG", ["scans/é 1.png"]),
        ("scans/%C3%A9%201.png", ["scans/é 1.png"]),
        ("p2.png", ["vol/p2.png"]),
        (r"D:\work\vol\p2.png", ["vol/p2.png"]),
        ("vol", ["vol/p2.png", "vol/p10.png"]),
    ],
)
def test_files_are_found(cell, contents, read, scans):
    (unit,) = read("Title,Files", ["A", cell]).units
    assert [file.content.read_text() for file in unit.files] == contents
    assert [file.text(PREMIS.originalName) for file in unit.files] == [f.content.name for f in unit.files]


def test_a_missing_file_is_refused_unless_that_is_allowed(sheet, read, scans):
    rows = ("Title,Files", "A,vol/p2.png", "B,vol/p3.png")
    assert [(f.code, f.location) for f in refused(sheet(*rows))] == [("missing-file", "list.csv, row 3")]
    assert read(*rows, allow_incomplete=True).values("staff_note", 1) == ["File not found: vol/p3.png"]


def test_nothing_outside_the_sheets_folder_is_read(sheet, read, tmp_path, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside") / "private.txt"
    outside.write_text("x")
    (tmp_path / "link.txt").symlink_to(outside)
    for cell in (f"../{outside.parent.name}/private.txt", "link.txt"):
        assert [f.code for f in refused(sheet("Title,Files", ["A", cell]))] == ["path-outside-package"]
    reading = read("Title,Files", ["A", str(outside)])
    assert (reading.units[0].files, reading.codes) == ([], ["file-elsewhere"])


@pytest.mark.parametrize("nothing", ["0", "-", "NULL"])
def test_parents_as_a_database_writes_them(nothing, read):
    reading = read("legacyId,parentId,title", f"1,{nothing},Top", "2,1.0,Below")
    assert (reading.tree(), reading.holdings.parent_codes) == ("Top(Below)", {})


def test_a_web_page_named_as_a_workbook_is_explained(archive, tmp_path):
    (tmp_path / "list.xls").write_text("<html><table><tr><td>Code<td>Title</table></html>")
    (finding,) = archive.ingest(tmp_path / "list.xls").inputs[0].findings
    assert "save it as xlsx" in finding.message
