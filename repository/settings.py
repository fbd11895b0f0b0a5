"""fondsgraph.toml: the format version, the archive's id and base URL, and what its keepers set."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from pyoxigraph import NamedNode

from ontology.findings import refusal
from repository.disk import write_whole
from repository.settings_file import checked, read_toml

FORMAT_VERSION = 1
FILE_NAME = "fondsgraph.toml"
DEFAULT_BASE_URL = "http://127.0.0.1:8000/"
Tables = Mapping[str, Mapping[str, str]]

_TEMPLATE = """\
# These two say what this folder is. Do not change them.
format_version = {version}
id = "{id}"

# Where the site is published. Every IRI starts with it. After changing it, run `fondsgraph rebuild`.
base_url = {base}
title = {title}

[institution]
# name = "Example Town Archive"
# code = "XX-Example"  # an ISIL
# country = "XX"       # ISO 3166-1
"""


@dataclass(frozen=True, slots=True)
class Settings:
    """`values` is the whole file, for the parts of the program that have settings of their own."""

    id: str
    base: str
    title: str
    values: Mapping[str, Any]


def write_settings(folder: Path, base_url: str, title: str, tables: Tables, archive_id: str) -> None:
    base, name = (json.dumps(value, ensure_ascii=False) for value in (base_of(base_url), title))
    content = _TEMPLATE.format(version=FORMAT_VERSION, id=archive_id, base=base, title=name)
    content += "".join(table_text(name, values) for name, values in tables.items())
    write_whole(folder / FILE_NAME, content.encode())


def table_text(name: str, values: Mapping[str, str]) -> str:
    lines = [f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in values.items() if value]
    return f"\n[{name}]\n{''.join(lines)}" if lines else ""


def read_settings(folder: Path) -> Settings:
    path = folder / FILE_NAME
    if not path.is_file():
        message = "This is not an archive. Name one with -a, or make one with `fondsgraph init DIR`."
        raise refusal("not-an-archive", message, str(folder))
    values = read_toml(path)
    version = str(values.get("format_version"))
    if version.isdecimal() and int(version) > FORMAT_VERSION:
        message = (
            f"The archive has format {version}; this program reads {FORMAT_VERSION}. Upgrade fondsgraph."
        )
        raise refusal("newer-format", message, str(path))
    values = checked(values, path)
    for key in ("format_version", "id", "base_url"):
        if not values.get(key) or isinstance(values[key], dict):
            message = f"“{key}” is missing. Restore its line from a backup."
            raise refusal("bad-settings", message, str(path))
    title = str(values.get("title") or "Archive")
    return Settings(values["id"], base_of(values["base_url"], str(path)), title, {**values, "folder": folder})


def base_of(url: str, location: str = "") -> str:
    base = url.strip().rstrip("/") + "/"
    try:
        parts = urlsplit(NamedNode(base).value)
        if parts.scheme in ("http", "https") and parts.hostname and not set("?#") & set(base):
            return base
    except ValueError:
        pass
    message = f"“{url}” cannot be a base URL. Give one such as https://archive.example.org/."
    raise refusal("bad-base-url", message, location)
