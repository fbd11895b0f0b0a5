"""Where each top unit of a delivery belongs, and whether the archive has it already."""

from dataclasses import dataclass, replace

from pyoxigraph import Literal, NamedNode

from crosswalks.job import Job
from crosswalks.oai import is_global
from ontology.graph import number_in
from ontology.iris import digest, iri_of, slug_of
from ontology.model import Holdings, Resource, Unit
from ontology.profiles.profile import place_of
from ontology.terms import DCTERMS, FG, text
from ontology.triples import fingerprint
from repository.ingest.held import Held, delivered_parent, is_current
from repository.ingest.matching import agrees
from repository.ingest.withheld import purged_key
from repository.ordering import entry_of


@dataclass(frozen=True, slots=True)
class Target:
    """What the user asked for: a parent, a unit to update, or new units whatever is held."""

    parent: NamedNode | None = None
    update: NamedNode | None = None
    as_new: bool = False


@dataclass(frozen=True, slots=True)
class Root:
    """`keys` are to be kept on the unit, so that the next delivery finds it."""

    unit: Unit
    parent: NamedNode | None
    held: Resource | None
    keys: tuple[Literal, ...]


def source_key(source_id: str) -> Literal:
    return text(digest("source", source_id))


class Roots:
    def __init__(self, holdings: Holdings, held: Held, target: Target, job: Job, *, is_own: bool) -> None:
        self._holdings, self._held, self._target, self._job = holdings, held, target, job
        self._is_own = is_own
        self._taken: set[NamedNode] = set()
        self._by_key: dict[Literal, list[Resource]] = {}
        self._parents: dict[tuple[str, str], list[Resource]] = {}

    def find(self) -> list[Root]:
        if self._target.update and len(self._holdings.roots) != 1:
            message = f"--update needs one top unit, and this has {len(self._holdings.roots)}. Use --parent."
            self._job.error("update-needs-one-root", message)
        roots = [self._root(unit) for unit in self._holdings.roots]
        self._job.stop_on_errors()
        lists = {entry_of(number_in(root.held, FG.order)) for root in roots if root.held}
        if lists and self._holdings.covered_terms is not None and not self._is_own:
            return [root if root.held or root.parent else self._retitled(root, lists) for root in roots]
        return roots

    def _retitled(self, root: Root, lists: set[int]) -> Root:
        """In a flat list, a row is the unit that has its code and arrived with the other rows' units."""
        tops = [other for other in self._namesakes(root.unit) if delivered_parent(other) is None]
        found = [other for other in tops if entry_of(number_in(other, FG.order)) in lists]
        if len(found) != 1:
            return root
        self._taken.add(found[0].iri)
        return replace(root, held=found[0])

    def _root(self, unit: Unit) -> Root:
        own = own_unit(unit, self._held, self._job.base) if self._is_own else None
        parent = self._target.parent or self._coded_parent(unit)
        keys = self._keys(unit, parent)
        if self._target.update:
            held = self._held.unit(self._target.update)
        elif own or self._target.as_new:
            held = own
        else:
            held = self._by_keys(unit, parent) or self._by_code(unit, parent) or self._withheld(unit, parent)
            self._remark(unit, parent, held)
        if held:
            self._taken.add(held.iri)
        # Only the first copy answers to the key, and a unit that came with its parent goes with its parent.
        is_keyed = held is None or held.values(FG.deliveryKey) or delivered_parent(held) is None
        return Root(unit, parent, held, keys if is_keyed and not own else ())

    def _coded_parent(self, unit: Unit) -> NamedNode | None:
        if (wanted := self._holdings.parent_codes.get(unit.iri)) is None:
            return None
        lookup = (wanted.code, unit.text(FG.institutionCode))
        if lookup not in self._parents:
            keyed = self._held.workspace.having(FG.sourceId, text(wanted.code)) if wanted.is_key else []
            current = [*filter(is_current, keyed)]
            self._parents[lookup] = current or self._held.with_code(*lookup) or self._with_iri(wanted.code)
        found = self._parents[lookup]
        if len(found) == 1:
            return found[0].iri
        if found:
            iris = ", ".join(sorted(parent.iri.value for parent in found))
            message = f"Several units have the parent's code “{wanted.code}”: {iris}. Name one with --parent."
            say = self._job.error if wanted.required else self._job.warn
            say("ambiguous-parent", message, unit.location or place_of(unit))
        elif wanted.required:
            message = (
                f"The parent “{wanted.code}” is not in the archive. Ingest it first, or correct the code."
            )
            self._job.error("unknown-parent", message, unit.location or place_of(unit))
        return None

    def _with_iri(self, code: str) -> list[Resource]:
        try:
            unit = self._held.unit(NamedNode(code))
        except ValueError:
            return []
        return [unit] if unit and is_current(unit) else []

    def _keys(self, unit: Unit, parent: NamedNode | None) -> tuple[Literal, ...]:
        source_id = unit.text(FG.sourceId)
        if is_global(source_id):
            return (source_key(source_id),)
        plain = _plain_key(unit)
        if parent is None:
            return (plain,)
        placed = text(digest(plain.value, slug_of(parent)))
        return (placed, plain) if self._target.parent else (placed,)

    def _by_keys(self, unit: Unit, parent: NamedNode | None) -> Resource | None:
        first, plain = self._keys(unit, parent)[0], _plain_key(unit)
        if held := self._untaken(first):
            return held
        if parent and not is_global(unit.text(FG.sourceId)) and (held := self._untaken(plain)):
            # The same short list under another parent is another delivery; a named finding aid is not.
            return held if delivered_parent(held) is None or unit.text(FG.findingAidId) else None
        return None

    def _untaken(self, key: Literal) -> Resource | None:
        if key not in self._by_key:
            held = self._held.workspace.having(FG.deliveryKey, key)
            self._by_key[key] = sorted(held, key=lambda unit: (is_current(unit), -number_in(unit, FG.order)))
        waiting = self._by_key[key]
        while waiting and waiting[-1].iri in self._taken:
            waiting.pop()
        return waiting[-1] if waiting else None

    def _namesakes(self, unit: Unit) -> list[Resource]:
        code = unit.text(DCTERMS.identifier)
        found = self._held.with_code(code, unit.text(FG.institutionCode)) if code else []
        return [other for other in found if other.iri not in self._taken]

    def _by_code(self, unit: Unit, parent: NamedNode | None) -> Resource | None:
        """A part that is delivered by itself updates the unit that has its code in its place."""
        if parent is None and not self._holdings.partial:
            return None
        found = [other for other in self._namesakes(unit) if delivered_parent(other) == parent]
        if self._holdings.strict:
            found = [other for other in found if agrees(unit, other, self._job.base)]
        return found[0] if len(found) == 1 else None

    def _withheld(self, unit: Unit, parent: NamedNode | None) -> Resource | None:
        """A part that is delivered by itself, after an archivist has withdrawn or purged it."""
        code = unit.text(DCTERMS.identifier)
        if parent is None or not code:
            return None
        found = [other for other in self._held.coded(code) if not is_current(other)]
        for key in purged_key(unit) if self._held.has_purged else ():
            found += self._held.workspace.having(FG.purgedKey, key)
        return next((other for other in found if delivered_parent(other) == parent), None)

    def _remark(self, unit: Unit, parent: NamedNode | None, held: Resource | None) -> None:
        if held and self._target.parent and held.link(DCTERMS.isPartOf) != parent:
            message = f"This is held already, as {held.iri.value}, and stays there. For a copy, use --as-new."
            self._job.warn("held-elsewhere", message, place_of(unit))
        elif not held and not parent and len(self._holdings.roots) == 1:
            tops = [other for other in self._namesakes(unit) if delivered_parent(other) is None]
            if tops:
                message = (
                    f"{tops[0].iri.value} has the same reference code, but another title, institution or"
                    " finding aid id, so both are kept. To update that one instead, use --update."
                )
                self._job.warn("same-code", message, place_of(unit))


def own_unit(unit: Unit, held: Held, base: str) -> Resource | None:
    """The unit that one of this archive's own exports names. The base URL may have changed since."""
    return held.unit(iri_of(base, slug_of(unit.iri))) if "/id/" in unit.iri.value else None


def _plain_key(unit: Unit) -> Literal:
    institution = unit.text(FG.institutionCode) or " ".join(sorted(map(slug_of, unit.links(FG.repository))))
    names = [unit.text(FG.findingAidId), unit.text(DCTERMS.identifier), unit.text(DCTERMS.title)]
    if not any(names):
        names = sorted(
            f"{term}{fingerprint(value)}" for each in unit.walk() for term, value in each.statements
        )
    return text(digest(institution.casefold(), *names))
