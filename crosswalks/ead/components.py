"""Takes a finding aid apart into one element for each unit, leaving slots where the components stood."""

from dataclasses import dataclass, field

from crosswalks.ead.dialect import COMPONENTS
from crosswalks.ead.layout import SLOT, is_internal
from crosswalks.xml.trees import Element, add_text_before, is_blank


@dataclass(slots=True, eq=False)
class Component:
    element: Element
    # It stood in something internal, such as a `dsc`.
    is_closed: bool = False
    children: list["Component"] = field(default_factory=list)
    # Whether the place of its last children is settled, so that any other slot needs a count.
    has_last_place: bool = False


def take_apart(archdesc: Element) -> Component:
    top = Component(archdesc)
    components = {archdesc: top}
    placed: list[tuple[Component, Component]] = []
    for element in archdesc.iterdescendants(*COMPONENTS):
        component = components[element] = Component(element)
        above = element.getparent()
        while above is not None and above not in components:
            component.is_closed = component.is_closed or is_internal(above)
            above = above.getparent()
        assert above is not None
        components[above].children.append(component)
        placed.append((component, components[above]))
    # From the end, so that each is taken out when nothing is left below it.
    for component, owner in reversed(placed):
        _leave_slot(component.element, owner)
    return top


def _leave_slot(element: Element, owner: Component) -> None:
    parent, following = element.getparent(), element.getnext()
    assert parent is not None
    if not is_blank(element.tail):
        add_text_before(element, f" {element.tail}")
    if following is not None and following.tag == SLOT:
        if count := following.get("n"):
            following.set("n", str(int(count) + 1))
    elif following is not None or parent is not owner.element or parent.tag == "archdesc":
        element.addprevious(element.makeelement(SLOT, {"n": "1"} if owner.has_last_place else {}))
    owner.has_last_place = True
    parent.remove(element)
