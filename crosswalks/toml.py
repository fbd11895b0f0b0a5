"""TOML as people save it: the settings and mappings."""

import re
import tomllib
from typing import Any

from ontology.entities import folded

# Text copied from a web page brings fences and no-break spaces with it.
_STRING_OR_PASTED = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*')|\xa0|^```.*""", re.M)


def parse_toml(text: str) -> dict[str, Any]:
    """Raises tomllib.TOMLDecodeError."""
    text = re.sub(r"\r+\n|\r", "\n", text).rstrip("\x1a")
    return tomllib.loads(_STRING_OR_PASTED.sub(lambda found: found[1] or " ", text))


def key_name(written: str) -> str:
    """`Date-Order` is `date_order`."""
    return re.sub(r"[ -]", "_", folded(written))
