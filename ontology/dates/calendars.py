"""Other calendars and numerals: Hebrew, French Republican and Roman."""

import re

from ontology.dates.spans import Span, Unreadable, between, calendar_span

HEBREW_YEARS = range(4000, 6000)
_SOME_ADAR = 14
_LETTER_VALUES = dict(
    zip("אבגדהוזחטיכלמנסעפצקרשת", [*range(1, 10), *range(10, 100, 10), 100, 200, 300, 400], strict=True)
)
_FINAL_LETTERS = str.maketrans("ךםןףץ", "כמנפצ", "\"'")
_HEBREW_YEAR = re.compile(r"[במ]?ה?(ת[קרש]?[יכלמנסעפצ]?[א-ט]?|ת[קרש]ט[וז])")
_HEBREW_DAY = re.compile(r"[יכ]?[א-ט]|[יכל]|לא|ט[וז]")
_ROMAN = {"i": 1, "v": 5, "x": 10}
# The day of September on which each Republican year began.
_NEW_YEARS_DAYS = (22, 22, 22, 23, 22, 22, 22, 23, 23, 23, 23, 24, 23, 23, 23)


def roman(numeral: str) -> int:
    values = [_ROMAN[letter] for letter in numeral]
    return sum(-v if v < following else v for v, following in zip(values, [*values[1:], 0], strict=True))


def hebrew_year(word: str) -> int | None:
    letters = word.translate(_FINAL_LETTERS)
    match = _HEBREW_YEAR.fullmatch(letters)
    # Without its gershayim, a short numeral is more likely a word.
    if not match or ('"' not in word and not re.match(r"ת[קרש].", match[1])):
        return None
    return 5000 + sum(_LETTER_VALUES[letter] for letter in match[1])


def hebrew_day(word: str) -> int | None:
    letters = word.translate(_FINAL_LETTERS)
    return sum(_LETTER_VALUES[letter] for letter in letters) if _HEBREW_DAY.fullmatch(letters) else None


def hebrew_span(year: int, month: int | None, day: int | None) -> Span:
    from pyluach.dates import HebrewDate
    from pyluach.hebrewcal import Month, Year

    if month is None:
        first, last = HebrewDate(year, 7, 1), HebrewDate(year, 6, 29)
    else:
        months = (12, 13 if Year(year).leap else 12) if month == _SOME_ADAR else (month, month)
        try:
            first = HebrewDate(year, months[0], day or 1)
            length = len(Month(year, months[1]))
            last = HebrewDate(year, months[1], min(day or length, length))
        except ValueError:
            raise Unreadable("is not a day of the Hebrew calendar") from None
    return between(calendar_span(*first.to_greg().tuple()), calendar_span(*last.to_greg().tuple()))


def republican_year(year: int) -> Span:
    if not 1 <= year < len(_NEW_YEARS_DAYS):
        raise Unreadable
    first = calendar_span(1791 + year, 9, _NEW_YEARS_DAYS[year - 1])
    return between(first, calendar_span(1792 + year, 9, _NEW_YEARS_DAYS[year] - 1))
