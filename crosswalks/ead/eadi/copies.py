"""Digital copies: files that travel beside the XML file, named by `digitalCopies/file/@path`."""

import posixpath
import unicodedata
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from lxml import etree

from crosswalks.ead import access, layout
from crosswalks.ead.dialect import Context
from crosswalks.ead.prose import tidy
from crosswalks.ead.supplying import child, closures_on
from crosswalks.payload import RecordNames, is_remote, leaves_package, safe_name
from crosswalks.xml.trees import Element
from crosswalks.xml.writing import xml_safe
from ontology.closures import DESCRIPTION, FILES, Closure, close
from ontology.iris import slug_of
from ontology.model import File
from ontology.preservation import new_file
from ontology.terms import DCTERMS, FG, PREMIS, text


def read_copies(unit_element: Element, context: Context) -> None:
    for element in unit_element.xpath("digitalcopies/file | did/digitalcopies/file"):
        path = element.get("path", "").strip()
        if file := _file_at(path, context) if path else None:
            element.attrib.pop("path", "")
            _describe(file, element)
            context.unit.files.append(file)
            layout.remove(element)


def _file_at(path: str, context: Context) -> File | None:
    job, place = context.job, context.unit.location
    if is_remote(path):
        file = new_file(job.new_iri(), unquote(path.rstrip("/").rpartition("/")[2]), None)
        file.add(FG.heldElsewhere, text(path))
        return file
    folder = context.memory[Path].parent
    found = None if leaves_package(path) else _find(folder, path, context)
    if leaves_package(path) or (found and not found.resolve().is_relative_to(folder.resolve())):
        message = (
            f"The path “{path}” leads out of the XML file's folder. Put the file in it, with a relative path."
        )
        job.error("path-outside-package", message, place)
    elif found:
        file = new_file(job.new_iri(), found.name, found)
        file.add(FG.copyPath, text(found.relative_to(folder).as_posix()))
        return file
    else:
        say = job.warn if job.options.allow_incomplete else job.error
        say("missing-file", f"“{path}” is not beside the XML file. Add the file, or correct its path.", place)
    return None


def _find(folder: Path, path: str, context: Context) -> Path | None:
    """As written or percent-encoded, or else in any case and Unicode form, as on Windows and macOS."""
    readings = [posixpath.normpath(each.replace("\\", "/")) for each in (path, unquote(path))]
    with suppress(OSError, ValueError):
        for reading in readings:
            if (folder / reading).is_file():
                return folder / reading
        for reading in readings:
            matches = [folder]
            for name in reading.split("/"):
                matches = [
                    entry for above in matches for entry in _listing(above, context).get(_key(name), ())
                ]
            if len(matches) == 1 and matches[0].is_file():
                return matches[0]
    return None


def _listing(folder: Path, context: Context) -> dict[str, list[Path]]:
    if folder not in context.memory:
        context.memory[folder] = {}
        for entry in folder.iterdir() if folder.is_dir() else ():
            context.memory[folder].setdefault(_key(entry.name), []).append(entry)
    listing: dict[str, list[Path]] = context.memory[folder]
    return listing


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _describe(file: File, element: Element) -> None:
    if kind := element.attrib.pop("type", "").strip():
        file.add(FG.copyType, text(kind))
    closures = [closure for closure, _ in access.take_stated(element)]
    if layout.is_within_internal(element) and not any(c.scope in (FILES, DESCRIPTION) for c in closures):
        closures.append(Closure(FILES))
    for closure in closures:
        close(file, closure)
    element.attrib.pop("audience", "")
    tidy(element)
    if element.attrib or len(element) or element.text:
        layout.keep_layout(file, element, "eadi", may_be_internal=True)


def write_copies(unit_element: Element, context: Context) -> None:
    """The files to be written are gathered in the context's memory, under `File`."""
    for file in context.unit.files:
        path = _claim(file, context) if file.content else file.text(FG.heldElsewhere)
        if not path:
            message = f"The archive does not hold “{file.text(PREMIS.originalName)}”, so it is left out."
            context.job.warn("file-not-held", message, context.unit.iri.value)
            continue
        element = _element_of(file)
        if kind := file.text(FG.copyType) or file.text(DCTERMS.format).partition("/")[0]:
            element.set("type", xml_safe(kind))
        element.set("path", xml_safe(path))
        closures = closures_on(file, context)
        if any(closure.scope in (FILES, DESCRIPTION) for closure in access.in_force(closures, context.job)):
            element.set("audience", "internal")
        access.state_closures(element, closures)
        child(unit_element, "digitalcopies").append(element)


def _element_of(file: File) -> Element:
    with suppress(ValueError):
        element = layout.parse_layout(file.text(FG.staffLayout) or file.text(FG.layout))[1]
        if element.tag == "file":
            return element
    return etree.Element("file")


def _claim(file: File, context: Context) -> str:
    """The path that it came with, or else one in a folder named for its unit."""
    *folders, name = file.text(FG.copyPath).split("/")
    if not name:
        folders, name = ["copies", slug_of(context.unit.iri)], file.text(PREMIS.originalName)
    names: RecordNames = context.memory[RecordNames]
    path = names.claim("/".join(safe_name(folder) for folder in folders), name)
    context.memory[File][path] = file.content
    return path
