"""A full disk is named as such, and writers leave nothing behind to fill it."""

import os
import sqlite3
from pathlib import Path

import pytest

import fondsgraph
from repository import snapshots
from repository.archive import Archive
from tests.faults.interrupting import attempts
from tests.repository.finding_aids import c, deliver, ead, outline
from web.app import create_app

# As the engines word it. They give no error number.
STORE_FULL = OSError("IO error: No space left on device: While appending to file: MANIFEST-000001")
INDEX_FULL = ValueError("An IO error occurred: 'No space left on device (os error 28)'")
OPEN_FILES = Path("/proc/self/fd")


@pytest.fixture
def held(archive):
    deliver(archive, ead(c("Harbour")))
    return archive


def failing(error):
    def fail(*arguments):
        raise error

    return fail


def test_a_search_with_no_room_for_its_index(tmp_path):
    deliver(fondsgraph.create(tmp_path / "desk/archive"), ead(*(c(f"Letter {n}") for n in range(40))))
    *failed, finished = attempts("size", tmp_path / "desk", "-a", "archive", "search", "letter", every=2)
    assert failed and "40 hits" in finished.stderr
    for attempt in failed:
        assert attempt.status == 1 and "[cache-behind]" in attempt.stderr, attempt
        assert fondsgraph.open(attempt.folder / "archive").search("letter").total == 40


def test_pages_go_on_with_no_room_for_the_search_index(held, monkeypatch):
    client = create_app(Archive(held.path)).test_client()
    with monkeypatch.context() as patch:
        patch.setattr("repository.search.index.Indexing.commit", failing(INDEX_FULL))
        assert [client.get(path).status_code for path in ("/search", "/", "/id/F")] == [503, 200, 200]
    assert "Harbour" in client.get("/search?q=harbour").text


def test_a_harvester_is_asked_back_when_there_is_no_room(held, monkeypatch):
    client, connect = create_app(Archive(held.path)).test_client(), sqlite3.connect
    address = "/oai?verb=ListIdentifiers&metadataPrefix=oai_dc"

    def cramped(*arguments, **options):
        database = connect(*arguments, **options)
        database.execute("PRAGMA max_page_count = 1")
        return database

    assert client.get(address).text.count("<header>") == 2
    (index,) = held.path.glob("cache/*.sqlite")
    size = index.stat().st_size
    deliver(held, ead(*(c(f"Letter {n}") for n in range(90)), code="G", eadid="G"))
    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", cramped)
        refused = client.get(address)
    assert refused.status_code == 503 and refused.retry_after
    assert index.stat().st_size == size
    assert client.get(address).text.count("<header>") == 93


def test_a_full_disk_is_not_taken_for_a_damaged_cache(held, monkeypatch):
    store, errors = snapshots.Store, [STORE_FULL]

    def full_at_first(path):
        if errors:
            raise errors.pop()
        return store(path)

    monkeypatch.setattr(snapshots, "Store", full_at_first)
    with pytest.raises(OSError, match="No space"), Archive(held.path).writer():
        pass


def test_an_archive_is_made_though_its_cache_does_not_fit(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(snapshots, "Store", failing(STORE_FULL))
        archive = fondsgraph.create(tmp_path / "archive")
    assert outline(archive) == []


def test_a_writer_first_removes_what_a_killed_one_left(held):
    left = [held.path / "cache/graph/work-0", held.path / "cache/search/.next-0"]
    for folder in left:
        folder.mkdir(parents=True)
    with Archive(held.path).writer():
        assert not any(folder.exists() for folder in left)


def test_a_working_copy_goes_though_its_store_still_compacts(held, monkeypatch):
    with Archive(held.path).writer():
        (work,) = held.path.glob("cache/graph/work-*")
        remove = os.rmdir

        def after_a_compaction(path, **options):
            if work.exists():
                (work / "000099.sst").touch()
            remove(path, **options)

        monkeypatch.setattr(os, "rmdir", after_a_compaction)
    assert len([*held.path.glob("cache/graph/*")]) == 1


@pytest.mark.skipif(not OPEN_FILES.is_dir(), reason="needs /proc")
def test_a_working_copy_is_closed_though_a_view_of_it_is_kept(held):
    def open_in(name):
        return [link for link in OPEN_FILES.iterdir() if name in os.path.realpath(link)]

    with Archive(held.path).writer() as writer:
        view = writer.view()
        (work,) = held.path.glob("cache/graph/work-*")
        assert open_in(work.name)
    assert not open_in(work.name)
    del view
