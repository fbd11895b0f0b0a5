"""The codes that apeEAD accepts: the ISO lists as they stood about 2005, with a few countries added."""

import re
from functools import cache

from crosswalks.xml.datatypes import Datatype, one_of

UNKNOWN_COUNTRY = "XX"
UNKNOWN_AGENCY = f"{UNKNOWN_COUNTRY}-unknown"

_NEWER_LANGUAGES = "ain alt anp cnr frr frs gsw krl nqo rup srn syc zbl zgh zxx zza"
_WITHDRAWN_LANGUAGES = "mol scc scr"
# CLDR lists these too: newer countries, and regions that ISO 3166 only reserves a code for.
_NEWER_COUNTRIES = "AC BL BQ CP CQ CW DG EA EZ GG IC JE MF QO SS SX TA UN XA XB ZZ"
_WITHDRAWN_COUNTRIES = "AN CS"
_SCRIPTS = """Arab Armn Bali Batk Beng Blis Bopo Brah Brai Bugi Buhd Cans Cham Cher Cirt Copt Cprt Cyrl Cyrs
    Deva Dsrt Egyd Egyh Egyp Ethi Geok Geor Glag Goth Grek Gujr Guru Hang Hani Hano Hans Hant Hebr Hira Hmng
    Hrkt Hung Inds Ital Java Kali Kana Khar Khmr Knda Laoo Latf Latg Latn Lepc Limb Lina Linb Mand Maya Mero
    Mlym Mong Mymr Nkoo Ogam Orkh Orya Osma Perm Phag Phnx Plrd Qaaa Qabx Roro Runr Sara Shaw Sinh Sylo Syrc
    Syre Syrj Syrn Tagb Tale Talu Taml Telu Teng Tfng Tglg Thaa Thai Tibt Ugar Vaii Visp Xpeo Xsux Yiii Zxxx
    Zyyy Zzzz"""
_ISIL = re.compile(r"([A-Za-z]{1,4})-[A-Za-z0-9:/-]{1,11}")


@cache
def _languages() -> frozenset[str]:
    from iso639 import iter_langs

    current = {code for language in iter_langs() for code in (language.pt2b, language.pt2t) if code}
    return frozenset(current.difference(_NEWER_LANGUAGES.split()).union(_WITHDRAWN_LANGUAGES.split()))


@cache
def _countries() -> frozenset[str]:
    from babel import Locale

    current = {code for code in map(str, Locale("en").territories) if code.isalpha()}
    return frozenset(
        current.difference(_NEWER_COUNTRIES.split()).union(_WITHDRAWN_COUNTRIES.split(), [UNKNOWN_COUNTRY])
    )


def _is_agency_code(value: str) -> bool:
    found = _ISIL.fullmatch(value)
    return found is not None and (len(found[1]) != 2 or found[1] in _countries())


LANGUAGE_CODE = Datatype("language", "an ISO 639-2 code, such as geo", lambda value: value in _languages())
SCRIPT_CODE = one_of(*_SCRIPTS.split(), name="script", wording="an ISO 15924 code, such as Hebr")
COUNTRY_CODE = Datatype(
    "country", "an ISO 3166 code, such as UA", lambda value: value in _countries(), (UNKNOWN_COUNTRY,)
)
AGENCY_CODE = Datatype("agency", "an ISIL, such as GE-TbNA", _is_agency_code, (UNKNOWN_AGENCY,))
