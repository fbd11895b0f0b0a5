"""root.xml in memory, with every attribute under the name that the standard's tables give it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from lxml import etree

from crosswalks.package.names import MANIFEST
from ontology.terms import moment

METS = "http://www.loc.gov/METS/"
CSIP = "https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
EXTENSION = "https://w3id.org/fondsgraph/mets"

FINISHED, NOT_FINISHED = "FINISHED", "NOT FINISHED"
CURRENT, PREVIOUS = "CURRENT", "PREVIOUS"
IDENTIFICATION_CODE = "IDENTIFICATIONCODE"
# The value of CHECKSUMMETHOD, an attribute of ours.
SORTED_LISTING = "sorted-listing"

_OTHER_TIME_FORMS = ("%d.%m.%Y %H:%M:%S", "%d.%m.%Y %H:%M", "%d.%m.%Y")


@dataclass(slots=True, eq=False)
class Entry:
    """An element. `entry["ID"]` is "" where the attribute is absent."""

    name: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list[Entry] = field(default_factory=list)
    text: str = ""
    line: int = 0
    # What an xmlData element holds.
    wrapped: etree._Element | None = None

    def __getitem__(self, attribute: str) -> str:
        return self.attributes.get(attribute, "")

    @property
    def location(self) -> str:
        return f"{MANIFEST}, line {self.line}"

    def walk(self) -> Iterator[Entry]:
        waiting = [self]
        while waiting:
            entry = waiting.pop()
            yield entry
            waiting += reversed(entry.children)

    def all(self, name: str) -> list[Entry]:
        return [entry for entry in self.walk() if entry.name == name]

    def first(self, name: str) -> Entry:
        """The first such element within this one, or else an empty one."""
        return next((entry for entry in self.walk() if entry.name == name), Entry(name, line=self.line))


@lru_cache(maxsize=1024)
def date_time(wording: str) -> str:
    """A time as xsd:dateTime, or "" if the wording is not a time."""
    try:
        return moment(datetime.fromisoformat(wording)).value
    except (ValueError, OverflowError):
        pass
    for form in _OTHER_TIME_FORMS:
        try:
            return moment(datetime.strptime(wording, form)).value
        except ValueError:
            continue
    return ""
