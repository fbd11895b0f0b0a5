"""The package of the National Archives of Georgia: METS in root.xml, EAD for each unit, and the records."""

from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.package.names import DESCRIPTIVE, MANIFEST, RECORDS
from crosswalks.sinks import Sink
from ontology.model import Holdings


def _detect(folder: Path) -> bool:
    try:
        manifests = [path for path in folder.iterdir() if path.name.lower() == MANIFEST and path.is_file()]
        if (folder / DESCRIPTIVE).is_dir() and (manifests or _is_laid_out(folder)):
            return True
    except OSError:
        return False
    if not manifests:
        return False
    from crosswalks.xml.reading import root_name

    return any((root := root_name(path)) and root[1] == "mets" for path in manifests)


def _is_laid_out(folder: Path) -> bool:
    """One without its root.xml is still a package, or its versions would pass for finding aids."""
    return (folder / RECORDS).is_dir() or any((folder / DESCRIPTIVE).rglob("*dmdVersion*"))


def _read(folder: Path, job: Job) -> Holdings:
    from crosswalks.package.reading import read_package

    return read_package(folder, job)


def _write(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.package.writing import write_package

    write_package(holdings, sink, name, job)


FORMATS = (
    Format(
        "package",
        "Georgian package",
        "application/zip",
        is_folder=True,
        states_closures=True,
        carries_history=True,
        detect=_detect,
        read=_read,
        write=_write,
    ),
)
