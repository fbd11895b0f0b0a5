"""What a verified bag holds: our own description, another known format, or plain files and folders."""

import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from crosswalks.bagit.checking import Bag
from crosswalks.bagit.tags import DECLARATION, INFO, MANIFEST, OLD_INFO, PAYLOAD
from crosswalks.containers.inner import finding_aid_format, linked_files, merged, read_inner
from crosswalks.containers.loose import keep_for_staff, place_records, readable
from crosswalks.containers.metadata import DESCRIPTION, read_metadata
from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.premis.reading import time_statement
from crosswalks.registry import detect
from crosswalks.zips import open_zip, unpack
from ontology.findings import FondsgraphError, refusal
from ontology.iris import digest, keyed_iri
from ontology.model import Holdings, Unit
from ontology.preservation import new_event
from ontology.terms import DCTERMS, FG, text

_FIELDS = {
    "External-Identifier": DCTERMS.identifier,
    "External-Description": DCTERMS.description,
    "Source-Organization": FG.acquisition,
    "Internal-Sender-Description": FG.staffNote,
}
_GEORGIAN = ("root.xml", "records")
_PACKAGE_MARKS = ("root.xml", "mets.xml", DECLARATION)


def read_bag(folder: Path, job: Job) -> Holdings:
    bag = Bag(folder, job)
    job.stop_on_errors()
    package = bag.package
    if PAYLOAD + DESCRIPTION in bag.records:
        holdings = read_metadata(package, PAYLOAD, job)
    else:
        holdings = _read_payload(bag, job)
        _add_making(holdings, bag, job)
    tag_files = [name for name in package.payload.unlisted((DECLARATION, INFO, OLD_INFO)) if _is_extra(name)]
    keep_for_staff(holdings, package, tag_files, job)
    return holdings


def _is_extra(name: str) -> bool:
    return not name.startswith(PAYLOAD) and not MANIFEST.fullmatch(name)


def _read_payload(bag: Bag, job: Job) -> Holdings:
    package = bag.package
    read = {name: read_inner(format, path, name, job) for name, path, format in _deliveries(bag, job)}
    job.stop_on_errors()
    linked: dict[str, Unit] = {}
    for name, delivery in read.items():
        linked |= linked_files(delivery, name, package, PAYLOAD, job)
    holdings = merged(read.values()) if read else Holdings([_top_unit(bag, job)])
    folders = tuple(name for name in read if name.endswith("/"))
    rest = [name for name in bag.records if name not in read and not name.startswith(folders)]
    if not holdings.roots:
        raise refusal("nothing-described", "The bag's description has no unit. Ingest it by itself.", PAYLOAD)
    place_records(holdings, package, {name: name.removeprefix(PAYLOAD) for name in rest}, job, linked)
    return holdings


def _deliveries(bag: Bag, job: Job) -> Iterator[tuple[str, Path, Format]]:
    """The packages and finding aids in the payload. A folder's name ends in a slash."""
    payload = bag.package.payload
    folders = {name[: at + 1] for name in bag.records for at, letter in enumerate(name) if letter == "/"}
    packages: tuple[str, ...] = ()
    for name in sorted(folders):
        if not name.startswith(packages) and (format := _package_format(payload.folder / name)):
            packages += (name,)
            yield name, payload.folder / name, format
    for name in bag.records:
        path = payload.files[name]
        if name.startswith(packages):
            continue
        if format := finding_aid_format(path) or (_table_format(path) if job.options.mapping else None):
            yield name, path, format
        elif (unzipped := _unzipped_package(path, job)) and (format := detect(unzipped)):
            yield name, unzipped, format


def _package_format(folder: Path) -> Format | None:
    found = detect(folder)
    # Many bags have metadata/descriptive. It takes more to be a Georgian package, even a broken one.
    if found and found.name == "package" and not any(n.name.lower() in _GEORGIAN for n in folder.iterdir()):
        return None
    return found


def _table_format(path: Path) -> Format | None:
    found = detect(path) if path.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".ods") else None
    return found if found and found.name in ("csv", "xlsx") else None


def _unzipped_package(path: Path, job: Job) -> Path | None:
    """Where a zip of one package has been unpacked. Any other zip is a record."""
    if path.suffix.lower() != ".zip":
        return None
    try:
        with open_zip(path) as archive:
            names = [name for name in archive.namelist() if not name.startswith("__MACOSX/")]
    except (zipfile.BadZipFile, NotImplementedError, ValueError, FondsgraphError):
        return None
    tops = {name.partition("/")[0] for name in names}
    top = f"{min(tops)}/" if len(tops) == 1 else ""
    if not any(name.removeprefix(top).lower() in _PACKAGE_MARKS for name in names):
        return None
    folder = Path(tempfile.mkdtemp(dir=job.scratch)) / "package"
    folder.mkdir()
    unpack(path, folder)
    return folder / top


def _top_unit(bag: Bag, job: Job) -> Unit:
    title = bag.info.first("Title", "DC-Title") or readable(bag.package.payload.folder.resolve().name)
    unit = Unit(job.new_iri(), [(DCTERMS.title, text(title))], location=INFO)
    for label, term in _FIELDS.items():
        unit.statements += [(term, text(value)) for value in bag.info.all(label)]
    if not unit.values(DCTERMS.identifier):
        # Unrelated bags share names such as “bag”, and one must not be taken for an update of another.
        unit.add(FG.sourceId, text(f"urn:fondsgraph:bag:{_payload_digest(bag)}"))
    return unit


def _payload_digest(bag: Bag) -> str:
    return digest(*(f"{name} {min(bag.package.checksums[name].items())}".lower() for name in bag.records))


def _add_making(holdings: Holdings, bag: Bag, job: Job) -> None:
    """bag-info.txt names people, so all of it goes where only staff see it."""
    if note := bag.info.written().strip():
        iri = keyed_iri(job.base, "event", "bag", note, _payload_digest(bag))
        tops = [root.iri for root in holdings.roots]
        event = new_event(iri, "information package creation", None, tops, note=note)
        if day := bag.info.first("Bagging-Date", "Packing-Date"):
            event.add(*time_statement(day))
        holdings.events.append(event)
