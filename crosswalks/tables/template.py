"""`fondsgraph template`: an empty workbook with a profile's columns and drop-down lists."""

from datetime import datetime
from typing import IO

from crosswalks.tables.delimited import write_rows
from crosswalks.tables.layout import header_of
from crosswalks.tables.rules import UNIT_FIELDS, holds_a_list
from crosswalks.tables.workbook_writing import SheetColumn, write_workbook
from crosswalks.tables.writer import column_for
from ontology.fields import Kind
from ontology.profiles.profile import Profile

# The parent column stands for both.
_FROM_THE_TREE = ("level_number", "parent_identifier")
_HINTS = {
    "parent": "The code of the unit above, in this sheet or in the archive. Empty for the top unit.",
    "files": "Paths from this workbook's folder, such as scans/1.tif. A folder stands for all its files.",
    "institution_code": "Your ISIL, such as IL-XXXX. Required, in the row of the top unit only.",
    "closure": "Empty means open. A closure may end and have a ground: closed until 2050-01-01 (Act 12).",
}


def write_template(
    profile: Profile, language: str, stream: IO[bytes], now: datetime, *, as_csv: bool
) -> None:
    columns = [_column(target, profile, language) for target in _targets(profile)]
    if as_csv:
        write_rows([[column.header for column in columns]], stream)
    else:
        write_workbook(columns, [], stream, now, right_to_left=language == "he")


def _targets(profile: Profile) -> list[str]:
    names = dict.fromkeys((*profile.fields, *(need.field for need in profile.required)))
    typed = [name for name in names if name in UNIT_FIELDS and UNIT_FIELDS[name].kind is not Kind.PART]
    others = [name for name in typed if name not in ("identifier", *_FROM_THE_TREE)]
    of_the_file = ["institution_code"] if profile.name == "eadi" else []
    return ["identifier", "parent", *others, *of_the_file, "files", "closure"]


def _column(target: str, profile: Profile, language: str) -> SheetColumn:
    need = next((need for need in profile.required if need.field == target), None)
    hints = [_HINTS.get(target, "")]
    if need:
        hints.append(f"Required at the level {', '.join(need.levels)}." if need.levels else "Required.")
    if holds_a_list(target):
        hints.append("Put | between several values.")
    column = column_for(target, header_of(target, language), language)
    return column._replace(hint=" ".join(hints).strip(), required=need is not None)
