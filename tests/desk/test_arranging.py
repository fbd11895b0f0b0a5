import random

from tests.desk.material import SMITH, fonds, refused, values
from tests.repository.finding_aids import c, codes, deliver, ead, iris, outline, statements


def test_a_move_changes_no_iri_and_refuses_a_cycle(held):
    before = iris(held)
    held.move("A", "B1")
    assert outline(held)[1:4] == ["  Accounts", "    Ledger", "      Letters"]
    assert iris(held) == before
    refused("hierarchy-cycle", held.move, "B", "A2")
    refused("hierarchy-cycle", held.move, "B", "B")
    held.move("A", None, position=1)
    assert outline(held)[0] == "Letters"


def test_any_series_of_moves_gives_the_order_asked_for(archive):
    order = [f"U{n}" for n in range(5)]
    document = ead(*(c(code, code=code) for code in order))
    deliver(archive, document)
    chance = random.Random(4)
    # The first twelve use up the room between two order keys.
    for step in range(18):
        code, position = (order[-1], 2) if step < 12 else (chance.choice(order), chance.randint(1, 6))
        archive.move(code, "F", position=position)
        order.remove(code)
        order.insert(position - 1, code)
        assert [line.code for line in archive.tree()][1:] == order
    deliver(archive, document)
    assert [line.code for line in archive.tree()][1:] == order


def test_sorting_is_natural_and_stands(archive):
    document = ead(*(c(code, code=code) for code in ("F.10", "F.2", "F.1.5", "F.1")))
    deliver(archive, document)
    archive.reorder("F", by="code")
    assert deliver(archive, document).status == "unchanged"
    assert [line.code for line in archive.tree()][1:] == ["F.1", "F.1.5", "F.2", "F.10"]
    assert archive.reorder("F", by="code").event == ""
    refused("not-a-child", archive.reorder, "F.1", "F.2")


def test_a_move_out_of_a_closed_unit_opens_nothing(held):
    held.close("A", ground="Law")
    assert codes(held.move("A1", "B")) == {"closure-kept"}
    assert "mayor" not in str(statements(held, public=True))
    held.reopen("A1")
    assert "    To the mayor" in outline(held, public=True)


def test_a_merge_stands_through_a_new_delivery(archive):
    document = fonds(c("Maps", code="C", did=SMITH.replace("Jo", "J.")), did=SMITH)
    deliver(archive, document)
    (kept,), (double,) = (values(archive, code, "dcterms:creator") for code in "AC")
    archive.merge(double, kept)
    assert deliver(archive, document).status == "unchanged"
    assert values(archive, "C", "dcterms:creator", public=True) == [kept]
    assert values(archive, "C", "dcterms:creator/fg:otherName", public=True) == ["Smith, J."]
    archive.revert("C", 1)
    assert values(archive, "C", "dcterms:creator") == [kept]
    refused("same-agent", archive.merge, double, kept)
    refused("unknown-agent", archive.merge, "A", kept)


def test_a_merge_does_not_publish_a_name_that_was_closed(archive):
    deliver(
        archive, fonds(c("Case", code="C", internal=True, did=SMITH.replace("Smith, Jo", "Heron")), did=SMITH)
    )
    archive.merge(*values(archive, "C", "dcterms:creator"), *values(archive, "A", "dcterms:creator"))
    assert "Heron" in values(archive, "A", "dcterms:creator/fg:otherName")
    assert "Heron" not in str(statements(archive, public=True))
