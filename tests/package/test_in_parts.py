"""A fonds that is transferred piece by piece is held once, in whatever order the pieces come."""

import pytest

from tests.package.packages import SAMPLE, codes, ingested, outline
from tests.reference import needs_shared

pytestmark = needs_shared

FILES = "SELECT ?name { ?unit fg:file/premis:originalName ?name } ORDER BY ?name"


@pytest.mark.parametrize("parts", [["GE_1_02-1_3"], ["GE_1_02-1_3_2", "GE_1_02-1_10"]])
def test_parts_that_came_first_move_into_their_fonds(accepted, archive, tmp_path, parts):
    packages = [accepted.export(code, tmp_path).path for code in parts]
    early = sum(ingested(archive, package).created for package in packages)
    report = ingested(archive, SAMPLE)
    assert (report.created, codes(report.findings)) == (7 - early, [])
    assert outline(archive) == outline(accepted)
    for public in (False, True):
        assert archive.query(FILES, public=public) == accepted.query(FILES, public=public)
    assert archive.ingest(SAMPLE).inputs[0].status == "unchanged"
    assert [report.created for report in archive.ingest(packages[0]).inputs] == [0]
    assert outline(archive) == outline(accepted)


def test_as_new_leaves_the_part_alone(accepted, archive, tmp_path):
    ingested(archive, accepted.export("GE_1_02-1_3", tmp_path).path)
    assert ingested(archive, SAMPLE, as_new=True).created == 7
