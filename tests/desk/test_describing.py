import json

from tests.cli import run
from tests.desk.material import SMITH, fonds, refused, values
from tests.repository.finding_aids import c, codes, deliver, ead, outline, statements

MARKED = '<scopecontent><p>Of the <emph render="italic">Gull</emph>.</p></scopecontent><odd><p>Odd</p></odd>'


def exported(archive, **options):
    return archive.export("F", archive.path.parent / "out.xml", format="ead", **options).path.read_text()


def test_an_edit_makes_a_version_and_an_event_with_who_when_and_why(held):
    done = held.edit("A", {"title": "Post", "date": "1920-1925"}, why="Checked the box", who="nino")
    assert values(held, "A", "fg:latest", public=True) == ["1925-12-31"]
    (event,) = held.query(
        f"SELECT * {{ <{done.event}> a eventType:mem ; premis:note ?why ; prov:endedAtTime ?when ;"
        " fg:performedBy/foaf:name ?who }"
    )
    assert (event["who"], event["why"]) == ("nino", "Edited Title, Dates: Checked the box")
    first, second = held.history("A")
    assert "aid.xml" in first.why
    assert (second.who, second.when) == ("nino", event["when"])
    assert [(d.field, d.removed, d.added) for d in second.differences] == [
        ("Title", ["Letters"], ["Post"]),
        ("Dates", [], ["1920-1925"]),
    ]
    assert not [row for row in statements(held, public=True) if "nino" in row[2] or "the box" in row[2]]
    assert held.edit("A", {"title": " Post\r\n"}).event == ""


def test_what_is_not_edited_keeps_its_markup(archive):
    deliver(archive, fonds(note=MARKED))
    archive.edit("A", {"title": "Post", "scope": "Of the Gull."})
    written = exported(archive)
    assert '<emph render="italic">Gull</emph>' in written and "Odd" in written
    assert "Post" in written and "Letters" not in written


def test_languages_are_edited_apart(held):
    held.edit("A", {"title@ka": "წერილები", "title@Hebrew": "מכתבים"})
    held.edit("A", {"title@he": None})
    assert values(held, "A", "dcterms:title") == ["Letters", "წერილები"]
    refused("unknown-language", held.edit, "A", {"title@zzzz": "x"})
    refused("unknown-field", held.edit, "A", {"titel": "x"})
    refused("single-value-repeated", held.edit, "A", {"level": ["file", "item"]})
    refused("wrong-value-kind", held.edit, "A", {"digital_object": "not an address"})


def test_a_stale_edit_conflicts_only_in_the_same_field(held):
    held.edit("A", {"title": "Theirs"}, version=1)
    refused("edit-conflict", held.edit, "A", {"title": "Mine", "note": "Mine"}, version=1)
    assert codes(held.edit("A", {"note": "Mine"}, version=1)) == {"edited-meanwhile"}
    assert values(held, "A", "dcterms:title|fg:note") == ["Mine", "Theirs"]


def test_rewording_or_reverting_a_closed_value_does_not_open_it(archive):
    deliver(archive, fonds(note='<odd audience="internal"><p>Secret one</p></odd>'))
    assert "still-closed" in codes(archive.edit("A", {"note": "Secret two"}))
    assert "Secret" not in str(statements(archive, public=True))
    archive.close("A", "files", ground="Law")
    archive.revert("A", 1)
    assert values(archive, "A", "fg:note") == ["Secret one"]
    assert "Secret" not in str(statements(archive, public=True))
    assert values(archive, "A", "fg:closure/fg:ground") == ["Law"]
    refused("unknown-version", archive.revert, "A", 9)


def test_a_name_finds_the_agent_that_is_held(archive):
    numbered = '<origination><persname source="viaf" authfilenumber="77">Smith, Jo</persname></origination>'
    deliver(archive, fonds(did=numbered))
    archive.edit("B", {"creator": ["Smith, Jo", "New body"], "level": "Series", "language": "geo"})
    assert set(values(archive, "A", "dcterms:creator")) < set(values(archive, "B", "dcterms:creator"))
    assert values(archive, "B", "fg:level/skos:notation|dcterms:language/skos:notation") == ["geo", "series"]


def test_an_archivists_work_stands_through_a_new_delivery(held):
    held.edit("A1", {"title": "To the burgomaster"})
    held.move("A2", "B", position=1)
    held.close("B1", ground="Law")
    held.add({"title": "Found later"}, parent="A")
    held.reorder("F", "B")
    again = fonds(c("Maps", code="C"), letters="Correspondence", first="To the major")
    report = deliver(held, again, replace=True)
    assert codes(report) == {"edit-conflict"}
    expected = ["Papers", "  Accounts", "    To the bishop", "    Ledger", "  Correspondence"]
    expected += ["    To the burgomaster", "    Found later", "  Maps"]
    assert outline(held) == expected
    assert outline(held, public=True) == [line for line in expected if "Ledger" not in line]
    assert deliver(held, again, replace=True).status == "unchanged"


def test_a_created_unit_is_never_taken_for_a_delivered_one_or_withdrawn_by_one(archive):
    deliver(archive, ead(c("Box", c("One"), code="A")))
    made = archive.add({"title": "Mine"}, parent="A", profile="isad")
    assert codes(made) == {"required-field-missing"}
    assert deliver(archive, ead(c("Box", c("One"), c("Theirs"), code="A"))).created == 1
    assert codes(deliver(archive, ead(), replace=True)) == {"unit-kept"}
    assert "    Mine" in outline(archive)
    refused("unit-unnamed", archive.add, {"note": "Nameless"})


def test_an_agents_edit_stands_and_can_be_reverted(archive):
    deliver(archive, fonds(did=SMITH))
    (smith,) = values(archive, "A", "dcterms:creator")
    archive.edit(smith, {"name": "Smith, Joanna", "history": "A pilot."})
    assert deliver(archive, fonds(did=SMITH)).status == "unchanged"
    assert values(archive, "A", "dcterms:creator/foaf:name", public=True) == ["Smith, Joanna"]
    assert 'Smith, Jo"' not in str(statements(archive, public=True))
    assert "A pilot." in archive.export(smith, archive.path.parent / "a.xml", format="eac").path.read_text()
    archive.revert(smith, 1)
    assert values(archive, "A", "dcterms:creator/(foaf:name|fg:history)") == ["Smith, Jo"]


def test_every_action_has_its_command(held):
    def ok(*arguments):
        result = run("-a", held.path, *arguments)
        assert result.exit_code == 0, result.stderr
        return result.stdout.strip()

    assert ok("add", "identifier=C", "title=Maps", "--parent", "F").endswith("/id/C")
    ok("edit", "C", "title@uk=Карти", "subject=Sea", "subject=Sky", "--why", "Indexing")
    assert "+ Subject: Sky" in ok("history", "C")
    ok("revert", "C", 1)
    ok("move", "C", "A", "--position", 1)
    ok("reorder", "A", "--by", "title")
    ok("merge", ok("add", "name=Jo", "--agent", "person"), ok("add", "name=Joe", "--agent", "person"))
    ok("close", "B", "--ground", "Law", "--until", "2999-01-01")
    assert json.loads(ok("status", "--json"))["openings"]["items"][0]["name"] == "B · Accounts"
    assert "7 units: 5 public" in ok("status")
    ok("reopen", "B")
    ok("withdraw", "C", "--why", "Mistake")
    ok("restore", "C")
    assert outline(held, public=True)[2:5] == ["    Maps", "    To the bishop", "    To the mayor"]
    ok("withdraw", "C", "--why", "Mistake")
    assert run("-a", held.path, "purge", "C", "--why", "Order", input="n\n").exit_code == 1
    ok("purge", "C", "--why", "Order", "--yes")
    ok("undo", ok("history").split()[1])
    assert outline(held) == []
    assert run("-a", held.path, "edit", "A", "title").exit_code == 2


def test_a_name_that_is_taken_out_does_not_stay_public_in_the_markup(archive, second_archive):
    named = SMITH.replace(">Smith, Jo", ' normal="Heron, Al" source="x" authfilenumber="7">Heron, Al')
    deliver(archive, fonds(did=named))
    archive.edit("A", {"creator": None})
    assert "Heron" not in str(statements(archive, public=True))
    assert "Heron" not in exported(archive)
    assert deliver(second_archive, exported(archive)).status == "ingested"
    assert outline(second_archive, public=True) == outline(archive)
