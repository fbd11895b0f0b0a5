"""The named queries of the hierarchy, answered by `match`.

So they draw on what has been read ahead, see a writer's unsent changes, and need no property path.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from pyoxigraph import NamedNode, QueryResultsFormat, QuerySolutions, parse_query_results

from ontology.terms import DCTERMS, FG, RDF
from repository.queries import NamedQuery
from repository.slots import position_of
from repository.store import Graph, expect

_Rows = Iterator[tuple[object, ...]]


def solutions(names: Sequence[str], rows: Iterable[Sequence[object]]) -> QuerySolutions:
    lines = ["\t".join(f"?{name}" for name in names)]
    lines += ["\t".join(["" if term is None else str(term) for term in row]) for row in rows]
    results = parse_query_results("\n".join([*lines, ""]).encode(), QueryResultsFormat.TSV)
    assert isinstance(results, QuerySolutions)
    return results


def answered_by_match(graph: Graph, sparql: str) -> QuerySolutions | None:
    if not isinstance(sparql, NamedQuery) or sparql.name not in _ANSWERS:
        return None
    names, answer = _ANSWERS[sparql.name]
    return solutions(names.split(), answer(graph, sparql.terms))


def _ancestors(graph: Graph, given: dict[str, Any]) -> _Rows:
    def parents(unit: NamedNode) -> list[Any]:
        return [quad.object for quad in graph.match(unit, DCTERMS.isPartOf, None)]

    line = parents(given["unit"])
    for ancestor in line:
        above = parents(ancestor)
        yield from ((ancestor, parent) for parent in above or [None])
        line.extend([parent for parent in above if parent not in line])


def _subtree(graph: Graph, given: dict[str, Any]) -> _Rows:
    seen: set[object] = set()
    level: list[Any] = [given["root"]]
    while level:
        expect(graph, level)
        below = (quad.subject for unit in level for quad in graph.match(None, DCTERMS.isPartOf, unit))
        level = [unit for unit in dict.fromkeys(below) if unit not in seen]
        seen.update(level)
        yield from ((unit,) for unit in level)


def _by_code(graph: Graph, given: dict[str, Any]) -> _Rows:
    coded: list[Any] = [quad.subject for quad in graph.match(None, DCTERMS.identifier, given["code"])]
    return ((unit,) for unit in coded if any(graph.match(unit, RDF.type, FG.Unit)))


def _children(graph: Graph, given: dict[str, Any]) -> _Rows:
    quads = graph.match(given["list"], None, None)
    rows = sorted(
        (position_of(q.predicate), q.predicate, q.object) for q in quads if position_of(q.predicate)
    )
    if len(rows) > _LONG_LIST:
        expect(graph, [child for _, _, child in rows if isinstance(child, NamedNode)])
    return ((slot, child) for _, slot, child in rows)


def _children_page(graph: Graph, given: dict[str, Any]) -> _Rows:
    expect(graph, given["slots"])
    rows = [(slot, q.object) for slot in given["slots"] for q in graph.match(given["list"], slot, None)]
    expect(graph, [child for _, child in rows if isinstance(child, NamedNode)])
    return iter(rows)


def _position(graph: Graph, given: dict[str, Any]) -> _Rows:
    return ((quad.predicate,) for quad in graph.match(given["list"], None, given["unit"]))


# A shorter list is better read together with the lists of its parent's siblings.
_LONG_LIST = 400
_ANSWERS: dict[str, tuple[str, Callable[[Graph, dict[str, Any]], _Rows]]] = {
    "ancestors": ("ancestor parent", _ancestors),
    "subtree": ("unit", _subtree),
    "by-code": ("unit", _by_code),
    "children": ("slot child", _children),
    "children-page": ("slot child", _children_page),
    "position": ("slot", _position),
}
