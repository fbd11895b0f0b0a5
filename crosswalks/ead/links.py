"""The links inside a note. Its value is plain text, and the layout says where they stood."""

from collections.abc import Iterator
from typing import NamedTuple

from pyoxigraph import Literal

from crosswalks.ead import layout
from crosswalks.ead.prose import runs_in
from crosswalks.xml.trees import Element
from ontology.model import Described
from ontology.terms import FG
from ontology.triples import value_key


class Link(NamedTuple):
    """`address` is as the finding aid gave it, and may be anything."""

    start: int
    end: int
    address: str


def links_within(unit: Described, note: Literal) -> list[Link]:
    """In order. A note that was edited since it was read has none."""
    written, key = unit.text(FG.layout), value_key(note)
    if "href=" not in written or key not in written:
        return []
    try:
        holes = layout.holes_in(layout.parse_layout(written)[1])
    except ValueError:
        return []
    found = (hole for hole in holes if hole.key == key and hole.mode.startswith(layout.TEXT))
    return next((list(_links_of(hole, note.value)) for hole in found), [])


def _links_of(hole: layout.Hole, value: str) -> Iterator[Link]:
    offset = hole.mode.removeprefix(layout.TEXT)
    for holder, start, end in runs_in(hole.element, value, int(offset) if offset.isdecimal() else 0):
        if address := next(filter(None, map(_address_of, (holder, *holder.iterancestors()))), ""):
            yield Link(start, end, address)


def _address_of(element: Element) -> str:
    return next((value.strip() for name, value in element.items() if name.rpartition("}")[2] == "href"), "")
