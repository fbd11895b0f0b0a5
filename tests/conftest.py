import os
from datetime import UTC, datetime

import pytest

import tests.reference  # noqa: F401  sets the XML catalog before any test imports lxml


@pytest.fixture
def job(tmp_path_factory):
    from crosswalks.job import Job

    now = datetime(2026, 1, 2, 3, 4, 5, tzinfo=UTC)
    return Job("https://archive.example/", now, scratch=tmp_path_factory.mktemp("scratch"))


@pytest.fixture
def archive(tmp_path):
    import fondsgraph

    return fondsgraph.create(tmp_path / "archive")


@pytest.fixture
def second_archive(tmp_path):
    import fondsgraph

    return fondsgraph.create(tmp_path / "second-archive")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("FONDSGRAPH_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"A skipped test is a failure here: {report.longrepr}"
    return report
