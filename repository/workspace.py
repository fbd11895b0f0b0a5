"""A writer's private store. Small changes gather into one load, which runs while the next are read."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import datetime
from itertools import chain

from pyoxigraph import Literal, NamedNode, Quad, QuerySolutions

from ontology.graph import is_entity
from ontology.model import Resource
from ontology.terms import DCTERMS, FG, RDF
from ontology.triples import Term, assemble, owner_of, rows_of
from repository.horizon import start_of
from repository.journal import Entry
from repository.placement import Placement, Revision
from repository.queries import named_query
from repository.records import stored_record, stored_records, subjects_of
from repository.session import Session
from repository.slugs import SlugFilter
from repository.spool import Spool
from repository.store import PUBLIC, Distant, Graph, WritableGraph, expect

# Statements to a load. Every fourth load has the store rewrite much of itself, but large ones cost memory.
_CHUNK = 280_000
# A small store's loads are smaller, so that the second core has work early and little is left at the end.
_FIRST_CHUNK = 25_000
# Of N-Quads in one call. An input that is far larger than a load needs the memory for itself.
_BYTES_AT_ONCE, _BYTES_IF_CRAMPED = 80 << 20, 16 << 20
# The terms that `having` can look up without waiting for a load.
_INDEXED = frozenset({FG.deliveryKey, FG.authorityNumber, FG.relatedCode, DCTERMS.identifier, FG.registered})
_INDEXED |= {FG.purgedKey}
# Is told of each load: its revisions, and its `Placement.arrivals`.
Watcher = Callable[[Mapping[NamedNode, Revision], Sequence[Spool]], None]


class _Batch:
    def __init__(self) -> None:
        self.revisions: dict[NamedNode, Revision] = {}
        self.index: dict[tuple[NamedNode, object], list[NamedNode]] = defaultdict(list)
        self.folded: set[str] = set()
        self.size = 0
        # Whether it alters nothing that was held, but agents and concepts.
        self.only_adds = True


class Workspace:
    def __init__(self, graph: WritableGraph, base: str, now: datetime, next_opening: str) -> None:
        self._graph, self._base, self._now = graph, base, now
        self.next_opening = next_opening
        # The lines for the log of public changes.
        self.public_changes: list[bytes] = []
        self._session = Session()
        self._gathering, self._loading = _Batch(), _Batch()
        self._read: dict[NamedNode, Resource | None] = {}
        self._loader = ThreadPoolExecutor(1)
        self._load: Future[None] | None = None
        # The statements that this writer has loaded, and about how many the store held before.
        self.loaded = self.held = 0
        self._slugs = SlugFilter(graph)
        self.watcher: Watcher | None = None

    def start_empty(self) -> None:
        """The store holds nothing, so every slug passes through here."""
        self._slugs.is_complete = True

    def record(self, iri: NamedNode) -> Resource | None:
        """The facts about a resource, with every change so far. The caller must not alter them."""
        revision = self._gathering.revisions.get(iri) or self._loading.revisions.get(iri)
        if revision:
            return revision.after
        if iri not in self._read:
            self._read[iri] = stored_record(self._graph, iri)
        return self._read[iri]

    def read_below(self, top: NamedNode) -> list[Resource]:
        """The records of all the units below one, which is quicker than asking for each."""
        self.settle()
        rows = self._graph.query(named_query("subtree", root=top))
        assert isinstance(rows, QuerySolutions)
        iris = [row["unit"] for row in rows]
        unread = [iri for iri in iris if iri not in self._read]
        self._read.update(zip(unread, stored_records(self._graph, unread), strict=True))
        return [record for iri in iris if (record := self._read[iri])]

    @property
    def is_distant(self) -> bool:
        """Whether each look-up that was not expected costs a request."""
        return isinstance(self._graph, Distant)

    def expect(self, terms: Iterable[Term]) -> None:
        """A hint that `record` or `having` will be asked about each of these."""
        expect(self._graph, terms)

    def taken_among(self, slugs: Iterable[str]) -> set[str]:
        """As `has_slug`, for many at once. They are given back in lower case."""
        folded = list(dict.fromkeys(slug.lower() for slug in slugs))
        self.expect(NamedNode(f"{self._base}id/{slug}") for slug in folded)
        self.expect(map(Literal, folded))
        return set(filter(self.has_slug, folded))

    def forget(self) -> None:
        """Let go of the records that were read for the last change."""
        self._read.clear()

    def having(self, term: NamedNode, value: Term) -> list[Resource]:
        if term not in _INDEXED:
            self.settle()
        iris = [*subjects_of(self._graph, term, value)]
        iris += [
            iri for batch in (self._loading, self._gathering) for iri in batch.index.get((term, value), ())
        ]
        records = map(self.record, dict.fromkeys(iris))
        return [record for record in records if record and (term, value) in record.statements]

    def uses(self, term: NamedNode) -> bool:
        """Whether any resource may have this term."""
        if term not in _INDEXED:
            self.settle()
        batches = (self._loading, self._gathering)
        return any((term, None) in batch.index for batch in batches) or any(
            self._graph.match(None, term, None)
        )

    def has_slug(self, slug: str) -> bool:
        """Whether a slug is taken, ignoring case."""
        folded = slug.lower()
        if not self._slugs.may_hold(folded):
            return False
        if folded in self._gathering.folded or folded in self._loading.folded:
            return True
        return any(self._graph.match(NamedNode(f"{self._base}id/{folded}"), None, None)) or any(
            self._graph.match(None, FG.foldedSlug, Literal(folded))
        )

    def is_public(self, entity: NamedNode) -> bool:
        """Of an agent or concept, with every change so far. What only adds cannot hide one."""
        if self._gathering.only_adds and self._loading.only_adds and self._is_stored_as_public(entity):
            return True
        self.settle()
        return self._is_stored_as_public(entity)

    def _is_stored_as_public(self, iri: NamedNode) -> bool:
        return any(quad.graph_name == PUBLIC for quad in self._graph.match(iri, RDF.type, None))

    def graph(self) -> Graph:
        """The store, once it holds every change so far."""
        self.settle()
        return self._graph

    def revise(self, revisions: Mapping[NamedNode, Revision]) -> None:
        self.forget()
        batch, closure = self._gathering, FG.closure
        for iri, revision in revisions.items():
            earlier = batch.revisions.get(iri)
            batch.revisions[iri] = Revision(earlier.before, revision.after) if earlier else revision
            batch.folded.add(folded := iri.value.rpartition("/")[2].lower())
            self._slugs.add(folded)
            if revision.before and not is_entity(revision.before):
                batch.only_adds = False
            statements = revision.after.statements if revision.after else []
            batch.size += len(statements)
            for term, value in statements:
                if term in _INDEXED:
                    batch.index[term, value].append(iri)
                    batch.index.setdefault((term, None), [])
                elif term == closure:
                    self._expect(
                        value.texts(FG.opensOn) if not isinstance(value, NamedNode | Literal) else ()
                    )
        if batch.size >= min(_CHUNK, max(_FIRST_CHUNK, (self.held + self.loaded) // 8)):
            self._start_load()

    def replay(self, entry: Entry) -> None:
        removed, added = entry.statements(self._base)
        self.advance(entry.time)
        if not entry.continues:
            self.end_session()
        rows: dict[NamedNode, dict[NamedNode, set[tuple[NamedNode, Term]]]] = {}
        befores: dict[NamedNode, Resource | None] = {}

        def statements_of(quad: Quad) -> set[tuple[NamedNode, Term]]:
            subject: NamedNode = quad.subject  # type: ignore[assignment]  # the journal has no blank nodes
            owner = owner_of(subject)
            if owner not in rows:
                rows[owner], befores[owner] = defaultdict(set), (before := self.record(owner))
                for node, term, value in rows_of(owner, before.statements if before else ()):
                    rows[owner][node].add((term, value))
            return rows[owner][subject]

        for quad in removed:
            statements_of(quad).discard((quad.predicate, quad.object))
        for quad in added:
            statements_of(quad).add((quad.predicate, quad.object))  # type: ignore[arg-type]
        afters = (assemble(owner, nodes.__getitem__) for owner, nodes in rows.items())
        self.revise({r.iri: Revision(befores[r.iri], r if r.statements else None) for r in afters})

    def end_session(self) -> None:
        """Readers may see, or may once have seen, the state that the changes so far lead to."""
        self.start_load()
        self._slugs.pause()
        self.public_changes += self._session.lines()
        self._session = Session()

    def advance(self, now: datetime) -> bool:
        """Move the clock on, and open what is due. Gives whether anything was."""
        if now != self._now and self._gathering.revisions:
            # Changes are dated by their load.
            self._start_load()
        opened = False
        while self.next_opening and self.next_opening <= now.date().isoformat():
            self._open_next(now)
            opened = True
        self._now = now
        return opened

    def _open_next(self, now: datetime) -> None:
        """As of the opening day, so that it makes no difference when the archive was next used."""
        self.end_session()
        self.settle()
        since, self.next_opening = self.next_opening, ""
        start = start_of(since, now)
        self._now = start if start.date().isoformat() >= since else now
        today = self._now.date().isoformat()
        days = [(q.subject, str(q.object.value)) for q in self._graph.match(None, FG.opensOn, None)]  # type: ignore[union-attr]
        self._expect(day for _, day in days)
        self._start_load(owner_of(s) for s, day in days if isinstance(s, NamedNode) and since <= day <= today)
        self.end_session()

    def start_load(self) -> None:
        if self._gathering.revisions:
            self._start_load()

    def settle(self) -> None:
        self.start_load()
        self._finish_load()

    def close(self) -> None:
        self._slugs.pause()
        self._loader.shutdown()

    def _expect(self, days: Iterable[str]) -> None:
        today = self._now.date().isoformat()
        self.next_opening = min((day for day in (*days, self.next_opening) if day > today), default="")

    def _start_load(self, reopened: Iterable[NamedNode] = ()) -> None:
        self._finish_load()
        revisions, session = self._gathering.revisions, self._session
        placement = Placement(self._graph, self._base, self._now, revisions, reopened, session=session)
        session.add(placement.public_change, placement.debuts)
        if self.watcher:
            self.watcher(self._gathering.revisions, placement.arrivals)
        self.loaded += self._gathering.size
        self._loading, self._gathering = self._gathering, _Batch()
        at_once = _BYTES_IF_CRAMPED if self._loading.size > 2 * _CHUNK else _BYTES_AT_ONCE
        self._load = self._loader.submit(self._apply, placement.removed, placement.added, at_once)
        if placement.moves_others:
            # Statements that change graphs are briefly in neither, and must not be read then.
            self._finish_load()

    def _apply(self, removed: list[Quad], added: Iterable[Spool], at_once: int) -> None:
        self._graph.apply(removed, b"")
        pieces: list[bytes] = []
        for piece in chain(*added):
            pieces.append(piece)
            if sum(map(len, pieces)) >= at_once:
                self._graph.apply((), b"".join(pieces))
                pieces.clear()
        if pieces:
            self._graph.apply((), b"".join(pieces))

    def _finish_load(self) -> None:
        if self._load:
            self._load.result()
        self._load, self._loading = None, _Batch()
