"""RDF in memory, grouped by subject: what readers make, writers take and the repository keeps."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias, TypeVar

from pyoxigraph import Literal, NamedNode

Value: TypeAlias = "NamedNode | Literal | Part"
Statement: TypeAlias = "tuple[NamedNode, Value]"
_Kind = TypeVar("_Kind")


class Described:
    """Look-ups shared by everything that has statements."""

    __slots__ = ()
    statements: Iterable[Statement]

    # Plain loops: an ingest asks dozens of times for each unit, and a comprehension costs a call.
    def values(self, term: NamedNode) -> list[Value]:
        found = []
        for predicate, value in self.statements:
            if predicate == term:
                found.append(value)
        return found

    def _of_type(self, term: NamedNode, kind: type[_Kind]) -> list[_Kind]:
        found: list[_Kind] = []
        for predicate, value in self.statements:
            if type(value) is kind and predicate == term:
                found.append(value)
        return found

    def literals(self, term: NamedNode) -> list[Literal]:
        return self._of_type(term, Literal)

    def links(self, term: NamedNode) -> list[NamedNode]:
        return self._of_type(term, NamedNode)

    def parts(self, term: NamedNode) -> list[Part]:
        return self._of_type(term, Part)

    def texts(self, term: NamedNode) -> list[str]:
        found = []
        for predicate, value in self.statements:
            if type(value) is Literal and predicate == term:
                found.append(value.value)
        return found

    def text(self, term: NamedNode) -> str:
        """One text of the term, or "". RDF values have no order, so the least is taken."""
        texts = self.texts(term)
        return min(texts) if texts else ""

    def link(self, term: NamedNode) -> NamedNode | None:
        links = self._of_type(term, NamedNode)
        return min(links, key=str) if len(links) > 1 else links[0] if links else None


class Part(Described):
    """A structured value, such as a closure or a dimension. Parts with the same statements are equal.

    It stands where a blank node would. In the graph its IRI is its owner's, `#`, and a digest.
    """

    __slots__ = ("statements",)
    statements: frozenset[Statement]

    def __init__(self, statements: Iterable[tuple[NamedNode, Value | None]]) -> None:
        self.statements = frozenset((term, value) for term, value in statements if value is not None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Part) and self.statements == other.statements

    def __hash__(self) -> int:
        return hash(self.statements)

    def __repr__(self) -> str:
        return "[" + "; ".join(sorted(f"{term} {value}" for term, value in self.statements)) + "]"


@dataclass(slots=True, eq=False)
class Resource(Described):
    """An IRI and what is said of it. Order and repeats among the statements mean nothing."""

    iri: NamedNode
    statements: list[Statement] = field(default_factory=list)

    def add(self, term: NamedNode, value: Value) -> None:
        self.statements.append((term, value))

    def remove(self, *terms: NamedNode) -> None:
        self.statements = [statement for statement in self.statements if statement[0] not in terms]

    def replace(self, term: NamedNode, *values: Value) -> None:
        self.remove(term)
        self.statements += [(term, value) for value in values]


@dataclass(slots=True, eq=False)
class File(Resource):
    """A digital file. `content` is where its bytes can be read, or None if they are held elsewhere."""

    content: Path | None = None


@dataclass(slots=True, eq=False)
class Version(Resource):
    """An earlier description of a unit. `created` is when that description was made, as xsd:dateTime."""

    number: int = 1
    created: str = ""


@dataclass(frozen=True, slots=True)
class Exported:
    """How a unit stood when a sheet was exported: its version, its parent's slug, and its row's number."""

    version: int
    parent: str
    row: int


@dataclass(slots=True, eq=False)
class Unit(Resource):
    """A unit of description. Its type, parent, order and files are given by the tree, not by statements.

    `number` and `created` are those of the current description; `versions` are the earlier ones,
    oldest first. `location` is the unit's place in its input, for findings.
    """

    children: list[Unit] = field(default_factory=list)
    files: list[File] = field(default_factory=list)
    versions: list[Version] = field(default_factory=list)
    number: int = 1
    created: str = ""
    location: str = ""
    # In: the input says nothing of this unit's closures, so those that it has stay.
    keeps_closures: bool = False
    # In: tells the edits in one of our sheets from what has changed in the archive since.
    exported: Exported | None = None

    def walk(self) -> Iterator[Unit]:
        """This unit and all below it, in document order."""
        waiting = [self]
        while waiting:
            unit = waiting.pop()
            yield unit
            if unit.children:
                waiting += unit.children[::-1]


@dataclass(frozen=True, slots=True)
class ParentCode:
    """The reference code of a unit, already in the archive, that a top unit belongs under."""

    code: str
    required: bool
    # The code may be the parent's fg:sourceId, which is then tried first.
    is_key: bool = False


@dataclass(slots=True)
class Holdings:
    """Trees of units with all that they refer to: one delivery on the way in, one subtree on the way out."""

    roots: list[Unit] = field(default_factory=list)
    # Agents and concepts, by IRI.
    entities: dict[NamedNode, Resource] = field(default_factory=dict)
    events: list[Resource] = field(default_factory=list)
    # The id of the archive that minted the units' IRIs. That archive updates those very units.
    origin: str = ""
    # In: where top units belong, by their IRI.
    parent_codes: dict[NamedNode, ParentCode] = field(default_factory=dict)
    # In: the entities are authority records, whose values replace those already held.
    authoritative: bool = False
    # In: the only fields that the input can hold, so that an update leaves the others alone.
    covered_terms: frozenset[NamedNode] | None = None
    # In: the input tells only part of the tree, so units and fields that it leaves out stay as they are.
    partial: bool = False
    # In: codes recur, so a held unit is the same one only if its title or its fg:sourceId agrees too.
    strict: bool = False
    # In: the fg:sourceId of each record that its supplier has deleted.
    deleted: list[str] = field(default_factory=list)
    # In: the events of the delivery's own making, with their agents. They alone do not make it a change.
    receipt: Holdings | None = None
    # Out: the units above the top one, highest first, without children or files.
    ancestors: list[Unit] = field(default_factory=list)

    def units(self) -> Iterator[Unit]:
        for root in self.roots:
            yield from root.walk()

    def files(self) -> Iterator[File]:
        for unit in self.units():
            yield from unit.files

    def refer(self, entity: Resource) -> NamedNode:
        """Hold an agent or concept, and give the IRI to link to. Later mentions only fill gaps."""
        held = self.entities.setdefault(entity.iri, entity)
        if held is not entity and held.statements != entity.statements:
            known = {term for term, _ in held.statements}
            held.statements += [statement for statement in entity.statements if statement[0] not in known]
        return entity.iri
