"""Values that have no attribute of their own are kept in a spare one, as `{name=value}`."""

import re
from collections.abc import Iterable

from crosswalks.xml.trees import Element

_KEPT = re.compile(r" ?\{([\w:.-]+)=((?:[^\\}]|\\.)*)\}", re.S)


def keep(element: Element, spare: str, name: str, value: str) -> None:
    keep_all(element, spare, [(name, value)])


def keep_all(element: Element, spare: str, values: Iterable[tuple[str, str]]) -> None:
    written = [
        "{" + name + "=" + value.replace("\\", "\\\\").replace("}", "\\}") + "}" for name, value in values
    ]
    element.set(spare, " ".join(filter(None, [element.get(spare), *written])))


def take_kept(element: Element, spare: str) -> list[tuple[str, str]]:
    """Remove what `keep` added, and return its names and values."""
    held = element.get(spare, "")
    kept = [(name, re.sub(r"\\(.)", r"\1", value)) for name, value in _KEPT.findall(held)]
    if rest := _KEPT.sub("", held):
        element.set(spare, rest)
    elif kept:
        del element.attrib[spare]
    return kept
