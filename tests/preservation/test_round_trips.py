"""What goes out as a bag or an E-ARK package comes back the same."""

import shutil
import unicodedata
from urllib.parse import unquote

import bagit
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import fondsgraph
from crosswalks.job import Job, no_progress
from crosswalks.registry import format_named
from crosswalks.sinks import FolderSink
from ontology.closures import FILES, Closure, close
from ontology.graph import holdings_triples
from ontology.model import Holdings, Unit
from ontology.preservation import new_file
from ontology.terms import DCTERMS, text
from repository.archive import Archive, utc_now
from repository.holdings import holdings_of
from tests.preservation.material import (
    AWKWARD_NAMES,
    FINDING_AID,
    errors,
    files_of,
    fill,
    image,
    overwrite,
    snapshot_of,
    stored,
    warnings,
    write,
)
from tests.reference import SAMPLES, needs_shared, schema_errors

both_formats = pytest.mark.parametrize("format", ["bagit", "eark"])


@pytest.fixture(scope="module")
def mill(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mill")
    archive = fill(fondsgraph.create(folder / "archive"), folder)
    fill(archive, folder, FINDING_AID.replace("First ledger", "First ledger, rebound"))
    archive.attach("M/1/1", *write(folder, {name: f"Text of {name}" for name in AWKWARD_NAMES}))
    archive.attach("M/1/10", image(folder / "page.png"), *write(folder, {"empty": ""}))
    archive.attach("M/2", *write(folder, {"STAFFONLY.txt": "STAFFONLY"}))
    archive.migrate("M/1/10", to="tiff", note="For keeping")
    return archive


def graph_of(archive, code):
    """The units, files, versions and agents as triples, and apart from them the events."""
    view = Archive(archive.path).staff_view()
    holdings = holdings_of(view, view.find(code), no_progress, with_history=True)
    events = {(event.iri, statement) for event in holdings.events for statement in event.statements}
    holdings.origin, holdings.events = "", []
    return set(holdings_triples(holdings)), events


@both_formats
@pytest.mark.parametrize("target", ["folder", "package.zip"])
def test_a_second_archive_holds_the_same(mill, second_archive, tmp_path, format, target):
    exported = mill.export("M", tmp_path / target, format=format)
    assert exported.findings == []
    (report,) = second_archive.ingest(exported.path).inputs
    assert (report.format, report.created, report.findings) == (format, 5, [])
    (triples, events), (received, later_events) = graph_of(mill, "M"), graph_of(second_archive, "M")
    assert triples == received
    assert events < later_events
    assert files_of(second_archive)["M/1/1"] == AWKWARD_NAMES
    assert "M/2" not in files_of(second_archive, public=True)
    assert second_archive.audit().ok
    assert second_archive.ingest(exported.path).inputs[0].status == "unchanged"


@both_formats
@pytest.mark.parametrize("records", [True, False])
def test_its_own_archive_finds_nothing_changed(mill, tmp_path, format, records):
    exported = mill.export("M", tmp_path, format=format, records=records)
    assert any(exported.path.rglob("page.png")) == records
    assert mill.ingest(exported.path).inputs[0].status == "unchanged"


@needs_shared
@both_formats
def test_the_georgian_sample_survives(archive, second_archive, tmp_path, format):
    assert archive.ingest(SAMPLES / "georgia/GE_1").ok
    assert second_archive.ingest(archive.export("GE_1", tmp_path / "out", format=format).path).ok
    assert graph_of(archive, "GE_1")[0] == graph_of(second_archive, "GE_1")[0]


@both_formats
def test_a_public_package_holds_nothing_closed(mill, tmp_path, format):
    contents = snapshot_of(mill.export("M", tmp_path, format=format, public=True).path)
    assert any(path.name == "page.png" for path in contents)
    for hidden in ("STAFFONLY", "For keeping"):
        assert [p for p, content in contents.items() if hidden in str(p) or hidden.encode() in content] == []


@pytest.mark.parametrize("checksum", ["SHA-256", "md5", "SHA-512"])
def test_our_bags_pass_the_bagit_library(mill, tmp_path, checksum):
    bag = bagit.Bag(str(mill.export("M", tmp_path, format="bagit", checksum=checksum).path))
    bag.validate()
    assert bag.version_info == (1, 0)
    assert checksum.lower().replace("-", "") in bag.algorithms
    assert bag.info["External-Identifier"] == "M"
    names = {unicodedata.normalize("NFC", path.rpartition("/")[2]) for path in bag.payload_files()}
    assert {"a+b c.txt", "100% done #1.txt", "מכתב ראשון.txt", "caf\u00e9.txt"} <= names


def test_a_bag_takes_only_checksums_that_bagit_tools_know(mill, tmp_path):
    with pytest.raises(fondsgraph.FondsgraphError, match="unknown-checksum-type"):
        mill.export("M", tmp_path, format="bagit", checksum="TIGER")
    assert list(tmp_path.iterdir()) == []


@needs_shared
@pytest.mark.parametrize("options", [{}, {"checksum": "WHIRLPOOL"}, {"type": "aip", "records": False}])
def test_our_eark_xml_is_valid(mill, tmp_path, options):
    package = mill.export("M", tmp_path, format="eark", **options).path
    documents = sorted(package.rglob("*.xml"))
    assert [path.name for path in documents] == ["METS.xml", "ead.xml", "premis.xml"]
    assert [schema_errors("combined/mets-all.xsd", path) for path in documents] == [[], [], []]
    mets = etree.parse(documents[0]).getroot()
    assert etree.XMLSchema(file=str(package / "schemas/package.xsd")).validate(mets)
    assert mets.get("OBJID") == package.name
    assert mets.xpath("string(*/@*[local-name()='OAISPACKAGETYPE'])") == options.get("type", "sip").upper()
    assert {e.get("CHECKSUMTYPE") for e in mets.iter("{*}file")} == {options.get("checksum", "SHA-256")}
    assert fondsgraph.validate(package).inputs[0].findings == []


@both_formats
def test_a_damaged_record_is_never_exported(mill, tmp_path, format):
    copy = fondsgraph.open(mill.backup(tmp_path / "copy").path)
    overwrite(stored(copy.path, "STAFFONLY"), b"staffonly")
    stored(copy.path, "Text of a+b c.txt").unlink()
    with pytest.raises(fondsgraph.FondsgraphError) as refusal:
        copy.export("M", tmp_path / "out", format=format)
    assert errors(refusal.value) == ["stored-file-damaged"] * 2
    assert list((tmp_path / "out").iterdir()) == []


def bagged_again(mill, tmp_path, change):
    payload = shutil.copytree(mill.export("M", tmp_path, format="bagit").path / "data", tmp_path / "again")
    change(payload)
    bagit.make_bag(str(payload), checksums=["md5"])
    return payload


def test_a_record_swapped_before_bagging_again_is_noticed(mill, second_archive, tmp_path):
    bag = bagged_again(mill, tmp_path, lambda data: next(data.rglob("STAFFONLY.txt")).write_text("other"))
    assert errors(second_archive.ingest(bag).inputs[0]) == ["checksum-mismatch"]


def test_what_is_added_or_edited_before_bagging_again_is_kept_for_staff(mill, second_archive, tmp_path):
    added = {"objects/M/M_2/more.txt": "more", "metadata/descriptive/ead.xml": FINDING_AID}
    (report,) = second_archive.ingest(bagged_again(mill, tmp_path, lambda data: write(data, added))).inputs
    assert warnings(report) == ["file-not-described"] * 2
    assert sorted(files_of(second_archive)["M"]) == sorted(f"data/{name}" for name in added)
    assert "M" not in files_of(second_archive, public=True)


def test_without_the_turtle_the_ead_still_places_and_closes_the_records(mill, second_archive, tmp_path):
    bag = bagged_again(mill, tmp_path, lambda data: shutil.rmtree(data / "metadata/other"))
    assert second_archive.ingest(bag).ok
    assert files_of(second_archive)["M/2"] == ["STAFFONLY.txt"]
    assert sorted(files_of(second_archive, public=True)) == ["M/1/1", "M/1/10"]


@both_formats
def test_the_ead_links_to_each_record_in_the_package(mill, tmp_path, format):
    (ead,) = mill.export("M", tmp_path, format=format).path.rglob("ead.xml")
    links = etree.parse(ead).xpath("//*[local-name()='dao']/@*[local-name()='href']")
    assert len(links) == sum(map(len, files_of(mill).values()))
    assert all((ead.parent / unquote(link)).is_file() for link in links)


wordings = st.text(st.characters(exclude_categories=["Cs"]), min_size=1, max_size=12)
trees = st.recursive(
    st.just([]),
    lambda below: st.lists(
        st.tuples(wordings, st.lists(wordings, max_size=3), st.booleans(), below), max_size=3
    ),
    max_leaves=5,
)


@both_formats
@settings(max_examples=30, deadline=None, derandomize=True)
@given(tree=trees)
def test_any_tree_with_any_names_comes_back(tmp_path_factory, format, tree):
    folder = tmp_path_factory.mktemp("tree")
    job = Job("https://archive.example/", utc_now(), scratch=folder)

    def grown(code, names, is_closed, below):
        unit = Unit(job.new_iri(), [(DCTERMS.identifier, text(code))], [grown(*child) for child in below])
        for name in names:
            iri = job.new_iri()
            unit.files.append(new_file(iri, name, *write(folder, {iri.value: iri.value})))
        if is_closed:
            close(unit, Closure(FILES, opens_on="2100-01-01"))
        return unit

    sent = Holdings([grown("top", [], False, tree)])
    format_named(format).write(sent, FolderSink(folder), "package", job)
    if format == "bagit":
        bagit.Bag(str(folder / "package")).validate()
    received = format_named(format).read(folder / "package", job)
    assert errors(job) == []
    assert set(holdings_triples(received)) == set(holdings_triples(sent))
    assert [file.content.read_text() for file in received.files()] == [f.iri.value for f in sent.files()]
