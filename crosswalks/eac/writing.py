"""EAC-CPF out: one file to an agent."""

from collections.abc import Iterator
from pathlib import PurePosixPath

from pyoxigraph import NamedNode

from crosswalks.eac.building import record_of
from crosswalks.eac.rules import ENTITY_TYPES
from crosswalks.job import Job
from crosswalks.sinks import Sink, write_bytes
from crosswalks.xml.writing import serialize
from ontology.closures import DESCRIPTION, closures_of
from ontology.entities import name_of
from ontology.fields import STAFF_ONLY_TERMS
from ontology.findings import refusal
from ontology.iris import slug_of
from ontology.model import Holdings, Resource
from ontology.profiles.profile import list_places
from ontology.terms import DCTERMS, FG, FOAF, RDF
from ontology.triples import links_in


def write_agents(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    """The top unit's creator, or else the first agent, takes `name`. The others stand beside it."""
    agents = _chosen(holdings, job)
    if not agents:
        message = "No open description here names a person, family or body, so there is no record to write."
        raise refusal("eac-no-agents", message)
    stem = PurePosixPath(name).stem
    for position, agent in enumerate(agents):
        file_name = f"{stem}-{slug_of(agent.iri)}.xml" if position else name
        write_bytes(sink, file_name, serialize(record_of(agent, holdings, job)))
    if len(agents) > 1:
        message = f"A record holds one agent, so {len(agents) - 1:,} more file(s) stand beside this one."
        job.warn("eac-several-files", message, f"{stem}-agent-*.xml")
    if untyped := [name_of(a) for a in agents if set(ENTITY_TYPES.values()).isdisjoint(a.links(RDF.type))]:
        message = (
            "The type of entity is required but not known, so “corporateBody” is written, marked as assumed."
        )
        job.warn("eac-type-assumed", message, list_places(untyped))


def _chosen(holdings: Holdings, job: Job) -> list[Resource]:
    agents = {
        iri: entity for iri, entity in holdings.entities.items() if FOAF.Agent in entity.links(RDF.type)
    }
    if not holdings.roots:
        return list(agents.values())
    named = {iri for unit in holdings.units() for iri in links_in(unit.statements) if iri in agents}
    if not job.settings.get("include_closed"):
        shown = named.intersection(_open_links(holdings, job.now.date().isoformat()))
        if hidden := len(named - shown):
            message = f"{hidden:,} agent(s) named only in what is closed were left out. Use --include-closed."
            job.warn("closed-left-out", message)
        named = shown
    creators = holdings.roots[0].links(DCTERMS.creator)
    return [agents[iri] for iri in sorted(named, key=lambda iri: (iri not in creators, iri.value))]


def _open_links(holdings: Holdings, today: str) -> Iterator[NamedNode]:
    waiting = list(holdings.roots)
    while waiting:
        unit = waiting.pop()
        closures = [closure for closure in closures_of(unit) if closure.holds_on(today)]
        if all(closure.scope != DESCRIPTION for closure in closures):
            waiting += unit.children
            yield from links_in(
                statement
                for statement in unit.statements
                if statement[0] not in STAFF_ONLY_TERMS
                and statement[0] != FG.closure
                and not any(closure.covers(*statement) for closure in closures)
            )
