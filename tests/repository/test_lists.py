"""Appending to a list of children gives what numbering it afresh does."""

import shutil

import pytest

from repository.placement import Placement
from tests.repository.finding_aids import c, deliver, ead, outline, statements


@pytest.mark.parametrize("parent", [None, "F"])
def test_open_and_closed_units_are_appended(archive, parent):
    deliver(archive, ead(c("First")))
    for number, is_closed in enumerate([False, True, False, True, False]):
        document = ead(title=f"Part {number}", code=f"P{number}", eadid=f"part-{number}")
        closed = document.replace("<archdesc", '<archdesc audience="internal"')
        deliver(archive, closed if is_closed else document, parent=parent)
    parts = [[line.strip() for line in outline(archive, public=public)][2:] for public in (True, False)]
    assert parts == [["Part 0", "Part 2", "Part 4"], [f"Part {number}" for number in range(5)]]

    appended = statements(archive), statements(archive, public=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Placement, "_extend_list", lambda *_: False)
        shutil.rmtree(archive.path / "cache")
        assert (statements(archive), statements(archive, public=True)) == appended


def test_appending_does_not_read_the_siblings(archive, monkeypatch):
    deliver(archive, ead(*(c(f"Letter {number}") for number in range(50))))
    read = []
    order_of = Placement._order_of
    monkeypatch.setattr(Placement, "_order_of", lambda self, unit: read.append(unit) or order_of(self, unit))
    deliver(archive, ead(title="Last", code="L", eadid="last"), parent="F")
    assert len(read) == 1 and outline(archive)[-1] == "  Last"
