"""The hierarchy: written as a structMap; read from one, or else from what the descriptions say."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from crosswalks.job import Job
from crosswalks.package.manifest import Entry
from crosswalks.package.names import Place
from ontology.model import Holdings, Unit
from ontology.profiles.georgia import parent_code_by_rule
from ontology.profiles.profile import level_code, list_places, place_of
from ontology.terms import DCTERMS, FG


@dataclass(slots=True, eq=False)
class Described:
    """The units that were read, in root.xml's order, and the ways to find each."""

    # By the ID of a dmdSec.
    by_section: dict[str, Unit] = field(default_factory=dict)
    # By identifier, or by what stands for it in an ID.
    by_key: dict[str, Unit] = field(default_factory=dict)
    # The path of each EAD file, by its top unit.
    paths: dict[Unit, str] = field(default_factory=dict)
    top_in_file: dict[Unit, Unit] = field(default_factory=dict)

    def named_by(self, references: str) -> Unit | None:
        return next(filter(None, map(self.by_section.get, (references, *references.split()))), None)


def structure_entry(places: list[Place], holdings: Holdings) -> Entry:
    """Divisions and file pointers carry the IRIs by which the PREMIS file names them."""
    top = Entry("div")
    divisions: dict[str, Entry] = {}
    for place in places:
        unit = place.unit
        attributes = {
            "TYPE": level_code(unit, holdings),
            "LABEL": unit.text(DCTERMS.title),
            "DMDID": place.section_id("dmdSec"),
            "CONTENTIDS": unit.iri.value,
        }
        pointers = [
            Entry("fptr", {"FILEID": place.file_id(position), "CONTENTIDS": file.iri.value})
            for position, file in enumerate(unit.files, 1)
        ]
        divisions[place.slug] = Entry("div", attributes, pointers)
        (divisions[place.parent.slug] if place.parent else top).children.append(divisions[place.slug])
    return Entry("structMap", {"TYPE": "LOGICAL"}, top.children if len(top.children) == 1 else [top])


def divisions_of(manifest: Entry, described: Described) -> Iterator[tuple[Entry, Unit, Unit | None]]:
    """Each division within a unit, with that unit and the one above it."""
    waiting: list[tuple[Entry, Unit | None, Unit | None]]
    waiting = [(entry, None, None) for entry in reversed(manifest.children) if entry.name == "structMap"]
    while waiting:
        entry, unit, above = waiting.pop()
        if (named := described.named_by(entry["DMDID"])) and named is not unit:
            unit, above = named, unit
        if unit:
            yield entry, unit, above
        waiting += [(child, unit, above) for child in reversed(entry.children) if child.name == "div"]


def arrange(manifest: Entry, described: Described, job: Job) -> list[Unit]:
    """Put each unit under its parent, and give those that have none."""
    mapped: dict[Unit, Unit | None] = {}
    for _, unit, above in divisions_of(manifest, described):
        if unit in described.paths:
            mapped.setdefault(unit, above)
    parents = _Parents(manifest, described)
    families: dict[Unit | None, list[Unit]] = {}
    for unit in (*mapped, *(unit for unit in described.paths if unit not in mapped)):
        is_stated = unit in mapped and (mapped[unit] or manifest["CHECKSUMMETHOD"])
        families.setdefault(mapped[unit] if is_stated else parents.of(unit), []).append(unit)
    for parent, children in families.items():
        if parent:
            parent.children += children if children[0] in mapped else _in_order(parent, children)
    roots = families.get(None, [])
    reached = {unit for root in roots for unit in root.walk()}
    if circular := [place_of(unit) for unit in described.paths if unit not in reached]:
        message = "These units are among their own ancestors. Correct their parents' identifiers."
        job.error("hierarchy-cycle", message, list_places(circular, every=True))
    if parents.orphans:
        message = (
            "The parent of these units is not in the package, so they stand under the nearest unit that is."
        )
        job.warn("parent-not-in-package", message, list_places([place_of(unit) for unit in parents.orphans]))
    return roots


class _Parents:
    def __init__(self, manifest: Entry, described: Described) -> None:
        self._described = described
        self._top = described.by_key.get(manifest["OBJID"])
        self._by_folder: dict[str, list[Unit]] = {}
        for unit, path in described.paths.items():
            self._by_folder.setdefault(posixpath.dirname(path), []).append(unit)
        self.orphans: list[Unit] = []

    def of(self, unit: Unit) -> Unit | None:
        if unit is self._top:
            return None
        by_key, stated = self._described.by_key, unit.text(FG.parentIdentifier)
        code = stated or parent_code_by_rule(unit.text(DCTERMS.identifier))
        if code in by_key:
            return by_key[code]
        if not stated and (parent := self._by_place(unit)):
            return parent
        while code and code not in by_key:
            code = parent_code_by_rule(code)
        if parent := by_key.get(code) or self._top:
            self.orphans.append(unit)
        return parent

    def _by_place(self, unit: Unit) -> Unit | None:
        above = self._by_folder.get(posixpath.dirname(posixpath.dirname(self._described.paths[unit])), [])
        return above[0] if len(above) == 1 and above[0] is not unit else None


def _in_order(parent: Unit, children: list[Unit]) -> list[Unit]:
    """By their numbers where all have regular identifiers, since a listing may put _10 before _3."""
    codes = {child: child.text(DCTERMS.identifier) for child in children}
    if any(parent_code_by_rule(code) != parent.text(DCTERMS.identifier) for code in codes.values()):
        return children
    return sorted(children, key=lambda child: [n.zfill(20) for n in re.findall("[0-9]+", codes[child])])
