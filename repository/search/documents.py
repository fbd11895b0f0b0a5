"""From what a view shows of a unit, agent or concept to its documents in the index."""

import json
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from pathlib import Path

from pyoxigraph import Literal, NamedNode
from tantivy import Document

from ontology.entities import name_of
from ontology.fields import FIELDS
from ontology.fields.agents import AGENT_FIELDS
from ontology.graph import is_entity
from ontology.model import Part, Resource, Value
from ontology.terms import DCTERMS, FG, FOAF, GEO, PREMIS, RDF, SKOS
from ontology.triples import relink
from repository.previews import has_picture
from repository.search import schema
from repository.search.file_text import pages_of
from repository.search.schema import LINK_FACETS, Passage, key_of
from repository.search.stems import stems_in_text
from repository.search.words import WORD, fold, fold_code
from repository.view import View

# A snippet is cut from this much text at most, so that a hit costs the same however long its files are.
PASSAGE_LENGTH = 2000
_PIECE = re.compile(rf"\S(?:.{{0,{PASSAGE_LENGTH}}}(?!\S)|.{{{PASSAGE_LENGTH}}})", re.S)
_NAMES = (FOAF.name, SKOS.prefLabel, SKOS.altLabel, FG.parallelName, FG.standardizedName, FG.otherName)
_TITLES = frozenset({"title", "other_title", "name", "parallel_name", "standardized_name", "other_name"})
_CODES = frozenset({DCTERMS.identifier, FG.otherIdentifier})
_SEARCHED = {field.term: field.name for field in (*FIELDS, *AGENT_FIELDS)} | {
    SKOS.prefLabel: "name",
    FG.authorityNumber: "authority_number",
}
_FACET_OF = {term: facet for facet, terms in LINK_FACETS.items() for term in terms}
_YEAR = re.compile(r"-?\d{4,6}(?=-)")


class Documents:
    def __init__(self, view: View, cache: Path) -> None:
        self._view, self._cache = view, cache
        self._names = lru_cache(maxsize=50_000)(self._read_names)
        self._key = lru_cache(maxsize=1024)(partial(key_of, base=view.base))

    def of_unit(self, unit: Resource, ancestors: list[NamedNode]) -> Iterator[Document]:
        document = self._new(unit, schema.UNIT, len(ancestors))
        trail = [self._key(iri) for iri in (*ancestors, unit.iri)]
        document.add_text("fonds", trail[0])
        for key in trail:
            document.add_text("within", key)
        _add_years(document, unit)
        passages = list(self._passages(unit))
        files = self._view.files(unit) if unit.links(FG.file) else []
        if files:
            document.add_text("files", schema.HAS_FILES)
        if any(file.content and has_picture(file) for file in files):
            document.add_text("has", schema.HAS_PICTURE)
        for file in files:
            passages.append(Passage(file.text(PREMIS.originalName), "original_name"))
            pages = pages_of(file.content, file.text(DCTERMS.format), self._cache) if file.content else []
            passages += [Passage(text, "", "", self._key(file.iri), n) for n, text in enumerate(pages, 1)]
        return self._with_text(document, unit, passages)

    def of_entity(self, entity: Resource) -> Iterator[Document]:
        kind = schema.AGENT if FOAF.Agent in entity.links(RDF.type) else schema.CONCEPT
        # Without its links: whether their targets are public changes with no change to this entity.
        own = Resource(entity.iri, relink(entity.statements, lambda _: None))
        return self._with_text(self._new(own, kind, 0), own, list(self._passages(own)))

    def _new(self, resource: Resource, kind: str, depth: int) -> Document:
        document = Document()
        document.add_text("key", self._key(resource.iri))
        document.add_text("kind", kind)
        document.add_integer("depth", depth)
        links: set[tuple[str, NamedNode]] = set()
        for term, whole in resource.statements:
            if term not in _SEARCHED or (isinstance(whole, Literal) and term not in _CODES):
                continue
            for value in leaves(whole):
                if isinstance(value, NamedNode) and self._names(value):
                    links |= {("about", value), (_FACET_OF.get(term, "about"), value)}
                elif term in _CODES:
                    document.add_text("code", fold_code(value.value))
        for name, link in links:
            document.add_text(name, self._key(link))
        return document

    def _passages(self, resource: Resource) -> Iterator[Passage]:
        for term, whole in resource.statements:
            # A level's name would make every file a hit for "file".
            if (field := _SEARCHED.get(term)) is None or field == "level":
                continue
            for value in leaves(whole) if isinstance(whole, Part) else (whole,):
                for text in self._names(value) if isinstance(value, NamedNode) else (value,):
                    if (language := text.language) or text.datatype != GEO.wktLiteral:
                        yield Passage(text.value, field, language or "")

    def _read_names(self, iri: NamedNode) -> list[Literal]:
        """None but an agent or concept has any. What else a unit links to may be closed without it."""
        entity = self._view.record(iri)
        if entity is None or not is_entity(entity):
            return []
        return [name for term in _NAMES for name in entity.literals(term)] or [Literal(name_of(entity))]

    def _with_text(
        self, document: Document, resource: Resource, passages: list[Passage]
    ) -> Iterator[Document]:
        """The document, and one for each passage that it has no room to store."""
        _add_words(document, "title", [p.text for p in passages if p.field in _TITLES])
        _add_words(document, "body", [p.text for p in passages if p.field not in _TITLES])
        stored, room = [], PASSAGE_LENGTH
        overflow = []
        for passage in sorted(passages, key=lambda passage: len(passage.text)):
            if (room := room - len(passage.text)) >= 0:
                stored.append(passage)
            else:
                overflow += [passage._replace(text=piece) for piece in _PIECE.findall(passage.text)]
        document.add_bytes("stored", json.dumps([stored, bool(overflow)]).encode())
        yield document
        for passage in overflow:
            apart = Document(key=self._key(resource.iri), kind=schema.PASSAGE)
            _add_words(apart, "body", [passage.text])
            apart.add_bytes("stored", json.dumps([[passage], False]).encode())
            yield apart


def leaves(value: Value) -> Iterator[NamedNode | Literal]:
    """A value itself, or all that a part holds."""
    if isinstance(value, Part):
        for _, inner in value.statements:
            yield from leaves(inner)
    else:
        yield value


def _add_words(document: Document, name: str, texts: Iterable[str]) -> None:
    every: list[str] = []
    for text in texts:
        chunks = text.split()
        document.add_text(name, " ".join(map(_folded_words, chunks)))
        every += chunks
    document.add_text(f"{name}_stems", " ".join(map(_stems, every)))


# No word spans white space, so what stands between spaces can be looked up whole.
@lru_cache(maxsize=100_000)
def _folded_words(chunk: str) -> str:
    return " ".join(map(fold, WORD.findall(chunk)))


@lru_cache(maxsize=100_000)
def _stems(chunk: str) -> str:
    return " ".join([stem for word in WORD.findall(chunk) for stem in stems_in_text(word)])


def _add_years(document: Document, unit: Resource) -> None:
    """A range that is open on one side is placed at its known end."""
    years = [int(found[0]) for term in (FG.earliest, FG.latest) if (found := _YEAR.match(unit.text(term)))]
    if years:
        document.add_integer("first_year", min(years))
        document.add_integer("last_year", max(years))
