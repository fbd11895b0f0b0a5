"""Damages a finding aid at random, in the ways that hand editing and careless exporters do."""

import copy
import re

from lxml import etree

from crosswalks.ead.grammar import grammar_of
from crosswalks.xml.trees import detach, name_of, unwrap

SECRET = "STAFFONLY"
_UNIT = re.compile(r"ead|archdesc|dsc|c|c\d\d")
_FOREIGN_NAMES = ["b", "br", "span", "div", "admininfo", "organization", "P"]
_ATTRIBUTES = ["id", "target", "parent", "normal", "type", "level", "href", "label", "langcode", "colour"]
_VALUES = ["", "two words", "1 a", "1931-13-45", "1950-1960", "שלום", "http://x.example/a b%zz", "a1", "}\\"]


def _names(version):
    known = {name for other in ("ead", version) for name in grammar_of(other).rules}
    return sorted(name for name in known if not _UNIT.fullmatch(name)) + _FOREIGN_NAMES


def _holds_units(element):
    return any(_UNIT.fullmatch(name_of(inner)) for inner in element.iter())


def mutate(root, version, random, times):
    """The tree of units stays as it is, so that the loss tool can compare unit with unit."""
    namespace = etree.QName(root).namespace
    for number in range(times):
        everything = list(root.iter())
        fields = [element for element in everything if not _holds_units(element)]
        anywhere, field = random.choice(everything), random.choice(fields)
        tag = f"{{{namespace}}}{random.choice(_names(version))}"
        position = random.randint(0, len(anywhere))
        match random.randrange(8):
            case 0:
                field.tag = tag
            case 1:
                detach(field)
            case 2 if SECRET not in "".join(field.itertext()):
                unwrap(field)
            case 3 if SECRET not in "".join(field.itertext()):
                anywhere.insert(position, copy.deepcopy(field))
            case 4:
                field.addnext(copy.deepcopy(field))
            case 5:
                field.tail = f" stray{number} "
            case 6:
                anywhere.set(random.choice(_ATTRIBUTES), random.choice(_VALUES))
            case 7:
                anywhere.insert(position, _secret(tag, field if random.random() < 0.5 else None))


def _secret(tag, content):
    secret = etree.Element(tag, audience="internal")
    secret.text = SECRET
    if content is not None:
        secret.set("label", SECRET)
        secret.append(copy.deepcopy(content))
        secret[0].text = SECRET
    return secret


def invent(version, random, name="ead", depth=0):
    """A tree of any elements and attributes that the version allows, in whatever order and number."""
    grammar = grammar_of(version)
    rule, element = grammar.rules[name], etree.Element(grammar.tag(name))
    for key, datatype in rule.attributes.items():
        if random.random() < 0.1:
            element.set(key, random.choice(datatype.choices or [f"value{random.randrange(999)}"]))
    if rule.holds_text:
        element.text = f"word{random.randrange(999)} "
    is_unit = bool(_UNIT.fullmatch(name)) or name in ("did", "control", "eadheader")
    count = 0 if depth > 5 else 6 if is_unit else random.randrange(3)
    for child in random.sample(sorted(rule.children), min(count, len(rule.children))):
        element.append(invent(version, random, child, depth + 1))
    return element
