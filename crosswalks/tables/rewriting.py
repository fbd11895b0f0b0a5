"""How spreadsheet programs rewrite the codes and dates of a CSV file: 007 to 7, 1-2 to 02-Jan."""

import re

from ontology.dates.words import meaning_of

_NUMBER = re.compile(r"[0-9]+([.,][0-9]+)?([eE][+-]?[0-9]+)?")
_STABLE_NUMBER = re.compile(r"[1-9][0-9]{0,10}|0")
_DATE_LIKE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}(\1[0-9]{1,4})?|[0-9]{1,2}[-/][0-9]{4}")
_ISO_DATE = re.compile(r"[0-9]{4}-[01][0-9](-[0-3][0-9])?")
_SHOWN_DATE = re.compile(
    r"[0-9]{1,2}([/.])[0-9]{1,2}\1[0-9]{2,4}|[0-9]{1,2}[-. ]+[^\W\d]+\.?|[^\W\d]+[-. ]+[0-9]{2}"
)


def is_fragile(text: str, *, is_date: bool = False) -> bool:
    if is_date:
        return bool(_ISO_DATE.fullmatch(text))
    return bool(
        _DATE_LIKE.fullmatch(text) or (_NUMBER.fullmatch(text) and not _STABLE_NUMBER.fullmatch(text))
    )


def was_rewritten(typed: str, cell: str) -> bool:
    """Whether `cell` is what a spreadsheet program makes of `typed`."""
    if _NUMBER.fullmatch(typed) and _NUMBER.fullmatch(cell):
        before, after = (float(text.replace(",", ".")) for text in (typed, cell))
        # Long numbers are shown, and saved, with six digits and an exponent.
        if "E" in cell:
            return abs(before - after) <= before * 5e-3
        return before == after and len(typed) < 16 and (len(cell) < len(typed) or "e" in typed.lower())
    if not _DATE_LIKE.fullmatch(typed) or not _SHOWN_DATE.fullmatch(cell):
        return False
    if (
        re.findall(r"\D", typed) == re.findall(r"\D", cell)
        and len(typed) == len(cell)
        and typed[2] == cell[2]
    ):
        return False
    shown = [_number(word) for word in re.findall(r"\w+", cell)]
    for number in map(int, re.findall(r"\d+", typed)):
        match = next(
            (n for n in shown if n == number or (min(n, number) < 100 and n % 100 == number % 100)), None
        )
        if match is None:
            return False
        shown.remove(match)
    return True


def _number(word: str) -> int:
    if word.isdecimal():
        return int(word)
    kind, month = meaning_of(word.lower())
    return month if kind == "month" else -1
