import random
from datetime import UTC, datetime

import pytest
from pyoxigraph import RdfFormat, Triple, parse, serialize

from ontology.closures import FILES, Closure, add_for_staff, close
from ontology.entities import agent
from ontology.findings import FondsgraphError
from ontology.graph import holdings_triples, read_holdings
from ontology.iris import iri_of, keyed_iri
from ontology.model import Holdings, Part, Unit, Version
from ontology.preservation import new_event, new_file, sha256_fixity
from ontology.terms import DCTERMS, FG, FOAF, PREMIS, PROV, RDF, text
from ontology.value_lists import LEVELS

BASE, OTHER = "https://archive.example/", "https://other.example/"


@pytest.fixture
def holdings():
    holdings = Holdings(origin="an-archive")
    board = holdings.refer(agent(BASE, "Harbour Board"))
    top = Unit(
        iri_of(BASE, "HB"), [(DCTERMS.title, text('A "quoted"\ntitle', "en")), (DCTERMS.creator, board)]
    )
    top.add(FG.level, holdings.refer(LEVELS.listed("fonds")))
    top.children = [
        Unit(iri_of(BASE, f"HB-{n}"), [(DCTERMS.identifier, text(f"00{n}"))]) for n in range(12, 0, -1)
    ]
    top.number, top.created = 2, "2020-01-01T00:00:00Z"
    top.versions = [Version(top.iri, [(DCTERMS.creator, board)], 1, "2019-01-01T00:00:00Z")]
    close(top, Closure(FILES, opens_on="2050-01-01", ground="Privacy"))
    add_for_staff(top, FG.qualifier, Part([(RDF.value, Part([(RDF.value, text("deep"))]))]))
    for name in ("b.png", "a.png"):
        top.files.append(new_file(keyed_iri(BASE, "file", name), name, None))
        top.files[-1].add(PREMIS.fixity, sha256_fixity("0" * 64))
    time = datetime(2020, 1, 1, tzinfo=UTC)
    holdings.events.append(new_event(keyed_iri(BASE, "event", "1"), "ingestion", time, [top.iri]))
    holdings.roots.append(top)
    return holdings


def contents(holdings):
    units = [
        (
            unit.iri,
            set(unit.statements),
            [child.iri for child in unit.children],
            [(file.iri, set(file.statements)) for file in unit.files],
            [(version.number, version.created, set(version.statements)) for version in unit.versions],
            (unit.number, unit.created),
        )
        for unit in holdings.units()
    ]
    others = {each.iri: set(each.statements) for each in (*holdings.entities.values(), *holdings.events)}
    return units, others, holdings.origin


def test_holdings_come_back_from_their_triples_in_any_order(holdings):
    triples = list(holdings_triples(holdings))
    random.Random(1).shuffle(triples)
    written = serialize(triples, format=RdfFormat.N_TRIPLES)
    assert b"_:" not in written
    assert contents(read_holdings(parse(written, RdfFormat.N_TRIPLES), BASE)) == contents(holdings)


def test_agents_take_the_receiving_archives_names(holdings):
    back = read_holdings(holdings_triples(holdings), OTHER)
    board = agent(OTHER, "Harbour Board").iri
    assert back.roots[0].links(DCTERMS.creator) == back.roots[0].versions[0].links(DCTERMS.creator) == [board]
    assert back.entities[board].text(FOAF.name) == "Harbour Board"


def test_a_graph_cannot_speak_of_other_units(holdings):
    held = iri_of(BASE, "held-already")
    extra = [Triple(held, DCTERMS.title, text("Changed")), Triple(holdings.events[0].iri, PROV.used, held)]
    assert contents(read_holdings([*holdings_triples(holdings), *extra], BASE)) == contents(holdings)


def test_a_cycle_is_refused(holdings):
    top = holdings.roots[0]
    with pytest.raises(FondsgraphError, match="hierarchy-cycle"):
        read_holdings(
            [*holdings_triples(holdings), Triple(top.iri, DCTERMS.isPartOf, top.children[0].iri)], BASE
        )
