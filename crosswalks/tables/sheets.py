"""Any spreadsheet or delimited file, as rows of text."""

from datetime import datetime
from pathlib import Path

from crosswalks.job import Job
from crosswalks.limits import read_whole
from crosswalks.tables import delimited, workbooks
from crosswalks.tables.cells import ROWS_SEARCHED, HeaderScore, Sheet
from crosswalks.tables.decoding import decode
from ontology.findings import FondsgraphError, refusal


def read_sheets(path: Path, job: Job, score: HeaderScore = lambda cells: 0) -> list[Sheet]:
    """`score` helps to find the separator of delimited text."""
    if workbooks.workbook_kind(path):
        return workbooks.sheets_of(path, job)
    try:
        content = read_whole(path)
    except OSError as error:
        raise refusal("unreadable-file", f"The file cannot be read: {error.strerror}.", path.name) from None
    return [Sheet("", delimited.rows_of(decode(content, job, path.name), path.name, score))]


def shows_headers(head: bytes) -> bool:
    """Whether the start of a file is delimited text with a header row. Prose and settings are not."""
    from crosswalks.tables.headers import header_score

    job = Job("", datetime.min)
    try:
        lines = decode(_whole_lines(head), job, "").splitlines()[:ROWS_SEARCHED]
    except FondsgraphError:
        return False
    for line in lines:
        for separator in "\t;,":
            cells = [cell.strip(' "') for cell in line.split(separator)]
            if len(cells) > 1 and header_score(cells) >= max(2, len(cells) / 3) and "=" not in line:
                return True
    return False


def _whole_lines(head: bytes) -> bytes:
    """Cut where no character is cut in two, in UTF-16 as well."""
    end = head.rfind(b"\n")
    return head if end < 0 else head[: end - end % 2 if b"\x00" in head else end]
