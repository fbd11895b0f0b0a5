"""The ways in which other systems might fill in what the standard leaves open."""

import re
import shutil
import unicodedata
from datetime import UTC, datetime

import pytest

from crosswalks.checksums.haval import Haval
from crosswalks.job import Job
from crosswalks.package.reading import read_package
from crosswalks.package.restrictions import restricts
from ontology.closures import COPYING, FILES, closures_of
from ontology.entities import name_of
from ontology.preservation import event_type_of
from ontology.terms import DCTERMS, FG, PREMIS, PROV
from tests.package.packages import SAMPLE, TURTLE, codes, edit, ingested, only, reseal
from tests.reference import needs_shared

pytestmark = needs_shared

CLOSED = "GE_1_02-1_3_2_dmdVersion-1.xml"


def read(package):
    job = Job("https://archive.example/", datetime.now(UTC))
    return read_package(package, job), codes(job.findings)


def summary(holdings, *, versions=True):
    """The tree, with each unit's versions, closures and records, and the migrations."""
    units = [
        (
            unit.text(DCTERMS.identifier),
            [child.text(DCTERMS.identifier) for child in unit.children],
            versions and [(v.number, v.text(DCTERMS.title)) for v in (*unit.versions, unit)],
            [closure.scope for closure in closures_of(unit)],
            [(file.text(FG.operator), file.content.read_bytes()) for file in unit.files],
        )
        for unit in holdings.units()
    ]
    migrations = [event for event in holdings.events if event_type_of(event) == "migration"]
    return units, [
        (e.text(PROV.endedAtTime), e.text(PREMIS.note), len(e.links(PROV.used))) for e in migrations
    ]


@pytest.fixture(scope="module")
def expected():
    return summary(read(SAMPLE)[0])


@pytest.mark.parametrize(
    ("old", "new", "warnings"),
    [
        (' xmlns="http://www.loc.gov/METS/"', "", []),
        ("AMDID", "ADMID", []),
        (r'MIGRATION(DATE="[^"]*") MIGRATION', r'xmlns:MIGRATION="urn:m" MIGRATION:\1 MIGRATION:', []),
        ("MIGRATION", "MIGRATION:", ["names-as-printed"]),
        ("SCANEROPERATOR", "SCANER OPERATOR", ["names-as-printed"]),
        ("SCANEROPERATOR", "SCANER_OPERATOR", []),
        (' xmlns:csip="[^"]*"', "", ["names-as-printed"]),
        (r'\.dmdVersion-1"', '"', []),
        (r'3_1\.2"', '3_1"', []),
        (' LABEL="GE[^"]*"', "", []),
        (' (DMDID|AMDID)="[^"]*2"', "", []),
        (' DMDID="[^"]*"', "", []),
        ('"CURRENT"', '"Current"', []),
        ('LOCTYPE="URL"', 'LOCTYPE="OTHER" OTHERLOCTYPE="SYSTEM"', []),
        ('LOCTYPE="URL"', 'LOCTYPE="FTP"', ["value-not-listed"]),
        ("2020-11-05T14:30:00", "05.11.2020 14:30:00", []),
        ('CREATEDATE="[^"]*"', 'CREATEDATE="spring"', ["unreadable-time"]),
        ('CHECKSUM="([^"]*)"', lambda found: found[0].upper(), []),
        ('CHECKSUMTYPE="MD5"', 'CHECKSUMTYPE="MNP"', ["checksum-unverifiable"] * 6),
        ("(<mets[^>]*)SHA-256", r"\1MNP", ["checksum-unverifiable"]),
        ('OBJID="GE_1"', 'OBJID="GE_2"', ["package-identifier-differs"]),
        ('(<dmdSec ID="dmdSec-GE_1_02-1_3".*)(<dmdSec ID="dmdSec-GE_1_02-1_10".*</dmdSec>)', r"\2\1", []),
    ],
)
def test_root_xml_is_read_however_it_is_spelled(theirs, expected, old, new, warnings):
    edit(theirs / "root.xml", old, new)
    holdings, found = read(theirs)
    assert (summary(holdings), found) == (expected, warnings)


def test_an_agent_may_be_all_attributes_with_its_number_as_the_note_type(theirs):
    new = r'<agent \1 NAME="\2" NOTE="On leave" csip:NOTETYPE="\3"/>'
    edit(theirs / "root.xml", r"<agent ([^>]*)><name>([^<]*)</name><note[^>]*>(\d+)</note></agent>", new)
    (creation,) = read(theirs)[0].receipt.events
    assert {(p.text(FG.personalNumber), p.text(FG.staffNote)) for p in creation.parts(FG.packageAgent)} == {
        ("200000001", "On leave"),
        ("01000000099", "On leave"),
    }


def test_files_are_found_wherever_they_lie(theirs, expected):
    for path in [*theirs.glob("metadata/descriptive/**/*.xml"), *theirs.rglob("*.png")]:
        path.rename(theirs / path.name)
    (theirs / "records/.DS_Store").write_text("litter")
    holdings, found = read(theirs)
    assert (summary(holdings), found) == (expected, ["package-checksum-mismatch"])


def test_records_with_one_name_are_told_apart_by_their_folders(theirs, expected):
    for path in list(theirs.rglob("*_1.png")):
        path.rename(path.with_name("1.png"))
    edit(theirs / "root.xml", r'NAME="[^"]*_1\.png"', 'NAME="1.png"')
    edit(theirs / "root.xml", r' CHECKSUM="\w+" CHECKSUMTYPE="[^"]*"></file>', "/>")
    assert summary(read(reseal(theirs))[0]) == expected


def test_records_that_no_checksum_vouches_for_are_reported(theirs):
    edit(theirs / "root.xml", r' CHECKSUM="\w+" CHECKSUMTYPE="[^"]*"></file>', "/>")
    assert read(theirs)[1] == []
    only(theirs, "GE_1_02-1_10_1_1.png").write_bytes(b"x" * 487)
    assert read(theirs)[1] == ["checksum-absent", "package-checksum-mismatch"]


def test_parents_follow_from_identifiers_where_none_is_stated(theirs, expected):
    for path in theirs.rglob("GE_1_02*.xml"):
        edit(path, '<odd type="parent-identifier">.*?</odd>', "")
    assert summary(read(reseal(theirs))[0]) == expected


def test_a_unit_whose_parent_is_absent_goes_under_the_nearest(theirs):
    only(theirs, "GE_1_02-1_10_dmd*").unlink()
    edit(theirs / "root.xml", '<dmdSec ID="dmdSec-GE_1_02-1_10".*?</dmdSec>', "")
    holdings, found = read(reseal(theirs))
    assert summary(holdings)[0][1][:2] == ("GE_1_02-1", ["GE_1_02-1_3", "GE_1_02-1_10_1"])
    assert "parent-not-in-package" in found


@pytest.mark.parametrize("has_one_section", [True, False])
def test_one_ead_file_may_hold_the_whole_tree(accepted, theirs, has_one_section):
    shutil.rmtree(theirs / "metadata/descriptive")
    whole = accepted.export("GE_1", theirs / "metadata/descriptive/tree.xml", format="ead").path
    edit(whole, ' altrender="[^"]*"|<dao [^>]*>', "")
    edit(theirs / "root.xml", 'LABEL="GE_1[^"]*"', 'LABEL="tree.xml"')
    edit(theirs / "root.xml", r'<dmdSec ID="[^"]*\.dmdVersion.*?</dmdSec>', "")
    if has_one_section:
        edit(theirs / "root.xml", '<dmdSec ID="dmdSec-GE_1_.*</dmdSec>', "")
        edit(theirs / "root.xml", 'DMDID="[^"]*"', 'DMDID="dmdSec-GE_1"')
    assert summary(read(reseal(theirs))[0], versions=False) == summary(read(SAMPLE)[0], versions=False)


def test_a_description_may_be_wrapped_in_root_xml(theirs, expected):
    path = only(theirs, CLOSED)
    wrapped = f'<mdWrap MDTYPE="EAD"><xmlData>{path.read_text().partition("?>")[2]}</xmlData></mdWrap>'
    path.unlink()
    edit(theirs / "root.xml", f"<mdRef [^>]*{re.escape(CLOSED)}[^>]*>", wrapped)
    assert summary(read(reseal(theirs))[0]) == expected


def test_records_may_stay_on_a_server(theirs):
    shutil.rmtree(theirs / "records")
    holdings, found = read(reseal(theirs))
    assert found == ["records-elsewhere"]
    assert next(holdings.files()).text(FG.heldElsewhere) == "https://archive.example/GE_1_02-1_3_1/1"


def test_a_package_checksum_may_be_a_shorter_haval(theirs):
    def haval(content):
        hasher = Haval(bits=128, passes=3)
        hasher.update(content)
        return hasher.hexdigest()

    paths = sorted(str(path.relative_to(theirs)) for path in theirs.glob("*/**/*") if path.is_file())
    listing = "".join(f"{haval((theirs / name).read_bytes())}  {name}\n" for name in paths)
    edit(
        theirs / "root.xml",
        r'(<mets[^>]*CHECKSUM=")[^>]*',
        rf'\g<1>{haval(listing.encode())}" CHECKSUMTYPE="HAVAL"',
    )
    assert read(theirs)[1] == []


def test_versions_with_one_number_are_both_kept(theirs, expected):
    edit(theirs / "root.xml", 'GROUPID="dmdVersion-2"', 'GROUPID="dmdVersion-1"')
    holdings, found = read(theirs)
    assert (summary(holdings), found) == (expected, ["versions-renumbered"])


def test_what_is_not_carried_is_reported(theirs):
    (theirs / "README.txt").write_text("For the archivist")
    (theirs / "metadata/preservation/report.bin").write_bytes(b"\xff\x00")
    assert read(reseal(theirs))[1] == ["report-not-carried", "unexpected-file"]


@pytest.mark.parametrize(
    "wording",
    ["შეზღუდვის გარეშე", "„შეზღუდვის  გარეშე“.", "შეზღუდვის გარეშე".upper(), '"No\u00a0Restriction"'],
)
def test_no_restriction_is_known_however_it_is_typed(wording):
    assert not restricts(wording)
    assert restricts(f"{wording} 2030")


def test_a_restriction_on_copying_keeps_files_out_of_public_packages_only(archive, theirs, tmp_path):
    edit(only(theirs, "GE_1_02-1_10_1_dmd*"), "<userestrict><p>[^<]*", "<userestrict><p>საავტორო უფლება")
    holdings, _ = read(reseal(theirs))
    assert [closure.scope for unit in holdings.units() for closure in closures_of(unit)] == [FILES, COPYING]
    ingested(archive, theirs)
    assert len(archive.query("SELECT * { [] fg:file ?file }", public=True)) == 3
    assert len(list(archive.export("GE_1", tmp_path / "out", public=True).path.rglob("*.png"))) == 2


def test_our_own_wording_closes_nothing_that_we_did_not_close(ours):
    edit(only(ours, CLOSED), ' altrender="{closed=[^"]*"', "")
    (ours / TURTLE).unlink()
    assert not any(closures_of(unit) for unit in read(reseal(ours))[0].units())


def test_an_edit_to_our_ead_outranks_the_turtle(ours):
    edit(only(ours, CLOSED), "<unittitle>[^<]*", "<unittitle>Corrected")
    holdings, found = read(reseal(ours))
    assert found == ["graph-passed-over"]
    assert "Corrected" in [unit.text(DCTERMS.title) for unit in holdings.units()]


@pytest.mark.parametrize(
    "added",
    [
        "this is not Turtle",
        '<urn:x:unit> a fg:Unit ; dcterms:title "Unlisted" .',
        "<{base}id/GE_1> fg:file <urn:x:file> . <urn:x:file> a premis:File .",
        "<{base}id/GE_1> dcterms:isPartOf <{base}id/GE_1_02-1> .",
    ],
)
def test_turtle_that_differs_from_root_xml_is_passed_over(accepted, ours, expected, added):
    with (ours / TURTLE).open("a") as stream:
        stream.write(added.format(base=accepted.base_url))
    holdings, found = read(reseal(ours))
    assert (summary(holdings), found) == (expected, ["graph-passed-over"])


def test_turtle_cannot_speak_of_what_the_archive_holds_already(archive, ours, tmp_path):
    (tmp_path / "own.csv").write_text("identifier,title\nOWN,Our own fonds\n")
    (root,) = ingested(archive, tmp_path / "own.csv").roots
    with (ours / TURTLE).open("a") as stream:
        stream.write(f'<{root}> dcterms:title "Overwritten" .')
    ingested(archive, reseal(ours))
    assert not archive.query('ASK { ?s ?p "Overwritten" }')


def test_our_package_survives_a_copy_through_macos(archive, theirs, tmp_path):
    name = "café.png"
    only(theirs, "GE_1_02-1_10_1_1.png").rename(theirs / "records" / name)
    edit(theirs / "root.xml", "GE_1_02-1_10_1_1.png", name)
    ingested(archive, theirs)
    package = archive.export("GE_1", tmp_path / "out").path
    record = only(package, name)
    record.rename(record.with_name(unicodedata.normalize("NFD", name)))
    (record.parent / ".DS_Store").write_text("litter")
    holdings, found = read(package)
    assert (found, bool(holdings.origin)) == ([], True)
    assert name in [file.text(PREMIS.originalName) for file in holdings.files()]


def test_a_bare_code_is_the_same_agent_as_a_named_one():
    holdings, _ = read(SAMPLE)
    document = next(unit for unit in holdings.units() if unit.links(FG.author))
    assert document.links(FG.author) == document.links(DCTERMS.creator)
    assert name_of(holdings.entities[document.link(FG.author)]) == "სამელიორაციო სამმართველო"
