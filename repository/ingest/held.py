"""The units that the archive holds, arranged as their supplier last delivered them."""

from collections import defaultdict
from functools import cached_property

from pyoxigraph import NamedNode

from ontology.graph import UNIT_TYPE, WITHDRAWN_TYPE, number_in
from ontology.model import Resource
from ontology.terms import DCTERMS, FG, text
from repository.lineage import institution_of
from repository.workspace import Workspace


class Held:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._children: dict[NamedNode, list[Resource]] = {}

    @cached_property
    def _parent_terms(self) -> list[NamedNode]:
        return [DCTERMS.isPartOf, *filter(self.workspace.uses, (FG.withdrawnFrom, FG.deliveredUnder))]

    @cached_property
    def has_purged(self) -> bool:
        return self.workspace.uses(FG.purgedKey)

    def coded(self, code: str) -> list[Resource]:
        """The units with this code that are current, or that an archivist has withdrawn."""
        units = self.workspace.having(DCTERMS.identifier, text(code))
        return [unit for unit in units if is_current(unit) or unit.values(FG.withdrawnWith)]

    def unit(self, iri: NamedNode) -> Resource | None:
        """A current or withdrawn unit."""
        record = self.workspace.record(iri)
        return record if record and (is_current(record) or WITHDRAWN_TYPE in record.statements) else None

    def children(self, parent: NamedNode) -> list[Resource]:
        """In order, with those that were withdrawn, or that an archivist has moved away."""
        if parent not in self._children:
            found = {
                unit.iri: unit for term in self._parent_terms for unit in self.workspace.having(term, parent)
            }
            children = (unit for unit in found.values() if delivered_parent(unit) == parent)
            self._children[parent] = sorted(children, key=_place)
        return self._children[parent]

    def below(self, top: NamedNode) -> list[Resource]:
        records = self.workspace.read_below(top)
        if self._parent_terms == [DCTERMS.isPartOf]:
            # Nothing has been withdrawn or moved, so these are all the children there are.
            lists: dict[NamedNode | None, list[Resource]] = defaultdict(list)
            for record in sorted(records, key=_place):
                lists[record.link(DCTERMS.isPartOf)].append(record)
            self._children |= {iri: lists[iri] for iri in (top, *(record.iri for record in records))}
        units = list(self.children(top))
        seen = {top}
        for unit in units:
            if unit.iri not in seen:
                seen.add(unit.iri)
                units += self.children(unit.iri)
        return units

    def with_code(self, code: str, institution: str) -> list[Resource]:
        """The current units with this code in this institution; failing those, in no named institution."""
        units = [unit for unit in self.workspace.having(DCTERMS.identifier, text(code)) if is_current(unit)]
        if not institution:
            return units
        keepers = [institution_of(unit.iri, self.workspace.record) for unit in units]
        wanted = institution.casefold() if institution.casefold() in keepers else ""
        return [unit for unit, keeper in zip(units, keepers, strict=True) if keeper == wanted]


def _place(unit: Resource) -> tuple[int, str]:
    return number_in(unit, FG.order), unit.iri.value


def is_current(unit: Resource) -> bool:
    return UNIT_TYPE in unit.statements


def delivered_parent(unit: Resource) -> NamedNode | None:
    parent = unit.link(FG.deliveredUnder) or unit.link(DCTERMS.isPartOf) or unit.link(FG.withdrawnFrom)
    return None if parent == FG.Holdings else parent
