"""Resources to triples and back. A part becomes a node under its owner's IRI."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from hashlib import blake2b

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

from ontology.findings import refusal
from ontology.iris import digest
from ontology.model import Part, Resource, Statement, Value

Term = NamedNode | Literal
Row = tuple[NamedNode, NamedNode, Term]
# Gives what is said of a node, with parts still unresolved.
Lookup = Callable[[NamedNode], Iterable[tuple[NamedNode, Term]]]

_PART_MARK = "#part-"
# Terms are few, and looking one up is quicker than writing it.
_written = lru_cache(maxsize=1024)(str)
_DEEPEST_PART = 100
# A blank node is copied to each place that names it. Copies may multiply a graph only so many times.
_MOST_COPIES, _ALWAYS_COPIED = 20, 100_000
_QUOTING = re.compile(
    r"""(<<)|(>>)|<[^<>\s]*>|\\.|#[^\r\n]*|(?P<long>"{3}|'{3})(?:\\.|(?!(?P=long)).)*+(?P=long)?"""
    r"""|"(?:[^"\\]|\\.)*+"?|'(?:[^'\\]|\\.)*+'?""",
    re.S,
)


def part_iri(owner: NamedNode, term: NamedNode, part: Part) -> NamedNode:
    """Equal parts get equal IRIs, whatever the archive's base URL."""
    holder, _, outer = owner.value.partition(_PART_MARK)
    return NamedNode(f"{holder}{_PART_MARK}{digest(outer, term.value, fingerprint(part), length=12)}")


def fingerprint(value: Value) -> str:
    if isinstance(value, Part):
        return "[" + ";".join(sorted(f"{term}{fingerprint(inner)}" for term, inner in value.statements)) + "]"
    return value.value.rpartition("/id/")[2] if isinstance(value, NamedNode) else str(value)


def value_key(value: Value) -> str:
    """Names a value in a layout without telling what it is."""
    written = str(value) if type(value) is Literal else fingerprint(value)
    return blake2b(written.encode(), digest_size=5).hexdigest()


def is_part(node: object) -> bool:
    return isinstance(node, NamedNode) and _PART_MARK in node.value


def owner_of(node: NamedNode) -> NamedNode:
    owner, mark, _ = node.value.partition(_PART_MARK)
    return NamedNode(owner) if mark else node


def rows_of(subject: NamedNode, statements: Iterable[Statement]) -> Iterator[Row]:
    for term, value in statements:
        if type(value) is Part:
            node = part_iri(subject, term, value)
            yield subject, term, node
            yield from rows_of(node, sorted(value.statements, key=str))
        else:
            yield subject, term, value  # type: ignore[misc]


def assemble(iri: NamedNode, lookup: Lookup) -> Resource:
    return Resource(iri, _statements(iri, lookup, (iri,)))


class Assembler:
    """`assemble` for a graph from outside, whose blank nodes may be linked in any way."""

    def __init__(self, grouped: dict[NamedNode, list[tuple[NamedNode, Term]]]) -> None:
        self._grouped = grouped
        self._left = _ALWAYS_COPIED + _MOST_COPIES * sum(map(len, grouped.values()))

    def resource(self, iri: NamedNode, only: list[tuple[NamedNode, Term]] | None = None) -> Resource:
        """`only` stands in for what the graph says of the resource itself."""

        def lookup(node: NamedNode) -> list[tuple[NamedNode, Term]]:
            if node == iri:
                return self._grouped.get(node, []) if only is None else only
            self._left -= 1 + len(found := self._grouped.get(node, []))
            if self._left < 0:
                message = "Its blank nodes name one another too often to be copied out. Give them IRIs."
                raise refusal("rdf-too-dense", message, iri.value)
            return found

        return Resource(iri, _statements(iri, lookup, (iri,), strict=True))


def refuse_deep_quoting(turtle: str, source: str) -> None:
    """Triples within triples are handled by recursion, which at some depth takes the process down."""
    depth = 0
    for found in _QUOTING.finditer(turtle) if turtle.count("<<") > _DEEPEST_PART else ():
        depth += 1 if found[1] else -1 if found[2] else 0
        if depth > _DEEPEST_PART:
            raise refusal("too-deep", f"Its triples nest over {_DEEPEST_PART} deep. Flatten them.", source)


def _statements(
    node: NamedNode, lookup: Lookup, path: tuple[NamedNode, ...], strict: bool = False
) -> list[Statement]:
    if len(path) > _DEEPEST_PART + 1:
        if strict:
            message = f"Its blank nodes or lists nest over {_DEEPEST_PART} deep. Give the nodes IRIs."
            raise refusal("too-deep", message, path[0].value)
        return []
    statements: list[Statement] = []
    for term, value in lookup(node):
        if isinstance(value, NamedNode) and _PART_MARK in value.value and value not in path:
            inner = _statements(value, lookup, (*path, value), strict)
            statements.append((term, Part(inner) if inner or _is_own(value, node) else value))
        else:
            statements.append((term, value))
    return statements


def _is_own(part: NamedNode, holder: NamedNode) -> bool:
    return owner_of(part) == owner_of(holder)


def by_subject(triples: Iterable[Triple | Quad]) -> dict[NamedNode, list[tuple[NamedNode, Term]]]:
    """Group triples for `assemble`. A blank node is named as a part; a quoted triple becomes its text."""
    grouped: dict[NamedNode, list[tuple[NamedNode, Term]]] = {}
    for triple in triples:
        subject, value = _named(triple.subject), _named(triple.object)
        if isinstance(subject, NamedNode):
            grouped.setdefault(subject, []).append((triple.predicate, value))
    return grouped


def _named(node: object) -> Term:
    if isinstance(node, NamedNode | Literal):
        return node
    if isinstance(node, BlankNode):
        return NamedNode(f"urn:fondsgraph:blank{_PART_MARK}{digest(node.value)}")
    return Literal(str(node))


def relink(
    statements: Iterable[Statement], rename: Callable[[NamedNode], NamedNode | None]
) -> list[Statement]:
    """The statements with every link renamed. A link renamed to None is dropped."""
    renamed: list[Statement] = []
    for statement in statements:
        term, value = statement
        if isinstance(value, Literal):
            renamed.append(statement)
        elif isinstance(value, Part):
            renamed.append((term, Part(relink(value.statements, rename))))
        elif (target := rename(value)) is not None:
            renamed.append((term, target))
    return renamed


def links_in(statements: Iterable[Statement]) -> Iterator[NamedNode]:
    for _, value in statements:
        if isinstance(value, NamedNode):
            yield value
        elif isinstance(value, Part):
            yield from links_in(value.statements)


def nquads(rows: Iterable[Row], graph: str = "") -> str:
    """`graph` is a name as N-Quads writes it, or "" for the default graph."""
    end = f" {graph} .\n" if graph else " .\n"
    lines = []
    last, written = None, ""
    for subject, term, value in rows:
        if subject is not last:
            last, written = subject, str(subject)
        lines.append(f"{written} {_written(term)} {value!s}{end}")
    return "".join(lines)


def turtle_lines(rows: Iterable[Row], base: str) -> list[str]:
    """One statement to a line, with the archive's own IRIs written relative to `base`."""
    own = f"<{base}id/"
    cut = len(base) + 1
    lines = []
    last, written = None, ""
    for subject, term, value in rows:
        if subject is not last:
            last, written = subject, str(subject)
            if written.startswith(own):
                written = "<" + written[cut:]
        shown = str(value)
        if shown[0] == "<" and shown.startswith(own):
            shown = "<" + shown[cut:]
        lines.append(f"{written} {_written(term)} {shown} .\n")
    return lines
