"""What a unit's element said in one dialect, and no longer says in another."""

from collections.abc import Iterator

from lxml import etree

from crosswalks.ead.conform.draft import SYNTAX
from crosswalks.ead.layout import HOLE, SLOT
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element, local_name, words

# An element's tag, the name of an attribute or "" for its text, and what that says.
Said = tuple[object, str, str]

# Each dialect has its own words for these.
_RESPELLED = {*SYNTAX, HOLE, "numeration", "mark", "lang", "audience"}
_RESPELLED_ON = {("list", "type"), ("list", "listtype"), ("dao", "daotype"), ("language", "langcode")}
# In EADI these only tell which field the value beside them is.
_RESPELLED_ON |= {("repositorycode", ""), ("event", "")}


def said_in(root: Element) -> list[Said]:
    said: list[Said] = []
    for element in root.iter(etree.Element):
        tag = element.tag
        if tag != SLOT:
            said += [(tag, name, value) for name, value in element.items() if name != HOLE]
        said += [(tag, "", text) for text in (element.text, *(child.tail for child in element)) if text]
    return said


def dropped(before: list[Said], root: Element) -> Iterator[str]:
    """Names each text or attribute that has a word which is now nowhere in `root`."""
    left = {value for _, _, value in said_in(root)}
    doubtful = [said for said in before if said[2] not in left and not _is_respelled(*said)]
    kept = words(" ".join(left)).keys() if doubtful else ()
    for tag, name, value in doubtful:
        if words(value).keys() - kept:
            yield f"{local_name(tag)}/@{local_name(name)}" if name else f"text in {local_name(tag)}"


def _is_respelled(tag: object, name: str, value: str) -> bool:
    is_own_mark = name == "altrender" and value.startswith("{")
    is_unknown = name == "value" and value == "unknown"
    is_syntax = local_name(name) in _RESPELLED or name == f"{{{XLINK}}}type"
    return is_own_mark or is_unknown or is_syntax or (tag, name) in _RESPELLED_ON
