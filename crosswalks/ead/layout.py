"""A layout is a unit's element without its mapped values and its components: `dialect <c>…</c>`.

The attribute `_` marks each element that held values, as `field key mode`, several split by `;`.
The key is a digest of the value, so a hole is filled only by the value that it was made for.
An element `_` stands where components stood; each but the last says how many.
"""

from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from crosswalks.xml.trees import Element, detach
from ontology.model import Resource
from ontology.terms import FG, text

HOLE = SLOT = "_"
# The whole mark of an element that holds no value, and is no part of the text around it.
APART = "-"

# The key of a value that the writer has added.
NEW = "new"
# The key of a hole whose value was edited, which waits for the new one.
VACANT = "vacant"

# How a hole is filled. `@name` puts the value in that attribute.
TEXT = "t"  # with the value's text, from the offset that follows the letter
NAME = "n"  # with the name of the agent or concept, whose key follows the letter
NUMBERED = "a"  # not at all: the wording is the finding aid's own, and the name's key follows the letter
KEPT = "k"  # not at all: the element stays as it is while the value does
BORROWED = "b"  # by the value around it
REWRITTEN = "w"  # by its shape, which writes exactly what was there

INTERNAL = etree.XPath(".//*[@audience='internal']")
PARSER = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True, collect_ids=False)


class Hole(NamedTuple):
    element: Element
    field: str
    key: str
    mode: str


def add_hole(element: Element, field: str, key: str, mode: str) -> None:
    held = element.get(HOLE)
    element.set(HOLE, f"{held};{field} {key} {mode}" if held else f"{field} {key} {mode}")


def forget(hole: Hole) -> bool:
    """Take one mark off its element. Gives whether any other is left."""
    others = [mark for mark in hole.element.get(HOLE, "").split(";") if mark != " ".join(hole[1:])]
    if others:
        hole.element.set(HOLE, ";".join(others))
    else:
        hole.element.attrib.pop(HOLE, "")
    return bool(others)


def is_new(element: Element) -> bool:
    """Whether the writer made it for a value that had no hole."""
    return f" {NEW} " in element.get(HOLE, "")


def holes_in(root: Element) -> list[Hole]:
    return [
        Hole(element, *hole.split(" ", 2))
        for element in root.iter()
        if (marks := element.get(HOLE)) and marks != APART
        for hole in marks.split(";")
    ]


def is_internal(element: Element) -> bool:
    return element.get("audience") == "internal"


def is_within_internal(element: Element | None) -> bool:
    """Within its unit or the header: what closes a whole unit closes no single value."""
    while element is not None and element.getparent() is not None and element.tag != "archdesc":
        if is_internal(element):
            return True
        element = element.getparent()
    return False


def is_set_apart(element: Element) -> bool:
    """Whether an element's words are no part of the text around it."""
    hole = element.get(HOLE)
    return hole is not None and f" {BORROWED};" not in f"{hole};"


def keep_layout(unit: Resource, root: Element, dialect: str, *, may_be_internal: bool) -> None:
    """Internal parts go in the staff layout only."""
    written = as_text(root, dialect)
    if may_be_internal and any(element.tag != "archdesc" for element in INTERNAL(root)):
        unit.add(FG.staffLayout, text(written))
        root = deepcopy(root)
        for element in INTERNAL(root):
            if element.tag != "archdesc":
                remove(element)
        written = as_text(root, dialect)
    unit.add(FG.layout, text(written))


def parse_layout(written: str) -> tuple[str, Element]:
    """The dialect's name and the element. Raises ValueError if it is not a layout."""
    dialect, _, markup = written.partition(" ")
    if not markup.startswith("<") or markup.startswith(("<!", "<?")):
        raise ValueError("it does not begin with an element")
    try:
        return dialect, etree.fromstring(markup, PARSER)
    except etree.XMLSyntaxError as error:
        raise ValueError(error.msg) from None


def remove(element: Element) -> None:
    """Take an element out, and with it the wrappers that held nothing else."""
    parent = element.getparent()
    detach(element)
    while parent is not None and _is_spent(parent):
        element, parent = parent, parent.getparent()
        detach(element)


def _is_spent(wrapper: Element) -> bool:
    if wrapper.tag in ("did", "archdesc") or wrapper.getparent() is None:
        return False
    if wrapper.get(HOLE, APART) != APART or (wrapper.text or "").strip():
        return False
    return all(child.tag == "head" and not child.get(HOLE) and not child.tail for child in wrapper)


def as_text(root: Element, dialect: str) -> str:
    return f"{dialect} {etree.tostring(root, encoding='unicode', with_tail=False)}"
