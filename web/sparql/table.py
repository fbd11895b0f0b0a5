"""An answer as a table on the editor's page."""

from dataclasses import dataclass
from itertools import islice

from pyoxigraph import (
    Literal,
    NamedNode,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    parse,
    parse_query_results,
)

from ontology.terms import PREFIXES
from web.reading import Reading
from web.sparql.messages import Answer
from web.text import Text

TABLE_TYPE, GRAPH_TYPE = "text/tab-separated-values", "application/n-triples"
_ROWS_SHOWN, _LONGEST_CELL = 1000, 2000


@dataclass(frozen=True, slots=True)
class Table:
    columns: list[str]
    rows: list[list[Text]]


def table_of(reading: Reading, answer: Answer) -> Table:
    """The first rows of an answer in TABLE_TYPE or GRAPH_TYPE."""
    if answer.form == "graph":
        triples = islice(parse(answer.body, RdfFormat.N_TRIPLES, lenient=True), _ROWS_SHOWN)
        rows = [[_cell(reading, term) for term in quad.triple] for quad in triples]
        return Table(["subject", "predicate", "object"], rows)
    results = parse_query_results(answer.body, QueryResultsFormat.TSV)
    if not isinstance(results, QuerySolutions):
        return Table(
            [reading.say("Answer")], [[Text(reading.say("Yes" if results else "No"), reading.language)]]
        )
    columns = [variable.value for variable in results.variables]
    return Table(columns, [[_cell(reading, term) for term in row] for row in islice(results, _ROWS_SHOWN)])


def _cell(reading: Reading, term: object) -> Text:
    if isinstance(term, Literal):
        return Text.of(term).shortened(_LONGEST_CELL)
    if not isinstance(term, NamedNode):
        return Text("" if term is None else str(term))
    short = (
        f"{prefix}:{term.value[len(iri) :]}" for prefix, iri in PREFIXES.items() if term.value.startswith(iri)
    )
    return Text(next(short, term.value.removeprefix(reading.view.base) or term.value), "", reading.href(term))
