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

        Each folder that names a unit narrows the search to that unit and those below it.
        """
        *folders, name = folded(path).split("/")
        steps = [*folders, posixpath.splitext(name)[0]]
        found: list[NamedNode] = []
        for end in range(1, len(steps) + 1):
            # A code such as F1/2/3 may be spread over several folders.
            wordings = ["/".join(steps[start:end]) for start in range(end)]
            options = [*map(self._named, wordings), *self._begun_with(steps[end - 1])]
            narrowed = ([unit for unit in units if self._is_within(unit, found)] for units in options)
            inside = next(filter(None, narrowed), [])
            # A file that spells out a unit's code belongs to it even in another unit's folder.
            elsewhere = self._named(steps[-1]) if end == len(steps) and not steps[-1].isdigit() else []
            found = inside or elsewhere or found
        return found

    def _named(self, wording: str) -> list[NamedNode]:
        """Punctuation counts only where it tells codes apart: file names cannot hold `/`."""
        alike = self._by_words.get(_words(wording), [])
        exact = [unit for unit, code in alike if code == wording]
        return list(dict.fromkeys(exact or [unit for unit, _ in alike]))

    def _begun_with(self, wording: str) -> Iterator[list[NamedNode]]:
        """The units whose code is followed by a page number or the like, longest code first."""
        words = list(_WORD.finditer(wording))
        for last, following in reversed(list(pairwise(words))):
            # After the code of a unit with children, a number is more likely a child not yet described.
            is_number = following[0][0].isdigit()
            units = self._named(wording[: last.end()])
            yield [unit for unit in units if not (is_number and unit in self._with_children)]

    def _is_within(self, unit: NamedNode | None, tops: list[NamedNode]) -> bool:
        while tops and unit is not None and unit not in tops:
            unit = self._parents.get(unit)
        return unit is not None


def _words(wording: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(wording))
