"""Splits a wording into whole dates, numbers, months and the signs between them."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cache
from typing import Literal, NamedTuple

from ontology.dates import calendars
from ontology.dates.spans import Span, Unreadable, calendar_span, years
from ontology.dates.words import BEFORE_THE_ERA, CENTURY, UNDATED, meaning_of

DateOrder = Literal["dmy", "mdy"]


class Token(NamedTuple):
    kind: str
    number: int = 0
    span: Span | None = None


_CHARACTERS = str.maketrans(
    dict.fromkeys("‐‑־−", "-")
    | dict.fromkeys("‒—―", "–")
    | dict.fromkeys("״“”", '"')
    | dict.fromkeys("׳’‘ʼ`", "'")
)
# Accents of Latin letters, Hebrew points, and marks of direction.
_MARKS = re.compile(
    r"(?<=[a-z])[\u0300-\u036f]+|[\u0591-\u05c7\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]"
)
_CYRILLIC_ROMAN = re.compile(r"(?<!\w)(?!і(?!\w))(?<!\d-)[хіxiv]+(?!\w)")
_ROMAN = r"(?=[xvi])x{0,2}(?:ix|iv|v?i{0,3})"
_TIME = r"(?:(?:t|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d(?![\d./-]))?|z)?"
_ORDINAL = r"(?:st|nd|rd|th|er|eme|e|de|ste|\.|-?[ме]|-?го|-?ე)?"
_NTH = rf"(?:მე-)?(?:\d\d?|{_ROMAN}){_ORDINAL}"
_DECADE = r"(?: ?'?s|er|-?(?:х|ті|і|е|ые|იან\w*))(?!\w)"
_DAY_AND_MONTH = re.compile(r"(?<!\d)(\d\d?) ?[-/] ?(\d\d?) ?[-/] ?\d{4}")
_SHORT_YEAR = re.compile(r"\d\d?([-/.])(\d\d?|[a-z]{3})\1\d\d")

# Spellings brought to the one that the scanner knows.
_RESPELLINGS = [
    (r"(?<!\w)([בל]?אדר) ([אב])'?(?![\w\"])", r"\1\2"),
    (r"\badar (i|ii)\b", r"adar\1"),
    (r"מנחם[ -]אב", "אב"),
    (r"(?<!\w)[בו]?ה?מא(?:ה|ות) ה-? ?(\d\d?) ?(?:-|–|וה-?|עד ה-?) ?(\d\d?)(?!\d)", r"\1-\2 century"),
    (r"(?<!\w)[בו]?ה?מאה ה-? ?(\d\d?)(?!\d)", r"\1 century"),
    (r"(?:ב?שנות ה-?|annees |jaren )(\d{1,3}0)(?!\d)", r"\1s"),
    (r"(?<![\w\"'])ו?[בהמל]-(?=\d)", " "),
    (r"(?<=\d)-(?=დან|მდე|ში|[го]о?\b)", " "),
    # Two years run together, as only a range can be; and a year that a program wrote as a fraction.
    (r"\A(1[3-9]\d\d)(1[3-9]\d\d|20\d\d)\Z", r"\1-\2"),
    (r"\A([12]\d{3})[.,]0\Z", r"\1"),
    (r"\b(mid|early|late|pre|post)-", r"\1 "),
]


def tokens_of(wording: str, order: DateOrder | None) -> tuple[list[Token], bool]:
    """The tokens, and whether the wording says that there is no date."""
    words, undated = UNDATED.subn(" ", _simplified(wording))
    if _SHORT_YEAR.fullmatch(words):
        raise Unreadable("does not say its century")
    order = order or _evident_order(words)
    return list(_scan(words, order)), bool(undated)


def _simplified(wording: str) -> str:
    words = wording.lower().replace("''", '"')
    if not words.isascii():
        words = unicodedata.normalize("NFKD", words.translate(_CHARACTERS))
        words = unicodedata.normalize("NFC", _MARKS.sub("", words))
        words = _CYRILLIC_ROMAN.sub(lambda match: match[0].replace("х", "x").replace("і", "i"), words)
    words = BEFORE_THE_ERA.sub(" bce ", " ".join(words.split()))
    for pattern, spelling in _respellings():
        words = pattern.sub(spelling, words)
    return words


@cache
def _respellings() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), spelling) for pattern, spelling in _RESPELLINGS]


def _evident_order(words: str) -> DateOrder | None:
    """The order that one end of a range shows, which holds for the other end too."""
    pairs = [(int(first), int(second)) for first, second in _DAY_AND_MONTH.findall(words)]
    day_first, month_first = (any(pair[side] > 12 for pair in pairs) for side in (0, 1))
    return None if day_first == month_first else "dmy" if day_first else "mdy"


def _whole(span: Span) -> list[Token]:
    return [Token("span", span=span)]


def _year_first(match: re.Match[str], order: DateOrder | None) -> list[Token]:
    year, month, day = (int(part) if part and part.isdigit() else 0 for part in match.group("y", "m", "d"))
    # Databases write an unknown month or day as 00.
    return _whole(calendar_span(year, month or None, (month and day) or None))


def _year_last(match: re.Match[str], order: DateOrder | None) -> list[Token]:
    day, month, year = map(int, match.group("d", "m", "y"))
    if not day or not month:
        return _whole(calendar_span(year, day + month or None))
    if day <= 12 and (month > 12 or order == "mdy"):
        day, month = month, day
    elif day <= 12 and day != month and not order and match["gap"] != ".":
        return _whole(calendar_span(year)._replace(ambiguous=True))
    return _whole(calendar_span(year, month, day))


def _named_month(match: re.Match[str], order: DateOrder | None) -> list[Token] | None:
    name = match["m"]
    kind, month = ("month", calendars.roman(name)) if re.fullmatch(_ROMAN, name) else meaning_of(name)
    if kind != "month":
        return None
    return _whole(calendar_span(int(match["y"]), month, int(match["d"]) if match["d"] else None))


def _day_and_month(match: re.Match[str], order: DateOrder | None) -> list[Token]:
    day, month = (match["m"], match["d"]) if order == "mdy" else (match["d"], match["m"])
    return [Token("day", int(day)), Token("month", int(month))]


def _decade(match: re.Match[str], order: DateOrder | None) -> list[Token]:
    year = int(match["y"])
    if year < 100:
        return [Token("decade", year)]
    # “The 1800s” may be ten years or a hundred, and the wider reading holds both.
    is_century = year % 100 == 0 and year < 2000 and match[0].endswith("s")
    return _whole(years(year, 100 if is_century else 10))


def _unspecified(match: re.Match[str], order: DateOrder | None) -> list[Token]:
    count = 10 ** (4 - len(match["y"]))
    return _whole(years(int(match["y"]) * count, count))


def _centuries(match: re.Match[str], order: DateOrder | None) -> list[Token]:
    numerals = (re.search(rf"\d+|{_ROMAN}", nth) for nth in match.group("a", "b") if nth)
    numbers = [int(n[0]) if n[0].isdigit() else calendars.roman(n[0]) for n in numerals if n]
    first, *others = (Token("century", number) for number in numbers)
    return [first, Token("to"), *others] if others else [first]


def _republican(match: re.Match[str], order: DateOrder | None) -> list[Token]:
    numeral = match["y"]
    return _whole(calendars.republican_year(int(numeral) if numeral.isdigit() else calendars.roman(numeral)))


def _number(match: re.Match[str], order: DateOrder | None) -> list[Token]:
    if len(match["n"]) > 4:
        raise Unreadable
    return [Token("year" if len(match["n"]) > 2 else "day", int(match["n"]))]


def _word(match: re.Match[str], order: DateOrder | None) -> list[Token]:
    word = match[0]
    kind, number = meaning_of(word.rstrip("'") if len(word) > 2 else word)
    if kind == "word" and (year := calendars.hebrew_year(word)):
        return [Token("year", year)]
    if kind == "word" and (day := calendars.hebrew_day(word)):
        return [Token("day", day)]
    return [Token(kind, number)]


def _sign(kind: str) -> "_Reader":
    return lambda match, order: [Token(kind)]


_Reader = Callable[[re.Match[str], DateOrder | None], list[Token] | None]
_MONTH, _DAY = r"(?P<m>0\d|1[0-2]|xx)", r"(?P<d>[0-3]\d|xx)"
# Tried in order at each place. A reader that gives None passes the turn.
_RULES: list[tuple[str, _Reader]] = [
    (
        rf"(?P<y>\d{{4}}) ?(?P<gap>[-–/.]) ?(?P<m>\d\d?|xx) ?(?P=gap) ?(?P<d>\d\d?|xx)(?!\d){_TIME}",
        _year_first,
    ),
    (rf"(?P<y>[012]\d{{3}}){_MONTH}{_DAY}?(?:t\d{{4,6}}z?)?(?!\d)", _year_first),
    (
        r"(?P<y>\d{4})(?:-|\.|/(?=0))(?P<m>0\d|1[0-2]|xx)(?P<d>)(?![\w]|\.\d| ?[^\W\d]{3,}\.? \d{4})",
        _year_first,
    ),
    (rf"(?P<d>\d\d?) ?(?P<gap>[-/. ]) ?(?P<m>\d\d?) ?(?P=gap) ?(?P<y>\d{{4}})(?!\d){_TIME}", _year_last),
    (r"(?P<d>\d\d?)\.(?P<m>\d\d?)\.?(?= ?[-–] ?\d\d?\.\d\d?\.\d{4})", _day_and_month),
    (
        r"(?P<d>)(?P<m>0?\d|1[0-2])[./-](?P<y>\d{4})(?!\d)(?<![a-z] \d-\d{4})(?<![a-z] \d\d-\d{4})",
        _year_first,
    ),
    (r"(?<!\d{4} )(?:(?P<d>\d\d?)[-/.] ?)?(?P<m>[^\W\d]+)\.?[-/.](?P<y>\d{4})(?!\d)", _named_month),
    (rf"(?P<d>\d\d?)\.? (?P<m>{_ROMAN})\.? (?P<y>\d{{4}})(?!\d)", _named_month),
    (r"(?P<y>\d{4})-(?P<m>[^\W\d]+)-(?P<d>\d\d?)(?!\d)", _named_month),
    (rf"(?P<y>\d{{1,3}}0){_DECADE}", _decade),
    (r"(?P<y>\d{3}0)(?=[-–]\d{3}0-?(?:х|ті|і|იან))", _decade),
    (r"(?P<y>[12]\d\d)(?:[xu?_]|-(?! ?\d))(?!\w)", _unspecified),
    (r"(?P<y>1\d|20)(?:xx|uu|\?\??|__|--(?! ?\d)|\.\.(?! ?\d))(?!\w)", _unspecified),
    (rf"(?P<a>{_NTH})(?: ?(?:[-–/]|to|and|et) ?(?P<b>{_NTH}))?[ -]?(?:{CENTURY})(?!\w)", _centuries),
    (rf"(?:\d\d?(?:er)? \w+(?:aire|ose|al|dor) )?an (?P<y>{_ROMAN}|\d\d?)(?!\w)", _republican),
    (r"(?:მე-)?(?P<n>\d+)(?:(?:st|nd|rd|th|er)(?!\w))?", _number),
    (r"[^\W\d_]+(?:[\"'][א-ת]+)*'?", _word),
    (r"[-–]+|/|\.\.+", _sign("to")),
    (r",", _sign("comma")),
    (r"[;&+|()]", _sign("and")),
    (r"\?", _sign("?")),
    (r"[~≈]", _sign("~")),
    (r"%", _sign("%")),
]


@cache
def _rules() -> list[tuple[re.Pattern[str], _Reader]]:
    return [(re.compile(pattern), reader) for pattern, reader in _RULES]


def _scan(words: str, order: DateOrder | None) -> Iterator[Token]:
    position = 0
    while position < len(words):
        for pattern, reader in _rules() if words[position] != " " else ():
            if (match := pattern.match(words, position)) and (tokens := reader(match, order)):
                yield from tokens
                position = match.end()
                break
        else:
            position += 1
