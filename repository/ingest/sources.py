"""The input as it was delivered, kept for staff."""

import shutil
import zipfile
from pathlib import Path

from pyoxigraph import NamedNode

from crosswalks.inputs import Input
from ontology.iris import keyed_iri
from ontology.model import File, Holdings
from ontology.preservation import sha256_of
from ontology.terms import FG, PREMIS, RDF, text
from repository.change import Change
from repository.edits import measure

# A larger zip is mostly records, which are stored anyway, so it is kept as a folder is.
LARGEST_KEPT_ZIP = 64 << 20
RECORD_LIST = "fondsgraph-records.sha256"


def keep_source(change: Change, source: Input | None, holdings: Holdings, scratch: Path) -> NamedNode:
    """None stands for an input that must not be kept, since it holds what has been purged."""
    if source is None:
        return keyed_iri(change.base, "file", "source")
    name, content = Path(source.name).absolute().name, source.path
    if source.zipped and source.zipped.stat().st_size <= LARGEST_KEPT_ZIP:
        content = source.zipped
    elif content.is_dir():
        name, content = f"{name.removesuffix('.zip')}.zip", scratch / "source.zip"
        _zip_without_records(source.path, holdings, content)
    elif source.zipped:
        name = content.name
    name = name.encode(errors="replace").decode()
    kept = File(FG.Source, [(RDF.type, FG.Source), (PREMIS.originalName, text(name))], content)
    sha256 = measure(kept)
    kept.iri = keyed_iri(change.base, "file", "source", name, sha256)
    change.contents[sha256] = content
    # A purge finds the inputs that held a unit by these.
    earlier = change.record(kept.iri)
    tops = [*(root.iri for root in holdings.roots), *(earlier.links(FG.covers) if earlier else ())]
    kept.statements += [(FG.covers, iri) for iri in tops]
    kept.replace(FG.origin, *[text(holdings.origin)] if holdings.origin else [])
    change.put(kept)
    return kept.iri


def _zip_without_records(folder: Path, holdings: Holdings, target: Path) -> None:
    """In place of the records stands a list of them, as sha256sum prints it."""
    records = {file.content: sha256_of(file) for file in holdings.files() if file.content}
    lines = []
    with zipfile.ZipFile(target, "w") as archive:
        for path in sorted(p for p in folder.rglob("*") if p.is_file() and not p.is_symlink()):
            name = path.relative_to(folder).as_posix().encode(errors="replace").decode()
            if path in records:
                lines.append(f"{records[path]}  {name}\n")
                continue
            entry = zipfile.ZipInfo(name)
            entry.compress_type = zipfile.ZIP_DEFLATED
            with path.open("rb") as content, archive.open(entry, "w", force_zip64=True) as copy:
                shutil.copyfileobj(content, copy)
        archive.writestr(zipfile.ZipInfo(RECORD_LIST), "".join(lines))
