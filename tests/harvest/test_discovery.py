"""The dump, VoID, sitemaps and schema.org."""

import gzip
import json
from urllib.robotparser import RobotFileParser

import rdflib
from lxml import etree
from rdflib.namespace import VOID

import fondsgraph
from ontology.terms import FG
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import BASE, MARKUP, client_of, page, texts
from web import discovery


def described(client, path):
    (script,) = page(client, path).cssselect("script[type='application/ld+json']")
    return json.loads(script.text)


def test_the_dump_is_the_public_graph_and_void_describes_it(client, harbour, monkeypatch):
    monkeypatch.setattr(discovery, "_TRIPLES_AT_ONCE", 100)
    void, archive = rdflib.Graph().parse(data=client.get("/.well-known/void").text), rdflib.URIRef(BASE)
    with client.get(str(void.value(archive, VOID.dataDump))) as response:
        dump = rdflib.Graph().parse(data=gzip.decompress(response.data), format="nt")
    public = harbour.graph(public=True).serialize(format="nt")
    assert set(dump) == set(rdflib.Graph().parse(data=public, format="nt"))
    assert void.value(archive, VOID.triples).toPython() == len(dump) > 1000
    for partition in list(void.objects(archive, VOID.classPartition)) or [None]:
        members = list(dump.subjects(rdflib.RDF.type, void.value(partition, VOID["class"])))
        assert void.value(partition, VOID.entities).toPython() == len(members)


def test_the_archive_is_counted_once_for_each_state(tmp_path, monkeypatch):
    archive, counted, count = (
        fondsgraph.create(tmp_path / "archive", base_url=BASE),
        [],
        discovery._statistics,
    )
    monkeypatch.setattr(discovery, "_statistics", lambda view: counted.append(1) or count(view))
    deliver(archive, ead(c("Letters", c("Letter"), code="F-1"), code="F"))
    client = client_of(archive)

    def units():
        void = rdflib.Graph().parse(data=client.get("/void.ttl").text)
        partition = void.value(None, VOID["class"], rdflib.URIRef(FG.Unit.value))
        # The home page would not wait for the index.
        client.get("/search")
        return void.value(partition, VOID.entities).toPython(), texts(
            page(client, "/"), "a[href='/search'] b"
        )

    assert units() == units() == (3, ["3"]) and len(counted) == 1
    archive.close("F-1", ground="Personal data")
    assert units() == (1, ["1"]) and len(counted) == 2


def test_robots_find_every_public_unit_through_the_sitemaps(client, harbour, monkeypatch):
    monkeypatch.setattr(discovery, "UNITS_TO_A_SITEMAP", 50)
    robots = RobotFileParser()
    robots.parse(client.get("/robots.txt").text.splitlines())
    assert robots.can_fetch("any", f"{BASE}id/H") and not robots.can_fetch("any", f"{BASE}search?q=a")

    def places(address):
        return [each.text for each in etree.XML(client.get(address).data).iterfind("*/{*}loc")]

    sitemaps = places(*robots.site_maps())
    assert len(sitemaps) == 3 and client.get("/sitemap-4.xml").status_code == 404
    listed = [place for sitemap in sitemaps for place in places(sitemap)]
    assert listed == [BASE, *sorted(unit.iri for unit in harbour.tree(public=True))]


def test_pages_describe_themselves_in_schema_org(client):
    unit = described(client, "/id/H-2")
    assert (unit["@context"], unit["@type"]) == ("https://schema.org", "ArchiveComponent")
    assert (unit["name"], unit["temporalCoverage"]) == ("Soundings", "1920-01-01/1925-12-31")
    assert unit["isPartOf"] == [{"@type": "Collection", "@id": f"{BASE}id/H", "name": "Harbour records"}]
    creator = described(client, unit["creator"][0]["@id"])
    assert (creator["@type"], creator["name"]) == ("Person", "Reed, Tom")
    assert described(client, "/id/H")["inLanguage"] == ["en"]
    assert described(client, "/")["distribution"]["contentUrl"] == f"{BASE}dump.nt.gz"
    assert described(client, "/id/H-4")["name"] == MARKUP
