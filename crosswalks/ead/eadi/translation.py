"""A filled layout between EADI and EAD 2002. A value that is taken out here is written afresh."""

from lxml import etree

from crosswalks.ead import layout
from crosswalks.ead.dialect import Context
from crosswalks.ead.layout import HOLE
from crosswalks.ead.moves import lift_dates_from_titles
from crosswalks.xml.trees import Element, has_own_text, move_content, unwrap

# EAD 2002 has these where EADI has them, but no rule for them: they stay, and a typed note names them.
_AT_HOME = frozenset(
    [
        "date_certainty", "script", "institution_country", "delivery_identifier", "delivery_created",
        "delivery_updated", "relation_type", "studio_type", "material_type",
    ]
)  # fmt: skip


def to_ead2002(root: Element, context: Context) -> None:
    for hole in layout.holes_in(root):
        element = hole.element
        if hole.field in _AT_HOME:
            layout.forget(hole)
        elif hole.mode[0] == layout.NUMBERED and element.find("language") is not None:
            layout.remove(element)
    for eadid in root.iterfind("eadheader/eadid[@repositorycode]"):
        eadid.set("mainagencycode", eadid.attrib.pop("repositorycode"))
    for unittitle in root.iter("unittitle"):
        _lift_title(unittitle)
    for leftover in [
        *root.iterfind(".//relatedmaterial/repositorycode"),
        *filter(_is_cataloguing, root.iter("chronitem")),
    ]:
        layout.remove(leftover)


def _lift_title(unittitle: Element) -> None:
    titles = unittitle.findall("title")
    if len(titles) == 1 and list(titles[0].attrib) == [HOLE] and not unittitle.get(HOLE):
        unittitle.set(HOLE, titles[0].attrib.pop(HOLE))
        unwrap(titles[0])


def _is_cataloguing(item: Element) -> bool:
    """All that it says is in fields."""
    return len(item) > 0 and all(part.get(HOLE) for part in item) and not has_own_text(item)


def from_ead2002(root: Element, context: Context) -> None:
    lift_dates_from_titles(root)
    for eadid in root.iterfind("eadheader/eadid[@mainagencycode]"):
        eadid.set("repositorycode", eadid.attrib.pop("mainagencycode"))
    for hole in layout.holes_in(root):
        if inner := _INNER.get((str(hole.element.tag), hole.field)):
            _push_down(hole.element, inner)


_INNER = {
    ("unittitle", "title"): "title",
    ("origination", "creator"): "name",
    ("physdesc", "extent"): "extent",
}


def _push_down(element: Element, name: str) -> None:
    """EADI holds the value one element further in."""
    inner = etree.Element(name, {HOLE: element.attrib.pop(HOLE)})
    move_content(element, inner)
    element.append(inner)
