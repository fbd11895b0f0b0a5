"""Changing a table of fondsgraph.toml, and leaving the rest as its keepers wrote it."""

import re
from collections.abc import Collection
from pathlib import Path

from crosswalks.toml import key_name
from ontology.findings import refusal
from repository.settings_file import text_of, values_in

_HEADING = re.compile(r"""\s*\[+\s*["']?([^].\n"']+)""")
_TOP_KEY = re.compile(r"""\s*["']?([\w -]+)["']?\s*[.=]""")


def without_tables(path: Path, names: Collection[str]) -> str:
    """The file's text, with these tables turned into comments."""
    text, lines, table = text_of(path), [], ""
    for line in text.splitlines():
        if heading := _HEADING.match(line):
            table = heading[1]
        owner = table or (key[1] if (key := _TOP_KEY.match(line)) else "")
        is_dropped = key_name(owner) in names and line.strip() and not line.lstrip().startswith("#")
        lines.append(f"# {line}\n" if is_dropped else f"{line}\n")
    kept = {name: value for name, value in values_in(text, path).items() if name not in names}
    if values_in("".join(lines), path) != kept:
        message = f"Write {' and '.join(f'[{name}]' for name in names)} with one setting to a line."
        raise refusal("bad-settings", message, str(path))
    return "".join(lines)
