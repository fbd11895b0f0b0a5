"""Text as words, without the differences that a searcher does not type."""

import re
import unicodedata
from functools import lru_cache

_MARKS = "".join(chr(c) for c in range(0x300, 0x2100) if unicodedata.category(chr(c)).startswith("M"))
# Soft hyphens, joiners and direction marks.
_INVISIBLE = "\u00ad\u200c\u200d\u200e\u200f\u2060"
APOSTROPHES = "'’‘ʼʻʹ`´׳״"
_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff"
_LETTERS = f"[^\\W_{_IDEOGRAPHS}]+"
# A double quote between Hebrew letters stands for the gershayim of an abbreviation or a year.
GERSHAYIM = '(?<=[\u05b0-\u05ea])["”](?=[א-ת])'
WORD = re.compile(
    f"[{_IDEOGRAPHS}]|{_LETTERS}(?:[{_MARKS}{_INVISIBLE}]+|(?:[{APOSTROPHES}]|{GERSHAYIM})?{_LETTERS})*"
)
LONGEST_WORD = 80

_GEORGIAN_LETTERS = 38
_ASOMTAVRULI, _MKHEDRULI, _NUSKHURI = 0x10A0, 0x10D0, 0x2D00
_TO_MKHEDRULI = {
    first + n: _MKHEDRULI + n for first in (_ASOMTAVRULI, _NUSKHURI) for n in range(_GEORGIAN_LETTERS)
}
_PLAIN = str.maketrans(
    dict(zip("ךםןףץøłđðıħґ", "כמנפצolddihг", strict=True))
    | {"æ": "ae", "œ": "oe", "þ": "th", "װ": "וו", "ױ": "וי", "ײ": "יי"}
    | dict.fromkeys(f'{_MARKS}{_INVISIBLE}{APOSTROPHES}"” \u0640', "")
)
_UNSTRESSED = str.maketrans(
    dict.fromkeys(_MARKS + _INVISIBLE, "") | dict.fromkeys(APOSTROPHES, "'") | dict.fromkeys("״”", '"')
)


@lru_cache(maxsize=200_000)
def fold(word: str) -> str:
    """Without case, accents, niqqud, final letters and apostrophes, and in Mkhedruli."""
    if word.isascii() and word.isalnum():
        return word.lower()[:LONGEST_WORD]
    plain = unicodedata.normalize("NFKD", word).casefold().translate(_TO_MKHEDRULI).translate(_PLAIN)
    return plain[:LONGEST_WORD]


def dictionary_spelling(word: str) -> str:
    """Lower case and unpointed, but with the letters and apostrophes that a dictionary has."""
    return unicodedata.normalize("NFKC", word).lower().translate(_TO_MKHEDRULI).translate(_UNSTRESSED)


def fold_code(code: str) -> str:
    """A reference code keeps its punctuation, which tells one code from another."""
    visible = code if code.isascii() else re.sub(f"[{_INVISIBLE}]", "", unicodedata.normalize("NFKC", code))
    return " ".join(visible.casefold().split())[:500]
