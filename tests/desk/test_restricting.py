from datetime import UTC, datetime

import pytest

from repository.archive import Archive
from tests.desk.material import file_names, fonds, picture, refused, values
from tests.repository.finding_aids import c, codes, deliver, outline, statements

SHEET = "identifier,title,files\nP,Photographs,a.png|b.png\n"


@pytest.fixture
def scans(archive, tmp_path):
    picture(tmp_path / "a.png", 10)
    picture(tmp_path / "b.png", 20)
    assert deliver(archive, SHEET, "list.csv").status == "ingested"
    return archive


def test_a_closure_opens_by_itself_on_its_day(held):
    held.close("A", ground="Law 5", until="2200-03-01")
    for day, is_open in (
        (datetime(2200, 2, 28, tzinfo=UTC), False),
        (datetime(2200, 3, 1, tzinfo=UTC), True),
    ):
        view = Archive(held.path, lambda day=day: day).public_view()
        assert view.is_unit(view.iri_in("A1")) == is_open


def test_a_closure_needs_a_ground_and_a_day_to_come(held):
    refused("ground-missing", held.close, "A", ground=" ")
    refused("bad-date", held.close, "A", ground="Law", until="2001-01-01")
    refused("bad-date", held.close, "A", ground="Law", until="next year")
    refused("unknown-field", held.close, "A", "parent", ground="Law")
    held.close("A", ground="Law")
    refused("not-closed", held.reopen, "A1")


def test_a_closed_field_stays_closed_when_it_is_edited_or_delivered_anew(archive):
    deliver(archive, fonds(did='<unitdate normal="1931">The flood year</unitdate>'))
    archive.close("A", "date", ground="Law")
    deliver(archive, fonds(did='<unitdate normal="1932">The fire year</unitdate>'))
    archive.edit("A", {"date": None})
    archive.edit("A", {"date": "1933"})
    assert not [
        row for row in statements(archive, public=True) if row[2].startswith("193") or '"193' in row[2]
    ]
    archive.reopen("A", "date")
    assert values(archive, "A", "fg:edtf", public=True) == ["1933"]


def test_a_delivery_does_not_lift_a_closure_that_its_supplier_once_shared(archive):
    deliver(archive, fonds(c("Case", code="C", internal=True)))
    archive.close("C", ground="Law")
    deliver(archive, fonds(c("Case", code="C")))
    assert "  Case" not in outline(archive, public=True)


def test_closing_a_file_closes_the_copies_migrated_from_it(scans, tmp_path):
    scans.migrate("P", "a.png", to="tiff")
    scans.migrate("P", "a.tif", picture(tmp_path / "a.gif", 10), tool="A converter")
    assert "and 2 migrated" in scans.close("P", file="a.png", ground="Law").summary
    assert file_names(scans, public=True) == ["b.png"]
    scans.migrate("P", "a.gif", picture(tmp_path / "a.bmp", 10), tool="A converter")
    assert file_names(scans, public=True) == ["b.png"]
    scans.reopen("P", file="a.png")
    assert file_names(scans, public=True) == ["a.bmp", "a.gif", "a.png", "a.tif", "b.png"]
    scans.close("P", file="a.tif", ground="Law")
    assert file_names(scans, public=True) == ["a.png", "b.png"]


@pytest.mark.parametrize("format", ["bagit", "package"])
def test_a_closed_file_and_its_copy_stay_closed_in_another_archive(scans, second_archive, tmp_path, format):
    scans.migrate("P", "a.png", to="tiff")
    scans.close("P", file="a.png", ground="Law")
    written = scans.export("P", tmp_path / "out.zip", format=format, allow_incomplete=True).path
    second_archive.ingest(written, allow_incomplete=True)
    assert file_names(second_archive) == ["a.png", "a.tif", "b.png"]
    assert file_names(second_archive, public=True) == ["b.png"]


def test_no_delivery_lifts_an_archivists_closure_of_a_file(scans, tmp_path):
    earlier = scans.export("P", tmp_path / "bag.zip", format="bagit").path
    scans.close("P", file="a.png", ground="Law")
    assert scans.ingest(earlier).ok
    assert file_names(scans, public=True) == ["b.png"]
    picture(tmp_path / "a.png", 99)
    assert codes(deliver(scans, SHEET, "list.csv")) == {"file-retired"}
    assert file_names(scans) == ["a.png", "b.png"]
    assert file_names(scans, public=True) == ["b.png"]


def test_a_suppliers_closure_of_a_file_reaches_a_copy_made_here(scans, second_archive, tmp_path):
    second_archive.ingest(scans.export("P", tmp_path / "one.zip", format="bagit").path)
    second_archive.migrate("P", "a.png", to="tiff")
    scans.close("P", file="a.png", ground="Law")
    second_archive.ingest(scans.export("P", tmp_path / "two.zip", format="bagit").path)
    assert file_names(second_archive) == ["a.png", "a.tif", "b.png"]
    assert file_names(second_archive, public=True) == ["b.png"]
