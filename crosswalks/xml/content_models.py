"""Which children an element may have, and the fewest changes that make a list of them acceptable."""

import heapq
import re
from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import count
from typing import TypeAlias

_TOKEN = re.compile(r"[()|?*+]|[^\s()|?*+]+")
_START = 0
_INSERTION_COST, _EVICTION_COST = 2, 5


@dataclass(frozen=True, slots=True)
class Edit:
    """An element called `insert` goes before the child at `index`; without one, that child goes."""

    index: int
    insert: str = ""


# The latest edit and those before it, so that ways with a common beginning share it.
_Trail: TypeAlias = "tuple[Edit, _Trail] | None"


def _edits_along(trail: _Trail) -> list[Edit]:
    edits = []
    while trail is not None:
        edit, trail = trail
        edits.append(edit)
    return edits[::-1]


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
        # Each way has its cost, how early it evicts, a serial number, its state, its index and its edits.
        waiting: list[tuple[int, int, int, int, int, _Trail]] = [(0, 0, 0, _START, 0, None)]
        seen: set[tuple[int, int]] = set()
        serial = count(1)
        while True:
            cost, earliness, _, state, index, trail = heapq.heappop(waiting)
            if index == len(names) and state in self._final:
                return _edits_along(trail)
            if (index, state) in seen:
                continue
            seen.add((index, state))
            for after in sorted(self._follow[state]):
                name = self._names[after]
                if index < len(names) and name == names[index]:
                    heapq.heappush(waiting, (cost, earliness, next(serial), after, index + 1, trail))
                if name not in never_insert and (index, after) not in seen:
                    longer = (Edit(index, name), trail)
                    heapq.heappush(
                        waiting, (cost + _INSERTION_COST, earliness, next(serial), after, index, longer)
                    )
            if index < len(names):
                rank = (cost + _EVICTION_COST, earliness + len(names) - index, next(serial))
                heapq.heappush(waiting, (*rank, state, index + 1, (Edit(index), trail)))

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
