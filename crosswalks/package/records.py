"""The fileSec: each record, with its fixity, its address and its closures."""

from collections.abc import Iterator
from urllib.parse import quote

from pyoxigraph import NamedNode

from crosswalks.checksums import CHECKSUM_TYPES, checksum_type_named, digest_file
from crosswalks.job import Job
from crosswalks.package.inspection import Inspection, local_links
from crosswalks.package.manifest import Entry, date_time
from crosswalks.package.names import RECORDS, Place, key_in
from crosswalks.package.packing import Packer
from crosswalks.payload import RecordNames, href, is_remote, leaves_package
from crosswalks.xml.datatypes import is_uri
from ontology.closures import COPYING, DESCRIPTION, FILES, Closure, close, closures_of
from ontology.iris import keyed_iri
from ontology.model import File, Part, Unit
from ontology.preservation import new_file, sha256_fixity, sha256_of
from ontology.terms import DCTERMS, FG, PREMIS, RDF, RDFS, integer, text

_UNKNOWN_MEDIA_TYPE = "application/octet-stream"
_SCOPES = {"files": FILES, "copying": COPYING}


def file_entries(place: Place, names: RecordNames, packer: Packer, job: Job) -> Iterator[Entry]:
    """Write a unit's records, and give the entry of each."""
    folder = f"{RECORDS}/{place.folder}"
    for position, file in enumerate(place.unit.files, 1):
        path = names.claim(folder, _name_at(place, position)) if file.content and job.options.records else ""
        yield _entry(place, position, path, _fixity(file, path, packer, job), job.base)


def linked_entries(place: Place, job: Job) -> Iterator[Entry]:
    """The entries of records that stay on the server."""
    for position, file in enumerate(place.unit.files, 1):
        yield _entry(place, position, "", _known_fixity(file), job.base)


def _name_at(place: Place, position: int) -> str:
    return place.unit.files[position - 1].text(PREMIS.originalName).strip() or f"{place.slug}_{position}"


def _entry(place: Place, position: int, path: str, fixity: dict[str, str], base: str) -> Entry:
    file = place.unit.files[position - 1]
    address, owner = _address(file, base), file.text(FG.ownerUri)
    media_type = file.text(DCTERMS.format)
    attributes = {
        "ID": place.file_id(position),
        "MIMETYPE": media_type if "/" in media_type.strip("/") else _UNKNOWN_MEDIA_TYPE,
        "NAME": _name_at(place, position),
        "CREATED": date_time(file.text(FG.fileCreated)),
        **fixity,
        "OWNERID": owner if path and is_remote(owner) else address,
        "DMDID": place.section_id("dmdSec"),
        "SCANEROPERATOR": file.text(FG.operator),
        "CLOSURES": " ".join(sorted(_closure_words(file, place.unit))),
    }
    if not path and "://" not in address:
        # A URN, an ARK or a DOI names the record, and is no link.
        return Entry("file", attributes)
    return Entry("file", attributes, [Entry("FLocat", {"LOCTYPE": "URL", "HREF": href(path) or address})])


def locate_records(entries: list[Entry], inspection: Inspection, job: Job) -> dict[Entry, str]:
    """Find and verify each record. One that stays on a server is left out of the result."""
    found: dict[Entry, str] = {}
    absent = []
    for done, entry in enumerate(entries):
        job.progress("Verifying records", done, len(entries))
        owner = key_in(entry["DMDID"] or entry["ID"]).partition(".")[0]
        if links := local_links(entry):
            name = inspection.follow(links[0], entry, RECORDS)
        elif leaves_package(entry["NAME"]):
            name = inspection.follow(entry["NAME"], entry, RECORDS)
        elif inspection.is_ours and (_remote_link(entry) or _is_only_named(entry)):
            continue
        elif not (name := inspection.search(entry["NAME"] or entry["OWNERID"], entry, RECORDS, owner)):
            absent.append(entry)
        if name:
            inspection.verify(name, entry)
            found[entry] = name
    has_records = bool(found) or (inspection.payload.folder / RECORDS).is_dir()
    for entry in absent:
        if not _remote_link(entry) and (has_records or not is_remote(entry["OWNERID"])):
            message = (
                f"“{entry['NAME'] or entry['ID']}” is listed but is not in the package. Add it. If the"
                " records stay on a server, leave out the records folder and give their addresses in OWNERID."
            )
            job.error("missing-file", message, entry.location)
    return found


def file_from_entry(entry: Entry, name: str, inspection: Inspection, job: Job) -> File:
    """`name` is the record's path in the package, or "" if it stays on a server."""
    content = inspection.payload.files.get(name)
    original = entry["NAME"].replace("\\", "/").rpartition("/")[2] or name.rpartition("/")[2] or entry["ID"]
    file = new_file(job.new_iri(), original, content)
    stated = {
        DCTERMS.format: entry["MIMETYPE"].lower().replace(_UNKNOWN_MEDIA_TYPE, ""),
        FG.fileCreated: date_time(entry["CREATED"]) or entry["CREATED"],
        FG.ownerUri: entry["OWNERID"],
        FG.operator: entry["SCANEROPERATOR"],
    }
    file.statements += [(term, text(value)) for term, value in stated.items() if value]
    for word in entry["CLOSURES"].split():
        scope, _, opens_on = word.partition(":")
        close(file, Closure(_SCOPES.get(scope, FILES), opens_on=date_time(opens_on)[:10]))
    if content is None:
        hold_elsewhere(file, entry)
        if entry["SIZE"].isdecimal() and len(entry["SIZE"]) < 19:
            file.add(PREMIS.size, integer(int(entry["SIZE"])))
        if entry["CHECKSUM"]:
            file.add(PREMIS.fixity, _stated_fixity(entry["CHECKSUMTYPE"], entry["CHECKSUM"].lower()))
    return file


def hold_elsewhere(file: File, entry: Entry) -> None:
    if not file.values(FG.heldElsewhere):
        file.add(FG.heldElsewhere, text(_remote_link(entry) or entry["OWNERID"]))


def _remote_link(entry: Entry) -> str:
    return next((link["HREF"] for link in entry.children if is_remote(link["HREF"])), "")


def _is_only_named(entry: Entry) -> bool:
    return not entry.children and is_remote(entry["OWNERID"]) and "://" not in entry["OWNERID"]


def _address(file: File, base: str) -> str:
    """Where the bytes can be had. The file's own IRI is the page about it."""
    served = f"{file.iri.value}/content" if file.content else file.iri.value
    for address in (file.text(FG.heldElsewhere), served):
        link = quote(address, safe="%/:?#[]@!$&'()*+,;=~")
        if is_remote(link) and is_uri(link):
            return link
    return keyed_iri(base, "file", file.iri.value).value


def _fixity(file: File, path: str, packer: Packer, job: Job) -> dict[str, str]:
    """Copy the record to `path`, unless that is "", and give the attributes that state its fixity."""
    kept = sha256_of(file)
    if file.content is None or (kept and not path and packer.checksum_type == "SHA-256"):
        return _known_fixity(file)
    place = f"{file.text(PREMIS.originalName)} ({file.iri.value})"
    remedy = "Restore it with `fondsgraph audit --repair-from BACKUP`."
    if not file.content.is_file():
        job.error("stored-file-missing", f"The content of this file is gone. {remedy}", place)
        return {}
    types = {packer.checksum_type, "SHA-256"}
    digests = packer.copy(path, file.content) if path else digest_file(file.content, types)
    if kept and kept != digests["SHA-256"]:
        job.error("stored-file-altered", f"This file no longer has its recorded checksum. {remedy}", place)
    return packer.fixity(file.content.stat().st_size, digests[packer.checksum_type])


def _known_fixity(file: File) -> dict[str, str]:
    size = file.text(PREMIS.size)
    attributes = {"SIZE": size if size.isdecimal() else ""}
    known = sorted((part.text(RDFS.label), part.text(RDF.value)) for part in file.parts(PREMIS.fixity))
    for checksum_type, digest in (("SHA-256", sha256_of(file)), *known):
        if digest and checksum_type in (*CHECKSUM_TYPES, "MNP"):
            return attributes | {"CHECKSUM": digest, "CHECKSUMTYPE": checksum_type}
    return attributes


def _stated_fixity(checksum_type: str, digest: str) -> Part:
    name = checksum_type_named(checksum_type) or checksum_type
    if name == "SHA-256" and len(digest) == 64 and not digest.strip("0123456789abcdef"):
        return sha256_fixity(digest)
    return Part([(RDF.type, PREMIS.Fixity), (RDFS.label, text(name)), (RDF.value, text(digest))])


def _closure_words(file: File, unit: Unit) -> set[str]:
    """The closures of this one file, such as `files:2030-01-01`. Those of a whole unit are in its EAD."""
    words: dict[NamedNode, str] = {DESCRIPTION: "files", FG.file: "files", FILES: "files", COPYING: "copying"}
    closures = closures_of(file) + [c for c in closures_of(unit) if c.covers(FG.file, file.iri)]
    return {f"{words[c.scope]}:{c.opens_on}".rstrip(":") for c in closures if c.scope in words}
