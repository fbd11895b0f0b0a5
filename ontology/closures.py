"""A closure, as a fact on a unit. What follows from it is decided in repository/access.py."""

from __future__ import annotations

from dataclasses import dataclass

from pyoxigraph import NamedNode

from ontology.model import Described, Part, Resource, Value
from ontology.terms import FG, RDF, day, text

DESCRIPTION = FG.WholeUnit
FILES = FG.Files
# The files may be seen but not taken away: they stay out of public packages and download links.
COPYING = FG.Copying
INHERITED_SCOPES = (DESCRIPTION, FILES, COPYING)


@dataclass(frozen=True, slots=True)
class Closure:
    """`scope` is DESCRIPTION, FILES, COPYING or a field's term; `value` narrows a field to one value."""

    scope: NamedNode
    value: Value | None = None
    # An ISO day, or "" for never.
    opens_on: str = ""
    ground: str = ""

    def as_part(self) -> Part:
        return Part(
            [
                (FG.closes, self.scope),
                (RDF.value, self.value),
                (FG.opensOn, day(self.opens_on) if self.opens_on else None),
                (FG.ground, text(self.ground) if self.ground else None),
            ]
        )

    @classmethod
    def from_part(cls, part: Part) -> Closure:
        # A closure that does not say what it closes is taken at its strictest.
        scope = part.link(FG.closes) or DESCRIPTION
        return cls(
            scope, next(iter(part.values(RDF.value)), None), part.text(FG.opensOn), part.text(FG.ground)
        )

    def holds_on(self, today: str) -> bool:
        return not self.opens_on or today < self.opens_on

    def covers(self, term: NamedNode, value: Value) -> bool:
        return self.scope == term and (self.value is None or self.value == value)


def closures_of(resource: Described) -> list[Closure]:
    return list(map(Closure.from_part, resource.parts(FG.closure)))


def close(resource: Resource, closure: Closure) -> None:
    resource.add(FG.closure, closure.as_part())


def add_for_staff(resource: Resource, term: NamedNode, value: Value) -> None:
    """Add a value that only staff may see."""
    resource.add(term, value)
    close(resource, Closure(term, value))
