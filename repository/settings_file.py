"""fondsgraph.toml as a person left it: any encoding, any letter case, and slips of the pen."""

import logging
import re
import tomllib
import unicodedata
from datetime import datetime
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from crosswalks.job import Job
from crosswalks.tables.decoding import decode
from crosswalks.toml import key_name, parse_toml
from ontology.findings import FondsgraphError, refusal

# The other tables are checked by the parts of the program that read them.
_CHECKED: dict[str, dict[str, type]] = {
    "": {"format_version": int, "id": str, "base_url": str, "title": str},
    "institution": {"name": str, "code": str, "country": str},
    "eadi": {"access_flags": str, "hide_unstarred": bool},
}
_TABLES: tuple[str, ...] = ("institution", "eadi", "aed", "signatures", "site", "sparql", "harvest", "staff")
_TABLES += ("graph", "storage")
_EXPECTED = {str: "text in quotes", int: "a whole number", bool: "true or false"}
_FLAG_MEANINGS = ("true-blocks", "false-blocks")


def read_toml(path: Path) -> dict[str, Any]:
    """The names of tables and of their keys are given in lower case."""
    return values_in(text_of(path), path)


def values_in(text: str, path: Path) -> dict[str, Any]:
    try:
        values = parse_toml(unicodedata.normalize("NFC", text))
    except tomllib.TOMLDecodeError as error:
        raise _bad(f"This is not TOML: {error}. Correct that line.", path) from None
    values = _with_plain_names(values, path)
    return {
        name: _with_plain_names(value, path) if name in _TABLES and isinstance(value, dict) else value
        for name, value in values.items()
    }


def checked(values: dict[str, Any], path: Path) -> dict[str, Any]:
    """A setting that is misspelt or misplaced is refused, since it may be one that hides something."""
    tables = {name: value for name, value in values.items() if isinstance(value, dict)}
    for name in values:
        if name in _TABLES and name not in tables:
            raise _bad(f"Write [{name}] on a line above its settings.", path)
        if name in tables and name not in _TABLES and (close := get_close_matches(name, _TABLES, 1, 0.75)):
            raise _bad(f"There is no table [{name}]. Did you mean [{close[0]}]?", path)
    tables |= {name: _table(name, tables[name], path) for name in tables.keys() & _CHECKED.keys()}
    return tables | _table("", {key: value for key, value in values.items() if key not in tables}, path)


def text_of(path: Path) -> str:
    job = Job("", datetime.min)
    try:
        text = decode(path.read_bytes(), job, str(path))
    except FondsgraphError as error:
        place = error.findings[0].location
        raise _bad("This line is not UTF-8. Save the file as UTF-8.", place) from None
    for guess in job.findings:
        _warn_once(f"{path}: {guess.message.partition(' If its')[0]} Save it as UTF-8.")
    return text


@cache
def _warn_once(message: str) -> None:
    logging.getLogger(__name__).warning("warning: %s [encoding-guessed]", message)


def _with_plain_names(table: dict[str, Any], path: Path) -> dict[str, Any]:
    plain: dict[str, Any] = {}
    for written, value in table.items():
        if key_name(written) in plain:
            raise _bad(f"“{written}” is given twice. Keep one of them.", path)
        plain[key_name(written)] = value
    return plain


def _table(name: str, table: dict[str, Any], path: Path) -> dict[str, Any]:
    kinds, read = _CHECKED[name], {}
    for key, value in table.items():
        if key not in kinds:
            home = next((other for other, known in _CHECKED.items() if key in known), None)
            remedy = f"Use one of: {', '.join(kinds)}; or write its own [table] on a line above it."
            if home is not None:
                remedy = f"Put it under [{home}]." if home else "Put it above the first [table]."
            raise _bad(f"{f'[{name}]' if name else 'The file'} has no setting “{key}”. {remedy}", path)
        try:
            read[key] = _value(key, value, kinds[key])
        except ValueError as expected:
            raise _bad(f"“{key}” must be {expected}.", path) from None
    return read


def _value(key: str, value: Any, kind: type) -> Any:
    word = unicodedata.normalize("NFKC", str(value)).strip().rstrip(".").lower()
    if kind is bool and word in ("true", "false"):
        return word == "true"
    if kind is int and word.isdecimal():
        return int(word)
    if kind is not str or type(value) not in (str, int):
        raise ValueError(_EXPECTED[kind])
    if key == "country":
        if not re.fullmatch(r"([a-z]{2})?", word):
            raise ValueError('two letters, such as "GE"')
        return word.upper()
    if key == "access_flags":
        if (word := re.sub(r"[\s_]", "-", word)) not in _FLAG_MEANINGS:
            raise ValueError(" or ".join(f'"{meaning}"' for meaning in _FLAG_MEANINGS))
        return word
    return " ".join(str(value).split())


def _bad(message: str, place: Path | str) -> FondsgraphError:
    return refusal("bad-settings", message, str(place))
