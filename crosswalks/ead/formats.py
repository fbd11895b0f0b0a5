"""The formats of the EAD family."""

from functools import partial
from pathlib import Path

from crosswalks.ead.detection import is_ead, is_ead3, is_eadi
from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings


def _read(dialect: str, path: Path, job: Job) -> Holdings:
    from crosswalks.ead.dialect import dialect_named
    from crosswalks.ead.reading import read_file

    return read_file(path, job, dialect_named(dialect))


def _write(dialect: str, holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.ead.dialect import dialect_named
    from crosswalks.ead.writing import write_file

    write_file(holdings, sink, name, job, dialect_named(dialect))


def _read_eadi(path: Path, job: Job) -> Holdings:
    from crosswalks.ead.eadi.deliveries import read_delivery

    return read_delivery(path, job)


def _write_eadi(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.ead.eadi.deliveries import write_delivery

    write_delivery(holdings, sink, name, job)


_XML = partial(Format, media_type="application/xml", suffix=".xml", states_closures=True)
FORMATS = (
    _XML("ead", "EAD 2002", detect=is_ead, read=partial(_read, "ead"), write=partial(_write, "ead")),
    _XML("ead3", "EAD3", detect=is_ead3, read=partial(_read, "ead3"), write=partial(_write, "ead3")),
    # It is EAD 2002, and is read as that unless it is named.
    _XML("apeead", "apeEAD", read=partial(_read, "apeead"), write=partial(_write, "apeead")),
    _XML("eadi", "EADI", detect=is_eadi, read=_read_eadi, write=_write_eadi),
)
