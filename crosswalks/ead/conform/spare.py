"""Values that have no attribute of their own are kept in a spare one, as `{name=value}`."""

import re

from crosswalks.xml.trees import Element

_KEPT = re.compile(r" ?\{([\w:.-]+)=((?:[^\\}]|\\.)*)\}", re.S)


def keep(element: Element, spare: str, name: str, value: str) -> None:
    escaped = value.replace("\\", "\\\\").replace("}", "\\}")
    held = element.get(spare)
    element.set(spare, f"{held} {{{name}={escaped}}}" if held else f"{{{name}={escaped}}}")


def take_kept(element: Element, spare: str) -> list[tuple[str, str]]:
    """Remove what `keep` added, and return its names and values."""
    held = element.get(spare, "")
    kept = [(name, re.sub(r"\\(.)", r"\1", value)) for name, value in _KEPT.findall(held)]
    if rest := _KEPT.sub("", held):
        element.set(spare, rest)
    elif kept:
        del element.attrib[spare]
    return kept
