"""CSV and its kin, with any separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO

from crosswalks.tables.cells import ROWS_SEARCHED, HeaderScore, Row, cleaned
from ontology.findings import refusal

# The likeliest to be meant, where two fit equally well, comes first.
_SEPARATORS = "\t;,|"
_SAMPLED_CHARACTERS = 100_000
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', re.I)
_FORMULA = re.compile(r"'*[=+\-@\t]")
_WOULD_RUN = re.compile(r"(?![-+]?[\d.]+$)\s*[=+\-@]|[\t\r]")
# An apostrophe before a formula's first sign, or ="007": the two ways of keeping a cell as text.
_GUARDED = re.compile(r"""'('*[=+\-@\t].*)|="([^"]*)\"""", re.S)


def rows_of(text: str, source: str, score: HeaderScore) -> Iterator[Row]:
    csv.field_size_limit(2**31 - 1)
    text = text.replace("\x00", "").rstrip("\x1a")
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text, candidate, score))
    for number, row in enumerate(_well_quoted(text, separator, source), 1):
        cells = [_unguarded(cell) if cell else "" for cell in row]
        if any(cells):
            yield number, cells


def write_rows(rows: Iterable[list[str]], stream: IO[bytes]) -> None:
    """Excel needs the byte-order mark to take the text as UTF-8."""
    stream.write("\ufeff".encode())
    for row in rows:
        line = io.StringIO()
        csv.writer(line).writerow(f"'{cell}" if _FORMULA.match(cell) else cell for cell in row)
        stream.write(line.getvalue().encode(errors="replace"))


def without_formulas(results: bytes) -> str:
    """A query's CSV with no cell that a spreadsheet would take for a formula. Numbers stay numbers."""
    safe = io.StringIO()
    csv.field_size_limit(2**31 - 1)
    rows = csv.reader(io.StringIO(results.decode(), newline=""))
    csv.writer(safe).writerows([f"'{cell}" if _WOULD_RUN.match(cell) else cell for cell in r] for r in rows)
    return safe.getvalue()


def _unguarded(cell: str) -> str:
    cell = cleaned(cell)
    if cell.startswith(("'", "=")) and (guarded := _GUARDED.fullmatch(cell)):
        return guarded[1] or guarded[2]
    return cell


def _reader(text: str, separator: str, *, strict: bool, quoted: bool = True) -> Iterator[list[str]]:
    # Line by line, as a StringIO would hold four bytes for every character.
    lines = (line[0] for line in re.finditer(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text))
    return csv.reader(
        lines,
        delimiter=separator,
        skipinitialspace=True,
        strict=strict,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )


def _fit(text: str, separator: str, score: HeaderScore) -> tuple[int, int, int]:
    """The most headers that the separator reveals, then how many rows it makes equally wide."""
    filled = (row for row in _reader(text[:_SAMPLED_CHARACTERS], separator, strict=False) if any(row))
    rows = list(islice(filled, ROWS_SEARCHED))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    headers = max((score([cleaned(cell) for cell in row]) for row in rows), default=0)
    return headers, count, width


def _well_quoted(text: str, separator: str, source: str) -> Iterator[list[str]]:
    row = _badly_quoted_row(text, separator)
    if row is None:
        return _reader(text, separator, strict=True)
    unpadded = re.sub(rf'"[ \xa0]+(?=[{re.escape(separator)}\r\n]|\Z)', '"', text)
    if (row := _badly_quoted_row(unpadded, separator)) is None:
        return _reader(unpadded, separator, strict=True)
    # Databases write tab-separated text with no quoting at all.
    if separator == "\t":
        return _reader(text, separator, strict=True, quoted=False)
    message = (
        "A quotation mark opens a cell and does not close it properly. "
        'Enclose the whole cell in quotation marks, and double those inside it: "a ""b"" c".'
    )
    raise refusal("sheet-bad-quoting", message, f"{source}, row {row}")


def _badly_quoted_row(text: str, separator: str) -> int | None:
    row = 1
    try:
        for _ in _reader(text, separator, strict=True):
            row += 1
    except csv.Error:
        return row
    return None
