"""What EAD has no word for is said in `altrender`, as `{name=value}`, which other systems pass over.

{closed=scope;opening day;ground}   on a unit: one closure
{lang=tag}                          the language of the text
{field=name}                        the field that an element holds, where its path does not tell
{typed=name} {value=JSON}           a typed note
{level=wording}                     a level that `otherlevel` cannot spell
{audience=external}                 what an element said before a closure around it overruled that
{supplied=digest}                   made up by the export because EAD requires it, and not read back
"""

from hashlib import blake2b

from lxml import etree

from crosswalks.ead.conform.spare import keep, take_kept
from crosswalks.xml.trees import Element, detach, text_of
from crosswalks.xml.writing import xml_safe

SPARE = "altrender"
_SUPPLIED = etree.XPath("descendant::*/@altrender[contains(., '{supplied=')]/..")
_MOVED = etree.XPath("descendant-or-self::*/@encodinganalog[contains(., '{altrender=')]/..")


def mark(element: Element, name: str, value: str) -> None:
    keep(element, SPARE, name, xml_safe(value))


def make_internal(element: Element) -> None:
    """One that calls itself external, inside something internal, keeps that word in a mark."""
    if (stated := element.get("audience", "internal")) != "internal":
        mark(element, "audience", stated)
    element.set("audience", "internal")


def take_marks(element: Element, name: str, spare: str = SPARE) -> list[str]:
    """Remove the marks of one name, and give their values."""
    if f"{{{name}=" not in element.get(spare, ""):
        return []
    marks = take_kept(element, spare)
    for other, value in marks:
        if other != name:
            keep(element, spare, other, value)
    return [value for other, value in marks if other == name]


def take_mark(element: Element, name: str) -> str:
    return next(iter(take_marks(element, name)), "")


def mark_supplied(element: Element) -> None:
    mark(element, "supplied", _digest(element))


def settle_marks(root: Element) -> None:
    """Bring back the marks that apeEAD keeps in another attribute, and drop what an export supplied."""
    for element in _MOVED(root):
        element.set(SPARE, " ".join(take_marks(element, SPARE, "encodinganalog")))
    for element in _SUPPLIED(root):
        # What someone has since reworded is theirs, and stays.
        if take_mark(element, "supplied") == _digest(element):
            detach(element)


def _digest(element: Element) -> str:
    return blake2b(text_of(element).encode(), digest_size=3).hexdigest()
