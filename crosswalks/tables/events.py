"""AtoM's event columns: lists of dates, types and actors that run side by side."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from crosswalks.tables.atom import NULL
from crosswalks.tables.rules import BAR, split

TARGETS = ("event_types", "event_dates", "event_starts", "event_ends", "event_actors", "event_histories")
_OF_THE_RECORDS = ("", "creation", "accumulation", "collection")


class Event(NamedTuple):
    type: str
    dates: str
    start: str
    end: str
    actor: str
    history: str

    @property
    def made_the_records(self) -> bool:
        return self.type.casefold() in _OF_THE_RECORDS

    @property
    def actor_field(self) -> str:
        if self.made_the_records:
            return "creator"
        return "publisher" if self.type.casefold() == "publication" else "contributor"


def events_in(cells: dict[str, list[str]]) -> Iterator[Event]:
    lists = [[v for cell in cells.get(target, ()) for v in split(cell, BAR)] for target in TARGETS]
    for values in zip_longest(*lists, fillvalue=""):
        yield Event(*("" if value == NULL else value for value in values))
