"""Holdings as Turtle and JSON-LD. Each subject is written once, followed by its parts."""

import json
from collections.abc import Iterator
from typing import IO

from pyoxigraph import Literal, NamedNode, RdfFormat, Triple, serialize

from ontology.graph import holdings_triples
from ontology.model import Holdings
from ontology.terms import PREFIXES, RDF, XSD
from ontology.triples import is_part

# No prefix here is also a URI scheme, as `geo` is: JSON-LD would take such an address for a short name.
_USED = ("fg", "dcterms", "foaf", "skos", "premis", "prov", "rdf", "xsd")
CONTEXT = {prefix: PREFIXES[prefix] for prefix in _USED}


def write_turtle(holdings: Holdings, stream: IO[bytes]) -> None:
    triples = (triple for node in _nodes(holdings) for triple in node)
    serialize(triples, stream, RdfFormat.TURTLE, prefixes=CONTEXT)


def write_json_ld(holdings: Holdings, stream: IO[bytes]) -> None:
    # pyoxigraph writes only the expanded form, which is three times as long and hard to use as JSON.
    stream.write(f'{{"@context": {json.dumps(CONTEXT, indent=1)},\n"@graph": ['.encode())
    for position, node in enumerate(_nodes(holdings)):
        stream.write(b",\n" if position else b"\n")
        stream.write(json.dumps(_node_object(node), ensure_ascii=False).encode())
    stream.write(b"\n]}\n")


def _nodes(holdings: Holdings) -> Iterator[list[Triple]]:
    pending: dict[object, list[Triple]] = {}
    for triple in holdings_triples(holdings):
        subject = triple.subject
        if subject not in pending and not is_part(subject):
            yield from map(_type_first, pending.values())
            pending = {}
        pending.setdefault(subject, []).append(triple)
    yield from map(_type_first, pending.values())


def _type_first(node: list[Triple]) -> list[Triple]:
    return sorted(node, key=lambda triple: triple.predicate != RDF.type)


def _node_object(node: list[Triple]) -> dict[str, object]:
    values: dict[str, list[object]] = {}
    for triple in node:
        term, value = triple.predicate, triple.object
        if term == RDF.type and isinstance(value, NamedNode):
            values.setdefault("@type", []).append(_short(value.value))
        elif isinstance(value, NamedNode | Literal):
            values.setdefault(_short(term.value), []).append(_value_object(value))
    members = {key: found[0] if len(found) == 1 else found for key, found in values.items()}
    return {"@id": str(node[0].subject)[1:-1], **members}


def _value_object(value: NamedNode | Literal) -> object:
    if isinstance(value, NamedNode):
        return {"@id": value.value}
    if value.language:
        return {"@value": value.value, "@language": value.language}
    if value.datatype == XSD.string:
        return value.value
    return {"@value": value.value, "@type": _short(value.datatype.value)}


def _short(iri: str) -> str:
    for prefix, namespace in CONTEXT.items():
        if iri.startswith(namespace) and (name := iri[len(namespace) :]).isidentifier():
            return f"{prefix}:{name}"
    return iri
