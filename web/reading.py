"""One request's reading of one state of the archive, in one language."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from babel.dates import format_date
from babel.numbers import format_decimal
from flask import render_template, request
from pyoxigraph import Literal, NamedNode

from crosswalks.ead.links import links_within
from ontology.fields import BY_NAME
from ontology.model import Described, Resource
from ontology.preservation import event_type_of
from ontology.terms import DCTERMS, FG, FOAF, PREMIS, RDF, SKOS
from repository.search.schema import key_of
from repository.view import View
from web.languages import direction_of, reader_language, translate
from web.memory import memory_of
from web.site import site
from web.text import Text, preferring

_NAMING = (DCTERMS.title, FOAF.name, SKOS.prefLabel, PREMIS.originalName)
_STANDING_IN = (DCTERMS.identifier, DCTERMS.date, FG.authorityNumber, SKOS.notation)
_WEB_ADDRESS = re.compile(r"(https?|ftp)://|mailto:", re.I)


@dataclass(frozen=True, slots=True)
class Entry:
    """A unit as a line in a list."""

    name: Text
    code: Text
    dates: list[Text]
    level: Text
    has_files: bool
    has_children: bool


class Reading:
    def __init__(self, view: View | None = None) -> None:
        self.view = view or site().view()
        self.language = reader_language(site().settings.language)
        self.direction = direction_of(self.language)
        self.root = request.script_root
        self._own = f"{self.view.base}id/"
        self._records: dict[NamedNode, Resource] = {}
        self._arguments: dict[str, Any] = request.args.to_dict(flat=False) | {"lang": None}
        memory = memory_of(self.view, self.language, self.root)
        self._names, self._glimpses = memory.names, memory.glimpses

    def render(self, template: str, **values: Any) -> str:
        return render_template(template, r=self, _=self.say, **values)

    def say(self, english: str, **values: object) -> str:
        filled = {key: self.number(v) if isinstance(v, int) else v for key, v in values.items()}
        return translate(english, self.language).format(**filled)

    def label(self, field_name: str) -> str:
        field = BY_NAME[field_name]
        return translate(field.label(self.language), self.language)

    def number(self, number: int) -> str:
        return str(number) if number < 1000 else format_decimal(number, locale=self.language)

    def day(self, iso: str) -> str:
        try:
            return format_date(datetime.fromisoformat(iso), "long", locale=self.language)
        except ValueError:
            return iso

    def record(self, iri: NamedNode) -> Resource:
        """Empty, if nothing public is said of it."""
        if iri not in self._records:
            self._records[iri] = self.view.record(iri) or Resource(iri)
        return self._records[iri]

    def glimpse(self, iri: NamedNode, *terms: NamedNode) -> Resource:
        """Only these terms. An event may name a hundred thousand units."""
        key = (iri, *terms)
        if key not in self._glimpses:
            match: Any = self.view.graph.match
            self._glimpses[key] = Resource(iri, [(t, q.object) for t in terms for q in match(iri, t, None)])
        return self._glimpses[key]

    def parent_of(self, unit: NamedNode) -> NamedNode | None:
        return self.glimpse(unit, DCTERMS.isPartOf).link(DCTERMS.isPartOf)

    def href(self, iri: NamedNode) -> str:
        """Where a link to it goes, wherever the site is served. "" for what must not be a link."""
        if iri.value.startswith(self._own):
            return f"{self.root}/id/{iri.value[len(self._own) :]}"
        if iri.value.startswith(FG.iri):
            return f"{self.root}/ns#{iri.value[len(FG.iri) :]}"
        return iri.value if _WEB_ADDRESS.match(iri.value) else ""

    def key(self, iri: NamedNode) -> str:
        return key_of(iri, self.view.base)

    def search_href(self, **arguments: str | int) -> str:
        return f"{self.root}/search?{urlencode(arguments)}"

    def here(self, **changes: str | int | list[str] | None) -> str:
        """This page's address with other arguments. None takes one away."""
        arguments = self._arguments | changes
        return "?" + urlencode({key: value for key, value in arguments.items() if value is not None}, True)

    def texts(self, literals: Iterable[Literal]) -> list[Text]:
        return [Text.of(literal) for literal in preferring(literals, self.language)]

    def notes(self, owner: Described, literals: Iterable[Literal]) -> list[Text]:
        """With the links to the web that their finding aid had."""
        notes = []
        for note in preferring(literals, self.language):
            links = tuple(link for link in links_within(owner, note) if _WEB_ADDRESS.match(link.address))
            notes.append(replace(Text.of(note), links=links))
        return notes

    def first(self, resource: Resource, *terms: NamedNode, href: str = "") -> Text:
        """The best wording of the first of these terms that has any."""
        for term in terms:
            if literals := resource.literals(term):
                return Text.of(preferring(literals, self.language)[0] if literals[1:] else literals[0], href)
        return Text("")

    def name(self, iri: NamedNode) -> Text:
        """What to call it, as a link."""
        if iri not in self._names:
            self._names[iri] = self._name(iri)
        return self._names[iri]

    def entry(self, unit: Resource) -> Entry:
        level = unit.link(FG.level)
        return Entry(
            self._described(unit),
            self.first(unit, DCTERMS.identifier),
            self.texts(unit.literals(DCTERMS.date)),
            self.name(level).unlinked() if level else Text(""),
            bool(unit.values(FG.file)),
            bool(unit.values(FG.children)),
        )

    def _name(self, iri: NamedNode) -> Text:
        href = self.href(iri)
        if iri.value.startswith(self._own):
            known = self._records.get(iri) or self.glimpse(iri, DCTERMS.title)
            if known.values(DCTERMS.title):
                return self._described(known)
            if PREMIS.Event in (event := self.glimpse(iri, RDF.type)).links(RDF.type):
                return Text(self.say(event_type_of(event).capitalize()), self.language, href)
        record = self.record(iri)
        if not record.statements:
            return Text(iri.value, "", href)
        if not iri.value.startswith(self._own):
            href = self.search_href(about=self.key(iri))
        return self.first(record, *_NAMING, *_STANDING_IN, href=href) or self._untitled(href)

    def _described(self, unit: Resource) -> Text:
        href = self.href(unit.iri)
        return self.first(unit, DCTERMS.title, *_STANDING_IN, href=href) or self._untitled(href)

    def _untitled(self, href: str) -> Text:
        return Text(self.say("Untitled"), self.language, href)
