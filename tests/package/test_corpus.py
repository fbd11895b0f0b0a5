"""Real finding aids, through a package and into a second archive."""

import csv
import itertools
import os
import re
import subprocess
import sys

import pytest

import fondsgraph
from tests.package.packages import elements, graph_of, ingested, outline, without_turtle
from tests.reference import CORPUS, SAMPLES, SHARED, assert_tool_passes, needs_shared

pytestmark = needs_shared

# Between them: no namespace, Hebrew, internal parts, units without codes, repeated codes and bad dates.
USUAL = ("ehri_YV_m19_heb.xml", "aspace_at-tracer.xml", "arclight_alphaomegaalpha.xml", "ualbany_apap159.xml")


def finding_aids():
    """All of them with FONDSGRAPH_WHOLE_CORPUS=1, which takes some minutes."""
    if not (os.environ.get("FONDSGRAPH_WHOLE_CORPUS") and CORPUS.is_dir()):
        return [f"ead2002/{name}" for name in USUAL]
    with (CORPUS / "expected.tsv").open(encoding="utf-8") as stream:
        return [
            row["path"]
            for row in csv.DictReader(stream, delimiter="\t")
            if row["path"].startswith("ead2002/")
        ]


def assert_nothing_lost(source, export):
    """The tool also counts words that moved, as some must where the source is not valid."""
    tool = [sys.executable, SHARED / "tools/ead_loss.py", source, export]
    printed = subprocess.run(tool, capture_output=True, text=True).stdout
    assert re.fullmatch(r"\s*0 of \d+ words lost, .*, 0 of \d+ words in attributes lost\s*", printed), printed


@pytest.mark.parametrize("name", finding_aids())
def test_a_finding_aid_loses_nothing_on_the_way(archive, second_archive, tmp_path, name):
    (top,) = ingested(archive, CORPUS / name).roots
    package = archive.export(top, tmp_path / "whole").path
    assert_tool_passes("check_package.py", package)
    (copy,) = ingested(second_archive, package).roots
    assert outline(second_archive) == outline(archive)
    assert graph_of(second_archive) == graph_of(archive)
    assert_nothing_lost(CORPUS / name, second_archive.export(copy, tmp_path / "a.xml", format="ead").path)

    lines = list(archive.tree())
    parents = [line for line, following in itertools.pairwise(lines) if following.depth > line.depth]
    middle = (parents or lines)[len(parents or lines) // 2].iri
    for number, (unit, path) in enumerate(
        [(top, package), (middle, archive.export(middle, tmp_path / "part").path)]
    ):
        if number:
            assert_tool_passes("check_package.py", path)
        third = fondsgraph.create(tmp_path / f"third-{number}")
        ingested(third, without_turtle(path))
        assert outline(third) == outline(archive, unit)


@pytest.mark.parametrize("has_turtle", [True, False])
def test_a_unit_below_a_closed_one_is_still_closed_elsewhere(archive, second_archive, tmp_path, has_turtle):
    ingested(archive, SAMPLES / "pitfalls/internal.xml")
    package = archive.export("CL-2-1", tmp_path).path
    assert elements(package, "metsHdr")[0]["RECORDSTATUS"] == "NOT FINISHED"
    assert ingested(second_archive, package if has_turtle else without_turtle(package)).created == 1
    assert second_archive.query("SELECT * { ?s ?p ?o }", public=True) == []


@pytest.mark.parametrize("has_turtle", [True, False])
def test_internal_parts_stay_internal(archive, second_archive, tmp_path, has_turtle):
    (top,) = ingested(archive, SAMPLES / "pitfalls/internal.xml").roots
    package = archive.export(top, tmp_path / "staff").path
    ingested(second_archive, package if has_turtle else without_turtle(package))
    assert "STAFFONLY" in str(second_archive.query("SELECT * { ?s ?p ?o }"))
    assert "STAFFONLY" not in str(second_archive.query("SELECT * { ?s ?p ?o }", public=True))
    public = archive.export(top, tmp_path / "public", public=True).path
    assert not any(b"STAFFONLY" in path.read_bytes() for path in public.rglob("*") if path.is_file())
