"""What a cell cannot show: an agent's authority number, a date's normal form, a closure's terms.

An export keeps these in one column, by a digest of the value as shown. A value that comes back
untouched is therefore exactly what it was, and an edited one is read from its text.
"""

import json
import re
from collections.abc import Iterable
from typing import Any

from pyoxigraph import Literal, NamedNode

from ontology.iris import digest, iri_of
from ontology.model import Exported, Holdings, Part, Resource, Statement, Value
from ontology.terms import FG, FOAF, PREFIXES, RDF, SKOS, XSD
from ontology.triples import links_in

# The key of statements that no value shows.
UNSHOWN = "unshown"
_NAMING = frozenset(
    {RDF.type, FOAF.name, SKOS.prefLabel, SKOS.notation, SKOS.inScheme, SKOS.exactMatch}
    | {FG.authority, FG.authorityNumber}
)
_UNSAFE_IN_WORKBOOKS = re.compile(r"[\ufffe\uffff]|_(?=x0)")
_KEYED = re.compile(r"(agent|term)-[a-z2-7]{16}")


def value_key(target: str, *shown: str) -> str:
    return digest(target, *shown, length=8)


def naming(entity: Resource) -> set[Statement]:
    """What identifies an agent or concept, without the rest of its authority record."""
    return {statement for statement in entity.statements if statement[0] in _NAMING}


class ExactValues:
    """Those of one row. `typed` holds codes and dates that a spreadsheet program is apt to rewrite."""

    def __init__(self, base: str) -> None:
        self._base = base
        self.statements: dict[str, list[Statement]] = {}
        self.entities: dict[NamedNode, Resource] = {}
        self.typed: dict[str, list[str]] = {}
        self.was_closed = False
        self.exported: Exported | None = None

    def keep(self, key: str, statements: Iterable[Statement], holdings: Holdings) -> None:
        kept = self.statements.setdefault(key, [])
        kept += statements
        for iri in links_in(kept):
            if iri in holdings.entities:
                self.entities[iri] = Resource(iri, list(naming(holdings.entities[iri])))

    def restore(self, key: str, holdings: Holdings) -> list[Statement] | None:
        statements = self.statements.get(key)
        for iri in links_in(statements or ()):
            if iri in self.entities:
                holdings.refer(self.entities[iri])
        return statements

    def written(self) -> str:
        sections = {
            "values": {key: self._write(statements) for key, statements in self.statements.items()},
            "entities": {self._short(iri): self._write(e.statements) for iri, e in self.entities.items()},
            "typed": self.typed,
            "closed": self.was_closed,
            "was": self.exported and (self.exported.version, self.exported.parent, self.exported.row),
        }
        filled = {name: section for name, section in sections.items() if section}
        cell = json.dumps(filled, ensure_ascii=False, separators=(",", ":"), sort_keys=True) if filled else ""
        return _UNSAFE_IN_WORKBOOKS.sub(lambda found: f"\\u{ord(found[0]):04x}", cell)

    @classmethod
    def parse(cls, cell: str, base: str) -> "ExactValues":
        """Raises ValueError if the cell is not as an export wrote it."""
        exact = cls(base)
        try:
            sections = json.loads(cell)
            exact.statements = {key: exact._read(pairs) for key, pairs in sections.get("values", {}).items()}
            for name, pairs in sections.get("entities", {}).items():
                iri = exact._long(name)
                if _KEYED.fullmatch(name) or not iri.value.startswith(base):
                    exact.entities[iri] = Resource(iri, [s for s in exact._read(pairs) if s[0] in _NAMING])
            exact.was_closed = bool(sections.get("closed"))
            if "was" in sections:
                version, parent, row = sections["was"]
                exact.exported = Exported(int(version), str(parent), int(row))
            exact.typed = {name: list(map(str, texts)) for name, texts in sections.get("typed", {}).items()}
        except (AttributeError, KeyError, TypeError, OverflowError, RecursionError) as error:
            raise ValueError(cell) from error
        return exact

    def _write(self, statements: Iterable[Statement]) -> list[Any]:
        return sorted(([self._short(term), self._write_value(v)] for term, v in set(statements)), key=str)

    def _write_value(self, value: Value) -> Any:
        if isinstance(value, Part):
            return self._write(value.statements)
        if isinstance(value, NamedNode):
            return {"id": self._short(value)}
        if value.language:
            return {"text": value.value, "language": value.language}
        if value.datatype != XSD.string:
            return {"text": value.value, "type": self._short(value.datatype)}
        return value.value

    def _read(self, pairs: Any) -> list[Statement]:
        return [(self._long(term), self._read_value(value)) for term, value in pairs]

    def _read_value(self, value: Any) -> Value:
        if isinstance(value, str):
            return Literal(value)
        if isinstance(value, list):
            return Part(self._read(value))
        if "id" in value:
            return self._long(value["id"])
        if "language" in value:
            return Literal(value["text"], language=value["language"])
        return Literal(value["text"], datatype=self._long(value["type"]))

    def _short(self, iri: NamedNode) -> str:
        if _KEYED.fullmatch(slug := iri.value.removeprefix(f"{self._base}id/")):
            return slug
        for prefix, start in PREFIXES.items():
            if iri.value.startswith(start):
                return f"{prefix}:{iri.value.removeprefix(start)}"
        return str(iri)

    def _long(self, name: str) -> NamedNode:
        if _KEYED.fullmatch(name):
            return iri_of(self._base, name)
        if name.startswith("<"):
            return NamedNode(name[1:-1])
        prefix, _, local = name.partition(":")
        return NamedNode(PREFIXES[prefix] + local)
