"""The index on disk. It records the state that it holds, and is searched only in the state of the view."""

import json
import os
import shutil
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from pyoxigraph import NamedNode
from tantivy import Document, Index, Query

from crosswalks.job import Progress, no_progress
from ontology.findings import UnavailableError
from ontology.graph import UNIT_TYPE, is_entity
from ontology.terms import DCTERMS, FG, FOAF, PREMIS, RDF, SKOS
from repository.archive import Archive
from repository.disk import is_out_of_room, try_lock, wait_for_lock
from repository.public_changes import LostLogError
from repository.records import subjects_of
from repository.seals import is_intact, seal
from repository.search import schema
from repository.search.beside import remove_copies
from repository.search.changes import affected, turned_entities
from repository.search.documents import Documents
from repository.search.finder import Finder
from repository.search.schema import SCHEMA, key_of
from repository.search.stems import last_step
from repository.snapshots import Snapshot, State
from repository.store import expect
from repository.view import View

_HEAP_BYTES = 64_000_000
_TASK = "Indexing for search"


def open_finder(archive: Archive, *, public: bool, progress: Progress = no_progress) -> Finder:
    """Search over the newest state. The index is brought up to it first."""
    if not os.access(archive.folder, os.W_OK):
        return _caught_up(Index(SCHEMA), archive, public, progress)
    folder = archive.cache / "search" / ("public" if public else "staff")
    try:
        return _open_on_disk(folder, archive, public, progress)
    except (OSError, ValueError) as error:
        if not is_out_of_room(error):
            raise
        message = "There is no room for the search index. Free some space, and try again."
        raise UnavailableError.of("cache-behind", message, str(folder)) from None


def _open_on_disk(folder: Path, archive: Archive, public: bool, progress: Progress) -> Finder:
    folder.parent.mkdir(parents=True, exist_ok=True)
    with folder.with_suffix(".lock").open("ab") as lock:
        if not try_lock(lock):
            progress("Waiting for the search index", 0, None)
            wait_for_lock(lock)
        # Tantivy panics on a file that was cut short, as by a full disk or a partial copy.
        if not is_intact(folder):
            shutil.rmtree(folder, ignore_errors=True)
        try:
            finder = _caught_up(_index_in(folder), archive, public, progress)
        except (ValueError, TypeError) as error:
            if is_out_of_room(error):
                raise
            # This is how an index shows that it has another schema, or records its state differently.
            shutil.rmtree(folder)
            finder = _caught_up(_index_in(folder), archive, public, progress)
        seal(folder)
        return finder


def remake_index(archive: Archive, progress: Progress = no_progress) -> None:
    """Drop all that was drawn from descriptions and files, and index what is public again."""
    for name in ("text", "previews", "tiles"):
        shutil.rmtree(archive.cache / name, ignore_errors=True)
    remove_copies(archive.cache)
    for name in ("public", "staff"):
        folder = archive.cache / "search" / name
        if folder.is_dir():
            with folder.with_suffix(".lock").open("ab") as lock:
                wait_for_lock(lock)
                shutil.rmtree(folder)
    open_finder(archive, public=True, progress=progress)


def _index_in(folder: Path) -> Index:
    folder.mkdir(exist_ok=True)
    return Index(SCHEMA, str(folder))


def _caught_up(index: Index, archive: Archive, public: bool, progress: Progress) -> Finder:
    snapshot = archive.snapshot(progress)
    catch_up(index, archive, snapshot, progress, public=public)
    return Finder(index.searcher(), archive.view_of(snapshot, public=public), snapshot.state)


def catch_up(
    index: Index, archive: Archive, snapshot: Snapshot, progress: Progress = no_progress, *, public: bool
) -> None:
    index.config_reader("manual")
    if (held := _held_by(index)) != _Held.of(snapshot.state):
        view, indexing = archive.view_of(snapshot, public=public), Indexing(index, progress)
        if held and (stale := _stale(held, archive, snapshot)) is not None:
            indexing.again(view, archive.cache, stale)
        else:
            indexing.everything(view, archive.cache)
        indexing.commit(snapshot.state)


class _Held(NamedTuple):
    """What an index holds: the journal up to `entry`, as of a day before `next_opening`."""

    made_by: str
    entry: int
    digest: str
    next_opening: str
    log_size: int

    @classmethod
    def of(cls, state: State) -> "_Held":
        made_by = f"{schema.INDEX_VERSION} {state.version} {state.base} {state.log}"
        return cls(made_by, state.entry, state.digest, state.next_opening, state.log_size)


def _held_by(index: Index) -> _Held | None:
    searcher = index.searcher()
    hits = searcher.search(Query.term_query(SCHEMA, "kind", schema.STATE), 1).hits
    return _Held(*json.loads(searcher.doc(hits[0][1])["stored"][0])) if hits else None


def _stale(held: _Held, archive: Archive, snapshot: Snapshot) -> set[NamedNode] | None:
    """What must be indexed again, or None if the index holds nothing that leads to this state."""
    state = snapshot.state
    if held.made_by != _Held.of(state).made_by or not 0 < held.entry <= state.entry:
        return None
    head = archive.journal.read(held.entry).head
    if head.digest != held.digest:
        return None
    newer = islice(archive.journal.entries(head), state.entry - held.entry)
    openings = sorted({held.next_opening, state.next_opening})
    # The earlier of the two, since a cache that is made again on a corrected clock may close things anew.
    opened_since = (openings[0] or openings[1]) if len(openings) > 1 else ""
    try:
        entities = turned_entities(archive.cache, held.log_size, state)
    except LostLogError:
        return None
    return affected(archive.view_of(snapshot, public=False), newer, opened_since).union(entities)


class Indexing:
    """One change to an index, which `commit` ends."""

    def __init__(self, index: Index, progress: Progress = no_progress) -> None:
        index.register_tokenizer(schema.STEMMER, last_step())
        self._index, self._writer, self._progress = index, index.writer(_HEAP_BYTES, 1), progress

    def everything(self, view: View, cache: Path) -> None:
        documents = Documents(view, cache)
        self._writer.delete_all_documents()
        total = sum(1 for _ in view.graph.match(None, RDF.type, FG.Unit))
        trail: list[NamedNode] = []
        for done, (depth, unit) in enumerate(view.walk(None)):
            self._progress(_TASK, done, total)
            del trail[depth:]
            self.add(documents.of_unit(unit, trail))
            trail.append(unit.iri)
        entities = {
            iri for kind in (FOAF.Agent, SKOS.Concept) for iri in subjects_of(view.graph, RDF.type, kind)
        }
        for entity in filter(None, map(view.record, entities)):
            self.add(documents.of_entity(entity))

    def again(self, view: View, cache: Path, stale: set[NamedNode]) -> None:
        documents = Documents(view, cache)
        trail_to = lru_cache(None)(lambda parent: [*view.ancestors(parent), parent] if parent else [])
        keys = [key_of(iri, view.base) for iri in stale]
        self._writer.delete_documents_by_query(Query.term_set_query(SCHEMA, "key", keys))
        expect(view.graph, in_order := sorted(stale, key=str))
        for done, iri in enumerate(in_order):
            self._progress(_TASK, done, len(stale))
            # An event's record can be very long, and is not indexed.
            if any(view.graph.match(iri, RDF.type, PREMIS.Event)):
                continue
            if (record := view.record(iri)) and UNIT_TYPE in record.statements:
                self.add(documents.of_unit(record, trail_to(record.link(DCTERMS.isPartOf))))
            elif record and is_entity(record):
                self.add(documents.of_entity(record))

    def add(self, documents: Iterator[Document]) -> None:
        for document in documents:
            self._add(document)

    def _add(self, document: Document) -> None:
        try:
            self._writer.add_document(document)
        except ValueError:
            # This says only that tantivy's thread has died. Waiting for it tells why.
            self._writer.commit()
            raise

    def commit(self, state: State) -> None:
        """The state is a document, so that it is committed with the others and cannot disagree with them."""
        self._writer.delete_documents_by_term("kind", schema.STATE)
        marker = Document(kind=schema.STATE)
        marker.add_bytes("stored", json.dumps(_Held.of(state)).encode())
        self._add(marker)
        self._writer.commit()
        self._writer.wait_merging_threads()
        self._index.reload()
