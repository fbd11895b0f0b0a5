"""Moving elements about without losing the text around them."""

import re
import unicodedata
from collections import Counter
from functools import cache
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element

_WORD = re.compile(r"\w+")


def local_name(tag: object) -> str:
    return str(tag).rpartition("}")[2]


def names_in(text: str) -> tuple[str, ...]:
    return tuple(text.split())


def name_of(element: Element) -> str:
    return local_name(element.tag)


def first_child(parent: Element, tag: str) -> Element | None:
    """As `find`, which takes several times as long."""
    return next(parent.iterchildren(tag), None)


def elements_with(root: Element, attribute: str) -> list[Element]:
    """In document order. Not `@name/..`, whose time grows with the square of what it finds."""
    return [value.getparent() for value in _attributes_named(attribute)(root)]


@cache
def _attributes_named(name: str) -> etree.XPath:
    return etree.XPath(f"descendant-or-self::*/@{name}")


def namespace_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[0][1:]


def is_blank(text: str | None) -> bool:
    """Blank as XML has it: a no-break space is text."""
    return not text or not text.strip(" \t\r\n")


def has_own_text(element: Element) -> bool:
    return not is_blank(element.text) or any(not is_blank(child.tail) for child in element)


def has_own_words(element: Element) -> bool:
    """Own text that is more than punctuation between elements."""
    return any(text and _WORD.search(text) for text in (element.text, *(child.tail for child in element)))


def text_of(element: Element) -> str:
    return " ".join(" ".join(element.itertext()).split())


def words(text: str) -> Counter[str]:
    return Counter(_WORD.findall(unicodedata.normalize("NFC", text).casefold()))


def joined(before: str | None, after: str | None) -> str:
    """Two runs of text as one, with a space where two words would otherwise become one."""
    if not before or not after:
        return before or after or ""
    return f"{before} {after}" if _is_in_word(before[-1]) and _is_in_word(after[0]) else before + after


def append_text(element: Element, text: str | None) -> None:
    if len(element):
        element[-1].tail = joined(element[-1].tail, text) or None
    else:
        element.text = joined(element.text, text) or None


def add_text_before(element: Element, text: str | None) -> None:
    previous, parent = element.getprevious(), element.getparent()
    if previous is not None:
        previous.tail = joined(previous.tail, text) or None
    elif parent is not None:
        parent.text = joined(parent.text, text) or None


def detach(element: Element) -> Element:
    """Take an element out, leaving the text that follows it."""
    add_text_before(element, element.tail)
    element.tail = None
    if (parent := element.getparent()) is not None:
        parent.remove(element)
    return element


def unwrap(element: Element) -> None:
    """Put an element's content in its place."""
    add_text_before(element, element.text)
    for child in list(element):
        element.addprevious(child)
    element.text = None
    detach(element)


def wrap(element: Element, tag: str) -> Element:
    wrapper = element.makeelement(tag)
    wrapper.tail, element.tail = element.tail, None
    element.addprevious(wrapper)
    wrapper.append(element)
    return wrapper


def move_content(source: Element, target: Element) -> None:
    append_text(target, source.text)
    source.text = None
    target.extend(list(source))


def wrap_content(element: Element, tag: str) -> Element:
    wrapper = element.makeelement(tag)
    move_content(element, wrapper)
    element.append(wrapper)
    return wrapper


def rename_attribute(element: Element, old: str, new: str) -> None:
    """Unless the new name is taken."""
    if (value := element.get(old)) is not None and element.get(new) is None:
        del element.attrib[old]
        element.set(new, value)


def _is_in_word(character: str) -> bool:
    return character.isalnum() or character == "_" or bool(unicodedata.combining(character))
