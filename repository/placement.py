"""From changed facts to changed quads: which graph each statement is in, and what is derived from it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

from pyoxigraph import NamedNode, Quad

from ontology.graph import UNIT_TYPE, is_entity, number_in
from ontology.iris import slug_of
from ontology.model import Resource
from ontology.terms import DCTERMS, FG, RDF, integer, moment, text
from ontology.triples import Row, links_in, nquads, owner_of, rows_of
from repository.access import EVENT_TYPE, FILE_TYPE, Access
from repository.public_changes import PublicChange, key_of
from repository.records import stored_quads, stored_record, subjects_of
from repository.session import Session
from repository.slots import TOP, list_end, list_iri, list_rows, position_of
from repository.spool import Spool
from repository.store import PUBLIC, STAFF, Graph

_LIST_TERMS = (FG.children, FG.allChildren)
_STAFF_NAME = str(STAFF)


@dataclass(frozen=True, slots=True)
class Revision:
    """A resource before and after a change. None stands for not being there."""

    before: Resource | None
    after: Resource | None

    def changes_standing(self) -> bool:
        """Whether what is public of the resource, and of all below it, may change."""
        before, after = self.before, self.after
        if before is None or after is None:
            return True
        terms = (FG.closure, DCTERMS.isPartOf, RDF.type)
        return any(set(before.values(term)) != set(after.values(term)) for term in terms)


class Placement:
    """Works out `removed` and `added` (N-Quads lines) for a store that holds the state before `revisions`.

    `reopened` are resources with a closure whose opening day has come.
    """

    def __init__(
        self,
        graph: Graph,
        base: str,
        now: datetime,
        revisions: Mapping[NamedNode, Revision],
        reopened: Iterable[NamedNode] = (),
        *,
        session: Session,
    ) -> None:
        self._session = session
        self._graph, self._base, self._now, self._revisions = graph, base, now, revisions
        self._records = {iri: revision.after for iri, revision in revisions.items()}
        self._new = {iri for iri, revision in revisions.items() if revision.before is None}
        self._holders = {f: r for r in self._records.values() if r for f in r.links(FG.file)}
        self._access = Access(now.date().isoformat(), self._record, self._holder_of)
        self._linkable: dict[NamedNode, bool] = {}
        self._entities: set[NamedNode] = set()
        self._positions: dict[NamedNode, int] = {}
        self.removed: list[Quad] = []
        # All that is public of what was not before: of entities and files, then of the units that name them.
        self.arrivals = (Spool(), Spool())
        self._other_additions = Spool()
        self.added = (*self.arrivals, self._other_additions)
        # Whether a resource that was not itself revised has statements that change graphs.
        self.moves_others = False
        self.public_change = PublicChange(int(now.timestamp()))
        # The slugs of the units that are public for the first time.
        self.debuts: list[str] = []
        self._reopened = set(reopened)

        affected = self._affected(self._reopened)
        for iri in affected:
            if (record := self._record(iri)) and UNIT_TYPE not in record.statements and is_entity(record):
                self._entities.add(iri)
        described = [iri for iri in affected if iri not in self._entities]
        named = set(self._entities)
        for iri in described:
            self._place(iri)
        self._place_entities(named, set(described))
        self._place_lists(described)
        # It refers back to this object, whose memory would wait for a full collection.
        del self._access

    def _record(self, iri: NamedNode) -> Resource | None:
        if iri not in self._records:
            self._records[iri] = stored_record(self._graph, iri)
        return self._records[iri]

    def _holder_of(self, file: NamedNode) -> Resource | None:
        if file in self._holders or file in self._new:
            return self._holders.get(file)
        units = map(self._record, subjects_of(self._graph, FG.file, file))
        return next((unit for unit in units if unit and (FG.file, file) in unit.statements), None)

    def _was_public(self, iri: NamedNode) -> bool:
        return any(quad.graph_name == PUBLIC for quad in self._graph.match(iri, RDF.type, None))

    def _is_public(self, iri: NamedNode) -> bool:
        record = self._record(iri)
        return record is not None and self._access.is_public(record)

    def _affected(self, reopened: set[NamedNode]) -> dict[NamedNode, None]:
        """What was revised, and all whose place may follow from it."""
        affected = dict.fromkeys([*self._revisions, *reopened])
        held = [iri for iri in affected if iri not in self._new]
        waiting = [iri for iri in held if iri in reopened or self._revisions[iri].changes_standing()]
        below = set(waiting)
        while waiting:
            children = set(subjects_of(self._graph, DCTERMS.isPartOf, waiting.pop())) - below
            below |= children
            waiting += children
        affected |= dict.fromkeys(below)
        for iri in [iri for iri in affected if iri not in self._new]:
            record, revision = self._record(iri), self._revisions.get(iri)
            if record and FILE_TYPE in record.statements and (holder := self._holder_of(iri)):
                affected[holder.iri], record = None, holder
            for state in (record, revision.before if revision else None):
                affected |= dict.fromkeys(state.links(FG.file) if state else ())
        self._add_referrers(affected)
        for unit in [record for iri in affected if (record := self._record(iri))]:
            self._number_files(unit)
        return affected

    def _add_referrers(self, affected: dict[NamedNode, None]) -> None:
        """A link is public only while its target is."""
        waiting = [iri for iri in affected if iri not in self._new]
        while waiting:
            iri = waiting.pop()
            record = self._record(iri)
            if (record and is_entity(record)) or self._was_public(iri) == self._is_public(iri):
                continue
            for quad in self._graph.match(None, None, iri):
                if not isinstance(quad.subject, NamedNode) or position_of(quad.predicate):
                    continue
                if (referrer := owner_of(quad.subject)) not in affected:
                    affected[referrer] = None
                    waiting.append(referrer)

    def _number_files(self, unit: Resource) -> None:
        if iris := unit.links(FG.file):
            files = [file for iri in iris if (file := self._record(iri)) and self._access.is_public(file)]
            files.sort(key=lambda file: (number_in(file, FG.order), file.iri.value))
            self._positions |= {file.iri: position for position, file in enumerate(files, 1)}

    def _may_link(self, target: NamedNode) -> bool:
        """Asked only for statements that are otherwise public, so it also notes the entities they name."""
        allowed = self._linkable.get(target)
        if allowed is None:
            record = self._record(target)
            if record is None:
                allowed = not target.value.startswith(f"{self._base}id/")
            elif UNIT_TYPE not in record.statements and is_entity(record):
                allowed = True
                self._entities.add(target)
            else:
                allowed = self._access.is_public(record)
            self._linkable[target] = allowed
        return allowed

    def _place(self, iri: NamedNode) -> None:
        record = self._record(iri)
        public: list[Row] = []
        staff: list[Row] = []
        if record and self._access.is_public(record):
            public, staff = self._access.divide(record, self._may_link)
        elif record:
            staff = list(rows_of(iri, record.statements))
        if iri in self._positions:
            public.append((iri, FG.position, integer(self._positions[iri])))
        if record and (slug := slug_of(iri)) != slug.lower():
            staff.append((iri, FG.foldedSlug, text(slug.lower())))
        held = [] if iri in self._new else stored_quads(self._graph, iri)
        if held and not public:
            staff += self._tombstone(iri, held)
        elif public and record and UNIT_TYPE in record.statements and not any(map(_tells_of_publicity, held)):
            self.debuts.append(key_of(iri))
        self._put(iri, held and [quad for quad in held if quad.predicate not in _LIST_TERMS], public, staff)

    def _tombstone(self, iri: NamedNode, held: list[Quad]) -> list[Row]:
        if Quad(iri, RDF.type, FG.Unit, PUBLIC) in held:
            return [] if self._session.takes_back(key_of(iri)) else [(iri, FG.goneAt, moment(self._now))]
        return [(iri, FG.goneAt, quad.object) for quad in held if quad.predicate == FG.goneAt]  # type: ignore[misc]

    def _place_entities(self, revised: set[NamedNode], described: set[NamedNode]) -> None:
        shown = {iri for iri in self._entities if self._linkable.get(iri)}
        doubtful = set(revised)
        for iri in described - self._new:
            before = self._revisions[iri].before if iri in self._revisions else self._record(iri)
            targets = map(self._record, links_in(before.statements) if before else ())
            doubtful.update(target.iri for target in targets if target and is_entity(target))
        doubtful -= described
        shown.update(iri for iri in doubtful - shown - self._new if self._named_by_others(iri, described))
        decided = {iri: iri in shown for iri in shown | doubtful}
        flipped = {iri for iri in decided.keys() - self._new if decided[iri] != self._was_public(iri)}
        self.public_change.turned += sorted(iri.value for iri in flipped | (shown & self._new))
        related = {other for iri in flipped for other in subjects_of(self._graph, None, iri)} - described

        def may_link(target: NamedNode) -> bool:
            record = self._record(target)
            if record and is_entity(record):
                return decided[target] if target in decided else self._was_public(target)
            return self._may_link(target)

        for iri in revised | flipped | related:
            if (entity := self._record(iri)) and is_entity(entity):
                rows = list(rows_of(iri, entity.statements))
                public, staff = self._access.divide(entity, may_link) if may_link(iri) else ([], rows)
                self._put(iri, [] if iri in self._new else stored_quads(self._graph, iri), public, staff)

    def _named_by_others(self, entity: NamedNode, described: set[NamedNode]) -> bool:
        # One agent does not make another public, or two related agents could never be closed again.
        for quad in self._graph.match(None, None, entity):
            if quad.graph_name == PUBLIC and isinstance(quad.subject, NamedNode):
                referrer = owner_of(quad.subject)
                if referrer not in described and (record := self._record(referrer)) and not is_entity(record):
                    return True
        return False

    def _place_lists(self, described: list[NamedNode]) -> None:
        members: dict[NamedNode, dict[NamedNode, tuple[int, bool] | None]] = defaultdict(dict)
        for iri in described:
            after = self._record(iri)
            before = self._revisions[iri].before if iri in self._revisions else after
            old, new = _place_in_tree(before), _place_in_tree(after)
            public = new is not None and self._access.standing(iri).described
            if old == new and (new is None or public == self._was_public(iri)):
                continue
            if old:
                members[old[0]][iri] = None
            if new:
                members[new[0]][iri] = (new[1], public)
        for parent, changed in members.items():
            if parent in self._new or not self._extend_list(parent, changed):
                self._place_list(parent, changed)

    def _extend_list(self, parent: NamedNode, changed: dict[NamedNode, tuple[int, bool] | None]) -> bool:
        """New units at the end of a list need no look at the rest of it. Gives whether that was all."""
        places = {iri: place for iri, place in changed.items() if place and iri in self._new}
        children = sorted(places, key=lambda child: (places[child][0], child.value))
        shown = [child for child in children if places[child][1]]
        if len(children) < len(changed):
            return False
        public, whole = (list_end(self._graph, parent, term, self._base) for term in _LIST_TERMS)
        last = whole.last or (public.last if len(shown) == len(children) else None)
        if last is None or (self._order_of(last), last.value) > (places[children[0]][0], children[0].value):
            return False
        if shown:
            self.public_change.lists.append(key_of(parent))
            rows = list_rows(parent, FG.children, shown, self._base, public.count)
            self._replace(public.heading, list(rows), [])
        if whole.last:
            rows = list_rows(parent, FG.allChildren, children, self._base, whole.count)
            self._replace(whole.heading, [], list(rows))
        return True

    def _order_of(self, held: NamedNode) -> int:
        return int(next(self._graph.match(held, FG.order, None)).object.value)  # type: ignore[union-attr]

    def _place_list(self, parent: NamedNode, changed: dict[NamedNode, tuple[int, bool] | None]) -> None:
        held: list[Quad] = []
        places = {iri: place for iri, place in changed.items() if place}
        for term in () if parent in self._new else _LIST_TERMS:
            quads = list(self._graph.match(list_iri(parent, term, self._base), None, None))
            held += [*quads, *self._graph.match(parent, term, None)]
            for child in (quad.object for quad in quads if position_of(quad.predicate)):
                if isinstance(child, NamedNode) and child not in changed and child not in places:
                    places[child] = (self._order_of(child), term == FG.children)
        children = sorted(places, key=lambda child: (places[child][0], child.value))
        shown = [child for child in children if places[child][1]]
        whole = children if len(shown) < len(children) else []
        public = list(list_rows(parent, FG.children, shown, self._base))
        if parent not in self._new and _public_rows(held) != set(public):
            self.public_change.lists.append(key_of(parent))
        self._replace(held, public, list(list_rows(parent, FG.allChildren, whole, self._base)))

    def _put(self, iri: NamedNode, held: list[Quad], public: list[Row], staff: list[Row]) -> None:
        shown = _public_rows(held) if held else None
        # A closure of copying ends without any statement changing.
        lapsed = shown and iri in self._reopened and any(term == FG.closure for _, term, _ in public)
        if lapsed or (shown != set(public) if shown else public):
            self.public_change.note(iri, public, was_public=bool(shown))
        if public and not shown and (iri, *EVENT_TYPE) not in public:
            self.arrivals[(iri, *UNIT_TYPE) in public].append(nquads(public))
            public = []
        removals = len(self.removed)
        self._replace(held, public, staff)
        if len(self.removed) > removals and iri not in self._revisions:
            self.moves_others = True

    def _replace(self, held: list[Quad], public: list[Row], staff: list[Row]) -> None:
        if held:
            wanted = {Quad(*row, graph) for graph, rows in ((PUBLIC, public), (STAFF, staff)) for row in rows}
            self.removed += [quad for quad in held if quad not in wanted]
            self._other_additions.append("".join([f"{quad} .\n" for quad in wanted.difference(held)]))
            return
        if public:
            self._other_additions.append(nquads(public))
        if staff:
            self._other_additions.append(nquads(staff, _STAFF_NAME))


def _tells_of_publicity(quad: Quad) -> bool:
    return quad.predicate == FG.goneAt or (quad.predicate == RDF.type and quad.graph_name == PUBLIC)


def _public_rows(held: list[Quad]) -> set[object]:
    return {(quad.subject, quad.predicate, quad.object) for quad in held if quad.graph_name == PUBLIC}


def _place_in_tree(record: Resource | None) -> tuple[NamedNode, int] | None:
    if record is None or UNIT_TYPE not in record.statements:
        return None
    return record.link(DCTERMS.isPartOf) or TOP, number_in(record, FG.order)
