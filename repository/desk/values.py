"""A field's values as an archivist types them, and as the graph holds them."""

from collections.abc import Iterable
from dataclasses import dataclass

from pyoxigraph import Literal, NamedNode

from crosswalks.tables.values import entity_for, typed_value, wording_of
from ontology.checks import ENTITY_CLASSES
from ontology.entities import folded, name_of
from ontology.fields import BY_NAME, FIELDS, LANGUAGES, Field, Kind
from ontology.fields.agents import AGENT_FIELDS
from ontology.findings import FondsgraphError, refusal
from ontology.graph import is_entity
from ontology.languages import language_tag
from ontology.model import Holdings, Part, Resource, Value
from ontology.terms import DCTERMS, FG, FOAF, RDF, SKOS, text
from ontology.value_lists import VALUE_LISTS
from repository.desk.action import Action, clean, surviving
from repository.view import View

WORDED = (Kind.TEXT, Kind.NOTE, Kind.DATE)
NAME_TERMS = {Kind.AGENT: FOAF.name, Kind.CONCEPT: SKOS.prefLabel}


@dataclass(frozen=True, slots=True)
class Typed:
    """One value. `link` is the IRI of an agent or concept, and counts only while `words` is its name."""

    words: str
    language: str = ""
    link: str = ""


def fields_of(record: Resource) -> tuple[Field, ...]:
    return AGENT_FIELDS if is_entity(record) else FIELDS


def field_named(name: str, record: Resource) -> Field:
    known = [field.name for field in fields_of(record)]
    if name not in known:
        from difflib import get_close_matches

        near = get_close_matches(name, known, 3) or known[:12]
        raise refusal("unknown-field", f"There is no field “{name}” here. Try: {', '.join(near)}.")
    return BY_NAME[name]


def as_typed(view: View, field: Field, value: Value) -> Typed:
    if isinstance(value, Literal):
        words = clean(value.value)
        return Typed(words, value.language or "")
    if isinstance(value, Part):
        return Typed(wording_of(value, Holdings()))
    entity = view.record(value) if field.kind in NAME_TERMS else None
    return Typed(" ".join(name_of(entity).split()) if entity else value.value, link=value.value)


def typed_values(view: View, field: Field, values: Iterable[Value]) -> list[Typed]:
    return sorted({as_typed(view, field, value) for value in values}, key=lambda t: (t.language, t.words))


def values_for(action: Action, field: Field, typed: Iterable[Typed], held: list[Value]) -> list[Value]:
    """A value that reads as it did stays the very same one, and so keeps its markup."""
    kept = [(as_typed(action.view, field, value), value) for value in held]
    values: list[Value] = []
    for each in (each for each in typed if clean(each.words)):
        words, language = clean(each.words), each.language.strip().lower()
        same = [(old, value) for old, value in kept if (old.words, old.language) == (words, language)]
        is_linked = any(old.link == each.link for old, _ in same) or not each.link
        if same and is_linked:
            values += [value for old, value in same if old.link == each.link or not each.link]
        else:
            values.append(_new_value(action, field, Typed(words, language, each.link)))
    if field.single and len(set(values)) > 1:
        raise refusal(
            "single-value-repeated", "This field takes one value. Remove the others.", field.label()
        )
    return list(dict.fromkeys(values))


def _new_value(action: Action, field: Field, typed: Typed) -> Value:
    if field.kind in WORDED:
        tag = language_tag(typed.language) if typed.language else None
        if typed.language and not tag:
            message = f"“{typed.language}” is not a language. Give a code such as en, ka, he or uk."
            raise refusal("unknown-language", message, field.label())
        return text(typed.words, tag)
    if field.kind in NAME_TERMS:
        return _entity(action, field, typed)
    if field.kind is Kind.PART:
        message = "This value has parts, and cannot be typed. Export the unit as Turtle and edit that."
        raise refusal("wrong-value-kind", message, field.label())
    if value := typed_value(field.kind, typed.words):
        return value
    if field.term == DCTERMS.relation:
        return action.view.find(typed.words).iri
    raise _wrong_kind(field, typed)


def _wrong_kind(field: Field, typed: Typed) -> FondsgraphError:
    return refusal(
        "wrong-value-kind", f"“{typed.words}” is not {field.kind.value}. Correct it.", field.label()
    )


def _entity(action: Action, field: Field, typed: Typed) -> NamedNode:
    view = action.view
    if typed.words.startswith(f"{view.base}id/"):
        if (named := _held(view, field, typed.words)) is None:
            raise _wrong_kind(field, typed)
        return surviving(view, named).iri
    linked = _held(view, field, typed.link) if typed.link else None
    if linked and folded(name_of(linked)) == folded(typed.words):
        return surviving(view, linked).iri
    made = entity_for(field, " ".join(typed.words.split()), view.base)
    if held := action.change.record(made.iri):
        return surviving(view, held).iri
    if field.term not in VALUE_LISTS and field.term != DCTERMS.language:
        namesakes = _namesakes(action, field, made)
        if len(namesakes) == 1:
            return namesakes.pop()
    action.change.put(made)
    return made.iri


def _held(view: View, field: Field, reference: str) -> Resource | None:
    iri = view.iri_in(reference)
    record = view.record(iri) if iri else None
    return record if record and may_name(field, record) else None


def may_name(field: Field, entity: Resource) -> bool:
    """Members of staff are agents too, but a description that named one would make that agent public."""
    return ENTITY_CLASSES[field.kind] in entity.links(RDF.type) and entity.text(FG.authority) != "staff"


def _namesakes(action: Action, field: Field, made: Resource) -> set[NamedNode]:
    names = (text(name_of(made), language) for language in (None, *LANGUAGES))
    found = (
        other for name in names for other in action.change.workspace.having(NAME_TERMS[field.kind], name)
    )
    return {surviving(action.view, other).iri for other in found if suits(field, other)}


def suits(field: Field, entity: Resource) -> bool:
    """Whether to offer it: a place for a place, and no level or language for a subject."""
    if not may_name(field, entity) or field.kind is Kind.AGENT:
        return may_name(field, entity)
    kinds = {FG.Place, FG.Period}.intersection(entity.links(RDF.type))
    wanted = {DCTERMS.spatial: {FG.Place}, DCTERMS.temporal: {FG.Period}}.get(field.term, set())
    is_language = bool(entity.values(SKOS.notation) and entity.values(SKOS.exactMatch))
    return (
        kinds == wanted
        and not entity.values(SKOS.inScheme)
        and is_language == (field.term == DCTERMS.language)
    )


def look_up(view: View, field: Field, words: str, limit: int = 20) -> list[Resource]:
    """The agents or concepts with all these words in a name, those that start so first."""
    wanted = folded(words)
    ranked = []
    for quad in view.graph.match(None, NAME_TERMS[field.kind], None):
        name = folded(quad.object.value) if isinstance(quad.object, Literal) else ""
        if isinstance(quad.subject, NamedNode) and all(word in name for word in wanted.split()):
            ranked.append((not name.startswith(wanted), name, quad.subject.value))
    found: list[Resource] = []
    for iri in dict.fromkeys(iri for *_, iri in sorted(ranked)):
        entity = view.record(NamedNode(iri))
        if entity and suits(field, entity) and not entity.values(FG.mergedInto):
            found.append(entity)
        if len(found) == limit:
            break
    return found
