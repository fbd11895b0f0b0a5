"""A package as Holdings. Every file is verified before a description is read."""

from pathlib import Path

from crosswalks.job import Job
from crosswalks.package.assembling import assemble
from crosswalks.package.descriptions import locate_descriptions
from crosswalks.package.graph_copy import read_graph
from crosswalks.package.header import read_header
from crosswalks.package.inspection import Inspection
from crosswalks.package.manifest import NOT_FINISHED, Entry
from crosswalks.package.manifest_reading import check_manifest, read_manifest
from crosswalks.package.names import MANIFEST
from crosswalks.package.records import locate_records
from crosswalks.package.reports import keep_reports
from crosswalks.payload import Payload
from ontology.findings import Severity, has_errors
from ontology.model import Holdings, ParentCode
from ontology.profiles.georgia import GEORGIA, parent_code_by_rule
from ontology.profiles.profile import level_code, list_places
from ontology.terms import DCTERMS, FG


def read_package(folder: Path, job: Job) -> Holdings:
    payload = Payload(folder, job)
    manifest = _manifest(payload, job)
    is_draft = manifest.first("metsHdr")["RECORDSTATUS"] == NOT_FINISHED or job.options.allow_incomplete
    severity: Severity = "warning" if is_draft else "error"
    check_manifest(manifest, severity, job)
    inspection = Inspection(payload, manifest, job)
    descriptions = locate_descriptions(manifest, inspection, job)
    records = locate_records(manifest.all("file"), inspection, job)
    inspection.check_unlisted()
    is_sound = inspection.check_seal() and not has_errors(job.findings)
    if not is_sound and (unchecked := [name for entry, name in records.items() if not entry["CHECKSUM"]]):
        message = "root.xml gives no checksum for these records, so they were not verified. Ask for SHA-256."
        job.warn("checksum-absent", message, list_places(unchecked))
    holdings = read_graph(manifest, records, inspection, job) if is_sound else None
    holdings = holdings or assemble(manifest, descriptions, records, inspection, job)
    job.findings += GEORGIA.check(holdings, severity)
    job.stop_on_errors()
    keep_reports(payload, holdings, read_header(manifest, holdings, job.base), job)
    _name_parents(holdings)
    _remark(manifest, holdings, job)
    return holdings


def _manifest(payload: Payload, job: Job) -> Entry:
    name = next((name for name in payload.files if name.lower() == MANIFEST), None)
    if name is None:
        job.error("missing-file", "The package has no root.xml. Name the folder that holds it.", MANIFEST)
        job.stop_on_errors()
    return read_manifest(payload.files[name or MANIFEST], job)


def _name_parents(holdings: Holdings) -> None:
    """A package made below the fonds goes under its parent, if the archive holds that."""
    for root in holdings.roots:
        is_highest = level_code(root, holdings) == "fonds" or root.text(FG.levelNumber) == "1"
        by_rule = "" if is_highest else parent_code_by_rule(root.text(DCTERMS.identifier))
        if code := root.text(FG.parentIdentifier) or by_rule:
            holdings.parent_codes[root.iri] = ParentCode(code, required=False)


def _remark(manifest: Entry, holdings: Holdings, job: Job) -> None:
    codes = [" ".join(code.split()) for code in holdings.roots[0].texts(DCTERMS.identifier)]
    if len(holdings.roots) == 1 and codes and manifest["OBJID"] not in ("", *codes):
        message = f"OBJID is “{manifest['OBJID']}”, but the top unit is “{min(codes)}”. Correct one of them."
        job.warn("package-identifier-differs", message, manifest.location)
    if elsewhere := sum(file.content is None for file in holdings.files()):
        message = (
            f"{elsewhere:,} record(s) stay on a server. Their addresses are kept, and nothing was fetched."
        )
        job.warn("records-elsewhere", message, MANIFEST)
