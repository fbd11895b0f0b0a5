"""Reshaping a filled layout, so that each value keeps its mark and whatever is internal stays so."""

from copy import deepcopy

from crosswalks.ead.dialect import COMPONENTS
from crosswalks.ead.layout import HOLE, INTERNAL, is_internal, is_set_apart
from crosswalks.ead.marks import mark, take_marks
from crosswalks.ead.supplying import child
from crosswalks.xml.trees import Element, detach, unwrap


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


def is_all_open(element: Element) -> bool:
    """Whether nothing in it is internal, so that its text may be copied elsewhere."""
    return not is_internal(element) and not INTERNAL(element)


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


def lift_dates_from_titles(root: Element) -> None:
    """Only EAD 2002 lets a title hold a `unitdate`. The title keeps the words, and the date follows it."""
    for date in reversed(root.findall(".//did/unittitle/unitdate")):
        title = date.getparent()
        assert title is not None
        lifted = deepcopy(date)
        lifted.tail = None
        (detach if is_set_apart(date) or is_internal(date) else unwrap)(date)
        keep_internal(lifted, title)
        title.addnext(lifted)
