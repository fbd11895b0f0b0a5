"""Workbooks out. Cells and columns are text, so nothing typed becomes a number, a date or a formula."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from io import BytesIO
from typing import IO, Any, NamedTuple

from crosswalks.tables.table import letters
from ontology.findings import refusal

LAST_ROW, MOST_COLUMNS = 1_048_576, 16_384
_TEXT = "@"
# Excel reads _x0041_ as a character's code.
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


class SheetColumn(NamedTuple):
    header: str
    width: int = 24
    choices: Sequence[str] = ()
    hint: str = ""
    required: bool = False
    hidden: bool = False


def write_workbook(
    columns: Sequence[SheetColumn],
    rows: Iterable[list[str]],
    stream: IO[bytes],
    now: datetime,
    *,
    right_to_left: bool = False,
) -> None:
    from openpyxl import Workbook

    workbook: Any = Workbook(write_only=True)
    workbook.properties.created, workbook.properties.creator = now.replace(tzinfo=None), "fondsgraph"
    sheet = workbook.create_sheet("Catalogue")
    sheet.freeze_panes, sheet.sheet_view.rightToLeft = "A2", right_to_left
    for position, column in enumerate(columns):
        dimension = sheet.column_dimensions[letters(position)]
        dimension.width, dimension.number_format, dimension.hidden = column.width, _TEXT, column.hidden
    _add_lists(workbook, sheet, dict(enumerate(columns)))
    sheet.append([_header(sheet, column) for column in columns])
    style = _cell(sheet, "")._style
    for row in rows:
        sheet.append([_cell(sheet, value, style) if value else None for value in row])
    # A zip within a zip cannot seek.
    content = BytesIO()
    workbook.save(content)
    stream.write(content.getbuffer())


def check_size(rows: int, columns: int) -> None:
    if rows >= LAST_ROW or columns > MOST_COLUMNS:
        message = f"{rows:,} rows of {columns:,} columns do not fit a workbook. Export a part, or use csv."
        raise refusal("too-large-for-workbook", message)


def _cell(sheet: Any, value: str, style: Any = None) -> Any:
    from openpyxl.cell import Cell

    cell: Any = Cell(sheet, 1, 1, _LIKE_AN_ESCAPE.sub("_x005F_", value), style_array=style)
    cell.data_type = "s"
    if style is None:
        cell.number_format = _TEXT
    return cell


def _header(sheet: Any, column: SheetColumn) -> Any:
    from openpyxl.styles import Font, PatternFill

    cell = _cell(sheet, column.header)
    cell.font = Font(bold=True)
    cell.fill = PatternFill("solid", fgColor="FFE699" if column.required else "E7E6E6")
    return cell


def _add_lists(workbook: Any, sheet: Any, columns: Mapping[int, SheetColumn]) -> None:
    """Drop-down lists, from a hidden sheet: one written in place may hold only 255 characters."""
    from openpyxl.worksheet.datavalidation import DataValidation

    lists = [column.choices for column in columns.values() if column.choices]
    for position, column in columns.items():
        if column.choices or column.hint:
            name = letters(position)
            check = DataValidation(sqref=f"{name}2:{name}{LAST_ROW}", allow_blank=True)
            check.prompt, check.showInputMessage = column.hint[:255] or None, bool(column.hint)
            if column.choices:
                source = letters(lists.index(column.choices))
                check.type, check.formula1 = "list", f"Lists!${source}$1:${source}${len(column.choices)}"
            sheet.data_validations.append(check)
    hidden = workbook.create_sheet("Lists")
    hidden.sheet_state = "hidden"
    for number in range(max(map(len, lists), default=0)):
        hidden.append([choices[number] if number < len(choices) else None for choices in lists])
