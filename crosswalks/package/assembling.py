"""Holdings from root.xml, the EAD files and PREMIS: how every package but a sealed one of ours is read."""

from collections import defaultdict

from pyoxigraph import NamedNode

from crosswalks.job import Job
from crosswalks.package.descriptions import read_descriptions
from crosswalks.package.inspection import Inspection
from crosswalks.package.manifest import Entry
from crosswalks.package.migrations import Migrations
from crosswalks.package.names import key_in
from crosswalks.package.records import file_from_entry
from crosswalks.package.reports import read_events
from crosswalks.package.structure import Described, arrange, divisions_of
from ontology.findings import has_errors
from ontology.model import File, Holdings, Unit
from ontology.profiles.georgia import parent_code_by_rule
from ontology.terms import FG, PREMIS
from ontology.triples import relink


def assemble(
    manifest: Entry,
    descriptions: dict[Entry, str],
    records: dict[Entry, str],
    inspection: Inspection,
    job: Job,
) -> Holdings:
    holdings = Holdings()
    described = read_descriptions(descriptions, inspection.payload, holdings, job)
    holdings.roots = arrange(manifest, described, job)
    # Once a description is lacking, its files would each be reported again as having no unit.
    is_whole = not has_errors(job.findings)
    files: dict[Entry, tuple[Unit, File]] = {}
    for entry, owner in _owners(manifest, described).items():
        if owner:
            owner.files.append(file_from_entry(entry, records.get(entry, ""), inspection, job))
            files[entry] = owner, owner.files[-1]
        elif is_whole:
            message = f"Nothing says which unit “{entry['NAME']}” belongs to. Give its dmdSec's ID in DMDID."
            job.error("file-without-unit", message, entry.location)
    known = _known_objects(manifest, described, files, records)
    read_events(inspection.payload, holdings, known.get, job)
    _add_migrations(manifest, described, files, Migrations(holdings, job), job)
    for unit in holdings.units():
        unit.statements = relink(
            unit.statements, lambda iri: known[iri.value].iri if iri.value in known else iri
        )
    return holdings


def _owners(manifest: Entry, described: Described) -> dict[Entry, Unit | None]:
    """Each file's unit, in order: that of the structMap, where it points at the files."""
    pointed = {
        pointer["FILEID"]: unit
        for division, unit, _ in divisions_of(manifest, described)
        for pointer in division.children
        if pointer["FILEID"]
    }
    sections = {
        file: section["ID"] for section in manifest.walk() for file in section.children if file.name == "file"
    }
    positions = {file_id: position for position, file_id in enumerate(pointed)}
    owners: dict[Entry, Unit | None] = {}
    for entry in sorted(sections, key=lambda entry: (positions.get(entry["ID"], len(positions)), entry.line)):
        stated = _narrowest(entry["DMDID"], described) or pointed.get(entry["ID"])
        keys = (key_in(entry["ID"]), key_in(entry["AMDID"]), entry["NAME"], key_in(sections[entry]))
        named = [unit for key in keys if (unit := _unit_for(key, described))]
        # One dmdSec may stand for a whole tree, and then it is the IDs that name the unit.
        within = (unit for unit in named if stated is None or described.top_in_file[unit] is stated)
        owners[entry] = next(within, stated)
    return owners


def _narrowest(references: str, described: Described) -> Unit | None:
    """DMDID may list a document with the levels above it. Its files must not escape its closure."""
    units = [unit for name in references.split() if (unit := described.by_section.get(name))]
    if len(units) < 2:
        return described.named_by(references)
    lowest = [unit for unit in units if not any(u is not unit and u in units for u in unit.walk())]
    return max(lowest or units, key=lambda unit: bool(unit.values(FG.closure)))


def _unit_for(key: str, described: Described) -> Unit | None:
    """`GE_1_3.2` and `GE_1_3_2.png` are of `GE_1_3`, where no unit has the longer identifier."""
    stem = key.rpartition(".")[0] or key
    keys = (key, stem, parent_code_by_rule(stem))
    return next(filter(None, map(described.by_key.get, keys)), None)


def _known_objects(
    manifest: Entry, described: Described, files: dict[Entry, tuple[Unit, File]], records: dict[Entry, str]
) -> dict[str, Unit | File]:
    """Units and files by every name that a PREMIS file might give them."""
    known: dict[str, Unit | File] = {}
    for entry, (_, file) in files.items():
        names = (file.text(PREMIS.originalName), entry["OWNERID"], records.get(entry, ""), entry["ID"])
        known |= dict.fromkeys(names, file)
    known |= described.by_key | described.by_section
    for division, unit, _ in divisions_of(manifest, described):
        known[division["CONTENTIDS"]] = unit
        pointers = (pointer for pointer in division.children if pointer["FILEID"] in known)
        known |= {pointer["CONTENTIDS"]: known[pointer["FILEID"]] for pointer in pointers}
    known.pop("", None)
    return known


def _add_migrations(
    manifest: Entry,
    described: Described,
    files: dict[Entry, tuple[Unit, File]],
    migrations: Migrations,
    job: Job,
) -> None:
    linked: dict[str, list[tuple[Unit, NamedNode]]] = defaultdict(list)
    for entry, (unit, file) in files.items():
        for reference in entry["AMDID"].split():
            linked[reference].append((unit, file.iri))
    for section in manifest.all("amdSec"):
        pairs = linked[section["ID"]]
        owner = described.by_key.get(key_in(section["ID"])) or next((unit for unit, _ in pairs), None)
        if owner:
            migrations.add(section, owner, [file for _, file in pairs])
        elif not has_errors(job.findings):
            message = (
                f"“{section['ID']}” names no unit, and no file links to it. Correct its ID, or remove it."
            )
            job.error("dangling-reference", message, section.location)
