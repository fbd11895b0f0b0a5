"""Undoing a whole ingest. What it created is withdrawn, what it changed goes back, and later work stands."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from pyoxigraph import NamedNode

from ontology.fields import BY_TERM
from ontology.findings import refusal
from ontology.graph import UNIT_TYPE, WITHDRAWN_TYPE, description_of, is_entity
from ontology.iris import slug_of
from ontology.model import Resource, Statement
from ontology.profiles.profile import list_places
from ontology.terms import DCTERMS, FG, PREMIS, PROV, RDF
from ontology.triples import Term, assemble, owner_of, rows_of
from repository import edits
from repository.desk.action import Action, Desk, Done
from repository.desk.exposure import closure_in_words
from repository.desk.history import Happening, happening
from repository.ingest.merge import merge
from repository.journal import Entry, Journal
from repository.lineage import closures_passed_down, line_from
from repository.redaction import may_mention, rows_in
from repository.view import View

_PLACE = (RDF.type, DCTERMS.isPartOf, FG.withdrawnFrom, FG.order, FG.deliveredUnder)


@dataclass(frozen=True, slots=True)
class Ingest:
    event: Happening
    is_undone: bool


def ingests(view: View, limit: int | None = None) -> list[Ingest]:
    """Newest first."""
    timed = []
    for quad in view.graph.match(None, FG.keptSource, None):
        if isinstance(quad.subject, NamedNode):
            times = (str(time.object) for time in view.graph.match(quad.subject, PROV.endedAtTime, None))
            timed.append((next(times, ""), quad.subject.value))
    events = [NamedNode(iri) for _, iri in sorted(timed, reverse=True)[:limit]]
    return [Ingest(happening(view, iri), any(view.referrers(iri, FG.undoes))) for iri in events]


def undo(desk: Desk, reference: str) -> Done:
    """`reference` is the IRI of an ingestion event."""
    with desk.action() as action:
        event = action.view.iri_in(reference.strip())
        if event is None or not any(action.view.graph.match(event, FG.keptSource, None)):
            message = "This is not the event of an ingest. `fondsgraph history` lists them."
            raise refusal("unknown-ingest", message, reference)
        if any(action.view.referrers(event, FG.undoes)):
            raise refusal(
                "undone-already", "This ingest has been undone. Ingest it again to have it back.", reference
            )
        undoing = _Undoing(action, *_states(action, desk.archive.journal, event))
        changed, withdrawn = undoing.run()
        summary = f"Undid an ingest: {len(withdrawn):,} unit(s) withdrawn, {len(changed):,} changed back"
        # An event of a public unit is public, and so would be any agent that it named.
        changed = [iri for iri in changed if not is_entity(action.record(iri))]
        if withdrawn and changed:
            action.event("metadata modification", changed, summary)
        kind = "deletion" if withdrawn else "metadata modification"
        return action.finish(kind, withdrawn or changed or [FG.Holdings], summary, (FG.undoes, event))


class _Past:
    """Resources as they were, found by taking entries back off them."""

    def __init__(self, records: Iterable[Resource], base: str) -> None:
        self._base = base
        self._rows: dict[NamedNode, set[tuple[NamedNode, Term]]] = defaultdict(set)
        self._owners: set[NamedNode] = set()
        for record in records:
            self._owners.add(record.iri)
            for subject, term, value in rows_of(record.iri, record.statements):
                self._rows[subject].add((term, value))
        self._slugs = {slug_of(iri).encode() for iri in self._owners}

    def take_back(self, entry: Entry) -> None:
        if may_mention(entry, self._slugs):
            removed, added = map(rows_in, entry.statements(self._base))
            for subject, term, value in added:
                self._rows[subject].discard((term, value))
            for subject, term, value in removed:
                self._rows[subject].add((term, value))

    def records(self) -> dict[NamedNode, Resource]:
        return {iri: assemble(iri, self._rows.__getitem__) for iri in self._owners}


def _states(
    action: Action, journal: Journal, event: NamedNode
) -> tuple[dict[NamedNode, Resource], dict[NamedNode, Resource]]:
    """All that the ingest revised, just before it and just after."""
    base, last = action.change.base, action.writer.head.number
    for number in range(last, 0, -1):
        if slug_of(event).encode() in (entry := journal.read(number)).body:
            removed, added = map(rows_in, entry.statements(base))
            if any((subject, term) == (event, FG.keptSource) for subject, term, _ in added):
                break
    else:
        raise refusal(
            "unknown-ingest", "The journal has no such ingest. Run `fondsgraph rebuild`.", event.value
        )
    owners = {owner_of(subject) for subject, _, _ in (*removed, *added)}
    past = _Past(map(action.record, owners), base)
    for later in range(last, number, -1):
        past.take_back(journal.read(later))
    after = past.records()
    past.take_back(entry)
    return past.records(), after


class _Undoing:
    def __init__(
        self, action: Action, before: dict[NamedNode, Resource], after: dict[NamedNode, Resource]
    ) -> None:
        self._action, self._before, self._after = action, before, after
        self._standing: list[str] = []

    def run(self) -> tuple[list[NamedNode], list[NamedNode]]:
        """Gives what was changed back, and what was withdrawn."""
        action, created, changed = self._action, [], []
        for iri in sorted(self._after, key=str):
            before, after, now = self._before[iri], self._after[iri], action.record(iri)
            if not before.statements:
                created += [iri] if UNIT_TYPE in now.statements else []
                continue
            if _is_unit(after) and not now.values(FG.purgedBy):
                self._unit(before, after, now)
            elif is_entity(after) or (RDF.type, PREMIS.File) in after.statements:
                self._other(before, after, now)
            changed += [iri] if action.change.put(now) else []
        self._refuse_strays(created)
        withdrawn = [unit for iri in created for unit in edits.withdraw(action.change, iri)]
        for unit in (self._action.record(iri) for iri in changed):
            if UNIT_TYPE in unit.statements:
                self._check_place(unit)
        if self._standing:
            message = f"{len(self._standing):,} later change(s) stand, and were not undone. Check them."
            action.warn("changed-since", message, list_places(self._standing))
        return changed, withdrawn

    def _unit(self, before: Resource, after: Resource, now: Resource) -> None:
        change = self._action.change
        merged = merge(description_of(after), description_of(now), description_of(before))
        labels = (BY_TERM[term].label() if term in BY_TERM else term.value for term in merged.conflicts)
        self._standing += [f"{now.iri.value} ({label})" for label in labels]
        for closure in merged.lifted:
            message = f"The ingest had set this closure, which is now lifted: {closure_in_words(closure)}."
            self._action.warn("closure-lifted", message, now.iri.value)
        sent = (edits.last_delivered(state, change.base) for state in (after, now, before))
        delivered = merge(*sent).description
        edits.describe(change, now, merged.description)
        edits.remember_delivered(now, delivered)
        if _place_of(now) == _place_of(after):
            now.statements = [*(s for s in now.statements if s not in _place_of(after)), *_place_of(before)]
        elif _place_of(before) != _place_of(after):
            self._standing.append(f"{now.iri.value} (its place)")
        _swap(now, set(after.links(FG.file)).difference(before.links(FG.file)), FG.file, FG.formerFile)
        _swap(now, set(before.links(FG.file)).difference(after.links(FG.file)), FG.formerFile, FG.file)

    def _other(self, before: Resource, after: Resource, now: Resource) -> None:
        if set(now.statements) == set(after.statements):
            now.statements = before.statements
        else:
            self._standing.append(now.iri.value)

    def _refuse_strays(self, created: list[NamedNode]) -> None:
        own = set(created)
        children = (child for iri in created for child in self._action.view.referrers(iri, DCTERMS.isPartOf))
        strays = [
            c.value for c in children if c not in own and self._action.record(c).link(DCTERMS.isPartOf) in own
        ]
        if strays:
            message = "These units were put under the ingest's own since. Move or withdraw them first."
            raise refusal("ingest-built-on", message, list_places(sorted(strays)))

    def _check_place(self, unit: Resource) -> None:
        change = self._action.change
        top = [*line_from(unit.iri, change.record)][-1]
        if top.links(DCTERMS.isPartOf) or UNIT_TYPE not in top.statements:
            message = "Its old parent has been withdrawn since, or put under it. Put that right first."
            raise refusal("ingest-built-on", message, unit.iri.value)
        held = change.workspace.record(unit.iri) or unit
        lost = closures_passed_down(held.link(DCTERMS.isPartOf), change.record)
        if lost := lost - closures_passed_down(unit.iri, change.record):
            message = "It goes back out of a closed unit, and keeps that closure. Reopen it if need be."
            self._action.warn("closure-kept", message, unit.iri.value)
            self._action.revise(unit, [*description_of(unit), *((FG.closure, c.as_part()) for c in lost)])


def _is_unit(record: Resource) -> bool:
    return UNIT_TYPE in record.statements or WITHDRAWN_TYPE in record.statements


def _place_of(unit: Resource) -> set[Statement]:
    kinds = (UNIT_TYPE, WITHDRAWN_TYPE)
    return {s for s in unit.statements if s[0] in _PLACE and (s[0] != RDF.type or s in kinds)}


def _swap(unit: Resource, files: set[NamedNode], old: NamedNode, new: NamedNode) -> None:
    unit.statements = [(new if term == old and v in files else term, v) for term, v in unit.statements]
