"""What an archive may conclude from a loosely filled root.xml, and what it gives back."""

import shutil

import pytest

import fondsgraph
from tests.package.packages import codes, edit, elements, ingested, only, reseal, without_turtle
from tests.reference import needs_shared

pytestmark = needs_shared

CLOSED = "GE_1_02-1_3_2_1.png"
OWN_CHECKSUM = r'(<file [^>]*) CHECKSUM="\w+" CHECKSUMTYPE="[^"]+"'


def checked(archive):
    query = "SELECT ?name { ?event a <http://id.loc.gov/vocabulary/preservation/eventType/fix> ; "
    return sorted(row["name"] for row in archive.query(query + "prov:used/premis:originalName ?name }"))


def break_seal(package):
    edit(package / "root.xml", r'(<mets [^>]*CHECKSUM=")\w+', r"\g<1>0")


def test_without_checksums_no_fixity_check_is_claimed(archive, theirs):
    edit(theirs / "root.xml", OWN_CHECKSUM, r"\1")
    break_seal(theirs)
    ingested(archive, theirs)
    assert checked(archive) == []


def test_the_package_checksum_vouches_for_every_record(archive, theirs):
    edit(theirs / "root.xml", OWN_CHECKSUM, r"\1")
    ingested(archive, theirs)
    assert len(checked(archive)) == 4


def test_the_fixity_check_names_only_what_was_verified(archive, theirs):
    edit(theirs / "root.xml", '"MD5"', '"MNP"')
    break_seal(theirs)
    ingested(archive, theirs)
    assert checked(archive) == ["GE_1_02-1_10_1_1.png", "GE_1_02-1_3_1_1.png"]


@pytest.mark.parametrize("format", ["package", "bagit", "eark"])
@pytest.mark.parametrize(("records", "count"), [(True, 4), (False, 0)])
def test_only_records_that_came_were_checked(accepted, archive, tmp_path, format, records, count):
    ingested(archive, accepted.export("GE_1", tmp_path / "a.zip", format=format, records=records).path)
    notes = archive.query('SELECT ?file { ?e premis:note "Checked on receipt of a.zip" ; prov:used ?file }')
    assert len(notes) == count


def test_a_checksum_without_a_type_is_verified(theirs):
    edit(theirs / "root.xml", r'(<(file|mdRef) [^>]*) CHECKSUMTYPE="[^"]+"', r"\1")
    assert fondsgraph.validate(theirs).findings == []
    only(theirs, CLOSED).write_bytes(b"x" * 487)
    assert codes(fondsgraph.validate(theirs).findings, "error") == ["checksum-mismatch"]


def test_a_size_in_other_units_is_a_warning(theirs):
    edit(theirs / "root.xml", 'SIZE="487"', 'SIZE="0.5 KB"')
    report = fondsgraph.validate(theirs)
    assert report.valid and set(codes(report.findings)) == {"unreadable-size"}


@pytest.mark.parametrize("other", ["GE_1", "GE_1_02-1_3", "GE_1_02-1_3_1"])
def test_a_record_listed_under_several_units_stays_closed(archive, theirs, other):
    edit(theirs / "root.xml", 'DMDID="(dmdSec-GE_1_02-1_3_2)"', rf'DMDID="dmdSec-{other} \1"')
    ingested(archive, theirs)
    query = f'SELECT ?code {{ ?u dcterms:identifier ?code ; fg:file/premis:originalName "{CLOSED}" }}'
    assert archive.query(query) == [{"code": "GE_1_02-1_3_2"}]
    assert archive.query(query, public=True) == []


@pytest.mark.parametrize("literal", [False, True])
def test_the_depositors_kind_of_link_is_written_again(archive, second_archive, theirs, tmp_path, literal):
    edit(theirs / "root.xml", 'LOCTYPE="URL"', 'LOCTYPE="OTHER" OTHERLOCTYPE="SYSTEM"')
    ingested(archive, theirs)
    ingested(second_archive, archive.export("GE_1", tmp_path / "one", literal=literal).path)
    links = elements(second_archive.export("GE_1", tmp_path / "two", literal=literal).path, "mdRef")
    assert {(link["LOCTYPE"], link["OTHERLOCTYPE"]) for link in links} == {("OTHER", "SYSTEM")}


@pytest.mark.parametrize("prepare", [reseal, without_turtle])
def test_a_record_known_by_a_urn_keeps_it(archive, second_archive, theirs, tmp_path, prepare):
    shutil.rmtree(theirs / "records")
    edit(theirs / "root.xml", "https://archive.example/", "urn:example:")
    ingested(archive, theirs)
    (scan := tmp_path / "scan.txt").write_text("A record that is in the package")
    archive.attach("GE_1", scan)
    package = archive.export("GE_1", tmp_path / "out").path
    owners = {file["OWNERID"] for file in elements(theirs, "file")}
    assert owners < {file["OWNERID"] for file in elements(package, "file")}
    ingested(second_archive, prepare(package))
    assert {row["at"] for row in second_archive.query("SELECT ?at { ?f fg:heldElsewhere ?at }")} == owners
