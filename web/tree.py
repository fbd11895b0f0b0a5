"""The tree beside a unit, opened at it. A long list shows its start and the part around the open unit."""

from dataclasses import dataclass, field
from itertools import pairwise

from pyoxigraph import NamedNode

from ontology.model import Resource
from web.paging import PAGE_SIZE
from web.reading import Reading
from web.text import Text

_FIRST, _AROUND = 3, 10
# Templates recurse for each level, and a trail can be hundreds long.
_MOST_LEVELS = 16


@dataclass(slots=True)
class Branch:
    """A unit, or a gap that stands for `hidden` units."""

    name: Text
    hidden: int = 0
    is_current: bool = False
    children: list["Branch"] = field(default_factory=list)


def tree_of(reading: Reading, trail: list[Resource]) -> Branch:
    """`trail` runs from the top unit to the current one."""
    trail = trail[-_MOST_LEVELS:]
    top = branch = Branch(reading.name(trail[0].iri))
    for parent, unit in pairwise(trail):
        position = reading.view.position(unit)
        listed = _level(reading, parent.iri, position)
        branch.children = list(listed.values())
        branch = listed[position]
    branch.is_current = True
    branch.children = list(_level(reading, trail[-1].iri, 1).values())
    return top


def _level(reading: Reading, parent: NamedNode, position: int) -> dict[int, Branch]:
    """By position, from 1."""
    count = reading.view.child_count(parent)
    first = max(1, min(position - _AROUND // 2, count - _AROUND + 1))
    last = min(count, first + _AROUND - 1)
    # A gap for one unit would take as much room as the unit.
    runs = [(1, _FIRST), (first, last)] if first > _FIRST + 2 else [(1, last)]
    if last == count - 1:
        runs[-1] = (runs[-1][0], count)
    listed: dict[int, Branch] = {}
    following = [start for start, _ in runs[1:]] + [count + 1]
    for (start, end), next_start in zip(runs, following, strict=True):
        for number, child in enumerate(reading.view.children(parent, start - 1, end - start + 1), start):
            listed[number] = Branch(reading.name(child))
        if hidden := next_start - end - 1:
            href = f"{reading.href(parent)}?page={end // PAGE_SIZE + 1}#child-{end + 1}"
            listed[end + 1] = Branch(
                Text(reading.say("{count} more", count=hidden), reading.language, href), hidden
            )
    return listed
