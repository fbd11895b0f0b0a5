"""The process that indexes an ingest's new units from their public statements, with no store to read.

beside.py starts it, and sends N-Triples, an empty piece after each load, and last, what else was revised.
Whatever these do not settle is indexed at the end from the published state, as a search would.
"""

import os
import pickle
import shutil
import sys
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from pyoxigraph import NamedNode, RdfFormat, parse
from tantivy import Index

from crosswalks.memory import rare_collections
from ontology.graph import UNIT_TYPE, is_entity
from ontology.model import Resource
from ontology.terms import DCTERMS
from ontology.triples import Term, assemble, is_part
from repository.archive import Archive
from repository.contents import Contents
from repository.seals import is_intact, seal
from repository.search.beside import READY, briefly_awaited
from repository.search.changes import turned_entities, with_dependents
from repository.search.documents import Documents
from repository.search.index import Indexing, catch_up
from repository.search.schema import SCHEMA
from repository.snapshots import Snapshot
from repository.view import View

_statement_in = attrgetter("predicate", "object")


class _Arrived(View):
    """The public state before the ingest, with the entities and files that have arrived since."""

    def __init__(self, before: View, contents: Contents) -> None:
        super().__init__(before.graph, before.settings, contents, public=True)
        self.arrived: dict[NamedNode, Resource] = {}
        # An address outside the archive may yet come to be an agent's or a concept's.
        self.unknown: set[NamedNode] = set()

    def record(self, iri: NamedNode) -> Resource | None:
        record = self.arrived.get(iri) or super().record(iri)
        if record is None:
            self.unknown.add(iri)
        return record


class Arrivals:
    def __init__(self, archive: Archive, before: Snapshot, index: Index) -> None:
        catch_up(index, archive, before, public=True)
        self._archive, self._before = archive, before.state
        self._view = _Arrived(archive.view_of(before, public=True), archive.contents)
        self._documents = Documents(self._view, archive.cache)
        self._indexing = Indexing(index)
        self._entities: set[NamedNode] = set()
        self._revised: set[NamedNode] = set()
        # Of this load: each unit's ancestors and itself, and the files.
        self._trails: dict[NamedNode, list[NamedNode]] = {}
        self._files: list[NamedNode] = []

    def take(self, ntriples: bytes) -> None:
        for record in _records_in(ntriples):
            if UNIT_TYPE in record.statements:
                self._take_unit(record)
                continue
            self._view.arrived[record.iri] = record
            if is_entity(record):
                self._take_entity(record)
            else:
                self._files.append(record.iri)

    def end_load(self) -> None:
        for iri in self._files:
            self._view.arrived.pop(iri, None)
        self._trails, self._files = {}, []

    def finish(self, after: Snapshot, revised: dict[str, bool]) -> None:
        view, whole = (self._archive.view_of(after, public=public) for public in (True, False))
        tops = {NamedNode(iri) for iri, passes_down in revised.items() if passes_down}
        stale = with_dependents(whole, self._revised.union(map(NamedNode, revised)), tops)
        turns = turned_entities(self._archive.cache, self._before.log_size, after.state)
        stale.update(iri for iri, times in turns.items() if times > 1 or iri not in self._entities)
        self._indexing.again(view, self._archive.cache, stale)
        self._indexing.commit(after.state)

    def _take_unit(self, unit: Resource) -> None:
        parent = unit.link(DCTERMS.isPartOf)
        if parent and parent not in self._trails:
            if not self._view.is_unit(parent):
                self._revised.add(unit.iri)
                return
            self._trails[parent] = [*self._view.ancestors(parent), parent]
        above = self._trails[parent] if parent else []
        self._trails[unit.iri] = [*above, unit.iri]
        self._indexing.add(self._documents.of_unit(unit, above))

    def _take_entity(self, entity: Resource) -> None:
        iri = entity.iri
        if iri in self._view.unknown or any(self._view.graph.match(None, None, iri)):
            self._revised.add(iri)
        else:
            self._indexing.add(self._documents.of_entity(entity))
            self._entities.add(iri)


def _records_in(ntriples: bytes) -> list[Resource]:
    grouped: dict[NamedNode, list[tuple[NamedNode, Term]]] = {}
    for subject, quads in groupby(parse(ntriples, RdfFormat.N_TRIPLES, lenient=True), attrgetter("subject")):
        grouped.setdefault(subject, []).extend(map(_statement_in, quads))
    if any(map(is_part, grouped)):
        return [assemble(iri, lambda node: grouped.get(node, ())) for iri in grouped if not is_part(iri)]
    return [Resource(iri, statements) for iri, statements in grouped.items()]  # type: ignore[arg-type]


def _copy_of(index: Path, copy: Path) -> Index:
    """Tantivy never alters a file, so links will do."""
    with briefly_awaited(index) as is_held:
        if not is_held:
            sys.exit("The index is busy.")
        if is_intact(index):
            shutil.copytree(index, copy, copy_function=os.link, ignore=shutil.ignore_patterns("*.lock"))
    copy.mkdir(exist_ok=True)
    return Index(SCHEMA, str(copy))


def _snapshot_at(archive: Archive, head: str) -> Snapshot:
    # Any progress is that of a repair, which would wait for the very writer that waits for this.
    snapshot = archive.snapshot(lambda *_: sys.exit("The cache is not in order."))
    if snapshot.state.digest != head:
        sys.exit("The archive is in another state.")
    return snapshot


@rare_collections()
def main(folder: str, index: str, copy: str, head: str) -> None:
    archive = Archive(Path(folder))
    before, private = _snapshot_at(archive, head), _copy_of(Path(index), Path(copy))
    os.write(sys.stdout.fileno(), READY)
    arrivals = Arrivals(archive, before, private)
    while isinstance(message := pickle.load(sys.stdin.buffer), bytes):
        if message:
            arrivals.take(message)
        else:
            arrivals.end_load()
    head, revised = message
    arrivals.finish(_snapshot_at(archive, head), revised)
    seal(Path(copy))
    # The ingest is waiting, and nothing is left that needs to be freed in order.
    os._exit(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
