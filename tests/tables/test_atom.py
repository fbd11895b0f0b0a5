"""AtoM's own templates, and the sample."""

import pytest

import fondsgraph
from ontology.closures import DESCRIPTION
from ontology.entities import ORGANIZATION, PERSON, name_of
from ontology.terms import FG, RDF
from tests.reference import CORPUS, SAMPLES, needs_shared
from tests.tables.sheets import Reading

UNITS = {
    SAMPLES / "tables/inventory.csv": 5,
    CORPUS / "csv/atom_example_authority_records.csv": 0,
    CORPUS / "csv/atom_example_information_objects_isad.csv": 2,
    CORPUS / "csv/atom_example_information_objects_rad.csv": 2,
    CORPUS / "csv/atom_import_order.csv": 34,
    CORPUS / "csv/ugt_ejemplo_descripcion_archivistica.csv": 6,
}


@needs_shared
@pytest.mark.parametrize("path", UNITS, ids=lambda path: path.stem)
def test_each_ingests_once_and_the_same_through_its_guessed_mapping(path, archive, tmp_path):
    (first,) = archive.ingest(path).inputs
    assert (first.status, first.created) == ("ingested", UNITS[path])
    assert archive.ingest(path).inputs[0].status == "unchanged"
    fondsgraph.map(path, tmp_path / "mapping.toml")
    assert archive.ingest(path, mapping=tmp_path / "mapping.toml").inputs[0].status == "unchanged"


@needs_shared
def test_the_isad_template_is_recognised_whole():
    reading = Reading(CORPUS / "csv/atom_example_information_objects_isad.csv")
    assert reading.findings == []
    assert reading.tree() == "F1(IT-1)"
    assert reading.values("title") == ["Example fonds@en"]
    assert reading.values("creator") == ["Accumulator (ISAD 3.2.1)", "Creator (ISAD 3.2.1)"]
    assert reading.values("edtf") == ["2015-01-01/2016-12-31", "2016"]
    assert len(reading.values("note")) == len(reading.values("publications")) == 2
    assert reading.values("creator", 1) == []
    assert [DESCRIPTION in [c.scope for c in reading.closures(n)] for n in (0, 1)] == [False, True]


@needs_shared
def test_authority_records_are_agents():
    reading = Reading(CORPUS / "csv/atom_example_authority_records.csv")
    agents = {name_of(entity): entity for entity in reading.holdings.entities.values()}
    person, body = agents["Example person (ISAAR 5.1.2)"], agents["Example Corporation (ISAAR 5.1.2)"]
    assert (reading.holdings.authoritative, reading.units, reading.findings) == (True, [], [])
    assert PERSON in person.links(RDF.type)
    assert ORGANIZATION in body.links(RDF.type)
    assert len(person.values(FG.parallelName)) == 2


def test_an_authority_record_describes_the_creator_of_that_name(archive, sheet):
    archive.ingest(sheet("legacyId,title,eventActors", "1,Letters,Nino Beri"))
    archive.ingest(sheet("typeOfEntity,authorizedFormOfName,history", "Person,Nino Beri,A pilot"))
    query = "SELECT ?h { ?unit dcterms:creator [ a foaf:Person ; fg:history ?h ] }"
    assert archive.query(query, public=True) == [{"h": "A pilot"}]


def test_a_further_row_with_another_culture_is_a_translation(read):
    reading = read("legacyId,parentId,title,culture", "1,,Port,en", "1,,Порт,uk", "2,1,Log,en")
    assert (len(reading.units), reading.values("title")) == (2, ["Port@en", "Порт@uk"])


def test_other_events_are_not_the_units_dates(read):
    reading = read("title,eventTypes,eventDates,eventActors", "A,Creation|Publication,1900|1950,NULL|Press")
    assert (reading.values("edtf"), reading.values("note")) == (["1900"], ["Publication: 1950"])
    assert (reading.values("creator"), reading.values("publisher")) == ([], ["Press"])


def test_a_parent_id_may_be_from_an_earlier_file(archive, sheet):
    archive.ingest(sheet("legacyId,parentId,identifier,title", "7,,F,Fonds", "8,7,7,Seventh"))
    archive.ingest(sheet("legacyId,parentId,identifier,title", "9,7,L,Later"))
    assert [(line.depth, line.code) for line in archive.tree()] == [(0, "F"), (1, "7"), (1, "L")]
