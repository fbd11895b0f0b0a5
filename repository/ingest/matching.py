"""Which held unit each delivered one is. A code is not a key, so the evidence goes strongest first."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import groupby

from pyoxigraph import Literal, NamedNode

from ontology.model import Resource, Statement, Unit
from ontology.terms import DCTERMS, FG
from repository.edits import last_delivered
from repository.ingest.held import Held, delivered_parent, is_current
from repository.ingest.withheld import purged_key

# Gives "" or () where the unit has no such evidence.
Key = Callable[[Resource], Hashable]


def _code(unit: Resource) -> tuple[str, ...]:
    return _in_order(unit.texts(DCTERMS.identifier))


def _title(unit: Resource) -> tuple[str, ...]:
    return _in_order(unit.texts(DCTERMS.title))


def _in_order(texts: list[str]) -> tuple[str, ...]:
    return tuple(sorted(set(texts)) if len(texts) > 1 else texts)


def _source_id(unit: Resource) -> str:
    return unit.text(FG.sourceId)


def _both(first: Key, second: Key) -> Key:
    return lambda unit: (one, other) if (one := first(unit)) and (other := second(unit)) else ()


def _words(statements: Iterable[Statement], *left_out: NamedNode) -> int:
    return hash(frozenset(s for s in statements if isinstance(s[1], Literal) and s[0] not in left_out))


def _own_words(unit: Resource) -> int:
    # Some systems number their components afresh in every export.
    return _words(unit.statements, FG.sourceId, FG.layout, FG.staffLayout)


_SOURCE_AND_TITLE = _both(_source_id, _title)
_AMONG_SIBLINGS: tuple[Key, ...] = (
    _own_words,
    _both(_code, _title),
    _code,
    _SOURCE_AND_TITLE,
    _both(_title, lambda unit: unit.text(DCTERMS.date)),
    _both(_title, lambda unit: unit.text(FG.container)),
    _title,
    _source_id,
)


def agrees(unit: Resource, record: Resource, base: str) -> bool:
    """See `Holdings.strict`. Keys are compared only if one kind of supplier gave both."""
    delivered = Resource(record.iri, last_delivered(record, base))
    key, held_key = _source_id(unit), _source_id(delivered)
    if key and held_key and key.rpartition(":")[0] == held_key.rpartition(":")[0]:
        return key == held_key
    titles = {*_title(delivered), *_title(record)}
    return not titles or not _title(unit) or not titles.isdisjoint(_title(unit))


class Matcher:
    """`matches` gives, for a delivered unit, the record of the held unit that it is."""

    def __init__(self, held: Held, base: str, *, partial: bool, strict: bool = False) -> None:
        self._held, self._base, self._partial, self._strict = held, base, partial, strict
        self.matches: dict[Unit, Resource] = {}
        self._taken: set[NamedNode] = set()
        self._delivered: dict[NamedNode, Resource] = {}
        self._subtrees: dict[Resource, int] = {}

    def pair(self, unit: Unit, record: Resource) -> None:
        if record.iri not in self._taken:
            self.matches[unit] = record
            self._taken.add(record.iri)

    def is_taken(self, record: Resource) -> bool:
        return record.iri in self._taken

    def match_below(self, root: Unit) -> None:
        units = list(root.walk())
        if root in self.matches and not self._partial and any(unit not in self.matches for unit in units):
            records = self._held.below(self.matches[root].iri)
            self._digest_subtrees(units, records)
            for key in (_both(_code, _title), _SOURCE_AND_TITLE):
                self._pair_unique(units[1:], records, key)
            self._match_siblings_in(units)
            # What is left with a code of its own has been moved and retitled.
            if any(unit not in self.matches for unit in units):
                self._pair_unique(units[1:], records, _code)
        self._match_siblings_in(units)

    def _match_siblings_in(self, units: list[Unit]) -> None:
        for unit in units:
            if unit in self.matches and any(child not in self.matches for child in unit.children):
                self._match_children(unit)

    def _match_children(self, parent: Unit) -> None:
        iri, children = self.matches[parent].iri, parent.children
        if self._partial and all(map(_code, children)):
            # One new document must not cost a reading of all its siblings.
            coded = (self._held.coded(_code(child)[0]) for child in children)
            records = [*{r.iri: r for found in coded for r in found if delivered_parent(r) == iri}.values()]
        else:
            records = self._held.children(iri)
        gone = [r for r in records if not is_current(r) and not r.values(FG.purgedBy)]
        # What an archivist withdrew is as good a match as what is current, or its twin would be taken for it.
        held = [
            r for r in records if is_current(r) or (r.values(FG.withdrawnWith) and not r.values(FG.purgedBy))
        ]
        for candidates in (held, gone):
            for key in (self._subtree, *_AMONG_SIBLINGS):
                if candidates := [record for record in candidates if not self.is_taken(record)]:
                    self._pair_in_order(children, candidates, key)
        self._pair_purged(children, iri)
        if not self._partial:
            self._pair_gaps(children, [r for r in records if is_current(r) or r.values(FG.withdrawnWith)])

    def _pair_purged(self, units: Sequence[Unit], parent: NamedNode) -> None:
        for unit in units if self._held.has_purged else ():
            keys = purged_key(unit) if unit not in self.matches else []
            for record in (r for key in keys for r in self._held.workspace.having(FG.purgedKey, key)):
                if delivered_parent(record) == parent and unit not in self.matches:
                    self.pair(unit, record)

    def _as_delivered(self, record: Resource) -> Resource:
        if record.iri not in self._delivered:
            self._delivered[record.iri] = Resource(record.iri, last_delivered(record, self._base))
        return self._delivered[record.iri]

    def _subtree(self, unit: Resource) -> Hashable:
        return self._subtrees.get(unit, "")

    def _digest_subtrees(self, units: list[Unit], records: list[Resource]) -> None:
        """Siblings that read alike, such as two “Correspondence”, are told apart by what is below them."""
        for unit in reversed(units):
            self._subtrees[unit] = hash((_own_words(unit), *map(self._subtree, unit.children)))
        for record in reversed(records):
            own = self._as_delivered(record)
            below = (self._as_delivered(c) for c in self._held.children(record.iri) if is_current(c))
            self._subtrees[own] = hash((_own_words(own), *map(self._subtree, below)))

    def _pair_unique(self, units: Sequence[Unit], records: Sequence[Resource], key: Key) -> None:
        """Evidence that only one unit on each side has holds even where the supplier has moved the unit."""
        delivered: dict[Hashable, list[Unit]] = defaultdict(list)
        held: dict[Hashable, list[Resource]] = defaultdict(list)
        for unit in units:
            delivered[key(unit)].append(unit)
        for record in records:
            held[key(self._as_delivered(record))].append(record)
        for value, (unit, *others) in delivered.items():
            if value and not others and len(held[value]) == 1 and unit not in self.matches:
                self.pair(unit, held[value][0])

    def _pair_in_order(self, units: Sequence[Unit], records: Sequence[Resource], key: Key) -> None:
        waiting: dict[Hashable, deque[Resource]] = defaultdict(deque)
        for record in records:
            if not self.is_taken(record) and (value := key(self._as_delivered(record))):
                waiting[value].append(record)
        for unit in units if waiting else ():
            queue = waiting.get(key(unit)) if unit not in self.matches else None
            if queue and self._strict:
                queue = deque(r for r in queue if not self.is_taken(r) and agrees(unit, r, self._base))
            if queue and (key is _SOURCE_AND_TITLE or self._may_be(unit, queue[0])):
                self.pair(unit, queue.popleft())

    def _pair_gaps(self, units: Sequence[Unit], records: Sequence[Resource]) -> None:
        """Between the same neighbours, as many unmatched units on each side are the same units, reworded."""
        gaps: dict[NamedNode | None, list[Resource]] = defaultdict(list)
        before: NamedNode | None = None
        for record in records:
            if self.is_taken(record):
                before = record.iri
            elif not record.values(FG.deliveryKey) and not record.values(FG.purgedBy):
                gaps[before].append(record)
        before = None
        for is_matched, group in [(m, list(g)) for m, g in groupby(units, self.matches.__contains__)]:
            if is_matched:
                before = self.matches[group[-1]].iri
            elif len(group) == len(gaps[before]):
                for unit, record in zip(group, gaps[before], strict=True):
                    if self._may_be(unit, record):
                        self.pair(unit, record)

    def _may_be(self, unit: Unit, record: Resource) -> bool:
        codes, held = _code(unit), _code(self._as_delivered(record))
        return not codes or not held or not set(codes).isdisjoint(held)
