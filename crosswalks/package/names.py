"""What things are called in a package: its folders, and each unit's slug, IDs and paths."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ontology.iris import is_unit_slug, slug_of, unit_slugs
from ontology.model import Holdings, Unit
from ontology.terms import DCTERMS

MANIFEST = "root.xml"
DESCRIPTIVE, PRESERVATION, RECORDS = "metadata/descriptive", "metadata/preservation", "records"
GRAPH, HISTORY = f"{PRESERVATION}/description.ttl", f"{PRESERVATION}/premis.xml"

# Below this, folders stop nesting: a whole path may take 1,024 bytes on macOS.
_LONGEST_FOLDER = 512
_VERSION = re.compile(r"[._-]?dmdVersion-?([0-9]{1,9})", re.I)
_ID_PREFIX = re.compile(r"(?:(?:file|fileSec|dmdSec|amdSec)-)+", re.I)


@dataclass(frozen=True, slots=True)
class Place:
    """A unit in a package. `folder` is the same under metadata/descriptive and under records."""

    unit: Unit
    slug: str
    folder: str
    parent: "Place | None"
    depth: int

    def section_id(self, section: str, earlier_version: int = 0) -> str:
        plain = f"{section}-{self.slug}"
        return f"{plain}.{version_name(earlier_version)}" if earlier_version else plain

    def file_id(self, position: int) -> str:
        return f"file-fileSec-{self.slug}" + (f".{position}" if position > 1 else "")

    def description_path(self, version: int) -> str:
        return f"{DESCRIPTIVE}/{self.folder}/{self.slug}_{version_name(version)}.xml"


def places_of(holdings: Holdings) -> Iterator[Place]:
    """Every unit, in document order."""
    taken: set[str] = set()
    waiting: list[tuple[Unit, Place | None]] = [(root, None) for root in reversed(holdings.roots)]
    while waiting:
        unit, parent = waiting.pop()
        slug = next(slug for slug in _slugs(unit) if slug.lower() not in taken)
        taken.add(slug.lower())
        place = Place(unit, slug, _folder(parent, slug), parent, parent.depth + 1 if parent else 0)
        yield place
        waiting += [(child, place) for child in reversed(unit.children)]


def version_name(number: int) -> str:
    return f"dmdVersion-{number}"


def version_in(name: str) -> int:
    """The number of the version that a GROUPID, an ID or a file name speaks of, or 0."""
    found = _VERSION.search(name)
    return int(found[1]) if found else 0


def key_in(section_id: str) -> str:
    """The identifier or slug that an ID was made from."""
    prefix = _ID_PREFIX.match(section_id)
    return _VERSION.sub("", section_id[prefix.end() if prefix else 0 :])


def _slugs(unit: Unit) -> Iterator[str]:
    # A unit that is being converted has no archive, and so no slug yet.
    if "/id/" in unit.iri.value and is_unit_slug(slug_of(unit.iri)):
        yield slug_of(unit.iri)
    yield from unit_slugs(unit.text(DCTERMS.identifier), "", unit.iri.value)


def _folder(parent: Place | None, slug: str) -> str:
    if parent is None:
        return slug
    above = parent.folder if len(parent.folder) < _LONGEST_FOLDER else parent.folder.rpartition("/")[0]
    return f"{above}/{slug}"
