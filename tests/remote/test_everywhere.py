"""One suite for the embedded store and both servers: ingest, hierarchy, export, harvest and the desk."""

import re
from datetime import UTC, datetime

import pytest
from lxml import etree
from pyoxigraph import Literal, NamedNode
from rdflib import DCTERMS as TERMS
from rdflib import URIRef

import fondsgraph
from ontology.iris import iri_of
from ontology.terms import FG, GEO, XSD
from repository.archive import Archive
from tests.remote.material import SECRET, made_on, papers, quads_of, site_of
from tests.repository.finding_aids import c, deliver, ead, outline
from tests.web.harbour import BASE, alter, page, texts

LETTERS = 10_020
OUTLINE = ["Papers", "  Letters", "    წერილი", "    מכתב", "  Diary", f"  Inquiry {SECRET}"]


@pytest.fixture(scope="module")
def large(engine, tmp_path_factory):
    """More children in one list than Virtuoso gives rows. No test changes it."""
    archive = made_on(engine, tmp_path_factory.mktemp("large"))
    letters = [f'<c level="item"><did><unittitle>L{n}</unittitle></did></c>' for n in range(LETTERS)]
    report = deliver(archive, ead(c("Letters", *letters, code="W-1"), c(SECRET, internal=True), code="W"))
    assert report.created == LETTERS + 3
    return archive


def test_a_large_subtree_is_exported_whole_and_in_order(large, tmp_path):
    written = etree.parse(large.export("W", tmp_path / "w.xml", format="ead", public=True).path)
    titles = [title.text for title in written.iter("{*}unittitle")]
    assert titles == ["Papers", "Letters", *(f"L{n}" for n in range(LETTERS))]


def test_a_large_subtree_is_paged_and_placed(large):
    view, letters = Archive(large.path).public_view(), iri_of(BASE, "W-1")
    last = [view.record(iri) for iri in view.children(letters, LETTERS - 2, 50)]
    assert [view.position(unit) for unit in last] == [LETTERS - 1, LETTERS]
    assert view.child_count(letters) == LETTERS
    assert view.ancestors(last[0].iri) == [iri_of(BASE, "W"), letters]


def test_a_large_result_is_whole(large):
    pattern = f"?unit dcterms:isPartOf <{BASE}id/W-1> ; dcterms:title ?title"
    titles = sorted(f"L{n}" for n in range(LETTERS))
    ordered = large.query(f"SELECT ?title {{ {pattern} }} ORDER BY STR(?title)", public=True)
    assert [row["title"] for row in ordered] == titles
    late = large.query(f"SELECT ?title {{ {pattern} }} ORDER BY STR(?title) OFFSET 10010 LIMIT 5")
    assert [row["title"] for row in late] == titles[10010:10015]
    assert len(large.query("SELECT ?parent { ?unit dcterms:isPartOf ?parent }", public=True)) == LETTERS + 1
    assert len(large.query(f"CONSTRUCT {{ ?unit a fg:Letter }} {{ {pattern} }}")) == LETTERS


def test_a_large_subtree_is_harvested_whole(large):
    identifiers, asked = [], "metadataPrefix=oai_dc"
    with site_of(large) as site:
        while asked:
            answer = etree.fromstring(site.get(f"/oai?verb=ListIdentifiers&{asked}").data)
            identifiers += [found.text for found in answer.iter("{*}identifier")]
            token = answer.findtext(".//{*}resumptionToken")
            asked = token and f"resumptionToken={token}"
    assert len(set(identifiers)) == len(identifiers) == LETTERS + 2


def test_ingest_again_and_a_new_delivery(archive):
    assert deliver(archive, papers()).created == 6
    assert outline(archive) == OUTLINE
    assert outline(archive, public=True) == OUTLINE[:-1]
    assert deliver(archive, papers()).status == "unchanged"
    report = deliver(archive, papers(c("Map", code="F-4")).replace("Diary", "Journal"))
    assert (report.created, report.updated) == (1, 1)
    assert outline(archive, public=True)[-2:] == ["  Journal", "  Map"]
    assert [hit.title for hit in archive.search("journal", public=True).hits] == ["Journal"]
    assert str(archive.graph().value(URIRef(f"{BASE}id/F-2"), TERMS.title)) == "Journal"
    # The codes are taken, in another case, and so are the slugs that would follow from them.
    assert deliver(archive, papers(code="f"), as_new=True).created == 6
    assert len({line.iri.lower() for line in archive.tree()}) == 13
    before = quads_of(archive)
    archive.rebuild()
    assert quads_of(archive) == before
    assert archive.audit().findings == []


def test_a_dry_run_sees_its_own_inputs_and_changes_nothing(archive, tmp_path):
    deliver(archive, papers())
    before = quads_of(archive)
    (tmp_path / "new.xml").write_text(papers(code="G"), encoding="utf-8")
    report = archive.ingest(tmp_path / "new.xml", tmp_path / "new.xml", parent="F-1", dry_run=True)
    assert [(each.status, each.created) for each in report.inputs] == [("ingested", 6), ("unchanged", 0)]
    assert quads_of(archive) == before


def test_the_desk_the_site_and_harvesters(archive):
    deliver(archive, papers())
    archive.edit("F-2", {"title": "Day book"})
    archive.move("F-2", "F-1", position=1)
    archive.add({"title": "Map", "identifier": "F-4", "level": "item"}, parent="F")
    assert outline(archive, public=True) == ["Papers", "  Letters", "    Day book", *OUTLINE[2:4], "  Map"]
    assert len(archive.history("F-2")) == 2
    with site_of(archive) as site:
        assert texts(page(site, "/id/F-2"), "h1") == ["Day book"]
        assert "Day book" in site.get("/search?q=quill").text
        archive.close("F-1", ground="Personal data")
        assert [site.get(f"/id/{slug}").status_code for slug in ("F", "F-2", "F-3")] == [200, 410, 404]
        for path in ("/id/F", "/search?q=quill", "/oai?verb=ListRecords&metadataPrefix=oai_dc"):
            assert not re.search(f"Day book|Quill, Nora|{SECRET}", (answer := site.get(path).text))
        assert answer.count('status="deleted"') == 4
        archive.reopen("F-1")
        assert "Day book" in site.get("/search?q=quill").text


def test_a_closure_ends_on_its_day(archive):
    deliver(archive, papers())
    archive.close("F-1", ground="Personal data", until="2999-01-01")
    now = [datetime(2998, 12, 31, 23, tzinfo=UTC)]
    with site_of(archive, clock=lambda: now[0]) as site:
        assert site.get("/id/F-1-1").status_code == 410
        now[0] = datetime(2999, 1, 1, tzinfo=UTC)
        assert texts(page(site, "/id/F-1-1"), "h1") == ["წერილი"]


def typed(lexical, datatype):
    return Literal(lexical, datatype=datatype)


AWKWARD = [
    *map(
        Literal,
        ("", " edges\n", "a\r\nb", "nul\0one\x01%41\uffff", '"\\u0041\\', "😀 ქ ע <&]]>", "ქ" * 40_000),
    ),
    Literal("ა" * 600_000, language="ka"),
    Literal("bell\x07", language="he"),
    *(typed("true", XSD.boolean), typed("1", XSD.integer), typed("9" * 30, XSD.integer)),
    *(typed("1.123456789012345678", XSD.decimal), typed("41.7", XSD.decimal), typed("0.1", XSD.double)),
    *(typed("-0500-01-01", XSD.date), typed("2020-01-01T00:00:00", XSD.dateTime), typed("soon", XSD.date)),
    *(typed("2020-01-01T00:00:00Z", XSD.dateTime), typed("POINT (1 2)", GEO.wktLiteral)),
    *(typed("5000000000", XSD.integer), typed("6000000000", XSD.decimal), typed("-7", XSD.decimal)),
    *(typed("no shape", GEO.wktLiteral), typed("x", NamedNode("https://ტიპი.example/"))),
    *map(NamedNode, ("nodeID://b1", "bif:now", "urn:fondsgraph:as:iri:x", "https://a.example/ქ?a&b")),
    NamedNode("https://a.example/" + "x" * 3000),
]


def test_every_value_comes_back_as_it_went_and_goes_when_removed(archive):
    deliver(archive, papers())
    before, unit = quads_of(archive), iri_of(BASE, "F-2")
    alter(archive, "F-2", *((FG.note, value) for value in AWKWARD))
    graph = Archive(archive.path).public_view().graph
    assert {quad.object for quad in graph.match(unit, FG.note, None)} == set(AWKWARD)
    assert [value for value in AWKWARD if not any(graph.match(None, FG.note, value))] == []
    assert {row["note"] for row in graph.query(f"SELECT ?note {{ {unit} fg:note ?note }}")} == set(AWKWARD)
    alter(archive, "F-2", without=[FG.note])
    assert quads_of(archive) == before
    assert archive.audit().findings == []


def test_a_purge_and_a_backup(archive, tmp_path):
    deliver(archive, papers())
    archive.withdraw("F-3", why="Ordered")
    archive.purge("F-3", why="Ordered")
    assert SECRET not in "".join(quads_of(archive))
    assert archive.backup(tmp_path / "backup").ok
    restored = fondsgraph.open(tmp_path / "backup")
    assert quads_of(restored) == quads_of(archive)
    restored.edit("F-2", {"title": "Only in the backup"})
    assert outline(archive) == OUTLINE[:-1]
