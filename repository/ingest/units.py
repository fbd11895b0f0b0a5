"""The units of a delivery, put into a change: new ones added, held ones updated and placed."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pyoxigraph import NamedNode

from ontology.closures import closures_of
from ontology.findings import refusal
from ontology.graph import UNIT_TYPE, WITHDRAWN_TYPE, number_in, version_record, version_statements
from ontology.iris import slug_of
from ontology.model import Exported, Resource, Unit
from ontology.terms import DCTERMS, FG, PREMIS, integer
from repository.edits import last_delivered
from repository.file_closures import spread_closures
from repository.ingest.descriptions import Describer
from repository.ingest.files import place_files, retire
from repository.ingest.held import delivered_parent, is_current
from repository.ingest.roots import Root
from repository.lineage import closures_passed_down, line_from
from repository.ordering import STEP, order_keys


@dataclass(slots=True)
class Outcome:
    created: list[NamedNode] = field(default_factory=list)
    # The created units whose parents were not created with them.
    tops: list[NamedNode] = field(default_factory=list)
    updated: list[NamedNode] = field(default_factory=list)
    files: list[NamedNode] = field(default_factory=list)
    withdrawn: list[NamedNode] = field(default_factory=list)


class UnitWriter:
    """The units have the archive's IRIs by now. `end` is an order key above every key that is held."""

    def __init__(
        self, describer: Describer, matches: Mapping[Unit, Resource], end: int, *, replace: bool
    ) -> None:
        self._describer, self._change, self._remarks = describer, describer.change, describer.remarks
        self._matches, self._end, self._replace = matches, end, replace
        self._moved: list[NamedNode] = []
        self.outcome = Outcome()

    def write(self, roots: list[Root]) -> None:
        for root in roots:
            self._write_root(root)
            for unit in (unit for unit in root.unit.walk() if unit.children):
                for child, key in zip(unit.children, self._keys_under(unit), strict=True):
                    if child in self._matches:
                        self._update(child, unit.iri, None if self._moved_since(child, unit.iri) else key)
                    else:
                        self._create(child, unit.iri, key, is_top=unit in self._matches)
        for iri in self._moved:
            if [*line_from(iri, self._change.record)][-1].links(DCTERMS.isPartOf):
                message = "This would put the unit under one of its own descendants. Correct its parent."
                raise refusal("hierarchy-cycle", message, iri.value)

    def _write_root(self, root: Root) -> None:
        keys = [(FG.deliveryKey, key) for key in root.keys]
        if held := self._matches.get(root.unit):
            # Only an archivist's own edit, with the parent in it, moves a top unit.
            moves = self._describer.is_own and root.parent and root.parent != held.link(DCTERMS.isPartOf)
            moves = moves and not self._moved_since(root.unit, root.parent)
            parent = root.parent if moves else self._parent_now(held)
            self._update(root.unit, parent, self._next_key() if moves else None, is_root=True)
        else:
            self._create(root.unit, root.parent, self._next_key(), is_top=True)
        if keys and (record := self._change.record(root.unit.iri)):
            record.statements += keys
            self._change.put(record)

    def _left_under(self, unit: Unit, parent: NamedNode | None) -> Exported | None:
        """How a row of one of our sheets was exported, if it still names the same parent."""
        was = unit.exported if self._describer.is_own else None
        return was if was and parent and was.parent == slug_of(parent) else None

    def _moved_since(self, unit: Unit, parent: NamedNode | None) -> bool:
        """A row that was left where it was does not move its unit back."""
        if not self._left_under(unit, parent) or self._parent_now(self._matches[unit]) == parent:
            return False
        self._remarks.add("later-edit-kept", self._matches[unit], "Parent")
        return True

    def _reordered_since(self, parent: Unit, held: list[int | None]) -> bool:
        """Nor do rows that were left in their order put their units back in it."""
        exported = (self._left_under(child, parent.iri) for child in parent.children)
        left = [(was.row, key) for was, key in zip(exported, held, strict=True) if was and key is not None]
        if left != sorted(left) or left == sorted(left, key=lambda each: each[1]):
            return False
        self._remarks.add("later-edit-kept", self._matches[parent], "the order below it")
        return True

    def _next_key(self) -> int:
        self._end += STEP
        return self._end

    def _parent_now(self, held: Resource) -> NamedNode | None:
        if self._describer.is_own:
            return held.link(DCTERMS.isPartOf) or held.link(FG.withdrawnFrom)
        return delivered_parent(held)

    def _keys_under(self, parent: Unit) -> list[int]:
        if parent not in self._matches:
            return [STEP * position for position in range(1, len(parent.children) + 1)]
        records = [self._matches.get(child) for child in parent.children]
        held = [number_in(r, FG.order) if r and self._stands_under(r, parent.iri) else None for r in records]
        if self._describer.scope.partial or self._reordered_since(parent, held):
            return [self._next_key() if key is None else key for key in held]
        return order_keys(held)

    def _stands_under(self, held: Resource, parent: NamedNode) -> bool:
        is_pinned = held.values(FG.deliveredUnder) and not self._describer.is_own
        return self._parent_now(held) == parent and not is_pinned

    def _create(self, unit: Unit, parent: NamedNode | None, key: int, *, is_top: bool) -> None:
        record = Resource(unit.iri, [UNIT_TYPE, *unit.statements, (FG.order, integer(key))])
        if parent:
            record.add(DCTERMS.isPartOf, parent)
        record.statements += version_statements(unit.number, unit.created)
        for version in unit.versions:
            self._change.put(version_record(unit.iri, version), is_new=True)
        if unit.files:
            self.outcome.files += place_files(self._change, record, unit.files, may_lift=False).stored
        self._change.put(record, is_new=True)
        self.outcome.created.append(unit.iri)
        if is_top:
            self.outcome.tops.append(unit.iri)

    def _update(
        self, unit: Unit, parent: NamedNode | None, key: int | None, *, is_root: bool = False
    ) -> None:
        record = self._change.record(unit.iri) or Resource(unit.iri)
        restored = self._restore(record)
        described = self._describer.update(record, unit, is_root=is_root)
        placed = key is not None and self._place(record, parent, key)
        filed = bool(unit.files or record.values(FG.file)) and self._update_files(record, unit)
        if (described or filed) and record.values(FG.file):
            spread_closures(self._change, record, self.outcome.files)
        self._change.put(record)
        if restored or described or placed or filed:
            self.outcome.updated.append(unit.iri)

    def _restore(self, record: Resource) -> bool:
        if is_current(record):
            return False
        parents = record.links(FG.withdrawnFrom)
        above = self._change.record(parents[0]) if parents else None
        if above and not is_current(above) and record.values(FG.deliveryKey):
            message = f"The parent of this unit, {above.iri.value}, is withdrawn. Use --as-new."
            raise refusal("parent-withdrawn", message, record.iri.value)
        record.statements = [UNIT_TYPE if s == WITHDRAWN_TYPE else s for s in record.statements]
        record.remove(FG.withdrawnFrom)
        record.replace(DCTERMS.isPartOf, *parents)
        self._remarks.add("unit-restored", record)
        return True

    def _place(self, record: Resource, parent: NamedNode | None, key: int) -> bool:
        now = record.link(DCTERMS.isPartOf)
        if not self._describer.is_own and record.values(FG.deliveredUnder):
            if parent not in (now, delivered_parent(record)):
                self._remarks.add("move-conflict", record)
            return False
        if now == parent and number_in(record, FG.order) == key:
            return False
        if now != parent and not self._may_move(record, now, parent):
            return False
        if self._describer.is_own and not record.values(FG.deliveredUnder):
            record.add(FG.deliveredUnder, now or FG.Holdings)
        record.replace(DCTERMS.isPartOf, *[parent] if parent else [])
        record.replace(FG.order, integer(key))
        return True

    def _may_move(self, record: Resource, old: NamedNode | None, new: NamedNode | None) -> bool:
        """A move out of a closed unit lifts a closure."""
        change = self._change
        lost = closures_passed_down(old, change.workspace.record) - closures_passed_down(new, change.record)
        lost -= set(closures_of(record))
        if lost and not self._describer.is_own:
            line = line_from(old, change.workspace.record)
            supplied = (Resource(unit.iri, last_delivered(unit, change.base)) for unit in line)
            if lost - {closure for unit in supplied for closure in closures_of(unit)}:
                self._remarks.add("move-conflict", record)
                return False
        for closure in lost:
            self._remarks.lifted(record, closure)
        self._moved.append(record.iri)
        return True

    def _update_files(self, record: Resource, unit: Unit) -> bool:
        scope = self._describer.scope
        before = set(record.links(FG.file))
        may_lift = scope.states_closures and not scope.partial and scope.covered_terms is None
        changes = place_files(self._change, record, unit.files, may_lift=may_lift)
        self.outcome.files += changes.stored
        for name in changes.lifted:
            self._remarks.add("closure-lifted", record, name)
        lists_files = not scope.partial and (scope.covered_terms is None or FG.file in scope.covered_terms)
        for file, is_superseded in changes.missing:
            name = file.text(PREMIS.originalName)
            if is_superseded or (lists_files and self._replace):
                retire(record, file.iri)
                self._remarks.add("file-retired", record, name)
            elif lists_files:
                self._remarks.add("file-missing", record, name)
        return bool(changes.stored or changes.altered) or before != set(record.links(FG.file))
