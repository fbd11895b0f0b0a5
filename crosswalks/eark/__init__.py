"""E-ARK information packages. A SIP is written to CSIP 2.1; any package of CSIP 2.0 to 2.2 is read."""

from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings

_MARKS = ("dilcis.eu", "eark-project", "e-ark")


def _detect(folder: Path) -> bool:
    from crosswalks.eark.names import mets_in
    from crosswalks.xml.reading import sniff_xml

    if (mets := mets_in(folder)) is None:
        # One that has lost its METS must be refused, or its finding aids would pass without their records.
        return (folder / "metadata/descriptive").is_dir() and (folder / "representations").is_dir()
    start = sniff_xml(mets).lower()
    return any(mark in start for mark in _MARKS) or (folder / "representations").is_dir()


def _read(folder: Path, job: Job) -> Holdings:
    from crosswalks.eark.reading import read_package

    return read_package(folder, job)


def _write(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.eark.writing import write_package

    write_package(holdings, sink, name, job)


FORMATS = (
    Format(
        "eark",
        "E-ARK SIP (CSIP 2.1)",
        "application/zip",
        is_folder=True,
        states_closures=True,
        carries_history=True,
        detect=_detect,
        read=_read,
        write=_write,
    ),
)
