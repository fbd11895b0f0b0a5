"""What a column with an unknown header looks like. Only `map` asks, since a person checks its guesses."""

import re
from collections.abc import Callable

from crosswalks.tables.rules import Rule
from ontology.dates import parse_date
from ontology.value_lists import LEVELS

_CODE = re.compile(r"(?=.*\d)\S{1,30}")
_YEAR = re.compile(r"(?<!\d)(1[0-9]|20)[0-9]{2}(?!\d)")
_FILE = re.compile(r"(?!\w+://).+\.(jpe?g|tiff?|png|jp2|pdf|docx?|txt|wav|mp[34])", re.I)
_WORDS = re.compile(r"[^\W\d]{2}.*\s.*[^\W\d]{2}")
_ENOUGH = 0.8

# From the surest sign to the weakest.
_SIGNS: dict[str, Callable[[str], object]] = {
    "files": _FILE.fullmatch,
    "level": LEVELS.code_for,
    "date": lambda value: _YEAR.search(value) and len(value) < 40 and parse_date(value).iso,
    "identifier": _CODE.fullmatch,
    "title": lambda value: len(value) < 300 and _WORDS.search(value),
}


def guess_by_values(unmapped: dict[str, list[str]], covered: set[str]) -> list[Rule]:
    """For each basic field that is not `covered`, the first column whose distinct values mostly fit it."""
    left = {header: values for header, values in unmapped.items() if values}
    rules = []
    for target, fits in _SIGNS.items():
        fitting = [
            h for h, values in left.items() if sum(bool(fits(v)) for v in values) >= _ENOUGH * len(values)
        ]
        if fitting and target not in covered:
            rules.append(Rule(target, (fitting[0],)))
        # A second column of dates is no code either.
        for header in fitting:
            del left[header]
    return rules
