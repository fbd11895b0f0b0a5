"""Taking a subtree out of the hierarchy, losing nothing, and putting it back."""

from collections.abc import Iterator

from ontology.findings import refusal
from ontology.graph import UNIT_TYPE, WITHDRAWN_TYPE
from ontology.model import Resource
from ontology.terms import DCTERMS, FG
from repository import edits
from repository.change import Change
from repository.desk.action import Desk, Done, find_withdrawn


def withdraw(desk: Desk, reference: str) -> Done:
    desk.need_reason()
    with desk.action() as action:
        top = action.unit(reference).iri
        units = edits.withdraw(action.change, top)
        for unit in map(action.record, units):
            unit.replace(FG.withdrawnWith, top)
            action.change.put(unit)
        return action.finish("deletion", units, f"Withdrew {len(units):,} unit(s)")


def restore(desk: Desk, reference: str) -> Done:
    """With all that was withdrawn along with it, in its old place."""
    with desk.action() as action:
        top = action.record(find_withdrawn(action.view, reference).iri)
        if top.values(FG.purgedBy):
            raise refusal("unit-purged", "This was destroyed, and cannot be restored.", top.iri.value)
        parent = top.link(FG.withdrawnFrom)
        if parent and UNIT_TYPE not in action.record(parent).statements:
            message = f"Its parent, {parent.value}, is withdrawn. Restore that first."
            raise refusal("parent-withdrawn", message, top.iri.value)
        units = [*withdrawn_below(action.change, top, together=True)]
        for unit in units:
            unit.statements = [UNIT_TYPE if s == WITHDRAWN_TYPE else s for s in unit.statements]
            unit.replace(DCTERMS.isPartOf, *unit.links(FG.withdrawnFrom))
            unit.remove(FG.withdrawnFrom, FG.withdrawnWith)
            action.change.put(unit)
        return action.finish("recovery", [unit.iri for unit in units], f"Restored {len(units):,} unit(s)")


def withdrawn_below(change: Change, top: Resource, *, together: bool) -> Iterator[Resource]:
    """The unit and its descendants; if `together`, not those that were withdrawn apart from it."""
    waiting, mark = [top], top.link(FG.withdrawnWith)
    while waiting:
        yield (unit := waiting.pop())
        for child in change.workspace.having(FG.withdrawnFrom, unit.iri):
            if not together or (child.link(FG.withdrawnWith) == mark and not child.values(FG.purgedBy)):
                waiting.append(Resource(child.iri, list(child.statements)))
