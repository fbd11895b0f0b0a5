"""What the official schemas and the loss tool say of a tree, and the real files to try."""

import copy

from lxml import etree

from crosswalks.ead.grammar import grammar_of
from crosswalks.xml.reading import XLINK
from tests.ead import aids
from tests.reference import CORPUS, schema_errors

SCHEMAS = {"ead": "ead2002/ead.xsd", "ead3": "ead3/ead3.xsd", "apeead": "apeead/apeEAD.xsd"}


def real_files(*folders, smaller_than=10**9):
    paths = (path for folder in folders for path in sorted((CORPUS / folder).glob("*.xml")))
    return [path for path in paths if path.stat().st_size < smaller_than]


def errors_in(root, version):
    return schema_errors(SCHEMAS[version], etree.tostring(root))


def in_namespace(root, version):
    """A copy with every element of the root's namespace in that of `version`."""
    old, new = etree.QName(root).namespace, grammar_of(version).namespace
    moved = etree.Element(f"{{{new}}}ead", dict(root.attrib), nsmap={None: new, "xlink": XLINK})
    moved.text = root.text
    moved.extend(copy.deepcopy(root))
    for element in moved.iter(f"{{{old or ''}}}*"):
        element.tag = f"{{{new}}}{etree.QName(element).localname}"
    etree.cleanup_namespaces(moved, keep_ns_prefixes=["xlink"])
    return moved


def losses(source_path, export_path):
    """The loss tool's lines, and the share of words that moved to another element."""
    totals, lines = aids.losses(source_path, export_path)
    return lines, totals["words moved"] / max(totals["words"], 1)


def tree_losses(before, after, folder):
    for name, root in (("before.xml", before), ("after.xml", after)):
        (folder / name).write_bytes(etree.tostring(root))
    return losses(folder / "before.xml", folder / "after.xml")


def public_text(root):
    """All text and values that are not inside something internal."""
    if root.get("audience", "").strip().lower() == "internal":
        return ""
    inner = (f"{public_text(child)} {child.tail or ''}" for child in root)
    return " ".join([*root.attrib.values(), root.text or "", *inner])
