"""Replaces a file's DOCTYPE by one that names nothing outside the file and declares every entity used."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from html.entities import html5

from crosswalks.job import Job
from ontology.findings import refusal

_QUOTED = r"""(?:"[^"]*"|'[^']*')"""
_PROLOG = re.compile(
    rf"""(?P<before>(?:\s|<!--.*?-->|<\?.*?\?>)*+)
    (?P<doctype><!DOCTYPE(?:{_QUOTED}|[^"'\[>])*+
        (?:\[(?P<subset>(?:<!--.*?-->|<\?.*?\?>|{_QUOTED}|[^"'\]])*+)\]\s*)?>)?""",
    re.S | re.X,
)
_DECLARATION = re.compile(
    rf"""<!--.*?-->|<!ENTITY\s+(?P<parameter>%\s+)?(?P<name>[^\s"']+)\s+
    (?:(?P<value>{_QUOTED})|(?:SYSTEM|PUBLIC\s+{_QUOTED})\s*(?P<address>{_QUOTED}))""",
    re.S | re.X,
)
_REFERENCE = re.compile(r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|&([^\W\d][\w.-]*);", re.S)
_ESCAPED_AMPERSAND = re.compile("&#(?:0*38|x0*26);")
_PREDEFINED = frozenset({"amp", "lt", "gt", "quot", "apos"})
_MAX_EXPANSION = 10_000_000

# HTML has all the ISO 8879 sets but the Greek ones, whose names are built from these.
_GREEK_NAMES = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh"
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρςστυφχψω", strict=True))
_GREEK_MARKS = {"": "", "ac": "\u0301", "di": "\u0308", "dia": "\u0308\u0301"}


@dataclass(slots=True)
class Declarations:
    values: dict[str, str] = field(default_factory=dict)
    addresses: dict[str, str] = field(default_factory=dict)


def body_of(text: str) -> str:
    """The text from the root element on."""
    return text[_prolog(text).end() :]


def self_contained(text: str, job: Job, source: str) -> tuple[str, Declarations]:
    """The text with a DOCTYPE that is safe to expand, and its line numbers as they were."""
    prolog = _prolog(text)
    body = text[prolog.end() :]
    declared = _declarations(prolog["subset"] or "")
    if not prolog["doctype"] and body.startswith("<!DOCTYPE"):
        return text, declared  # It is ill-formed, and the parser will say where.
    uses = _references(body)
    _refuse_runaway_expansion(declared.values, uses, source)
    used = set(uses).union(*map(_references, declared.values.values()))
    values = declared.values | _stand_ins(sorted(used - set(declared.values)), declared, job, source)
    subset = "".join(f'<!ENTITY {name} "{_on_one_line(value)}">' for name, value in values.items())
    doctype = f"<!DOCTYPE root [{subset}]>" if subset else ""
    lines = prolog[0].split("\n")
    return doctype + "\n" * (len(lines) - 1) + " " * len(lines[-1]) + body, declared


def iso_character(name: str) -> str | None:
    if character := html5.get(name + ";") or html5.get(name.removeprefix("b.") + ";"):
        return character
    for suffix, marks in _GREEK_MARKS.items():
        if name.endswith(suffix + "gr") and (letter := _GREEK.get(name.removesuffix(suffix + "gr").lower())):
            return unicodedata.normalize("NFC", (letter.upper() if name[0].isupper() else letter) + marks)
    return None


def _prolog(text: str) -> re.Match[str]:
    found = _PROLOG.match(text)
    assert found, "every part of the pattern is optional"
    return found


def _declarations(subset: str) -> Declarations:
    declared = Declarations()
    for found in _DECLARATION.finditer(subset):
        if found["name"] and not found["parameter"] and found["name"] not in _PREDEFINED:
            table = declared.values if found["value"] else declared.addresses
            table.setdefault(found["name"], (found["value"] or found["address"])[1:-1])
    return declared


def _references(text: str) -> Counter[str]:
    return Counter(name for name in _REFERENCE.findall(text) if name and name not in _PREDEFINED)


def _refuse_runaway_expansion(values: dict[str, str], uses: Counter[str], source: str) -> None:
    inner = {name: _references(_ESCAPED_AMPERSAND.sub("&", value)) for name, value in values.items()}
    sizes: dict[str, int] = {}
    try:
        for name in TopologicalSorter(inner).static_order():
            nested = sum(sizes[other] * times for other, times in inner.get(name, Counter()).items())
            sizes[name] = len(values.get(name, "")) + nested
    except CycleError as cycle:
        message = f"The entity “{cycle.args[1][0]}” contains itself. Correct its declaration."
        raise refusal("xml-entity-expansion", message, source) from None
    if sum(sizes.get(name, 0) * times for name, times in uses.items()) > _MAX_EXPANSION:
        message = f"Its entities expand to over {_MAX_EXPANSION:,} characters. Write their text out instead."
        raise refusal("xml-entity-expansion", message, source)


def _stand_ins(names: list[str], declared: Declarations, job: Job, source: str) -> dict[str, str]:
    values, spelled = {}, []
    for name in names:
        if name in declared.addresses:
            values[name] = ""
            message = (
                f"The entity “{name}” stands for the file “{declared.addresses[name]}”, which is never "
                "read. To include its text, paste it in place of the entity."
            )
            job.warn("xml-external-entity", message, source)
        elif characters := iso_character(name):
            values[name] = "".join(f"&#38;#{ord(character)};" for character in characters)
            spelled.append(f"&{name}; as {characters}")
        else:
            values[name] = f"&#38;#38;{name};"
            message = f"The entity “{name}” is not declared, and was kept as text. Write out what it means."
            job.warn("xml-unknown-entity", message, source)
    if spelled:
        job.warn("xml-undeclared-entity", f"Read undeclared ISO entities: {', '.join(spelled)}.", source)
    return values


def _on_one_line(value: str) -> str:
    return value.replace("\n", "&#10;").replace('"', "&#34;").replace("%", "&#37;")
