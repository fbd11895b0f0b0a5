"""Three descriptions into one: what was last delivered, what is held now, and what is delivered now."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from pyoxigraph import NamedNode

from ontology.closures import INHERITED_SCOPES, Closure
from ontology.model import Part, Statement
from ontology.terms import DCTERMS, FG

# These follow from the dates as worded, so they change with them or not at all.
_WITH_DATES = (FG.edtf, FG.earliest, FG.latest)


@dataclass(frozen=True, slots=True)
class Scope:
    """How much a delivery can say. See `Holdings.covered_terms` and `Holdings.partial`."""

    covered_terms: frozenset[NamedNode] | None
    partial: bool
    states_closures: bool


@dataclass(frozen=True, slots=True)
class Merged:
    description: list[Statement]
    conflicts: list[NamedNode]
    lifted: list[Closure]


def completed(delivered: list[Statement], earlier: list[Statement], scope: Scope) -> list[Statement]:
    """The delivered description, with the earlier values of whatever the delivery cannot speak of."""
    new, old = by_field(delivered), by_field(earlier)
    covered = scope.covered_terms
    for term, statements in old.items():
        unspoken = scope.partial or (covered is not None and term not in covered)
        if term == FG.closure and (unspoken or not scope.states_closures):
            new[term] |= statements
        elif term == FG.closure and covered is not None:
            # A field that the delivery leaves alone keeps its closures too.
            new[term] |= {s for s in statements if _scope_of(s) not in covered.union(INHERITED_SCOPES)}
        elif unspoken and not new[term]:
            new[term] = statements
    if covered is not None and FG.edtf not in covered and _wording(new) == _wording(old):
        new[DCTERMS.date] = old[DCTERMS.date]
    return [statement for statements in new.values() for statement in statements]


def merge(earlier: list[Statement], held: list[Statement], delivered: list[Statement]) -> Merged:
    """Apply what differs between the two deliveries. Where an archivist changed it too, that stands."""
    old, own, new = by_field(earlier), by_field(held), by_field(delivered)
    description: list[Statement] = []
    conflicts = []
    # No archivist edits a layout: it only loses what an edit has made stale, and a new one will again.
    description += own[FG.layout] if new[FG.layout] == old[FG.layout] else new[FG.layout]
    for term in {*old, *own, *new} - {FG.closure, FG.layout}:
        description += new[term] if own[term] == old[term] else own[term]
        if own[term] != old[term] and new[term] not in (old[term], own[term]):
            conflicts.append(term)
    edited = {term for term in own if term != FG.closure and own[term] != old[term]}
    lifted = []
    for statement in own[FG.closure] | (new[FG.closure] - old[FG.closure]):
        closure = Closure.from_part(statement[1]) if isinstance(statement[1], Part) else None
        is_dropped = statement in old[FG.closure] and statement not in new[FG.closure]
        if closure is None or not is_dropped or closure.scope in edited:
            description.append(statement)
        elif closure.value is None or (closure.scope, closure.value) in description:
            lifted.append(closure)
    return Merged(description, conflicts, lifted)


def _scope_of(closure: Statement) -> NamedNode | None:
    return Closure.from_part(closure[1]).scope if isinstance(closure[1], Part) else None


def by_field(statements: Iterable[Statement]) -> dict[NamedNode, set[Statement]]:
    fields: dict[NamedNode, set[Statement]] = defaultdict(set)
    for statement in statements:
        fields[DCTERMS.date if statement[0] in _WITH_DATES else statement[0]].add(statement)
    return fields


def _wording(fields: dict[NamedNode, set[Statement]]) -> set[Statement]:
    return {statement for statement in fields[DCTERMS.date] if statement[0] == DCTERMS.date}
