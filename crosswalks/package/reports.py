"""metadata/preservation: PREMIS for the files and events, and the reports of the depositor's own tools."""

import posixpath

from crosswalks.job import Job
from crosswalks.package.names import GRAPH, HISTORY, PRESERVATION
from crosswalks.package.packing import Packer
from crosswalks.payload import Payload, RecordNames
from crosswalks.premis import NAMESPACES, read_premis, write_premis
from crosswalks.premis.reading import Finder
from crosswalks.xml.reading import parse_xml, root_name
from ontology.findings import FondsgraphError
from ontology.model import Holdings, Part, Resource
from ontology.profiles.profile import list_places
from ontology.terms import FG, PREMIS, RDF, text

_LARGEST_REPORT = 1024 * 1024


def write_reports(holdings: Holdings, packer: Packer) -> None:
    with packer.open(HISTORY) as stream:
        write_premis(stream, [*holdings.units(), *holdings.files()], holdings.events, holdings.entities)
    names = RecordNames()
    names.reserve(GRAPH)
    names.reserve(HISTORY)
    for name, report in sorted(_kept(holdings)):
        packer.add(names.claim(PRESERVATION, name), report.encode())


def read_events(payload: Payload, holdings: Holdings, find: Finder, job: Job) -> None:
    for name in filter(lambda name: _is_premis(payload, name), _names(payload)):
        try:
            read_premis(parse_xml(payload.files[name], job), holdings, find, job, name)
        except FondsgraphError as error:
            job.findings += error.findings


def keep_reports(payload: Payload, holdings: Holdings, creation: Resource, job: Job) -> None:
    """Reports in text are kept with the package's creation, so that they go out with it again."""
    known, others = {report for _, report in _kept(holdings)}, []
    for name in (name for name in _names(payload) if name != GRAPH and not _is_premis(payload, name)):
        if (report := _text_of(payload, name)) is None:
            others.append(name)
        elif report not in known:
            own_name = text(posixpath.basename(name).encode(errors="replace").decode())
            creation.add(FG.packageReport, Part([(PREMIS.originalName, own_name), (RDF.value, text(report))]))
    if others:
        message = (
            "Reports over 1 MB, or not in UTF-8 text, stay in the kept source and are not exported again."
        )
        job.warn("report-not-carried", message, list_places(others))


def _kept(holdings: Holdings) -> set[tuple[str, str]]:
    parts = (part for event in holdings.events for part in event.parts(FG.packageReport))
    return {(part.text(PREMIS.originalName), part.text(RDF.value)) for part in parts}


def _names(payload: Payload) -> list[str]:
    return [name for name in payload.unlisted(()) if name.lower().startswith(f"{PRESERVATION}/")]


def _is_premis(payload: Payload, name: str) -> bool:
    root = root_name(payload.files[name])
    return root is not None and root[0] in NAMESPACES


def _text_of(payload: Payload, name: str) -> str | None:
    path = payload.files[name]
    try:
        report = path.read_bytes().decode() if path.stat().st_size <= _LARGEST_REPORT else None
    except UnicodeDecodeError:
        return None
    return None if report is None or "\0" in report else report
