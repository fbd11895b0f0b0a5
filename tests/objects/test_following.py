import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from urllib.request import urlopen

import pytest

from crosswalks.job import no_progress
from ontology.iris import iri_of
from ontology.terms import FG
from repository import following
from repository.archive import utc_now
from repository.desk.forgetting import Forgetter
from repository.following import FollowingArchive
from repository.journal import Journal
from tests.cli import run
from tests.objects.material import eventually, holding, joined, refused
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import attach, client_of, pdf, stored
from web.app import create_app

HEADERS = "/oai?verb=ListIdentifiers&metadataPrefix=oai_dc"
TITLES = "/sparql?query=SELECT ?t { ?u dcterms:title ?t }&format=csv"


class Site:
    """A follower that moves only when it is told to."""

    def __init__(self, archive, **options):
        self.archive = FollowingArchive(archive.path, **options)
        self.archive.catch_up()
        self.get = create_app(self.archive).test_client().get

    def caught_up(self, address):
        self.archive.catch_up()
        return self.get(address)


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    monkeypatch.setattr(following, "_SECONDS_FRESH", 600)


def headers_in(response):
    return re.findall(r"<header.*?</header>", response.text, re.S)


def marks_in(folder):
    return {path: (path.stat().st_mtime_ns, path.stat().st_size) for path in (folder, *folder.rglob("*"))}


def set_closures(writer, slug, closures):
    change = writer.change()
    record = change.record(iri_of(writer.settings.base, slug))
    earlier = record.values(FG.closure)
    record.replace(FG.closure, *closures)
    change.put(record)
    writer.commit(change, "A test's edit")
    return earlier


@contextmanager
def followed(archive, *flags):
    command = [sys.executable, "-m", "fondsgraph", "-a", archive.path, "serve", "--port", "0", "--follow"]
    with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().split()[1].rstrip("/")
            yield lambda address: urlopen(url + address.replace(" ", "%20")).read().decode()
        finally:
            server.terminate()
    assert server.returncode == 0


def test_a_served_follower_shows_an_ingest_and_a_closure(archive, tmp_path):
    with followed(archive, "--cache", tmp_path / "own") as get:
        deliver(archive, ead(c("Zymurgy", code="Z")))
        eventually(lambda: '"entry":1' in get("/healthz"))
        assert all("Zymurgy" in get(address) for address in ("/id/F", "/search?q=Z", TITLES))
        archive.close("Z", ground="Privacy")
        eventually(lambda: '"entry":2' in get("/healthz"))
        assert not any("Zymurgy" in get(address) for address in ("/id/F", "/search?q=Z", TITLES))
        assert 'status="deleted"' in get(HEADERS)


def test_a_follower_writes_nothing_and_waits_for_no_lock(either, s3):
    deliver(either, ead(c("One", code="1")))
    attach(either, "1", letter_pdf=pdf("Dear Quixotry"))
    slug = either.query("SELECT * { ?u fg:file ?f }")[0]["f"].rpartition("/")[2]
    with stored(either).locked(no_progress), s3.watching() as seen:
        before, site = marks_in(either.path), Site(either)
        for address in ("/search?q=Quixotry", HEADERS, f"/id/{slug}/thumbnail/1.jpg", "/id/F/package.zip"):
            with site.get(address) as response:
                assert response.status_code == 200 and response.data
        assert site.get("/staff/").status_code == site.get("/staff/login").status_code == 404
        assert marks_in(either.path) == before
        assert {each.method for each in seen if "writer.json" not in each.path} <= {"GET", "HEAD"}


def test_what_a_writer_opens_and_closes_in_one_go_is_never_shown(either):
    deliver(either, ead(c("Secret", code="S", internal=True)))
    writing = joined(either) if stored(either).storage.is_remote else either
    early = Site(either)
    with stored(writing).writer() as writer:
        closures = set_closures(writer, "S", [])
        late = Site(either)
        for site in (early, late):
            assert site.caught_up("/id/S").status_code == 404
            assert (site.get("/healthz").json["entry"], site.get("/healthz").json["journal"]) == (1, 2)
        set_closures(writer, "S", closures)
    for site in (early, late):
        assert site.caught_up("/id/S").status_code == 404 and site.get("/healthz").json["entry"] == 3


def test_followers_and_the_writer_give_the_same_datestamps(archive):
    deliver(archive, ead(c("One", code="1"), c("Two", code="2")))
    own = client_of(archive)
    own.get(HEADERS)
    early = Site(archive)
    for days, unit in enumerate("12", 1):
        archive._stored.clock = lambda days=days: utc_now() + timedelta(days=days)
        archive.close(unit, ground="Privacy")
        early.archive.catch_up()
    expected = headers_in(own.get(HEADERS))
    assert sum("deleted" in header for header in expected) == 2
    assert headers_in(early.get(HEADERS)) == headers_in(Site(archive).get(HEADERS)) == expected


def test_a_harvester_is_told_to_ask_again_from_when_the_writer_began(either):
    site, began = Site(either), datetime(2020, 1, 2, tzinfo=UTC)
    with stored(either, clock=lambda: began).writer():
        assert "<responseDate>2020-01-02T00:00:00Z" in site.get(HEADERS).text


def test_a_closure_opens_on_its_day(archive):
    deliver(archive, ead(c("Later", code="L")))
    archive.close("L", ground="Privacy", until="2990-01-01")
    now = [utc_now()]
    site = Site(archive, clock=lambda: now[0])
    assert site.get("/id/L").status_code == 410
    now[0] = datetime(2990, 1, 1, tzinfo=UTC)
    assert site.caught_up("/id/L").status_code == 200 and "Later" in site.get("/search?q=L").text


def test_purged_words_leave_the_cache(either):
    deliver(either, ead(c("Zymurgy", code="Z")))
    attach(either, "Z", letter_pdf=pdf("Dear Quixotry"))
    site = Site(either)
    site.get("/search?q=Quixotry")
    assert holding(site.archive.folder, "Quixotry") and holding(site.archive.folder, "Zymurgy")
    either.withdraw("Z", why="Order")
    either.purge("Z", why="Order")
    assert site.caught_up("/id/Z").status_code == 410
    assert holding(site.archive.folder, "Quixotry") == holding(site.archive.folder, "Zymurgy") == []
    assert "Zymurgy" not in str([*site.archive.staff_view().graph.match(None, None, None)])


def test_a_purge_that_was_cut_off_is_awaited(archive, monkeypatch):
    monkeypatch.setattr("repository.desk.forgetting._SECONDS_TO_ASK_AGAIN", 0)
    deliver(archive, ead(c("Zymurgy", code="Z")))
    archive.withdraw("Z", why="Order")
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(Journal, "redact", lambda *_: 1 / 0)
        archive.purge("Z", why="Order")
    site = Site(archive)
    assert site.get("/healthz").json["entry"] == 3 and holding(site.archive.folder, "Zymurgy")
    archive.purge("Z", why="Order")
    site.archive.catch_up()
    assert holding(site.archive.folder, "Zymurgy") == []


def test_a_second_machines_site_forgets_too(remote):
    deliver(remote, ead(c("Zymurgy", code="Z")))
    other = stored(joined(remote))
    other.snapshot()
    remote.withdraw("Z", why="Order")
    remote.purge("Z", why="Order")
    assert holding(other.folder, "Zymurgy")
    Forgetter(other).forget(other.snapshot())
    assert holding(other.folder, "Zymurgy") == []


def test_a_follower_that_cannot_reach_the_journal_answers_503(either, s3, tmp_path):
    deliver(either, ead())
    site = Site(either)
    with s3.stopped():
        either.path.rename(tmp_path / "unmounted")
        assert site.caught_up("/id/F").status_code == site.get("/healthz").status_code == 503
        (tmp_path / "unmounted").rename(either.path)
    assert site.caught_up("/id/F").status_code == 200


def test_a_follower_whose_look_hangs_answers_503(archive, monkeypatch):
    site = Site(archive)
    monkeypatch.setattr(following, "_SECONDS_FRESH", 0)
    monkeypatch.setattr(following, "_SECONDS_TO_GIVE_UP", 0)
    assert site.get("/").status_code == 503 and site.get("/healthz").json["fault"] == "follower-behind"


@pytest.mark.parametrize(
    ("change", "status"),
    [
        (lambda archive: deliver(archive, ead(c("New", internal=True), code="G", eadid="2")), 200),
        (lambda archive: archive.close("1", ground="Privacy"), 503),
        (lambda archive: archive.withdraw("F", why="Order"), 503),
        (lambda archive: archive.move("1", "2"), 503),
    ],
)
def test_a_slow_load_stops_the_site_only_if_it_takes_something_away(archive, monkeypatch, change, status):
    monkeypatch.setattr(following, "_SECONDS_TO_GIVE_UP", 0)
    deliver(archive, ead(c("One", code="1"), c("Two", code="2", internal=True)))
    site = Site(archive)
    change(archive)
    site.archive._look()
    assert site.get("/id/1").status_code == status
    assert site.caught_up("/healthz").json["entry"] == 2


def test_a_damaged_last_entry_is_neither_mended_nor_passed_over(archive):
    deliver(archive, ead(c("One", code="1")))
    site = Site(archive)
    archive.close("1", ground="Privacy")
    path = stored(archive).journal.path(2)
    path.write_bytes((whole := path.read_bytes())[:-20])
    assert site.caught_up("/id/1").status_code == 503 and path.read_bytes() == whole[:-20]
    path.write_bytes(whole)
    assert site.caught_up("/id/1").status_code == 410


def test_a_cache_of_another_history_is_not_served(archive, tmp_path):
    earlier = shutil.copytree(archive.path, tmp_path / "earlier")
    deliver(archive, ead(title="First"))
    first = FollowingArchive(archive.path, tmp_path / "one")
    first.catch_up()
    shutil.rmtree(archive.path)
    earlier.rename(archive.path)
    deliver(archive, ead(title="Second"))
    assert Site(archive, home=shutil.copytree(first.folder, tmp_path / "two")).get("/").status_code == 503


def test_a_deleted_cache_is_made_again(archive):
    deliver(archive, ead())
    site = Site(archive)
    shutil.rmtree(site.archive.folder)
    assert site.caught_up("/search?q=Papers").status_code == 200


def test_each_follower_has_a_cache_of_its_own(archive, second_archive, tmp_path):
    one, two = FollowingArchive(archive.path), FollowingArchive(archive.path)
    assert one.folder != two.folder and one.folder.is_relative_to(tmp_path / "cache-home")
    assert one.folder.stat().st_mode & 0o077 == 0
    assert refused(FollowingArchive, archive.path, one.folder) == "cache-in-use"
    assert refused(FollowingArchive, archive.path, archive.path / "cache") == "bad-option"
    assert refused(FollowingArchive, archive.path, second_archive.path) == "folder-not-empty"
    assert refused(FollowingArchive, second_archive.path, one.folder) == "folder-not-empty"
    assert run("-a", archive.path, "serve", "--cache", tmp_path / "own").exit_code == 2


def test_every_site_says_how_far_it_has_come(archive):
    deliver(archive, ead(c("One", code="1")))
    client = client_of(archive)
    with stored(archive).writer() as writer:
        set_closures(writer, "1", [FG.closure])
        response = client.get("/healthz")
    assert response.json == {"ok": True, "entry": 1, "journal": 2, "follower": False, "fault": None}
    assert response.headers["Cache-Control"] == "no-store"
    stored(archive).journal.path(2).unlink()
    assert client.get("/healthz").status_code == 503
