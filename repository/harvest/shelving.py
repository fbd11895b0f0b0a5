"""Where harvested units stand, and their withdrawal. An archivist's moves and closures here come first."""

from collections.abc import Mapping

from pyoxigraph import NamedNode

from ontology.closures import INHERITED_SCOPES, close, closures_of
from ontology.findings import Finding
from ontology.model import Holdings, Resource, Unit
from ontology.terms import DCTERMS, FG, integer
from repository.change import Change
from repository.edits import last_delivered, remember_delivered, withdraw
from repository.harvest.report import HarvestReport
from repository.ingest.held import is_current
from repository.ingest.roots import source_key
from repository.lineage import closures_passed_down, line_from
from repository.ordering import STEP, key_at_end
from repository.writer import Writer


class Shelver:
    """Units are named by their keys. Those without a parent go under `top`. It keeps `orphans` up to date."""

    def __init__(
        self, writer: Writer, top: NamedNode | None, orphans: dict[str, str], report: HarvestReport
    ) -> None:
        self._writer, self._top, self._orphans, self._report = writer, top, orphans, report
        self._moves = 0

    def release(self, change: Change, holdings: Holdings) -> list[NamedNode]:
        """Let withdrawn units come back before their parents do, under the nearest unit that still stands."""
        released = []
        for root in holdings.roots:
            if (unit := self._held(change, root.text(FG.sourceId))) and not is_current(unit):
                parent, closures = unit.link(FG.withdrawnFrom), []
                while parent and (above := change.record(parent)) and not is_current(above):
                    closures += [c for c in closures_of(above) if c.scope in INHERITED_SCOPES]
                    parent = above.link(FG.withdrawnFrom)
                # What was closed here through the units in between stays closed, as an archivist's own edit.
                delivered = last_delivered(unit, change.base)
                for closure in closures:
                    close(unit, closure)
                remember_delivered(unit, delivered)
                unit.replace(FG.withdrawnFrom, *[parent] if parent else [])
                change.put(unit)
                released.append(unit.iri)
        return released

    def shelve(self, change: Change, parents: Mapping[Unit, str]) -> list[NamedNode]:
        """Put delivered units under their parents, as far as those are here. Gives the units moved."""
        delivered = {unit.text(FG.sourceId): unit.iri for unit in parents}
        moved, self._moves = [], 0
        for unit, parent_key in parents.items():
            key = unit.text(FG.sourceId)
            self._orphans.pop(key, None)
            parent = delivered.get(parent_key) or self._current(change, parent_key)
            record = change.record(unit.iri)
            assert record
            if parent_key and (not parent or _is_below(change, parent, unit.iri)):
                self._orphans[key], parent = parent_key, None
            # A unit that waits for its parent stays where it is.
            above = record.link(DCTERMS.isPartOf)
            stays = above and (key in self._orphans or (not parent and self._was_named(change, key, above)))
            if not stays and self._move(change, record, parent or self._top):
                moved.append(unit.iri)
        return moved

    def finish(self, deleted: list[str], why: str) -> None:
        """Deletions come last, so that a unit that has left a deleted one is not withdrawn with it."""
        change, self._moves = self._writer.change(), 0
        moved = []
        for key, parent_key in list(self._orphans.items()):
            unit, parent = self._held(change, key), self._current(change, parent_key)
            if unit and is_current(unit) and parent and not _is_below(change, parent, unit.iri):
                del self._orphans[key]
                moved += [unit.iri] if self._move(change, unit, parent) else []
        going = [iri for key in deleted if (iri := self._current(change, key))]
        for unit in self._survivors(change, set(going)) if self._report.complete else ():
            moved += [unit.iri] if self._move(change, unit, self._top) else []
        if moved:
            change.add_event("metadata modification", moved, note=why)
            self._writer.commit(change, why)
        change = self._writer.change()
        for key in deleted:
            self._orphans.pop(key, None)
        if withdrawn := [each for iri in going for each in withdraw(change, iri)]:
            change.add_event("deletion", withdrawn, note=why)
            self._writer.commit(change, why)
            self._report.withdrawn += len(withdrawn)

    def _was_named(self, change: Change, key: str, above: NamedNode) -> bool:
        """Whether, with no `top` given now, a unit stands under what an earlier harvest was given."""
        holder = change.record(above)
        source = holder.text(FG.sourceId) if holder else ""
        return not self._top and server_part(source) != server_part(key)

    def _survivors(self, change: Change, going: set[NamedNode]) -> list[Resource]:
        """Records of their own that the source keeps, although it has deleted their parent."""
        held = (child for iri in going for child in change.workspace.having(DCTERMS.isPartOf, iri))
        children = (change.record(child.iri) for child in held if child.values(FG.deliveryKey))
        return [c for c in children if c and c.iri not in going and c.link(DCTERMS.isPartOf) in going]

    def _move(self, change: Change, unit: Resource, parent: NamedNode | None) -> bool:
        now = unit.link(DCTERMS.isPartOf)
        if (
            now == parent
            or unit.values(FG.deliveredUnder)
            or (parent and _is_below(change, parent, unit.iri))
        ):
            return False
        lost = closures_passed_down(now, change.record) - closures_passed_down(parent, change.record)
        if lost.difference(closures_of(unit)):
            message = "Its source has moved this unit, which would lift a closure here. Move it yourself."
            self._report.findings.append(Finding("move-conflict", "warning", message, unit.iri.value))
            return False
        self._moves += 1
        unit.replace(DCTERMS.isPartOf, *[parent] if parent else [])
        unit.replace(FG.order, integer(key_at_end(self._writer.head.number + 1) + self._moves * STEP))
        change.put(unit)
        return True

    def _held(self, change: Change, key: str) -> Resource | None:
        found = change.workspace.having(FG.deliveryKey, source_key(key)) if key else []
        return change.record(max(found, key=is_current).iri) if found else None

    def _current(self, change: Change, key: str) -> NamedNode | None:
        unit = self._held(change, key)
        return unit.iri if unit and is_current(unit) else None


def server_part(identifier: str) -> str:
    """What the identifiers of one server have in common."""
    return identifier[: max(map(identifier.rfind, "/:#")) + 1]


def _is_below(change: Change, unit: NamedNode, top: NamedNode) -> bool:
    return any(above.iri == top for above in line_from(unit, change.record))
