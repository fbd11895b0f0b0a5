"""The amdSec: the migrations of a document's files."""

from collections import defaultdict
from collections.abc import Iterable

from pyoxigraph import NamedNode

from crosswalks.job import Job
from crosswalks.package.manifest import CURRENT, PREVIOUS, Entry, date_time
from crosswalks.package.names import Place, version_name
from crosswalks.premis.reading import time_statement
from ontology.entities import SOFTWARE, agent, name_of
from ontology.graph import event_iri
from ontology.model import Holdings, Resource, Unit
from ontology.preservation import EVENT_TYPES, new_event
from ontology.profiles.profile import level_code
from ontology.terms import DCTERMS, PREMIS, PROV, RDF, moment, text


class Migrations:
    """The migrations among some holdings' events, by the units and files that they name."""

    def __init__(self, holdings: Holdings, job: Job) -> None:
        self._holdings, self._job = holdings, job
        self._by_object: dict[NamedNode, list[Resource]] = defaultdict(list)
        for event in holdings.events:
            if EVENT_TYPES["migration"] in event.links(RDF.type):
                for iri in _objects(event):
                    self._by_object[iri].append(event)

    def entries(self, place: Place) -> list[tuple[Entry, set[NamedNode]]]:
        """A document's sections, oldest first, each with the files that it is about."""
        unit, events = place.unit, self._of(place.unit)
        if not (unit.files or events) or level_code(unit, self._holdings) != "item":
            return []
        sections = []
        history: list[Resource | None] = [*events] or [None]
        for number, event in enumerate(history, 1):
            is_current = number == len(history)
            attributes = {
                "ID": place.section_id("amdSec", 0 if is_current else number),
                "GROUPID": version_name(number),
                "CREATED": date_time(_time_of(event) if event else unit.created)
                or moment(self._job.now).value,
                "STATUS": CURRENT if is_current else PREVIOUS,
                **(self._attributes(event) if event else {}),
            }
            sections.append((Entry("amdSec", attributes), _objects(event) if event else set()))
        named = set().union(*(files for _, files in sections))
        # The standard links every file to a section, so the current one takes those that were not migrated.
        sections[-1][1].update(file.iri for file in unit.files if file.iri not in named)
        return sections

    def add(self, entry: Entry, unit: Unit, files: Iterable[NamedNode]) -> None:
        """Add the event that a section tells of, unless PREMIS has told of it already."""
        stated = {name: entry[name] for name in ("TOOL", "MIGRATIONDATE", "MIGRATIONDATA")}
        time = date_time(stated["MIGRATIONDATE"]) or stated["MIGRATIONDATE"]
        if not any(stated.values()) or any(self._time(event) == time for event in self._of(unit)):
            return
        base, tool = self._job.base, stated["TOOL"]
        iri = event_iri(base, "migration", unit.text(DCTERMS.identifier), entry["ID"], *stated.values())
        agents = [self._holdings.refer(agent(base, tool, SOFTWARE))] if tool else []
        event = new_event(iri, "migration", None, [unit.iri, *files], agents=agents)
        if time:
            event.add(*time_statement(time))
        if stated["MIGRATIONDATA"]:
            event.add(PREMIS.note, text(stated["MIGRATIONDATA"]))
        self._holdings.events.append(event)

    def _of(self, unit: Unit) -> list[Resource]:
        if not self._by_object:
            return []
        events = {event for subject in (unit, *unit.files) for event in self._by_object.get(subject.iri, ())}
        return sorted(events, key=lambda event: (self._time(event), event.iri.value))

    @staticmethod
    def _time(event: Resource) -> str:
        return date_time(_time_of(event))

    def _attributes(self, event: Resource) -> dict[str, str]:
        entities = self._holdings.entities
        agents = (entities[iri] for iri in event.links(PROV.wasAssociatedWith) if iri in entities)
        return {
            "TOOL": "; ".join(sorted(name_of(tool) for tool in agents if SOFTWARE in tool.links(RDF.type))),
            "MIGRATIONDATE": self._time(event),
            "MIGRATIONDATA": "\n".join(sorted(event.texts(PREMIS.note))),
        }


def _objects(event: Resource) -> set[NamedNode]:
    return {*event.links(PROV.used), *event.links(PROV.generated)}


def _time_of(event: Resource) -> str:
    return event.text(PROV.endedAtTime) or event.text(DCTERMS.date)
