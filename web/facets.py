"""Facets, as pages show them."""

from dataclasses import dataclass

from repository.search.results import Search, Summary
from repository.search.schema import iri_for
from web.reading import Reading
from web.text import Text

LABELS = {
    "fonds": "Fonds or collection",
    "level": "Level",
    "creator": "Creator",
    "subject": "Subject",
    "place": "Place",
    "type": "Type",
    "language": "Language",
    "files": "Online",
    "within": "Within",
    "about": "Linked to",
    "code": "Reference code",
}


@dataclass(frozen=True, slots=True)
class Choice:
    key: str
    name: Text
    count: int
    is_chosen: bool


@dataclass(frozen=True, slots=True)
class Facet:
    name: str
    label: str
    choices: list[Choice]
    may_have_more: bool


def facets_of(reading: Reading, summary: Summary, search: Search, size: int) -> list[Facet]:
    facets = []
    for name, counts in summary.facets.items():
        chosen = search.filters.get(name, ())
        choices = [Choice(key, name_of(reading, name, key), count, key in chosen) for key, count in counts]
        if choices:
            facets.append(Facet(name, reading.say(LABELS[name]), choices, len(choices) >= size))
    return facets


def name_of(reading: Reading, facet: str, key: str) -> Text:
    """A key that names nothing public stands for itself."""
    if facet == "files":
        return Text(reading.say("Has files"), reading.language)
    try:
        return Text(key) if facet == "code" else reading.name(iri_for(key, reading.view.base))
    except ValueError:
        return Text(key)
