import io
from datetime import UTC, datetime

from lxml import etree

from crosswalks.premis import read_premis, write_premis
from crosswalks.xml.reading import parse_xml
from ontology.entities import PERSON, SOFTWARE, agent, name_of
from ontology.iris import iri_of, keyed_iri
from ontology.model import Holdings, Unit
from ontology.preservation import WARNING, event_type_of, new_event, new_file, sha256_fixity
from ontology.terms import FG, PREMIS, PROV, RDFS, integer, text
from tests.reference import CORPUS, needs_shared, schema_errors


def migrated(base):
    old, new = (new_file(keyed_iri(base, "file", name), name, None, "image/png") for name in ("a&b", "c"))
    new.statements += [(PROV.wasDerivedFrom, old.iri), (PREMIS.fixity, sha256_fixity("0" * 64))]
    new.statements += [(FG.width, integer(3)), (FG.pronom, text("fmt/11")), (PREMIS.size, integer(9))]
    holdings = Holdings([Unit(iri_of(base, "A"), files=[old, new])])
    event = new_event(
        keyed_iri(base, "event", "1"),
        "migration",
        datetime(2020, 1, 2, tzinfo=UTC),
        [old.iri],
        agents=[holdings.refer(agent(base, "Converter 2", SOFTWARE))],
        staff=[holdings.refer(agent(base, "Ann Example", PERSON))],
        outcome=WARNING,
        note="One <line>\nand another",
    )
    event.statements += [(PROV.generated, new.iri), (PREMIS.outcomeNote, text("Colours changed"))]
    holdings.events.append(event)
    return holdings


def written(holdings):
    stream = io.BytesIO()
    write_premis(stream, [*holdings.units(), *holdings.files()], holdings.events, holdings.entities)
    return stream.getvalue()


@needs_shared
def test_what_is_written_is_valid(job):
    assert schema_errors("premis/premis-v3-0.xsd", written(migrated(job.base))) == []


def test_events_agents_and_derivations_come_back(job):
    sent, received = migrated(job.base), Holdings(migrated(job.base).roots)
    old, new = received.files()
    new.remove(PROV.wasDerivedFrom)
    read_premis(etree.fromstring(written(sent)), received, {f.iri.value: f for f in (old, new)}.get, job)
    assert [(e.iri, set(e.statements)) for e in received.events] == [
        (e.iri, set(e.statements)) for e in sent.events
    ]
    assert received.entities.keys() == sent.entities.keys()
    assert new.links(PROV.wasDerivedFrom) == [old.iri]
    assert job.findings == []


def test_links_to_objects_that_are_not_written_are_left_out(job):
    holdings = migrated(job.base)
    holdings.events[0].add(PROV.used, iri_of(job.base, "elsewhere"))
    assert b"elsewhere" not in written(holdings)


@needs_shared
def test_archivematica_events_are_found_through_their_objects(job):
    bird = new_file(job.new_iri(), "bird.mp3", None)
    holdings = Holdings([Unit(job.new_iri(), files=[bird])])
    root = parse_xml(CORPUS / "premis/archivematica_premis.xml", job)
    read_premis(root, holdings, {"objects/bird.mp3": bird}.get, job)
    assert len(holdings.events) == len(root.findall("{*}event"))
    first, _ = (event for event in holdings.events if bird.iri in event.links(PROV.used))
    assert (event_type_of(first), first.text(PROV.endedAtTime)) == ("ingestion", "2019-07-04T22:46:07Z")
    assert [finding.code for finding in job.findings] == ["event-without-object"]


@needs_shared
def test_premis_2_inside_mets_keeps_unlisted_types_and_hides_people(job):
    holdings = Holdings([Unit(job.new_iri())])
    root = parse_xml(CORPUS / "mets/archivematica_production-aip-mets-file.xml", job)
    read_premis(root, holdings, lambda key: holdings.roots[0], job)
    assert "virus check" in {event.text(RDFS.label) for event in holdings.events}

    def names(term):
        return {name_of(holdings.entities[iri]) for event in holdings.events for iri in event.links(term)}

    assert "Archivematica" in names(PROV.wasAssociatedWith)
    assert any("username" in name for name in names(FG.performedBy))
    assert not any("username" in name for name in names(PROV.wasAssociatedWith))
