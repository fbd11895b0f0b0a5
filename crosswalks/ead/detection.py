"""Tells EAD from other XML, and its dialects from each other, without parsing."""

import re
from functools import cache
from pathlib import Path

from crosswalks.limits import read_whole
from crosswalks.xml.encodings import signed_encoding
from crosswalks.xml.entities import body_of
from crosswalks.xml.reading import root_name, sniff_xml
from ontology.findings import FondsgraphError

_EAD = re.compile(r"<(?:[\w.-]+:)?ead[\s>]")
_LIST_OF_AIDS = re.compile(r"<[^>]*>(?:\s|<!--.*?-->)*+<(?:[\w.-]+:)?ead[\s>]", re.S)
_EAD3 = re.compile(r"<(?:[\w.-]+:)?control[\s>]")
_EAD_REQUESTED = re.compile(r"""metadataPrefix\s*=\s*["'][^"']*ead""", re.I)
_EADI_ELEMENTS = """diplomaticsform physicalcondition descriptionunitstatus originalunitid colorprint
    colorofpaper videocolor genrespecificdata geographicallocation digitalcopies repositorycode"""
# Anyone might invent these, so one alone is a stray element.
_COMMON_WORDS = re.compile(rb"<(period|medium|printer|color|country)[\s/>]")
_EADI_ATTRIBUTES = "rootunitid formattedvalue digitalobjectsaccess digitalobjectaccess metadataaccess"
_ONLY_IN_EADI = re.compile(
    rf"<([\w.-]+:)?(?:{'|'.join(_EADI_ELEMENTS.split())})[\s/>]"
    r"|<(?:[\w.-]+:)?eadid\s[^>]*repositorycode\s*="
    r"|<ead\s[^>]*\{institution=unknown\}"
    r"|<(?:[\w.-]+:)?title>\s*<(?:[\w.-]+:)?language\s".encode()
)
# Whatever that finds has one of these, which are looked for far more quickly.
_EADI_WORDS = (*_EADI_ELEMENTS.encode().split(), b"{institution=unknown}")
_LANGUAGE_IN_TITLE = re.compile(rb"title>\s*<(?:[\w.-]+:)?language\s")
_ATTRIBUTE_IN_TAG = re.compile(rb"""\s*=\s*["'][^<>]*>""")
_COMMENT = re.compile(rb"<!--.*?-->|<!\[cdata\[.*?\]\]>", re.S)


def is_ead(path: Path) -> bool:
    """A finding aid of any dialect, alone, in an OAI-PMH response or in a list of them."""
    name = (root_name(path) or ("", ""))[1].lower()
    if name in ("oai-pmh", "record", "eadgrp"):
        head = sniff_xml(path)
        starts_deleted = 'status="deleted"' in head and "metadata>" not in head
        return bool(_EAD.search(head)) or (starts_deleted and _is_ead_further_on(path, head))
    return name == "ead" or (bool(name) and bool(_LIST_OF_AIDS.match(body_of(sniff_xml(path)))))


def _is_ead_further_on(path: Path, head: str) -> bool:
    """Deletions tell nothing, so the records after them decide, or failing those the request."""
    try:
        content = read_whole(path)
    except (OSError, FondsgraphError):
        return False
    whole = content.decode(signed_encoding(content) or "utf-8", "replace")
    return bool(_EAD.search(whole) if "metadata>" in whole else _EAD_REQUESTED.search(head))


def is_ead3(path: Path) -> bool:
    return is_ead(path) and bool(_EAD3.search(sniff_xml(path)))


def is_eadi(path: Path) -> bool:
    """It uses, anywhere, an element or attribute that only EADI has."""
    if not is_ead(path) or is_ead3(path):
        return False
    try:
        content = read_whole(path)
    except (OSError, FondsgraphError):
        return False
    if (codec := signed_encoding(content)) and codec != "utf-8-sig":
        content = content.decode(codec, "replace").encode()
    content = _COMMENT.sub(b"", content.lower())
    # Embedded Dublin Core or MODS has a `medium` or a `country` of its own.
    prefixes = (found[1] for found in _ONLY_IN_EADI.finditer(content)) if _may_be_eadi(content) else ()
    is_own = cache(lambda prefix: not prefix or b"eadi" in prefix or b"<" + prefix + b"archdesc" in content)
    return (
        any(map(is_own, prefixes))
        or any(_has_attribute(content, name.encode()) for name in _EADI_ATTRIBUTES.split())
        or len(set(_COMMON_WORDS.findall(content))) > 1
    )


def _may_be_eadi(content: bytes) -> bool:
    return any(word in content for word in _EADI_WORDS) or bool(_LANGUAGE_IN_TITLE.search(content))


def _has_attribute(content: bytes, name: bytes) -> bool:
    return any(_ATTRIBUTE_IN_TAG.match(content, found.end()) for found in re.finditer(name, content))
