"""A query worker. Unless it serves staff it reads only the public graph. It ends with its parent."""

import io
import os
import resource
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from pyoxigraph import (
    QueryBoolean,
    QueryResultsFormat,
    QueryTriples,
    RdfFormat,
    Store,
    parse,
    parse_query_results,
    serialize,
)

from ontology.findings import FondsgraphError, UnavailableError
from ontology.terms import PREFIXES
from repository.contents import Contents
from repository.store import Budget, Graph, OverBudgetError, PublicGraph, WholeGraph
from repository.view import View, bad_query, refuse_deep_nesting
from web.settings import QueryLimits
from web.sparql.guard import READ_ONLY, is_update, without_service
from web.sparql.messages import Answer, Question, Refused, Source

MEGABYTE = 1 << 20
OUT_OF_MEMORY = 86
_GRACE_SECONDS = 2
# A server's XML may be this much larger than the same rows as they are given out.
_XML_FACTOR = 4


class _Bounded(io.BytesIO):
    """Stops whoever writes to it at a limit. `lines` counts rows, in a format with one to a line."""

    def __init__(self, limits: QueryLimits, most_lines: int | None = None) -> None:
        super().__init__()
        self._limits, self._most_lines, self.lines = limits, most_lines, 0

    def write(self, block: Any) -> int:
        self.lines += bytes(block).count(b"\n")
        if self._most_lines is not None and self.lines > self._most_lines:
            raise _over("rows", self._limits)
        if self.tell() + len(block) > self._limits.size_limit_mb * MEGABYTE:
            raise _over("size", self._limits)
        return super().write(block)


def _over(what: str, limits: QueryLimits) -> Refused:
    if what == "seconds":
        return too_slow(limits)
    if what == "rows":
        limit = f"more than {limits.row_limit} rows (row_limit)"
        return Refused(422, "row-limit", f"The result has {limit}. Page it with LIMIT and OFFSET.")
    limit = f"size limit of {limits.size_limit_mb:g} MB (size_limit_mb)"
    return Refused(422, "size-limit", f"The result is over the {limit}. Ask for less at a time.")


def too_slow(limits: QueryLimits) -> Refused:
    limit = f"time limit of {limits.time_limit:g} s (time_limit)"
    return Refused(503, "time-limit", f"The query went over the {limit}. Make it narrower.")


def answer(view: View, question: Question, limits: QueryLimits) -> Answer:
    """Rows are counted in a line-based form first, so that nothing is sent of a result that is too large."""
    refuse_deep_nesting(question.sparql)
    try:
        results = view.query(without_service(question.sparql, view.base))
    except SyntaxError as error:
        raise bad_query(error) from None
    media_type = question.graph_type if isinstance(results, QueryTriples) else question.table_type
    if media_type is None:
        raise Refused(
            406, "not-acceptable", "This kind of result has none of the formats that were asked for."
        )
    body = _Bounded(limits)
    if isinstance(results, QueryTriples):
        results.serialize(lines := _Bounded(limits, limits.row_limit), RdfFormat.N_TRIPLES)
        triples = parse(lines.getvalue(), RdfFormat.N_TRIPLES, lenient=True)
        prefixes = PREFIXES if media_type == "text/turtle" else None
        serialize(triples, body, RdfFormat.from_media_type(media_type), prefixes=prefixes)
        return Answer("graph", media_type, body.getvalue(), lines.lines)
    if isinstance(results, QueryBoolean):
        results.serialize(body, QueryResultsFormat.from_media_type(media_type))
        return Answer("ask", media_type, body.getvalue(), 1)
    results.serialize(lines := _Bounded(limits, limits.row_limit + 1), QueryResultsFormat.TSV)
    table = parse_query_results(lines.getvalue(), QueryResultsFormat.TSV)
    table.serialize(body, QueryResultsFormat.from_media_type(media_type))
    return Answer("select", media_type, body.getvalue(), lines.lines - 1)


def _outcome(view: View, question: Question, limits: QueryLimits) -> Answer | Refused:
    try:
        return answer(view, question, limits)
    except Refused as refused:
        return Refused(*refused.args)
    except OverBudgetError as error:
        return _over(error.args[0], limits)
    except UnavailableError as error:
        # Its own words give the server's address.
        return Refused(
            503, error.findings[0].code, "The graph cannot be read just now. Try again in a moment."
        )
    except FondsgraphError as error:
        finding = error.findings[0]
        place = finding.location.removeprefix("query").removeprefix(", ").capitalize()
        message = f"{place}: {finding.message}" if place else finding.message
        return READ_ONLY if is_update(question.sparql) else Refused(400, finding.code, message)
    except (RuntimeError, ValueError, SyntaxError) as error:
        return Refused(400, "bad-query", f"The query cannot be run: {error}.")


def _open(source: Source, limits: QueryLimits) -> View:
    settings = source.settings
    graph: Graph
    if isinstance(source.snapshot, Path):
        graph = (PublicGraph if source.public else WholeGraph)(
            Store.read_only(str(source.snapshot)), settings.base
        )
    else:
        from repository.remote.snapshots import graph_for_worker

        budget = Budget(
            limits.time_limit, limits.row_limit, int(limits.size_limit_mb * MEGABYTE * _XML_FACTOR)
        )
        graph = graph_for_worker(settings, source.snapshot, budget, public=source.public)
    return View(graph, settings, Contents(Path(os.devnull)), public=source.public)


def work(connection: Connection) -> None:
    limits: QueryLimits = connection.recv()
    cap = limits.memory_limit_mb * MEGABYTE
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
    view = None
    while True:
        message: Source | Question = connection.recv()
        if isinstance(message, Source):
            view = None
            view = _open(message, limits)
            connection.send(None)
        elif view:
            # If the site is killed meanwhile, nobody else would stop this query.
            signal.setitimer(signal.ITIMER_REAL, limits.time_limit + _GRACE_SECONDS)
            outcome = _outcome(view, message, limits)
            signal.setitimer(signal.ITIMER_REAL, 0)
            connection.send(outcome)


if __name__ == "__main__":
    try:
        with suppress(EOFError, ConnectionError):
            work(Connection(int(sys.argv[1])))
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
