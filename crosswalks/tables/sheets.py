"""Any spreadsheet or delimited file, as rows of text."""

from collections.abc import Iterable
from pathlib import Path

from crosswalks.job import Job
from crosswalks.tables import delimited, workbooks
from crosswalks.tables.cells import HeaderScore, Row, Sheet
from crosswalks.tables.decoding import decode
from ontology.findings import refusal


def read_sheets(path: Path, job: Job, score: HeaderScore = lambda cells: 0) -> list[Sheet]:
    """`score` helps to find the separator of delimited text."""
    if workbooks.workbook_kind(path):
        return workbooks.sheets_of(path, job)
    try:
        content = path.read_bytes()
    except OSError as error:
        raise refusal("unreadable-file", f"The file cannot be read: {error.strerror}.", path.name) from None
    return [Sheet("", delimited.rows_of(decode(content, job, path.name), path.name, score))]


def read_rows(path: Path, job: Job) -> Iterable[Row]:
    """The number and the cells of each row that holds anything, in the first sheet that is in use."""
    return next((sheet.rows for sheet in read_sheets(path, job) if sheet.rows and not sheet.hidden), [])
