"""A server that is down, is killed, or loses what it was sent. The journal puts each right."""

import shutil
import threading
from contextlib import suppress

import pytest

import fondsgraph
from ontology.closures import DESCRIPTION, Closure, close
from ontology.findings import FondsgraphError, UnavailableError
from ontology.iris import iri_of
from repository.archive import Archive
from repository.remote import writing
from repository.remote.client import OutageError
from tests.cli import run
from tests.remote.material import (
    as_embedded,
    before_each_write,
    graph_names,
    held_by,
    made_on,
    papers,
    quads_of,
    site_of,
)
from tests.repository.finding_aids import deliver, outline
from tests.web.harbour import BASE, client_of
from web.app import create_app

PAGES = (
    "/",
    "/id/F-2",
    "/id/F-2.ttl",
    "/search?q=diary",
    "/sparql?query=ASK{}",
    "/oai?verb=ListSets",
    "/dump.nt.gz",
)


class Interruption(BaseException):
    """The command is killed."""


@pytest.fixture
def small(oxigraph, tmp_path):
    archive = made_on(oxigraph, tmp_path)
    deliver(archive, papers())
    return archive


def failing_at(monkeypatch, number, error, times=1000):
    """That write fails, counted from 1, and so do the next few. Gives the writes that were tried."""
    tried = []

    def fail(write):
        tried.append(write)
        if number <= len(tried) < number + times:
            raise error

    before_each_write(monkeypatch, fail)
    return tried


def test_a_server_that_is_killed_in_an_ingest(server, remote, tmp_path, monkeypatch):
    deliver(remote, papers())
    (tmp_path / "next.xml").write_text(papers(code="G"), encoding="utf-8")
    with site_of(remote) as site:
        assert {site.get(path, buffered=True).status_code for path in PAGES} == {200}
        with monkeypatch.context() as patch:
            before_each_write(patch, lambda write: write.endswith(":public") and server.kill())
            result = run("-a", remote.path, "ingest", tmp_path / "next.xml")
        assert result.exit_code == 1
        assert (
            "[graph-unavailable]" in result.stderr and "1 change(s) are safe in the journal" in result.stderr
        )
        for path in PAGES:
            response = site.get(path, headers={"Accept": "text/html, */*"})
            assert response.status_code == 503 and str(server.port) not in response.text, path
        assert "does not answer" in run("-a", remote.path, "tree").stderr
        server.start()
        assert site.get("/id/G-2").status_code == 200
    assert quads_of(remote) == as_embedded(remote)
    assert remote.audit().findings == []


def test_a_closure_that_is_cut_off_at_any_write_is_finished_and_never_seen_late(server, remote, monkeypatch):
    deliver(remote, papers())
    following = Archive(remote.path, cache=remote.path.with_name("followed"), follows=True)
    follower = create_app(following).test_client()
    following.limit_waiting(0)
    generation = graph_names(server, remote)
    for number in range(1, 20):
        assert "Diary" in follower.get("/search?q=quill").text
        with monkeypatch.context() as patch, suppress(Interruption):
            tried = failing_at(patch, number, Interruption)
            remote.close("F-2", ground="Personal data")
        if len(tried) < number:
            break
        assert {follower.get(path).status_code for path in PAGES} == {503}
        assert "  Diary" not in outline(remote, public=True)
        assert follower.get("/id/F-2").status_code == 410
        assert "Diary" not in follower.get("/search?q=quill").text
        remote.reopen("F-2")
    assert 5 < number < 19
    assert "DELETE DATA" in tried[1] and ":public>" in tried[1]
    assert graph_names(server, remote) == generation, "it was made again, and not finished"
    assert quads_of(remote) == as_embedded(remote)


def test_a_server_that_hangs_counts_as_down(oxigraph, small):
    with (small.path / "fondsgraph.toml").open("a") as settings:
        settings.write("timeout_seconds = 0.5\n")
    with oxigraph.suspended():
        assert client_of(small).get("/id/F").status_code == 503


def test_a_passing_failure_is_tried_again(small, monkeypatch):
    tried = failing_at(monkeypatch, 3, OutageError.of("graph-unavailable", "Down."), times=2)
    small.close("F-1", ground="Personal data")
    assert tried.count(tried[0]) == 3
    assert quads_of(small) == as_embedded(small)


def test_a_half_written_server_and_a_fresh_cache(oxigraph, small, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(Interruption):
        failing_at(patch, 3, Interruption)
        small.close("F-1", ground="Personal data")
    shutil.rmtree(small.path / "cache")
    with monkeypatch.context() as patch:
        tried = failing_at(patch, 1, Interruption)
        assert deliver(small, papers(code="G"), dry_run=True).created == 6
    assert not tried
    assert quads_of(small) == as_embedded(small)
    assert len(graph_names(oxigraph, small)) == 4


def test_a_fresh_cache_takes_the_graph_as_it_is(small, monkeypatch):
    small.close("F-2", ground="Personal data")
    shutil.rmtree(small.path / "cache")
    failing_at(monkeypatch, 1, Interruption)
    assert deliver(small, papers(code="G"), dry_run=True).created == 6
    with site_of(small) as site:
        assert site.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc").text.count('"deleted"') == 1
        assert "Letters" in site.get("/search?q=letters").text


@pytest.mark.parametrize("lost", ["a closure", "a purge", "everything"])
def test_a_server_that_has_lost_writes_is_caught_up(oxigraph, small, lost):
    names = graph_names(oxigraph, small)
    for name in names:
        oxigraph.update(f"COPY <{name}> TO <urn:saved:{name}>")
    with site_of(small) as site:
        small.withdraw("F-2", why="Ordered")
        if lost == "a purge":
            small.purge("F-2", why="Ordered")
        assert site.get("/id/F-2").status_code == 410
        for name in graph_names(oxigraph, small):
            oxigraph.update(f"DROP GRAPH <{name}>")
        for name in names if lost != "everything" else ():
            oxigraph.update(f"MOVE <urn:saved:{name}> TO <{name}>")
        assert site.get("/id/F-2").status_code == 410
        assert "Diary" not in site.get("/search?q=quill").text
        assert site.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc").text.count('"deleted"') == 1
    assert quads_of(small) == as_embedded(small)


def test_audit_finds_statements_that_are_missing(oxigraph, small):
    whole = quads_of(small)
    (public,) = (name for name in graph_names(oxigraph, small) if name.endswith(":public"))
    oxigraph.update(f"DELETE WHERE {{ GRAPH <{public}> {{ <{BASE}id/F-2> ?p ?o }} }}")
    assert [finding.code for finding in small.audit(record=False).findings] == ["cache-damaged"]
    assert quads_of(small) == whole


def test_readers_go_on_beside_a_writer_until_it_closes_something(small):
    site, stored = client_of(small), Archive(small.path)
    with stored.writer() as writer:
        change = writer.change()
        change.add_event("validation", [iri_of(BASE, "F")])
        writer.commit(change, "Checked")
        assert site.get("/id/F-2").status_code == 200
        change = writer.change()
        close(unit := change.record(iri_of(BASE, "F-2")), Closure(DESCRIPTION))
        change.put(unit)
        writer.commit(change, "Closed")
        assert site.get("/id/F-2").status_code == 410


def test_a_reader_waits_for_a_write_and_sees_none_of_it_half_done(small, monkeypatch):
    view, seen = Archive(small.path).public_view(), []
    reader = threading.Thread(target=lambda: seen.extend(unit.iri for _, unit in view.walk(None)))

    def read_meanwhile(write):
        if write.endswith(":public"):
            reader.start()
            reader.join(0.3)
            assert reader.is_alive()

    before_each_write(monkeypatch, read_meanwhile)
    small.close("F-1", ground="Personal data")
    reader.join()
    assert seen == [iri_of(BASE, "F"), iri_of(BASE, "F-2")]


def test_a_long_ingest_and_its_rebuild_are_sent_in_parts(small, tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "_MOST_UNSENT", 10)
    monkeypatch.setattr("repository.workspace._FIRST_CHUNK", 10)
    for code in "GH":
        (tmp_path / f"{code}.xml").write_text(papers(code=code), encoding="utf-8")
    tried = failing_at(monkeypatch, 1000, Interruption)
    assert small.ingest(tmp_path / "G.xml", tmp_path / "H.xml", parent="F-1").ok
    assert sum(write.endswith(":public") for write in tried) == 2
    small.close("F-1", ground="Personal data")
    tried.clear()
    small.rebuild()
    assert sum("urn:fondsgraph:filled" in write for write in tried) > 2
    assert quads_of(small) == as_embedded(small)


def test_a_rebuild_that_is_cut_off_leaves_the_old_graphs_in_use(oxigraph, small, monkeypatch):
    whole = quads_of(small)
    with monkeypatch.context() as patch, pytest.raises(Interruption):
        failing_at(patch, 3, Interruption)
        small.rebuild()
    assert quads_of(small) == whole and len(graph_names(oxigraph, small)) > 4
    small.edit("F-2", {"title": "Day book"})
    assert len(graph_names(oxigraph, small)) == 4


def test_a_copy_of_the_folder_does_not_write_to_the_same_graphs(oxigraph, small):
    copy = fondsgraph.open(shutil.copytree(small.path, small.path.with_name("copy")))
    before = held_by(oxigraph, small)
    with pytest.raises(UnavailableError, match="graph-in-use"):
        copy.edit("F-2", {"title": "Day book"})
    assert held_by(oxigraph, small) == before
    small.edit("F-2", {"title": "Journal"})
    with pytest.raises(FondsgraphError, match="graph-ahead"):
        outline(copy)
    shutil.rmtree(small.path)
    copy.rebuild()
    assert "  Diary" in outline(copy)
