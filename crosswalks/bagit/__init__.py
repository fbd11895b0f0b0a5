"""BagIt (RFC 8493). Version 1.0 is written; 0.93 to 1.0 are read."""

from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings


def _detect(folder: Path) -> bool:
    # A bag that has lost its declaration is to be refused, not taken for a folder of loose files.
    try:
        return (folder / "bagit.txt").exists() or (
            (folder / "data").is_dir() and any(folder.glob("manifest-*.txt"))
        )
    except OSError:
        return False


def _read(folder: Path, job: Job) -> Holdings:
    from crosswalks.bagit.reading import read_bag

    return read_bag(folder, job)


def _write(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.bagit.writing import write_bag

    write_bag(holdings, sink, name, job)


FORMATS = (
    Format(
        "bagit",
        "BagIt 1.0",
        "application/zip",
        is_folder=True,
        states_closures=True,
        carries_history=True,
        detect=_detect,
        read=_read,
        write=_write,
    ),
)
