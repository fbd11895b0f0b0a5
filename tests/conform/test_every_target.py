"""Whatever a unit came from, it leaves as valid EAD of each version."""

import copy
import random

import pytest
from lxml import etree

import fondsgraph
from crosswalks.ead.conform import conform
from crosswalks.registry import detect
from crosswalks.xml.reading import parse_xml
from ontology.graph import holdings_triples, read_holdings
from tests.conform.mutation import SECRET, invent, mutate
from tests.conform.oracles import SCHEMAS, errors_in, in_namespace, losses, public_text, real_files
from tests.ead.aids import read, saved, write
from tests.reference import CORPUS, SAMPLES, needs_shared, schema_errors

pytestmark = needs_shared

SOURCES = {
    "package": "georgia/GE_1",
    "eadi": "eadi/catalog.xml",
    "aed": "aed",
    "csv": "tables/inventory.csv",
    "ead": "pitfalls/markup.xml",
    "closed": "pitfalls/internal.xml",
    "ead3": CORPUS / "ead3/saa_C1571.EAD3.xml",
}


def named(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def units_in(path):
    return sum(
        1 for _ in etree.parse(path).iter("{*}archdesc", "{*}c", *(f"{{*}}c{n:02}" for n in range(13)))
    )


@named(real_files("ead3", "apeead"))
def test_nothing_is_lost_in_the_same_version(path, job):
    version = path.parent.name
    holdings = detect(path).read(path, job)
    if path.stat().st_size < 300_000:
        holdings = read_holdings(holdings_triples(holdings), job.base)
    job.settings = {"institution": {"code": "GE-Exmp"}}
    export = write(holdings, job, version)
    lines, moved = losses(path, export)
    assert lines == []
    assert moved <= 0.01
    assert schema_errors(SCHEMAS[version], export) == []


@named(real_files("ead2002", "ead3", "apeead", smaller_than=200_000))
def test_a_real_finding_aid_is_valid_in_the_other_versions(path, job):
    holdings = detect(path).read(path, job)
    for version in SCHEMAS.keys() - {path.parent.name.removesuffix("2002")}:
        export = write(holdings, job, version)
        assert schema_errors(SCHEMAS[version], export) == [], version
        assert units_in(export) == len(list(holdings.units())), version


@pytest.mark.parametrize("source", SOURCES)
def test_subtrees_of_each_source_leave_valid_and_no_more_open(source, archive, tmp_path):
    (report,) = archive.ingest(SAMPLES / SOURCES[source], access_flags="true-blocks").inputs
    assert report.status == "ingested"
    units = [row["unit"] for row in archive.query("SELECT ?unit { ?unit a fg:Unit } ORDER BY ?unit")]
    for version in (*SCHEMAS, "eadi"):
        elsewhere = fondsgraph.create(tmp_path / f"from-{version}")
        exports = [
            archive.export(unit, tmp_path / version / str(number) / "aid.xml", format=version)
            for number, unit in enumerate(units[:3])
        ]
        for export in exports:
            assert units_in(export.path) == export.units
            assert version == "eadi" or schema_errors(SCHEMAS[version], export.path) == []
        # EADI requires fields that other sources may lack.
        paths = [export.path for export in exports]
        returned = elsewhere.ingest(paths, as_new=True, allow_incomplete=version == "eadi").inputs
        assert [each.created for each in returned] == [export.units for export in exports], version
        titles = "SELECT DISTINCT ?title { ?unit a fg:Unit; dcterms:title ?title }"
        shown = archive.query(titles, public=True)
        assert all(row in shown for row in elsewhere.query(titles, public=True)), version
        assert SECRET not in str(elsewhere.query("SELECT * { ?s ?p ?o }", public=True)), version


@pytest.mark.parametrize(
    ("source", "target"), [("ead", "ead3"), ("ead", "apeead"), ("ead3", "ead3"), ("ead3", "ead")]
)
def test_a_damaged_finding_aid_crosses_valid_and_without_a_leak(source, target, job):
    paths = (
        real_files("ead3", smaller_than=15_000)
        if source == "ead3"
        else real_files("ead2002", smaller_than=12_000)
    )
    sound = [in_namespace(parse_xml(path, job), source) for path in paths]
    for seed in range(60):
        chance = random.Random(seed)
        damaged = copy.deepcopy(chance.choice(sound))
        mutate(damaged, source, chance, times=20)
        export = etree.parse(write(read(etree.tostring(damaged), job), job, target)).getroot()
        assert errors_in(export, target) == [], seed
        assert SECRET in public_text(damaged) or SECRET not in public_text(export), seed


@pytest.mark.parametrize("version", SCHEMAS)
def test_any_valid_finding_aid_comes_back_whole(version, job, tmp_path):
    for seed in range(25):
        root = in_namespace(invent(version, random.Random(seed)), version)
        conform(root, version, job)
        assert errors_in(root, version) == [], seed
        source = saved(tmp_path, etree.tostring(root))
        export = write(detect(source).read(source, job), job, version)
        lines, moved = losses(source, export)
        assert (lines, schema_errors(SCHEMAS[version], export)) == ([], []), seed
        assert moved <= 0.01, seed


@pytest.mark.parametrize("name", ["ead3/saa_S.0001_valid.xml", "apeead/ape_IMAGES_LANGUAGES.ead.xml"])
def test_the_trip_through_a_package_loses_nothing(name, archive, second_archive, tmp_path):
    (top,) = archive.ingest(CORPUS / name).inputs[0].roots
    package = archive.export(top, tmp_path / "package", format="package").path
    (top,) = second_archive.ingest(package).inputs[0].roots
    export = second_archive.export(top, tmp_path / "aid.xml", format=name.partition("/")[0]).path
    lines, moved = losses(CORPUS / name, export)
    assert lines == [] and moved <= 0.01
