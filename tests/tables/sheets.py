"""Sheets to read, written by libraries that the reader does not use, and plain views of what was read."""

import csv
import io
from datetime import UTC, date, datetime

import pytest

from crosswalks.job import Job, Options
from crosswalks.registry import detect, format_named
from crosswalks.tables.values import wording_of
from ontology.closures import closures_of
from ontology.fields import BY_NAME
from ontology.findings import FondsgraphError

BASE = "https://archive.example/"
# Invented.
INVENTORY = [
    ["Reference code", "Parent", "Level", "Title", "Date", "Creator", "Scope and content", "Subjects"],
    [
        "HB-1-2",
        "HB-1",
        "File",
        "Pilots' logbook",
        "1921-1924",
        "Harbour Board",
        'Arrivals, "late"',
        "Ships|Tides",
    ],
    ["HB", "", "Fonds", "Harbour Board records", "1890-1960", "Harbour Board", "Minutes\nLogbooks", "Ships"],
    ["HB-1", "HB", "Series", "Logbooks", "1902-1924", "Harbour Board", "", ""],
    ["HB-1-1", "HB-1", "File", "Café licences", "1902-05-28", "Harbour Board", "Stalls; kiosks", "Trade"],
    ["007", "HB", "Item", "Plan of berth 7", "c. 1910", "Harbour Board", "", ""],
]


def as_text(rows, separator=",", line_end="\r\n", **keywords):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end, **keywords).writerows(rows)
    return text.getvalue()


def write_csv(path, rows):
    path.write_bytes(as_text(rows).encode())
    return path


def rows_in(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def write_xlsx(path, *sheets):
    """A cell is a value, or a value and its number format."""
    import xlsxwriter

    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as workbook:
        for rows in sheets:
            sheet = workbook.add_worksheet()
            for place, value, shown_as in _cells(rows):
                sheet.write(*place, value, workbook.add_format({"num_format": shown_as}))
    return path


def write_xls(path, rows):
    import xlwt

    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("List")
    for place, value, shown_as in _cells(rows):
        sheet.write(*place, value, xlwt.easyxf(num_format_str=shown_as))
    workbook.save(path)
    return path


def write_ods(path, rows):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.teletype import addTextToElement
    from odf.text import P

    document, table = OpenDocumentSpreadsheet(), Table(name="List")
    for cells in rows:
        table.addElement(row := TableRow())
        for cell in cells:
            value, shown_as = cell if isinstance(cell, tuple) else (cell, "")
            if isinstance(value, date):
                element = TableCell(valuetype="date", datevalue=value.isoformat())
                value = value.strftime("%m/%d/%y" if "d" in shown_as else "%b %Y")
            elif isinstance(value, int):
                element, value = TableCell(valuetype="float", value=value), str(value).zfill(len(shown_as))
            else:
                element = TableCell(valuetype="string")
            for line in value.split("\n"):
                element.addElement(paragraph := P())
                addTextToElement(paragraph, line)
            row.addElement(element)
        row.addElement(TableCell(numbercolumnsrepeated=16000))
    table.addElement(TableRow(numberrowsrepeated=1_000_000))
    document.spreadsheet.addElement(table)
    document.save(str(path))
    return path


def _cells(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            yield (row, column), *(cell if isinstance(cell, tuple) else (cell, "General"))


class Reading:
    def __init__(self, path, **options):
        job = Job(BASE, datetime(2026, 1, 2, tzinfo=UTC), Options(**options))
        self.holdings = (format_named("xml") if path.suffix == ".xml" else detect(path)).read(path, job)
        job.stop_on_errors()
        self.findings = job.findings
        self.codes = [finding.code for finding in job.findings]
        self.units = list(self.holdings.units())

    def values(self, name, unit=0):
        """As worded, with `@` and the language if there is one."""
        values = self.units[unit].values(BY_NAME[name].term)
        tags = [f"@{value.language}" if getattr(value, "language", None) else "" for value in values]
        return sorted(
            {wording_of(value, self.holdings) + tag for value, tag in zip(values, tags, strict=True)}
        )

    def closures(self, unit=0):
        return closures_of(self.units[unit])

    def tree(self):
        def branch(unit):
            code = unit.text(BY_NAME["identifier"].term) or unit.text(BY_NAME["title"].term)
            return f"{code}({' '.join(map(branch, unit.children))})" if unit.children else code

        return " ".join(map(branch, self.holdings.roots))

    def everything(self):
        return self.tree(), [set(unit.statements) for unit in self.units]


def refused(path, **options):
    with pytest.raises(FondsgraphError) as raised:
        Reading(path, **options)
    return [finding for finding in raised.value.findings if finding.severity == "error"]
