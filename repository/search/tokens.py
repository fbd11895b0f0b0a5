"""Text as the index takes it: its folded words, and the forms that the index stems."""

import re
from operator import itemgetter

from repository.search.stems import forms_in_text
from repository.search.words import LONGEST_WORD, WORD, fold

_PLAIN = str.maketrans({chr(c): chr(c).lower() if chr(c).isalnum() else " " for c in range(128)})
_LONG_WORD = re.compile(f" [^ ]{{{LONGEST_WORD + 1}}}")
_MOST_CHUNKS = 200_000
_first, _second = itemgetter(0), itemgetter(1)


def words_and_forms(text: str) -> tuple[str, str]:
    """Each is split by spaces."""
    if (plain := _plain_words(text)) is not None:
        return plain, plain
    chunks = [*map(_CHUNKS.__getitem__, text.split())]
    return " ".join(map(_first, chunks)), " ".join(map(_second, chunks))


def _plain_words(text: str) -> str | None:
    """Most text is ASCII without an apostrophe, and can be folded whole."""
    if not text.isascii() or "'" in text or "`" in text:
        return None
    plain = text.translate(_PLAIN)
    return None if len(plain) > LONGEST_WORD and _LONG_WORD.search(f" {plain}") else plain


class _Chunks(dict[str, tuple[str, str]]):
    """No word spans white space, so what stands between spaces can be looked up whole."""

    def __missing__(self, chunk: str) -> tuple[str, str]:
        if len(self) > _MOST_CHUNKS:
            self.clear()
        if (plain := _plain_words(chunk)) is not None:
            both = plain, plain
        else:
            words = WORD.findall(chunk)
            both = " ".join(map(fold, words)), " ".join([f for word in words for f in forms_in_text(word)])
        self[chunk] = both
        return both


_CHUNKS = _Chunks()
