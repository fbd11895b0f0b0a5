"""Reshaping a filled layout, so that each value keeps its mark and whatever is internal stays so."""

from crosswalks.ead.dialect import COMPONENTS
from crosswalks.ead.layout import HOLE, is_internal
from crosswalks.ead.marks import mark, take_marks
from crosswalks.ead.supplying import child
from crosswalks.xml.trees import Element, detach


def field_in(element: Element) -> str:
    """The field whose value an element holds, or ""."""
    name, _, rest = element.get(HOLE, "").partition(" ")
    return name if rest else ""


def hand_over(source: Element, target: Element, *attributes: str) -> None:
    """Give `target` the value that `source` held, with its language and these attributes."""
    for name in (HOLE, *attributes):
        if (value := source.attrib.pop(name, None)) is not None:
            target.set(name, value)
    for language in take_marks(source, "lang"):
        mark(target, "lang", language)


def keep_internal(element: Element, *left: Element) -> None:
    """An element that leaves these others is internal if one of them is."""
    if any(map(is_internal, left)):
        element.set("audience", "internal")


def set_beside(element: Element, place: Element) -> None:
    """Put an element, which was inside `place`, before it."""
    keep_internal(element, place)
    place.addprevious(element)


def move_in_unit(element: Element, group: str = "") -> None:
    """Move an element to just after its unit's `did`, or into the child of that unit called `group`."""
    left: list[Element] = []
    for above in element.iterancestors():
        if above.tag == "archdesc" or above.tag in COMPONENTS:
            keep_internal(detach(element), *left)
            if group:
                child(above, group, 0).append(element)
            else:
                child(above, "did", 0).addnext(element)
            return
        left.append(above)
