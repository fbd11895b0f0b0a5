"""Workbooks in: xlsx, xls and ods. A cell becomes the text that its keeper meant."""

import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time
from io import StringIO
from pathlib import Path
from typing import Any

from crosswalks.job import Job
from crosswalks.limits import refuse_if_too_large
from crosswalks.tables.cells import Converted, Row, Sheet, cleaned
from crosswalks.zips import LARGEST_EXPANSION, open_zip
from ontology.findings import FondsgraphError, refusal

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"
_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_LITERALS_IN_FORMAT = re.compile(r'"[^"]*"|\[[^]]*\]|\\.|;.*')
_PADDED_FORMAT = re.compile(r'(?:"[^"]*"|\\.|[0/ -])+')
_UNCALCULATED = re.compile(rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_ESCAPE = re.compile(r"_x(000D|005F)_")
_FORMAT_ID = re.compile(rb"""numFmtId=["'](\d+)""")
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')
_CORNER = re.compile(rb'dimension ref="(?:\w+:)?([A-Z]{1,3})([0-9]{1,9})"')
_ALWAYS_UNPACKED, _LARGEST_UNPACKED = 64 << 20, 2 << 30

# A column, and the first and last of the rows that are merged in it.
_Merge = tuple[int, int, int]


def workbook_kind(path: Path) -> str:
    """Which of xlsx, xls and ods the content is, or "". A damaged file is taken at its suffix's word."""
    try:
        with path.open("rb") as stream:
            head = stream.read(len(_COMPOUND_FILE))
    except OSError:
        return ""
    named = path.suffix.lower() in _SUFFIXES
    if head == _COMPOUND_FILE:
        return "xls" if named else ""
    if not head.startswith(b"PK\x03\x04"):
        return ""
    try:
        with open_zip(path) as archive:
            names = archive.namelist()
            if "mimetype" in names and archive.read("mimetype").startswith(_ODS):
                return "ods"
            return "xlsx" if "xl/workbook.xml" in names else ""
    except (OSError, zipfile.BadZipFile, RuntimeError, FondsgraphError):
        return "xlsx" if named else ""


def sheets_of(path: Path, job: Job) -> list[Sheet]:
    """calamine knows no number formats, but it is much quicker, and opens some files that others cannot."""
    refuse_if_too_large(path)
    # The libraries raise errors of many kinds on a damaged file.
    try:
        _refuse_runaway_expansion(path)
        if (kind := workbook_kind(path)) == "xlsx":
            return _by_calamine(path) if _is_plain(path) else _by_openpyxl(path, job)
        return _of_ods(path) if kind == "ods" else _by_xlrd(path)
    except (FondsgraphError, MemoryError):
        raise
    except Exception:
        try:
            return _by_calamine(path)
        except Exception as error:
            raise _damaged(path, error) from None


def _refuse_runaway_expansion(path: Path) -> None:
    """Unlike any other zip, a workbook is unpacked in memory."""
    if not zipfile.is_zipfile(path):
        return
    with open_zip(path) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
    if size > min(_LARGEST_UNPACKED, max(_ALWAYS_UNPACKED, LARGEST_EXPANSION * path.stat().st_size)):
        message = (
            f"The workbook unpacks to {size:,} bytes, which is past the limit. Save it as CSV, or in parts."
        )
        raise refusal("zip-too-large", message, path.name)


def _is_sparse(markup: bytes) -> bool:
    """calamine holds every cell up to the farthest, and one stray cell can be very far."""
    corner = _CORNER.search(markup, 0, 4096)
    columns = sum((letter - 64) * 26**n for n, letter in enumerate(corner[1][::-1])) if corner else 0
    return bool(corner and columns * int(corner[2]) > max(len(markup), 1_000_000))


def _is_plain(path: Path) -> bool:
    """Whether an xlsx file has no number formats but General and Text, and no formulas, errors or escapes."""
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            if name == "xl/styles.xml" and set(_FORMAT_ID.findall(archive.read(name))) - {b"0", b"49"}:
                return False
            if name.startswith(("xl/worksheets/", "xl/sharedStrings")):
                markup = archive.read(name)
                if any(sign in markup for sign in (b"</f>", b":f>", b' t="e"', b"_x00")) or _is_sparse(
                    markup
                ):
                    return False
    return True


def _damaged(path: Path, error: Exception) -> FondsgraphError:
    message = f"The workbook cannot be read ({error}). Remove any password, and save it again as .xlsx."
    return refusal("workbook-unreadable", message, path.name)


def _by_openpyxl(path: Path, job: Job) -> list[Sheet]:
    from openpyxl import load_workbook

    with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
        workbook: Any = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        return [_worksheet(sheet, job, path.name) for sheet in workbook.worksheets]


def _worksheet(sheet: Any, job: Job, source: str) -> Sheet:
    from openpyxl.utils import column_index_from_string

    # openpyxl's quick reader tells of neither formulas nor merged cells.
    markup = sheet._get_source().read()
    if uncalculated := _UNCALCULATED.search(markup):
        message = (
            "Formulas have no stored result, and are read as empty. Open the workbook and save it again."
        )
        place = f"{source}, sheet “{sheet.title}”, cell {uncalculated[1].decode()}"
        job.warn("formula-not-calculated", message, place)
    merges = [
        (column_index_from_string(c.decode()) - 1, int(a), int(b)) for c, a, b in _MERGED.findall(markup)
    ]
    del markup
    # Some programs state a smaller size than the sheet has.
    sheet.reset_dimensions()
    rows = ([_shown(cell) for cell in row] for row in sheet.iter_rows())
    return Sheet(sheet.title, list(_filled(enumerate(rows, 1), merges)), sheet.sheet_state != "visible")


def _of_ods(path: Path) -> list[Sheet]:
    from crosswalks.tables.opendocument import raw_sheets

    return [Sheet(raw.name, list(_filled(raw.rows, raw.merges)), raw.hidden) for raw in raw_sheets(path)]


def _by_xlrd(path: Path) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=path.read_bytes(), formatting_info=True, logfile=StringIO())

    def shown(cell: Any) -> str:
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_DATE:
            value = xlrd.xldate_as_datetime(value, book.datemode)
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _text(value, (number_format and number_format.format_str) or "")

    sheets = []
    for sheet in book.sheets():
        merges = [(column, first + 1, last) for first, last, column, _ in sheet.merged_cells]
        rows = enumerate(([shown(cell) for cell in row] for row in sheet.get_rows()), 1)
        sheets.append(Sheet(sheet.name, list(_filled(rows, merges)), bool(sheet.visibility)))
    return sheets


def _by_calamine(path: Path) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with path.open("rb") as stream:
        workbook = CalamineWorkbook.from_filelike(stream)
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            merges = [(first[1], first[0] + 1, last[0] + 1) for first, last in sheet.merged_cell_ranges or ()]
            rows = ([_text(value, "") for value in row] for row in sheet.to_python(skip_empty_area=False))
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(about.name, list(_filled(enumerate(rows, 1), merges)), hidden))
    return sheets


def _filled(rows: Iterable[Row], merges: list[_Merge]) -> Iterator[Row]:
    """The rows that hold anything. A cell merged down several rows belongs to each of them."""
    starting: dict[int, list[_Merge]] = {}
    for merge in merges:
        starting.setdefault(merge[1], []).append(merge)
    running: dict[int, tuple[str, int]] = {}
    for number, cells in rows:
        if not any(cells):
            continue
        for column, (cell, last) in running.items():
            if number <= last:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cell
        running |= {c: (cells[c], last) for c, _, last in starting.get(number, ()) if c < len(cells)}
        yield number, cells


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return cleaned(_ESCAPE.sub(lambda found: chr(int(found[1], 16)), value) if "_x" in value else value)
    return _text(value, cell.number_format or "")


def _text(value: object, number_format: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(value, number_format)
    if isinstance(value, date):
        return Converted(_date(value, _LITERALS_IN_FORMAT.sub("", number_format).lower()))
    return cleaned(str(value))


def _number(value: float, number_format: str) -> str:
    if decimals := re.fullmatch(r"(0+)\.(0+)", number_format):
        return f"{value:0{len(number_format)}.{len(decimals[2])}f}"
    if not float(value).is_integer():
        return f"{value:.15g}"
    if value < 0 or "0" not in number_format or not _PADDED_FORMAT.fullmatch(number_format):
        return str(int(value))
    # Such a format shows 7 as 007, or as HB-007.
    pieces = re.findall(r'"[^"]*"|\\.|.', number_format)
    places = pieces.count("0")
    padded = f"{int(value):0{places}}"
    surplus = len(padded) - places + 1
    digits = iter([padded[:surplus], *padded[surplus:]])
    return "".join(next(digits) if piece == "0" else piece.strip('"').lstrip("\\") for piece in pieces)


def _date(value: date, number_format: str) -> str:
    """In ISO 8601, no more exactly than it is shown: Excel keeps “March 1931” as the first of the month."""
    if "y" in number_format and "d" not in number_format:
        return value.isoformat()[: 7 if "m" in number_format else 4]
    if isinstance(value, datetime) and value.time() != time():
        return value.isoformat(" ", "seconds")
    return value.isoformat()[:10]
