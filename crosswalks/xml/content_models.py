"""Which children an element may have, and the fewest changes that make a list of them acceptable."""

import heapq
import re
from collections.abc import Container, Sequence
from dataclasses import dataclass

_TOKEN = re.compile(r"[()|?*+]|[^\s()|?*+]+")
_START = 0
_INSERTION_COST, _EVICTION_COST = 2, 5


@dataclass(frozen=True, slots=True)
class Edit:
    """An element called `insert` goes before the child at `index`; without one, that child goes."""

    index: int
    insert: str = ""


@dataclass(slots=True)
class _Fragment:
    first: set[int]
    last: set[int]
    optional: bool


class ContentModel:
    """An expression such as `head? (p | list)+`, as an automaton with a state for each name in it."""

    def __init__(self, expression: str) -> None:
        self._tokens = _TOKEN.findall(expression)[::-1]
        self._names = [""]
        self._follow: list[set[int]] = [set()]
        self._ranks: dict[str, int] = {}
        whole = self._choice(rank=None)
        self._follow[_START] = whole.first
        self._final = whole.last | ({_START} if whole.optional else set())
        self.names = frozenset(self._ranks)

    def accepts(self, names: Sequence[str]) -> bool:
        return self.first_misfit(names) is None

    def first_misfit(self, names: Sequence[str]) -> int | None:
        """The index of the first child that cannot stand where it does; the length if more must follow."""
        states = frozenset({_START})
        steps: dict[tuple[frozenset[int], str], frozenset[int]] = {}
        for index, name in enumerate(names):
            if (states, name) not in steps:
                reached = (after for state in states for after in self._follow[state])
                steps[states, name] = frozenset(after for after in reached if self._names[after] == name)
            states = steps[states, name]
            if not states:
                return index
        return None if states & self._final else len(names)

    def order(self, names: Sequence[str]) -> list[int]:
        """The indexes of the children, sorted as the model has them. Repeats keep their order."""
        return sorted(range(len(names)), key=lambda index: self._ranks[names[index]])

    def edits(self, names: Sequence[str], never_insert: Container[str] = ()) -> list[Edit]:
        """The cheapest changes. Ties keep the earlier child and insert the name that is listed first."""
        waiting: list[tuple[int, int, int, int, tuple[Edit, ...]]] = [(0, 0, _START, 0, ())]
        seen: set[tuple[int, int]] = set()
        pushed = 0
        while True:
            cost, _, state, index, edits = heapq.heappop(waiting)
            if index == len(names) and state in self._final:
                return list(edits)
            if (index, state) in seen:
                continue
            seen.add((index, state))
            moves = []
            for after in sorted(self._follow[state]):
                name = self._names[after]
                if index < len(names) and name == names[index]:
                    moves.append((cost, after, index + 1, edits))
                if name not in never_insert:
                    moves.append((cost + _INSERTION_COST, after, index, (*edits, Edit(index, name))))
            if index < len(names):
                moves.append((cost + _EVICTION_COST, state, index + 1, (*edits, Edit(index))))
            for new_cost, after, position, new_edits in moves:
                pushed += 1
                lateness = sum(len(names) - edit.index for edit in new_edits if not edit.insert)
                heapq.heappush(waiting, (new_cost, lateness << 32 | pushed, after, position, new_edits))

    def _choice(self, rank: int | None) -> _Fragment:
        whole = self._sequence(rank)
        while self._tokens and self._tokens[-1] == "|":
            self._tokens.pop()
            other = self._sequence(rank)
            whole = _Fragment(
                whole.first | other.first, whole.last | other.last, whole.optional or other.optional
            )
        return whole

    def _sequence(self, rank: int | None) -> _Fragment:
        whole = _Fragment(set(), set(), optional=True)
        while self._tokens and self._tokens[-1] not in "|)":
            part = self._repeat(rank)
            for state in whole.last:
                self._follow[state] |= part.first
            whole = _Fragment(
                whole.first | part.first if whole.optional else whole.first,
                whole.last | part.last if part.optional else part.last,
                whole.optional and part.optional,
            )
        return whole

    def _repeat(self, rank: int | None) -> _Fragment:
        token = self._tokens.pop()
        state = len(self._names)
        if token == "(":
            # Whatever is repeated together shares a rank, so that sorting does not part it.
            part = self._choice(state if rank is None and self._group_repeats() else rank)
            self._tokens.pop()
        else:
            self._names.append(token)
            self._follow.append(set())
            self._ranks.setdefault(token, state if rank is None else rank)
            part = _Fragment({state}, {state}, optional=False)
        sign = self._tokens.pop() if self._tokens and self._tokens[-1] in "?*+" else ""
        if sign in ("*", "+"):
            for last in part.last:
                self._follow[last] |= part.first
        return _Fragment(part.first, part.last, part.optional or sign in ("?", "*"))

    def _group_repeats(self) -> bool:
        depth = 1
        for token in reversed(self._tokens):
            if depth == 0:
                return token in "*+"
            depth += (token == "(") - (token == ")")
        return False
