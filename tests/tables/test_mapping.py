import tomllib

import pytest
from python_calamine import CalamineWorkbook

import fondsgraph
from ontology.closures import DESCRIPTION, Closure
from ontology.entities import PERSON
from ontology.fields import LANGUAGES
from ontology.profiles import PROFILES
from ontology.terms import DCTERMS, FG, RDF
from tests.cli import run
from tests.tables.sheets import Reading, refused

ROWS = (
    "Sig,Kind,Head,Sub,Words,Who,Donor,Junk,Extra",
    "A,F,Port,Papers,x; y,Nino (12),Dato,j,e",
    "A.1,,Log,,,,,,",
)
MAPPING = """# Für den Hafen
language = "English"
separator = ";"
ignore = ["Junk"]
[fields]
identifier = "sig"
level = { from = "Kind", values = { f = "fonds" }, default = "item" }
title = { from = ["Head", "Sub"], join = ": " }
subject = "Words"
author = { from = "Who", authority = "staff list", kind = "person" }
creator = { constant = "Café Board" }
institution_code = { constant = "XX-1" }
use_conditions = { constant = "Frei", language = "de", levels = ["Item"] }
acquisition = [{ from = "Donor", label = "Given by", staff = true }]
"""
XML = """<catalogue xmlns="urn:own" xmlns:d="http://purl.org/dc/elements/1.1/">
  <entry no="A"><d:title>Port
      records</d:title><when from="1900" to="1910"/><tag>x</tag><tag>y</tag>
    <about><p>One.</p><p>Two <i>more</i>.</p></about><shelf>9</shelf>
    <parts><entry no="A" secret="yes"><d:title>Log</d:title></entry></parts>
  </entry>
</catalogue>"""
XML_MAPPING = """records = "//entry"
[fields]
identifier = "@no"
title = "d:title"
date = "concat(when/@from, '/', when/@to)"
subject = "tag"
scope = "about"
closure = { from = "@secret", values = { yes = "closed" } }
"""


def test_a_mapping_is_applied(read, mapping):
    reading = read(*ROWS, mapping=mapping(MAPPING))
    assert reading.tree() == "A(A.1)"
    assert reading.values("title") == ["Port: Papers@en"]
    assert reading.values("subject") == ["x", "y"]
    for name, top, below in [
        ("level", ["Fonds"], ["Item"]),
        ("creator", ["Café Board"], ["Café Board"]),
        ("institution_code", ["XX-1"], []),
        ("use_conditions", [], ["Frei@de"]),
        ("acquisition", ["Given by: Dato@en"], []),
        ("staff_note", ["Extra: e"], []),
    ]:
        assert (reading.values(name), reading.values(name, 1)) == (top, below)
    assert [closure.scope for closure in reading.closures()] == [FG.acquisition]
    author = reading.holdings.entities[reading.units[0].link(FG.author)]
    assert (author.text(FG.authorityNumber), PERSON in author.links(RDF.type)) == ("12", True)
    assert reading.codes == ["unmapped-column"]


@pytest.mark.parametrize(
    "content",
    [
        MAPPING.encode("utf-8-sig"),
        MAPPING.encode("utf-16"),
        MAPPING.encode("cp1252"),
        MAPPING.replace(" = ", "\xa0=\xa0").encode(),
        f"```toml\n{MAPPING}```".encode(),
        MAPPING.replace("\n", "\r\n").encode(),
        MAPPING.replace("\n", "\r").encode(),
        MAPPING.replace("[fields]", "[Fields]").replace("use_conditions", "Use-Conditions").encode(),
    ],
)
def test_however_the_mapping_was_saved(content, read, mapping):
    clean = read(*ROWS, mapping=(path := mapping(MAPPING)))
    path.write_bytes(content)
    assert read(*ROWS, mapping=path).everything() == clean.everything()


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("[fields]\ntitle = Head", "mapping-unreadable", "line 2"),
        ('[fields]\ntitel = "Head"', "mapping-unknown-field", "“title”"),
        ('[fields]\ntitle = "Heading"', "mapping-unknown-column", "“Head”"),
        ('[fields]\ntitle = { form = "Head" }', "mapping-invalid", "“from”"),
        ("[fields]\ntitle = 3", "mapping-invalid", "must be text"),
        ("[fields]\ntitle = {}", "mapping-invalid", "`constant`"),
        ('date_order = "ymd"', "mapping-invalid", "dmy, mdy"),
        ('language = "Elvish"', "mapping-invalid", "language"),
    ],
)
def test_a_wrong_mapping_is_refused(text, code, words, sheet, mapping):
    (finding,) = refused(sheet(*ROWS), mapping=mapping(text))
    assert finding.code == code
    assert words in finding.message


def test_a_draft_stays_closed_though_the_mapping_forgets_its_column(read, mapping):
    reading = read("Head,publicationStatus", "A,Draft", mapping=mapping('fields.title = "Head"'))
    assert reading.closures() == [Closure(DESCRIPTION)]


def test_own_xml(tmp_path, mapping):
    (path := tmp_path / "own.xml").write_text(XML)
    reading = Reading(path, mapping=mapping(XML_MAPPING))
    assert reading.tree() == "A(A)"
    assert reading.values("title") == ["Port records"]
    assert reading.values("edtf") == ["1900/1910"]
    assert reading.values("subject") == ["x", "y"]
    assert reading.values("scope") == ["One.\n\nTwo more."]
    assert reading.values("staff_note") == ["shelf: 9"]
    assert (reading.closures(), reading.closures(1)) == ([], [Closure(DESCRIPTION)])


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("//entry", "//record", "mapping-no-records"),
        ('records = "//entry"', "", "mapping-invalid"),
        ("d:title", "title[", "mapping-bad-xpath"),
        ("d:title", "q:title", "mapping-bad-xpath"),
    ],
)
def test_a_wrong_mapping_for_xml_is_refused(old, new, code, tmp_path, mapping):
    (path := tmp_path / "own.xml").write_text(XML)
    assert [f.code for f in refused(path, mapping=mapping(XML_MAPPING.replace(old, new)))] == [code]


def test_map_guesses_for_xml_and_ingest_applies_it(tmp_path, archive):
    (path := tmp_path / "own.xml").write_text(XML)
    assert run("map", path, "-o", tmp_path / "own.toml").exit_code == 0
    assert run("-a", archive.path, "ingest", path, "--mapping", tmp_path / "own.toml").exit_code == 0
    assert [(line.depth, line.title) for line in archive.tree()] == [(0, "Port records"), (1, "Log")]


def test_map_names_the_required_fields_that_are_not_covered(sheet):
    path = sheet(
        ["Code", "Title", "Year", 'Odd "one"\nout', "Level"], ["A", "x\ny = 1", "1900", "\x7f", "Box"]
    )
    result = run("map", path, "--profile", "isad")
    assert tomllib.loads(result.stdout) == {
        "profile": "isad",
        "fields": {"identifier": "Code", "title": "Title", "date": "Year", "level": "Level"},
    }
    assert "(extent)" in result.stderr
    assert (fondsgraph.map(path).uncovered, fondsgraph.map(path).unmapped) == (
        ["extent", "creator"],
        ['Odd "one" out'],
    )


def test_a_mapping_is_not_overwritten_unasked(sheet, mapping):
    path, corrected = sheet(*ROWS), mapping(MAPPING)
    assert (run("map", path, "-o", corrected).exit_code, corrected.read_text("utf-8")) == (1, MAPPING)
    assert run("map", path, "-o", corrected, "--force").exit_code == 0


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("profile", PROFILES)
def test_a_template_covers_its_profile_and_reads_back_when_filled(profile, language, tmp_path):
    from openpyxl import load_workbook

    path = tmp_path / "template.xlsx"
    assert run("template", "--profile", profile, "--language", language, "-o", path).exit_code == 0
    draft = fondsgraph.map(path, profile=profile)
    assert (draft.uncovered, draft.unmapped) == ([], [])
    assert len(CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()) == 1
    workbook = load_workbook(path)
    sheet = workbook.active
    assert sheet.column_dimensions["A"].number_format == "@"
    sheet["A2"] = "007"
    for check in sheet.data_validations.dataValidation:
        if check.type == "list":
            first = workbook["Lists"][check.formula1.partition("!")[2].replace("$", "")][0][0]
            sheet[str(check.sqref).partition(":")[0]] = first.value
    workbook.save(path)
    reading = Reading(path)
    assert (reading.units[0].texts(DCTERMS.identifier), reading.findings) == (["007"], [])
    assert reading.units[0].link(FG.level) == FG["level-fonds"]
    assert reading.values("document_type") == (["Photograph"] if profile == "georgia" else [])


def test_map_guesses_from_the_values_where_the_headers_say_nothing(sheet, tmp_path):
    (tmp_path / "a.jpg").write_bytes(b"scan")
    path = sheet(
        "Wann,Sig,Art,Betreff,Bild,Geber",
        "28.05.1902,HB-1,Series,Harbour logbooks,,Ann Pennywort",
        "1910-1912,HB-1-007,Item,Plan of the berth,a.jpg,Tom Sallow",
    )
    assert fondsgraph.map(path, tmp_path / "guess.toml").unmapped == ["Geber"]
    reading = Reading(path, mapping=tmp_path / "guess.toml")
    assert (reading.tree(), len(reading.units[1].files)) == ("HB-1(HB-1-007)", 1)
    assert [reading.values(name) for name in ("title", "date", "level")] == [
        ["Harbour logbooks"], ["28.05.1902"], ["Series"],
    ]  # fmt: skip
