"""The journal and files are the archive; everything else can be made again."""

import gzip
import hashlib
import shutil
import subprocess
import sys

import pytest
import rdflib

import fondsgraph
from repository.archive import Archive
from tests.repository.finding_aids import c, deliver, ead, iris, outline, statements

CREATOR = "<origination><persname>Ann Example</persname></origination>"


@pytest.fixture
def lived_in(archive):
    deliver(archive, ead(c("A", c("A1"), did=CREATOR), c("B", code="B b"), c("C")))
    deliver(archive, ead(c("A", c("A1"), did=CREATOR, internal=True), c("B2", code="B b")), replace=True)
    deliver(archive, ead(c("D"), code="G", title="Other"))
    return archive


def entries(archive):
    return sorted(archive.path.glob("journal/*/*.trig.gz"))


def test_rebuild_gives_the_same_public_and_staff_graphs(lived_in):
    before = statements(lived_in), statements(lived_in, public=True)
    assert lived_in.rebuild() == 3
    assert (statements(lived_in), statements(lived_in, public=True)) == before


@pytest.mark.parametrize("damage", ["all", "pointer", "manifest"])
def test_a_lost_cache_is_made_again_by_the_next_command(lived_in, damage):
    before = statements(lived_in)
    if damage == "all":
        shutil.rmtree(lived_in.path / "cache")
    for path in lived_in.path.glob(
        "cache/current.json" if damage == "pointer" else "cache/graph/*/MANIFEST*"
    ):
        path.write_bytes(b"junk")
    assert statements(fondsgraph.open(lived_in.path)) == before


def test_a_new_base_url_renames_everything(lived_in):
    settings = lived_in.path / "fondsgraph.toml"
    settings.write_text(settings.read_text().replace("http://127.0.0.1:8000/", "https://example.org/a/"))
    moved = fondsgraph.open(lived_in.path)
    moved.rebuild()
    assert iris(moved)["Papers"] == "https://example.org/a/id/F"
    assert "127.0.0.1" not in str(statements(moved))
    assert deliver(moved, ead(c("D"), code="G", title="Other")).status == "unchanged"


def test_another_rdf_library_replays_the_journal(lived_in):
    held = set()
    for path in entries(lived_in):
        entry = rdflib.Dataset().parse(
            data=gzip.decompress(path.read_bytes()), format="trig", publicID=lived_in.base_url
        )
        graphs = {str(graph.identifier).rpartition("#")[2]: set(graph) for graph in entry.graphs()}
        held = (held - graphs.get("removed", set())) | graphs["added"]
    assert not any(isinstance(node, rdflib.BNode) for triple in held for node in triple)
    titles = {str(value) for _, term, value in held if term == rdflib.DCTERMS.title}
    assert titles == {"Papers", "A", "A1", "B2", "C", "Other", "D"}


def test_damage_in_the_journal_is_reported_and_never_skipped(lived_in):
    path = entries(lived_in)[0]
    path.write_bytes(gzip.compress(gzip.decompress(path.read_bytes()).replace(b"Papers", b"Capers")))
    with pytest.raises(fondsgraph.FondsgraphError, match="entry 1 does not match its digest"):
        lived_in.rebuild()
    assert "Papers" in outline(lived_in)


def test_a_torn_last_entry_is_set_aside(lived_in):
    last = entries(lived_in)[-1]
    last.with_name("000000004.trig.gz").write_bytes(last.read_bytes()[:50])
    assert deliver(lived_in, ead(code="H", title="Third")).status == "ingested"
    assert lived_in.rebuild() == 4


def test_a_newer_format_is_refused(archive):
    settings = archive.path / "fondsgraph.toml"
    settings.write_text(settings.read_text().replace("format_version = 1", "format_version = 99"))
    with pytest.raises(fondsgraph.FondsgraphError, match="Upgrade fondsgraph"):
        fondsgraph.open(archive.path)


def test_the_source_is_kept_for_staff_with_an_event(archive):
    document = ead(c("A"))
    deliver(archive, document)
    query = "SELECT ?sha { ?e a premis:Event, eventType:ing ; fg:keptSource/premis:fixity/rdf:value ?sha }"
    sha256 = hashlib.sha256(document.encode()).hexdigest()
    assert archive.query(query) == [{"sha": sha256}]
    assert next(archive.path.glob(f"files/*/*/{sha256}")).read_text() == document
    assert archive.query(query, public=True) == []


def test_a_view_keeps_its_state_while_a_writer_works(archive):
    deliver(archive, ead(c("A")))
    view = Archive(archive.path).public_view()
    deliver(archive, ead(c("A"), c("B")))
    deliver(archive, ead(c("A"), c("B"), c("C")))
    assert len([*view.walk(None)]) == 2
    assert len(outline(archive)) == 4
    del view
    deliver(archive, ead(c("D")))
    assert len([*archive.path.glob("cache/graph/*")]) == 1


def test_two_writers_at_once_both_get_in(archive, tmp_path):
    writers = []
    for name in "XY":
        (tmp_path / f"{name}.xml").write_text(ead(*(c(f"{name}{n}") for n in range(300)), code=name))
        command = [sys.executable, "-m", "fondsgraph", "-a", archive.path, "ingest", tmp_path / f"{name}.xml"]
        writers.append(subprocess.Popen(command, stdout=subprocess.DEVNULL))
    assert [writer.wait() for writer in writers] == [0, 0]
    assert len(outline(archive)) == 602


def test_a_page_of_13000_siblings_and_a_long_note(archive):
    note = "word " * 20_000 + "end"
    children = [c(f"Item {n}", internal=n == 5) for n in range(13_000)]
    deliver(archive, ead(*children, more=f"<scopecontent><p>{note}</p></scopecontent>"))
    view = Archive(archive.path).public_view()
    top = view.find("F")
    last_page = [view.record(iri) for iri in view.children(top.iri, 12_997, 50)]
    assert [view.position(unit) for unit in last_page] == [12_998, 12_999]
    assert view.siblings(last_page[1]) == ([last_page[0].iri], [])
    assert view.ancestors(last_page[0].iri) == [top.iri]
    assert len(set(view.descendants(top.iri))) == view.child_count(top.iri) == 12_999
    assert archive.query("SELECT ?d { ?u dcterms:description ?d }") == [{"d": note}]
