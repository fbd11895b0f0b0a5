"""The reference material beside the project: real files, official schemas and independent checkers."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[1]
SHARED = PROJECT.parent / "shared"
CORPUS, SAMPLES = SHARED / "corpus", SHARED / "samples"

# libxml2 reads this once, when lxml is first imported.
os.environ["XML_CATALOG_FILES"] = str(SHARED / "schemas/catalog.xml")

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference material in ../shared is absent")


@cache
def _schema(name):
    from lxml import etree

    return etree.XMLSchema(file=str(SHARED / "schemas" / name))


def schema_errors(name, document):
    """What the official schema `name` finds wrong with a path or with bytes."""
    from lxml import etree

    content = document if isinstance(document, bytes) else Path(document).read_bytes()
    schema = _schema(name)
    schema.validate(etree.fromstring(content, etree.XMLParser(huge_tree=True)))
    return [f"line {error.line}: {error.message}" for error in schema.error_log]


def assert_tool_passes(tool, *arguments):
    done = subprocess.run(
        [sys.executable, SHARED / "tools" / tool, *arguments], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
