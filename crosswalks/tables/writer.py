"""CSV and xlsx out."""

from crosswalks.job import Job
from crosswalks.sinks import Sink
from crosswalks.tables.access import OPEN, WORDINGS
from crosswalks.tables.delimited import write_rows
from crosswalks.tables.layout import Layout
from crosswalks.tables.rules import UNIT_FIELDS
from crosswalks.tables.workbook_writing import SheetColumn, check_size, write_workbook
from ontology.entities import name_of
from ontology.fields import Kind
from ontology.model import Holdings
from ontology.value_lists import VALUE_LISTS


def write_csv(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    layout = Layout(holdings, job, guards_codes=True)
    with sink.open(name) as stream:
        write_rows(layout.rows(), stream)


def write_xlsx(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    layout = Layout(holdings, job, guards_codes=False)
    check_size(sum(1 for _ in holdings.units()), len(layout.headings))
    rows = layout.rows()
    columns = [
        column_for(heading.target, header)
        for heading, header in zip(layout.headings, next(rows), strict=True)
    ]
    with sink.open(name) as stream:
        write_workbook(columns, rows, stream, job.now)


def column_for(target: str, header: str, language: str = "en") -> SheetColumn:
    field = UNIT_FIELDS.get(target)
    choices: list[str] = [OPEN, *WORDINGS.values()] if target == "closure" else []
    if field and (values := VALUE_LISTS.get(field.term)):
        choices = [name_of(values.listed(code), language) for code in values.labels]
    is_long = target == "title" or bool(field and field.kind is Kind.NOTE)
    return SheetColumn(header, 45 if is_long else 22, choices)
