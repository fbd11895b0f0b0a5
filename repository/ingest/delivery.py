"""One delivery, from what its reader made of it to a change of the archive."""

from collections.abc import Callable, Iterator

from pyoxigraph import NamedNode

from crosswalks.format import Format
from crosswalks.job import Job
from ontology.model import Holdings, Resource, Unit
from ontology.preservation import SUCCESS, WARNING
from ontology.terms import DCTERMS, FG, PROV
from ontology.triples import relink
from repository.change import Change
from repository.edits import withdraw
from repository.ingest.descriptions import Describer
from repository.ingest.entities import Entities
from repository.ingest.files import name_files
from repository.ingest.held import Held, is_current
from repository.ingest.matching import Matcher
from repository.ingest.merge import Scope
from repository.ingest.minting import mint
from repository.ingest.parts import adopt_parts
from repository.ingest.relations import Relations
from repository.ingest.remarks import Remarks
from repository.ingest.roots import Root, Roots, Target, own_unit, source_key
from repository.ingest.units import Outcome, UnitWriter
from repository.ingest.withheld import is_withheld, leave_out

_PROVISIONAL = "urn:fondsgraph:provisional:"


class Delivery:
    """`is_own`: the delivery is an export of this very archive."""

    def __init__(self, holdings: Holdings, format: Format, change: Change, job: Job, *, is_own: bool) -> None:
        self._holdings, self._format, self._change, self._job = holdings, format, change, job
        self._is_own = is_own
        self._held = Held(change.workspace)
        self._matcher = Matcher(self._held, job.base, partial=holdings.partial, strict=holdings.strict)
        self._remarks = Remarks()
        self._names: dict[NamedNode, NamedNode] = {}
        self._entities: list[NamedNode] = []
        self.outcome = Outcome()
        self.holds_purged = False

    def apply(self, target: Target, end: int, *, replace: bool) -> None:
        """Afterwards the holdings have the archive's IRIs. `end` is an order key above all that are held."""
        holdings, change = self._holdings, self._change
        roots = Roots(holdings, self._held, target, self._job, is_own=self._is_own).find()
        self._match(roots)
        if not target.as_new:
            adopt_parts(holdings, self._held, self._matcher)
        roots = self._without_withheld(roots)
        entities = Entities(holdings, change, self._job)
        self._names |= entities.names
        self._rename(mint(roots, self._matcher.matches, change.workspace, change.base))
        relations = Relations(roots, self._held)
        relations.link_delivered()
        scope = Scope(holdings.covered_terms, holdings.partial, self._format.states_closures)
        describer = Describer(change, scope, self._remarks, self._is_own, self._format.carries_history)
        writer = UnitWriter(describer, self._matcher.matches, end, replace=replace)
        writer.write(roots)
        self.outcome = writer.outcome
        self._entities = entities.store(self._name)
        relations.link_held(change)
        self._settle_missing(roots, replace=replace)
        self._take_events(holdings.events)
        self._remarks.report(self._job)

    def take_receipt(self) -> None:
        if receipt := self._holdings.receipt:
            entities = Entities(receipt, self._change, self._job)
            self._names |= entities.names
            entities.store(self._name)
            self._take_events(receipt.events)

    def record_events(self, source: NamedNode, name: str, why: str = "") -> None:
        change, outcome = self._change, self.outcome
        result = WARNING if self._job.findings else SUCCESS
        note = f"{name}, read as {self._format.title}" + (f": {why}" if why else "")
        roots = [root.iri for root in self._holdings.roots]
        touched = [*outcome.tops, *outcome.updated, *outcome.withdrawn]
        objects = [*touched, *outcome.files, *(self._entities if self._holdings.authoritative else ())]
        if self._format.is_folder and not self._is_own:
            # A package's reader has verified it whole, or it would have been refused.
            change.add_event(
                "validation", roots, outcome=result, note=f"{name} was verified before acceptance"
            )
            verified = {file.iri for file in self._holdings.files() if file.content in self._job.verified}
            if checked := [iri for iri in outcome.files if iri in verified]:
                change.add_event("fixity check", checked, note=f"Checked on receipt of {name}")
            change.add_event("accession", roots, note=f"{name} was accepted")
        event = change.add_event("ingestion", objects or roots, outcome=result, note=note)
        event.add(FG.keptSource, source)
        change.put(event)
        if outcome.updated:
            change.add_event("metadata modification", outcome.updated, note=note)
        if outcome.withdrawn:
            change.add_event("deletion", outcome.withdrawn, note=note)

    def _match(self, roots: list[Root]) -> None:
        for root in roots:
            if root.held:
                self._matcher.pair(root.unit, root.held)
        for unit in self._holdings.units() if self._is_own else ():
            if unit not in self._matcher.matches and (own := own_unit(unit, self._held, self._job.base)):
                self._matcher.pair(unit, own)
        for root in roots if self._matcher.matches else ():
            self._matcher.match_below(root.unit)

    def _without_withheld(self, roots: list[Root]) -> list[Root]:
        withheld = {unit: record for unit, record in self._matcher.matches.items() if is_withheld(record)}
        below = {child for unit in withheld for child in unit.children}
        for unit, record in withheld.items():
            self._names[unit.iri] = record.iri
            self.holds_purged |= bool(record.values(FG.purgedBy))
            if unit not in below:
                self._remarks.add("unit-purged" if record.values(FG.purgedBy) else "unit-withheld", record)
        if not withheld:
            return roots
        matches = self._matcher.matches
        current = {unit for unit, record in matches.items() if is_current(record)}
        survivors = leave_out(self._holdings, set(withheld), current)
        roots = [root for root in roots if root.unit not in withheld]
        return roots + [Root(unit, None, matches[unit], ()) for unit in survivors]

    def _name(self, iri: NamedNode) -> NamedNode | None:
        named = self._names.get(iri)
        return named or (None if iri.value.startswith(_PROVISIONAL) else iri)

    def _rename(self, iris: dict[Unit, NamedNode]) -> None:
        files: dict[Unit, list[NamedNode]] = {}
        done, total = 0, sum(len(unit.files) for unit in iris)
        for unit, iri in iris.items():
            self._names[unit.iri] = iri
            if unit.files:
                self._job.progress("Reading files", done, total)
                done += len(unit.files)
                files[unit] = name_files(unit, iri, self._job.base)
                self._names |= zip((file.iri for file in unit.files), files[unit], strict=True)
        for unit, iri in iris.items():
            own = dict(zip((file.iri for file in unit.files), files.get(unit, ()), strict=True))
            rename = _preferring(own, self._name) if own else self._name
            for resource in (unit, *unit.files, *unit.versions):
                resource.statements = relink(resource.statements, rename)
            unit.iri = iri
            for file, name in zip(unit.files, files.get(unit, ()), strict=True):
                file.iri = name

    def _settle_missing(self, roots: list[Root], *, replace: bool) -> None:
        deleted = (self._held.workspace.having(FG.deliveryKey, source_key(k)) for k in self._holdings.deleted)
        going = [u for units in deleted for u in units if is_current(u) and not self._matcher.is_taken(u)]
        for unit in self._missing(roots) if not self._holdings.partial else ():
            if replace:
                going.append(unit)
            else:
                self._remarks.add("unit-missing", unit)
        for unit in going:
            if self._shelters(unit):
                self._remarks.add("unit-kept", unit)
            elif withdrawn := withdraw(self._change, unit.iri):
                self.outcome.withdrawn += withdrawn
                self._remarks.add("unit-withdrawn", unit)

    def _shelters(self, top: Resource) -> bool:
        """Whether an archivist has created a unit somewhere below it, or moved one there."""
        workspace = self._change.workspace
        waiting = [top.iri] if workspace.uses(FG.deliveredUnder) and not self._is_own else []
        while waiting:
            parent = waiting.pop()
            children = workspace.having(DCTERMS.isPartOf, parent)
            if any(child.link(FG.deliveredUnder) not in (None, parent) for child in children):
                return True
            waiting += [child.iri for child in children]
        return False

    def _missing(self, roots: list[Root]) -> Iterator[Resource]:
        """Held children of delivered units. One that was delivered by itself was never this delivery's."""
        for unit in (unit for root in roots for unit in root.unit.walk() if unit in self._matcher.matches):
            for child in self._held.children(unit.iri):
                is_left_out = is_current(child) and not self._matcher.is_taken(child)
                stands_here = not child.values(FG.deliveredUnder) or not self._is_own
                if is_left_out and stands_here and (self._is_own or not child.values(FG.deliveryKey)):
                    yield child

    def _take_events(self, events: list[Resource]) -> None:
        """An event that is held can come to concern more, but is never rewritten."""
        for event in events:
            statements = relink(event.statements, self._name)
            if held := self._change.record(event.iri):
                held.statements += [s for s in statements if s[0] in (PROV.used, PROV.generated)]
            self._change.put(held or Resource(event.iri, statements), is_new=held is None)


def _preferring(
    own: dict[NamedNode, NamedNode], others: Callable[[NamedNode], NamedNode | None]
) -> Callable[[NamedNode], NamedNode | None]:
    """A file that several units list is stored for each, and each unit's statements mean its own."""
    return lambda iri: own.get(iri) or others(iri)
