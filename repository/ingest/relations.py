"""A related reference code becomes a link, whichever of the two units arrives first."""

from collections import defaultdict

from pyoxigraph import NamedNode

from ontology.model import Unit
from ontology.terms import DCTERMS, FG, text
from repository.change import Change
from repository.edits import last_delivered, remember_delivered
from repository.ingest.held import Held, is_current
from repository.ingest.roots import Root
from repository.lineage import institution_of


class Relations:
    """The units have the archive's IRIs by now."""

    def __init__(self, roots: list[Root], held: Held) -> None:
        self._held = held
        self._units: list[tuple[Unit, str]] = []
        for root in roots:
            above = institution_of(root.parent, held.workspace.record) if root.parent else ""
            institution = root.unit.text(FG.institutionCode).casefold() or above
            self._units += [(unit, institution) for unit in root.unit.walk()]
        self._by_code: dict[tuple[str, str], set[NamedNode]] = defaultdict(set)

    def link_delivered(self) -> None:
        self._held.workspace.expect(text(c) for unit, _ in self._units for c in unit.texts(FG.relatedCode))
        for unit, institution in self._units:
            for code in unit.texts(FG.relatedCode):
                if (target := self._target(code, institution)) and target != unit.iri:
                    unit.add(DCTERMS.relation, target)

    def link_held(self, change: Change) -> None:
        """The link follows from what was delivered before, so it makes no new version."""
        if not change.workspace.uses(FG.relatedCode):
            return
        change.workspace.expect(text(code) for code, _ in self._delivered_codes())
        delivered = {unit.iri for unit, _ in self._units}
        for (code, institution), iris in list(self._delivered_codes().items()):
            for other in change.workspace.having(FG.relatedCode, text(code)):
                if other.iri in delivered or not is_current(other):
                    continue
                own = institution_of(other.iri, change.record)
                record = change.record(other.iri)
                if record and own == institution and (target := self._target(code, own)) in iris and target:
                    supplied = [*last_delivered(record, change.base), (DCTERMS.relation, target)]
                    record.add(DCTERMS.relation, target)
                    remember_delivered(record, supplied)
                    change.put(record)

    def _delivered_codes(self) -> dict[tuple[str, str], set[NamedNode]]:
        if not self._by_code:
            for unit, institution in self._units:
                for code in unit.texts(DCTERMS.identifier):
                    self._by_code[code, institution].add(unit.iri)
        return self._by_code

    def _target(self, code: str, institution: str) -> NamedNode | None:
        records = self._held.workspace.record
        held = self._held.with_code(code, "")
        iris = {unit.iri for unit in held if institution_of(unit.iri, records) == institution}
        iris |= self._delivered_codes().get((code, institution), set())
        return iris.pop() if len(iris) == 1 else None
