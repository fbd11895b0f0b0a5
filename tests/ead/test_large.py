"""A large finding aid's components wait as text, which must change nothing that is read."""

from dataclasses import replace
from itertools import count

import pytest

from crosswalks.ead import components
from crosswalks.registry import detect
from tests.reference import SHARED, needs_shared

FILES = [
    path
    for pattern in ("corpus/ead2002/*.xml", "corpus/ead3/*.xml", "corpus/apeead/*.xml", "samples/**/*.xml")
    for path in sorted(SHARED.glob(pattern))
    if path.stat().st_size < 40_000
]


def read(path, format, job):
    job = replace(job, findings=[], _numbers=count())
    holdings = format.read(path, job)
    return [(unit.location, unit.statements, len(unit.children)) for unit in holdings.units()], job.findings


@needs_shared
@pytest.mark.parametrize("name", ["ead", "ead3", "eadi"])
def test_components_that_waited_as_text_read_the_same(name, job, monkeypatch):
    chosen = [(path, format) for path in FILES if "pitfalls" not in path.parts and (format := detect(path))]
    chosen = [(path, format) for path, format in chosen if format.name == name]
    expected = [read(path, format, job) for path, format in chosen]
    assert any(len(units) > 2 for units, _ in expected)
    monkeypatch.setattr(components, "MOST_KEPT_AS_TREES", 1)
    assert [read(path, format, job) for path, format in chosen] == expected
