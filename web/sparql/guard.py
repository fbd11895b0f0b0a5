"""Refusing SERVICE and updates, before anything is run on the archive."""

import random
import re
from string import ascii_lowercase

from pyoxigraph import Store

from ontology.terms import PREFIXES
from web.sparql.messages import Refused

_SERVICE = re.compile("service", re.I | re.A)
_OTHER_LETTERS = sorted(set(ascii_lowercase) - set("service"))
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|.)", re.S)
# These three only choose the wording of a refusal. The parser decides whether there is one.
_QUOTED = re.compile(r"""<[^\s<>"]*>|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#.*|[?$]\w+""")
_UPDATE = re.compile(r"(?<![\w:])(insert|delete|load|clear|drop|create|add|move|copy)\b(?!:)", re.I)
_QUERY = re.compile(r"(?<![\w:])(select|ask|construct|describe)\b(?!:)", re.I)

READ_ONLY = Refused(
    400, "update-refused", "This endpoint only reads. Send a SELECT, ASK, CONSTRUCT or DESCRIBE."
)


def without_service(sparql: str, base: str) -> str:
    """The text to run. The word may stand in a name or a string, so the parser itself is asked.

    A query that still parses with the word respelled everywhere does not use it as a keyword.
    """
    sparql = _ESCAPE.sub(_letter, sparql)
    if not _SERVICE.search(sparql):
        return sparql
    # Unforeseeable, so that no prefix can be declared for it.
    other = "s" + "".join(random.SystemRandom().choices(_OTHER_LETTERS, k=len("ervice")))

    def respelled(found: re.Match[str]) -> str:
        return "".join(
            new.upper() if old.isupper() else new for old, new in zip(found[0], other, strict=True)
        )

    try:
        Store().query(_SERVICE.sub(respelled, sparql), base_iri=base, prefixes=PREFIXES)
    except SyntaxError:
        if _SERVICE.search(_QUOTED.sub(" ", sparql)):
            message = "SERVICE is not allowed here. Send that part of the query to its own endpoint."
            raise Refused(400, "service-refused", message) from None
        raise
    return sparql


def is_update(sparql: str) -> bool:
    keywords = _QUOTED.sub(" ", sparql)
    update, query = _UPDATE.search(keywords), _QUERY.search(keywords)
    return update is not None and (query is None or update.start() < query.start())


def _letter(escape: re.Match[str]) -> str:
    """SPARQL lets any letter be written as an escape, even in a keyword."""
    number = int(escape[1] or escape[2] or "0", 16)
    return chr(number) if number < 128 and chr(number).isalpha() else escape[0]
