"""root.xml out: as valid METS, or with the names as the standard's tables print them."""

from typing import IO

from crosswalks.package.manifest import CSIP, EXTENSION, METS, Entry
from crosswalks.xml.reading import XLINK
from crosswalks.xml.streaming import XmlStream

_IN_BOTH_FORMS = {
    "OAISPACKAGETYPE": "csip:OAISPACKAGETYPE",
    "NOTETYPE": "csip:NOTETYPE",
    "HREF": "xlink:href",
}
_NOT_IN_METS = {
    "mets": ("CHECKSUM", "CHECKSUMTYPE", "CHECKSUMMETHOD"),
    "amdSec": ("GROUPID", "CREATED", "STATUS", "TOOL", "MIGRATIONDATE", "MIGRATIONDATA"),
    "file": ("NAME", "SCANEROPERATOR", "CLOSURES"),
}
_IN_VALID_FORM = {
    element: _IN_BOTH_FORMS | {"AMDID": "ADMID"} | {name: f"fg:{name}" for name in names}
    for element, names in (_NOT_IN_METS | {"div": ()}).items()
}


def write_manifest(stream: IO[bytes], manifest: Entry, *, literal: bool) -> None:
    """`manifest` has a fileSec for each unit with files, as the standard does."""
    xml, renamed = XmlStream(stream), {} if literal else _IN_VALID_FORM
    namespaces = {"xmlns": METS, "xmlns:xlink": XLINK, "xmlns:csip": CSIP}
    namespaces["xmlns:fg"] = "" if literal else EXTENSION
    children = manifest.children if literal else _with_one_file_section(manifest.children)
    waiting: list[Entry | None] = [Entry("mets", namespaces | manifest.attributes, children)]
    while waiting:
        if (entry := waiting.pop()) is None:
            xml.end()
            continue
        names = renamed.get(entry.name, _IN_BOTH_FORMS)
        attributes = {names.get(name, name): value for name, value in entry.attributes.items()}
        if entry.children:
            xml.start(entry.name, attributes)
            waiting += [None, *reversed(entry.children)]
        else:
            xml.leaf(entry.name, entry.text, attributes)


def _with_one_file_section(sections: list[Entry]) -> list[Entry]:
    *others, structure = (section for section in sections if section.name != "fileSec")
    groups = [Entry("fileGrp", s.attributes, s.children) for s in sections if s.name == "fileSec"]
    return [*others, *([Entry("fileSec", children=groups)] if groups else []), structure]
