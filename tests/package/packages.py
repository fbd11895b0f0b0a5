"""Making, damaging and comparing packages in tests. Nothing here uses the product's own reading."""

import hashlib
import re
import shutil

from lxml import etree

from tests.reference import SAMPLES

SAMPLE = SAMPLES / "georgia/GE_1"
TURTLE = "metadata/preservation/description.ttl"


def copy_of(package, folder):
    copy = shutil.copytree(package, folder / package.name, copy_function=shutil.copyfile)
    for path in (copy, *copy.rglob("*")):
        path.chmod(0o755)
    return copy


def only(package, pattern):
    (path,) = package.rglob(pattern)
    return path


def edit(path, old, new):
    """Replace every match of the regular expression `old`, of which there must be one."""
    content, count = re.subn(old, new, path.read_text(encoding="utf-8"), flags=re.S)
    assert count, f"{old} is not in {path}"
    path.write_text(content, encoding="utf-8")


def elements(package, name):
    """The attributes of each such element of root.xml, by their local names."""
    found = etree.parse(package / "root.xml", etree.XMLParser(huge_tree=True)).iter(f"{{*}}{name}")
    return [{key.rpartition("}")[2]: value for key, value in element.items()} for element in found]


def reseal(package):
    """State the descriptions' present sizes and checksums, and then the package's."""
    tree = etree.parse(package / "root.xml", etree.XMLParser(huge_tree=True))
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*") if path.is_file()}
    del files["root.xml"]
    digests = {name: hashlib.sha256(path.read_bytes()).hexdigest() for name, path in files.items()}
    by_label = {path.name: name for name, path in files.items()}
    for reference in tree.iter("{*}mdRef"):
        if name := by_label.get(reference.get("LABEL")):
            size = str(files[name].stat().st_size)
            reference.attrib.update({"SIZE": size, "CHECKSUM": digests[name], "CHECKSUMTYPE": "SHA-256"})
    listing = "".join(f"{digests[name]}  {name}\n" for name in sorted(digests, key=str.encode))
    key = next(key for key in tree.getroot().attrib if key.endswith("CHECKSUM"))
    tree.getroot().set(key, hashlib.sha256(listing.encode()).hexdigest())
    tree.write(package / "root.xml", encoding="utf-8")
    return package


def without_turtle(package):
    (package / TURTLE).unlink()
    return reseal(package)


def ingested(archive, path, **options):
    (report,) = archive.ingest(path, **options).inputs
    assert report.status == "ingested", report.findings
    return report


def codes(findings, severity=None):
    return sorted(finding.code for finding in findings if severity in (None, finding.severity))


def outline(archive, unit=None):
    return [(line.depth, line.code, line.title, line.level) for line in archive.tree(unit)]


def graph_of(archive):
    """Every statement of the units, versions, files and their parts, and of the agents and terms named."""
    rows = archive.query(
        """SELECT ?s ?p ?o (LANG(?o) AS ?language) (DATATYPE(?o) AS ?type) {
             ?owner a ?class . VALUES ?class { fg:Unit fg:EarlierVersion premis:File }
             { ?owner ?p ?o . BIND(?owner AS ?s) }
             UNION { ?owner ?link ?s . ?s ?p ?o . FILTER(?link NOT IN (fg:children, fg:allChildren)) }
             FILTER(?p NOT IN (fg:order, fg:deliveryKey))
           }"""
    )
    return {tuple(value.replace(archive.base_url, "") for value in row.values()) for row in rows}
