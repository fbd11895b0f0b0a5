"""Moving and reordering units, and merging agents. No IRI changes."""

import re
from collections.abc import Sequence
from typing import Any

from pyoxigraph import NamedNode

from ontology.closures import add_for_staff, closures_of
from ontology.entities import name_of
from ontology.fields.agents import AGENT_FIELDS
from ontology.findings import refusal
from ontology.graph import UNIT_TYPE, WITHDRAWN_TYPE, description_of, is_entity, number_in
from ontology.model import Resource, Statement
from ontology.terms import DCTERMS, FG, FOAF, PREMIS, RDF, integer, moment
from ontology.triples import relink
from repository.archive import Archive
from repository.desk.action import Action, Desk, Done, find_described
from repository.desk.exposure import closure_in_words
from repository.edits import describe, last_delivered, remember_delivered
from repository.lineage import closures_passed_down, line_from
from repository.ordering import STEP, key_at_end, order_keys
from repository.records import subjects_of
from repository.store import PUBLIC

SORT_KEYS = ("code", "title", "date")


def move(desk: Desk, reference: str, parent: str | None, *, position: int | None = None) -> Done:
    """Under `parent`, or to the top if that is None. `position` counts from 1; without it, it goes last."""
    if position is not None and position < 1:
        raise refusal("bad-option", "Positions are counted from 1. Give 1 or more.")
    with desk.action() as action:
        unit, target = action.unit(reference), action.unit(parent).iri if parent else None
        if any(above.iri == unit.iri for above in line_from(target, action.change.record)):
            message = "A unit cannot go under itself or one of its own descendants. Name another parent."
            raise refusal("hierarchy-cycle", message, unit.iri.value)
        origin = unit.link(DCTERMS.isPartOf)
        last = action.view.child_count(target) + (origin != target)
        position = min(position or last, last)
        now = action.view.position(unit) if origin == target else 0
        if position != now:
            if origin != target:
                _leave(action, unit, origin, target)
            _place(action, unit, target, _key_at(action, unit, target, position, now, last))
        where = f"<{target.value}>" if target else "the top"
        return action.finish("metadata modification", [unit.iri], f"Moved to place {position} under {where}")


def _leave(action: Action, unit: Resource, origin: NamedNode | None, target: NamedNode | None) -> None:
    """The closures that it had from above go with it, so that a move never opens anything."""
    records = action.change.record
    lost = closures_passed_down(origin, records) - closures_passed_down(target, records)
    lost = {closure for closure in lost.difference(closures_of(unit)) if closure.holds_on(action.today)}
    for closure in lost:
        message = (
            f"It keeps a closure that it had from above: {closure_in_words(closure)}. Reopen it if need be."
        )
        action.warn("closure-kept", message)
    description = [s for s in description_of(unit) if s[0] != FG.parentIdentifier]
    action.revise(unit, [*description, *((FG.closure, closure.as_part()) for closure in lost)])


def _key_at(
    action: Action, unit: Resource, parent: NamedNode | None, position: int, now: int, last: int
) -> int:
    if position == last:
        return key_at_end(action.writer.head.number + 1)
    # The sibling that is to follow it stands here in the list as it is.
    index = position if 0 < now < position else position - 1
    neighbours = action.view.children(parent, max(index - 1, 0), 2 if index else 1)
    keys = [number_in(action.record(iri), FG.order) for iri in neighbours]
    if not index:
        return keys[0] - STEP
    if keys[1] - keys[0] > 1:
        return (keys[0] + keys[1]) // 2
    siblings = [action.record(iri) for iri in action.view.children(parent) if iri != unit.iri]
    for number, sibling in enumerate(siblings, 1):
        sibling.replace(FG.order, integer(STEP * (number + (number >= position))))
        action.change.put(sibling)
    return STEP * position


def _place(action: Action, unit: Resource, parent: NamedNode | None, key: int) -> None:
    if not unit.values(FG.deliveredUnder):
        unit.add(FG.deliveredUnder, unit.link(DCTERMS.isPartOf) or FG.Holdings)
    unit.replace(DCTERMS.isPartOf, *[parent] if parent else [])
    unit.replace(FG.order, integer(key))
    action.change.put(unit)


def reorder(desk: Desk, parent: str | None, first: Sequence[str] = (), *, by: str | None = None) -> Done:
    """Those named in `first` come first. The others follow as they are, or `by` code, title or date."""
    if by not in (None, *SORT_KEYS) or not (by or first):
        raise refusal("bad-option", "Name the children in their new order, or sort by code, title or date.")
    with desk.action() as action:
        above = action.unit(parent).iri if parent else None
        held = [action.record(iri) for iri in action.view.children(above)]
        places = {action.unit(name).iri: number for number, name in enumerate(first)}
        if strangers := places.keys() - {child.iri for child in held}:
            message = "This is not a child of that unit. Move it there first."
            raise refusal("not-a-child", message, min(iri.value for iri in strangers))
        children = sorted(held, key=lambda c: (places.get(c.iri, len(first)), _sort_key(c, by)))
        keys = [number_in(child, FG.order) for child in children]
        for child, old, new in zip(children, keys, order_keys(keys), strict=True) if children != held else ():
            if old != new:
                _place(action, child, above, new)
        summary = f"Sorted the children by {by}" if by else "Reordered the children"
        return action.finish("metadata modification", [above or FG.Holdings], summary)


def _sort_key(unit: Resource, by: str | None) -> Any:
    """Those without the value go last."""
    if by is None:
        return ()
    words = unit.text({"code": DCTERMS.identifier, "title": DCTERMS.title, "date": FG.earliest}[by])
    pieces = re.split(r"([0-9]{1,18})", words.casefold())
    return not words, [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]


def merge_agents(desk: Desk, duplicate: str, into: str) -> Done:
    """All that named the duplicate names the other, which also takes its name and whatever it lacked."""
    with desk.action() as action:
        double, kept = (_agent(action, reference) for reference in (duplicate, into))
        if double.iri == kept.iri:
            raise refusal("same-agent", "These are one agent already. Name two.", kept.iri.value)
        types = action.view.graph.match(double.iri, RDF.type, None)
        was_public = any(quad.graph_name == PUBLIC for quad in types)
        action.revise(kept, _joined(kept, double, was_public=was_public))
        units = [
            iri
            for iri in set(subjects_of(action.view.graph, None, double.iri))
            if _rename(action, iri, double.iri, kept.iri)
        ]
        double = action.record(double.iri)
        double.replace(FG.mergedInto, kept.iri)
        # A redirect tells who an agent is, so there is one only where the public knew of the agent.
        double.replace(FG.redirected, *[moment(action.change.now)] if was_public else [])
        action.change.put(double)
        summary = f"Merged <{double.iri.value}> into <{kept.iri.value}>"
        # An event of a public unit is public, and so would be any agent that it named.
        if units:
            action.event("metadata modification", units, summary)
        return action.finish("metadata modification", [kept.iri, double.iri], summary)


def _agent(action: Action, reference: str) -> Resource:
    iri = action.view.iri_in(reference.strip())
    record = action.change.record(iri) if iri else None
    if record is None or FOAF.Agent not in record.links(RDF.type):
        raise refusal(
            "unknown-agent", "There is no agent with this IRI. Copy it from the agent's page.", reference
        )
    if record.text(FG.authority) == "staff":
        raise refusal(
            "unknown-agent", f"{name_of(record)} is a member of staff. Name another agent.", reference
        )
    return action.described(reference)


def _joined(kept: Resource, double: Resource, *, was_public: bool) -> list[Statement]:
    joined = Resource(kept.iri, description_of(kept))
    lacking = {field.term for field in AGENT_FIELDS if not kept.values(field.term)}
    taken = [(s, s) for s in double.statements if s[0] in lacking]
    known = kept.texts(FOAF.name)
    taken += [((FOAF.name, n), (FG.otherName, n)) for n in double.literals(FOAF.name) if n.value not in known]
    for source, statement in taken:
        if statement in joined.statements:
            continue
        if was_public and not any(closure.covers(*source) for closure in closures_of(double)):
            joined.add(*statement)
        else:
            add_for_staff(joined, *statement)
    return joined.statements


def _rename(action: Action, iri: NamedNode, old: NamedNode, new: NamedNode) -> bool:
    """Gives whether it is a current unit. An event is never rewritten."""

    def rename(link: NamedNode) -> NamedNode:
        return new if link == old else link

    record = action.record(iri)
    if (RDF.type, PREMIS.Event) in record.statements or record.values(DCTERMS.isVersionOf):
        return False
    if UNIT_TYPE in record.statements or WITHDRAWN_TYPE in record.statements:
        delivered = relink(last_delivered(record, action.change.base), rename)
        describe(action.change, record, relink(description_of(record), rename))
        remember_delivered(record, delivered)
    else:
        record.statements = relink(record.statements, rename)
    action.change.put(record)
    return UNIT_TYPE in record.statements


def redirect_of(archive: Archive, iri: NamedNode) -> NamedNode | None:
    """The public agent that has taken the place of one that was public."""
    view = archive.staff_view()
    if not any(view.graph.match(iri, FG.redirected, None)):
        return None
    successor = find_described(view, iri.value)
    is_public = is_entity(successor) and any(archive.public_view().graph.match(successor.iri, RDF.type, None))
    return successor.iri if is_public and successor.iri != iri else None
