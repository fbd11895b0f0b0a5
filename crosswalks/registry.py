"""The one list of formats. It feeds detection, the command line, downloads and the docs."""

from importlib import import_module
from pathlib import Path

from crosswalks.format import Format
from ontology.findings import refusal

# Each format's name, and the module whose FORMATS holds it. Detection tries them in this order:
# eark bagit package eadi ead3 ead apeead eac dc jsonld turtle xlsx csv
MODULES: dict[str, str] = {
    "eark": "crosswalks.eark",
    "bagit": "crosswalks.bagit",
    "package": "crosswalks.package",
    "eac": "crosswalks.eac",
    "aed": "crosswalks.aed",
    "eadi": "crosswalks.ead.formats",
    "ead3": "crosswalks.ead.formats",
    "ead": "crosswalks.ead.formats",
    "apeead": "crosswalks.ead.formats",
    "dc": "crosswalks.dc",
    "jsonld": "crosswalks.rdf",
    "turtle": "crosswalks.rdf",
    "xlsx": "crosswalks.tables.formats",
    "csv": "crosswalks.tables.formats",
    "xml": "crosswalks.tables.formats",
    "edm": "crosswalks.edm",
    "rico": "crosswalks.rico",
}


def format_named(name: str) -> Format:
    if name not in MODULES:
        raise refusal("unknown-format", f"There is no format “{name}”. Use one of: {', '.join(MODULES)}.")
    formats: tuple[Format, ...] = import_module(MODULES[name]).FORMATS
    return next(format for format in formats if format.name == name)


def all_formats() -> list[Format]:
    return [format_named(name) for name in MODULES]


def detect(path: Path) -> Format | None:
    is_folder = path.is_dir()
    for name in MODULES:
        format = format_named(name)
        if format.detect and format.is_folder == is_folder and format.detect(path):
            return format
    return None
