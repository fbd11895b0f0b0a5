"""Two machines, with their own folders and locks, and a store that is not to be trusted."""

import threading

import pytest

import fondsgraph
from ontology.closures import DESCRIPTION, Closure, close
from ontology.iris import iri_of
from repository.objects import lease
from tests.cli import run
from tests.objects.emulator import SECRET, failure
from tests.objects.material import eventually, joined, refused, url_of
from tests.repository.finding_aids import c, codes, deliver, ead, outline
from tests.web.harbour import stored


def fonds(title):
    return ead(title=title, code=title, eadid=title)


def is_append(request):
    return request.method == "PUT" and "/journal/" in request.path


def test_each_machine_sees_what_the_other_wrote(remote):
    deliver(remote, fonds("A"))
    other = joined(remote)
    deliver(other, fonds("B"))
    assert outline(remote) == outline(other) == ["A", "B"]
    assert not (remote.path / "journal").exists() and not (other.path / "files").exists()


def test_a_second_machine_waits_for_the_first(remote):
    tasks = []
    other = fondsgraph.open(joined(remote).path, progress=lambda task, *_: tasks.append(task))
    with stored(remote).writer():
        waiting = threading.Thread(target=deliver, args=[other, fonds("B")])
        waiting.start()
        eventually(lambda: "Waiting for another writer" in tasks)
    waiting.join()
    assert outline(remote) == ["B"]


def test_of_two_writers_of_one_entry_the_second_is_refused(s3, remote, monkeypatch):
    other, rivals = joined(remote), []

    def overtake(request, _):
        if is_append(request) and not rivals:
            rivals.append("started")
            # As when the first writer has been silent for too long.
            monkeypatch.setattr(lease, "SECONDS_TO_LAPSE", -1)
            rivals.append(deliver(other, fonds("B"), "b.xml").status)

    with s3.meddling(overtake):
        report = deliver(remote, fonds("A"))
    assert (report.status, rivals[1]) == ("refused", "ingested") and "journal-conflict" in codes(report)
    assert outline(remote) == ["B"]
    assert deliver(remote, fonds("A")).status == "ingested"
    assert outline(other) == ["B", "A"] and other.audit().ok


@pytest.mark.parametrize("lost", [1, 99])
def test_an_entry_whose_answer_was_lost_counts_once(s3, remote, lost):
    answers = []

    def lose(request, answer):
        if is_append(request) and len(answers) < lost:
            answers.append(answer().status_code)
            return failure()
        return None

    with s3.meddling(lose):
        assert deliver(remote, fonds("A")).status == "ingested"
    assert answers[0] == 200 and remote.audit(record=False).entries == 1 and outline(remote) == ["A"]


def test_an_outage_just_after_the_entry_says_that_it_may_be_stored(s3, remote, tmp_path):
    gone = []

    def fail_from_then_on(request, answer):
        if is_append(request) and not gone:
            gone.append(answer())
        return failure() if gone else None

    for title in "AB":
        (tmp_path / f"{title}.xml").write_text(fonds(title))
    command = ("-a", remote.path, "ingest", tmp_path / "A.xml", tmp_path / "B.xml")
    with s3.meddling(fail_from_then_on):
        result = run(*command)
    assert result.exit_code == 1 and "may have been stored" in result.output
    assert "storage-unavailable" in result.output and SECRET not in result.output
    assert outline(remote) == ["A"]
    assert [each.status for each in remote.ingest(*command[3:]).inputs] == ["unchanged", "ingested"]
    assert "writer.json" not in s3.objects(url_of(remote))


def test_a_store_that_ignores_the_condition_is_never_written_to(s3, remote, tmp_path):
    def ignore(request, _):
        request.environ.pop("HTTP_IF_NONE_MATCH", None)

    place = s3.new_place()
    with s3.meddling(ignore):
        assert refused(fondsgraph.create, tmp_path / "new", **place) == "storage-unsafe"
        assert refused(deliver, fondsgraph.open(remote.path), fonds("A")) == "storage-unsafe"
        assert outline(remote) == []
    assert s3.objects(place["storage_url"]) == {} and not (tmp_path / "new").exists()


def test_another_machine_does_not_read_half_of_a_writers_changes(remote):
    deliver(remote, ead(c("Secret", code="S", internal=True)))
    other, iri = joined(remote), iri_of(remote.base_url, "S")
    assert outline(other, public=True) == ["Papers"]
    with stored(remote).writer() as writer:
        change = writer.change()
        closed, opened = change.record(iri), change.record(iri)
        opened.statements = [s for s in opened.statements if not s[0].value.endswith("#closure")]
        change.put(opened)
        writer.commit(change, "Open")
        assert outline(other, public=True) == ["Papers"]
        change = writer.change()
        close(closed, Closure(DESCRIPTION))
        change.put(closed)
        writer.commit(change, "Close again")
    assert outline(other, public=True) == ["Papers"] and stored(other).cached_head().number == 3


def test_a_lease_is_renewed_while_its_writer_lives(s3, remote, monkeypatch):
    monkeypatch.setattr(lease, "_SECONDS_TO_RENEW", 0.01)
    with stored(remote).writer():
        s3.remove(f"{url_of(remote)}/writer.json")
        eventually(lambda: "writer.json" in s3.objects(url_of(remote)))
    assert "writer.json" not in s3.objects(url_of(remote))
