"""Preservation events, as pages list them."""

from dataclasses import dataclass

from pyoxigraph import NamedNode

from ontology.preservation import OUTCOMES, event_type_of
from ontology.terms import PREMIS, PROV, RDF
from web.reading import Reading
from web.text import Text

_OUTCOME_NAMES = {term: name for name, term in OUTCOMES.items()}


@dataclass(frozen=True, slots=True)
class Event:
    kind: str
    name: Text
    time: str
    outcome: str
    agents: list[Text]


def event_at(reading: Reading, iri: NamedNode) -> Event:
    event = reading.glimpse(iri, RDF.type, PROV.endedAtTime, PREMIS.outcome, PROV.wasAssociatedWith)
    outcome = next((_OUTCOME_NAMES[o] for o in event.links(PREMIS.outcome) if o in _OUTCOME_NAMES), "")
    agents = [reading.name(agent) for agent in event.links(PROV.wasAssociatedWith)]
    return Event(event_type_of(event), reading.name(iri), event.text(PROV.endedAtTime), outcome, agents)


def events_of(reading: Reading, iri: NamedNode) -> list[Event]:
    """Those that used or made this unit or file, newest first."""
    sources = {source for term in (PROV.used, PROV.generated) for source in reading.view.referrers(iri, term)}
    events = [event_at(reading, source) for source in sources]
    return sorted(events, key=lambda event: (event.time, event.name.href), reverse=True)
