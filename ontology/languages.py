"""Languages, by any ISO 639 code, BCP 47 tag or name. Codes come from iso639-lang, and names from CLDR."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from pyoxigraph import NamedNode

from ontology.entities import folded, name_of
from ontology.fields import LANGUAGES
from ontology.iris import keyed_iri
from ontology.model import Described, Resource
from ontology.terms import RDF, SKOS, text

_ISO_639_2 = "http://id.loc.gov/vocabulary/iso639-2/"
# The languages in which a language's name is understood.
_NAMING_LANGUAGES = (*LANGUAGES, "fr", "de", "nl", "es", "ru", "ar")
_TAG = re.compile(r"([a-z]{2,3})((?:[-_](?:[a-z]{4}|[a-z]{2}|\d{3}))*)")
_WITHDRAWN_CODES = {"iw": "he", "ji": "yi", "in": "id", "mo": "ro", "mol": "ro", "scc": "sr", "scr": "hr"}


class _Language(NamedTuple):
    tag: str
    # ISO 639-2/B, or else ISO 639-3.
    code: str
    name: str
    in_part_2: bool


def language_concept(base: str, code_or_name: str) -> Resource:
    """The concept of a language. One that ISO 639 does not list is a concept of the archive's own."""
    language = _find(code_or_name)
    if language is None:
        iri = keyed_iri(base, "term", "language", folded(code_or_name))
        return Resource(iri, [(RDF.type, SKOS.Concept), (SKOS.prefLabel, text(code_or_name.strip()))])
    iri = keyed_iri(base, "term", "language", language.code)
    concept = Resource(iri, [(RDF.type, SKOS.Concept), (SKOS.notation, text(language.code))])
    concept.statements += [(SKOS.prefLabel, text(name, tag)) for tag, name in _labels(language).items()]
    if language.in_part_2:
        concept.add(SKOS.exactMatch, NamedNode(_ISO_639_2 + language.code))
    return concept


def language_tag(code_or_name: str) -> str | None:
    """The BCP 47 tag, in lower case as the store keeps it, with any script and region that were given."""
    language = _find(code_or_name)
    if language is None:
        return None
    match = _TAG.fullmatch(folded(code_or_name))
    return language.tag + (match[2].replace("_", "-") if match else "")


def iso639_2(tag_or_concept: str | Described | None) -> str:
    """The three-letter bibliographic code (`geo`, `ger`), or "" if the language is not known."""
    if isinstance(tag_or_concept, Described):
        tag_or_concept = tag_or_concept.text(SKOS.notation) or name_of(tag_or_concept)
    language = _find(tag_or_concept or "")
    return language.code if language else ""


@lru_cache(maxsize=1024)
def _find(code_or_name: str) -> _Language | None:
    key = folded(code_or_name).strip(". ")
    if not key:
        return None
    if (match := _TAG.fullmatch(key)) and (language := _listed(_WITHDRAWN_CODES.get(match[1], match[1]))):
        return language
    for naming_language in _NAMING_LANGUAGES:
        if tag := _tags_by_name(naming_language).get(key):
            return _listed(tag)
    return _listed(key.title())


def _listed(code_or_name: str) -> _Language | None:
    from iso639 import Lang
    from iso639.exceptions import DeprecatedLanguageValue, InvalidLanguageValue

    try:
        found = Lang(code_or_name)
    except (InvalidLanguageValue, DeprecatedLanguageValue):
        return None
    code = found.pt2b or found.pt3 or found.pt5
    return _Language(found.pt1 or found.pt3 or code, code, found.name, bool(found.pt2b))


@cache
def _names(naming_language: str) -> dict[str, str]:
    from babel import Locale

    return {tag: name for tag, name in Locale(naming_language).languages.items() if tag.isalpha()}


@cache
def _tags_by_name(naming_language: str) -> dict[str, str]:
    return {folded(name): tag for tag, name in _names(naming_language).items()}


def _labels(language: _Language) -> dict[str, str]:
    named = {tag: name for tag in LANGUAGES if (name := _names(tag).get(language.tag))}
    return {"en": language.name} | named
