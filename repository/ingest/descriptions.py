"""A delivered description, applied to a unit that the archive holds."""

from dataclasses import dataclass, replace

from pyoxigraph import NamedNode

from ontology.closures import closures_of
from ontology.fields import BY_TERM
from ontology.graph import description_of, number_in, version_from, version_record, version_statements
from ontology.model import Resource, Statement, Unit, Version
from ontology.terms import DCTERMS, FG
from repository.change import Change, as_stored
from repository.edits import describe, last_delivered, remember_delivered
from repository.ingest.merge import Scope, completed, merge
from repository.ingest.old_sheets import brought_up_to_date
from repository.ingest.remarks import Remarks
from repository.lineage import closures_passed_down


@dataclass(frozen=True, slots=True)
class Describer:
    """`is_own`: the input is this archive's own export, so what differs in it is an archivist's edit."""

    change: Change
    scope: Scope
    remarks: Remarks
    is_own: bool
    carries_history: bool

    def update(self, record: Resource, unit: Unit, *, is_root: bool) -> bool:
        """Gives whether the description changed. `unit` has the archive's IRIs in its statements."""
        held, supplied = description_of(record), last_delivered(record, self.change.base)
        earlier = self._as_exported(record, unit) if self.is_own else supplied
        stated = self._without_inherited(record, unit, earlier) if is_root else unit.statements
        if set(stated) == set(earlier) and not unit.exported:
            return False
        scope = replace(self.scope, states_closures=False) if unit.keeps_closures else self.scope
        delivered = completed(as_stored(stated), earlier, scope)
        if self.is_own and unit.exported and unit.exported.version < number_in(record, FG.versionNumber, 1):
            earlier, delivered = held, self._up_to_date(record, earlier, delivered)
        if set(delivered) == set(earlier):
            return False
        merged = merge(earlier, held, delivered)
        for term in merged.conflicts:
            self.remarks.add("edit-conflict", record, _label(term))
        for closure in merged.lifted:
            self.remarks.lifted(record, closure)
        changed = describe(self.change, record, merged.description)
        if changed and not self.is_own:
            self._take_later_versions(record, unit)
        # A closure stays the archivist's even if a supplier states it too, so that it cannot be lifted.
        by_hand = {s for s in held if s[0] == FG.closure}.difference(supplied)
        remember_delivered(record, supplied if self.is_own else [s for s in delivered if s not in by_hand])
        return changed

    def _as_exported(self, record: Resource, unit: Unit) -> list[Statement]:
        """An old export, ingested again, must not undo what was done since."""
        number = unit.exported.version if unit.exported else unit.number
        if (self.carries_history or unit.exported) and number < number_in(record, FG.versionNumber, 1):
            name = version_record(record.iri, Version(record.iri, [], number)).iri
            if version := self.change.record(name):
                return version_from(version, self.change.base).statements
            if unit.exported:
                # That version has been purged, so nothing in the row can be shown to be an edit.
                return as_stored(unit.statements)
        return description_of(record)

    def _up_to_date(
        self, record: Resource, exported: list[Statement], sheet: list[Statement]
    ) -> list[Statement]:
        updated = brought_up_to_date(exported, description_of(record), sheet)
        for code, terms in (("later-edit-kept", updated.kept), ("later-edit-replaced", updated.overwritten)):
            for term in terms:
                self.remarks.add(code, record, _label(term))
        return updated.description

    def _without_inherited(self, record: Resource, unit: Unit, earlier: list[Statement]) -> list[Statement]:
        """An export states on its top unit the closures of the units above it."""
        if not self.is_own or not closures_of(unit):
            return unit.statements
        inherited = closures_passed_down(record.link(DCTERMS.isPartOf), self.change.record)
        repeated = {(FG.closure, closure.as_part()) for closure in inherited}.difference(earlier)
        return [statement for statement in unit.statements if statement not in repeated]

    def _take_later_versions(self, record: Resource, unit: Unit) -> None:
        """The versions that the supplier made between its two deliveries."""
        number = number_in(record, FG.versionNumber, 1)
        if unit.number >= number and self.carries_history:
            for version in unit.versions:
                if version.number >= number:
                    self.change.put(version_record(record.iri, version))
            created = unit.created or record.text(FG.versionCreated)
            record.remove(FG.versionNumber, FG.versionCreated)
            record.statements += version_statements(unit.number, created)


def _label(term: NamedNode) -> str:
    if term in BY_TERM:
        return BY_TERM[term].label()
    return "Closure" if term == FG.closure else term.value.rpartition("#")[2]
