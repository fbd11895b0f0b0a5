"""A SIP as the standard's tables have it: accepted, exported, and taken in by a second archive."""

import hashlib
import subprocess
import zipfile

import pytest
from lxml import etree

import fondsgraph
from crosswalks.checksums import CHECKSUM_TYPES
from ontology.fields import BY_NAME
from ontology.profiles.georgia import NUMBERED_FIELDS
from tests.cli import run
from tests.package.packages import (
    SAMPLE,
    codes,
    elements,
    graph_of,
    ingested,
    only,
    outline,
    without_turtle,
)
from tests.reference import assert_tool_passes, needs_shared, schema_errors

pytestmark = needs_shared

STAFF_ONLY = ("01000000099", "თამარ სკანერაძე", "ლევან რედაქტორაძე", "დასაზუსტებელია")
FILES = "SELECT ?name { ?unit fg:file/premis:originalName ?name } ORDER BY ?name"
MIGRATIONS = """SELECT DISTINCT ?time ?tool ?note ?code {
    ?event a eventType:mig ; prov:endedAtTime ?time ; prov:wasAssociatedWith/foaf:name ?tool ;
           premis:note ?note ; prov:used/dcterms:identifier ?code }"""


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_seven_units_stand_on_four_levels_with_3_before_10(accepted):
    assert [(depth, code.removeprefix("GE_1")) for depth, code, *_ in outline(accepted)] == [
        *((0, ""), (1, "_02-1")),
        *((2, "_02-1_3"), (3, "_02-1_3_1"), (3, "_02-1_3_2")),
        *((2, "_02-1_10"), (3, "_02-1_10_1")),
    ]


def test_one_document_has_all_21_fields_an_earlier_version_and_a_migration(accepted):
    stated = {
        row["p"] for row in accepted.query('SELECT ?p { [] dcterms:identifier "GE_1_02-1_3_1" ; ?p [] }')
    }
    assert {BY_NAME[name].term.value for names in NUMBERED_FIELDS.values() for name in names} <= stated
    (version,) = accepted.query(
        "SELECT * { [] dcterms:isVersionOf/dcterms:identifier ?of ; fg:snapshot ?was }"
    )
    assert version["of"] == "GE_1_02-1_3_1"
    assert "სათაური დასაზუსტებელია" in version["was"]
    assert accepted.query(MIGRATIONS) == [
        {"time": "2020-11-05T14:30:00", "tool": "ImageMagick 7", "note": "BMP → PNG", "code": "GE_1_02-1_3_1"}
    ]


def test_the_date_received_is_no_part_of_the_range(accepted):
    ranges = accepted.query("SELECT * { [] dcterms:identifier ?code ; fg:earliest ?from ; fg:latest ?to }")
    assert {"code": "GE_1", "from": "2017-01-01", "to": "2019-12-31"} in ranges
    assert {"code": "GE_1_02-1_3_2", "from": "2019-06-04", "to": "2019-06-04"} in ranges


def test_restricted_files_and_personal_details_are_for_staff(accepted):
    every, public = ({row["name"] for row in accepted.query(FILES, public=p)} for p in (False, True))
    assert (len(every), every - public) == (4, {"GE_1_02-1_3_2_1.png"})
    staff, shown = (str(accepted.query("SELECT * { ?s ?p ?o }", public=p)) for p in (False, True))
    assert [(word in staff, word in shown) for word in STAFF_ONLY] == [(True, False)] * len(STAFF_ONLY)


def test_acceptance_is_recorded_and_the_depositors_files_are_untouched(archive, theirs):
    before = contents(theirs)
    ingested(archive, theirs)
    types = {row["type"][-3:] for row in archive.query("SELECT ?type { [] a premis:Event, ?type }")}
    assert {"ipc", "val", "fix", "acc", "ing"} <= types
    assert archive.ingest(theirs).inputs[0].status == "unchanged"
    assert contents(theirs) == before


def test_the_export_passes_the_independent_check(exported):
    assert_tool_passes("check_package.py", exported)
    assert schema_errors("premis/premis-v3-0.xsd", exported / "metadata/preservation/premis.xml") == []


def test_the_package_checksum_is_that_of_what_sha256sum_prints(exported):
    names = sorted((str(path.relative_to(exported)) for path in contents(exported)), key=str.encode)
    names.remove("root.xml")
    printed = subprocess.run(["sha256sum", *names], cwd=exported, capture_output=True, check=True).stdout
    assert elements(exported, "mets")[0]["CHECKSUM"] == hashlib.sha256(printed).hexdigest()


@pytest.mark.parametrize("name", ["mets", "metsHdr", "dmdSec", "mdRef", "amdSec", "file"])
def test_what_root_xml_stated_is_stated_again(exported, name):
    again = {entry.get("ID"): entry for entry in elements(exported, name)}
    for entry in elements(SAMPLE, name):
        written = {key.replace("ADMID", "AMDID"): value for key, value in again[entry.get("ID")].items()}
        # The EAD files are written anew, and a section of a migration is as old as that.
        rewritten = {"CHECKSUM", "CHECKSUMTYPE", {"mdRef": "SIZE", "amdSec": "CREATED"}.get(name)}
        assert entry.keys() <= written.keys()
        assert {key for key in entry if entry[key] != written[key]} <= rewritten


def test_the_agents_are_kept_and_the_archive_is_added(exported):
    agents = etree.parse(exported / "root.xml").iter("{*}agent")
    assert [(*agent.attrib.values(), *(child.text for child in agent)) for agent in agents] == [
        ("agent-1", "CREATOR", "ORGANIZATION", "სამელიორაციო სამმართველო", "200000001"),
        ("agent-2", "EDITOR", "INDIVIDUAL", "ლევან რედაქტორაძე", "01000000099"),
        ("agent-3", "EDITOR", "ORGANIZATION", "Example Archive"),
    ]


def test_reports_name_each_files_format_and_the_depositors_report_travels(exported):
    premis = etree.parse(exported / "metadata/preservation/premis.xml")
    assert [key.text[:4] for key in premis.iter("{*}formatRegistryKey")] == ["fmt/"] * 4
    assert len([kind for kind in premis.iter("{*}significantPropertiesType") if "width" in kind.text]) == 4
    assert only(exported, "format-report.txt").read_bytes() == only(SAMPLE, "format-report.txt").read_bytes()


@pytest.mark.parametrize("literal", [False, True])
@pytest.mark.parametrize("has_turtle", [True, False])
def test_a_second_archive_gets_the_same_graph_and_events(accepted, tmp_path, literal, has_turtle):
    package = accepted.export("GE_1", tmp_path, literal=literal, package_type="aip").path
    second = fondsgraph.create(tmp_path / "second", base_url="https://second.example/")
    assert ingested(second, package if has_turtle else without_turtle(package)).findings == []
    assert graph_of(second) == graph_of(accepted)
    assert outline(second) == outline(accepted)
    assert second.query(MIGRATIONS) == accepted.query(MIGRATIONS)
    events = "SELECT (STRAFTER(STR(?event), '/id/') AS ?slug) { ?event a premis:Event }"
    assert {row["slug"] for row in accepted.query(events)} < {row["slug"] for row in second.query(events)}
    assert len(second.query("SELECT * { ?event a eventType:mig }")) == 1
    onward = second.export("GE_1", tmp_path / "onward").path
    assert elements(onward, "metsHdr")[0]["CREATEDATE"] == "2021-02-01T09:00:00"
    assert [agent["ROLE"] for agent in elements(onward, "agent")] == ["CREATOR", "EDITOR", "EDITOR", "EDITOR"]
    assert len(list(onward.rglob("format-report*"))) == 1


def test_a_package_made_again_later_is_no_change(archive, second_archive, ours, tmp_path):
    ingested(second_archive, ours)
    manifest = ours / "root.xml"
    manifest.write_text(manifest.read_text().replace('LASTMODDATE="20', 'LASTMODDATE="21'))
    assert second_archive.ingest(ours).inputs[0].status == "unchanged"
    ingested(archive, SAMPLE)
    for records in (True, False):
        own = archive.export("GE_1", tmp_path / str(records), records=records).path
        assert archive.ingest(own).inputs[0].status == "unchanged"


def test_the_literal_form_has_the_names_as_the_tables_print_them(accepted, tmp_path):
    result = run("-a", accepted.path, "export", "GE_1", "-o", tmp_path, "--literal", "--type", "aip")
    assert result.exit_code == 0
    root = etree.parse(tmp_path / "GE_1/root.xml").getroot()
    assert root.get("CHECKSUMTYPE") == "SHA-256"
    assert root.find("{*}amdSec").get("MIGRATIONDATA") == "BMP → PNG"
    assert {"NAME", "AMDID", "SCANEROPERATOR"} <= set(root.find("{*}fileSec/{*}file").attrib)
    assert [section.get("ID")[-4:] for section in root.iter("{*}fileSec")] == ["_3_1", "_3_2", "10_1"]
    assert elements(tmp_path / "GE_1", "metsHdr")[0]["OAISPACKAGETYPE"] == "AIP"


@pytest.mark.parametrize("checksum", CHECKSUM_TYPES)
def test_every_checksum_type_is_written_and_verified(accepted, tmp_path, checksum):
    package = accepted.export("GE_1_02-1_10_1", tmp_path, checksum=checksum).path
    stated = {
        entry["CHECKSUMTYPE"] for name in ("mets", "mdRef", "file") for entry in elements(package, name)
    }
    assert stated == {checksum}
    assert fondsgraph.validate(package).findings == []
    record = only(package, "*.png")
    record.write_bytes(record.read_bytes()[::-1])
    assert codes(fondsgraph.validate(package).findings) == ["checksum-mismatch", "package-checksum-mismatch"]


def test_a_checksum_type_that_cannot_be_computed_is_refused(accepted, tmp_path):
    result = run("-a", accepted.path, "export", "GE_1", "-o", tmp_path, "--checksum", "MNP")
    assert result.exit_code != 0
    assert "SHA-256" in result.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("has_turtle", [True, False])
def test_without_records_the_files_stay_on_the_server(accepted, second_archive, tmp_path, has_turtle):
    package = accepted.export("GE_1", tmp_path, records=False).path
    assert_tool_passes("check_package.py", package)
    assert not (package / "records").exists()
    addresses = {row["file"] + "/content" for row in accepted.query("SELECT ?file { [] fg:file ?file }")}
    assert {file["OWNERID"] for file in elements(package, "file")} == addresses
    report = ingested(second_archive, package if has_turtle else without_turtle(package))
    assert codes(report.findings) == ["records-elsewhere"]
    held = second_archive.query("SELECT ?at { [] fg:heldElsewhere ?at ; premis:size 487 ; premis:fixity [] }")
    assert {row["at"] for row in held} == addresses
    onward = second_archive.export("GE_1", tmp_path / "onward").path
    assert_tool_passes("check_package.py", onward)
    assert {file["OWNERID"] for file in elements(onward, "file")} == addresses


def test_a_zip_holds_the_package_and_is_read_back(accepted, second_archive, tmp_path):
    path = accepted.export("GE_1", tmp_path / "out.zip").path
    with zipfile.ZipFile(path) as archive:
        archive.extractall(tmp_path)
    assert_tool_passes("check_package.py", tmp_path / "GE_1")
    ingested(second_archive, path)
    assert graph_of(second_archive) == graph_of(accepted)


def test_a_public_package_holds_nothing_closed(accepted, tmp_path):
    package = accepted.export("GE_1", tmp_path, public=True).path
    assert_tool_passes("check_package.py", package)
    everything = b"".join(contents(package).values())
    assert [word for word in (*STAFF_ONLY, "GE_1_02-1_3_2_1.png") if word.encode() in everything] == []
    assert len(list(package.rglob("*.png"))) == 3


def test_a_package_from_below_the_fonds_goes_under_its_parent(accepted, archive, tmp_path):
    (tmp_path / "fonds.csv").write_text("identifier,title,level\nGE_1_02-1,Inventory,inventory\n")
    ingested(archive, tmp_path / "fonds.csv")
    ingested(archive, accepted.export("GE_1_02-1_10", tmp_path).path)
    assert [line[:2] for line in outline(archive)] == [
        (0, "GE_1_02-1"),
        (1, "GE_1_02-1_10"),
        (2, "GE_1_02-1_10_1"),
    ]


@pytest.mark.parametrize("register_first", [True, False])
def test_registers_give_codes_their_names(archive, tmp_path, register_first):
    (tmp_path / "themes.csv").write_text("code,name\n204,Appointments\n")
    (tmp_path / "creators.csv").write_text("code,name\n112,Another body\n")
    steps = [lambda: archive.register("themes", tmp_path / "themes.csv"), lambda: archive.ingest(SAMPLE)]
    archive.register("creators", tmp_path / "creators.csv")
    reports = [step().inputs[0] for step in (steps if register_first else reversed(steps))]
    assert archive.query("SELECT DISTINCT ?name { [] fg:theme/skos:prefLabel ?name }") == [
        {"name": "Appointments"}
    ]
    unknown = [f.location for report in reports for f in report.findings if f.code == "unknown-code"]
    assert unknown == ["ge-creators: 111"]


@pytest.mark.parametrize(
    ("damage", "code"), [(b"other", "stored-file-altered"), (None, "stored-file-missing")]
)
def test_a_damaged_record_is_not_exported(archive, tmp_path, damage, code):
    ingested(archive, SAMPLE)
    stored = only(archive.path / "files", elements(SAMPLE, "file")[0]["CHECKSUM"])
    stored.unlink()
    if damage:
        stored.write_bytes(damage)
    with pytest.raises(fondsgraph.FondsgraphError) as refused:
        archive.export("GE_1", tmp_path / "out")
    assert codes(refused.value.findings) == [code]
    assert list((tmp_path / "out").iterdir()) == []
