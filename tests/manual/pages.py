"""The manual, as the tests read it."""

import re

from tests.reference import PROJECT

PAGES = ["README.md", *sorted(str(path.relative_to(PROJECT)) for path in (PROJECT / "docs").rglob("*.md"))]


def page(name):
    return (PROJECT / name).read_text(encoding="utf-8")


def blocks(name, *languages):
    fenced = re.findall(r"^```(\w*)\n(.*?)^```", page(name), re.S | re.M)
    return [body for language, body in fenced if language in languages]
