"""Reading one unchanging state of the archive. A public view cannot read anything closed."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote

from pyoxigraph import NamedNode, QuerySolution, QuerySolutions

from ontology.findings import FondsgraphError, refusal
from ontology.graph import UNIT_TYPE, file_from, number_in
from ontology.iris import iri_of, slug_of
from ontology.model import File, Resource
from ontology.preservation import sha256_of
from ontology.terms import DCTERMS, FG, PROV, RDF, text
from ontology.triples import Term
from repository.contents import Contents
from repository.queries import named_query
from repository.records import stored_record, stored_records, subjects_of
from repository.settings import Settings
from repository.slots import TOP, position_of, slot
from repository.store import Graph, Results

# The query parser recurses, and at a few thousand levels it takes the process down.
_DEEPEST_QUERY = 200
_BRACKETS = re.compile(r"""<[^\s<>"{}]*>|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|([(\[{])|([)\]}])""")
_QUERY_FORM = re.compile(r"\b(SELECT|ASK|CONSTRUCT|DESCRIBE)", re.I)
_CANDIDATES_SHOWN = 20


class View:
    """Where a method takes a parent, None stands for the top of the archive."""

    def __init__(
        self, graph: Graph, settings: Settings, contents: Contents, *, public: bool, snapshot: object = None
    ) -> None:
        self.graph, self.settings, self.base, self.public = graph, settings, settings.base, public
        self._contents, self.snapshot = contents, snapshot

    def query(self, sparql: str) -> Results:
        refuse_deep_nesting(sparql)
        try:
            return self.graph.query(sparql)
        except SyntaxError as error:
            raise bad_query(error, has_form=bool(_QUERY_FORM.search(sparql))) from None

    def record(self, iri: NamedNode) -> Resource | None:
        return stored_record(self.graph, iri, derived=True)

    def records(self, iris: Sequence[NamedNode]) -> Iterator[Resource | None]:
        return stored_records(self.graph, iris, derived=True)

    def is_unit(self, iri: NamedNode) -> bool:
        return any(self.graph.match(iri, RDF.type, FG.Unit))

    def find(self, reference: str) -> Resource:
        """The unit with this IRI, reference code or slug."""
        reference = reference.strip()
        iris = [row["unit"] for row in self.select("by-code", code=text(reference))]
        if not iris and (iri := self.iri_in(reference)) and self.is_unit(iri):
            iris = [iri]
        units = [unit for iri in sorted(iris, key=str) if (unit := self.record(iri))]
        if len(units) == 1:
            return units[0]
        if not units:
            whose = "public " if self.public else ""
            message = (
                f"No {whose}unit has the reference code or IRI “{reference}”. `fondsgraph tree` lists them."
            )
            raise refusal("unknown-unit", message)
        listed = "".join(f"\n  {u.iri.value}  {u.text(DCTERMS.title)}" for u in units[:_CANDIDATES_SHOWN])
        more = f"\n  and {len(units) - _CANDIDATES_SHOWN} more" if len(units) > _CANDIDATES_SHOWN else ""
        message = f"{len(units)} units have the code “{reference}”. Name one by its IRI:{listed}{more}\n"
        raise refusal("ambiguous-unit", message)

    def iri_in(self, reference: str) -> NamedNode | None:
        """The IRI that is written out, or whose slug is."""
        try:
            whole = reference.strip("<>")
            return NamedNode(whole) if "://" in whole else iri_of(self.base, unquote(reference))
        except ValueError:
            return None

    def child_count(self, parent: NamedNode | None) -> int:
        node = self._list(parent)
        return int(next(self.graph.match(node, FG.childCount, None)).object.value) if node else 0  # type: ignore[union-attr]

    def children(self, parent: NamedNode | None, start: int = 0, limit: int | None = None) -> list[NamedNode]:
        """The children in order, leaving out the first `start`."""
        node = self._list(parent)
        if node is None or limit == 0:
            return []
        if limit is None:
            rows = self.select("children", list=node)
        else:
            rows = self.select("children-page", list=node, slots=[slot(start + n + 1) for n in range(limit)])
        numbered = {position_of(row["slot"]): row["child"] for row in rows}
        return [numbered[position] for position in sorted(numbered) if position > start]

    def position(self, unit: Resource) -> int:
        """A unit's place among its siblings, from 1."""
        node = self._list(unit.link(DCTERMS.isPartOf))
        rows = self.select("position", list=node, unit=unit.iri) if node else ()
        return next((position_of(row["slot"]) for row in rows), 0)

    def siblings(self, unit: Resource, reach: int = 1) -> tuple[list[NamedNode], list[NamedNode]]:
        """Up to `reach` units before this one, and as many after."""
        parent, index = unit.link(DCTERMS.isPartOf), self.position(unit) - 1
        first = max(0, index - reach)
        return self.children(parent, first, index - first), self.children(parent, index + 1, reach)

    def ancestors(self, unit: NamedNode) -> list[NamedNode]:
        """Highest first."""
        below = {row["parent"]: row["ancestor"] for row in self.select("ancestors", unit=unit)}
        trail: list[NamedNode] = []
        while ancestor := below.get(trail[-1] if trail else None):
            trail.append(ancestor)
        return trail

    def descendants(self, unit: NamedNode) -> Iterator[NamedNode]:
        """In no particular order."""
        return (row["unit"] for row in self.select("subtree", root=unit))

    def walk(
        self, top: NamedNode | None, depth: int | None = None, *, at_once: bool = False
    ) -> Iterator[tuple[int, Resource]]:
        """Each unit of a subtree with its depth, in document order. `at_once` trades memory for speed."""
        waiting = [(0, iri) for iri in reversed([top] if top else self.children(None))]
        ahead = {r.iri: r for r in self.records([*self.descendants(top)]) if r} if top and at_once else {}
        while waiting:
            level, iri = waiting.pop()
            if (unit := ahead.pop(iri, None) or self.record(iri)) and UNIT_TYPE in unit.statements:
                yield level, unit
                if level != depth and (unit.links(FG.children) or unit.links(FG.allChildren)):
                    waiting += [(level + 1, child) for child in reversed(self.children(iri))]

    def files(self, unit: Resource) -> list[File]:
        records = [record for iri in unit.links(FG.file) if (record := self.record(iri))]
        term = FG.position if self.public else FG.order
        records.sort(key=lambda record: (number_in(record, term), slug_of(record.iri)))
        files = [file_from(record) for record in records]
        for file in files:
            file.content = self.content(file)
        return files

    def content(self, file: Resource) -> Path | None:
        sha256 = sha256_of(file)
        return self._contents.path(sha256) if sha256 and not file.values(FG.heldElsewhere) else None

    def referrers(self, iri: NamedNode, term: NamedNode | None = None) -> Iterator[NamedNode]:
        """The resources that link to this one. One that links twice comes twice."""
        return (subject for subject in subjects_of(self.graph, term, iri) if "#" not in subject.value)

    def events(self, iri: NamedNode) -> list[Resource]:
        """The events that name this unit or file, oldest first."""
        events = [event for source in self.referrers(iri, PROV.used) if (event := self.record(source))]
        return sorted(events, key=lambda event: (event.text(PROV.endedAtTime), event.iri.value))

    def _list(self, parent: NamedNode | None) -> NamedNode | None:
        for term in (FG.allChildren, FG.children):
            for quad in self.graph.match(parent or TOP, term, None):
                if isinstance(quad.object, NamedNode):
                    return quad.object
        return None

    def select(self, name: str, **terms: Term | list[Term]) -> Iterator[QuerySolution]:
        results = self.graph.query(named_query(name, **terms))
        assert isinstance(results, QuerySolutions)
        return results


def bad_query(error: SyntaxError, *, has_form: bool = True) -> FondsgraphError:
    found = re.match(r"error at (\d+):(\d+): (.*)", str(error), re.S)
    place = f"query, line {found[1]}, column {found[2]}" if found else "query"
    reason = found[3] if found else str(error)
    if not has_form:
        reason = "it needs SELECT, ASK, CONSTRUCT or DESCRIBE, and cannot change the archive"
    elif len(reason) > 100:
        reason = "a prefix is not declared" if "Prefix not found" in reason else "this was not expected"
    message = f"This is not a SPARQL query: {reason}. Correct it at or just before that place."
    return refusal("bad-query", message, place)


def refuse_deep_nesting(sparql: str) -> None:
    depth = 0
    for found in _BRACKETS.finditer(sparql):
        depth += 1 if found[1] else -1 if found[2] else 0
        if depth > _DEEPEST_QUERY:
            message = f"The query nests more than {_DEEPEST_QUERY} brackets deep. Simplify it."
            raise refusal("bad-query", message, "query")
