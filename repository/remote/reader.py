"""Reading the graphs on the server. An answer counts only if the marker is the same after it as before."""

import base64
import threading
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from pyoxigraph import Quad

from ontology.findings import FondsgraphError
from ontology.triples import Term
from repository.remote.answers import Answer, Select, Values, answer_to
from repository.remote.marker import Generation, Marker, Server
from repository.remote.terms import restored, term_in, written
from repository.store import PUBLIC, STAFF, Budget

Pattern = tuple[Any, Any, Any]
PIECE, SPELLS = "urn:fondsgraph:piece:", "urn:fondsgraph:spells:"
_VARIABLES = ("?s", "?p", "?o")


class Rows:
    def __init__(self, answer: Answer, restore: Callable[[object], object]) -> None:
        self._answer, self._restore = answer, restore

    def __iter__(self) -> Iterator[Values]:
        if not self._answer.has_disguises:
            return iter(self._answer)
        return (tuple(map(self._restore, row)) for row in self._answer)


class Reader:
    """`settled` waits for a write to end, and gives the marker then; or it raises."""

    def __init__(
        self, server: Server, marker: Marker, settled: Callable[[], Marker], *, public: bool
    ) -> None:
        self._server, self._settled, self.public = server, settled, public
        self.marker = marker
        self._lock = threading.Lock()

    def graphs(self) -> Generation:
        return self._server.graphs(self.marker.generation)

    def rows(self, select_in: Callable[[Generation], Select], budget: Budget | None = None) -> Rows:
        """From one whole state, which is later than `marker` was if the server has moved on."""
        while True:
            marker = self.marker
            select = select_in(self._server.graphs(marker.generation))
            try:
                answer = answer_to(self._server.client, select, budget)
            except FondsgraphError as error:
                if error.findings[0].code != "result-cut" or self._is_at(marker):
                    raise
            else:
                if self._is_at(marker):
                    return Rows(answer, partial(restored, long_term=self._long_term))
            newer = self._settled()
            with self._lock:
                if self.marker is marker:
                    self.marker = newer

    def quads(
        self, pattern: Pattern, hole: int = 0, keys: Sequence[Term] = (), limit: int | None = None
    ) -> Iterator[Quad]:
        """With `keys`, each of them takes the place `hole` in the pattern."""
        terms = [None if keys and place == hole else term for place, term in enumerate(pattern)]
        free = [place for place, term in enumerate(terms) if term is None]
        triple = " ".join(
            v if term is None else written(term) for v, term in zip(_VARIABLES, terms, strict=True)
        )
        values = f"VALUES {_VARIABLES[hole]} {{ {' '.join(map(written, keys))} }} " if keys else ""
        variables = " ".join(_VARIABLES[place] for place in free)

        def select_in(graphs: Generation) -> Select:
            if self.public:
                return Select.of(variables, f"FROM <{graphs.public}>", values + triple, limit)
            dataset = f"FROM NAMED <{graphs.public}> FROM NAMED <{graphs.staff}>"
            return Select.of(f"{variables} ?g", dataset, f"{values}GRAPH ?g {{ {triple} }}", limit)

        for row in self.rows(select_in):
            for place, term in zip(free, row, strict=False):
                terms[place] = term
            is_public = self.public or row[-1].value.endswith(":public")
            yield Quad(*terms, PUBLIC if is_public else STAFF)  # type: ignore[arg-type, call-arg]

    def _is_at(self, marker: Marker) -> bool:
        return self._server.marker() == marker

    def _long_term(self, digest: str) -> Term | None:
        if not (digest.isascii() and digest.isalnum()):
            return None
        for graph in ("public",) if self.public else ("public", "staff"):
            holder = f'{{ SELECT ?holder {{ ?holder <{SPELLS}{graph}> "{digest}" }} LIMIT 1 }}'
            rows = self.rows(partial(_pieces_in, holder))
            if pieces := sorted((p.value, piece.value) for p, piece in rows if p.value.startswith(PIECE)):
                return term_in(base64.b64decode("".join(piece for _, piece in pieces)).decode())
        return None


class UnseenReader(Reader):
    """For the writer of graphs that no marker names yet, which nobody else changes."""

    def _is_at(self, marker: Marker) -> bool:
        return True


def _pieces_in(holder: str, graphs: Generation) -> Select:
    return Select.of("?p ?piece", f"FROM <{graphs.notes}>", f"{holder} ?holder ?p ?piece")
