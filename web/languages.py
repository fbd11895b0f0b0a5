"""The reader's language, and the interface's words in it."""

import tomllib
from functools import cache
from importlib.resources import files

from flask import request

from ontology.fields import LANGUAGES

NAMES = {"en": "English", "ka": "ქართული", "he": "עברית", "uk": "Українська"}
COOKIE = "lang"
_RIGHT_TO_LEFT = frozenset({"he", "yi", "ar", "fa", "ur", "arc", "syr", "jrb", "jpr"})


def reader_language(default: str) -> str:
    """The one chosen now or earlier, or else the browser's."""
    accepted = (tag.partition("-")[0].lower() for tag, quality in request.accept_languages if quality)
    wished = (request.args.get("lang"), request.cookies.get(COOKIE), *accepted)
    return next((language for language in wished if language and language in LANGUAGES), default)


def direction_of(tag: str) -> str:
    language, *subtags = tag.split("-")
    return "rtl" if language in _RIGHT_TO_LEFT and "latn" not in subtags else "ltr"


def translate(english: str, language: str) -> str:
    return catalogue(language).get(english, english)


@cache
def catalogue(language: str) -> dict[str, str]:
    rows = tomllib.loads(files(__package__).joinpath("messages.toml").read_text(encoding="utf-8"))
    column = LANGUAGES.index(language)
    return {english: [english, *others][column] for english, others in rows.items()}
