"""Packages that are made with no archive behind them."""

import pytest

import fondsgraph
from tests.package.packages import codes, ingested

ACT = "პერსონალურ მონაცემთა დაცვის შესახებ კანონი"
FINDING_AID = """<ead><eadheader><eadid>A</eadid></eadheader><archdesc level="fonds">
<did><unitid>A</unitid><unittitle>Fonds</unittitle></did></archdesc></ead>"""


def sheet(folder, conditions, closure=None):
    (folder / "one.txt").write_text("one")
    (folder / "two.txt").write_text("two")
    rows = [
        ("Reference code,Title,Parent,Access conditions,Files", "Closure"),
        ("GE_9,Fonds,,,", ""),
        (f"GE_9_1,Restricted,GE_9,{conditions},one.txt", closure),
        ("GE_9_2,Open,GE_9,no restriction,two.txt", ""),
    ]
    lines = (",".join(row if closure else row[:1]) for row in rows)
    (path := folder / "list.csv").write_text("\n".join(lines), encoding="utf-8")
    return path


def public_files(archive):
    rows = archive.query("SELECT ?name { ?unit fg:file/premis:originalName ?name }", public=True)
    return sorted(row["name"] for row in rows)


@pytest.mark.parametrize("conditions", [ACT, "Data Protection Act"])
def test_field_8_of_a_sheet_closes_the_files_of_its_sip(archive, tmp_path, conditions):
    (report,) = fondsgraph.convert(sheet(tmp_path, conditions), tmp_path / "out")
    assert "closed-by-conditions" in codes(report.findings)
    ingested(archive, report.path)
    assert public_files(archive) == ["two.txt"]
    assert len(archive.query("SELECT * { ?unit a fg:Unit }", public=True)) == 3


def test_a_cell_that_closes_the_whole_unit_still_does(archive, tmp_path):
    (report,) = fondsgraph.convert(sheet(tmp_path, "Closed"), tmp_path / "out")
    ingested(archive, report.path)
    assert len(archive.query("SELECT * { ?unit a fg:Unit }", public=True)) == 2


@pytest.mark.parametrize(("conditions", "shown"), [(ACT, ["two.txt"]), ("Ask", ["one.txt", "two.txt"])])
def test_at_ingest_only_georgian_wording_closes(archive, tmp_path, conditions, shown):
    ingested(archive, sheet(tmp_path, conditions))
    assert public_files(archive) == shown


def test_files_that_stay_open_despite_field_8_are_named(archive, tmp_path):
    (report,) = fondsgraph.convert(sheet(tmp_path, ACT, "open"), tmp_path / "out")
    assert [f.location for f in report.findings if f.code == "conditions-close-nothing"] == ["GE_9_1"]
    ingested(archive, report.path)
    assert public_files(archive) == ["one.txt", "two.txt"]


@pytest.mark.parametrize("format", ["package", "bagit", "eark"])
def test_records_are_not_left_to_a_site_that_lacks_them(tmp_path, format):
    with pytest.raises(fondsgraph.FondsgraphError) as refused:
        fondsgraph.convert(sheet(tmp_path, ACT), tmp_path / "out", format=format, records=False)
    assert codes(refused.value.findings) == ["records-not-served"]
    assert not (tmp_path / "out").exists()


def test_edm_says_that_its_addresses_are_not_served(tmp_path):
    (report,) = fondsgraph.convert(sheet(tmp_path, ""), tmp_path / "out.xml", format="edm")
    assert "records-not-served" in codes(report.findings)


def test_a_folder_is_no_package_just_for_its_subfolders(archive, tmp_path):
    (folder := tmp_path / "delivery/metadata/descriptive").mkdir(parents=True)
    (folder / "ead.xml").write_text(FINDING_AID)
    assert ingested(archive, tmp_path / "delivery").format == "ead"


@pytest.mark.parametrize(
    ("mark", "format"),
    [("records", "package"), ("metadata/descriptive/A_dmdVersion-1", "package"), ("representations", "eark")],
)
def test_a_package_that_lost_its_mets_is_refused(tmp_path, mark, format):
    (folder := tmp_path / "metadata/descriptive").mkdir(parents=True)
    (folder / "ead.xml").write_text(FINDING_AID)
    (tmp_path / mark).mkdir()
    (report,) = fondsgraph.validate(tmp_path).inputs
    assert (report.format, codes(report.findings)) == (format, ["missing-file"])
