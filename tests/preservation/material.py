"""An invented fonds with files, and ways to look at an archive that holds it."""

import hashlib

from PIL import Image

FINDING_AID = """<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink">
<eadheader><eadid>mill</eadid><filedesc><titlestmt><titleproper>Mill</titleproper></titlestmt></filedesc>
</eadheader>
<archdesc level="fonds"><did><unitid>M</unitid><unittitle>Exampleton Mill</unittitle>
<origination><corpname>Exampleton Mill Company</corpname></origination></did>
<dsc>
<c level="series"><did><unitid>M/1</unitid><unittitle>Ledgers</unittitle><unitdate>1901-1910</unitdate></did>
  <c level="item"><did><unitid>M/1/1</unitid><unittitle>First ledger</unittitle></did></c>
  <c level="item"><did><unitid>M/1/10</unitid><unittitle>Tenth ledger</unittitle></did></c>
</c>
<c level="item" audience="internal"><did><unitid>M/2</unitid><unittitle>STAFFONLY wages</unittitle></did></c>
</dsc></archdesc></ead>
"""
AWKWARD_NAMES = [
    "a+b c.txt",
    "100% done #1.txt",
    "a%20b%25c%0A.txt",
    "מכתב ראשון.txt",
    "cafe\u0301.txt",
    "caf\u00e9.txt",
    "$HOME.txt",
    "line\u2028break?.txt",
]


def write(folder, files):
    """Gives the paths. A value is text or bytes."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return [folder / name for name in files]


def image(path, shade=0):
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.linear_gradient("L").resize((32, 24)).point(lambda value: (value + shade) % 256).save(path)
    return path


def fill(archive, folder, finding_aid=FINDING_AID):
    assert archive.ingest(*write(folder, {"mill.xml": finding_aid})).ok
    return archive


def files_of(archive, *, public=False):
    """The names of each unit's files, by its code or else its title."""
    rows = archive.query(
        """SELECT ?label ?name { ?u a fg:Unit ; fg:file ?f . ?f premis:originalName ?name
        OPTIONAL { ?f fg:order ?order } OPTIONAL { ?f fg:position ?position }
        OPTIONAL { ?u dcterms:identifier ?code } OPTIONAL { ?u dcterms:title ?title }
        BIND (COALESCE(?code, ?title) AS ?label) } ORDER BY ?order ?position""",
        public=public,
    )
    found = {}
    for row in rows:
        found.setdefault(row["label"], []).append(row["name"])
    return found


def stored(archive_path, content):
    sha256 = hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
    return archive_path / "files" / sha256[:2] / sha256[2:4] / sha256


def overwrite(path, content):
    path.chmod(0o644)
    path.write_bytes(content)


def snapshot_of(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def errors(report):
    return sorted(finding.code for finding in report.findings if finding.severity == "error")


def warnings(report):
    return sorted(finding.code for finding in report.findings if finding.severity == "warning")
