"""Mentions of one authority number may be worded differently. Only an open one may give the public name."""

from functools import cached_property

from pyoxigraph import NamedNode

from ontology.model import Holdings, Resource, Statement
from ontology.terms import FG, FOAF, SKOS
from repository.access import Access
from repository.change import Change

_NAMES = (FOAF.name, SKOS.prefLabel)


class Naming:
    def __init__(self, holdings: Holdings, change: Change) -> None:
        self._holdings, self._change = holdings, change

    def settle(self, held: Resource, delivered: list[Statement]) -> list[Statement]:
        """What a mention may add to a held entity, which loses a name that only closed mentions gave it."""
        # Without a number the name is the key, and a register's name is no mention's.
        if not held.values(FG.authorityNumber) or held.values(FG.registered):
            return delivered
        if _names_in(held.statements) == _names_in(delivered):
            return delivered
        is_open = held.iri in self._named_openly
        is_public = self._change.workspace.is_public(held.iri)
        if not is_open and is_public:
            return [statement for statement in delivered if statement[0] not in _NAMES]
        if is_open and not is_public:
            held.remove(*_NAMES)
        return delivered

    @cached_property
    def _named_openly(self) -> set[NamedNode]:
        """What the public statements of the delivered units and files link to, now that they are in place."""
        change = self._change
        units = [(unit, record) for unit in self._holdings.units() if (record := change.record(unit.iri))]
        holders = {file.iri: record for unit, record in units for file in unit.files}
        access = Access(change.now.date().isoformat(), change.record, holders.get)
        named: set[NamedNode] = set()
        for record in (*(record for _, record in units), *map(change.record, holders)):
            if record and access.is_public(record):
                public, _ = access.divide(record, lambda _: True)
                named.update(value for _, _, value in public if isinstance(value, NamedNode))
        return named


def _names_in(statements: list[Statement]) -> set[Statement]:
    return {statement for statement in statements if statement[0] in _NAMES}
