"""Elements that name an agent, a concept or a language."""

from lxml import etree
from pyoxigraph import Literal, NamedNode

from crosswalks.ead import layout
from crosswalks.ead.dialect import Context, Shape
from crosswalks.ead.prose import plain_text, squeezed, take_text, tidy
from crosswalks.ead.shapes import Taken, language_of, mark_language
from crosswalks.xml.trees import Element
from crosswalks.xml.writing import xml_safe
from ontology.entities import FAMILY, ORGANIZATION, PERSON, agent, concept, name_of
from ontology.languages import iso639_2, language_concept
from ontology.model import Resource, Value
from ontology.terms import FG, FOAF, RDF, SKOS, text
from ontology.triples import value_key
from ontology.value_lists import ValueList

NAMES = "name|persname|corpname|famname"
_KINDS = {"persname": PERSON, "corpname": ORGANIZATION, "famname": FAMILY}


def entity_of(value: Value, context: Context) -> Resource | None:
    return context.holdings.entities.get(value) if isinstance(value, NamedNode) else None


def names_of(entity: Resource) -> list[Literal]:
    return sorted(entity.literals(FOAF.name) or entity.literals(SKOS.prefLabel), key=str)


def name_key(entity: Resource) -> str:
    return value_key(Literal(name_of(entity)))


class Term(Shape):
    """A concept, of a `kind` if it is a place or a period. `number` is the attribute that is written."""

    name_term = SKOS.prefLabel
    skips_apart = True

    def __init__(self, kind: NamedNode | None = None, *, number: str = "authfilenumber") -> None:
        self.kind, self.number = kind, number

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        versions = []
        if len(element):
            for address in element.iterchildren("address"):
                address.set(layout.HOLE, address.get(layout.HOLE, layout.APART))
            versions = [v for v in element.iterchildren("language") if not layout.is_set_apart(v)]
        wording = plain_text(versions[0] if versions else element)
        name = wording or squeezed(element.get("normal", ""))
        number = squeezed(element.get("authfilenumber") or element.get("identifier") or "")
        if not name and not number:
            return None
        language = language_of(versions[0] if versions else element, context.language)
        source = squeezed(element.get("source", "")) if number else ""
        mention = (self, element.tag, name, source, number, language, context.is_hidden)
        if versions or mention not in context.memory:
            entity = self._entity(element, context.job.base, name, source, number, language)
            others = (text(plain_text(other), language_of(other, context.language)) for other in versions[1:])
            entity.statements += [(self.name_term, other) for other in others if other.value]
            held = self._refer(entity, context)
            context.memory[mention] = (held.iri, name_of(held), name_key(held))
        iri, held_name, held_key = context.memory[mention]
        if not (number or versions or keep) and wording == held_name:
            take_text(element)
            return iri, layout.NAME + held_key
        tidy(element)
        return iri, layout.NUMBERED + held_key

    def _refer(self, entity: Resource, context: Context) -> Resource:
        """Mentions of one number may be worded differently, and a closed wording must not become its name."""
        # Of each one mentioned so far, whether any mention was open.
        is_open = context.memory.setdefault(Term, {})
        was_open = is_open.get(entity.iri, entity.iri in context.holdings.entities)
        is_open[entity.iri] = was_open or not context.is_hidden
        is_numbered = bool(entity.values(FG.authorityNumber))
        if context.is_hidden and was_open and is_numbered:
            entity.remove(self.name_term)
        held = context.holdings.entities[context.holdings.refer(entity)]
        if not context.is_hidden and not was_open:
            held.replace(self.name_term, *names_of(entity))
        return held

    def _entity(
        self, element: Element, base: str, name: str, source: str, number: str, language: str | None
    ) -> Resource:
        return concept(base, name, self.kind, authority=source, number=number, language=language)

    def accepts(self, value: Value, context: Context) -> bool:
        entity = entity_of(value, context)
        if entity is None or entity.values(SKOS.inScheme):
            return False
        return set(entity.links(RDF.type)) == {SKOS.Concept, self.kind or SKOS.Concept}

    def write(self, element: Element, value: Value, context: Context) -> None:
        entity = entity_of(value, context)
        assert entity is not None
        if number := entity.text(FG.authorityNumber):
            if source := entity.text(FG.authority):
                element.set("source", xml_safe(source))
            element.set(self.number, xml_safe(number))
        names = names_of(entity)
        if len(names) > 1:
            names.sort(key=lambda name: self._rank(name, entity, element, context))
        if context.dialect.language and len(names) > 1 and all(name.language for name in names):
            for name in names:
                version = etree.SubElement(element, "language", langcode=iso639_2(name.language) or "und")
                version.text = xml_safe(name.value)
        elif names:
            element.text = xml_safe(names[0].value)
            if names[0].language != context.language:
                mark_language(element, names[0].language)

    def _rank(self, name: Literal, entity: Resource, element: Element, context: Context) -> tuple[bool, ...]:
        """First comes the name that the entity's IRI follows from, so that it is the same entity again."""
        is_key = self._entity(element, context.job.base, name.value, "", "", None).iri == entity.iri
        return not is_key, name.language != context.dialect.language, name.value != name_of(entity)


class Agent(Term):
    """A person, body or family. An element called `name` is renamed for the agent's kind."""

    name_term = FOAF.name

    def _entity(
        self, element: Element, base: str, name: str, source: str, number: str, language: str | None
    ) -> Resource:
        kind = _KINDS.get(str(element.tag), self.kind)
        return agent(base, name, kind, authority=source, number=number, language=language)

    def accepts(self, value: Value, context: Context) -> bool:
        entity = entity_of(value, context)
        return entity is not None and FOAF.Agent in entity.links(RDF.type)

    def write(self, element: Element, value: Value, context: Context) -> None:
        super().write(element, value, context)
        if element.tag == "name" or element.tag in _KINDS:
            entity = entity_of(value, context)
            kinds = entity.links(RDF.type) if entity else []
            unknown = next((tag for tag, kind in _KINDS.items() if kind == self.kind), "name")
            element.tag = next((tag for tag, kind in _KINDS.items() if kind in kinds), unknown)


class Listed(Shape):
    """A value of one of the built-in lists, by its code or any of its labels."""

    def __init__(self, values: ValueList, language: str) -> None:
        self.values, self.language = values, language

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        if wording := plain_text(element):
            tidy(element)
            return context.holdings.refer(self.values.concept(context.job.base, wording)), layout.KEPT
        return None

    def accepts(self, value: Value, context: Context) -> bool:
        entity = entity_of(value, context)
        return entity is not None and self.values.scheme in entity.links(SKOS.inScheme)

    def write(self, element: Element, value: Value, context: Context) -> None:
        entity = entity_of(value, context)
        assert entity is not None
        element.text = xml_safe(name_of(entity, self.language))


class Language(Shape):
    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        named = squeezed(element.get("langcode", "")) or plain_text(element)
        if not named:
            return None
        if (self, named) not in context.memory:
            context.memory[self, named] = context.holdings.refer(language_concept(context.job.base, named))
        tidy(element)
        return context.memory[self, named], layout.KEPT

    def accepts(self, value: Value, context: Context) -> bool:
        return entity_of(value, context) is not None

    def write(self, element: Element, value: Value, context: Context) -> None:
        entity = entity_of(value, context)
        assert entity is not None
        if code := iso639_2(entity):
            element.set("langcode", code)
        element.text = xml_safe(name_of(entity))


AGENT, TERM, LANGUAGE = Agent(), Term(), Language()
