"""The kinds of value that attributes hold."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

from lxml import etree

_SPACE = " \t\r\n"
_PLAIN_TOKEN = re.compile(r"[A-Za-z0-9._:-]+")
_PLAIN_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9._-]*")
_PLAIN_URI = re.compile(r"(?:https?://[A-Za-z0-9.-]+(?=/|$)|(?!//))[\w./?=&~+,; -]*")
_BUILT_IN = ("NMTOKEN", "NCName", "anyURI", "date", "gYear", "gYearMonth", "dateTime")


@dataclass(frozen=True, slots=True)
class Datatype:
    """`wording` completes “it must be …”. The first of `choices` is the default, where one is needed."""

    name: str
    wording: str
    accepts: Callable[[str], bool]
    choices: tuple[str, ...] = ()


def one_of(*choices: str, name: str = "choice", wording: str = "") -> Datatype:
    return Datatype(name, wording or "one of " + ", ".join(choices), frozenset(choices).__contains__, choices)


def matching(name: str, wording: str, pattern: str) -> Datatype:
    compiled = re.compile(pattern, re.ASCII)
    return Datatype(name, wording, lambda value: bool(compiled.fullmatch(value.strip(_SPACE))))


@lru_cache(maxsize=4096)
def is_built_in(type_name: str, value: str) -> bool:
    """Asks libxml2, as validators know fewer letters and stricter URIs than Python does."""
    probe = etree.Element(type_name)
    probe.text = value
    return bool(_built_in_types().validate(probe))


def is_token(value: str) -> bool:
    return bool(_PLAIN_TOKEN.fullmatch(value)) or is_built_in("NMTOKEN", value)


def is_name(value: str) -> bool:
    return bool(_PLAIN_NAME.fullmatch(value)) or is_built_in("NCName", value)


def is_uri(value: str) -> bool:
    return bool(_PLAIN_URI.fullmatch(value)) or is_built_in("anyURI", value)


@cache
def _built_in_types() -> etree.XMLSchema:
    elements = "".join(f'<element name="{name}" type="{name}"/>' for name in _BUILT_IN)
    namespace = "http://www.w3.org/2001/XMLSchema"
    return etree.XMLSchema(etree.fromstring(f'<schema xmlns="{namespace}">{elements}</schema>'))


def _anything(value: str) -> bool:
    return True


TEXT = Datatype("text", "text", _anything)
# Ids and references to them are judged together, with the whole document in view.
ID = Datatype("id", "a unique name", _anything)
REFERENCE = Datatype("reference", "the id of an element", _anything)
REFERENCES = Datatype("references", "ids of elements", _anything)
TOKEN = Datatype("token", "one word, without spaces or punctuation other than . - _ :", is_token)
URI = Datatype("uri", "a URI", is_uri)
# We write no DOCTYPE, so no entity is ever declared.
ENTITY = Datatype("entity", "an entity that a DOCTYPE declares", lambda value: False)

COMMON_TYPES = (TEXT, ID, REFERENCE, REFERENCES, TOKEN, URI, ENTITY)
