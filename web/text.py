"""An archivist's words on a page: always escaped, and with their own language and direction."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import escape

from markupsafe import Markup
from pyoxigraph import Literal

from crosswalks.ead.links import Link
from web.languages import direction_of

_SCRIPTS = {"ka": re.compile(r"[\W\d]*[ა-ჿᲐ-Ჿ]"), "he": re.compile(r"[\W\d]*[א-ת]")}
_CYRILLIC = re.compile(r"[\W\d]*[Ѐ-ӿ]")
_PARAGRAPH_BREAK = re.compile(r"\n\s*\n")


@dataclass(frozen=True, slots=True)
class Text:
    """`language` is "" if it is not known. `href` and `links` must come from `Reading`."""

    words: str
    language: str = ""
    href: str = ""
    links: tuple[Link, ...] = ()

    @classmethod
    def of(cls, literal: Literal, href: str = "") -> "Text":
        return cls(literal.value, literal.language or _language_by_script(literal.value), href)

    def __bool__(self) -> bool:
        return bool(self.words)

    def __html__(self) -> str:
        words = f"<bdi {self._attributes()}>{escape(self.words)}</bdi>"
        return f'<a href="{escape(self.href)}">{words}</a>' if self.href else words

    def unlinked(self) -> "Text":
        return Text(self.words, self.language)

    def shortened(self, length: int) -> "Text":
        if len(self.words) <= length:
            return self
        return Text(self.words[:length].rsplit(None, 1)[0] + " …", self.language, self.href)

    def paragraphs(self) -> Markup:
        edges = [0, *(edge for gap in _PARAGRAPH_BREAK.finditer(self.words) for edge in gap.span())]
        written = (
            f"<p {Text(piece, self.language)._attributes()}>{''.join(self._linked(start, end))}</p>"
            for start, end in zip(edges[::2], [*edges[1::2], len(self.words)], strict=True)
            if (piece := self.words[start:end]).strip()
        )
        return Markup("".join(written))

    def _linked(self, start: int, end: int) -> Iterator[str]:
        for link in self.links:
            if start <= link.start < link.end <= end:
                yield escape(self.words[start : link.start])
                yield f'<a href="{escape(link.address)}">{escape(self.words[link.start : link.end])}</a>'
                start = link.end
        yield escape(self.words[start:end])

    def marked(self, pieces: Iterable[tuple[str, bool]]) -> Markup:
        """These pieces of the words, with a search's hits marked."""
        written = (f"<mark>{escape(piece)}</mark>" if is_hit else escape(piece) for piece, is_hit in pieces)
        return Markup(f"<bdi {self._attributes()}>{''.join(written)}</bdi>")

    def _attributes(self) -> str:
        # A Hebrew title may start with a Latin word, but a date in a Hebrew record is still left to right.
        is_rtl = (
            self.language
            and direction_of(self.language) == "rtl"
            and re.search("[\u0590-\u08ff]", self.words)
        )
        return f'lang="{escape(self.language)}" dir="{"rtl" if is_rtl else "auto"}"'


def preferring(literals: Iterable[Literal], language: str) -> list[Literal]:
    """Those in the reader's language first, then the original wording, then English."""

    def rank(literal: Literal) -> tuple[bool, bool, bool, str]:
        own = (literal.language or _language_by_script(literal.value)).partition("-")[0]
        if not own:
            own = "uk" if _CYRILLIC.match(literal.value) else "en"
        return own != language, literal.language is not None, own != "en", literal.value

    return sorted(literals, key=rank)


def _language_by_script(words: str) -> str:
    if words.isascii():
        return ""
    return next((language for language, script in _SCRIPTS.items() if script.match(words)), "")
