"""The text of one value, and the RDF that it stands for."""

import re
import unicodedata
from datetime import datetime
from decimal import Decimal

from pyoxigraph import Literal, NamedNode

from crosswalks.tables.rules import Rule
from ontology.dates import parse_date
from ontology.entities import FAMILY, ORGANIZATION, PERIOD, PERSON, PLACE, agent, concept, folded, name_of
from ontology.fields import BY_TERM, Field, Kind
from ontology.languages import language_concept
from ontology.model import Holdings, Part, Resource, Value
from ontology.terms import DCTERMS, RDF, day, decimal, integer, moment
from ontology.value_lists import VALUE_LISTS, ValueList

AGENT_KINDS = {
    "person": PERSON,
    "family": FAMILY,
    "organization": ORGANIZATION,
    "organisation": ORGANIZATION,
    "corporate body": ORGANIZATION,
}
_CONCEPT_KINDS = {DCTERMS.spatial: PLACE, DCTERMS.temporal: PERIOD}
_NAME_AND_NUMBER = re.compile(r"(.+?)\s*\(([^()]+)\)", re.S)
_ADDRESS = re.compile(r"[a-z][a-z0-9+.-]+://\S|(urn|ark|doi|hdl|info|mailto):\S", re.I)


def entity_for(field: Field, wording: str, base: str, rule: Rule | None = None) -> Resource:
    """The agent or concept that a wording names."""
    if field.term in VALUE_LISTS:
        listed = VALUE_LISTS[field.term]
        return listed.concept(base, listed_code(listed, wording) or wording)
    if field.term == DCTERMS.language:
        return language_concept(base, wording)
    authority, number = rule.authority if rule else "", ""
    if authority:
        both = _NAME_AND_NUMBER.fullmatch(wording)
        wording, number = (both[1], both[2]) if both else ("", wording)
    language = (rule.language if rule else "") or None
    if field.kind is Kind.AGENT:
        kind = AGENT_KINDS.get(rule.kind) if rule else None
        return agent(base, wording, kind, authority=authority, number=number, language=language)
    kind = _CONCEPT_KINDS.get(field.term)
    return concept(base, wording, kind, authority=authority, number=number, language=language)


def listed_code(listed: ValueList, wording: str) -> str | None:
    return listed.code_for(wording) or listed.code_for(keyword(wording))


def keyword(wording: str) -> str:
    """A word from a list, without the ways in which it may be typed."""
    return folded(unicodedata.normalize("NFKC", wording)).rstrip(".")


def typed_value(kind: Kind, wording: str) -> NamedNode | Literal | None:
    """A link, number, day or time; None if the wording is not one."""
    try:
        if kind is Kind.LINK and _ADDRESS.match(wording):
            return NamedNode(wording.replace(" ", "%20"))
        if kind is Kind.NUMBER and re.fullmatch(r"-?[0-9]{1,18}(\.[0-9]{1,9})?", wording):
            return decimal(Decimal(wording)) if "." in wording else integer(int(wording))
        if kind is Kind.DAY and (date := parse_date(wording)).earliest and date.earliest == date.latest:
            return day(date.earliest)
        if kind is Kind.TIME:
            return moment(datetime.fromisoformat(wording))
    except ValueError:
        pass
    return None


def wording_of(value: Value, holdings: Holdings) -> str:
    if isinstance(value, Literal):
        return value.value
    if isinstance(value, Part):
        members = sorted(
            f"{BY_TERM[term].label()}: {wording_of(inner, holdings)}"
            if term in BY_TERM
            else wording_of(inner, holdings)
            for term, inner in value.statements
            if term != RDF.type
        )
        return "; ".join(members)
    entity = holdings.entities.get(value)
    return (name_of(entity) if entity else "") or value.value
