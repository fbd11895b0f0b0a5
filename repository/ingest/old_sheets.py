"""A sheet that was exported before the unit's last change: only what its user edited is applied."""

from dataclasses import dataclass, field

from pyoxigraph import Literal, NamedNode

from ontology.closures import INHERITED_SCOPES, Closure
from ontology.model import Part, Statement
from ontology.terms import DCTERMS, FG
from repository.ingest.merge import by_field


@dataclass(slots=True)
class Updated:
    """`kept` and `overwritten` are the fields that were changed since the export, by what became of them."""

    description: list[Statement] = field(default_factory=list)
    kept: list[NamedNode] = field(default_factory=list)
    overwritten: list[NamedNode] = field(default_factory=list)


def brought_up_to_date(exported: list[Statement], held: list[Statement], sheet: list[Statement]) -> Updated:
    """The sheet as it would be, had the same edits been made in an export of today.

    Where both changed a field the sheet wins, since people edit and ingest one sheet again and again.
    """
    old, own, new = by_field(exported), by_field(held), by_field(sheet)
    closed_since = {closure.scope for closure in _closures(own[FG.closure] - old[FG.closure]).values()}
    stated = _closures(new[FG.closure])
    updated = Updated()
    for term in sorted({*old, *own, *new} - {FG.closure}, key=str):
        values = _by_column(term, old[term], own[term], new[term])
        # The sheet still shows as open what has been closed since, and rewording must not publish it.
        if term in closed_since and not all(_is_closed(each, stated) for each in values - own[term]):
            values = own[term]
        if values != new[term]:
            updated.kept.append(term)
        if own[term] - old[term] - values:
            updated.overwritten.append(term)
        updated.description += values

    held_closures = _closures(own[FG.closure])
    lifted = {s for s in old[FG.closure] - new[FG.closure] if s in held_closures}
    lifted = {s for s in lifted if held_closures[s].scope not in updated.kept}
    closures = _closures((own[FG.closure] - lifted) | (new[FG.closure] - old[FG.closure]))
    gone = {*held, *sheet}.difference(updated.description)
    updated.description += [
        s for s, closure in closures.items() if (closure.scope, closure.value) not in gone
    ]
    if _of_the_unit(closures) != _of_the_unit(stated):
        updated.kept.append(FG.closure)
    return updated


def _by_column(
    term: NamedNode, old: set[Statement], own: set[Statement], new: set[Statement]
) -> set[Statement]:
    """Each language of a field has a column of its own. Dates go together with their range."""

    def column(statement: Statement) -> str | None:
        value = statement[1]
        return value.language if isinstance(value, Literal) and term != DCTERMS.date else None

    edited = {column(statement) for statement in old ^ new}
    return {s for s in new if column(s) in edited} | {s for s in own if column(s) not in edited}


def _closures(statements: set[Statement]) -> dict[Statement, Closure]:
    return {each: Closure.from_part(each[1]) for each in statements if isinstance(each[1], Part)}


def _is_closed(statement: Statement, closures: dict[Statement, Closure]) -> bool:
    return any(closure.covers(*statement) for closure in closures.values())


def _of_the_unit(closures: dict[Statement, Closure]) -> set[Closure]:
    return {closure for closure in closures.values() if closure.scope in INHERITED_SCOPES}
