"""The agents and concepts of a delivery, joined to those that the archive holds."""

import re
from collections.abc import Callable

from pyoxigraph import Literal, NamedNode

from crosswalks.job import Job
from ontology.entities import folded, name_of
from ontology.graph import description_of
from ontology.model import Holdings, Resource, Statement
from ontology.terms import FG, FOAF, RDF, SKOS, text
from ontology.triples import relink
from repository.change import Change, as_stored
from repository.edits import describe, last_delivered, remember_delivered
from repository.ingest.held import is_current
from repository.ingest.merge import merge
from repository.ingest.naming import Naming
from repository.layouts import prune_layout
from repository.records import subjects_of

# A number this long is not met twice by chance in different authority files.
_UNMISTAKABLE = 8
_AUTHORITY_RECORDS = "authority records"
_IDENTITY = (RDF.type, FG.authorityNumber, FG.registered)
_CODES_SHOWN = 10


class Entities:
    """`names` gives the IRI under which the archive holds each delivered entity."""

    def __init__(self, holdings: Holdings, change: Change, job: Job) -> None:
        self._holdings, self._change, self._job = holdings, change, job
        self._has_registers = change.workspace.uses(FG.registered)
        self._naming = Naming(holdings, change)
        self._doubles: dict[NamedNode, NamedNode] = {}
        change.workspace.expect(holdings.entities)
        change.workspace.expect(n for e in holdings.entities.values() for n in e.literals(FG.authorityNumber))
        self.names = {iri: self._held_as(entity) for iri, entity in holdings.entities.items()}

    def store(self, rename: Callable[[NamedNode], NamedNode | None]) -> list[NamedNode]:
        """Gives the entities that are new or changed."""
        changed = []
        for iri, entity in self._holdings.entities.items():
            delivered = relink(entity.statements, rename)
            held = self._change.record(self.names[iri])
            record = held or Resource(self.names[iri])
            if record.values(FG.lastDelivered):
                self._update_edited(record, delivered)
            else:
                self._update(record, delivered)
            if self._change.put(record, is_new=held is None):
                changed.append(record.iri)
        for double, kept in self._doubles.items():
            self._merge(double, kept)
        self._report_unknown_codes()
        return changed

    def _update(self, record: Resource, delivered: list[Statement]) -> None:
        if self._holdings.authoritative:
            _overwrite(record, delivered, self._holdings.covered_terms or frozenset())
            if FG.layout not in (self._holdings.covered_terms or ()):
                prune_layout(record, lambda iri: self._holdings.entities.get(iri) or self._change.record(iri))
        else:
            delivered = self._naming.settle(record, delivered)
            _fill_gaps(record, [statement for statement in delivered if statement[0] != FG.registered])

    def _update_edited(self, record: Resource, delivered: list[Statement]) -> None:
        """As for a unit, only what differs from the last delivery is applied, and the edit stands."""
        earlier = last_delivered(record, self._change.base)
        supplied = Resource(record.iri, list(earlier))
        self._update(supplied, as_stored(delivered))
        merged = merge(earlier, description_of(record), supplied.statements)
        if merged.conflicts and self._holdings.authoritative:
            message = "This agent was changed by both the supplier and an archivist, whose edit stands."
            self._job.warn("edit-conflict", message, record.iri.value)
        describe(self._change, record, merged.description)
        remember_delivered(record, supplied.statements)

    def _held_as(self, entity: Resource) -> NamedNode:
        own = self._change.record(entity.iri)
        if own and (successor := own.link(FG.mergedInto)):
            return successor
        own = own if entity.values(FG.authorityNumber) else None
        if self._holdings.authoritative:
            same = [own] if own else []
            same += [
                o for o in self._same_number(entity) if o.iri != entity.iri and self._may_take(entity, o)
            ]
            same.sort(key=lambda other: not other.values(FG.registered))
            kept = same[0].iri if same else entity.iri
            self._doubles |= {other.iri: kept for other in same[1:]}
            return kept
        if own is None and self._has_registers:
            listed = [other for other in self._same_number(entity) if other.values(FG.registered)]
            if len(listed) == 1:
                return listed[0].iri
        return entity.iri

    def _may_take(self, entity: Resource, other: Resource) -> bool:
        """An authority record takes over the agents that finding aids made, but no other authority record."""
        if other.iri in self._holdings.entities:
            return False
        numbers = set(entity.texts(FG.authorityNumber))
        is_earlier_self = numbers <= set(other.texts(FG.authorityNumber)) and (
            entity.text(FG.recordId) == other.text(FG.recordId)
        )
        return not other.values(FG.registered) or is_earlier_self

    def _same_number(self, entity: Resource) -> list[Resource]:
        found = {
            other.iri: other
            for number in entity.literals(FG.authorityNumber)
            for other in self._change.workspace.having(FG.authorityNumber, number)
            if not other.values(FG.mergedInto) and _are_one(entity, other, number.value)
        }
        return sorted(found.values(), key=lambda other: other.iri.value)

    def _merge(self, double: NamedNode, kept: NamedNode) -> None:
        """The double stays, for the earlier versions that name it."""

        def rename(iri: NamedNode) -> NamedNode:
            return kept if iri == double else iri

        change = self._change
        for iri in set(subjects_of(change.workspace.graph(), None, double)):
            if (unit := change.record(iri)) and is_current(unit):
                delivered = relink(last_delivered(unit, change.base), rename)
                describe(change, unit, relink(description_of(unit), rename))
                remember_delivered(unit, delivered)
                change.put(unit)
        if record := change.record(double):
            record.replace(FG.mergedInto, kept)
            change.put(record)

    def _report_unknown_codes(self) -> None:
        if self._holdings.authoritative or not self._has_registers:
            return
        unknown: dict[str, list[str]] = {}
        for iri, entity in self._holdings.entities.items():
            held = self._change.record(self.names[iri])
            if (authority := entity.text(FG.authority)) and held and not held.values(FG.registered):
                unknown.setdefault(authority, []).append(entity.text(FG.authorityNumber))
        for authority, codes in unknown.items():
            members = self._change.workspace.having(FG.authority, text(authority))
            if any(member.text(FG.registered) not in ("", _AUTHORITY_RECORDS) for member in members):
                more = f" and {len(codes) - _CODES_SHOWN} more" if len(codes) > _CODES_SHOWN else ""
                message = "The register does not list this code. Correct it, or load a newer register."
                self._job.warn(
                    "unknown-code", message, f"{authority}: {', '.join(codes[:_CODES_SHOWN])}{more}"
                )


def _are_one(one: Resource, other: Resource, number: str) -> bool:
    kinds = [{FOAF.Agent, SKOS.Concept}.intersection(each.links(RDF.type)) for each in (one, other)]
    authorities = [set(map(folded, each.texts(FG.authority))) for each in (one, other)]
    if kinds[0] != kinds[1] or "staff" in authorities[0] | authorities[1]:
        return False
    if authorities[0] & authorities[1] or len(number) >= _UNMISTAKABLE:
        return True
    words = [set(re.findall(r"[^\W\d]{3,}", folded(name_of(each)))) for each in (one, other)]
    # With a short number and no file in common, the names decide.
    return bool(words[0] & words[1]) if all(words) else not all(authorities)


def _overwrite(record: Resource, delivered: list[Statement], covered: frozenset[NamedNode]) -> None:
    terms = {term for term, _ in delivered} | covered
    # A closure may outlast its value, but a value must never outlast its closure.
    record.remove(*terms.difference(_IDENTITY, [FG.closure]))
    record.statements += delivered
    if not record.values(FG.registered):
        record.add(FG.registered, text(_AUTHORITY_RECORDS))


def _fill_gaps(record: Resource, delivered: list[Statement]) -> None:
    """A mention adds only what is not known yet, so the order of deliveries cannot make a name flicker."""

    def slot(statement: Statement) -> object:
        term, value = statement
        if term == RDF.type:
            return term, value in (FOAF.Agent, SKOS.Concept)
        return term, value.language if isinstance(value, Literal) else None

    if not record.values(FG.registered):
        filled = set(map(slot, record.statements))
        record.statements += [s for s in delivered if slot(s) not in filled or s[0] == FG.closure]
