"""The rules of the field table, checked directly. shapes.py publishes the same rules as SHACL."""

import re
from calendar import isleap
from collections.abc import Callable, Iterable, Iterator

from pyoxigraph import Literal, NamedNode

from ontology.entities import name_of
from ontology.fields import ALL, Field, Kind
from ontology.findings import Finding
from ontology.model import Holdings, Part, Resource, Statement, Unit, Value
from ontology.profiles.profile import list_places, place_of
from ontology.terms import FOAF, PREMIS, RDF, SKOS, XSD

WRONG_KIND, REPEATED = "wrong-value-kind", "single-value-repeated"
ENTITY_CLASSES = {Kind.AGENT: FOAF.Agent, Kind.CONCEPT: SKOS.Concept}
NUMBER_FORMS = {
    XSD.integer: re.compile(r"[+-]?[0-9]+"),
    XSD.decimal: re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)"),
    XSD.double: re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"),
}
_DATE = r"(-?[0-9]{4,9})-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"
_ZONE = r"(?:Z|[+-][01][0-9]:[0-5][0-9])?"
_DAY = re.compile(_DATE + _ZONE)
_TIME = re.compile(_DATE + r"T(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?" + _ZONE)

Accepts = Callable[[Value], bool]
Rules = dict[NamedNode, tuple[Field, Accepts]]


def check_holdings(holdings: Holdings) -> list[Finding]:
    """One error for each field that has a value of the wrong kind, or several where one is allowed."""
    places: dict[tuple[str, Field], dict[str, None]] = {}
    for code, field, resource in breaches(holdings):
        places.setdefault((code, field), {})[_place(resource)] = None
    return [
        Finding(code, "error", _message(code, field), list_places(list(found), every=True))
        for (code, field), found in places.items()
    ]


def breaches(holdings: Holdings) -> Iterator[tuple[str, Field, Resource]]:
    """The code, field and resource of every breach. One inside a part is its owner's."""
    tests = _tests(holdings)
    rules = {field.term: (field, tests[field.kind]) for field in ALL}
    for resource in _resources(holdings):
        for code, field in _breaches_in(resource.statements, rules):
            yield code, field, resource


def _resources(holdings: Holdings) -> Iterator[Resource]:
    for unit in holdings.units():
        yield unit
        yield from unit.files
        yield from unit.versions
    yield from holdings.entities.values()
    yield from holdings.events


def _breaches_in(statements: Iterable[Statement], rules: Rules) -> Iterator[tuple[str, Field]]:
    first_values: dict[str, Value] = {}
    for term, value in statements:
        if type(value) is Part:
            yield from _breaches_in(value.statements, rules)
        if rule := rules.get(term):
            field, accepts = rule
            if not accepts(value):
                yield WRONG_KIND, field
            if field.single and first_values.setdefault(field.name, value) != value:
                yield REPEATED, field


def _tests(holdings: Holdings) -> dict[Kind, Accepts]:
    tests: dict[Kind, Accepts] = {
        Kind.TEXT: _is_literal,
        Kind.NOTE: _is_literal,
        Kind.DATE: _is_literal,
        Kind.DAY: _calendar_test(XSD.date, _DAY),
        Kind.TIME: _calendar_test(XSD.dateTime, _TIME),
        Kind.NUMBER: _is_number,
        Kind.LINK: lambda value: type(value) is NamedNode,
        Kind.PART: lambda value: type(value) is Part,
    }
    return tests | {kind: _entity_test(holdings, of_class) for kind, of_class in ENTITY_CLASSES.items()}


def _entity_test(holdings: Holdings, entity_class: NamedNode) -> Accepts:
    """A link may lead out of the holdings, but not to something in them of another class."""
    others = {iri for iri, entity in holdings.entities.items() if entity_class not in entity.links(RDF.type)}
    others.update(unit.iri for unit in holdings.units())
    others.update(resource.iri for resource in (*holdings.files(), *holdings.events))
    return lambda value: type(value) is NamedNode and value not in others


def _calendar_test(datatype: NamedNode, form: re.Pattern[str]) -> Accepts:
    def accepts(value: Value) -> bool:
        found = type(value) is Literal and value.datatype == datatype and form.fullmatch(value.value)
        if not found:
            return False
        year, month, day = found.groups()
        if month == "02":
            return int(day) <= 28 + isleap(int(year))
        return day != "31" or month not in ("04", "06", "09", "11")

    return accepts


def _is_literal(value: Value) -> bool:
    return type(value) is Literal


def _is_number(value: Value) -> bool:
    if type(value) is not Literal:
        return False
    form = NUMBER_FORMS.get(value.datatype)
    return bool(form and form.fullmatch(value.value))


def _place(resource: Resource) -> str:
    if isinstance(resource, Unit):
        return place_of(resource)
    return name_of(resource) or resource.text(PREMIS.originalName) or resource.iri.value


def _message(code: str, field: Field) -> str:
    named = f"“{field.label()}” ({field.term.value})"
    if code == REPEATED:
        return f"{named} can have only one value. Remove the others."
    return f"{named} must be {field.kind.value}. Correct the value, or remove it."
