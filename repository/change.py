"""One change to the archive while it is being made: it becomes one journal entry, or nothing."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import cache, lru_cache
from importlib.metadata import version
from pathlib import Path

from pyoxigraph import Literal, NamedNode, Quad, Store

from ontology.entities import PERSON, SOFTWARE, agent
from ontology.iris import keyed_iri
from ontology.model import Part, Resource, Statement
from ontology.preservation import SUCCESS, new_event
from ontology.terms import RDF, XSD
from ontology.triples import Row, rows_of
from repository.placement import Revision
from repository.workspace import Workspace


@cache
def program_name() -> str:
    return f"fondsgraph {version('fondsgraph')}"


class Change:
    """`key` is unique to this change, and goes into its events' IRIs."""

    def __init__(self, workspace: Workspace, base: str, who: str, now: datetime, key: str) -> None:
        self.workspace, self.base, self.who, self.now, self._key = workspace, base, who, now, key
        self.revisions: dict[NamedNode, Revision] = {}
        # The files to copy into the archive, by SHA-256.
        self.contents: dict[str, Path] = {}
        self._events = 0

    def record(self, iri: NamedNode) -> Resource | None:
        """A copy of the facts about a resource, to alter and `put`."""
        held = self.revisions[iri].after if iri in self.revisions else self.workspace.record(iri)
        return Resource(iri, list(held.statements)) if held else None

    def put(self, resource: Resource, *, is_new: bool = False) -> bool:
        """Make these the facts about the resource. Gives whether they differ from those held."""
        iri, statements = resource.iri, dict.fromkeys(as_stored(resource.statements))
        earlier = self.revisions.pop(iri, None)
        before = earlier.before if earlier else None if is_new else self.workspace.record(iri)
        if before is None or statements.keys() != set(before.statements):
            self.revisions[iri] = Revision(before, Resource(iri, list(statements)))
        return iri in self.revisions

    def add_event(
        self, event_type: str, objects: Iterable[NamedNode], *, outcome: NamedNode = SUCCESS, note: str = ""
    ) -> Resource:
        """Record what this change does. To say more, add to the event and `put` it again."""
        self._events += 1
        program = agent(self.base, program_name(), SOFTWARE)
        # Under an authority of its own, so that a namesake in a finding aid is not taken for staff.
        person = agent(self.base, self.who, PERSON, authority="staff", number=self.who)
        for each in (program, person):
            if self.record(each.iri) is None:
                self.put(each, is_new=True)
        iri = keyed_iri(self.base, "event", self._key, str(self._events))
        event = new_event(
            iri,
            event_type,
            self.now,
            objects,
            agents=[program.iri],
            staff=[person.iri],
            outcome=outcome,
            note=note,
        )
        self.put(event, is_new=True)
        return event

    def removed(self) -> Iterator[Row]:
        return (row for iri, r in self.revisions.items() for row in _only_in(r.before, r.after, iri))

    def added(self) -> Iterator[Row]:
        return (row for iri, r in self.revisions.items() for row in _only_in(r.after, r.before, iri))


def _only_in(one: Resource | None, other: Resource | None, iri: NamedNode) -> Iterable[Row]:
    if one is None:
        return ()
    shared = set(other.statements) if other else None
    return rows_of(iri, [s for s in one.statements if s not in shared] if shared else one.statements)


def as_stored(statements: Iterable[Statement]) -> list[Statement]:
    """The store rewrites typed literals (007 to 7). Facts are kept so too, to compare equal."""
    stored: list[Statement] = []
    string = XSD.string
    for statement in statements:
        term, value = statement
        if type(value) is Literal:
            is_text = value.language or value.datatype == string
            stored.append(statement if is_text else _stored((term, value)))
        elif type(value) is Part:
            stored.append((term, Part(as_stored(value.statements))))
        else:
            stored.append(statement)
    return stored


@lru_cache(maxsize=65_536)
def _stored(statement: tuple[NamedNode, Literal]) -> Statement:
    """Dates and order keys recur, and this way they share their memory."""
    return statement[0], _canonical(statement[1])


def _canonical(value: Literal) -> Literal:
    written = value.value
    if value.datatype == XSD.integer and written.isdigit() and written[0] != "0":
        return value
    if value.datatype == XSD.date and len(written) == len("2000-01-01"):
        return value
    store = Store()
    store.add(Quad(RDF.value, RDF.value, value))
    stored = next(iter(store)).object
    return stored if isinstance(stored, Literal) else value
