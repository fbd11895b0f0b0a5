"""The values of a row, put on its unit or agent."""

import re
from functools import lru_cache

from pyoxigraph import NamedNode

from crosswalks.job import Job
from crosswalks.tables.exact import ExactValues, value_key
from crosswalks.tables.notices import Notices
from crosswalks.tables.rules import CODES, Rule
from crosswalks.tables.values import entity_for, typed_value
from ontology.closures import add_for_staff
from ontology.fields import Field, Kind
from ontology.languages import language_tag
from ontology.model import Holdings, Resource, Statement, Value
from ontology.terms import DCTERMS, FG, text

_WORDED = (Kind.TEXT, Kind.NOTE)
_ENTITIES = (Kind.AGENT, Kind.CONCEPT)


class FieldFiller:
    def __init__(self, holdings: Holdings, job: Job, notices: Notices) -> None:
        self._holdings, self._job, self._notices = holdings, job, notices
        self._links: dict[tuple[str, ...], NamedNode] = {}
        self._tags: dict[str, str] = {}

    def language(self, wording: str, place: str) -> str:
        if wording not in self._tags:
            self._tags[wording] = language_tag(wording) or ""
        if not self._tags[wording]:
            message = f"“{wording}” is not a language that is known, so the text has none. Use its ISO code."
            self._notices.add("unknown-language", message, place)
        return self._tags[wording]

    def fill(
        self, resource: Resource, field: Field, rule: Rule, wording: str, language: str, place: str
    ) -> None:
        """`language` is that of the row."""
        if field.single and resource.values(field.term):
            self._set_aside(resource, field, wording, "takes one value", place)
            return
        for value in self._values(resource, field, rule, wording, language, place):
            if rule.staff and not field.staff_only:
                add_for_staff(resource, field.term, value)
            else:
                resource.statements.append(_shared(field.term, value))

    def restore(self, resource: Resource, field: Field, rule: Rule, wording: str, exact: ExactValues) -> bool:
        """Put back what an export kept for this value, if it is untouched."""
        key = value_key(field.name, wording, rule.language, "staff" if rule.staff else "")
        statements = exact.restore(key, self._holdings)
        resource.statements += only(statements or [], field.term, FG.closure)
        return statements is not None

    def link(self, field: Field, rule: Rule, wording: str) -> NamedNode:
        key = (field.name, wording, rule.kind, rule.authority, rule.language)
        if key not in self._links:
            self._links[key] = self._holdings.refer(entity_for(field, wording, self._job.base, rule))
        return self._links[key]

    def _values(
        self, resource: Resource, field: Field, rule: Rule, wording: str, language: str, place: str
    ) -> list[Value]:
        if field.kind in _WORDED:
            return [text(wording, rule.language or (None if field.name in CODES else language))]
        if field.kind is Kind.DATE:
            return [text(wording, rule.language)]
        if field.kind in _ENTITIES:
            wordings = languages_in(wording) if field.term == DCTERMS.language else [wording]
            return [self.link(field, rule, each) for each in wordings]
        if value := typed_value(field.kind, wording):
            return [value]
        if field.term == DCTERMS.relation and not rule.staff:
            resource.add(FG.relatedMaterial, text(wording, language))
        else:
            self._set_aside(resource, field, wording, f"takes {field.kind.value}", place)
        return []

    def _set_aside(self, resource: Resource, field: Field, wording: str, reason: str, place: str) -> None:
        resource.add(FG.staffNote, text(f"{field.label()}: {wording}"))
        message = f"“{field.label()}” {reason}. What does not fit is kept as a note for staff; correct it."
        self._notices.add("value-unfit", message, place)


@lru_cache(maxsize=8192)
def _shared(term: NamedNode, value: Value) -> Statement:
    """Values repeat down a column, and one statement serves all their rows."""
    return term, value


def only(statements: list[Statement], *terms: NamedNode) -> list[Statement]:
    return [statement for statement in statements if statement[0] in terms]


def languages_in(wording: str) -> list[str]:
    """“English, French” is two languages, and “Greek, Ancient” one."""
    names = [name for name in re.split(r"\s*[,;/]\s*", wording) if name]
    return names if len(names) > 1 and all(map(language_tag, names)) else [wording]
