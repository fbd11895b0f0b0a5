"""M1 to M107, each going in and coming out."""

import base64
import hashlib
import re

import pytest
from lxml import etree

import fondsgraph
from crosswalks.aed.rules import SCHEMA_PATH
from tests.aed.documents import (
    COMPONENTS,
    PAYLOADS,
    everything,
    exported,
    ingested,
    load,
    outline,
    save,
    whole,
)
from tests.reference import SAMPLES, SHARED, needs_shared

XS = "{http://www.w3.org/2001/XMLSchema}"


@pytest.fixture(scope="module")
def trip(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trip")
    archive, source = fondsgraph.create(folder / "archive"), whole(copies=2)
    (top,) = ingested(archive, save(source, folder / "in")).roots
    return archive, top, load(save(source, folder / "in")), exported(archive, top, folder / "out")[0]


@pytest.fixture(scope="module")
def values_in_graph(trip):
    return {row["o"] for row in trip[0].query("SELECT ?o { ?s ?p ?o }")}


def test_the_list_is_m1_to_m107():
    assert sorted(COMPONENTS) == list(range(1, 108))


@pytest.mark.parametrize("index", range(1, 108), ids="M{}".format)
def test_component_goes_in_and_comes_out(index, trip, values_in_graph):
    _, _, source, result = trip
    path = COMPONENTS[index]
    given = source.xpath(path)
    assert given and len(result.xpath(path)) == len(given)
    if "@" in path or path.endswith("e.contact"):
        path += "" if "@" in path else "/text()"
        given = source.xpath(path)
        assert result.xpath(path) == given
        if path.rpartition("@")[2] in PAYLOADS:
            given = [hashlib.sha256(base64.b64decode(value)).hexdigest() for value in given]
        assert values_in_graph >= set(given)


def test_the_export_is_valid_and_changes_nothing(trip, tmp_path):
    archive, top, source, result = trip
    assert outline(result) == outline(source)
    etree.XMLSchema(file=str(SCHEMA_PATH)).assertValid(result)
    archive.export(top, tmp_path, format="aed")
    assert ingested(archive, tmp_path).status == "unchanged"


@pytest.mark.parametrize("target", ["sip", "sip.zip"])
def test_the_document_survives_a_georgian_package(trip, second_archive, tmp_path, target):
    archive, top, source, _ = trip
    (again,) = ingested(second_archive, archive.export(top, tmp_path / target).path).roots
    assert outline(exported(second_archive, again, tmp_path / "out")[0]) == outline(source)
    assert "M73-" not in everything(second_archive, public=True)


def test_what_concerns_people_is_for_staff(trip, tmp_path):
    archive, top, _, _ = trip
    written = etree.tostring(exported(archive, top, tmp_path, public=True)[0], encoding="unicode")
    for public in (everything(archive, public=True), written):
        shown = {int(index) for index in re.findall(r"M(\d+)-", public)}
        assert shown >= {7, 13, 47, 48, 49, 52, 69, 74}
        assert not shown & {*range(25, 31), 73, *range(99, 104)}


@needs_shared
def test_the_list_and_the_schema_agree_with_the_standard():
    original = (SHARED / "standards/originals/ukraine-aed-2010.txt").read_text(encoding="utf-8")
    rows = re.findall(r"^M(\d+)\t\S?\t+([A-Za-z._]+)\t+([01](?:-n)?)\t", original, re.M)
    declarations = {each.get("id"): each for each in etree.parse(SCHEMA_PATH).iterfind(".//*[@id]")}
    assert len(rows) == len(declarations) == 107
    for index, name, multiplicity in rows:
        declared = declarations[f"M{index}"]
        assert re.split("[/@]", COMPONENTS[int(index)])[-1] == declared.get("name") == name
        if declared.tag == f"{XS}attribute":
            assert (declared.get("use") == "required") == (multiplicity == "1"), index
        else:
            occurring = declared.getparent() if declared.getparent().tag == f"{XS}choice" else declared
            many = "-n" if occurring.get("maxOccurs") else ""
            assert occurring.get("minOccurs", "1") + many == multiplicity, index


@needs_shared
def test_the_sample(archive, tmp_path):
    (sample,) = (SAMPLES / "aed").glob("*.xml")
    assert ingested(archive, sample).created == 4
    assert [(line.code, line.level) for line in archive.tree()] == [
        ("Р-900", "Fonds"),
        ("1", "Sub-fonds"),
        ("42", "File"),
        ("17-од", "Item"),
    ]
    files = archive.query(
        "SELECT ?role ?name { ?u fg:file [ fg:payloadRole ?role ; premis:originalName ?name ] }"
    )
    assert {row["role"]: row["name"] for row in files} == {
        "document": "document.txt",
        "attachment": "attachment.png",
        "registration-card": "registration-card.txt",
        "content": "content.txt",
        "content-signature": "content-signature.p7s",
    }
    events = archive.query("SELECT ?t ?o { ?e a eventType:val ; prov:endedAtTime ?t ; premis:outcome ?o }")
    assert [(row["t"], row["o"][-3:]) for row in events] == [("2010-11-15T09:30:00", "suc")]
    names = archive.query("SELECT ?n { ?u fg:mentioned/foaf:name ?n } ORDER BY ?n", public=True)
    assert [row["n"].split()[0] for row in names] == ["Кооператив", "Прикладенко", "Тестенко"]
    assert "1000000099" in everything(archive, public=False)
    assert "1000000099" not in everything(archive, public=True)
    assert outline(exported(archive, "17-од", tmp_path / "out")[0]) == outline(load(sample))
