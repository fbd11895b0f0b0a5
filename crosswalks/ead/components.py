"""Takes a finding aid apart into one element for each unit, leaving slots where the components stood."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from lxml import etree

from crosswalks.ead.dialect import COMPONENTS
from crosswalks.ead.layout import PARSER, SLOT, is_internal
from crosswalks.memory import release_freed_memory
from crosswalks.xml.trees import Element, add_text_before, is_blank

# Above this many components, their elements wait as text. A tree takes nine times the memory, and
# what it frees bit by bit, among the statements that are being made, cannot be handed back.
MOST_KEPT_AS_TREES = 20_000


@dataclass(slots=True, eq=False)
class Component:
    _element: Element | Callable[[], Element]
    line: int | None
    # It stood in something internal, such as a `dsc`.
    is_closed: bool = False
    children: list["Component"] = field(default_factory=list)
    # Whether the place of its last children is settled, so that any other slot needs a count.
    has_last_place: bool = False

    @property
    def element(self) -> Element:
        if callable(self._element):
            self._element = self._element()
        return self._element

    def write_to(self, texts: bytearray) -> None:
        start = len(texts)
        texts += etree.tostring(self.element, encoding="utf-8", with_tail=False)
        self._element = partial(_parsed, texts, start, len(texts))


def _parsed(texts: bytearray, start: int, end: int) -> Element:
    return etree.fromstring(bytes(texts[start:end]), PARSER)


def take_apart(archdesc: Element) -> Component:
    top = Component(archdesc, archdesc.sourceline)
    placed = _components_below(top)
    # From the end, so that each is taken out when nothing is left below it.
    for component, owner in reversed(placed):
        _leave_slot(component.element, owner)
    if len(placed) > MOST_KEPT_AS_TREES:
        texts = bytearray()
        for done, (component, _) in enumerate(placed, 1):
            component.write_to(texts)
            if done % MOST_KEPT_AS_TREES == 0 or done == len(placed):
                release_freed_memory()
    return top


def _components_below(top: Component) -> list[tuple[Component, Component]]:
    """In document order, each with its parent."""
    components = {top.element: top}
    placed: list[tuple[Component, Component]] = []
    for element in top.element.iterdescendants(*COMPONENTS):
        component = components[element] = Component(element, element.sourceline)
        above = element.getparent()
        while above is not None and above not in components:
            component.is_closed = component.is_closed or is_internal(above)
            above = above.getparent()
        assert above is not None
        components[above].children.append(component)
        placed.append((component, components[above]))
    return placed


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
