"""The mapping tables of the manual. `python -m crosswalks.ead.manual` writes them anew in docs/formats."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from crosswalks.ead import ead2002
from crosswalks.ead.dialect import Rule, dialect_named
from crosswalks.ead.eadi.spelling import as_written
from crosswalks.ead.eadi.table import OWN_RULES
from crosswalks.ead.names import NAMES
from ontology.fields import BY_NAME
from ontology.terms import PREFIXES

_TABLE = re.compile(r"^\| Field \| Property \| Where .*\n(?:\|.*\n)*", re.M)


def mapping_table(rules: Iterable[Rule], spell: Callable[[str], str] = str) -> str:
    rows = ["| Field | Property | Where | Direction | Condition |", "|---|---|---|---|---|"]
    for rule in rules:
        if rule.field:
            field = BY_NAME[rule.field]
            path = rule.path.replace("+", "").replace(f"corpname|{NAMES}", "corpname").replace(NAMES, "NAME")
            path += f"/@{rule.shape.holder}" if rule.shape.holder else ""
            where = re.sub(r"\w+", lambda name: spell(name[0]), path).replace("|", "\\|")
            direction = "in" if rule.read_only else "in, out"
            cells = (field.label(), f"`{_short(field.term.value)}`", f"`{where}`", direction, rule.remark)
            rows.append(f"| {' | '.join(cells)} |")
    return "\n".join(rows) + "\n"


def _short(iri: str) -> str:
    return next(
        f"{prefix}:{iri.removeprefix(start)}" for prefix, start in PREFIXES.items() if iri.startswith(start)
    )


def current_pages(folder: Path) -> dict[Path, str]:
    """Each page as it should be, with its table made from the rules."""
    tables = {"ead.md": mapping_table(ead2002.DIALECT.rules), "eadi.md": mapping_table(OWN_RULES, as_written)}
    tables["ead3.md"] = mapping_table(dialect_named("ead3").rules)
    pages = {}
    for name, table in tables.items():
        before, after = _TABLE.split((folder / name).read_text(encoding="utf-8"))
        pages[folder / name] = before + table + after
    return pages


if __name__ == "__main__":
    for page, content in current_pages(Path("docs/formats")).items():
        page.write_text(content, encoding="utf-8")
