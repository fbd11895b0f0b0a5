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
    units = {unit.iri: unit for unit in holdings.units()}
    parents = {child.iri: unit.iri for unit in units.values() for child in unit.children}
    codes = CodeIndex((iri, unit.texts(DCTERMS.identifier), parents.get(iri)) for iri, unit in units.items())
    held = {file.content: file for file in holdings.files()}
    taken, top = _iris_of(holdings), holdings.roots[0]
    folders = {"": top}
    closes = any(
        closure.scope in (DESCRIPTION, FILES)
        for unit in units.values()
        for closure in (closures_of(unit) if unit is not top else ())
    )
    files = {}
    for name, path in sorted(records.items(), key=lambda record: natural_order(record[1])):
        content = package.payload.files[name]
        files[name] = held.get(content) or new_file(
            _free_iri(job, taken), readable(posixpath.basename(path)), content
        )
        if content in held:
            continue
        matches = [units[iri] for iri in codes.match(path)] if len(units) > 1 else []
        unit = (linked or {}).get(name) or (matches[0] if len(matches) == 1 else None)
        if name in package.internal:
            close(files[name], Closure(FILES))
        elif closes and (unit is None or (unit.children and name not in (linked or {}))):
            # It may belong to one of the closed units, and its folder's name may tell of that unit.
            unit = unit or top
            close(files[name], Closure(FILES))
            message = "Some units are closed, and nothing says whose this file is. It is kept for staff only."
            job.warn("file-without-unit", message, readable(name))
        (unit or _folder_unit(posixpath.dirname(path), folders, job, taken)).files.append(files[name])
    return files


def _folder_unit(path: str, folders: dict[str, Unit], job: Job, taken: set[NamedNode]) -> Unit:
    unit, walked = folders[""], ""
    for step in filter(None, path.split("/")):
        walked = posixpath.join(walked, step)
        if walked not in folders:
            statements = [(DCTERMS.title, text(readable(step))), (FG.sourceId, text(readable(walked) + "/"))]
            folders[walked] = Unit(_free_iri(job, taken), [*statements], location=readable(walked))
            unit.children.append(folders[walked])
        unit = folders[walked]
    return unit


def _iris_of(holdings: Holdings) -> set[NamedNode]:
    return {unit.iri for unit in holdings.units()} | {file.iri for file in holdings.files()}


def _free_iri(job: Job, taken: set[NamedNode]) -> NamedNode:
    """A description that was converted without an archive has provisional IRIs of its own."""
    return next(iri for _ in count() if (iri := job.new_iri()) not in taken)
