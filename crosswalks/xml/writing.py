"""XML out."""

import re

from lxml import etree

FORBIDDEN_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'


def xml_safe(text: str) -> str:
    """`text` without the characters that XML cannot hold; those that part words become spaces."""
    if text.isprintable():
        return text
    return FORBIDDEN_CHARACTERS.sub(lambda found: " " if found[0].isspace() else "", text)


def serialize(root: etree._Element) -> bytes:
    """UTF-8 with a declaration. Only elements that hold no text of their own are indented."""
    return _DECLARATION + etree.tostring(root, encoding="utf-8", pretty_print=True, with_tail=False)
