"""The [site], [sparql] and [harvest] tables of fondsgraph.toml."""

import math
import re
from dataclasses import dataclass, fields
from typing import Any
from urllib.parse import urlsplit

from crosswalks.edm.rights import rights_in
from ontology.fields import LANGUAGES
from ontology.findings import FondsgraphError, refusal
from repository.settings import FILE_NAME, Settings


@dataclass(frozen=True, slots=True)
class SiteSettings:
    description: str = ""
    language: str = "en"
    map_tiles: str = ""
    map_attribution: str = ""

    @property
    def tile_origin(self) -> str:
        parts = urlsplit(self.map_tiles)
        return f"{parts.scheme}://{parts.netloc.replace('{s}', '*')}" if self.map_tiles else ""


@dataclass(frozen=True, slots=True)
class QueryLimits:
    time_limit: float = 10.0
    memory_limit_mb: int = 512
    size_limit_mb: float = 32.0
    row_limit: int = 100_000
    length_limit: int = 100_000
    workers: int = 2


@dataclass(frozen=True, slots=True)
class HarvestSettings:
    admin_email: str = ""
    provider: str = ""
    rights: str = ""
    page_size: int = 2000
    downloads: int = 4


def harvest_settings(settings: Settings) -> HarvestSettings:
    harvest = HarvestSettings(**_table(settings, "harvest", HarvestSettings()))
    if harvest.admin_email and not re.fullmatch(r"\S+@\S+\.\S+", harvest.admin_email):
        raise _bad("[harvest] admin_email must be an address such as archive@example.org.")
    if harvest.rights and not rights_in(harvest.rights):
        raise _bad(
            "[harvest] rights must be the address of a Creative Commons licence or a rights statement."
        )
    return harvest


def site_settings(settings: Settings) -> SiteSettings:
    site = SiteSettings(**_table(settings, "site", SiteSettings()))
    if site.language not in LANGUAGES:
        raise _bad(f"[site] language must be one of {', '.join(LANGUAGES)}.")
    if site.map_tiles and not site.map_tiles.startswith(("http://", "https://")):
        raise _bad("[site] map_tiles must be an address such as https://tiles.example.org/{z}/{x}/{y}.png.")
    return site


def query_limits(settings: Settings) -> QueryLimits:
    return QueryLimits(**_table(settings, "sparql", QueryLimits()))


def _table(
    settings: Settings, name: str, defaults: SiteSettings | QueryLimits | HarvestSettings
) -> dict[str, Any]:
    table = settings.values.get(name, {})
    if not isinstance(table, dict):
        raise _bad(f"Write [{name}] on a line above its settings.")
    known = [field.name for field in fields(defaults)]
    for key, value in table.items():
        if key not in known:
            raise _bad(f"[{name}] has no setting “{key}”. Use one of: {', '.join(known)}.")
        kind = type(getattr(defaults, key))
        if kind is str and not isinstance(value, str):
            raise _bad(f"[{name}] {key} must be text in quotes.")
        if kind is not str and not (type(value) in (int, kind) and 0 < value < math.inf):
            raise _bad(f"[{name}] {key} must be a {'whole ' if kind is int else ''}number above 0.")
    return table


def _bad(message: str) -> FondsgraphError:
    return refusal("bad-settings", message, FILE_NAME)
