"""Past each limit in docs/limits.md an input is refused, in little memory and processor time."""

import json
import resource
import subprocess
import sys

import pytest

import fondsgraph
from crosswalks.limits import DEEPEST_HIERARCHY
from crosswalks.registry import all_formats
from crosswalks.zips import ALWAYS_ALLOWED_BYTES, MOST_ENTRIES
from tests.faults import oversized as make
from tests.repository.finding_aids import codes, ead, outline

GIGABYTE = 1 << 30
PAST_A_LIMIT = {
    "nested-entities.xml": ("xml-entity-expansion", make.entities, 10, 10, "word"),
    "empty-entities.xml": ("xml-entity-expansion", make.entities, 12, 10, ""),
    "long-entity.xml": ("xml-entity-expansion", make.entities, 2, 50_000, "a" * 50_000),
    "chained-entities.xml": ("xml-entity-expansion", make.entities, 5000, 1, "a"),
    "components.xml": ("too-deep", make.components, DEEPEST_HIERARCHY + 1),
    "elements.xml": ("too-deep", make.components, 20_000),
    "markup.xml": ("too-deep", make.markup, 1500),
    "rows.csv": ("too-deep", make.rows, 5000),
    "parents.ttl": ("too-deep", make.parents, 5000),
    "brackets.ttl": ("too-deep", make.brackets, "[ x:p ", "]", 10_000),
    "lists.ttl": ("too-deep", make.brackets, "( ", ")", 10_000),
    "triples.ttl": ("too-deep", make.brackets, '<<( x:a x:b\\# # ">>\n', ")>>", 100_000),
    "blank-nodes.ttl": ("rdf-too-dense", make.blank_nodes, 20),
    "own-blank-nodes.ttl": ("rdf-too-dense", make.blank_nodes, 20, "a fg:Unit ;"),
    "arrays.jsonld": ("jsonld-too-deep", make.nested_json, 100_000),
    "folders.zip": ("bad-zip", make.folders, 1500),
    "zips.zip": ("bad-zip", make.zips, 4),
    "terabyte.zip": ("zip-too-large", lambda path: make.declaring(make.zips(path, 1), 1000 * GIGABYTE)),
    "shared.zip": ("zip-too-large", make.zip_in_zip, ALWAYS_ALLOWED_BYTES - 100),
    "entries.zip": ("zip-too-large", make.many_entries, MOST_ENTRIES + 1),
    "entries.xlsx": ("zip-too-large", make.many_entries, MOST_ENTRIES + 1),
    "gigabyte.xlsx": ("zip-too-large", lambda path: make.declaring(make.workbook(path), GIGABYTE)),
    "repeats.ods": ("input-too-large", make.repeated_cells, 5),
    "large.xml": ("input-too-large", make.sparse, ead(), GIGABYTE),
    "large-unknown.xml": ("input-too-large", make.sparse, "<list>", GIGABYTE),
    "large.csv": ("input-too-large", make.sparse, "title\n", GIGABYTE),
    "large.ttl": ("input-too-large", make.sparse, make.TURTLE, GIGABYTE),
    "under-the-limit.csv": ("out-of-memory", make.sparse, "title\n", 500 << 20),
}


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (500 << 20, 500 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def capped_ingest(archive, *paths):
    command = [sys.executable, "-m", "fondsgraph", "-a", archive.path, "ingest", "--json", *paths]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=capped)
    assert done.returncode in (0, 1) and "Traceback" not in done.stderr, done.stderr
    return json.loads(done.stdout)["inputs"]


def test_each_is_refused_and_the_next_input_goes_in(archive, tmp_path):
    paths = [maker(tmp_path / name, *sizes) for name, (_, maker, *sizes) in PAST_A_LIMIT.items()]
    *refused, last = capped_ingest(archive, *paths, make.written(tmp_path / "ordinary.xml", ead()))
    found = {
        name: {finding["code"] for finding in report["findings"] if finding["severity"] == "error"}
        for name, report in zip(PAST_A_LIMIT, refused, strict=True)
    }
    assert found == {name: {code} for name, (code, *_) in PAST_A_LIMIT.items()}
    assert (last["status"], outline(archive)) == ("ingested", ["Papers"])


def test_a_stray_cell_far_away_costs_no_memory(archive, tmp_path):
    (report,) = capped_ingest(archive, make.workbook(tmp_path / "list.xlsx", "BZ1000000"))
    assert report["status"] == "ingested"


@pytest.fixture(scope="module")
def deepest(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deepest")
    archive = fondsgraph.create(folder / "archive")
    assert archive.ingest(make.components(folder / "aid.xml", DEEPEST_HIERARCHY)).inputs[0].created == 250
    return archive


@pytest.mark.parametrize(
    "format", [f.name for f in all_formats() if f.write and f.name not in ("aed", "eac", "edm")]
)
def test_the_deepest_hierarchy_can_be_exported(deepest, tmp_path, format):
    assert deepest.export("F", tmp_path / "out.zip", format=format).units == DEEPEST_HIERARCHY


def test_a_long_list_and_a_shared_blank_node_are_kept_whole(archive, tmp_path):
    members = " ".join(f'"Name {n}"' for n in range(60))
    units = "".join(f'x:u{n} dcterms:title "Box {n}" ; x:shelf _:shelf .' for n in range(200))
    turtle = f'{make.TURTLE}{units} _:shelf x:room "7" . x:u0 x:authors ({members}) .'
    (report,) = archive.ingest(make.written(tmp_path / "list.ttl", turtle)).inputs
    assert codes(report) == {"rdf-unmapped"}
    assert len(archive.query("SELECT ?name { ?cell rdf:first ?name }")) == 60
    assert len(archive.query("PREFIX x: <https://example.org/> SELECT * { ?u x:shelf/x:room '7' }")) == 200
