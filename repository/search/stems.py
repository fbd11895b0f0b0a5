"""The stems that a word is found by. Two words match when they share one.

A dictionary knows irregular forms, and rules cover the names that no dictionary lists, so both are used.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from tantivy import Filter, TextAnalyzer, TextAnalyzerBuilder, Tokenizer

from repository.search.words import APOSTROPHES, dictionary_spelling, fold

_SHORTEST_STEM = 3
_APOSTROPHE = re.compile(f"[{APOSTROPHES}]")
_SCRIPTS = {"ka": re.compile("[ა-ჿ]"), "he": re.compile("[א-ת]"), "uk": re.compile("[а-яіє]")}

# Each is written in folded letters, and keeps a stem of three or more.
_ENDINGS = {
    "ka": re.compile(
        "(.{3,}?)(?:ებ)*"
        "(?:(?:ი?ს)ა?(?:თვის|გან|კენ|ადმი|ებრ)|ი?დან|ა?მდე|ს?თან|ი?თურთ|ივით|ში|ზე|ი?სა?|ითა?|ადა?|თი|ა?თა|მა?|[იაეოდ])?"
    ),
    "uk": re.compile(
        "(.{3,}?)(?:[ая]ми|[ое]ві|єві|[оь]?ого|ь?ому|[иі]ми|[оеє]ю|[оеєаяиі]м|[аяиі]х|ів|[иіе]и|оі|[аяуюоеєиіь])?"
    ),
    "he": re.compile("(.{3,}?)(?:ימ|ות|[התי])?"),
}
# Sounds that come and go between the forms of a word, in folded letters. Each gives one more form to stem.
_ALTERNATIONS = {
    "ka": [
        (re.compile("(?<=....)ა?ც$"), ""),  # The particle "too": ფონდებიც.
        (re.compile("(?<=ებ)ანი$"), "ა"),  # The old plural: დადგენილებანი.
        (re.compile("(?<=...)[აე]([ლრნ])(?:ი|მა|ს|ში|ზე|თა)$"), r"\1ი"),  # გორელი, გორლები.
    ],
    "uk": [
        (re.compile("(?<=...)ець$"), "ця"),  # Кам'янець, Кам'янця.
        (re.compile("(?<=...)(?:ок|ці)$"), "ка"),  # Вербівка, Вербівці, Вербівок.
        (re.compile("(?<=...)ів$"), "ова"),  # Іванів, Іванова.
    ],
    "he": [],
}
_GEORGIAN_STEM_VOWEL = re.compile("(?<=...)(?:ებ)*[აეიო]$")
_HEBREW_PREFIXES = re.compile("ו?(?:ש|כש|מש)?(?:[בכל]|מ?ה?)")
_LONGEST_PREFIX = 4
# Pointed Hebrew leaves out the vowel letters that unpointed Hebrew writes.
_IMPLIED_VAV = re.compile("(?<!ו)[\u05b9\u05bb](?![\u05bc\u05c1\u05c2]*[אהו])")
_IMPLIED_YOD = re.compile("\u05b4(?=[\u05bc\u05c1\u05c2]*[א-טכ-ת][\u05b0-\u05bb]?\u05bc)")


@lru_cache(maxsize=50_000)
def stems_in_text(word: str) -> frozenset[str]:
    """For a word of a description."""
    return _stemmed(forms_in_text(word))


def stems_in_query(word: str) -> frozenset[str]:
    return _stemmed(_forms(word))


def forms_in_text(word: str) -> frozenset[str]:
    """Its stems, but for `last_step`. Whatever may be a Hebrew prefix is taken for one."""
    forms, folded = _forms(word), fold(word)
    return forms.union(_without_prefixes(folded)) if _SCRIPTS["he"].match(folded) else forms


def last_step() -> TextAnalyzer:
    """English endings are taken off by the index itself, which is far quicker at it."""
    return _snowball("english")


def _stemmed(forms: frozenset[str]) -> frozenset[str]:
    return frozenset(last_step().analyze(" ".join(forms)))


@lru_cache(maxsize=100_000)
def _forms(word: str) -> frozenset[str]:
    folded = fold(word)
    scripts = () if folded.isascii() else _SCRIPTS.items()
    language = next((language for language, script in scripts if script.match(folded)), None)
    if language is None:
        # Smith's is found by Smith, and l'église by église.
        pieces = map(fold, _APOSTROPHE.split(word))
        return frozenset({folded, *[piece for piece in pieces if len(piece) >= _SHORTEST_STEM]})
    spellings = {word, _IMPLIED_YOD.sub("י", _IMPLIED_VAV.sub("ו", word))}
    lemmas = {lemma for each in spellings for lemma in _lemmas(dictionary_spelling(each), language)}
    stems = {_stem(fold(form), language) for form in (*spellings, *lemmas)} | {folded}
    if language == "he" and not lemmas:
        stems.update(_without_prefixes(folded))
    if not lemmas:
        stems.update(_stem(sound.sub(other, folded), language) for sound, other in _ALTERNATIONS[language])
    if language == "uk":
        # Ukrainian and Georgian archives hold much in Russian, and one word does not show which it is.
        russian = map(fold, _snowball("russian").analyze(dictionary_spelling(word)))
        stems.update(stem for stem in russian if len(stem) > _SHORTEST_STEM)
    return frozenset(stems)


def with_prefixes(folded: str) -> list[str]:
    """The word, and if it is Hebrew, the word after each common prefix."""
    if not _SCRIPTS["he"].match(folded):
        return [folded]
    return [and_ + prefix + folded for and_ in ("", "ו") for prefix in ("", *"בלמהשכ", "מה", "שב")]


def _stem(folded: str, language: str) -> str:
    found = _ENDINGS[language].fullmatch(folded)
    stem = found[1] if found else folded
    return _GEORGIAN_STEM_VOWEL.sub("", stem) if language == "ka" else stem


def _lemmas(spelling: str, language: str) -> Iterator[str]:
    import simplemma

    # Names are listed with their capital.
    for form in {spelling, spelling.capitalize()} if language == "uk" else {spelling}:
        if simplemma.is_known(form, language, low_memory=True):
            yield simplemma.lemmatize(form, language, low_memory=True)


def _without_prefixes(folded: str) -> Iterator[str]:
    for length in range(1, min(_LONGEST_PREFIX, len(folded) - _SHORTEST_STEM + 1) + 1):
        if _HEBREW_PREFIXES.fullmatch(folded[:length]):
            yield _stem(folded[length:], "he")


@cache
def _snowball(language: str) -> TextAnalyzer:
    return TextAnalyzerBuilder(Tokenizer.whitespace()).filter(Filter.stemmer(language)).build()
