"""The package of the National Archives of Georgia: METS in root.xml, EAD for each unit, and the records."""

from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.package.names import manifest_in
from crosswalks.sinks import Sink
from ontology.model import Holdings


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
        detect=lambda folder: manifest_in(folder) is not None,
        read=_read,
        write=_write,
    ),
)
