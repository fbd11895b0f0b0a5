"""Every reader, given damaged input, gives findings or a success, and never a traceback."""

import pytest

from crosswalks.registry import all_formats
from tests.faults.mutants import mutants, originals


@pytest.fixture(scope="module")
def deliveries(tmp_path_factory):
    return originals(tmp_path_factory.mktemp("originals"))


@pytest.mark.parametrize("format", [format.name for format in all_formats() if format.read])
def test_a_damaged_delivery_is_taken_or_explained(deliveries, archive, tmp_path, format):
    paths, options = deliveries[format]
    reports = archive.ingest(mutants(paths, tmp_path, range(50)), **options).inputs
    for report in reports:
        errors = [finding for finding in report.findings if finding.severity == "error"]
        assert bool(errors) == (report.status == "refused"), report
        assert all(finding.code and finding.message for finding in errors)
    assert any(report.status == "ingested" and report.format == format for report in reports)
    assert archive.audit(record=False).findings == []
