"""The table [graph] of fondsgraph.toml."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any
from urllib.parse import urlsplit

from ontology.findings import refusal

_URLS = ("query_url", "update_url", "graph_store_url")
_DAY = 24 * 3600


@dataclass(frozen=True, slots=True)
class ServerSettings:
    query_url: str
    update_url: str
    graph_store_url: str
    # How long a writer tries a server that does not answer.
    retry_seconds: float = 10
    # How long the server may be silent over one request.
    timeout_seconds: float = 600


def server_settings(table: Mapping[str, Any], place: str) -> ServerSettings | None:
    """None if the table names no server. No message repeats a URL, which may have a password in it."""
    known = [field.name for field in fields(ServerSettings)]
    for key, value in table.items():
        if key not in known:
            message = (
                f"[graph] has no setting “{key}”. Use one of: {', '.join(known)}."
                " Credentials go in FONDSGRAPH_GRAPH_USER and FONDSGRAPH_GRAPH_PASSWORD."
            )
        elif key in _URLS:
            message = "" if value == "" else _fault_in_url(key, value)
        else:
            is_sound = type(value) in (int, float) and 0 < value <= _DAY
            message = "" if is_sound else f"“{key}” must be a number of seconds, above 0 and up to {_DAY}."
        if message:
            raise refusal("bad-settings", message, place)
    missing = [key for key in _URLS if not table.get(key)]
    if len(missing) == len(_URLS):
        return None
    if missing:
        message = f"A SPARQL server needs all three of its URLs. Give {' and '.join(missing)} too."
        raise refusal("bad-settings", message, place)
    return ServerSettings(**{key: v.strip() if key in _URLS else v for key, v in table.items()})


def _fault_in_url(key: str, url: object) -> str:
    expected = f"“{key}” must be an http or https address, such as http://127.0.0.1:7878/query."
    if not isinstance(url, str) or len(url.split()) != 1 or not url.strip().isprintable():
        return expected
    try:
        parts = urlsplit(url.strip())
        if "@" in parts.netloc:
            return (
                f"“{key}” must not hold a user or a password."
                " Put them in FONDSGRAPH_GRAPH_USER and FONDSGRAPH_GRAPH_PASSWORD."
            )
        is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        (parts.hostname or "").encode("idna")
    except ValueError:
        return expected
    return "" if is_sound and not parts.fragment else expected
