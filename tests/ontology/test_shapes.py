"""Ingest checks the rules directly, for speed. pySHACL, given the published shapes, must find the same."""

import random

import pyshacl
import pytest
from pyoxigraph import Literal, NamedNode, RdfFormat, serialize
from rdflib import SH, Graph

from ontology.checks import breaches, check_holdings
from ontology.entities import agent, concept
from ontology.fields import BY_NAME, FIELDS, Kind
from ontology.graph import holdings_triples
from ontology.model import Holdings, Part, Unit
from ontology.profiles import PROFILES
from ontology.shapes import SHAPE, shapes_graph
from ontology.terms import DCTERMS, FG, RDF, XSD, day, integer, text
from ontology.value_lists import LEVELS, VALUE_LISTS

BASE = "https://archive.example/"


def found_by_pyshacl(holdings, profile=None):
    data = Graph().parse(data=serialize(holdings_triples(holdings), format=RdfFormat.N_TRIPLES), format="nt")
    _, report, _ = pyshacl.validate(data, shacl_graph=shapes_graph(profile))
    found = set()
    for result in report.objects(None, SH.result):
        code, _, field = report.value(result, SH.sourceShape).removeprefix(SHAPE).partition(".")
        found.add((code, field, str(report.value(result, SH.focusNode))))
    return found


def values_of_every_kind(holdings):
    return [
        text("words"),
        day("2020-02-29"),
        day("2021-02-29"),
        Literal("2020-01-02T03:04:05Z", datatype=XSD.dateTime),
        integer(7),
        Literal("seven", datatype=XSD.integer),
        NamedNode("https://elsewhere.example/"),
        Part([(RDF.value, text("inner"))]),
        holdings.refer(agent(BASE, "Harbour Board")),
        holdings.refer(concept(BASE, "Shipping")),
    ]


def test_they_agree_on_each_kind_of_value_in_each_kind_of_field():
    holdings = Holdings()
    values = values_of_every_kind(holdings)
    names = (
        "title",
        "scope",
        "date",
        "earliest",
        "attached",
        "size",
        "creator",
        "subject",
        "related_unit",
        "closure",
    )
    assert {BY_NAME[name].kind for name in names} == set(Kind)
    for number, value in enumerate(values):
        holdings.roots.append(
            Unit(NamedNode(f"{BASE}id/{number}"), [(BY_NAME[n].term, value) for n in names])
        )
    levels = [(FG.level, holdings.refer(LEVELS.listed(code))) for code in ("fonds", "item")]
    holdings.roots.append(Unit(NamedNode(f"{BASE}id/twice"), levels))
    direct = {(code, field.name, resource.iri.value) for code, field, resource in breaches(holdings)}
    assert {code for code, _, _ in direct} == {"wrong-value-kind", "single-value-repeated"}
    assert found_by_pyshacl(holdings) == direct


def fitting_value(field, holdings, chance):
    if field.term in VALUE_LISTS:
        values = VALUE_LISTS[field.term]
        return holdings.refer(values.concept(BASE, chance.choice(["item", "fonds", "other", "bundle"])))
    if field.kind in (Kind.AGENT, Kind.CONCEPT):
        return holdings.refer((agent if field.kind is Kind.AGENT else concept)(BASE, "Name"))
    return NamedNode("https://elsewhere.example/") if field.kind is Kind.LINK else text("1900")


@pytest.mark.parametrize("name", PROFILES)
def test_they_agree_on_each_profile(name):
    chance, holdings = random.Random(name), Holdings()
    fields = [field for field in FIELDS if field.kind not in (Kind.PART, Kind.NUMBER, Kind.DAY, Kind.TIME)]
    for number in range(16):
        unit = Unit(NamedNode(f"{BASE}id/{number}"))
        chosen = [field for field in fields if field.name in PROFILES[name].fields and chance.random() < 0.7]
        unit.statements = [(field.term, fitting_value(field, holdings, chance)) for field in chosen]
        holdings.roots.append(unit)
    direct = {(code, field, unit.iri.value) for code, field, unit in PROFILES[name].breaches(holdings)}
    assert direct
    assert found_by_pyshacl(holdings, name) == direct


def test_a_finding_names_the_field_and_the_unit():
    unit = Unit(
        NamedNode(f"{BASE}id/1"), [(DCTERMS.identifier, text("HB-1")), (DCTERMS.creator, text("Board"))]
    )
    [finding] = check_holdings(Holdings([unit]))
    assert (finding.code, finding.location) == ("wrong-value-kind", "HB-1")
    assert "“Creator”" in finding.message
