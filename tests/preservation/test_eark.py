"""E-ARK packages that others have made."""

import csv
import hashlib
import re

import pytest

import fondsgraph
from tests.preservation.material import FINDING_AID, errors, files_of, warnings, write
from tests.reference import CORPUS, needs_shared

METS = """<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
 xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS" OBJID="P-1" LABEL="Invented papers" TYPE="Mixed"
 PROFILE="https://earkcsip.dilcis.eu/profile/E-ARK-CSIP.xml">
<metsHdr CREATEDATE="2020-01-01T00:00:00" csip:OAISPACKAGETYPE="SIP">
<agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE"><name>Packer</name></agent></metsHdr>
{sections}<fileSec ID="s"><fileGrp ID="g">{files}</fileGrp></fileSec>
<structMap LABEL="CSIP"><div><fptr FILEID="g"/></div></structMap></mets>"""
RECORD = "representations/r/data/a.txt"


def package(folder, files=None, sections="", more=""):
    files = files or {RECORD: "abc"}
    listed = "".join(
        f'<file SIZE="{len(content)}" CHECKSUM="{hashlib.md5(content.encode()).hexdigest()}" '
        f'CHECKSUMTYPE="MD5"><FLocat xlink:href="{name}"/></file>\n'
        for name, content in files.items()
    )
    write(folder, {**files, "METS.xml": METS.format(sections=sections, files=listed + more)})
    return folder


def wrapped(kind, xml):
    return f'<dmdSec ID="d"><mdWrap MDTYPE="{kind}"><xmlData>{xml}</xmlData></mdWrap></dmdSec>'


@needs_shared
def test_the_corpus_gives_the_expected_results(archive):
    with (CORPUS / "expected_other.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["path"].startswith("eark/")]
    details = {row["path"].removesuffix("/METS.xml"): row["detail"] for row in rows}
    packages = sorted((CORPUS / "eark").glob("*/*"))
    assert len(packages) == 7
    for path in packages:
        (report,) = archive.ingest(path).inputs
        detail = details[path.relative_to(CORPUS).as_posix()]
        assert (report.format, report.status) == ("eark", "ingested" if "peer" in path.parts else "refused")
        missing = [f.message.split("”")[0][1:] for f in report.findings if f.code == "missing-file"]
        assert missing == re.findall(r"missing ([^\s;]+)", detail)
        altered = {f.location for f in report.findings if f.code == "checksum-mismatch"}
        assert altered == set(re.findall(r"checksum differs ([^\s;]+)", detail))
        assert sum("with CRLF" in f.message for f in report.findings) == detail.count("with CRLF")


@needs_shared
def test_the_peer_packages_are_described_and_whole(archive):
    peers = sorted((CORPUS / "eark/peer").iterdir())
    assert archive.ingest(peers).ok
    assert [line.title for line in archive.tree()] == ["Example", "First SIP example"]
    assert sorted(files_of(archive, public=True).values()) == [
        ["documentation.pdf"],
        ["file_example_TIFF_1MB.tiff"],
    ]
    assert "documentation/documentation.pdf" in files_of(archive)["9bd73cef-b56c-4a0e-87c3-22dcea384c6c"]
    assert archive.query('ASK { ?u dcterms:creator/foaf:name "KEEP Solutions" }')
    assert [each.status for each in archive.ingest(peers).inputs] == ["unchanged"] * 2


@pytest.mark.parametrize(
    ("code", "written", "wrong"),
    [
        ("eark-requirement", 'OBJID="P-1"', ""),
        ("eark-requirement", "Packer", " "),
        ("eark-requirement", 'CHECKSUMTYPE="MD5"', ""),
        ("eark-requirement", "</fileGrp>", "<file/></fileGrp>"),
        ("size-mismatch", 'SIZE="3"', 'SIZE="4"'),
        ("checksum-mismatch", 'CHECKSUM="9', 'CHECKSUM="8'),
        ("dangling-reference", 'FILEID="g"', 'FILEID="h"'),
        ("missing-file", "<fptr", '<mptr xlink:href="representations/r/METS.xml"/><fptr'),
        ("path-outside-package", "<fptr", '<mptr xlink:href="..%2FMETS.xml"/><fptr'),
        ("path-outside-package", "</fileGrp>", '<file><FLocat xlink:href="file:///x"/></file></fileGrp>'),
        ("xml-ill-formed", "</mets>", ""),
    ],
)
def test_each_fault_is_refused_by_name(tmp_path, code, written, wrong):
    mets = package(tmp_path) / "METS.xml"
    mets.write_text(mets.read_text().replace(written, wrong))
    assert errors(fondsgraph.validate(tmp_path).inputs[0]) == [code]


def test_an_unlisted_record_is_an_error_and_any_other_file_a_warning(tmp_path):
    write(package(tmp_path), {"representations/r/data/b.txt": "", "documentation/c.txt": ""})
    (report,) = fondsgraph.validate(tmp_path).inputs
    assert {(f.severity, f.location) for f in report.findings} == {
        ("error", "representations/r/data/b.txt"),
        ("warning", "documentation/c.txt"),
    }


def test_representations_and_folders_become_units(archive, tmp_path):
    names = ["representations/master/data/box 1/a+b.txt", "representations/access/data/a.txt"]
    assert archive.ingest(package(tmp_path / "p", {name: name for name in names})).ok
    tree = [(line.depth, line.code, line.title) for line in archive.tree()]
    assert tree == [(0, "P-1", "Invented papers"), (1, "", "access"), (1, "", "master"), (2, "", "box 1")]
    assert files_of(archive, public=True) == {"access": ["a.txt"], "box 1": ["a+b.txt"]}


def test_a_wrapped_finding_aid_describes_and_closes(archive, tmp_path):
    records = {f"representations/r/data/{name}": name for name in ("M_1_1.txt", "M_2.txt")}
    assert archive.ingest(package(tmp_path / "p", records, wrapped("EAD", FINDING_AID.partition("\n")[2]))).ok
    assert files_of(archive) == {"M/1/1": ["M_1_1.txt"], "M/2": ["M_2.txt"]}
    assert list(files_of(archive, public=True)) == ["M/1/1"]


def test_wrapped_dublin_core_embedded_content_and_addresses_are_read(archive, tmp_path):
    title = '<title xmlns="http://purl.org/dc/elements/1.1/">Minutes</title>'
    more = (
        '<file ID="inside"><FContent><binData>YWJj</binData></FContent></file>'
        '<file><FLocat xlink:href="https://files.example/far%20away.tif"/></file>'
    )
    (report,) = archive.ingest(package(tmp_path / "p", sections=wrapped("DC", title), more=more)).inputs
    assert warnings(report) == ["file-held-elsewhere"]
    assert [line.title for line in archive.tree()] == ["Minutes"]
    assert files_of(archive) == {"P-1": ["a.txt", "far away.tif", "inside"]}
    assert archive.audit().ok
