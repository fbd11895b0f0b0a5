"""From what a view shows of a unit, agent or concept to its documents in the index."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache, partial
from pathlib import Path

from pyoxigraph import Literal, NamedNode
from tantivy import Document

from ontology.entities import name_of
from ontology.fields import FIELDS
from ontology.fields.agents import AGENT_FIELDS
from ontology.graph import is_entity
from ontology.model import File, Part, Resource, Statement, Value
from ontology.terms import DCTERMS, FG, FOAF, GEO, PREMIS, RDF, SKOS
from ontology.triples import relink
from repository.previews import has_picture
from repository.search import schema
from repository.search.file_text import pages_of
from repository.search.schema import LINK_FACETS, Passage, key_of
from repository.search.tokens import words_and_forms
from repository.search.words import fold_code
from repository.view import View

# A snippet is cut from this much text at most, so that a hit costs the same however long its files are.
PASSAGE_LENGTH = 2000
_PIECE = re.compile(rf"\S(?:.{{0,{PASSAGE_LENGTH}}}(?!\S)|.{{{PASSAGE_LENGTH}}})", re.S)
_NAMES = {FOAF.name, SKOS.prefLabel, SKOS.altLabel, FG.parallelName, FG.standardizedName, FG.otherName}
_AGENT_TYPE = (RDF.type, FOAF.Agent)
_TITLES = frozenset({"title", "other_title", "name", "parallel_name", "standardized_name", "other_name"})
_CODES = frozenset({DCTERMS.identifier, FG.otherIdentifier})
_SEARCHED = {field.term: field.name for field in (*FIELDS, *AGENT_FIELDS)} | {
    SKOS.prefLabel: "name",
    FG.authorityNumber: "authority_number",
}
_FACET_OF = {term: facet for facet, terms in LINK_FACETS.items() for term in terms}
_YEAR = re.compile(r"-?\d{4,6}(?=-)")
# What else a document is made from.
_NOTED = {FG.earliest: "earliest", FG.latest: "latest", FG.file: "file"}
# For each term that counts: its field, its facet, and whether it holds codes.
_ROLES = {term: (name, _FACET_OF.get(term, "about"), term in _CODES) for term, name in _SEARCHED.items()}
_ROLES |= {term: (name, "", False) for term, name in _NOTED.items()}
_packed = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode

# The items of a `Passage`, from the first on.
_Passage = tuple[str, str, str] | tuple[str, str, str, str, int]


class Documents:
    def __init__(self, view: View, cache: Path) -> None:
        self._view, self._cache, self._base = view, cache, view.base
        self._named = lru_cache(maxsize=50_000)(self._read_names)
        self._key = lru_cache(maxsize=1024)(partial(key_of, base=view.base))

    def of_unit(self, unit: Resource, ancestors: list[NamedNode]) -> Iterator[Document]:
        key = key_of(unit.iri, self._base)
        document = _new(key, schema.UNIT, len(ancestors))
        trail = [*map(self._key, ancestors), key]
        document.add_text("fonds", trail[0])
        for above in trail:
            document.add_text("within", above)
        passages, noted = self._read(document, unit.statements)
        _add_years(document, noted)
        if "file" in noted:
            passages += self._read_files(document, self._view.files(unit))
        return _with_text(document, key, passages)

    def of_entity(self, entity: Resource) -> Iterator[Document]:
        key = key_of(entity.iri, self._base)
        document = _new(key, schema.AGENT if _AGENT_TYPE in entity.statements else schema.CONCEPT, 0)
        # Without its links: whether their targets are public changes with no change to this entity.
        passages, _ = self._read(document, relink(entity.statements, lambda _: None))
        return _with_text(document, key, passages)

    def _read(self, document: Document, statements: list[Statement]) -> tuple[list[_Passage], dict[str, str]]:
        """Add the codes and links, in one pass. Gives the text, and the least value of each noted term."""
        passages: list[_Passage] = []
        noted: dict[str, str] = {}
        links: set[tuple[str, str]] = set()
        for term, whole in statements:
            if (role := _ROLES.get(term)) is None:
                continue
            field, facet, is_code = role
            for value in leaves(whole) if isinstance(whole, Part) else (whole,):
                if not facet:
                    noted[field] = min(value.value, noted[field]) if field in noted else value.value
                    continue
                key, names = ("", _words_of(value)) if isinstance(value, Literal) else self._named(value)
                if key:
                    links.update((("about", key), (facet, key)))
                elif is_code:
                    document.add_text("code", fold_code(value.value))
                # A level's name would make every file a hit for "file".
                for text, language in names if field != "level" else ():
                    passages.append((text, field, language))
        for name, key in links:
            document.add_text(name, key)
        return passages, noted

    def _read_files(self, document: Document, files: list[File]) -> Iterator[_Passage]:
        if files:
            document.add_text("files", schema.HAS_FILES)
        if any(file.content and has_picture(file) for file in files):
            document.add_text("has", schema.HAS_PICTURE)
        for file in files:
            yield file.text(PREMIS.originalName), "original_name", ""
            pages = pages_of(file.content, file.text(DCTERMS.format), self._cache) if file.content else []
            yield from ((text, "", "", self._key(file.iri), n) for n, text in enumerate(pages, 1))

    def _read_names(self, iri: NamedNode) -> tuple[str, list[tuple[str, str]]]:
        """An agent's or concept's key and names. What else a unit links to may be closed without it."""
        entity = self._view.record(iri)
        if entity is None or not is_entity(entity):
            return "", []
        names = [v for term, v in entity.statements if term in _NAMES and isinstance(v, Literal)]
        words = [each for name in names or [Literal(name_of(entity))] for each in _words_of(name)]
        return key_of(iri, self._base), words


def leaves(value: Value) -> Iterator[NamedNode | Literal]:
    """A value itself, or all that a part holds."""
    if isinstance(value, Part):
        for _, inner in value.statements:
            yield from leaves(inner)
    else:
        yield value


def _words_of(literal: Literal) -> list[tuple[str, str]]:
    """Its text and language, unless it is a geometry."""
    language = literal.language
    return [(literal.value, language or "")] if language or literal.datatype != GEO.wktLiteral else []


def _new(key: str, kind: str, depth: int) -> Document:
    document = Document()
    document.add_text("key", key)
    document.add_text("kind", kind)
    document.add_integer("depth", depth)
    return document


def _with_text(document: Document, key: str, passages: list[_Passage]) -> Iterator[Document]:
    """The document, and one for each passage that it has no room to store."""
    _add_words(document, passages)
    stored, room = [], PASSAGE_LENGTH
    overflow: list[Passage] = []
    for passage in sorted(passages, key=lambda passage: len(passage[0])):
        if (room := room - len(passage[0])) >= 0:
            stored.append(passage)
        else:
            overflow += [Passage(*passage)._replace(text=piece) for piece in _PIECE.findall(passage[0])]
    document.add_bytes("stored", _packed([stored, bool(overflow)]).encode())
    yield document
    for piece in overflow:
        apart = Document(key=key, kind=schema.PASSAGE)
        _add_words(apart, [(piece.text, "", "")])
        apart.add_bytes("stored", _packed([[piece], False]).encode())
        yield apart


def _add_words(document: Document, passages: list[_Passage]) -> None:
    """Each passage is a value of its own, so that no phrase runs from one into the next."""
    title: list[str] = []
    body: list[str] = []
    for passage in passages:
        words, forms = words_and_forms(passage[0])
        is_title = passage[1] in _TITLES
        document.add_text("title" if is_title else "body", words)
        (title if is_title else body).append(forms)
    document.add_text("title_stems", " ".join(title))
    document.add_text("body_stems", " ".join(body))


def _add_years(document: Document, noted: dict[str, str]) -> None:
    """A range that is open on one side is placed at its known end."""
    years = [int(found[0]) for end in ("earliest", "latest") if (found := _YEAR.match(noted.get(end, "")))]
    if years:
        document.add_integer("first_year", min(years))
        document.add_integer("last_year", max(years))
