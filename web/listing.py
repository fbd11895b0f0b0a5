"""Search hits, as pages list them."""

from dataclasses import dataclass

from markupsafe import Markup
from pyoxigraph import Literal, NamedNode

from ontology.fields import FIELDS
from ontology.model import Resource
from ontology.terms import DCTERMS, FG, text
from repository.search.results import Hit, Snippet, marked_pieces
from repository.search.schema import iri_for
from repository.search.wording import Wording
from web.reading import Entry, Reading
from web.text import Text, preferring
from web.viewer import cover_of

_SUMMARY_LENGTH = 220
_SUMMARISING = (DCTERMS.abstract, DCTERMS.description, FG.history)
_LISTED = (DCTERMS.title, DCTERMS.identifier, DCTERMS.date, DCTERMS.isPartOf, FG.level, FG.file, FG.children)


@dataclass(frozen=True, slots=True)
class Card:
    """`snippets` each have a label that says where they are from. `roles` say how a name is linked."""

    entry: Entry
    title: Markup
    trail: list[Text]
    snippets: list[tuple[Text, Markup]]
    summary: Text
    picture: str
    roles: list[str]


def cards_of(
    reading: Reading, hits: list[Hit], words: str = "", about: NamedNode | None = None
) -> list[Card]:
    wording = Wording(words)
    cards = []
    for hit in hits:
        unit = reading.record(hit.iri) if about else outline_of(reading, hit.iri)
        entry = reading.entry(unit)
        title, marks = _matching_title(reading, unit, wording) or (entry.name, [])
        card = Card(
            entry,
            title.marked(marked_pieces(title.words, marks)),
            _trail(reading, unit),
            [_snippet(reading, snippet) for snippet in hit.snippets],
            summary_of(reading, unit),
            cover_of(reading, unit),
            [reading.label(each.name) for each in FIELDS if (each.term, about) in unit.statements]
            if about
            else [],
        )
        cards.append(card)
    return cards


def outline_of(reading: Reading, unit: NamedNode) -> Resource:
    """All that a list shows of a unit. A fonds's whole record can have hundreds of statements."""
    return reading.glimpse(unit, *_LISTED, *_SUMMARISING)


def summary_of(reading: Reading, unit: Resource) -> Text:
    return reading.first(unit, *_SUMMARISING).shortened(_SUMMARY_LENGTH)


def _matching_title(
    reading: Reading, unit: Resource, wording: Wording
) -> tuple[Text, list[tuple[int, int]]] | None:
    """A hit is shown under the title that was found, whatever its language."""
    titles: list[Literal] = preferring(unit.literals(DCTERMS.title), reading.language)
    return next(((Text.of(title), marks) for title in titles if (marks := wording.marks(title.value))), None)


def _trail(reading: Reading, unit: Resource) -> list[Text]:
    trail: list[Text] = []
    parent = unit.link(DCTERMS.isPartOf)
    while parent:
        trail.insert(0, reading.name(parent))
        parent = reading.parent_of(parent)
    return trail


def _snippet(reading: Reading, snippet: Snippet) -> tuple[Text, Markup]:
    passage = snippet.passage
    if passage.file:
        name = reading.name(iri_for(passage.file, reading.view.base))
        place = (
            name.words if passage.page == 1 else f"{name.words}, {reading.say('page {n}', n=passage.page)}"
        )
        label = Text(place, "", f"{name.href}?leaf={passage.page}#viewer")
    else:
        label = Text(reading.label(passage.field), reading.language)
    return label, Text.of(text(passage.text, passage.language)).marked(snippet.pieces())
