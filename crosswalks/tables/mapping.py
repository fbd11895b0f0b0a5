"""A mapping file: an institution's own columns or XML paths, and the fields that they fill."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from crosswalks.job import Job
from crosswalks.tables.decoding import decode
from crosswalks.tables.rules import AUTHORITY_FIELDS, ROLES, UNIT_FIELDS, Rule
from crosswalks.tables.values import AGENT_KINDS
from crosswalks.toml import key_name, parse_toml
from ontology.dates import DateOrder
from ontology.entities import folded
from ontology.findings import refusal
from ontology.languages import language_tag
from ontology.profiles import PROFILES
from ontology.value_lists import LEVELS

_SETTINGS: dict[str, type] = {
    **dict.fromkeys(("profile", "language", "separator", "date_order", "hierarchy"), str),
    **dict.fromkeys(("folder", "missing_files", "records", "encoding"), str),
    **dict.fromkeys(("ignore", "empty", "sheets"), list),
    **dict.fromkeys(("fields", "namespaces"), dict),
    "header_row": int,
}
_RULE_KEYS: dict[str, type] = {
    **dict.fromkeys(("constant", "default", "separator", "join", "label", "language"), str),
    **dict.fromkeys(("kind", "authority"), str),
    **dict.fromkeys(("from", "levels"), list),
    "values": dict,
    "staff": bool,
}
_CHOICES: dict[str, Iterable[str]] = {
    "profile": PROFILES,
    "date_order": ("dmy", "mdy"),
    "hierarchy": ("identifiers", "none"),
    "missing_files": ("refuse", "warn"),
    "kind": AGENT_KINDS,
}
_EXPECTED = {
    str: "text in quotation marks",
    list: 'text, or a list such as ["a", "b"]',
    dict: 'a table such as { a = "b" }',
    int: "a whole number",
    bool: "true or false",
}


@dataclass(frozen=True, slots=True)
class Mapping:
    """Without rules, headers are recognised as they are without a mapping."""

    source: str = ""
    rules: tuple[Rule, ...] = ()
    profile: str = ""
    language: str = ""
    separator: str | None = None
    date_order: DateOrder | None = None
    encoding: str = ""
    hierarchy: str = "identifiers"
    folder: str = ""
    missing_files: str = "refuse"
    ignore: tuple[str, ...] = ()
    empty: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    header_row: int = 0
    records: str = ""
    namespaces: dict[str, str] = field(default_factory=dict)


def load_mapping(path: Path | None, job: Job) -> Mapping:
    if path is None:
        return Mapping()
    path = Path(path)
    settings = _checked(_parse(path, job), _SETTINGS, job, path.name)
    rules = [
        rule
        for target, entries in settings.pop("fields", {}).items()
        for entry in (entries if _is_list_of_rules(entries) else [entries])
        if (rule := _rule(target, entry, job, f"{path.name}, fields.{target}"))
    ]
    job.stop_on_errors()
    if not rules:
        job.warn(
            "mapping-empty", "The mapping has no [fields], so the headers are read as without one.", path.name
        )
    return Mapping(path.name, tuple(rules), **settings)


def _parse(path: Path, job: Job) -> dict[str, Any]:
    try:
        content = path.read_bytes()
    except OSError as error:
        message = f"The mapping cannot be read: {error.strerror}. `fondsgraph map FILE` writes one."
        raise refusal("unreadable-file", message, str(path)) from None
    # --encoding is about the sheet, and holds for the mapping only if that is not UTF-8.
    try:
        text = content.decode("utf-8-sig") if b"\x00" not in content else decode(content, job, path.name)
    except UnicodeDecodeError:
        text = decode(content, job, path.name)
    try:
        return parse_toml(text)
    except tomllib.TOMLDecodeError as error:
        message = (
            f"The mapping is not valid TOML: {error}. Put text in straight quotation marks, "
            "and text with a backslash in single ones."
        )
        raise refusal("mapping-unreadable", message, path.name) from None


def _is_list_of_rules(entries: object) -> bool:
    return isinstance(entries, list) and any(isinstance(entry, dict) for entry in entries)


def _rule(written: str, entry: object, job: Job, place: str) -> Rule | None:
    target, targets = key_name(written), [*UNIT_FIELDS, *AUTHORITY_FIELDS, *ROLES]
    if target not in targets:
        job.error("mapping-unknown-field", f"There is no field “{written}”. {_hint(target, targets)}", place)
        return None
    reported = len(job.findings)
    keys = _checked(entry if isinstance(entry, dict) else {"from": entry}, _RULE_KEYS, job, place)
    if any(keys.get("from", ())) == ("constant" in keys) and len(job.findings) == reported:
        job.error("mapping-invalid", "Give either `from` or `constant`. `default` fills empty cells.", place)
    keys["values"] = {folded(old): new for old, new in keys.get("values", {}).items()}
    keys["levels"] = tuple(LEVELS.code_for(level) or folded(level) for level in keys.get("levels", ()))
    return Rule(target, keys.pop("from", ()), **keys)


def _checked(table: dict[str, Any], types: dict[str, type], job: Job, place: str) -> dict[str, Any]:
    checked = {}
    for written, value in table.items():
        key = key_name(written)
        if key not in types:
            job.error("mapping-invalid", f"There is no setting “{written}”. {_hint(key, list(types))}", place)
            continue
        try:
            checked[key] = _value(key, value, types[key])
        except ValueError as expected:
            job.error("mapping-invalid", f"“{written}” must be {expected}.", place)
    return checked


def _value(key: str, value: Any, kind: type) -> Any:
    if kind is list and isinstance(value, str):
        value = [value]
    members = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if type(value) is not kind or (key != "fields" and not all(isinstance(m, str) for m in members)):
        raise ValueError(_EXPECTED[kind])
    if key in _CHOICES:
        if (value := folded(str(value))) not in _CHOICES[key]:
            raise ValueError(f"one of: {', '.join(_CHOICES[key])}")
    elif key == "language" and (value := language_tag(str(value))) is None:
        raise ValueError('the code or name of a language, such as "he"')
    return tuple(value) if kind is list else value


def _hint(name: str, known: list[str]) -> str:
    close = get_close_matches(name, known, 1)
    return f"Did you mean “{close[0]}”?" if close else f"Use one of: {', '.join(dict.fromkeys(known))}."
