"""The docs' tables that come from the code. `python -m tests.exchange.generated_tables` updates them."""

import re

from crosswalks.dc.describing import FIELD_OF
from crosswalks.dc.mods import RULES as MODS_RULES
from crosswalks.eac.extracting import FIELDS as AGENT_FIELDS
from crosswalks.eac.rules import ATTRIBUTES, NAME_ENTRY, NAME_FIELDS, RULES
from ontology.fields import ALL, FIELDS
from ontology.fields.agents import ISAAR_NUMBERS
from ontology.fields.description import DUBLIN_CORE_LABELS
from ontology.terms import PREFIXES
from tests.reference import PROJECT

PAGES = [PROJECT / "docs" / name for name in ("data-model.md", "formats/dc.md", "formats/eac.md")]
_BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.S)


def code(*names):
    return ", ".join(f"`{name}`" for name in names)


def described(field):
    prefix, namespace = next(pair for pair in PREFIXES.items() if field.term.value.startswith(pair[1]))
    kind = field.kind.name.lower() + ", one" * field.single + ", staff" * field.staff_only
    return code(field.name), field.label(), code(f"{prefix}:{field.term.value.removeprefix(namespace)}"), kind


def unit_fields():
    yield "Name", "Label", "Term", "Value", "ISAD(G)", "Dublin Core"
    yield from ((*described(field), field.isad, field.dublin_core) for field in FIELDS)


def agent_fields():
    yield "Name", "Label", "Term", "Value", "ISAAR(CPF)"
    yield from ((*described(field), ISAAR_NUMBERS.get(name, "")) for name, field in AGENT_FIELDS.items())


def other_properties():
    yield "Name", "Label", "Term", "Value"
    yield from (described(field) for field in ALL if field not in FIELDS and field.name not in AGENT_FIELDS)


def dublin_core():
    yield "Element", "In Georgian", "Read as", "Written from"
    for name, labels in DUBLIN_CORE_LABELS.items():
        sources = (field.name for field in FIELDS if field.dublin_core == name and not field.staff_only)
        yield code(name), labels.split("|")[1], code(FIELD_OF[name]), code(*sources)


def mods():
    yield "Field", "Below `mods`"
    for name in dict.fromkeys(MODS_RULES.values()):
        yield code(name), code(*(path for path, field in MODS_RULES.items() if field == name))


def eac():
    yield "Field", "In EAC-CPF 2.0"
    yield code(*NAME_FIELDS), code(NAME_ENTRY)
    for rule in RULES:
        yield code(rule.field), code(rule.path) + f" to {code(*rule.target_types)}" * bool(rule.target_types)
    yield from ((code(name), code(f"{path}/@{key}")) for name, (path, key) in ATTRIBUTES.items())


TABLES = {
    table.__name__: table for table in (unit_fields, agent_fields, other_properties, dublin_core, mods, eac)
}


def updated(page):
    def block(found):
        head, *rows = TABLES[found[2]]()
        lines = ("| " + " | ".join(row) + " |\n" for row in (head, ["---"] * len(head), *rows))
        return found[1] + "".join(lines) + found[3]

    return _BLOCK.sub(block, page)


if __name__ == "__main__":
    for path in PAGES:
        path.write_text(updated(path.read_text()))
