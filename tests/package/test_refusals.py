"""A package that is not what it says is refused whole, with every problem listed."""

import shutil
import zipfile

import pytest

import fondsgraph
from tests.package.packages import TURTLE, codes, edit, ingested, only, reseal
from tests.reference import needs_shared

pytestmark = needs_shared

RECORD, DESCRIPTION = "GE_1_02-1_10_1_1.png", "GE_1_02-1_3_2_dmdVersion-1.xml"


def errors(package, **options):
    return codes(fondsgraph.validate(package, **options).findings, "error")


def test_every_problem_is_listed_and_nothing_is_taken(archive, theirs):
    altered = only(theirs, RECORD)
    altered.write_bytes(altered.read_bytes()[::-1])
    only(theirs, "GE_1_02-1_3_1_2.png").unlink()
    (theirs / "records/extra.png").write_bytes(b"x")
    (theirs / "records/link.png").symlink_to(altered)
    edit(theirs / "root.xml", 'AMDID="amdSec-GE_1_02-1_3_2"', 'AMDID="amdSec-none"')
    edit(only(theirs, DESCRIPTION), "<userestrict>.*</userestrict>", "")
    (report,) = archive.ingest(theirs).inputs
    assert report.status == "refused"
    assert sorted((f.code, f.location.split("/")[-1]) for f in report.findings if f.severity == "error") == [
        ("checksum-mismatch", RECORD),
        ("checksum-mismatch", DESCRIPTION),
        ("dangling-reference", "root.xml, line 52"),
        ("link-in-package", "link.png"),
        ("missing-file", "root.xml, line 49"),
        ("required-field-missing", f"GE_1_02-1_3_2 ({DESCRIPTION}, line 4)"),
        ("size-mismatch", DESCRIPTION),
        ("unlisted-file", "extra.png"),
    ]
    assert archive.query("SELECT * { ?s ?p ?o }") == []
    assert [path for path in (archive.path / "files").rglob("*") if path.is_file()] == []


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('DMDID="dmdSec-GE_1_02-1_10_1"', 'DMDID="dmdSec-none"', ["dangling-reference"]),
        (
            "<fileSec",
            '<amdSec ID="x" CREATED="2021-01-01" STATUS="CURRENT"/><fileSec',
            ["dangling-reference"],
        ),
        (f'NAME="{RECORD}"', f'NAME="../{RECORD}"', ["path-outside-package", "unlisted-file"]),
        ('LABEL="GE_1_dmdV', 'LABEL="../GE_1_dmdV', ["path-outside-package", "unlisted-file"]),
        ('STATUS="PREVIOUS"', 'STATUS="CURRENT"', ["several-current-versions"]),
        ('(dmdSec-GE_1_02-1_10" [^>]*)CURRENT', r"\1PREVIOUS", ["no-current-version"]),
        (' OWNERID="[^"]*"', "", ["required-attribute-missing"]),
        ("<agent.*</agent>", "", ["required-element-missing"]),
        ('LOCTYPE="URL"', 'LOCTYPE="OTHER"', ["required-attribute-missing"]),
        ("</mets>", "", ["xml-ill-formed"]),
        ("<mets .*", "<catalogue/>", ["not-mets"]),
    ],
)
def test_a_fault_in_root_xml_is_named(theirs, old, new, expected):
    edit(theirs / "root.xml", old, new)
    assert errors(theirs) == expected


@pytest.mark.parametrize("start", ["../", "%2E%2E/", "{folder}/", "file://{folder}/", "records/../../"])
def test_a_link_out_of_the_package_is_not_followed(ours, start):
    shutil.move(only(ours, RECORD), ours.parent)
    link = start.format(folder=ours.parent) + RECORD
    edit(ours / "root.xml", f'href="records/[^"]*{RECORD}"', f'href="{link}"')
    assert errors(reseal(ours)) == ["path-outside-package"]


def test_a_zip_entry_that_leaves_the_package_is_refused(theirs, tmp_path):
    path = shutil.make_archive(tmp_path / "sip", "zip", theirs.parent)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("GE_1/../../escaped.txt", "x")
    assert errors(path) == ["path-outside-package"]


def test_root_xml_as_a_link_is_not_read(theirs, tmp_path):
    (theirs / "root.xml").symlink_to(shutil.move(theirs / "root.xml", tmp_path))
    assert errors(theirs) == ["link-in-package", "missing-file"]


def test_a_package_without_root_xml_is_not_taken_for_a_folder_of_finding_aids(theirs):
    (theirs / "root.xml").unlink()
    assert errors(theirs) == ["missing-file"]


def test_naming_root_xml_itself_says_to_name_the_folder(theirs):
    (finding,) = fondsgraph.validate(theirs / "root.xml").findings
    assert "Name the package's folder" in finding.message


def test_a_finding_aid_called_root_xml_is_no_package(archive, theirs):
    folder = theirs.parent / "finding-aids"
    folder.mkdir()
    only(theirs, DESCRIPTION).rename(folder / "root.xml")
    assert ingested(archive, folder).format == "ead"


def test_a_missing_or_unlisted_description_is_an_error(theirs):
    only(theirs, DESCRIPTION).rename(theirs / "metadata/descriptive/other.xml")
    assert errors(theirs) == ["missing-file", "unlisted-file"]


@pytest.mark.parametrize(("content", "code"), [("<ead>", "xml-ill-formed"), ("<mods/>", "not-ead")])
def test_a_description_that_is_not_ead_is_an_error(theirs, content, code):
    only(theirs, DESCRIPTION).write_text(content)
    assert errors(reseal(theirs)) == [code]


def test_a_package_without_descriptions_is_refused(theirs):
    shutil.rmtree(theirs / "metadata")
    shutil.rmtree(theirs / "records")
    edit(theirs / "root.xml", "<dmdSec.*</fileSec>", "")
    assert errors(theirs) == ["no-description"]


def test_a_record_of_no_unit_is_an_error(theirs):
    only(theirs, RECORD).rename(theirs / "records/scan.png")
    edit(theirs / "root.xml", f'NAME="{RECORD}"', 'NAME="scan.png"')
    edit(theirs / "root.xml", '(fileSec-GE_1|fileSec-GE_1_02-1_10_1)"', 'x"')
    edit(theirs / "root.xml", ' (DMDID|AMDID)="[^"]*10_1"', "")
    assert errors(theirs) == ["file-without-unit"]


def test_units_that_are_each_others_parents_are_refused(theirs):
    edit(only(theirs, "GE_1_02-1_3_dmd*"), "<p>GE_1_02-1</p>", "<p>GE_1_02-1_3_1</p>")
    assert errors(reseal(theirs)) == ["hierarchy-cycle"]


def test_the_package_checksum_binds_only_where_its_method_is_declared(theirs, ours):
    for package, severity in ((theirs, "warning"), (ours, "error")):
        only(package, "format-report.txt").write_text("changed")
        found = [(f.code, f.severity) for f in fondsgraph.validate(package).findings]
        assert found == [("package-checksum-mismatch", severity)]


def test_a_turtle_that_was_changed_breaks_the_seal(ours):
    edit(ours / TURTLE, "fg:closure", "fg:note")
    assert errors(ours) == ["package-checksum-mismatch"]


def test_missing_fields_are_errors_only_in_a_finished_package(archive, theirs, tmp_path):
    edit(only(theirs, DESCRIPTION), '<genreform type="document-kind">[^<]*</genreform>', "")
    assert errors(reseal(theirs)) == ["required-field-missing"]
    assert errors(theirs, allow_incomplete=True) == []
    edit(theirs / "root.xml", '"FINISHED"', '"NOT FINISHED"')
    assert codes(ingested(archive, theirs).findings, "warning") == ["required-field-missing"]
    report = archive.export("GE_1", tmp_path / "out")
    assert 'RECORDSTATUS="NOT FINISHED"' in (report.path / "root.xml").read_text()
    assert [(f.message.split("”")[0], f.location) for f in report.findings] == [
        ("“Kind of document", "GE_1_02-1_3_2")
    ]
