"""A request's arguments, checked as the protocol says, and resumption tokens."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime

from werkzeug.datastructures import MultiDict

from crosswalks.xml.datatypes import is_uri
from crosswalks.xml.writing import FORBIDDEN_CHARACTERS
from ontology.iris import digest
from repository.datestamps.listing import END_OF_TIME

TOKEN = "resumptionToken"
_LISTING = ({"metadataPrefix"}, {"from", "until", "set", TOKEN})
# The arguments that each verb requires, and those that it allows besides.
VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {TOKEN}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LISTING,
    "ListRecords": _LISTING,
}
_WORD = r"[A-Za-z0-9_.!~*'()-]+"
_TIME = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?"
_SYNTAX = {"metadataPrefix": _WORD, "set": f"{_WORD}(:{_WORD})*", "from": _TIME, "until": _TIME}
_DAY = 24 * 3600


class OaiError(Exception):
    def __init__(self, code: str, message: str) -> None:
        self.code, self.message = code, message


def checked(given: MultiDict[str, str]) -> dict[str, str]:
    if len(given.getlist("verb")) != 1 or given["verb"] not in VERBS:
        raise OaiError("badVerb", f"Give one verb, out of {', '.join(VERBS)}.")
    verb, names = given["verb"], given.keys() - {"verb"}
    required, optional = VERBS[verb]
    if not names <= required | optional:
        allowed = ", ".join(sorted(required | optional)) or "none"
        raise OaiError("badArgument", f"The arguments of {verb} are: {allowed}.")
    if TOKEN in names and len(names) > 1:
        raise OaiError("badArgument", f"Give {TOKEN} with the verb alone.")
    if TOKEN not in names and (missing := required - names):
        raise OaiError("badArgument", f"{verb} needs {' and '.join(sorted(missing))}.")
    for name in sorted(names):
        if len(given.getlist(name)) > 1:
            raise OaiError("badArgument", f"Give {name} only once.")
        if not _is_well_formed(name, given[name]):
            raise OaiError("badArgument", f"The value of {name} is empty, or has not the protocol's form.")
    arguments = given.to_dict()
    span_of(arguments)
    return arguments


def _is_well_formed(name: str, value: str) -> bool:
    if FORBIDDEN_CHARACTERS.search(value) or (name == "identifier" and not is_uri(value)):
        return False
    return bool(re.fullmatch(_SYNTAX.get(name, "(?s).+"), value))


def span_of(arguments: Mapping[str, str]) -> tuple[int, int]:
    """The first and the last second asked for."""
    start, end = arguments.get("from", ""), arguments.get("until", "")
    if start and end and len(start) != len(end):
        raise OaiError("badArgument", "Give from and until both as days, or both to the second.")
    first = _seconds(start) if start else -END_OF_TIME
    last = _seconds(end) + (0 if "T" in end else _DAY - 1) if end else END_OF_TIME
    if first > last:
        raise OaiError("badArgument", "from is later than until.")
    return first, last


def _seconds(written: str) -> int:
    try:
        return int(datetime.fromisoformat(written).replace(tzinfo=UTC).timestamp())
    except ValueError:
        raise OaiError("badArgument", f"There is no such time as {written}.") from None


@dataclass(frozen=True, slots=True)
class Position:
    """All that is needed to go on with a list. `cursor` items have been sent, the last being `key`."""

    verb: str
    prefix: str = ""
    spec: str = ""
    until: int = END_OF_TIME
    stamp: int = -END_OF_TIME
    key: str = ""
    cursor: int = 0
    size: int = 0

    def token(self) -> str:
        """Only characters that need no escaping, since some harvesters escape none."""
        values = (self.prefix, self.spec, self.until, self.stamp, self.key, self.cursor, self.size)
        written = ".".join(map(str, values))
        return f"{written}.{digest(self.verb, written, length=6)}"

    @classmethod
    def from_token(cls, verb: str, token: str) -> "Position":
        name, number = "([A-Za-z0-9_-]*)", "(-?[0-9]{1,14})"
        if found := re.match(r"\.".join((name, name, number, number, name, number, number)), token):
            prefix, spec, until, stamp, key, cursor, size = found.groups()
            position = cls(verb, prefix, spec, int(until), int(stamp), key, int(cursor), int(size))
            if position.token() == token and position.cursor > 0:
                return position
        raise OaiError("badResumptionToken", f"This is no token of {verb}. Ask for the list again.")
