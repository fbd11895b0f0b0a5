"""What an archivist has withdrawn or purged is left out of a delivery that has it again."""

from collections.abc import Iterator

from pyoxigraph import Literal, NamedNode

from ontology.iris import digest
from ontology.model import Holdings, Resource, Unit
from ontology.terms import DCTERMS, FG, text
from ontology.triples import links_in


def purged_key(unit: Resource) -> list[Literal]:
    """Knows a unit again without telling what it was. By its code, or else by its title and dates."""
    names = sorted(unit.texts(DCTERMS.identifier)) or sorted(
        unit.texts(DCTERMS.title) + unit.texts(DCTERMS.date)
    )
    return [text(digest("purged", *names))] if names else []


def is_withheld(record: Resource | None) -> bool:
    return record is not None and bool(record.values(FG.withdrawnWith) or record.values(FG.purgedBy))


def leave_out(holdings: Holdings, tops: set[Unit], current: set[Unit]) -> list[Unit]:
    """With the agents and events that only they name.

    A unit below them that is `current` stands elsewhere in the archive. Those become roots, and are given.
    """
    gone, survivors = [], []
    waiting = [(root, False) for root in reversed(holdings.roots)]
    while waiting:
        unit, is_below = waiting.pop()
        is_gone = unit in tops or (is_below and unit not in current)
        if is_gone:
            gone.append(unit)
        elif is_below:
            survivors.append(unit)
        waiting += [(child, is_gone) for child in reversed(unit.children)]
        unit.children = [child for child in unit.children if child not in tops]
    holdings.roots = [root for root in holdings.roots if root not in tops] + survivors
    left_out = {each.iri for unit in gone for each in (unit, *unit.files)}
    stays = {each.iri for each in (*holdings.units(), *holdings.files())}
    about = ((event, set(links_in(event.statements))) for event in holdings.events)
    holdings.events = [
        event for event, iris in about if iris.isdisjoint(left_out) or not iris.isdisjoint(stays)
    ]
    others = (*holdings.events, *holdings.entities.values())
    needed = {*_links(holdings.units()), *(iri for other in others for iri in links_in(other.statements))}
    for iri in set(_links(iter(gone))) - needed:
        holdings.entities.pop(iri, None)
    return survivors


def _links(units: Iterator[Unit]) -> Iterator[NamedNode]:
    for unit in units:
        for each in (unit, *unit.files, *unit.versions):
            yield from links_in(each.statements)
