"""The [storage] table of fondsgraph.toml."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any
from urllib.parse import urlsplit

from ontology.findings import FondsgraphError, refusal
from repository.settings import FILE_NAME

_URL = re.compile(r"s3://[A-Za-z0-9][A-Za-z0-9._-]{1,254}(/(?!\.\.?(/|$))[^/\\?#\x00-\x1f]+)*")


@dataclass(frozen=True, slots=True)
class StorageSettings:
    url: str
    endpoint_url: str = ""
    copies_mb: int = field(default=1024, compare=False)

    @property
    def bucket(self) -> str:
        return self.url.split("/")[2]

    @property
    def prefix(self) -> str:
        """Empty, or ending in a slash."""
        return "".join(f"{part}/" for part in self.url.split("/")[3:])


def storage_settings(values: Mapping[str, Any]) -> StorageSettings | None:
    """None for the archive's own folder. No message repeats a value, which might hold a password."""
    if not (table := values.get("storage")):
        return None
    known = [each.name for each in fields(StorageSettings)]
    if unknown := sorted(table.keys() - known):
        remedy = f"Use one of: {', '.join(known)}. Credentials come from the environment"
        raise _bad(f"has no setting “{unknown[0]}”. {remedy}")
    url, endpoint = str(table.get("url", "")).strip().rstrip("/"), str(table.get("endpoint_url", "")).strip()
    if not _URL.fullmatch(url):
        raise _bad("url must name a bucket, as s3://bucket/prefix does")
    if endpoint and not _is_server(endpoint):
        raise _bad("endpoint_url must be an address such as https://s3.example.org, with no user or password")
    copies_mb = table.get("copies_mb", StorageSettings(url).copies_mb)
    if type(copies_mb) is not int or copies_mb < 0:
        raise _bad("copies_mb must be a whole number, 0 or more")
    return StorageSettings(url, endpoint.rstrip("/"), copies_mb)


def _is_server(url: str) -> bool:
    try:
        parts = urlsplit(url)
        is_plain = not re.search(r"[@?#\s]", url) and parts.port != 0
        return parts.scheme in ("http", "https") and bool(parts.hostname) and is_plain
    except ValueError:
        return False


def _bad(fault: str) -> FondsgraphError:
    return refusal("bad-settings", f"[storage] {fault}.", FILE_NAME)
