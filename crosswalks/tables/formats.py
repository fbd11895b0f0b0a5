"""The formats `csv`, `xlsx` and `xml`. Their code is loaded only when it is needed."""

from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from crosswalks.tables.workbooks import workbook_kind
from ontology.model import Holdings

_DELIMITED_SUFFIXES = (".csv", ".tsv", ".tab")
_SNIFFED_BYTES = 16_384


def _is_delimited(path: Path) -> bool:
    """A file that is named as one is taken at its word. Any other must show headers that we know."""
    from crosswalks.tables.sheets import shows_headers
    from crosswalks.xml.reading import root_name

    if path.suffix.lower() in _DELIMITED_SUFFIXES:
        return root_name(path) is None
    try:
        with path.open("rb") as stream:
            return root_name(path) is None and shows_headers(stream.read(_SNIFFED_BYTES))
    except OSError:
        return False


def _read_sheet(path: Path, job: Job) -> Holdings:
    from crosswalks.tables.reader import read_sheet

    return read_sheet(path, job)


def _read_xml(path: Path, job: Job) -> Holdings:
    from crosswalks.tables.records import read_xml

    return read_xml(path, job)


def _write_csv(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.tables.writer import write_csv

    write_csv(holdings, sink, name, job)


def _write_xlsx(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.tables.writer import write_xlsx

    write_xlsx(holdings, sink, name, job)


FORMATS = (
    Format(
        "xlsx",
        "Excel workbook",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        ".xlsx",
        states_closures=True,
        detect=lambda path: bool(workbook_kind(path)),
        read=_read_sheet,
        write=_write_xlsx,
    ),
    Format(
        "csv",
        "CSV",
        "text/csv",
        ".csv",
        states_closures=True,
        detect=_is_delimited,
        read=_read_sheet,
        write=_write_csv,
    ),
    Format("xml", "XML, through a mapping", "application/xml", ".xml", states_closures=True, read=_read_xml),
)
