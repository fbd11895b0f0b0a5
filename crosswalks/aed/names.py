"""The 42 characters of a file's name: md-EDRPOU-case-date-number within the day."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

SIGNATURE_SUFFIX = ".p7s"
LAST_OF_DAY = 9_999_999
_EXACT = re.compile(r"md-[0-9]{10}-[0-9]{9}-([0-9]{4}-[0-9]{2}-[0-9]{2})-([0-9]{7})\.xml")
# The codes can still be read from a name with too few zeros, or from that of a copy.
_CODES = re.compile(r"md-([0-9]{8,10})-([0-9]{1,9})-", re.I)


@dataclass(frozen=True, slots=True)
class Codes:
    """Each is "" if it is not known, which a name gives as zeros."""

    edrpou: str = ""
    case: str = ""


def is_well_formed(name: str) -> bool:
    found = _EXACT.fullmatch(name)
    try:
        return bool(found and date.fromisoformat(found[1]))
    except ValueError:
        return False


def codes_in(name: str) -> Codes:
    found = _CODES.search(name)
    return Codes(as_edrpou(found[1]), found[2].lstrip("0")) if found else Codes()


def as_edrpou(code: str) -> str:
    """The code as a name has it, or "" if it cannot be one."""
    return code.zfill(10) if re.fullmatch(r"[0-9]{8,10}", code) and int(code) else ""


def case_number_in(code: str) -> str:
    """The number that ends a case's reference code."""
    found = re.search(r"(?<![0-9])([0-9]{1,9})$", code.strip())
    return found[1].lstrip("0") if found else ""


def file_name(codes: Codes, day: date, number: int) -> str:
    return f"md-{codes.edrpou.zfill(10)}-{codes.case.zfill(9)}-{day.isoformat()}-{number:07}.xml"


def last_number(names: Iterable[str], day: date) -> int:
    """The highest number that these files and signatures have for the day."""
    matches = (_EXACT.match(name.lower()) for name in names)
    return max((int(found[2]) for found in matches if found and found[1] == day.isoformat()), default=0)
