"""A value that a dialect has no element for goes out as a note that names its field, and comes back."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from lxml import etree
from pyoxigraph import Literal, NamedNode

from crosswalks.ead.dialect import Context
from crosswalks.ead.marks import SPARE, mark, take_mark
from crosswalks.ead.names import entity_of
from crosswalks.ead.prose import take_text, write_paragraphs
from crosswalks.ead.shapes import is_text, language_of, mark_language
from crosswalks.xml.trees import Element
from ontology.entities import name_of
from ontology.fields import BY_TERM, FIELDS, STAFF_ONLY_TERMS, Field, Kind, aed
from ontology.fields.system import OF_UNITS
from ontology.iris import iri_of
from ontology.model import Part, Resource, Value
from ontology.terms import FG, FOAF, PREMIS, RDF, SKOS, text

UNIT_FIELDS = {field.name: field for field in (*FIELDS, *aed.OF_DELIVERIES)}

# What names an agent or concept. The rest of an authority record does not travel in a finding aid.
_NAMING = frozenset({RDF.type, FOAF.name, SKOS.prefLabel, SKOS.notation, SKOS.inScheme, SKOS.exactMatch})
_NAMING |= {FG.authority, FG.authorityNumber}
_STRUCTURE = frozenset(field.term for field in OF_UNITS) - {FG.edtf, FG.earliest, FG.latest}
_OWN_CLASSES = frozenset({FG.Unit, FG.EarlierVersion, PREMIS.File, PREMIS.Event})
_KEYED = re.compile(r"(agent|term)-[a-z2-7]{16}")
_PLAIN_KINDS = (Kind.TEXT, Kind.NOTE, Kind.DATE)


def is_for_staff(field: Field, value: Value) -> bool:
    """Whether the field table itself keeps a value, or a member of it, from the public."""
    if field.staff_only:
        return True
    return isinstance(value, Part) and any(term in STAFF_ONLY_TERMS for term in _terms_in(value))


def _terms_in(part: Part) -> Iterator[NamedNode]:
    for term, value in part.statements:
        yield term
        if isinstance(value, Part):
            yield from _terms_in(value)


def write_note(parent: Element, field: Field, value: Value, context: Context) -> Element:
    note = etree.SubElement(parent, "odd")
    if context.dialect.note_type:
        note.set(context.dialect.note_type, field.name.replace("_", "-"))
    mark(note, "typed", field.name)
    etree.SubElement(note, "head").text = field.label()
    write_paragraphs(note, _shown(value, context))
    if (
        isinstance(value, Literal)
        and is_text(value)
        and take_text(note, paragraphs=True, keep=True) == value.value
    ):
        if value.language:
            mark_language(note, value.language)
    else:
        mark(note, "value", json.dumps(_encoded(value, context), ensure_ascii=False, separators=(",", ":")))
    return note


def read_note(note: Element, context: Context) -> tuple[Field, Value] | None:
    """None if its marks cannot be understood, so that it is read as an ordinary note."""
    marked = etree.Element("odd", {SPARE: note.get(SPARE, "")})
    field, encoded = UNIT_FIELDS.get(take_mark(marked, "typed")), take_mark(marked, "value")
    if field is None:
        return None
    if not encoded:
        words = take_text(note, paragraphs=True, keep=True)
        return (
            (field, text(words, language_of(marked, None))) if words and field.kind in _PLAIN_KINDS else None
        )
    try:
        return field, _decoded(json.loads(encoded), context)
    except (ValueError, TypeError, RecursionError):
        return None


def _shown(value: Value, context: Context) -> str:
    if isinstance(value, Part):
        members = (
            (BY_TERM[term].label() if term in BY_TERM else "", _shown(inner, context).replace("\n", "; "))
            for term, inner in value.statements
            # A typed value beside its wording would only repeat it.
            if term != RDF.type and (term != RDF.value or is_text(inner) or len(value.statements) == 1)
        )
        return "\n".join(f"{label}: {shown}" if label else shown for label, shown in sorted(members))
    entity = entity_of(value, context)
    return name_of(entity) if entity else value.value


def _encoded(value: Value, context: Context, *, with_entity: bool = True) -> list[Any]:
    if isinstance(value, Literal):
        return (
            ["text", value.value, value.language]
            if is_text(value)
            else ["typed", value.value, value.datatype.value]
        )
    if isinstance(value, Part):
        return ["part", sorted(([t.value, _encoded(v, context)] for t, v in value.statements), key=str)]
    if with_entity and (entity := entity_of(value, context)):
        naming = (
            [t.value, _encoded(v, context, with_entity=False)]
            for t, v in set(entity.statements)
            if t in _NAMING
        )
        return ["entity", value.value.rpartition("/id/")[2], sorted(naming, key=str)]
    return ["link", value.value]


def _decoded(encoded: Any, context: Context) -> Value:
    match encoded:
        case ["text", str(words), language]:
            return text(words, language)
        case ["typed", str(written), str(datatype)]:
            return Literal(written, datatype=NamedNode(datatype))
        case ["link", str(address)] if NamedNode(address) not in _OWN_CLASSES:
            return NamedNode(address)
        case ["part", list(members)]:
            return Part((t, v) for t, v in _statements(members, context) if t not in _STRUCTURE)
        case ["entity", str(name), list(members)] if not name.startswith(f"{context.job.base}id/"):
            iri = iri_of(context.job.base, name) if _KEYED.fullmatch(name) else NamedNode(name)
            naming = [(t, v) for t, v in _statements(members, context) if t in _NAMING]
            return context.holdings.refer(Resource(iri, naming))
    raise ValueError("not a value")


def _statements(members: list[Any], context: Context) -> list[tuple[NamedNode, Value]]:
    return [(NamedNode(term), _decoded(value, context)) for term, value in members]
