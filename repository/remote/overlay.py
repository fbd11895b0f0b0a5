"""A writer's graph: the server's, with the changes that it has not been sent laid over it."""

import secrets
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from pyoxigraph import NamedNode, Quad, Store

from ontology.terms import RDF
from ontology.triples import Term
from repository.remote.graph import ServerGraph
from repository.remote.hierarchy import answered_by_match
from repository.remote.tokens import Tokens
from repository.store import Distant, Results, WholeGraph


class Overlay(Distant):
    """`below` is None while the server has nothing of this graph. Additions wait in a store in `folder`."""

    def __init__(self, below: ServerGraph | None, base: str, folder: Path) -> None:
        self._base, self._folder = base, folder
        self._path: Path | None = None
        self.start_over(below)

    def start_over(self, below: ServerGraph | None) -> None:
        """Once the changes are on the server."""
        self._below = below
        self.removed: set[Quad] = set()
        self.added = Store()
        self._own = WholeGraph(self.added, self._base)
        if self._path:
            shutil.rmtree(self._path, ignore_errors=True)
        self._path = None

    def expect(self, terms: Iterable[Term]) -> None:
        if self._below:
            self._below.expect(terms)

    def match(self, subject: NamedNode | None, term: NamedNode | None, value: Term | None) -> Iterator[Quad]:
        own = set()
        for quad in self._own.match(subject, term, value):
            own.add(quad)
            yield quad
        if self._below:
            held = self._below.match(subject, term, value)
            yield from (quad for quad in held if quad not in self.removed and quad not in own)

    def query(self, sparql: str) -> Results:
        if self._below is None:
            return self._own.query(sparql)
        if (results := answered_by_match(self, sparql)) is not None:
            return results
        if self._path is None:
            return self._below.query(sparql)
        # A writer's other queries name each of their predicates, so these statements are all that they read.
        terms = {RDF.type, *(token.term for token in Tokens(sparql, self._base).all)}
        extract = Store()
        extract.extend(
            q for term in terms if isinstance(term, NamedNode) for q in self.match(None, term, None)
        )
        return WholeGraph(extract, self._base).query(sparql)

    def apply(self, removed: Iterable[Quad], added_nquads: bytes) -> None:
        if self._path is None:
            self._path = self._folder / f"work-{secrets.token_hex(6)}"
            self._path.mkdir(parents=True)
            self.added = Store(str(self._path))
            self._own = WholeGraph(self.added, self._base)
        for quad in removed:
            if quad in self.added:
                self.added.remove(quad)
            else:
                self.removed.add(quad)
        if added_nquads:
            self._own.apply((), added_nquads)
