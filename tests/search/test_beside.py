"""A large ingest leaves the public index as a search would have made it."""

import shutil
import sys

import pytest

from repository import workspace
from repository.search import beside
from repository.search.index import open_finder
from repository.search.results import Search
from repository.search.schema import AGENT, CONCEPT, UNIT
from tests.reference import SHARED, needs_shared
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import stored

WORDS = ("", "reed", "rush", "heron", "secret", "leaf", "the")


@pytest.fixture(autouse=True)
def every_ingest_is_large(monkeypatch):
    monkeypatch.setattr(beside, "WORTH_A_PROCESS", 1)
    monkeypatch.setattr(workspace, "_FIRST_CHUNK", 1)


def by(name, more=""):
    return f"<origination><persname {more}>{name}</persname></origination>"


def answers(archive):
    """And whether the search had any indexing to do first."""
    tasks = []
    finder = open_finder(stored(archive), public=True, progress=lambda *told: tasks.append(told))
    searches = [Search(words, kinds=(UNIT, AGENT, CONCEPT)) for words in WORDS]
    searches += [Search(filters={"within": [slug]}) for slug in ("F", "D", "G")]
    hits = [sorted(hit.iri.value for hit in finder.hits(search, limit=10_000)[1]) for search in searches]
    return (hits, [finder.summary(search, size=10_000) for search in searches]), bool(tasks)


def check(archive):
    left, had_work = answers(archive)
    assert not had_work
    assert not list(archive.path.glob("cache/search/.next-*"))
    shutil.rmtree(archive.path / "cache/search")
    assert answers(archive) == (left, True)
    return dict(zip(WORDS, left[0], strict=False))


def together(archive, *documents):
    paths = [archive.path.parent / f"{number}.xml" for number in range(len(documents))]
    for path, document in zip(paths, documents, strict=True):
        path.write_text(document)
    assert all(each.status == "ingested" for each in archive.ingest(paths).inputs)


def test_what_is_closed_stays_out(archive):
    note = '<odd audience="internal"><p>Secret</p></odd>'
    hidden = c("Secret", c("Secret leaf"), did=by("Secret, Sam"), internal=True)
    deliver(archive, ead(c("Heron", code="D", did=by("Reed, Tom"), more=note), hidden))
    found = check(archive)
    assert not found["secret"] and len(found["reed"]) == 2


def test_later_inputs_alter_earlier_ones_and_what_was_held(archive):
    def diary(title, **options):
        return ead(c(title, c("Leaf", did=by("Reed, Tom")), code="D", **options), c("Envelope"))

    def other(*units):
        return ead(*units, code="G", eadid="aid-2")

    deliver(archive, diary("Diary"))
    together(archive, other(c("Rush")), diary("Secret", internal=True), other(c("Heron"), c("New")))
    found = check(archive)
    assert not (found["secret"] or found["leaf"] or found["reed"]) and found["heron"]

    together(archive, diary("Diary"), diary("Diary", internal=True), diary("Heron"))
    found = check(archive)
    assert len(found["reed"]) == len(found["heron"]) == 2


def test_units_arrive_under_one_that_was_held(archive):
    deliver(archive, ead(c("Diary", code="D", did=by("Reed, Tom"))))
    deliver(archive, ead(c("Leaf", did=by("Reed, Tom")), code="G", eadid="aid-2"), parent="D")
    assert len(check(archive)["reed"]) == 3


@needs_shared
def test_sample_deliveries_with_files(archive):
    reports = archive.ingest(SHARED / "samples").inputs
    assert sum(report.created for report in reports) > 20
    assert archive.query("ASK { ?unit fg:file ?file }", public=True)
    check(archive)


@pytest.mark.parametrize("program", ["/nonexistent/python", shutil.which("false")])
def test_without_the_second_process_the_next_search_catches_up(archive, monkeypatch, program):
    monkeypatch.setattr(sys, "executable", program)
    assert deliver(archive, ead(c("Heron"))).status == "ingested"
    (hits, _), had_work = answers(archive)
    assert had_work and len(hits[WORDS.index("heron")]) == 1
