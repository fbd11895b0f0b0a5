"""The words of dates in English, French, German, Dutch, Georgian, Hebrew, Ukrainian and Russian.

Patterns match whole words in lower case, without Latin accents or Hebrew points.
"""

import re
from functools import lru_cache

_MONTHS = {
    1: r"jan(uary?|uari|v|vier|ner)?|იან(ვ\w*)?|[בל]?ינואר|січ(ень|ня|ні|н)?|янв(ар\w)?",
    2: r"feb(r|ruary?|ruari)?|fev(r|rier)?|თებ(ერვ\w*)?|[בל]?פברואר|лют(ий|ого|ому)?|фев(р|рал\w)?",
    3: r"mar(ch|s|z)?|maerz|mrz|maart|mrt|მარ(ტ\w*)?|[בל]?(מר[ץס]|מארס)|бер(ез|езень|езня|езні)?|мар(т\w?)?",
    4: r"apr(il)?|avr(il)?|აპრ(ილ\w*)?|[בל]?אפריל|квіт(ень|ня|ні)?|апр(ел\w)?",
    5: r"ma[yi]|mei|მაი(ს\w*)?|[בל]?מאי|трав(ень|ня|ні)?|ма[йяе]",
    6: r"jun[ei]?|juin|ივნ(ის\w*)?|[בל]?יוני|черв(ень|ня|ні)?|июн\w?",
    7: r"jul[yi]?|juil(l|let)?|ივლ(ის\w*)?|[בל]?יולי|лип(ень|ня|ні)?|июл\w?",
    8: r"aug(ust|ustus)?|aout|აგვ(ისტ\w*)?|[בל]?אוגוסט|серп(ень|ня|ні)?|авг(уст\w?)?",
    9: r"sep(t|tember|tembre)?|სექ(ტ\w*)?|[בל]?ספטמבר|вер(ес|есень|есня|есні)?|сен(т|тябр\w)?",
    10: r"o[ck]t(ober|obre)?|ოქტ(ომბ\w*)?|[בל]?אוקטובר|жовт(ень|ня|ні)?|окт(ябр\w)?",
    11: r"nov(ember|embre)?|ნოე(მ\w*)?|[בל]?נובמבר|лист(оп|опад\w?)?|ноя(б|бр\w)?",
    12: r"de[cz](ember|embre)?|დეკ(ემბ\w*)?|[בל]?דצמבר|груд(ень|ня|ні)?|дек(абр\w)?",
    # Seasons, by their codes in EDTF.
    21: r"spring|printemps|fruhling|fruhjahr|lente|გაზაფხულ\w*|ב?אביב|весна|навесні",
    22: r"summer|ete|sommer|zomer|ზაფხულ\w*|ב?קיץ|літо|влітку|лето",
    23: r"autumn|fall|automne|herbst|herfst|შემოდგომ\w*|ב?סתיו|осінь|восени|осень",
    24: r"winter|hiver|ზამთ\w*|ב?חורף|зима|взимку",
}

# Counted from Nisan; 13 is the second Adar of a leap year, and 14 an Adar that does not say which.
_HEBREW_MONTHS = {
    1: r"[בל]?ניסן|niss?an",
    2: r"[בל]?איי?ר|iyy?ar",
    3: r"[בל]?סיו?ון|sivan",
    4: r"[בל]?תמוז|tamm?uz",
    5: r"[בל]?אב|av",
    6: r"[בל]?אלול|elul",
    7: r"[בל]?תשרי|tishre?i",
    8: r"[בל]?(מר)?חשו?ון|(mar)?c?heshvan",
    9: r"[בל]?כסלי?ו|kislev",
    10: r"[בל]?טבת|teveth?",
    11: r"[בל]?שבט|she?vat",
    12: r"[בל]?אדרא|adari",
    13: r"[בל]?אדרב|adarii",
    14: r"[בל]?אדר|adar",
}

_SIGNS = {
    "to": r"to|till?|until|through|thru|bis|au?|jusqu\w*|tot|до|по|עד|ועד",
    "and": r"and|or|et|ou|und|oder|en|და|ან|і|й|та|або|и|или|או|ו|bulk|merendeel",
    "between": r"between|entre|zwischen|tussen|між|между|בין",
    "circa": r"c|ca|cca|circa|about|around|approx\w*|vers|env|environ|um|etwa|gegen|omstreeks"
    r"|დაახლ\w*|בערך|סביב|בקירוב|бл|близько|приблизно|орієнтовно|ок|около",
    "perhaps": r"probably|possibly|perhaps|vermutlich|wohl|სავარაუდოდ|כנראה|משוער|ймовірно|імовірно",
    "before": r"before|pre|ante|avant|vor|voor|לפני|раніше|перед|ранее",
    "after": r"after|post|since|apres|depuis|nach|seit|ab|na|אחרי|לאחר|מאז|після|пізніше|после",
    "not": r"not|не|לא",
    # Georgian puts these after the date.
    "up-to": r"მდე|\w*ამდე",
    "onwards": r"onwards?|ff|შემდეგ|ואילך",
    "starting": r"დან|\w*იდან",
    "bce": r"bce",
    "ce": r"ce|ad",
}

UNDATED = re.compile(
    r"(?<!\w)(undated?|unknown|not dated|no dates?|[nsoz]\.? ?[dj]|n/a|sans date|non date|sine (anno|dato)"
    r"|ohne (datum|jahr)|o\.? ?dat|undatiert|unbekannt|ongedateerd|უთარიღო|თარიღის გარეშე|უცნობია?"
    r"|ללא תאריך|אין תאריך|לא ידוע|без дати|без даты|б[./] ?д|не ?датовано|невідом[оа])(?!\w)\.?"
)
BEFORE_THE_ERA = re.compile(
    r"(?<![^\W\d])(b\.? ?c\.?( ?e)?|av(ant|\.)? ?j\.?-?c|v\.? ?chr|v\. ?u\. ?z|ძვ\.? ?წ(\. ?ა)?"
    r"|до н\.? ?[еэ]|до нашої ери|לפנה\"ס|לפני הספירה)(?!\w)\.?"
)
CENTURY = (
    r"centur(?:y|ies)|cent|siecles?|jahrhunderts?|jh|jhdt?|eeuw|საუკუნ\w*|სს?|ст|стол\w*|вв?|век\w*|[sc]"
)

_MEANINGS = [
    *((re.compile(pattern), "month", number) for number, pattern in _MONTHS.items()),
    *((re.compile(pattern), "hebrew-month", number) for number, pattern in _HEBREW_MONTHS.items()),
    *((re.compile(pattern), sign, 0) for sign, pattern in _SIGNS.items()),
]


@lru_cache(maxsize=4096)
def meaning_of(word: str) -> tuple[str, int]:
    """The kind of a word, and its number if it is a month; ("word", 0) if it says nothing of the date."""
    return next(((kind, n) for pattern, kind, n in _MEANINGS if pattern.fullmatch(word)), ("word", 0))
