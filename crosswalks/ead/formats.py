"""The formats `ead` and `eadi`."""

from pathlib import Path

from crosswalks.ead.detection import is_ead
from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings


def _read_ead(path: Path, job: Job) -> Holdings:
    from crosswalks.ead.ead2002 import DIALECT
    from crosswalks.ead.reading import read_file

    return read_file(path, job, DIALECT)


def _write_ead(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.ead.ead2002 import DIALECT
    from crosswalks.ead.writing import write_file

    write_file(holdings, sink, name, job, DIALECT)


FORMATS = (
    Format(
        "ead",
        "EAD 2002",
        "application/xml",
        ".xml",
        states_closures=True,
        detect=is_ead,
        read=_read_ead,
        write=_write_ead,
    ),
)
