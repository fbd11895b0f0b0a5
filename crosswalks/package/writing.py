"""Holdings as a package. root.xml comes last, since it states the checksum of all the rest."""

from crosswalks.job import Job
from crosswalks.package.descriptions import description_entries
from crosswalks.package.graph_copy import write_graph
from crosswalks.package.header import header_entry
from crosswalks.package.manifest import SORTED_LISTING, Entry
from crosswalks.package.manifest_writing import write_manifest
from crosswalks.package.migrations import Migrations
from crosswalks.package.names import MANIFEST, RECORDS, Place, places_of
from crosswalks.package.packing import Packer
from crosswalks.package.records import file_entries
from crosswalks.package.reports import write_reports
from crosswalks.package.structure import structure_entry
from crosswalks.payload import RecordNames
from crosswalks.sinks import Sink
from ontology.findings import refusal
from ontology.model import Holdings
from ontology.profiles.georgia import GEORGIA
from ontology.terms import DCTERMS

_REPORTED = ("required-field-missing", "parent-identifier-differs")


def write_package(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    if not holdings.roots:
        raise refusal("no-units", "A package needs a unit of description. Choose another format.")
    packer, places = Packer(sink, name, job.options.checksum), list(places_of(holdings))
    findings = [found for found in GEORGIA.check(holdings, "warning") if found.code in _REPORTED]
    job.findings += findings
    gaps = [found for found in findings if found.code == "required-field-missing"]
    sections = [header_entry(holdings, job, finished=not gaps)]
    sections += description_entries(places, holdings, packer, job)
    sections += _record_sections(places, holdings, packer, job)
    job.stop_on_errors()
    sections.append(structure_entry(places, holdings))
    write_graph(holdings, packer)
    write_reports(holdings, packer)
    top = holdings.roots[0] if len(holdings.roots) == 1 else None
    attributes = {
        "OBJID": " ".join(top.text(DCTERMS.identifier).split() if top else ()) or name,
        "LABEL": top.text(DCTERMS.title) if top else "",
        "CHECKSUM": packer.checksum(),
        "CHECKSUMTYPE": packer.checksum_type,
        "CHECKSUMMETHOD": SORTED_LISTING,
    }
    with sink.open(f"{name}/{MANIFEST}") as stream:
        write_manifest(stream, Entry("mets", attributes, sections), literal=job.options.literal)


def _record_sections(places: list[Place], holdings: Holdings, packer: Packer, job: Job) -> list[Entry]:
    """Write the records, and give every amdSec and then every fileSec."""
    migrations, names = Migrations(holdings, job), RecordNames()
    for place in places:
        names.reserve(f"{RECORDS}/{place.folder}")
    administrative, file_sections = [], []
    done, total = 0, sum(len(place.unit.files) for place in places)
    for place in places:
        sections, entries = migrations.entries(place), []
        for file, entry in zip(place.unit.files, file_entries(place, names, packer, job), strict=True):
            entry.attributes["AMDID"] = " ".join(
                section["ID"] for section, about in sections if file.iri in about
            )
            entries.append(entry)
            job.progress("Writing records", done := done + 1, total)
        administrative += [section for section, _ in sections]
        if entries:
            file_sections.append(Entry("fileSec", {"ID": place.section_id("fileSec")}, entries))
    return administrative + file_sections
