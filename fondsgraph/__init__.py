"""A linked-data repository for archives. Only what this package exports is public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fondsgraph.api import Archive as Archive
    from fondsgraph.api import convert as convert
    from fondsgraph.api import create as create
    from fondsgraph.api import open as open
    from fondsgraph.api import validate as validate
    from fondsgraph.tables import map as map
    from fondsgraph.tables import template as template
    from ontology.findings import Finding as Finding
    from ontology.findings import FondsgraphError as FondsgraphError

# Loaded when first used, so that the command line starts at once.
_MODULES = {
    "Archive": "fondsgraph.api",
    "Finding": "ontology.findings",
    "FondsgraphError": "ontology.findings",
    "convert": "fondsgraph.api",
    "create": "fondsgraph.api",
    "map": "fondsgraph.tables",
    "template": "fondsgraph.tables",
    "open": "fondsgraph.api",
    "validate": "fondsgraph.api",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'fondsgraph' has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return __all__
