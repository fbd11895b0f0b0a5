"""Attribute values that are wrong as written, but whose meaning is clear."""

import re
from urllib.parse import quote

from crosswalks.xml.datatypes import Datatype, is_name, is_token

_SYNONYMS = {
    **dict.fromkeys(("showother", "actuateother"), "other"),
    **dict.fromkeys(("shownone", "actuatenone"), "none"),
    **dict.fromkeys(("1", "yes"), "true"),
    **dict.fromkeys(("0", "no"), "false"),
    "italics": "italic",
    "superscript": "super",
    "subscript": "sub",
    "recordgroup": "recordgrp",
    "subgroup": "subgrp",
    "fond": "fonds",
}
_URI_PARTS = re.compile(r"(?:([A-Za-z][A-Za-z0-9+.-]*:)(//[^/?#]*)?)?([^#]*)(?:#(.*))?", re.S)


def corrected(value: str, datatype: Datatype) -> str | None:
    """A value of this type that means the same, or None."""
    if datatype.name in _CORRECTIONS:
        candidate = _CORRECTIONS[datatype.name](value)
    else:
        candidate = _choice(value, datatype.choices) if datatype.choices else value.strip()
    return candidate if candidate and datatype.accepts(candidate) else None


def as_name(value: str) -> str:
    """An id with the same words."""
    name = _token(value).replace(":", "-")
    return name if is_name(name) else f"id-{name}"


def _choice(value: str, choices: tuple[str, ...]) -> str:
    wanted = _letters(value)
    return next((choice for choice in choices if _letters(choice) in (wanted, _SYNONYMS.get(wanted))), "")


def _letters(value: str) -> str:
    return re.sub(r"[\W_]", "", value).lower()


def _token(value: str) -> str:
    kept = "".join(letter if letter.strip() and is_token(letter) else " " for letter in value)
    return "-".join(kept.split())


def _uri(value: str) -> str:
    found = _URI_PARTS.fullmatch(value.strip())
    assert found, "every part of the pattern is optional"
    scheme, host, path, fragment = found.groups()
    path = _escaped(path, "[]" if scheme else "[]:")
    return f"{scheme or ''}{host or ''}{path}" + ("" if fragment is None else "#" + _escaped(fragment, "[]#"))


def _escaped(text: str, characters: str) -> str:
    return re.sub(rf"%(?![0-9A-Fa-f]{{2}})|[{re.escape(characters)}]", lambda found: quote(found[0]), text)


def _dates(value: str) -> str:
    from ontology.dates import parse_date

    return parse_date(value, normal=value).iso if value.strip() else ""


def _moment(value: str) -> str:
    return re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", value.strip()).replace(" ", "T")


def _language(value: str) -> str:
    from ontology.languages import iso639_2

    return iso639_2(value)


def _country(value: str) -> str:
    return value.strip().upper()


def _agency(value: str) -> str:
    prefix, dash, rest = value.strip().partition("-")
    return prefix.upper() + dash + rest


_CORRECTIONS = {
    "token": _token,
    "uri": _uri,
    "dates": _dates,
    "moment": _moment,
    "language": _language,
    "country": _country,
    "agency": _agency,
}
