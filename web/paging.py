"""Numbered pages of a long list."""

import re
from dataclasses import dataclass

from flask import abort, request

PAGE_SIZE = 50
_REACH = 2


@dataclass(frozen=True, slots=True)
class Paging:
    number: int
    total: int
    size: int = PAGE_SIZE
    argument: str = "page"

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def start(self) -> int:
        return (self.number - 1) * self.size

    def numbers(self) -> list[int | None]:
        """The first, the last and those near this one, with None for each gap."""
        near = range(max(1, self.number - _REACH), min(self.last, self.number + _REACH) + 1)
        shown: list[int | None] = []
        for number in sorted({1, *near, self.last}):
            shown += [number] if not shown or shown[-1] == number - 1 else [None, number]
        return shown


def number_asked(argument: str) -> int:
    written = request.args.get(argument) or "1"
    if not re.fullmatch("[1-9][0-9]{0,8}", written):
        abort(404)
    return int(written)


def page_asked(total: int, size: int = PAGE_SIZE, argument: str = "page") -> Paging:
    paging = Paging(number_asked(argument), total, size, argument)
    if paging.number > paging.last:
        abort(404)
    return paging
