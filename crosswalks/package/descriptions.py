"""The dmdSec: one EAD file for each unit and version."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from crosswalks.ead.description import read_description, write_description
from crosswalks.ead.supplying import open_text
from crosswalks.job import Job
from crosswalks.package.header import link_type
from crosswalks.package.inspection import Inspection, local_links
from crosswalks.package.manifest import CURRENT, PREVIOUS, Entry, date_time
from crosswalks.package.names import DESCRIPTIVE, MANIFEST, Place, key_in, version_in, version_name
from crosswalks.package.packing import Packer
from crosswalks.package.restrictions import close_as_worded
from crosswalks.package.structure import Described
from crosswalks.payload import Payload, href, leaves_package
from crosswalks.xml.writing import serialize
from ontology.findings import Finding, FondsgraphError
from ontology.model import Holdings, Resource, Unit, Version
from ontology.profiles.profile import list_places
from ontology.terms import DCTERMS, FG, moment


def description_entries(places: list[Place], holdings: Holdings, packer: Packer, job: Job) -> Iterator[Entry]:
    """Write every description, and give the entry of each."""
    now, kind_of_link = moment(job.now).value, link_type(holdings)
    first_level, code_of = _first_level(holdings), cache(partial(open_text, term=DCTERMS.identifier))
    for done, place in enumerate(places):
        # Field 5 needs the level's number and the parent's identifier, which the tree gives.
        parent = place.parent.unit if place.parent else next(reversed(holdings.ancestors), None)
        level, code = first_level + place.depth, code_of(parent) if parent else ""
        job.progress("Writing descriptions", done, len(places))
        number = 0
        versions: tuple[Version | Unit, ...] = (*place.unit.versions, place.unit)
        for version in versions:
            number, is_current = max(number + 1, version.number), version is place.unit
            section_id = place.section_id("dmdSec", 0 if is_current else number)
            path, created = place.description_path(number), date_time(version.created) or now
            described = Resource(place.unit.iri, version.statements)
            content = write_description(described, holdings, job, level_number=level, parent_code=code)
            reference = {
                "ID": f"mdRef-{section_id}",
                "MIMETYPE": "application/xml",
                "LABEL": path.rpartition("/")[2],
                **kind_of_link,
                "MDTYPE": "EAD",
                "MDTYPEVERSION": "2002",
                "CREATED": created,
                **packer.add(path, content),
                "HREF": href(path),
            }
            status = CURRENT if is_current else PREVIOUS
            section = {
                "ID": section_id,
                "GROUPID": version_name(number),
                "CREATED": created,
                "STATUS": status,
            }
            yield Entry("dmdSec", section, [Entry("mdRef", reference)])


def _first_level(holdings: Holdings) -> int:
    """An archive may hold a file without its fonds, and then the file itself says how deep it lies."""
    highest = (holdings.ancestors or holdings.roots)[0].text(FG.levelNumber)
    return (int(highest) if highest.isdecimal() and len(highest) < 4 else 1) + len(holdings.ancestors)


def locate_descriptions(manifest: Entry, inspection: Inspection, job: Job) -> dict[Entry, str]:
    """Find and verify the file of each dmdSec. One that holds its EAD itself has "" for a path."""
    found: dict[Entry, str] = {}
    sections = manifest.all("dmdSec")
    for done, section in enumerate(sections):
        job.progress("Verifying descriptions", done, len(sections))
        if section.first("xmlData").wrapped is not None:
            found[section] = ""
        elif name := _locate(section, section.first("mdRef"), inspection, job):
            inspection.verify(name, section.first("mdRef"))
            found[section] = name
    if not sections:
        job.error("no-description", "There is no <dmdSec>. Add one for each unit's EAD file.", MANIFEST)
    # METS lets an amdSec point at a file, which must then be there too.
    for reference in (reference for section in manifest.all("amdSec") for reference in section.all("mdRef")):
        for link in local_links(reference):
            if name := inspection.follow(link, reference, "metadata"):
                inspection.verify(name, reference)
    return found


def _locate(section: Entry, reference: Entry, inspection: Inspection, job: Job) -> str | None:
    key, label = key_in(section["ID"]), reference["LABEL"]
    if link := next(iter(local_links(reference)), label if leaves_package(label) else ""):
        return inspection.follow(link, reference, DESCRIPTIVE)
    numbered = f"{key}_{version_name(_number(section) or 1)}.xml"
    for file_name in (label, f"{label}.xml", numbered, f"{key}.xml"):
        if name := inspection.search(file_name, reference, DESCRIPTIVE, key):
            return name
    message = f"“{label or numbered}” is listed but is not in the package. Add the file, or correct its name."
    job.error("missing-file", message, reference.location)
    return None


def read_descriptions(found: dict[Entry, str], payload: Payload, holdings: Holdings, job: Job) -> Described:
    """The units that the sections describe, with their earlier versions."""
    findings: list[Finding] = []
    reader = _Reader(payload, holdings, replace(job, findings=findings))
    for done, section in enumerate(sorted(found, key=lambda section: section["STATUS"] == PREVIOUS)):
        job.progress("Reading descriptions", done, len(found))
        if section["STATUS"] == PREVIOUS:
            reader.add_earlier(section, found[section])
        else:
            reader.add_current(section, found[section])
    job.findings += _gathered(findings)
    for unit in reader.described.top_in_file:
        _settle_versions(unit, job)
    return reader.described


def _gathered(findings: list[Finding]) -> Iterator[Finding]:
    """What is wrong with one file of a package is mostly wrong with all of them, so it is said once."""
    places: dict[Finding, list[str]] = {}
    for finding in findings:
        places.setdefault(replace(finding, location=""), []).append(finding.location)
    for finding, found in places.items():
        yield replace(finding, location=list_places(found, every=finding.severity == "error"))


class _Reader:
    def __init__(self, payload: Payload, holdings: Holdings, job: Job) -> None:
        self._payload, self._holdings, self._job = payload, holdings, job
        # The units of each file by identifier, with the top one under "". A file may hold a whole tree.
        self._documents: dict[str | Entry, dict[str, Unit]] = {}
        self._current: dict[str | Unit, Entry] = {}
        self.described = Described()

    def add_current(self, section: Entry, name: str) -> None:
        described, key = self.described, key_in(section["ID"])
        if not (units := self._document(section, name)):
            return
        top, unit = units[""], units.get(key, units[""])
        if other := self._current.get(unit) or (key and self._current.get(key)):
            message = (
                f"This describes the same unit as line {other.line}. Give the older one STATUS PREVIOUS."
            )
            self._job.error("several-current-versions", message, section.location)
            return
        if top not in described.paths:
            described.paths[top] = name
            described.top_in_file |= dict.fromkeys(top.walk(), top)
            described.by_key |= {
                code: u for code, u in units.items() if code and code not in described.by_key
            }
        unit.number, unit.created = _number(section), _created(section)
        self._current[unit] = self._current[key] = section
        if key:
            described.by_section[section["ID"]] = unit
            described.by_key.setdefault(key, unit)

    def add_earlier(self, section: Entry, name: str) -> None:
        described, key = self.described, key_in(section["ID"])
        if not (units := self._document(section, name)):
            return
        earlier = units.get(key, units[""])
        unit = described.by_section.get(f"dmdSec-{key}") or described.by_key.get(key)
        unit = unit or described.by_key.get(earlier.text(DCTERMS.identifier))
        if unit is None:
            message = "This is a version of no unit that has a CURRENT one. Add that, or correct its STATUS."
            self._job.error("no-current-version", message, section.location)
            return
        statements = list(earlier.statements)
        unit.versions.append(Version(earlier.iri, statements, _number(section), _created(section)))
        if key:
            described.by_section.setdefault(section["ID"], unit)

    def _document(self, section: Entry, name: str) -> dict[str, Unit]:
        if (name or section) not in self._documents:
            units = self._documents[name or section] = {}
            try:
                units[""] = self._read(self._payload.files[name]) if name else self._read_wrapped(section)
            except FondsgraphError as error:
                self._job.findings += [found for found in error.findings if found not in self._job.findings]
                return units
            for unit in units[""].walk():
                units.setdefault(unit.text(DCTERMS.identifier), unit)
        return self._documents[name or section]

    def _read(self, path: Path) -> Unit:
        top, states_closures = read_description(path, self._holdings, self._job)
        for unit in () if states_closures else top.walk():
            close_as_worded(unit)
        return top

    def _read_wrapped(self, section: Entry) -> Unit:
        wrapped = section.first("xmlData").wrapped
        assert wrapped is not None
        with TemporaryDirectory(dir=self._job.scratch) as folder:
            (path := Path(folder, f"EAD at line {section.line} of {MANIFEST}")).write_bytes(
                serialize(wrapped)
            )
            return self._read(path)


def _number(section: Entry) -> int:
    return (
        version_in(section["GROUPID"])
        or version_in(section["ID"])
        or version_in(section.first("mdRef")["LABEL"])
    )


def _created(section: Entry) -> str:
    return date_time(section["CREATED"]) or date_time(section.first("mdRef")["CREATED"])


def _settle_versions(unit: Unit, job: Job) -> None:
    """Number the versions upward, with the current one last."""
    unit.versions.sort(key=lambda version: (version.number, version.created))
    number = 0
    versions: tuple[Version | Unit, ...] = (*unit.versions, unit)
    for version in versions:
        if 0 < version.number <= number:
            message = f"Two versions have the number {version.number}, or the current one is not the highest."
            job.warn("versions-renumbered", f"{message} They were numbered again in order.", unit.location)
        number = version.number = max(number + 1, version.number)
