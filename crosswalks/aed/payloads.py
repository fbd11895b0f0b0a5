"""The files in an AED's `doc` elements, out of them and back in."""

import codecs
import zipfile
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from crosswalks.aed.components import Element, stated
from crosswalks.aed.encapsulation import Capsule, Encapsulator
from crosswalks.aed.roles import HOLDERS, SIGNED_BY, Role, Slot
from crosswalks.aed.rules import place
from crosswalks.job import Job
from crosswalks.signatures.der import is_signed_data
from crosswalks.zips import open_zip
from ontology.findings import FondsgraphError
from ontology.model import File
from ontology.preservation import new_file
from ontology.terms import FG, integer, text

_OPTIONAL = ("app", "rec_content", "rec_sign")
# An AED gives its files no names, so each gets the suffix that its first bytes call for.
_SUFFIXES = (
    (b"%PDF-", "pdf"),
    (b"\x89PNG", "png"),
    (b"\xff\xd8\xff", "jpg"),
    ((b"II*\0", b"MM\0*"), "tif"),
    (b"GIF8", "gif"),
    (b"{\\rtf", "rtf"),
    ((b"<?xml", codecs.BOM_UTF8 + b"<?xml"), "xml"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "txt"),
)
_ZIPPED = {"word/document.xml": "docx", "xl/workbook.xml": "xlsx", "ppt/presentation.xml": "pptx"}
_STATED_SUFFIXES = ("doc", "xls", "ppt", "odt", "ods", "odp", "djvu", "mp3", "mp4", "wav", "avi")
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\f\r"))


def take_payloads(capsule: Capsule, scratch: Path, source: str, job: Job) -> list[File]:
    """Decode every file, and leave its attribute empty."""
    files = []
    stated_format = stated(capsule.root.find("doc.repr/soft.envir"), "type").lower().lstrip(".")
    for serial, (holder, attribute, slot) in enumerate(_slots(capsule.root)):
        if value := stated(holder, attribute):
            holder.set(attribute, "")
            content = scratch / str(serial)
            try:
                capsule.decode(value, content)
            except ValueError as error:
                message = f"{attribute} is not Base64 ({str(error).lower()}). Encode that file again."
                job.error("aed-base64", message, place(source, holder))
            hint = stated_format if slot.role in (Role.DOCUMENT, Role.CONTENT) else ""
            suffix = "p7s" if slot.role in SIGNED_BY else _suffix(content, hint)
            files.append(file_in(slot, f"{_stem(slot)}.{suffix}", content, job))
        elif slot.role is Role.DOCUMENT and attribute in holder.attrib:
            message = "record is empty, so the document itself is absent. Ask for the file again."
            job.warn("aed-no-document", message, place(source, holder))
    return files


def file_in(slot: Slot, name: str, content: Path, job: Job) -> File:
    file = new_file(job.new_iri(), name, content)
    file.add(FG.payloadRole, text(slot.role.value))
    file.add(FG.groupNumber, integer(slot.group))
    file.add(FG.itemNumber, integer(slot.item))
    return file


def write_payloads(parent: Element, contents: dict[Slot, File], encapsulator: Encapsulator) -> None:
    def items(tag: str, group: int) -> list[int]:
        roles = HOLDERS[tag].values()
        return sorted({slot.item for slot in contents if slot.group == group and slot.role in roles})

    def add(holder: Element, tag: str, group: int, item: int = 1) -> Element:
        element = etree.SubElement(holder, tag)
        for attribute, role in HOLDERS[tag].items():
            if (
                mark := encapsulator.mark(contents.get(Slot(role, group, item)))
            ) or attribute not in _OPTIONAL:
                element.set(attribute, mark)
        return element

    for group in sorted({slot.group for slot in contents}) or [1]:
        document = add(parent, "doc", group)
        for item in items("app.rec", group) or [1]:
            add(document, "app.rec", group, item)
        if items("sep.object", group) or items("app.content", group):
            separate = add(document, "sep.object", group)
            for item in items("app.content", group):
                add(separate, "app.content", group, item)


def _slots(root: Element) -> Iterator[tuple[Element, str, Slot]]:
    for group, document in enumerate(root.iterfind("preserv/doc"), 1):
        for tag, roles in HOLDERS.items():
            for item, holder in enumerate(document.iter(tag), 1):
                yield from ((holder, name, Slot(role, group, item)) for name, role in roles.items())


def _stem(slot: Slot) -> str:
    numbers = (slot.group, slot.item) if slot.group > 1 else (slot.item,) if slot.item > 1 else ()
    return "-".join((slot.role.value, *map(str, numbers)))


def _suffix(content: Path, stated_format: str) -> str:
    with content.open("rb") as stream:
        head = stream.read(4096)
    if is_signed_data(head):
        return "p7s"
    if known := next((suffix for start, suffix in _SUFFIXES if head.startswith(start)), ""):
        return known
    if stated_format in _STATED_SUFFIXES:
        return stated_format
    if head.startswith(b"PK\3\4"):
        return _zip_suffix(content)
    return "txt" if head.translate(None, _CONTROLS) == head else "bin"


def _zip_suffix(content: Path) -> str:
    try:
        with open_zip(content) as archive:
            return next((_ZIPPED[name] for name in archive.namelist() if name in _ZIPPED), "zip")
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError, FondsgraphError):
        return "zip"
