"""What the public sees of a unit, as repository/access.py decides it, for showing to staff."""

from dataclasses import dataclass

from pyoxigraph import NamedNode

from ontology.closures import COPYING, DESCRIPTION, FILES, Closure
from ontology.fields import BY_TERM
from ontology.graph import is_entity
from ontology.model import Part, Resource, Statement
from ontology.terms import FG
from ontology.triples import part_iri
from repository.access import Access
from repository.lineage import Records

SCOPES = {"description": DESCRIPTION, "files": FILES, "copying": COPYING}
_SCOPE_WORDS = {DESCRIPTION: "The whole description", FILES: "The files", COPYING: "Copying of files"}


@dataclass(frozen=True, slots=True)
class Exposure:
    is_public: bool
    statements: frozenset[Statement] = frozenset()
    files: frozenset[NamedNode] = frozenset()


def exposure(unit: Resource, records: Records, today: str) -> Exposure:
    """For an agent, it is what the public sees while anything public names it."""
    access = Access(today, records, lambda _: unit)
    if not is_entity(unit) and not access.is_public(unit):
        return Exposure(is_public=False)
    files = frozenset(iri for iri in unit.links(FG.file) if (file := records(iri)) and access.is_public(file))

    def may_link(target: NamedNode) -> bool:
        record = records(target)
        return record is None or is_entity(record) or access.is_public(record)

    rows = set(access.divide(unit, may_link)[0])
    shown = (
        (term, value)
        for term, value in unit.statements
        if (unit.iri, term, part_iri(unit.iri, term, value) if isinstance(value, Part) else value) in rows
    )
    return Exposure(True, frozenset(shown), files)


def scope_name(closure: Closure) -> str:
    """What `reopen` calls it."""
    field = BY_TERM.get(closure.scope)
    return next(
        (name for name, scope in SCOPES.items() if scope == closure.scope), field.name if field else ""
    )


def scope_in_words(closure: Closure) -> str:
    field = BY_TERM.get(closure.scope)
    what = _SCOPE_WORDS.get(closure.scope) or f"“{field.label() if field else closure.scope.value}”"
    return what if closure.value is None else f"A value of {what}"


def closure_in_words(closure: Closure) -> str:
    until = f", until {closure.opens_on}" if closure.opens_on else ""
    return scope_in_words(closure) + until + (f" ({closure.ground})" if closure.ground else "")
