"""The rows of a SELECT, all of them or an error. Virtuoso cuts a result short and still says 200."""

import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import IO, Any

from pyoxigraph import QueryResultsFormat, QuerySolutions, parse_query_results

from ontology.findings import UnavailableError, refusal
from repository.remote.client import Client, OutageError, Parameters, RejectionError
from repository.remote.terms import WRAPPED
from repository.store import Budget, OverBudgetError

Values = tuple[Any, ...]
_IN_MEMORY, _BLOCK = 16 << 20, 1 << 16
_END_OF_ROW = b"</result>"
# The parser trims the text of an element before it reads character references.
_OUTER_SPACE = re.compile(rb"(<literal(?: [^>]*[^/>])?>)([ \t\r\n])|([ \t\r\n])(?=</literal>)")
_HAS_OUTER_SPACE = re.compile(rb"</literal>(?<=\s</literal>)|<literal[^>]*>\s")
# Virtuoso calls an integer of over 31 bits a decimal. No such decimal is stored undisguised.
_LARGE_INTEGER = re.compile(rb'XMLSchema#decimal(?=">-?[0-9]{10,}</literal>)')
_SORTS_TOO_MANY = "SR353"
_PAGE = 10_000
# Virtuoso gives no more rows than this, however it is set.
_CEILING = 1 << 20
_XML = QueryResultsFormat.XML


@dataclass(frozen=True, slots=True)
class Select:
    """A query in the parts that paging rearranges. `variables` are those of the result, in order."""

    variables: tuple[str, ...]
    head: str
    dataset: str
    body: str
    limit: int | None = None
    offset: int = 0
    # A last VALUES clause.
    tail: str = ""
    prologue: str = ""
    # Whether a sound server answers it at once.
    is_quick: bool = False
    # The dataset again, as parameters of the request.
    parameters: Parameters = ()

    @classmethod
    def of(cls, variables: str, dataset: str, pattern: str, limit: int | None = None) -> "Select":
        names = tuple(name.removeprefix("?") for name in variables.split())
        return cls(names, f"SELECT {variables}", dataset, f"{{ {pattern} }}", limit)

    def within(self, head: str) -> "Select":
        """As a subquery without its LIMIT and OFFSET, which then apply to the outer one."""
        return replace(self, head=head, body=f"{{ {{ {self.head} {self.body} {self.tail} }} }}", tail="")

    def __str__(self) -> str:
        limit = "" if self.limit is None else f" LIMIT {self.limit}"
        offset = f" OFFSET {self.offset}" if self.offset else ""
        return f"{self.prologue}{self.head} {self.dataset} {self.body}{limit}{offset} {self.tail}"


class Page:
    """One response. It is read to its end first, into a file if it is large."""

    def __init__(self, variables: tuple[str, ...]) -> None:
        self._variables = variables
        self._file: IO[bytes] = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115  it goes with the page
        self.count = self.size = 0
        self.is_cut = self.has_disguises = False

    def __del__(self) -> None:
        self._file.close()

    def append(self, whole_rows: bytes) -> None:
        self.count += whole_rows.count(_END_OF_ROW) + whole_rows.count(b"<result/>")
        self.size += len(whole_rows)
        self.has_disguises |= WRAPPED.encode() in whole_rows
        if _HAS_OUTER_SPACE.search(whole_rows):
            whole_rows = _OUTER_SPACE.sub(lambda m: b"%s&#%d;" % (m[1] or b"", (m[2] or m[3])[0]), whole_rows)
        self._file.write(_LARGE_INTEGER.sub(b"XMLSchema#integer", whole_rows))

    def rows(self) -> Iterator[Values]:
        self._file.seek(0)
        try:
            rows = parse_query_results(self._file.read() if self.size < _IN_MEMORY else self._file, _XML)
            assert isinstance(rows, QuerySolutions)
            if tuple(variable.value for variable in rows.variables) == self._variables:
                yield from map(tuple, rows)
            else:
                yield from (tuple(row[name] for name in self._variables) for row in rows)
        except SyntaxError:
            message = "The SPARQL server's answer cannot be read. Check `query_url` under [graph]."
            raise UnavailableError.of("graph-refused", message) from None


@dataclass(frozen=True, slots=True)
class Answer:
    """Each page after the first repeats the last row of the one before."""

    pages: list[Page]

    @property
    def has_disguises(self) -> bool:
        return any(page.has_disguises for page in self.pages)

    def __len__(self) -> int:
        return sum(page.count for page in self.pages) - len(self.pages) + 1

    def __iter__(self) -> Iterator[Values]:
        for number, page in enumerate(self.pages):
            yield from islice(page.rows(), 1 if number else 0, None)


def answer_to(client: Client, select: Select, budget: Budget | None = None) -> Answer:
    return client.retried(partial(_whole, client, select, budget))


def _whole(client: Client, select: Select, budget: Budget | None) -> Answer:
    try:
        first = _page(client, select, budget)
    except RejectionError as error:
        if _SORTS_TOO_MANY not in error.reason:
            raise
        return _paged(client, select, _PAGE, budget)
    if not first.is_cut or first.count == select.limit:
        return Answer([first])
    return _paged(client, select, first.count, budget)


def _paged(client: Client, select: Select, size: int, budget: Budget | None) -> Answer:
    """SPARQL does not promise the same order twice, so the pages are checked against one another."""
    outer, pages, seen = select.within("SELECT *"), list[Page](), set[int]()
    start, last = 0, None
    while size > 1:
        wanted = size if select.limit is None else min(size, select.limit - start)
        page = _page(client, replace(outer, limit=wanted, offset=select.offset + start), budget)
        hashes = [hash(row) for row in page.rows()]
        if pages and hashes[:1] != [last]:
            break
        pages.append(page)
        seen.update(hashes)
        if budget:
            budget.check(start + page.count, sum(each.size for each in pages))
        if (page.count < wanted and not page.is_cut) or start + page.count == select.limit:
            answer = Answer(pages)
            is_slice = select.limit is not None or select.offset
            if is_slice or len(seen) == len(answer) or len(seen) == _distinct_count(client, select, budget):
                return answer
            break
        size = page.count
        start, last = start + size - 1, hashes[-1] if hashes else None
    message = (
        "The SPARQL server cuts this result short, and its pages do not fit together."
        " Add ORDER BY, ask for less, or raise the server's limit (Virtuoso's ResultSetMaxRows)."
    )
    raise refusal("result-cut", message, "query")


def _distinct_count(client: Client, select: Select, budget: Budget | None) -> int:
    counting = select.within("SELECT DISTINCT *").within("SELECT (COUNT(*) AS ?n)")
    return int(next(_page(client, replace(counting, variables=("n",)), budget).rows())[0].value)


def _page(client: Client, select: Select, budget: Budget | None) -> Page:
    page, unfinished = Page(select.variables), bytearray()
    seconds = budget.seconds if budget else None
    with client.answer(str(select), seconds, select.parameters, is_quick=select.is_quick) as response:
        if "X-SQL-State" in response.headers:
            # Virtuoso gives what it had found when its time ran out.
            if budget:
                raise OverBudgetError("seconds")
            message = "The SPARQL server ran out of time. Raise its limit (Virtuoso's MaxQueryExecutionTime)."
            raise UnavailableError.of("result-cut", message, "query")
        page.is_cut = "X-SPARQL-MaxRows" in response.headers
        for block in response.iter_content(_BLOCK):
            searched = max(0, len(unfinished) - len(_END_OF_ROW))
            unfinished += block
            if (end := unfinished.rfind(_END_OF_ROW, searched)) >= 0:
                page.append(bytes(unfinished[: end + len(_END_OF_ROW)]))
                del unfinished[: end + len(_END_OF_ROW)]
            if budget:
                budget.check(page.count, page.size + len(unfinished))
    if not unfinished.rstrip().endswith(b"</sparql>"):
        message = "The SPARQL server did not give whole results. Check it, and `query_url` under [graph]."
        raise OutageError.of("graph-unavailable", message)
    page.append(bytes(unfinished))
    page.is_cut |= abs(page.count - _CEILING) <= 1
    return page
