"""What a sheet is made of, whatever kind of file it came from."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

# A row's number as a spreadsheet shows it, and its cells.
Row = tuple[int, list[str]]
# How many of a row's cells are headers that we know.
HeaderScore = Callable[[list[str]], int]

# A title and notes may take this many rows above the header.
ROWS_SEARCHED = 30
# Parts the values of a cell that was made from several XML nodes.
NEXT_VALUE = "\x00"


class Sheet(NamedTuple):
    """`rows` leaves out the empty ones. `name` is "" for delimited text."""

    name: str
    rows: Iterable[Row]
    hidden: bool = False


class Converted(str):
    """A cell that the spreadsheet made a date of, so that what was typed is not known."""


def cleaned(cell: str) -> str:
    """Without padding, and with Unix line ends."""
    if "\r" in cell:
        cell = cell.replace("\r\n", "\n").replace("\r", "\n")
    while (bare := cell.strip().strip("\u200b\ufeff")) != cell:
        cell = bare
    return cell
