"""Sparse order keys: placing one sibling changes no other's key while there is room."""

from bisect import bisect_left
from collections.abc import Sequence

STEP = 1024
_KEYS_PER_ENTRY = 10**10


def key_at_end(entry_number: int) -> int:
    """A key above all that earlier journal entries gave, so that appending needs no look at the siblings."""
    return entry_number * _KEYS_PER_ENTRY


def entry_of(key: int) -> int:
    """The journal entry that gave a top unit its key."""
    return key // _KEYS_PER_ENTRY


def order_keys(held: Sequence[int | None]) -> list[int]:
    """Rising keys for siblings in their new order, keeping as many of their `held` keys as can be."""
    keys: list[int] = []
    for index in [*_longest_rising(held), len(held)]:
        missing = index - len(keys)
        above = held[index] if index < len(held) else None
        below = keys[-1] if keys else 0 if above is None else above - STEP * (missing + 1)
        step = STEP if above is None else (above - below) // (missing + 1)
        if step == 0:
            return [STEP * position for position in range(1, len(held) + 1)]
        keys += [below + step * position for position in range(1, missing + 1)]
        keys += [] if above is None else [above]
    return keys


def _longest_rising(keys: Sequence[int | None]) -> list[int]:
    ends: list[int] = []
    last: list[int] = []
    before: dict[int, int | None] = {}
    for index, key in enumerate(keys):
        if key is not None:
            length = bisect_left(ends, key)
            ends[length : length + 1], last[length : length + 1] = [key], [index]
            before[index] = last[length - 1] if length else None
    run = last[-1:]
    while run and (earlier := before[run[-1]]) is not None:
        run.append(earlier)
    return run[::-1]
