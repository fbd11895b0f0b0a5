"""An ods file, which holds each cell as it is shown: 007 keeps its zeros, and 1850 its century."""

import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from crosswalks.tables.cells import Converted, cleaned
from ontology.findings import refusal

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
# Empty cells and rows repeat to the edge of the sheet, and filled ones never so often.
_MOST_REPEATS = 16_384
_MOST_CELLS = 50_000_000


class RawSheet(NamedTuple):
    """`rows` has each row's number. A merge is a column, and its first and last row."""

    name: str
    rows: list[tuple[int, list[str]]]
    merges: list[tuple[int, int, int]]
    hidden: bool


def raw_sheets(path: Path) -> Iterator[RawSheet]:
    hidden_styles: set[str | None] = set()
    rows: list[tuple[int, list[str]]] = []
    merges: list[tuple[int, int, int]] = []
    number, held = 1, 0
    tags = (f"{_TABLE}table", f"{_TABLE}table-row", f"{_STYLE}style")
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as content:
        for _, element in etree.iterparse(content, tag=tags, resolve_entities=False, huge_tree=True):
            if element.tag == f"{_TABLE}table-row":
                repeats, cells = (
                    int(element.get(f"{_TABLE}number-rows-repeated", 1)),
                    _cells(element, number, merges),
                )
                held += min(repeats, _MOST_REPEATS) * len(cells)
                if held > _MOST_CELLS:
                    message = f"The workbook has over {_MOST_CELLS:,} cells. Clear those that only repeat."
                    raise refusal("input-too-large", message, f"{path.name}, row {number}")
                rows += [
                    (number + n, list(cells)) for n in range(min(repeats, _MOST_REPEATS) if cells else 0)
                ]
                number += repeats
            elif element.tag == f"{_TABLE}table":
                hidden = element.get(f"{_TABLE}style-name", "") in hidden_styles
                yield RawSheet(element.get(f"{_TABLE}name") or "Sheet", rows, merges, hidden)
                rows, merges, number = [], [], 1
            elif any(child.get(f"{_TABLE}display") == "false" for child in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
            element.clear()


def _cells(row: etree._Element, number: int, merges: list[tuple[int, int, int]]) -> list[str]:
    cells: list[str] = []
    position = 0
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if cell.tag == f"{_TABLE}table-cell" and position < _MOST_REPEATS and (shown := _shown(cell)):
            cells += [""] * (position - len(cells)) + [shown] * min(repeats, _MOST_REPEATS)
            if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                merges.append((position, number, number + height - 1))
        position += repeats
    return cells


def _shown(cell: etree._Element) -> str:
    shown = cleaned("\n".join(map(_text, cell.iterchildren(f"{_TEXT}p"))))
    if date := cell.get(f"{_OFFICE}date-value"):
        # A date that is shown without its day, or without its month, is no more exact than that.
        parts = len("".join(c if c.isalnum() else " " for c in shown).split())
        date = date.removesuffix("T00:00:00").replace("T", " ")
        is_year = parts == 1 and shown == date[:4]
        return Converted(shown if is_year else date[:7] if parts == 2 and date.endswith("-01") else date)
    if cell.get(f"{_OFFICE}value-type") == "boolean":
        return cell.get(f"{_OFFICE}boolean-value", shown).upper()
    return shown or cleaned(cell.get(f"{_OFFICE}string-value") or cell.get(f"{_OFFICE}value") or "")


def _text(element: etree._Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_REPEATS)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return "\t" if element.tag == f"{_TEXT}tab" else "\n"
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
