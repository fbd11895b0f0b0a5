"""The export is built from the graph."""

from decimal import Decimal

import pytest
from pyoxigraph import NamedNode

from crosswalks.ead.description import read_description, write_description
from crosswalks.ead.typed_notes import UNIT_FIELDS
from ontology.entities import PERIOD, PERSON, PLACE, agent, concept
from ontology.fields import Kind, eadi
from ontology.findings import FondsgraphError
from ontology.languages import language_concept
from ontology.model import Holdings, Part, Unit
from ontology.terms import DCTERMS, FG, FOAF, RDF, day, decimal, text
from ontology.value_lists import VALUE_LISTS
from tests.ead.aids import again, codes, ead, facts, read, saved, tree, words, write
from tests.reference import SAMPLES, needs_shared, schema_errors

DID = """<unitid>T</unitid><unittitle label="Name">Old <emph>title</emph>, <unitdate normal="1900">1900</unitdate></unittitle>
<origination><persname source="x" authfilenumber="12" role="aut">Miller, A.</persname></origination>
<container type="box">1</container>"""
NOTES = """<scopecontent><head>Scope</head><p>Old scope</p></scopecontent>
<controlaccess><head>Terms</head><subject normal="Milling">Mills</subject></controlaccess>"""


@pytest.fixture
def holdings(job):
    return read(ead(DID, NOTES), job)


def test_an_edited_value_shows_in_its_place(holdings, job):
    unit = holdings.roots[0]
    unit.replace(DCTERMS.title, text("New <title>"))
    unit.replace(DCTERMS.description, text("One\n\nTwo"))
    unit.replace(FG.container, text("box 2"))
    root = tree(write(holdings, job))
    assert [(words(title), title.get("label")) for title in root.iter("unittitle")] == [
        ("New <title>", "Name")
    ]
    assert [words(part) for part in root.find(".//scopecontent")] == ["Scope", "One", "Two"]
    assert (root.findtext(".//container"), root.find(".//container").get("type")) == ("2", "box")
    assert root.findtext("archdesc/did/unitdate") == "1900"
    assert "Old" not in words(root)


def test_an_edited_date_loses_its_old_normal_form(holdings, job):
    holdings.roots[0].replace(DCTERMS.date, text("March 1931"))
    holdings.roots[0].remove(FG.earliest, FG.latest)
    root = tree(write(holdings, job))
    assert [(date.text, date.get("normal")) for date in root.iter("unitdate")] == [("March 1931", "1931-03")]
    assert words(root.find(".//unittitle")) == "Old title, 1900"


def test_a_removed_value_leaves_nothing(holdings, job):
    holdings.roots[0].remove(DCTERMS.subject, DCTERMS.creator, DCTERMS.description)
    written = write(holdings, job).read_text()
    assert not any(word in written for word in ("Mill", "controlaccess", "origination", "scope"))


def test_an_added_value_joins_its_kind(holdings, job):
    holdings.roots[0].add(DCTERMS.subject, holdings.refer(concept(job.base, "Grain")))
    (terms,) = tree(write(holdings, job)).iter("controlaccess")
    assert [words(term) for term in terms] == ["Terms", "Mills", "Grain"]


def test_a_relinked_agent_keeps_its_wording_and_shows_the_authority_name(holdings, job):
    record = agent(job.base, "Miller, Ann, 1900-1980", PERSON, authority="y", number="12")
    holdings.roots[0].replace(DCTERMS.creator, holdings.refer(record))
    (name,) = tree(write(holdings, job)).iter("persname")
    assert (name.text, name.get("role"), name.get("normal")) == (
        "Miller, A.",
        "aut",
        "Miller, Ann, 1900-1980",
    )


def test_another_agent_does_not_inherit_the_number(holdings, job):
    holdings.roots[0].replace(DCTERMS.creator, holdings.refer(agent(job.base, "Baker, Bo", PERSON)))
    (name,) = tree(write(holdings, job)).iter("persname")
    assert (name.text, name.get("authfilenumber")) == ("Baker, Bo", None)


def test_a_renamed_agent_shows(job):
    holdings = read(ead("<origination><persname><emph>A.</emph> Miller</persname></origination>"), job)
    holdings.entities[holdings.roots[0].link(DCTERMS.creator)].replace(FOAF.name, text("Ann Baker-Miller"))
    assert [words(name) for name in tree(write(holdings, job)).iter("persname")] == ["Ann Baker-Miller"]


@pytest.mark.parametrize(
    "layout", ["", "ead <c", "ead <p/>", 'ead <c><did _="title"/></c>', "x <!DOCTYPE c><c/>"]
)
def test_a_damaged_layout_loses_no_value(layout, holdings, job):
    holdings.roots[0].replace(FG.layout, text(layout))
    assert facts(again(holdings, job)) == facts(holdings)
    assert ("ead-layout-unreadable" in codes(job.findings)) == bool(layout)


def sample_value(field, holdings, base):
    if field.term in VALUE_LISTS:
        return holdings.refer(VALUE_LISTS[field.term].concept(base, "Odd kind"))
    if field.name.endswith("language"):
        return holdings.refer(language_concept(base, "geo"))
    kind = {"place": PLACE, "period": PERIOD}.get(field.name)
    values = {
        Kind.AGENT: lambda: holdings.refer(
            agent(base, f"{field.name} name", PERSON, authority="x", number=field.name)
        ),
        Kind.CONCEPT: lambda: holdings.refer(concept(base, f"{field.name} term", kind)),
        Kind.LINK: lambda: NamedNode(f"https://example.org/{field.name}?a=1&b=2"),
        Kind.PART: lambda: Part(
            [(RDF.value, decimal(Decimal("1.5"))), (FG.vertex, Part([(FG.latitude, text("a} \\b"))]))]
        ),
        Kind.NOTE: lambda: text(f"{field.name} <one>\nline\n\nმეორე", "ka"),
    }
    return values.get(field.kind, lambda: text(f"{field.name}-1"))()


@pytest.fixture
def everything(job):
    holdings = Holdings([Unit(job.new_iri(), children=[Unit(job.new_iri())])])
    for unit in holdings.units():
        unit.statements += [
            (field.term, sample_value(field, holdings, job.base)) for field in UNIT_FIELDS.values()
        ]
    holdings.roots[0].children[0].remove(FG.institutionCode)
    return holdings


@pytest.mark.parametrize("format", ["ead", "eadi"])
def test_every_field_goes_out_and_comes_back(format, everything, job):
    # EADI dates the file anew, and keeps some fields to staff.
    changing = [FG.closure, *(field.term for field in eadi.OF_DELIVERY)] if format == "eadi" else []
    assert facts(again(everything, job, format), *changing) == facts(everything, *changing)
    assert "ead-typed-note" in codes(job.findings)


@needs_shared
def test_units_without_a_layout_are_valid(everything, job):
    everything.roots[0].children += [
        Unit(job.new_iri()),
        Unit(job.new_iri(), [(DCTERMS.title, text("a\x0bb"))]),
    ]
    assert schema_errors("ead2002/ead.xsd", write(everything, job)) == []


def test_a_range_that_the_wording_does_not_give_is_kept(job):
    unit = Unit(job.new_iri(), [(DCTERMS.date, text("03/04/1950"))])
    unit.statements += [(FG.earliest, day("1950-04-03")), (FG.latest, day("1950-04-03"))]
    assert again(Holdings([unit]), job).roots[0].text(FG.earliest) == "1950-04-03"


def test_a_property_outside_the_field_table_is_reported(holdings, job):
    holdings.roots[0].add(NamedNode("https://example.org/shelf"), text("3"))
    write(holdings, job)
    assert [finding.code for finding in job.findings if "example.org/shelf" in finding.message] == [
        "ead-left-out"
    ]


def test_a_typed_note_cannot_place_a_unit(job):
    part = f'["part",[["{RDF.type.value}",["link","{FG.Unit.value}"]]]]'
    note = f"<odd altrender='{{typed=dimension}} {{value={part}}}'><p>Words</p></odd>"
    unit = read(ead(notes=note), job).roots[0]
    assert (unit.values(FG.dimension), unit.texts(FG.note)) == ([], ["Words"])


def test_several_top_units_are_refused(job):
    with pytest.raises(FondsgraphError, match="one top unit"):
        write(Holdings([Unit(job.new_iri()), Unit(job.new_iri())]), job)


@needs_shared
def test_a_unit_from_the_middle_is_a_valid_finding_aid(archive, second_archive, tmp_path):
    lower = '<c01><did><unitid>S</unitid></did><c02 level="item"><did><unitid>I</unitid></did></c02></c01>'
    archive.ingest(saved(tmp_path, ead(components=lower)))
    export = archive.export("S", tmp_path / "s.xml", format="ead").path
    assert schema_errors("ead2002/ead.xsd", export) == []
    assert tree(export).findtext("archdesc/dsc/c01/did/unitid") == "I"
    assert second_archive.ingest(export).inputs[0].created == 2
    assert second_archive.query('SELECT ?level { ?u dcterms:identifier "S" ; fg:level ?level }') == []


def test_an_archive_finds_its_own_export_unchanged(archive, tmp_path):
    archive.ingest(saved(tmp_path, ead(DID, NOTES, "<c><did><unittitle>Below</unittitle></did></c>")))
    assert (
        archive.ingest(archive.export("T", tmp_path / "t.xml", format="ead").path).inputs[0].status
        == "unchanged"
    )


@needs_shared
def test_one_description_of_a_georgian_package(job):
    holdings = Holdings()
    unit, states_closures = read_description(
        next(SAMPLES.glob("georgia/**/*_dmdVersion-2.xml")), holdings, job
    )
    assert not states_closures
    assert holdings.entities[unit.link(FG.theme)].text(FG.authority) == "ge-themes"
    assert unit.link(FG.author) == unit.link(DCTERMS.creator)
    unit.remove(FG.layout, FG.levelNumber)
    written = write_description(unit, holdings, job, level_number=4)
    assert schema_errors("ead2002/ead.xsd", written) == []
    assert words(tree(saved(job.scratch, written)).find(".//odd[@type='level-number']")) == "4"
    second, states_closures = read_description(job.scratch / "aid.xml", holdings, job)
    assert states_closures
    assert facts(Holdings([second])) == facts(Holdings([unit]))
