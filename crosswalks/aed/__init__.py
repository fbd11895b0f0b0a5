"""Ukraine's archival electronic document (AED) of 2010: metadata and files in one XML file."""

from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from crosswalks.xml.reading import root_name
from ontology.model import Holdings


def _detect(path: Path) -> bool:
    root = root_name(path)
    return root is not None and root[1] == "MD"


def _read(path: Path, job: Job) -> Holdings:
    from crosswalks.aed.reading import read_aed

    return read_aed(path, job)


def _write(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.aed.writing import write_aed

    write_aed(holdings, sink, job)


FORMATS = (
    Format(
        "aed",
        "Ukrainian archival electronic document",
        "application/xml",
        ".xml",
        states_closures=True,
        carries_history=True,
        writes_loose_files=True,
        detect=_detect,
        read=_read,
        write=_write,
    ),
)
