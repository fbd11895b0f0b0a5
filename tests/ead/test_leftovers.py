"""Words that are closed or removed must not reach the public by way of a shared name or a layout."""

import pytest

from tests.ead.aids import HEADER, codes, ead, public_text, saved, tree, words

INTERNAL = 'audience="internal"'
NAMES = "SELECT ?name { ?entity fg:authorityNumber '7' ; foaf:name|skos:prefLabel ?name }"
EAC = """<eac xmlns="https://archivists.org/ns/eac/v2"><control><recordId>A1</recordId></control>
<cpfDescription><identity><entityType value="person"/><nameEntry><part>Ann</part></nameEntry>
<nameEntry status="alternative"><part>Obsolete alias</part></nameEntry></identity>
<description><biogHist><p>A <span style="x">pilot</span></p></biogHist></description></cpfDescription></eac>"""


def mention(wording, attributes="", tag="persname"):
    return (
        f"<controlaccess><{tag} source='x' authfilenumber='7' {attributes}>{wording}</{tag}></controlaccess>"
    )


def aid(folder, code, notes, did="", **more):
    did = f"<unitid>{code}</unitid><unittitle>Aid {code}</unittitle>{did}"
    return saved(folder, ead(did, notes, header=HEADER.replace("test", code), **more), f"{code}.xml")


@pytest.mark.parametrize("at_once", [True, False])
@pytest.mark.parametrize("closed_first", [True, False])
@pytest.mark.parametrize(
    ("tag", "on_name", "on_unit", "open_wording"),
    [
        ("persname", INTERNAL, "", "Ann"),
        ("persname", f'{INTERNAL} xml:lang="en"', "", "Ann"),
        ("subject", "", INTERNAL, "Ann"),
        ("persname", INTERNAL, "", ""),
    ],
)
def test_only_an_open_mention_names_a_number(
    tag, on_name, on_unit, open_wording, closed_first, at_once, archive, tmp_path
):
    closed = aid(tmp_path, "A", mention("Ann, SECRET", on_name, tag), attributes=f'level="fonds" {on_unit}')
    paths = [closed, aid(tmp_path, "B", mention(open_wording, tag=tag))][:: 1 if closed_first else -1]
    for batch in [paths] if at_once else paths:
        archive.ingest(batch)
    assert "SECRET" not in public_text(archive)
    assert [row["name"] for row in archive.query(NAMES, public=True)] == [open_wording] * bool(open_wording)
    assert "Ann, SECRET" in archive.export("A", tmp_path / "out.xml", format="ead").path.read_text()
    assert [each.status for each in archive.ingest(paths).inputs] == ["unchanged", "unchanged"]


@pytest.mark.parametrize("order", [1, -1])
def test_a_bare_number_takes_no_closed_name_from_its_own_file(order, archive, tmp_path):
    archive.ingest(aid(tmp_path, "A", "".join([mention("SECRET", INTERNAL), mention("")][::order])))
    assert "SECRET" not in public_text(archive)


def test_a_mention_under_a_closed_parent_is_closed(archive, tmp_path):
    archive.ingest(aid(tmp_path, "P", "", attributes=f'level="fonds" {INTERNAL}'))
    archive.ingest(aid(tmp_path, "A", mention("SECRET")), parent="P")
    archive.ingest([aid(tmp_path, "B", mention("Ann")), aid(tmp_path, "C", mention("Anne"))])
    assert archive.query(NAMES, public=True) == [{"name": "Ann"}]


NOTES = f"""{mention("Obsolete, Ann")}<scopecontent><head>Kept heading</head>
<p>By <persname normal="Obsolete">her</persname></p></scopecontent>
<bioghist><head>Obsolete heading</head><p>Born</p></bioghist><index><p>Kept index</p></index>"""
DATE = '<unitdate label="Kept label" normal="1234">long ago</unitdate>'
EDITS = {"mentioned": None, "scope": "Reworded", "history": None, "date": "1950"}


def test_an_edit_takes_a_value_out_of_the_public_layout(archive, tmp_path):
    archive.ingest(aid(tmp_path, "A", NOTES, DATE))
    archive.edit("A", EDITS)
    (row,) = archive.query("SELECT ?layout { ?unit fg:layout ?layout }", public=True)
    assert "Obsolete" not in row["layout"] and '"1234"' not in row["layout"]
    root = tree(archive.export("A", tmp_path / "out.xml", format="ead", public=True).path)
    assert [words(part) for part in root.find(".//scopecontent")] == ["Kept heading", "Reworded"]
    assert dict(root.find(".//unitdate").attrib) == {"label": "Kept label", "normal": "1950"}
    assert words(root.find(".//index")) == "Kept index"

    archive.edit("A", {"scope": "By her"})
    assert "By her" in archive.export("A", tmp_path / "back.xml", format="ead").path.read_text()


def test_a_new_delivery_brings_its_layout_but_not_the_removed_words(archive, tmp_path):
    source = aid(tmp_path, "A", NOTES, DATE)
    archive.ingest(source)
    archive.edit("A", EDITS)
    assert archive.ingest(source).inputs[0].status == "unchanged"
    (report,) = archive.ingest(aid(tmp_path, "A", NOTES.replace("Kept index", "New index"), DATE)).inputs
    assert "edit-conflict" not in codes(report.findings)
    assert "New index" in public_text(archive) and "Obsolete" not in public_text(archive)


def test_an_edit_in_a_spreadsheet_does_so_too(archive, tmp_path):
    archive.ingest(aid(tmp_path, "A", NOTES))
    sheet = archive.export("A", tmp_path / "a.csv", format="csv").path
    sheet.write_text(sheet.read_text().replace("By her", "Reworded"))
    assert archive.ingest(sheet).inputs[0].updated == 1
    assert 'normal="Obsolete"' not in public_text(archive)


def test_an_edit_of_an_agent_takes_the_value_out_of_its_layout(archive, tmp_path):
    cited = "<controlaccess><persname authfilenumber='A1'>Ann</persname></controlaccess>"
    archive.ingest([saved(tmp_path, EAC, "ann.xml"), aid(tmp_path, "A", cited)])
    (row,) = archive.query("SELECT ?agent { ?agent fg:otherName ?name }", public=True)
    archive.edit(row["agent"], {"other_name": None})
    assert "Obsolete" not in public_text(archive) and "pilot</span>" in public_text(archive)
