"""A small invented fonds, and ways to look at an archive."""

import gzip
import zipfile

import pytest
from PIL import Image

import fondsgraph
from tests.repository.finding_aids import c, ead

SMITH = "<origination><persname>Smith, Jo</persname></origination>"


def fonds(*more, letters="Letters", note="", first="To the mayor", did=""):
    return ead(
        c(letters, c(first, code="A1"), c("To the bishop", code="A2"), code="A", more=note, did=did),
        c("Accounts", c("Ledger", code="B1"), code="B"),
        *more,
    )


def values(archive, code, term, **options):
    rows = archive.query(f'SELECT ?v {{ ?u dcterms:identifier "{code}" ; {term} ?v }}', **options)
    return sorted(row["v"] for row in rows)


def file_names(archive, **options):
    rows = archive.query("SELECT ?n { ?u a fg:Unit ; fg:file/premis:originalName ?n }", **options)
    return sorted(row["n"] for row in rows)


def picture(path, shade):
    path.parent.mkdir(exist_ok=True)
    Image.new("L", (8, 8), shade).save(path)
    return path


def refused(code, action, *arguments, **options):
    with pytest.raises(fondsgraph.FondsgraphError) as caught:
        action(*arguments, **options)
    assert [finding.code for finding in caught.value.findings] == [code]


def holders(folder, words):
    """The files that hold these words, once unpacked."""
    found = []
    for path in (path for path in folder.rglob("*") if path.is_file()):
        content = path.read_bytes()
        if content.startswith(b"\x1f\x8b"):
            content = gzip.decompress(content)
        elif zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as zipped:
                content = b"".join(map(zipped.read, zipped.namelist()))
        if words.lower().encode() in content.lower():
            found.append(path.relative_to(folder).as_posix())
    return found
