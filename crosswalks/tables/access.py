"""Closures as a cell words them: “closed”, “files closed until 2050-01-01 (Act 12)”."""

import re

from crosswalks.tables.values import keyword
from ontology.closures import COPYING, DESCRIPTION, FILES, Closure
from ontology.dates import DateOrder, parse_date

WORDINGS = {DESCRIPTION: "closed", FILES: "files closed", COPYING: "no copying"}
OPEN = "open"
_OPEN_WORDS = {OPEN, "public", "published", "none", "-", "ღია", "פתוח", "відкрито"}
_SCOPES = {wording: scope for scope, wording in WORDINGS.items()} | dict.fromkeys(
    ("draft", "restricted", "დახურული", "סגור", "חסוי", "закрито"), DESCRIPTION
)
_FORM = re.compile(r"([^(]+?)(?:\s+until\s+([^(]+?))?\s*(?:\((.*)\))?", re.I | re.S)


def closure_wording(closure: Closure) -> str:
    until = f" until {closure.opens_on}" if closure.opens_on else ""
    return WORDINGS[closure.scope] + until + (f" ({closure.ground})" if closure.ground else "")


def read_closure(
    wording: str, opens_on: str = "", ground: str = "", order: DateOrder | None = None
) -> tuple[Closure | None, str]:
    """The closure, and a warning. What is not understood is taken at its strictest."""
    if keyword(wording) in _OPEN_WORDS:
        return None, ""
    form = _FORM.fullmatch(wording)
    scope = _SCOPES.get(keyword(form[1])) if form else None
    if form is None or scope is None:
        choices = ", ".join((OPEN, *WORDINGS.values()))
        problem = f"“{wording}” is not a closure that is known, so the unit is closed. Use one of: {choices}."
        return Closure(DESCRIPTION, ground=wording), problem
    until, ground = form[2] or opens_on, form[3] or ground
    date = parse_date(until, order=order)
    problem = date.problem
    if until and not date.latest:
        problem = f"“{until}” is not a day, so the closure has no end. Write it as 2050-01-31."
    return Closure(scope, opens_on=date.latest, ground=ground), problem
