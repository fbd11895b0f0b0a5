"""`match` without a request for each: what has been read is kept, and what will be asked next is guessed.

Callers go through what they were given: the children of a list, the files of those, their parts. So the IRIs
that came together form a group, and a question about one of a group is asked of its neighbours too.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from pyoxigraph import NamedNode, Quad

from ontology.triples import Term, is_part
from repository.remote.reader import Pattern, Reader
from repository.slots import position_of

_SUBJECT, _TERM, _VALUE = range(3)
# An answer with this many rows is large: it is not fetched on a guess, and `any()` does not wait for it.
_LARGE = 300
# Keys to a request; and its rows, which stay below Virtuoso's usual limit.
_FIRST_STEP, _LONGEST_STEP, _ROWS_AT_ONCE = 64, 400, 9000
_LOOKED_OVER = 4000
_LISTS = ("#children", "#all-children")
_MOST_KEPT, _LARGEST_KEPT = 400_000, 50_000


@dataclass(slots=True)
class _Group:
    members: Sequence[Term]
    first_step: int
    # For each kind of question, how many keys to ask about next.
    steps: dict[Pattern, int] = field(default_factory=dict)


class _Memory:
    """Threads share it without a lock: all that is put in is whole, and true of its marker."""

    def __init__(self, marker: object) -> None:
        self.marker, self.size = marker, 0
        self.known: dict[Pattern, list[Quad]] = {}
        self.large: set[Pattern] = set()
        self.by_term: dict[NamedNode, dict[NamedNode, list[Quad]]] = {}


class Lookahead:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._kept = _Memory(reader.marker)
        self._groups: dict[Term, tuple[_Group, int]] = {}

    def expect(self, terms: Iterable[Term]) -> None:
        self._make_room()
        group = _Group(list(dict.fromkeys(terms)), _LONGEST_STEP)
        self._groups.update((term, (group, place)) for place, term in enumerate(group.members))

    def match(self, subject: NamedNode | None, term: NamedNode | None, value: Term | None) -> Iterator[Quad]:
        if subject is None:
            return self._matching((None, term, value), _TERM if value is None else _VALUE)
        if term is None and value is None:
            return self._matching((subject, None, None), _SUBJECT)
        quads: Iterable[Quad] | None = self._said_of(subject, term)
        if quads is None and term is None:
            return self._matching((subject, None, value), _VALUE)
        if quads is None:
            quads = self._matching((subject, term, None), _TERM)
        return iter(quads) if value is None else (quad for quad in quads if quad.object == value)

    def _memory(self) -> _Memory:
        if self._kept.marker is not self._reader.marker or self._kept.size > _MOST_KEPT:
            self._kept = _Memory(self._reader.marker)
        return self._kept

    def _said_of(self, subject: NamedNode, term: NamedNode | None) -> list[Quad] | None:
        """From all that is said of the subject. None if that is too much to fetch for the purpose."""
        memory = self._memory()
        quads = self._if_small(memory, (subject, None, None), _SUBJECT)
        if quads is None or term is None:
            return quads
        if len(quads) < _LARGE:
            return [quad for quad in quads if quad.predicate == term]
        if subject not in memory.by_term:
            by_term = defaultdict(list)
            for quad in quads:
                by_term[quad.predicate].append(quad)
            memory.by_term[subject] = by_term
        return memory.by_term[subject].get(term, [])

    def _matching(self, pattern: Pattern, hole: int) -> Iterator[Quad]:
        memory = self._memory()
        quads = self._if_small(memory, pattern, hole)
        return self._streamed(memory, pattern) if quads is None else iter(quads)

    def _if_small(self, memory: _Memory, pattern: Pattern, hole: int) -> list[Quad] | None:
        while pattern not in memory.known and pattern not in memory.large:
            self._fetch(memory, pattern, hole)
        return memory.known.get(pattern)

    def _fetch(self, memory: _Memory, pattern: Pattern, hole: int) -> None:
        """Either learns something of the pattern or its neighbours, or makes the next request smaller."""
        keys = self._keys(memory, pattern, hole)
        limit = _ROWS_AT_ONCE if keys[1:] else _LARGE
        quads = list(self._reader.quads(pattern, hole, keys if keys[1:] else (), limit))
        found: dict[object, list[Quad]] = {key: [] for key in keys}
        for quad in quads:
            found.get(quad[hole] if keys[1:] else keys[0], []).append(quad)
        if len(quads) < limit:
            memory.known.update((_with(pattern, hole, key), own) for key, own in found.items())
            memory.size += len(quads) + len(keys)
            self._note_groups(quads, pattern)
        elif large := [key for key, own in found.items() if len(own) >= _LARGE]:
            memory.large.update(_with(pattern, hole, key) for key in large)
        elif place := self._groups.get(keys[0]):
            place[0].steps[_with(pattern, hole, None)] = len(keys) // 4

    def _keys(self, memory: _Memory, pattern: Pattern, hole: int) -> list[Term]:
        key = pattern[hole]
        if not (place := self._groups.get(key) or self._group_of_lists(key)):
            return [key]
        (group, start), question = place, _with(pattern, hole, None)
        step = group.steps.get(question, group.first_step)
        group.steps[question] = min(_LONGEST_STEP, step * 2)
        after, before = (
            group.members[start + 1 : start + _LOOKED_OVER],
            group.members[max(0, start - _LOOKED_OVER) : start],
        )
        patterns = (_with(pattern, hole, member) for member in chain(after, reversed(before)))
        unknown = (each[hole] for each in patterns if each not in memory.known and each not in memory.large)
        if hole != _VALUE:
            unknown = (term for term in unknown if isinstance(term, NamedNode))
        return [key, *islice(unknown, max(0, step - 1))]

    def _group_of_lists(self, key: object) -> tuple[_Group, int] | None:
        """A list that does not exist has come in no answer. It is asked for with those of like parents."""
        if not (isinstance(key, NamedNode) and key.value.endswith(_LISTS)):
            return None
        parent, _, kind = key.value.rpartition("#")
        if not (place := self._groups.get(NamedNode(parent))):
            return None
        parents = place[0].members[max(0, place[1] - _LOOKED_OVER) : place[1] + _LOOKED_OVER]
        self.expect(
            NamedNode(f"{p.value}#{kind}") for p in parents if isinstance(p, NamedNode) and "#" not in p.value
        )
        return self._groups.get(key)

    def _streamed(self, memory: _Memory, pattern: Pattern) -> Iterator[Quad]:
        """A first few come alone, for the caller who wants only to know that there are any."""
        first = dict.fromkeys(self._reader.quads(pattern, limit=_FIRST_STEP))
        self._note_groups(list(first), pattern)
        yield from list(first)
        quads = self._reader.quads(pattern)
        whole: list[Quad] | None = []
        while some := list(islice(quads, _ROWS_AT_ONCE)):
            if any(pattern):
                self._note_groups(some, pattern)
            if whole is not None:
                whole = whole + some if len(whole) < _LARGEST_KEPT else None
            yield from (quad for quad in some if quad not in first)
        if whole is not None:
            memory.known[pattern] = whole
            memory.size += len(whole)

    def _note_groups(self, quads: list[Quad], pattern: Pattern) -> None:
        """A term stays with the largest group that it has come in."""
        self._make_room()
        together: dict[object, list[Term]] = defaultdict(list)
        slots = []
        for subject, term, value, _ in quads:
            if pattern[_SUBJECT] is None:
                together[None].append(subject)
            if pattern[_VALUE] is None and isinstance(value, NamedNode):
                if position := position_of(term):
                    slots.append((subject.value, position, value))
                else:
                    together[is_part(value) or term].append(value)
        together[False] = [child for _, _, child in sorted(slots, key=lambda slot: slot[:2])]
        for kind, terms in together.items():
            group = _Group(list(dict.fromkeys(terms)), _LONGEST_STEP if kind is True else _FIRST_STEP)
            for place, member in enumerate(group.members if len(group.members) > 1 else ()):
                held = self._groups.get(member)
                if held is None or len(held[0].members) <= len(group.members):
                    self._groups[member] = group, place

    def _make_room(self) -> None:
        if len(self._groups) > _MOST_KEPT:
            self._groups = {}


def _with(pattern: Pattern, hole: int, key: object) -> Pattern:
    return (*pattern[:hole], key, *pattern[hole + 1 :])  # type: ignore[return-value]
