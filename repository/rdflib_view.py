"""A view of the archive as an rdflib Graph, for Python users. Queries still run in Oxigraph."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NoReturn

import pyoxigraph as ox
import rdflib
from rdflib.graph import ModificationException
from rdflib.plugins.stores.memory import Memory
from rdflib.query import Result
from rdflib.term import Node

from ontology.terms import PREFIXES, XSD
from repository.view import View


def read_only_graph(view: View) -> rdflib.Graph:
    return _with_prefixes(rdflib.Graph(_ViewStore(view)))


def graph_of(triples: Iterable[ox.Triple]) -> rdflib.Graph:
    graph = _with_prefixes(rdflib.Graph())
    for triple in triples:
        graph.add((_node(triple.subject), _node(triple.predicate), _node(triple.object)))
    return graph


def _with_prefixes(graph: rdflib.Graph) -> rdflib.Graph:
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace, override=False)
    return graph


class _ViewStore(Memory):
    """Memory keeps the prefixes; the statements come from the view."""

    def __init__(self, view: View) -> None:
        super().__init__()
        self._view = view

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:  # type: ignore[override]
        try:
            subject, term, value = map(_term, triple_pattern)
        except ValueError:
            return
        if not isinstance(subject, ox.Literal) and not isinstance(term, ox.Literal):
            for quad in self._view.graph.match(subject, term, value):
                yield (_node(quad.subject), _node(quad.predicate), _node(quad.object)), iter(())

    def __len__(self, context: Any = None) -> int:
        return sum(1 for _ in self._view.graph.match(None, None, None))

    def query(  # type: ignore[override]
        self,
        query: Any,
        namespaces: Mapping[str, Any],
        bindings: Mapping[str, Node],
        *graph: Any,
        **keywords: Any,
    ) -> Result:
        if bindings or not isinstance(query, str):
            # rdflib then evaluates the query itself, over `triples`.
            raise NotImplementedError
        declared = "".join(f"PREFIX {prefix}: <{iri}> " for prefix, iri in namespaces.items())
        found = self._view.query(declared + query)
        if isinstance(found, ox.QueryBoolean):
            result = Result("ASK")
            result.askAnswer = bool(found)
        elif isinstance(found, ox.QuerySolutions):
            result = Result("SELECT")
            result.vars = names = [rdflib.Variable(variable.value) for variable in found.variables]
            rows = (zip(names, row, strict=True) for row in found)
            result.bindings = [{name: _node(v) for name, v in row if v is not None} for row in rows]
        else:
            result = Result("CONSTRUCT")
            result.graph = graph_of(found)
        return result

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise ModificationException

    add = addN = remove = update = _refuse


def _node(term: object) -> Any:
    if isinstance(term, ox.NamedNode):
        return rdflib.URIRef(term.value)
    if isinstance(term, ox.BlankNode):
        return rdflib.BNode(term.value)
    if not isinstance(term, ox.Literal):
        return rdflib.Literal(str(term))
    if term.language or term.datatype == XSD.string:
        return rdflib.Literal(term.value, lang=term.language)
    return rdflib.Literal(term.value, datatype=term.datatype.value, normalize=False)


def _term(node: Node | None) -> ox.NamedNode | ox.Literal | None:
    if not isinstance(node, rdflib.Literal):
        return None if node is None else ox.NamedNode(str(node))
    if node.datatype:
        return ox.Literal(str(node), datatype=ox.NamedNode(node.datatype))
    return ox.Literal(str(node), language=node.language)
