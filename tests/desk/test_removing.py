"""Withdrawing, restoring, purging and undoing."""

import gzip
import shutil

import pytest

import fondsgraph
from repository.archive import Archive
from repository.journal import Journal
from tests.desk.material import SMITH, file_names, fonds, holders, picture, refused, values
from tests.repository.finding_aids import c, codes, deliver, ead, outline, statements

CASE = c("Quxwyzzle case", c("Quxwyzzle letter", code="C1"), code="C", did=SMITH.replace("Jo", "Quxwyzzle"))


def gone(archive):
    return sorted(row["u"].rpartition("/")[2] for row in archive.query("SELECT ?u { ?u fg:goneAt ?t }"))


def test_a_withdrawal_stands_until_it_is_restored(held):
    before = outline(held)
    refused("reason-missing", held.withdraw, "A", why="")
    held.withdraw("A2", why="Duplicate")
    done = held.withdraw("A", why="Returned")
    assert held.query(f"ASK {{ <{done.event}> a eventType:del ; prov:used <id/A>, <id/A1> }}")
    report = deliver(held, fonds(letters="Post"))
    assert (report.status, codes(report)) == ("unchanged", {"unit-withheld"})
    assert gone(held) == ["A", "A1", "A2"]
    refused("parent-withdrawn", held.restore, "A2")
    held.restore("A")
    assert gone(held) == ["A2"]
    held.restore("A2")
    assert outline(held, public=True) == before
    refused("not-withdrawn", held.restore, "A")


def test_a_withdrawn_fonds_or_twin_is_not_brought_back(archive):
    document = ead(c("Letter"), c("Letter"))
    deliver(archive, document)
    archive.withdraw([*archive.tree()][1].iri, why="Duplicate")
    assert deliver(archive, document).status == "unchanged"
    assert outline(archive) == ["Papers", "  Letter"]
    archive.withdraw("F", why="Returned")
    assert codes(deliver(archive, document)) == {"unit-withheld"}
    assert outline(archive) == []


@pytest.fixture
def doomed(archive, tmp_path):
    deliver(archive, fonds(CASE))
    deliver(archive, fonds(CASE, letters="Post"), "second.xml")
    deliver(archive, ead(title="Other papers", code="G", eadid="other"), "other.xml")
    (own := tmp_path / "quxwyzzle.txt").write_text("All about Quxwyzzle")
    archive.attach("C1", own, shared := picture(tmp_path / "shared.png", 5))
    archive.attach("B1", shared)
    archive.edit("C", {"note": "More on Quxwyzzle", "subject": "Quxwyzzle affair"}, why="Quxwyzzle wrote in")
    archive.close("C1", "note", ground="Quxwyzzle asked")
    archive.add({"identifier": "C2", "title": "Quxwyzzle memo"}, parent="C")
    assert archive.search("quxwyzzle").total == archive.search("quxwyzzle", public=True).total == 3
    archive.withdraw("C", why="Court order")
    return archive


def test_a_purge_leaves_no_trace_but_its_event(doomed, tmp_path):
    reader = Archive(doomed.path).snapshot()
    assert doomed.backup(tmp_path / "old").ok
    assert doomed.purge("C", dry_run=True).sources == ["aid.xml", "second.xml"]
    assert holders(doomed.path, "quxwyzzle")
    tombstones = doomed.query("SELECT * { ?u fg:goneAt ?t } ORDER BY ?u")
    report = doomed.purge("C", why="Order 17", who="nino")
    assert (report.units, report.files, report.shared) == (3, ["quxwyzzle.txt"], ["shared.png"])
    assert not reader.folder.exists()
    assert holders(doomed.path, "quxwyzzle") == []
    assert "quxwyzzle" not in str(statements(doomed)).lower()
    assert doomed.search("quxwyzzle").total == 0
    assert doomed.query("SELECT * { ?u fg:goneAt ?t } ORDER BY ?u") == tombstones
    assert doomed.query(f'ASK {{ <{report.event}> a eventType:del ; fg:performedBy/foaf:name "nino" }}')
    assert holders(doomed.path / "files", "Other papers") and file_names(doomed) == ["shared.png"]
    assert doomed.audit().findings == []
    refused("unit-purged", doomed.restore, report.iri)

    assert doomed.backup(tmp_path / "new").ok
    assert holders(tmp_path / "new", "quxwyzzle") == []
    assert statements(fondsgraph.open(tmp_path / "new")) == statements(doomed)
    assert doomed.backup(tmp_path / "old").ok
    assert "purge-unfinished" in codes(fondsgraph.open(tmp_path / "old").audit())


def test_what_was_purged_does_not_return_with_a_delivery(doomed):
    doomed.purge("C", why="Order 17")
    report = deliver(doomed, fonds(CASE, letters="Mail"))
    assert (report.created, report.updated, codes(report)) == (0, 1, {"unit-purged"})
    assert holders(doomed.path, "quxwyzzle") == []
    doomed.withdraw("F", why="Order 18")
    doomed.purge("F", why="Order 18")
    assert deliver(doomed, fonds(CASE)).status == "unchanged"
    assert holders(doomed.path, "bishop") == []
    assert doomed.audit().findings == []


def test_a_unit_that_was_never_public_gets_no_tombstone_from_a_purge(archive):
    deliver(archive, fonds(c("Case", c("Inner", code="C1"), code="C", internal=True)))
    archive.withdraw("C", why="Order")
    archive.purge("C", why="Order")
    assert gone(archive) == []
    refused("not-withdrawn", archive.purge, "A", why="Order")


def agent_named(archive, name):
    return archive.query(f'SELECT ?a {{ ?a foaf:name "{name}" }}')[0]["a"]


def test_a_purged_person_goes_with_their_duplicates_and_events(archive):
    deliver(archive, fonds(CASE))
    person = agent_named(archive, "Smith, Quxwyzzle")
    first, second = (archive.add_agent({"name": f"Quxwyzzle {n}"}, why="Quxwyzzle").iri for n in "AB")
    archive.edit(person, {"history": "Born"}, why="Quxwyzzle rang")
    archive.merge(first, second, why="Quxwyzzle twice")
    archive.merge(second, person, why="Quxwyzzle again")
    archive.withdraw("C", why="Order")
    archive.purge("C", why="Order")
    assert holders(archive.path, "quxwyzzle") == []
    assert archive.audit().findings == []


def test_a_person_named_elsewhere_keeps_their_duplicates_and_events(archive):
    deliver(archive, fonds(c("Case", code="C", did=SMITH), did=SMITH))
    duplicate = archive.add_agent({"name": "Smith, J."}).iri
    done = archive.merge(duplicate, person := agent_named(archive, "Smith, Jo"), why="The same")
    archive.withdraw("C", why="Order")
    archive.purge("C", why="Order")
    assert archive.query(f"ASK {{ <{duplicate}> fg:mergedInto <{person}> . <{done.event}> a premis:Event }}")


@pytest.mark.parametrize("is_purged", [False, True])
def test_a_unit_moved_out_of_a_withdrawn_one_still_follows_its_supplier(archive, is_purged):
    deliver(archive, fonds(letters="Quxwyzzle"))
    archive.move("A1", "B")
    archive.withdraw("A", why="Order")
    if is_purged:
        archive.purge("A", why="Order")
    assert deliver(archive, fonds(letters="Quxwyzzle")).status == "unchanged"
    closing = fonds(letters="Quxwyzzle", first="To the major").replace(
        '<c level="file"><did><unitid>A1', '<c level="file" audience="internal"><did><unitid>A1'
    )
    report = deliver(archive, closing, replace=True)
    assert (report.created, report.updated) == (0, 1)
    assert outline(archive) == ["Papers", "  Accounts", "    Ledger", "    To the major"]
    assert outline(archive, public=True) == ["Papers", "  Accounts", "    Ledger"]
    assert bool(holders(archive.path, "quxwyzzle")) != is_purged


def test_a_withdrawn_unit_has_its_history_until_it_is_purged(held):
    held.edit("A1", {"title": "To the major"})
    before = held.history("A1")
    done = held.withdraw("A", why="Order")
    assert held.history("A1") == before and before[0].who
    refused("unknown-unit", held.history, "Z")
    held.purge("A", why="Order")
    refused("unit-purged", held.history, done.iri)


def test_a_redaction_that_no_purge_vouches_for_is_damage(doomed):
    doomed.purge("C", why="Order 17")
    path = Journal(doomed.path / "journal").path(1)
    path.write_bytes(gzip.compress(gzip.decompress(path.read_bytes()).replace(b"bishop", b"abbess")))
    assert "journal-damaged" in codes(doomed.audit())


def test_a_purge_that_was_cut_off_is_finished_by_running_it_again(doomed, monkeypatch):
    redact = Journal.redact

    def cut_off(journal, number, body):
        if number > 1:
            raise KeyboardInterrupt
        redact(journal, number, body)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Journal, "redact", cut_off)
        doomed.purge("C", why="Order 17")
    shutil.rmtree(doomed.path / "cache")
    assert "purge-unfinished" in codes(doomed.audit())
    doomed.purge("C", why="Order 17")
    assert holders(doomed.path, "quxwyzzle") == []
    assert doomed.audit().findings == []


def newest_ingest(archive, name):
    return next(each.event.iri for each in archive.ingests() if each.event.why.startswith(name))


def test_undoing_an_update_takes_it_all_back_and_leaves_later_work(held):
    before = outline(held)
    second = ead(
        c("Post", c("To the major", code="A1"), c("Ledger", code="B1"), code="A"), c("Maps", code="C")
    )
    assert deliver(held, second, "second.xml", replace=True).withdrawn == 2
    held.edit("A", {"note": "Checked"})
    held.edit("A1", {"title": "To the mayor"})
    held.undo(event := newest_ingest(held, "second"), why="Wrong file")
    assert outline(held, public=True) == before
    assert values(held, "A", "fg:note") == ["Checked"]
    refused("undone-already", held.undo, event)
    assert deliver(held, fonds()).status == "unchanged"
    deliver(held, second, "second.xml", replace=True)
    assert outline(held) == ["Papers", "  Post", "    To the major", "    Ledger", "  Maps"]


def test_undoing_a_first_ingest_withdraws_it_unless_it_was_built_on(held):
    made = held.add({"title": "Mine"}, parent="A")
    refused("ingest-built-on", held.undo, newest_ingest(held, "aid"))
    refused("unknown-ingest", held.undo, made.event)
    held.move(made.iri, None)
    held.undo(newest_ingest(held, "aid"))
    assert outline(held) == ["Mine"]
    deliver(held, fonds())
    assert len(outline(held, public=True)) == 7


def test_undoing_brings_back_a_replaced_scan(archive, tmp_path):
    sheet, fixity = "identifier,title,files\nP,Photographs,a.png\n", "fg:file/premis:fixity/rdf:value"
    picture(tmp_path / "a.png", 10)
    deliver(archive, sheet, "first.csv")
    first = values(archive, "P", fixity)
    picture(tmp_path / "a.png", 20)
    deliver(archive, sheet, "second.csv")
    assert values(archive, "P", fixity) != first
    archive.undo(newest_ingest(archive, "second"))
    assert values(archive, "P", fixity, public=True) == first
