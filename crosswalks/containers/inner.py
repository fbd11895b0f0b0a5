"""Deliveries in other formats that a container holds."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from crosswalks.containers.verified import Verified
from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.registry import detect
from crosswalks.xml.reading import XLINK, parse_xml, root_name
from ontology.findings import Finding, FondsgraphError
from ontology.model import Holdings, Unit

# A spreadsheet or an RDF file in a container is far more often a record than its description.
_FINDING_AIDS = ("ead", "ead3", "apeead", "eadi", "aed")
_LINKS = ("{*}dao", "{*}daoloc")
_COMPONENTS = ("{*}archdesc", "{*}c", *(f"{{*}}c{depth:02}" for depth in range(1, 13)))


def finding_aid_format(path: Path) -> Format | None:
    found = detect(path) if path.suffix.lower() in (".xml", ".ead") else None
    return found if found and found.name in _FINDING_AIDS else None


def read_inner(format: Format, path: Path, name: str, job: Job) -> Holdings:
    """Read a delivery that the container has as `name`. Its findings are placed there."""
    assert format.read
    own = replace(job, findings=[])
    try:
        return format.read(path, own)
    except FondsgraphError as error:
        own.findings += [finding for finding in error.findings if finding not in own.findings]
        return Holdings()
    finally:
        job.findings += [_placed(finding, path, name) for finding in own.findings]


def _placed(finding: Finding, path: Path, name: str) -> Finding:
    place = finding.location.removeprefix(str(path)).removeprefix(path.name if path.is_file() else "")
    return replace(finding, location=", ".join(filter(None, (name, place.lstrip(",/ ")))))


def merged(deliveries: Iterable[Holdings]) -> Holdings:
    whole, *others = deliveries
    for other in others:
        whole.roots += other.roots
        whole.events += other.events
        whole.deleted += other.deleted
        whole.parent_codes |= other.parent_codes
        whole.partial |= other.partial
        whole.origin = whole.origin if whole.origin == other.origin else ""
        for entity in other.entities.values():
            whole.refer(entity)
    return whole


def linked_files(finding_aid: Holdings, name: str, package: Verified, top: str, job: Job) -> dict[str, Unit]:
    """The files that the EAD file `name` links to, each with its unit. `top` is where the records start."""
    path = package.payload.files.get(name)
    if path is None or (root_name(path) or ("", ""))[1] != "ead":
        return {}
    root = parse_xml(path, replace(job, findings=[]))
    components, units = list(root.iter(*_COMPONENTS)), list(finding_aid.units())
    owners = dict(zip(components, units, strict=True)) if len(components) == len(units) else {}
    linked: dict[str, Unit] = {}
    for link in root.iter(*_LINKS):
        reference = link.get(f"{{{XLINK}}}href") or link.get("href") or ""
        places = (name.rpartition("/")[0], top, "")
        found = [
            hit
            for place in places
            if (hit := package.payload.find(reference, relative_to=place, encoded=True))
        ]
        owner = next(link.iterancestors(*_COMPONENTS), None)
        is_internal = any(each.get("audience") == "internal" for each in (link, *link.iterancestors()))
        if found and owner is not None and owner in owners:
            linked.setdefault(found[0], owners[owner])
        if found and is_internal:
            package.internal.add(found[0])
    return linked
