"""Which unit a file belongs to, going by the reference codes in its name and its folders."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from pyoxigraph import NamedNode

from ontology.entities import folded

_WORD = re.compile(r"[^\W_]+")
_NUMBERS = re.compile(r"([0-9]{1,18})")


def natural_order(path: str) -> list[list[tuple[int, str]]]:
    """A sort key that puts `page 2` before `page 10`, and `a.tif` before `a_2.tif`."""
    return [
        [(int(piece) if index % 2 else -1, piece) for index, piece in enumerate(_NUMBERS.split(part))]
        for part in (*posixpath.splitext(path.casefold())[0].split("/"), path)
    ]


class CodeIndex:
    def __init__(self, units: Iterable[tuple[NamedNode, Iterable[str], NamedNode | None]]) -> None:
        """Each unit comes with its reference codes and its parent."""
        self._parents: dict[NamedNode, NamedNode | None] = {}
        self._by_words: dict[tuple[str, ...], list[tuple[NamedNode, str]]] = defaultdict(list)
        for unit, codes, parent in units:
            self._parents[unit] = parent
            for code in map(folded, codes):
                if words := _words(code):
                    self._by_words[words].append((unit, code))
        self._with_children = set(self._parents.values())

    def match(self, path: str) -> list[NamedNode]:
        """The units that a relative path may mean: none, one, or several that share a code.

        The last step that bears a code decides. The folders before it choose among units that share it.
        """
        *folders, name = folded(path).split("/")
        steps = [*folders, posixpath.splitext(name)[0]]
        found: list[NamedNode] = []
        for end, step in enumerate(steps, 1):
            # A code such as F1/2/3 may be spread over several folders.
            wordings = ("/".join(steps[start:end]) for start in range(end))
            named = (self._within(self._named(wording), found) for wording in wordings)
            if whole := next(filter(None, named), None) or ([] if step.isdigit() else self._named(step)):
                found = whole
            elif begun := self._begun_with(step, found):
                units, is_numbered = begun
                # After the code of a unit with children, a number is more likely a child not yet described.
                found = [unit for unit in units if not (is_numbered and unit in self._with_children)]
        return found

    def _named(self, wording: str) -> list[NamedNode]:
        """Punctuation counts only where it tells codes apart: file names cannot hold `/`."""
        alike = self._by_words.get(_words(wording), [])
        exact = [unit for unit, code in alike if code == wording]
        return list(dict.fromkeys(exact or [unit for unit, _ in alike]))

    def _begun_with(self, wording: str, tops: list[NamedNode]) -> tuple[list[NamedNode], bool] | None:
        """The units with the longest code that the wording starts with, and whether a number follows."""
        for last, following in reversed(list(pairwise(_WORD.finditer(wording)))):
            code = wording[: last.end()]
            # In a unit's folder, a bare number is a page unless a unit below has it as its code.
            named = self._named(code)
            if units := self._within(named, tops) or ([] if code.isdigit() else named):
                return units, following[0][0].isdigit()
        return None

    def _within(self, units: list[NamedNode], tops: list[NamedNode]) -> list[NamedNode]:
        wanted = set(tops)
        return [unit for unit in units if not wanted or not wanted.isdisjoint(self._line_from(unit))]

    def _line_from(self, unit: NamedNode | None) -> Iterator[NamedNode]:
        while unit is not None:
            yield unit
            unit = self._parents.get(unit)


def _words(wording: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(wording))
