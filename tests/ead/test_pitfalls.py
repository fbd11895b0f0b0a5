from tests.ead.aids import codes, losses, public_text
from tests.reference import SAMPLES, needs_shared

pytestmark = needs_shared
PITFALLS = SAMPLES / "pitfalls"


def count_units(archive, public=False):
    return len(archive.query("SELECT ?u { ?u a fg:Unit }", public=public))


def test_dates(archive):
    (report,) = archive.ingest(PITFALLS / "dates.xml").inputs
    rows = archive.query("SELECT * { ?u dcterms:identifier ?code ; fg:earliest ?from ; fg:latest ?to }")
    ranges = {row["code"]: (row["from"], row["to"]) for row in rows}
    assert ranges["D1"] == ("1931-03-01", "1931-03-31")
    assert ranges["D2"] == ("1925-01-01", "1997-12-31")
    assert ranges["D3"][0].startswith("0850")
    assert ranges["D5"] == ("1901-01-01", "1959-12-31")
    assert ranges["D6"] == ("1888-01-01", "1889-12-31")
    assert "D7" not in ranges
    assert [code for code in codes(report.findings) if "date" in code] == ["reversed-date"]
    assert count_units(archive) == 8


def test_markup_and_dates_come_back(archive, tmp_path):
    for name in ("markup.xml", "dates.xml"):
        (report,) = archive.ingest(PITFALLS / name).inputs
        export = archive.export(report.roots[0], tmp_path / name, format="ead").path
        totals, lines = losses(PITFALLS / name, export)
        assert (lines, totals["words moved"]) == ([], 0)
        assert archive.ingest(PITFALLS / name).inputs[0].status == "unchanged"
    assert archive.query('SELECT ?t { ?u dcterms:identifier "M&M 1/2" ; dcterms:title ?t }') == [
        {"t": "Mill <b> papers"}
    ]


def test_same_code(archive):
    for name in ("same-code-a.xml", "same-code-b.xml"):
        archive.ingest(PITFALLS / name)
    assert count_units(archive) == 2


def test_entities(archive):
    (report,) = archive.ingest(PITFALLS / "entities.xml").inputs
    assert archive.query("SELECT ?t { ?u dcterms:title ?t }") == [{"t": "Cafés of Exampleton"}]
    assert any("address" in finding.message for finding in report.findings)


def test_internal(archive, second_archive, tmp_path):
    archive.ingest(PITFALLS / "internal.xml")
    assert (count_units(archive), count_units(archive, public=True)) == (4, 2)
    assert "STAFFONLY" not in public_text(archive)
    for format in ("ead", "eadi"):
        shown = archive.export("CL", tmp_path / f"{format}.xml", format=format, public=True).path.read_text()
        assert "Reports and case notes." in shown
        assert "STAFFONLY" not in shown
    whole = archive.export("CL", tmp_path / "whole.xml", format="ead").path
    assert losses(PITFALLS / "internal.xml", whole)[1] == []
    second_archive.ingest(archive.export("CL-2-1", tmp_path / "one.xml", format="ead").path)
    assert (count_units(second_archive), count_units(second_archive, public=True)) == (1, 0)
