import re

import pytest
from lxml import etree

from crosswalks.ead.conform import violations
from crosswalks.registry import detect
from ontology.entities import name_of
from ontology.fields import BY_NAME
from ontology.terms import DCTERMS, FG, text
from tests.ead.aids import again, codes, ead, facts, read, saved, tree, without_layouts, write

CONTROL = """<control><recordid instanceurl="https://aids.example/1">aid-1</recordid>
<filedesc><titlestmt><titleproper>An invented finding aid</titleproper></titlestmt></filedesc>
<maintenancestatus value="new"/>
<maintenanceagency countrycode="GE"><agencycode>GE-Exmp</agencycode><agencyname>Example</agencyname>
</maintenanceagency>
<conventiondeclaration><citation>ISAD(G)</citation></conventiondeclaration>
<maintenancehistory><maintenanceevent><eventtype value="created"/>
<eventdatetime standarddatetime="2020-01-02">2020</eventdatetime><agenttype value="human"/>
<agent>A. Example</agent></maintenanceevent></maintenancehistory></control>"""
RANGE = '<daterange><fromdate standarddate="1950-03">1950</fromdate><todate>1960</todate></daterange>'
BOXES = """<physdescstructured coverage="whole" physdescstructuredtype="carrier"><quantity>3</quantity>
<unittype>boxes</unittype><dimensions>30 cm</dimensions></physdescstructured>"""


def ead3(did="", notes=""):
    return f"""<ead xmlns="http://ead3.archivists.org/schema/">{CONTROL}
<archdesc level="fonds"><did><unittitle>Test</unittitle>{did}</did>{notes}</archdesc></ead>"""


def shown(holdings, field):
    values = holdings.roots[0].values(BY_NAME[field].term)
    return sorted(name_of(holdings.entities[v]) if v in holdings.entities else v.value for v in values)


def exported(content, job, format):
    path = write(read(content, job), job, format)
    assert violations(etree.parse(path).getroot(), format) == []
    written = etree.tostring(tree(path), encoding=str)
    return re.sub(r">\s+<", "><", re.sub(r' xmlns\S*="[^"]*"', "", written))


def access_point(markup):
    return f"<controlaccess>{markup}</controlaccess>"


VALUES = [
    ("", "", "finding_aid_id", ["aid-1"]),
    ("", "", "institution_code", ["GE-Exmp"]),
    ("", "", "rules", ["ISAD(G)"]),
    ('<unitid>A</unitid><unitid localtype="former">B</unitid>', "", "other_identifier", ["B"]),
    (f"<unitdatestructured>{RANGE}</unitdatestructured>", "", "date", ["1950-1960"]),
    (
        f"<unitdate>1950 to 1960</unitdate><unitdatestructured>{RANGE}</unitdatestructured>",
        "",
        "date",
        ["1950 to 1960"],
    ),
    (
        f"<unitdatestructured><dateset><datesingle>1900</datesingle>{RANGE}</dateset></unitdatestructured>",
        "",
        "date",
        ["1900, 1950-1960"],
    ),
    (BOXES, "", "extent", ["3 boxes"]),
    (f"<physdescset>{BOXES}{BOXES}</physdescset>", "", "physical_description", ["30 cm"]),
    ("<physdesc>2 maps</physdesc>", "", "extent", ["2 maps"]),
    (f"<physdesc>Torn</physdesc>{BOXES}", "", "physical_description", ["30 cm", "Torn"]),
    (
        "<origination><persname><part>Example</part><part>Ada</part><part/></persname></origination>",
        "",
        "creator",
        ["Example, Ada"],
    ),
    (
        "",
        access_point("<subject><part>Mills</part><part>History</part></subject>"),
        "subject",
        ["Mills -- History"],
    ),
    ("", access_point('<name relator="author"><part>Ada</part></name>'), "author", ["Ada"]),
    (
        "",
        access_point(
            '<geogname><part>Exampleton</part><geographiccoordinates coordinatesystem="WGS84">1, 2'
            "</geographiccoordinates></geogname>"
        ),
        "place",
        ["Exampleton"],
    ),
    (
        '<langmaterial><languageset><language langcode="heb"/><script scriptcode="Hebr"/></languageset>'
        "</langmaterial>",
        "",
        "language",
        ["Hebrew"],
    ),
    (
        '<langmaterial><language langcode="geo"/><descriptivenote><p>Mostly</p></descriptivenote>'
        "</langmaterial>",
        "",
        "language_note",
        ["Mostly"],
    ),
    ('<container localtype="box">3</container>', "", "container", ["box 3"]),
    ("<didnote>Short</didnote>", "<odd><p>Long</p></odd>", "note", ["Long", "Short"]),
    (
        '<dao daotype="derived" href="https://scans.example/1"/>',
        "",
        "digital_object",
        ["https://scans.example/1"],
    ),
    ("", "<legalstatus><p>Public records</p></legalstatus>", "access_conditions", ["Public records"]),
    (
        "",
        "<bioghist><p>Wrote <title>\n <part>Mills</part>\n</title>, once.</p></bioghist>",
        "history",
        ["Wrote Mills, once."],
    ),
]


@pytest.mark.parametrize(("did", "notes", "field", "expected"), VALUES)
def test_a_value_is_read_and_comes_back_from_each_version(did, notes, field, expected, job):
    holdings = read(ead3(did, notes), job, "ead3")
    assert "ead-schema-violation" not in codes(job.findings)
    assert shown(holdings, field) == expected
    assert shown(again(holdings, job, "ead3"), field) == expected
    assert shown(again(holdings, job, "ead"), field) == expected
    assert shown(again(without_layouts(holdings), job, "ead3"), field) == expected


@pytest.mark.parametrize("namespace", ["", "http://ead3.archivists.org/schema/undeprecated/"])
def test_it_is_known_in_its_other_namespace_and_in_none(namespace, job, tmp_path):
    content = ead3().replace("http://ead3.archivists.org/schema/", namespace)
    assert detect(saved(tmp_path, content)).name == "ead3"
    assert shown(read(content, job, "ead3"), "title") == ["Test"]


def test_it_is_read_from_an_oai_response(job, tmp_path):
    content = f"""<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><GetRecord><record><header>
    <identifier>oai:1</identifier></header><metadata>{ead3()}</metadata></record></GetRecord></OAI-PMH>"""
    assert detect(saved(tmp_path, content)).name == "ead3"
    assert shown(read(content, job, "ead3"), "finding_aid_id") == ["aid-1"]


def test_standard_dates_give_the_range(job):
    ends = '<fromdate standarddate="1950-03">spring</fromdate><todate notafter="1960-06-30">later</todate>'
    (unit,) = read(ead3(f"<unitdatestructured><daterange>{ends}</daterange></unitdatestructured>"), job).roots
    assert (unit.text(FG.earliest), unit.text(FG.latest)) == ("1950-03-01", "1960-06-30")


def test_an_edited_date_leaves_no_stale_structure(job):
    holdings = read(
        ead3(f"<unitdate>1950-1960</unitdate><unitdatestructured>{RANGE}</unitdatestructured>"), job
    )
    holdings.roots[0].remove(FG.earliest, FG.latest, FG.edtf)
    holdings.roots[0].replace(DCTERMS.date, text("1971"))
    written = write(holdings, job, "ead3").read_text()
    assert ">1971<" in written and "1950" not in written


def test_a_language_is_stated_in_the_attribute_for_it(job):
    holdings = without_layouts(read(ead3('<unittitle lang="geo">ფონდი</unittitle>'), job))
    assert text("ფონდი", "ka") in holdings.roots[0].values(DCTERMS.title)
    assert '<unittitle lang="geo">ფონდი<' in write(holdings, job, "ead3").read_text()


def test_what_the_export_supplies_is_not_read_back(job):
    first = again(read(ead(), job), job, "ead3")
    job.now = job.now.replace(year=2030)
    second = again(read(ead(), job), job, "ead3")
    assert first.roots[0].text(FG.layout) == second.roots[0].text(FG.layout)
    assert facts(first) == facts(read(ead(), job))


@pytest.mark.parametrize(
    ("did", "notes", "expected"),
    [
        (
            '<origination><persname role="pht" authfilenumber="7">Ada</persname></origination>',
            "",
            '<persname identifier="7" relator="pht"><part>Ada</part></persname>',
        ),
        (
            '<unittitle>Minutes, <unitdate normal="1950">1950</unitdate></unittitle>',
            "",
            '<unittitle>Minutes, 1950</unittitle><unitdate normal="1950">1950</unitdate>',
        ),
        (
            '<physdesc label="Size"><extent>3 boxes</extent></physdesc>',
            "",
            '<physdesc localtype="extent" label="Size">3 boxes</physdesc>',
        ),
        (
            '<langmaterial>In <language langcode="heb" scriptcode="Hebr">Hebrew</language></langmaterial>',
            "",
            '<script scriptcode="Hebr"/></languageset><descriptivenote><p>In Hebrew</p>',
        ),
        (
            "",
            '<odd><p><extref xlink:href="https://a.example/" xlink:title="A">See</extref></p></odd>',
            '<ref href="https://a.example/" linktitle="A">See</ref>',
        ),
        (
            "",
            '<daogrp><daoloc xlink:href="https://a.example/1"/><daoloc xlink:href="2.jpg"/></daogrp>',
            '<dao href="2.jpg" daotype="unknown"/></daoset></did>',
        ),
        (
            "",
            '<bioghist><chronlist><chronitem><date normal="1950">1950</date><event>Born</event></chronitem>'
            "</chronlist></bioghist>",
            '<datesingle standarddate="1950">1950</datesingle><event>Born</event>',
        ),
        (
            "",
            "<relatedmaterial><archref><unitid>OTHER</unitid></archref></relatedmaterial>",
            "<archref>OTHER</archref>",
        ),
    ],
)
def test_markup_of_ead_2002_takes_its_new_form(did, notes, expected, job):
    assert expected in exported(ead(did, notes), job, "ead3")


@pytest.mark.parametrize(
    ("did", "notes", "expected"),
    [
        (
            "",
            "",
            '<eadid url="https://aids.example/1" mainagencycode="GE-Exmp" countrycode="GE">aid-1</eadid>',
        ),
        ("", "", '<change><date normal="2020-01-02">2020</date><item>created</item>'),
        (BOXES, "", "<extent>3 boxes</extent><dimensions>30 cm</dimensions></physdesc>"),
        (
            '<unitdatestructured unitdatetype="bulk"><datesingle standarddate="1950-03">March</datesingle>'
            "</unitdatestructured>",
            "",
            '<unitdate type="bulk" normal="1950-03">March</unitdate>',
        ),
        (
            "",
            '<odd><p><ref href="https://a.example/">See</ref> <foreign>sic</foreign></p></odd>',
            'href="https://a.example/">See</extref><emph render="italic">sic</emph>',
        ),
    ],
)
def test_markup_of_ead3_takes_its_old_form(did, notes, expected, job):
    assert expected in exported(ead3(did, notes), job, "ead")
