"""A `Graph` on the server. A public one is given only the public graph to read."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from pyoxigraph import BlankNode, NamedNode, Quad, Store

from ontology.findings import refusal
from ontology.triples import Term
from repository.remote.answers import Select
from repository.remote.client import RejectionError
from repository.remote.confinement import Confined, confined
from repository.remote.hierarchy import answered_by_match, solutions
from repository.remote.lookahead import Lookahead
from repository.remote.marker import Generation
from repository.remote.reader import Reader
from repository.store import Budget, Distant, Results


class ServerGraph(Distant):
    """`budget` holds for each query that is not one of the hierarchy's."""

    def __init__(self, reader: Reader, base: str, budget: Budget | None = None) -> None:
        self._reader, self._base, self._budget = reader, base, budget
        self._lookahead = Lookahead(reader)

    def expect(self, terms: Iterable[Term]) -> None:
        self._lookahead.expect(terms)

    def match(self, subject: NamedNode | None, term: NamedNode | None, value: Term | None) -> Iterator[Quad]:
        return self._lookahead.match(subject, term, value)

    def query(self, sparql: str) -> Results:
        if (results := answered_by_match(self, sparql)) is not None:
            return results
        graphs = self._reader.graphs()
        query = self._confined(sparql, graphs)
        try:
            rows = self._reader.rows(partial(self._select_in, sparql, {graphs: query}), self._budget)
        except RejectionError as error:
            # The server's words may quote a value from any graph.
            reason = error.reason.partition(":")[0] if self._reader.public else error.reason
            message = f"The SPARQL server cannot run this query ({reason}). Write it another way."
            raise refusal("bad-query", message, "query") from None
        if query.form == "SELECT":
            return solutions(query.names, (row[: len(query.names)] for row in rows))
        if query.form == "ASK":
            return Store().query("ASK {}" if any(True for _ in rows) else "ASK { FILTER (false) }")
        if query.form == "CONSTRUCT":
            return _constructed(query.template, query.select.variables, rows)
        found = (term for row in rows for term in row if isinstance(term, NamedNode))
        return _constructed("{ ?s ?p ?o }", "spo", self._descriptions([*query.described, *found]))

    def _confined(self, sparql: str, graphs: Generation) -> Confined:
        return confined(sparql, self._base, graphs.public, None if self._reader.public else graphs.staff)

    def _select_in(self, sparql: str, known: dict[Generation, Confined], graphs: Generation) -> Select:
        return (known.get(graphs) or self._confined(sparql, graphs)).select

    def _descriptions(self, iris: list[NamedNode]) -> Iterator[Sequence[object]]:
        self.expect(iris)
        quads = (quad for iri in dict.fromkeys(iris) for quad in self.match(iri, None, None))
        for count, quad in enumerate(quads, 1):
            if self._budget:
                self._budget.check(count, 0)
            yield quad.subject, quad.predicate, quad.object


def _constructed(template: str, variables: Iterable[str], rows: Iterable[Sequence[object]]) -> Results:
    def written(row: Sequence[object]) -> str:
        return " ".join("UNDEF" if term is None or isinstance(term, BlankNode) else str(term) for term in row)

    names, table = " ".join(f"?{name}" for name in variables), "".join(f"({written(row)})" for row in rows)
    return Store().query(f"CONSTRUCT {template} WHERE {{ VALUES ({names}) {{ {table} }} }}")
