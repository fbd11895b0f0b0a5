"""What a verified E-ARK package holds. It is our own description, or another system's."""

import binascii
import posixpath
import tempfile
from base64 import b64decode
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from lxml import etree

from crosswalks.checksums import verify_file
from crosswalks.containers.inner import finding_aid_format, linked_files, merged, read_inner
from crosswalks.containers.loose import keep_for_staff, place_records
from crosswalks.containers.metadata import DESCRIPTION, read_metadata
from crosswalks.eark.checking import Element, Package
from crosswalks.eark.names import REPRESENTATIONS, record_path
from crosswalks.job import Job
from crosswalks.premis import NAMESPACES, read_premis
from crosswalks.registry import format_named
from crosswalks.xml.reading import parse_xml, root_name
from ontology.findings import FondsgraphError, has_errors
from ontology.model import File, Holdings, Unit
from ontology.preservation import new_file
from ontology.terms import DCTERMS, FG, text


def read_package(folder: Path, job: Job) -> Holdings:
    package = Package(folder, job)
    job.stop_on_errors()
    files = package.files
    if DESCRIPTION in files.checksums:
        holdings = read_metadata(files, "", job)
        keep_for_staff(holdings, files, files.payload.unlisted([*files.checksums, package.name]), job)
        return holdings
    holdings, linked = _description(package, job)
    records = _records(package)
    placed = place_records(holdings, files, records, job, linked)
    for reference in package.references:
        if reference.name in placed and (created := reference.element.get("CREATED")):
            placed[reference.name].replace(FG.fileCreated, text(created))
    holdings.roots[0].files += [*_files_elsewhere(package, job), *_embedded_files(package, job)]
    _add_events(package, holdings, placed, job)
    keep_for_staff(holdings, files, _supporting(package, records), job)
    return holdings


def _supporting(package: Package, records: dict[str, str]) -> list[str]:
    """Documentation and metadata. The METS files and the schemas stay in the input, which is kept too."""
    others = package.files.payload.unlisted([*records, *package.documents])
    return [name for name in others if "schemas" not in name.lower().split("/")[:-1]]


def _records(package: Package) -> dict[str, str]:
    """With several representations, each one's name heads the paths of its records."""
    paths = {name: found for name in package.files.checksums if (found := record_path(name))}
    is_single = len({representation for representation, _ in paths.values()}) == 1
    return {name: path if is_single else f"{kind}/{path}" for name, (kind, path) in paths.items()}


def _description(package: Package, job: Job) -> tuple[Holdings, dict[str, Unit]]:
    """From the finding aids, or else the Dublin Core, or else the package's label."""
    sources = list(_descriptive_files(package, job))
    aids = [(name, path, found) for name, path, _ in sources if (found := finding_aid_format(path))]
    chosen = [aid for aid in aids if not aid[0].lower().startswith(REPRESENTATIONS)] or aids[:1]
    for name, _, _ in (aid for aid in aids if aid not in chosen):
        message = "A representation's own finding aid is not read. It is kept as a file for staff."
        job.warn("description-not-read", message, name)
    read = [(name, read_inner(format, path, name, job)) for name, path, format in chosen]
    job.stop_on_errors()
    linked: dict[str, Unit] = {}
    for name, aid in read:
        linked |= linked_files(aid, name, package.files, REPRESENTATIONS, job)
    if any(aid.roots for _, aid in read):
        return merged(aid for _, aid in read), linked
    records = (_dublin_core(name, path, job) for name, path, kind in sources if kind == "DC")
    holdings = next(filter(None, records), None) or Holdings([Unit(job.new_iri(), location=package.name)])
    top, identifier = holdings.roots[0], package.mets.get("OBJID", "").strip()
    if not top.values(DCTERMS.title):
        top.add(DCTERMS.title, text(package.mets.get("LABEL", "").strip() or identifier))
    if identifier not in top.texts(DCTERMS.identifier):
        top.add(
            FG.otherIdentifier if top.values(DCTERMS.identifier) else DCTERMS.identifier, text(identifier)
        )
    return holdings, {}


def _descriptive_files(package: Package, job: Job) -> Iterator[tuple[str, Path, str]]:
    """The name, content and MDTYPE of each current description."""
    names = {reference.element: reference.name for reference in package.references if reference.name}
    seen = set()
    for document, mets in package.documents.items():
        for section in mets.iterfind("{*}dmdSec"):
            for holder in section if section.get("STATUS", "").upper() != "SUPERSEDED" else ():
                if (name := names.get(holder)) and name not in seen:
                    seen.add(name)
                    yield name, package.files.payload.files[name], holder.get("MDTYPE", "")
                elif (wrapped := holder.find("{*}xmlData")) is not None and len(wrapped):
                    is_document = len(wrapped) == 1 and len(wrapped[0])
                    content = etree.tostring(wrapped[0] if is_document else wrapped, encoding="utf-8")
                    place = f"{document}, dmdSec {section.get('ID', '')}"
                    yield place, _in_scratch(content, "description.xml", job), holder.get("MDTYPE", "")


def _dublin_core(name: str, path: Path, job: Job) -> Holdings | None:
    trial = replace(job, findings=[])
    holdings = read_inner(format_named("dc"), path, name, trial)
    if holdings.roots and not has_errors(trial.findings):
        job.findings += trial.findings
        return holdings
    job.warn("description-not-read", "This is not Dublin Core that can be read. It is kept for staff.", name)
    return None


def _files_elsewhere(package: Package, job: Job) -> Iterator[File]:
    for reference in package.references:
        if reference.address and etree.QName(reference.element).localname == "file":
            name = unquote(posixpath.basename(reference.address.rstrip("/")))
            file = new_file(job.new_iri(), name, None, reference.element.get("MIMETYPE", ""))
            file.add(FG.heldElsewhere, text(reference.address))
            yield file


def _embedded_files(package: Package, job: Job) -> Iterator[File]:
    for document, mets in package.documents.items():
        for element in mets.iterfind("{*}fileSec//{*}file"):
            if (encoded := element.findtext("{*}FContent/{*}binData")) is None:
                continue
            place = f"{document}, line {element.sourceline}"
            try:
                path = _in_scratch(b64decode(encoded), "content", job)
            except (binascii.Error, ValueError):
                job.error("unreadable-file", "This content is not Base64. Make the package again.", place)
                continue
            if checksum := element.get("CHECKSUM"):
                verify_file(path, element.get("CHECKSUMTYPE", ""), checksum, job, place)
            yield new_file(job.new_iri(), element.get("ID", "file"), path, element.get("MIMETYPE", ""))


def _in_scratch(content: bytes, name: str, job: Job) -> Path:
    path = Path(tempfile.mkdtemp(dir=job.scratch)) / name
    path.write_bytes(content)
    return path


def _add_events(package: Package, holdings: Holdings, placed: dict[str, File], job: Job) -> None:
    payload = package.files.payload

    def find(key: str) -> File | None:
        names = [name] if (name := payload.find(key)) else payload.named(key)
        return placed.get(names[0]) if len(names) == 1 else None

    # One document may hold an event, and another its agent or object.
    together = etree.Element("premis")
    together.extend(list(_premis_documents(package, job)))
    read_premis(together, holdings, find, job, package.name)


def _premis_documents(package: Package, job: Job) -> Iterator[Element]:
    for mets in package.documents.values():
        yield from mets.iterfind("{*}amdSec/*/{*}mdWrap/{*}xmlData")
    for name in package.files.checksums:
        path = package.files.payload.files[name]
        if not record_path(name) and (root := root_name(path)) and root[0] in NAMESPACES:
            try:
                yield parse_xml(path, job)
            except FondsgraphError as error:
                message = f"{error.findings[0].message} Its events are not read; it is kept for staff."
                job.warn("events-not-read", message, name)
