"""Files that no description accounts for: which unit each goes to, and who may see it."""

import posixpath
from collections.abc import Iterable, Mapping
from itertools import count

from pyoxigraph import NamedNode

from crosswalks.containers.matching import CodeIndex, natural_order
from crosswalks.containers.verified import Verified
from crosswalks.job import Job
from ontology.closures import DESCRIPTION, FILES, Closure, close, closures_of
from ontology.model import File, Holdings, Unit
from ontology.preservation import new_file
from ontology.terms import DCTERMS, FG, text


def readable(name: str) -> str:
    """A name from a disk as text, even if its bytes are not UTF-8."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")


def keep_for_staff(holdings: Holdings, package: Verified, names: Iterable[str], job: Job) -> None:
    """Keep files on the top unit under their paths, closed: they may repeat what the description closes."""
    taken = _iris_of(holdings)
    for name in sorted(names, key=natural_order):
        file = new_file(_free_iri(job, taken), readable(name), package.payload.files[name])
        close(file, Closure(FILES))
        holdings.roots[0].files.append(file)


def place_records(
    holdings: Holdings,
    package: Verified,
    records: Mapping[str, str],
    job: Job,
    linked: Mapping[str, Unit] | None = None,
) -> dict[str, File]:
    """Give each record to the unit that links to it or whose code it bears, or else to a unit for its folder.

    `records` has each one's name in the package and its path among the records. Gives the files, by name.
    """
    held = {file.content.resolve(): file for file in holdings.files() if file.content}
    placer, files = _Placer(holdings, job), {}
    for name, path in sorted(records.items(), key=lambda record: natural_order(record[1])):
        content = package.payload.files[name]
        if held and content.resolve() in held:
            files[name] = held[content.resolve()]
            continue
        files[name] = new_file(_free_iri(job, placer.taken), readable(posixpath.basename(path)), content)
        if name in package.internal:
            close(files[name], Closure(FILES))
        unit = (linked or {}).get(name) or placer.unit_for(files[name], path, name)
        unit.files.append(files[name])
    return files


class _Placer:
    def __init__(self, holdings: Holdings, job: Job) -> None:
        self._job, self._top = job, holdings.roots[0]
        self.taken = _iris_of(holdings)
        self._units = {unit.iri: unit for unit in holdings.units()}
        parents = {child.iri: unit.iri for unit in holdings.units() for child in unit.children}
        coded = (unit for unit in holdings.units() if len(self._units) > 1)
        self._codes = CodeIndex((u.iri, u.texts(DCTERMS.identifier), parents.get(u.iri)) for u in coded)
        self._folders = {"": self._top}
        below = (closures_of(unit) for unit in holdings.units() if unit is not self._top)
        self._has_closed_units = any(c.scope in (DESCRIPTION, FILES) for closures in below for c in closures)

    def unit_for(self, file: File, path: str, name: str) -> Unit:
        matches = self._codes.match(path)
        unit = self._units[matches[0]] if len(matches) == 1 else None
        if self._has_closed_units and (unit is None or unit.children):
            # It may belong to one of the closed units, and its folder's name may tell of that unit.
            close(file, Closure(FILES))
            message = "Some units are closed, and nothing says whose this file is. It is kept for staff only."
            self._job.warn("file-without-unit", message, readable(name))
            return unit or self._top
        return unit or self._folder_unit(posixpath.dirname(path))

    def _folder_unit(self, path: str) -> Unit:
        unit, walked = self._top, ""
        for step in filter(None, readable(path).split("/")):
            walked += f"{step}/"
            if walked not in self._folders:
                child = self._folders[walked] = Unit(_free_iri(self._job, self.taken), location=walked)
                child.statements = [(DCTERMS.title, text(step)), (FG.sourceId, text(walked))]
                unit.children.append(child)
            unit = self._folders[walked]
        return unit


def _iris_of(holdings: Holdings) -> set[NamedNode]:
    return {unit.iri for unit in holdings.units()} | {file.iri for file in holdings.files()}


def _free_iri(job: Job, taken: set[NamedNode]) -> NamedNode:
    """A description that was converted without an archive has provisional IRIs of its own."""
    return next(iri for _ in count() if (iri := job.new_iri()) not in taken)
