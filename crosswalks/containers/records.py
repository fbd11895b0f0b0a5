"""Records out: a folder for each unit, and each file proved against its SHA-256 as it is copied."""

import posixpath
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from pyoxigraph import NamedNode

from crosswalks.checksums.files import chunks_of
from crosswalks.containers.listing import SHA256, ListingSink
from crosswalks.job import Job
from crosswalks.payload import RecordNames, safe_name
from ontology.entities import folded
from ontology.iris import LONGEST_SLUG, slug_of
from ontology.model import File, Holdings, Unit
from ontology.preservation import sha256_of
from ontology.terms import DCTERMS, PREMIS

# In bytes. A deeper unit starts again at the top, or the package could not be unpacked everywhere.
_LONGEST_FOLDER = 600


def write_records(
    holdings: Holdings, sink: ListingSink, folder: str, job: Job, adapt: Callable[[str], str] = str
) -> dict[NamedNode, str]:
    """Gives the path of each file written. `adapt` mends a name that the container cannot list."""
    placed = list(_placed(holdings, folder, adapt)) if job.options.records else []
    for done, (file, content, path) in enumerate(placed):
        job.progress("Copying records", done, len(placed))
        if not content.is_file():
            fault = "is missing from the archive"
        else:
            with sink.open(path) as stream:
                stream.writelines(chunks_of(content))
            if sha256_of(file) in ("", sink.listed[path].digests[SHA256]):
                continue
            fault = "has changed since it was stored"
        message = f"“{file.text(PREMIS.originalName)}” {fault}. Run `fondsgraph audit --repair-from BACKUP`."
        job.error("stored-file-damaged", message, file.iri.value)
    job.stop_on_errors()
    return {file.iri: path for file, _, path in placed}


def _placed(holdings: Holdings, top: str, adapt: Callable[[str], str]) -> Iterator[tuple[File, Path, str]]:
    names = RecordNames()
    folders: dict[NamedNode, str] = {}

    def give_folders(units: list[Unit], parent: str) -> None:
        holding = [unit for unit in units if unit.files or unit.children]
        for unit, label in zip(holding, _labels(holding), strict=True):
            folders[unit.iri] = names.claim(parent, adapt(label))

    give_folders(holdings.roots, top)
    for unit in holdings.units():
        folder = folders.get(unit.iri, top)
        give_folders(unit.children, folder if len(folder.encode()) < _LONGEST_FOLDER else top)
        for file in unit.files:
            if file.content:
                name = safe_name(posixpath.basename(file.text(PREMIS.originalName)))
                yield file, file.content, names.claim(folder, adapt(name))


def _labels(siblings: list[Unit]) -> list[str]:
    """Each unit's code or else its title; its slug if that does not tell it from its siblings."""
    wordings = (unit.text(DCTERMS.identifier) or unit.text(DCTERMS.title) for unit in siblings)
    labels = [safe_name(wording[:LONGEST_SLUG]) if wording else "" for wording in wordings]
    uses = Counter(map(folded, labels))
    return [
        label if label and uses[folded(label)] == 1 else safe_name(slug_of(unit.iri))
        for unit, label in zip(siblings, labels, strict=True)
    ]
