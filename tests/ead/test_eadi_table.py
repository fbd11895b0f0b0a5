"""Each row of EADI's table of fields: a value goes in, is found by SPARQL, and comes out."""

import re
from typing import NamedTuple

import pytest

import fondsgraph
from crosswalks.registry import format_named
from tests.ead.aids import eadi, eadi_unit, saved, tree, without_layouts, write
from tests.reference import SHARED, needs_shared


class Row(NamedTuple):
    """`markup` goes in a unit of its own, in its `did` if `xpath` starts there. `path` leads to `value`."""

    number: str
    markup: str
    path: str
    value: str
    xpath: str


NAME, LABEL = "/foaf:name", "/skos:prefLabel"


def dimension(number, attributes, attribute="formattedValue", member="rdf:value"):
    value = re.search(f'{attribute}="([^"]*)"', attributes)[1]
    markup = f"<physdesc><dimensions {attributes}/></physdesc>"
    return Row(number, markup, f"fg:dimension/{member}", value, f"did/physdesc/dimensions/@{attribute}")


def nested(number, xpath, path, value, attributes=""):
    """The markup follows from the XPath, whose last element has `attributes`."""
    *steps, last = xpath.removeprefix("did/").split("/")
    if last.startswith("@"):
        markup = f'<{steps.pop()} {last[1:]}="{value}" {attributes}/>'
    else:
        markup = f"<{last} {attributes}>{value}</{last}>"
    for step in reversed(steps):
        markup = f"<{step}>{markup}</{step}>"
    conditions = "".join(f"[@{each}]" for each in re.findall(r'\w+="[^"]*"', attributes))
    tested = xpath.replace("/@", f"{conditions}/@") if last.startswith("@") else xpath + conditions
    return Row(number, markup, path, value, tested)


def note(number, element, path):
    return nested(number, f"{element}/p", path, f"הערה {number}")


def maker(number, role, path):
    return nested(number, "did/origination/persname", path + NAME, f"שם {number}", f'role="{role}"')


def worker(number, role):
    xpath = "processinfo/chronList/chronItem/persname"
    return nested(number, xpath, f"fg:{role}{NAME}", f"שם {number}", f'role="{role}"')


def controlled(number, xpath, path):
    return nested(number, xpath, f"{path}/fg:authorityNumber", f"00{number}", 'source="NLI-SH"')


def genre(number, xpath, path, value, attributes=""):
    return nested(number, f"genreSpecificData/{xpath}", path, value, attributes)


ORIGINAL = '<custodhist><originalunitid origin="Office" type="Old">A/7</originalunitid></custodhist>'
RELATED = """<relatedmaterial><head>Map</head><p>Shown there</p><unitid>F</unitid>
<repositoryCode>IL-EXMP</repositoryCode></relatedmaterial>"""
CATALOGUED = """<processInfo><chronList><chronItem><date normal="2014-05-20"/><event>Cataloging date</event>
</chronItem></chronList></processInfo>"""
STUDIO = '<origination><corpname role="portrait">Studio Example</corpname></origination>'
PLACE = """<geographicalLocation gridSystem="UTM"><location coordinateSystem="WGS-84" geoType="point"><vertex>
<latitude>32.80</latitude><longitude>35.40</longitude><height>12</height></vertex></location>
<context>Taken here</context></geographicalLocation>"""
REPOSITORY = """<repository repositoryCode="IL-EXMP"><corpname>Example archive</corpname><country countryCode="IL"/>
<address>1 Example Street</address></repository>"""
WIDTH = 'type="width" unit="centimeters" formattedValue="15.5"'
MINUTES = 'type="duration" unit="minute" formattedValue="48"'
IMPRINT, FACET = "did/unittitle/imprint", "did/physdesc/physfacet"

# fmt: off
ROWS = [
    Row("1", "", "fg:sourceId", "s1", "@id"),
    Row("2", "", "dcterms:identifier", "R2", "did/unitid"),
    Row("3", "", "dcterms:title", "כותר R3", "did/unittitle/title"),
    Row("4", "", "fg:level/skos:notation", "item", "@level"),
    Row("5", '<unitdate normal="1932-02-01/1975"/>', "fg:earliest", "1932-02-01", "did/unitdate/@normal"),
    Row("5.05", '<unitdate normal="1932" certainty="approximate"/>', "fg:dateCertainty", "approximate", "did/unitdate/@certainty"),
    nested("5.1", "did/unitdate", "dcterms:date", "שנות השלושים"),
    controlled("6", "did/period/@authfilenumber", "dcterms:temporal"),
    note("7", "scopecontent", "dcterms:description"),
    nested("8", "did/physdesc/extent", "dcterms:extent", "12 מכלים"),
    Row("8.1", '<physdesc><dimensions formattedValue="2">two sheets</dimensions></physdesc>', "fg:dimension/fg:asWritten", "two sheets", "did/physdesc/dimensions"),
    dimension("8.2", WIDTH, "type", "fg:measure"),
    dimension("8.3", WIDTH, "unit", "fg:measureUnit"),
    dimension("8.4", WIDTH),
    maker("10", "creator", "dcterms:creator"),
    note("11", "accessrestrict", "dcterms:accessRights"),
    note("12", "userestrict", "dcterms:rights"),
    Row("13", '<controlaccess><name source="NLI-SH" authfilenumber="13">פסח</name></controlaccess>', "dcterms:subject" + LABEL, "פסח", "controlaccess/*[@authfilenumber='13']"),
    nested("14", "phystech/physicalCondition/@value", "fg:condition", "torn"),
    nested("15", "did/physdesc/medium/@mediumType", "fg:medium", "paper"),
    nested("16", "did/physdesc/medium/@format", "dcterms:format", "A4"),
    nested("17", "did/diplomaticsForm/@type", "fg:documentaryForm", "letter"),
    note("18", "originalsLoc", "fg:originals"),
    note("18.1", "altformavail", "fg:copies"),
    nested("19", "did/physloc", "fg:physicalLocation", "מחסן"),
    Row("20", '<accessrestrict digitalObjectsAccess="true"/>', "fg:closure/fg:closes", "https://w3id.org/fondsgraph/ns#Files", "accessrestrict[@digitalObjectsAccess='true']"),
    Row("21", RELATED, "dcterms:relation/dcterms:identifier", "F", "relatedmaterial[repositoryCode='IL-EXMP']/unitid"),
    Row("22", RELATED, "fg:relationType", "Map", "relatedmaterial/head"),
    note("23", "note", "fg:note"),
    note("24", "otherfindaid", "fg:findingAids"),
    nested("25", "processinfo/descriptionUnitStatus/@status", "fg:descriptionStatus", "completed"),
    worker("26", "cataloguer"),
    worker("27", "typist"),
    worker("28", "proofreader"),
    Row("29", CATALOGUED, "fg:descriptionDate", "2014-05-20", "processinfo/chronList/chronItem[event='Cataloging date']/date/@normal"),
    Row("30", "", "dcterms:isPartOf/fg:deliveryUpdated", "2015-06-15", "/ead/eadheader/revisiondesc/change/date/@normal"),
    # The export has a creation date of its own, and keeps this one as a revision.
    Row("31", "", "dcterms:isPartOf/fg:deliveryCreated", "2015-06-01", "/ead/eadheader[profiledesc/creation/date/@normal]/revisiondesc/change/date/@normal"),
    nested("32", "did/langmaterial/language/@langcode", "dcterms:language/skos:notation", "yid", 'scriptcode="Hebr"'),
    note("33", "bibliography", "fg:publications"),
    note("34", "bioghist", "fg:history"),
    note("35", "custodhist", "dcterms:provenance"),
    Row("35.1", ORIGINAL, "fg:originalCode/rdf:value", "A/7", "custodhist/originalunitid"),
    Row("35.2", ORIGINAL, "fg:originalCode/fg:codeOrigin", "Office", "custodhist/originalunitid/@origin"),
    Row("35.3", ORIGINAL, "fg:originalCode/fg:codeType", "Old", "custodhist/originalunitid/@type"),
    note("36", "appraisal", "fg:appraisal"),
    note("37", "accruals", "fg:accruals"),
    note("38", "arrangement", "fg:arrangement"),
    note("39", "processinfo/note", "fg:processingStatus"),
    note("40", "acqinfo", "fg:acquisition"),
    nested("41", "did/physdesc/genreform/@type", "fg:materialType", "poster"),
    controlled("42", "controlaccess/corpname/@authfilenumber", "fg:mentioned"),
    controlled("43", "controlaccess/subject/@authfilenumber", "dcterms:subject"),
    dimension("44", 'unit="Pages" formattedValue="12"'),
    dimension("44.1", 'unit="Leaves" formattedValue="6"'),
    Row("45", "<bibliography><bibref><imprint><geogname>יפו</geogname></imprint></bibref></bibliography>", "fg:publicationPlace", "יפו", ".//imprint/geogname"),
    nested("46", f"{IMPRINT}/geogname", "fg:publicationPlace", "חיפה"),
    nested("47", f"{IMPRINT}/publisher/corpname", "dcterms:publisher" + NAME, "הוצאה", 'role="publisher"'),
    nested("48", f"{IMPRINT}/date/@normal", "dcterms:issued", "1936"),
    nested("48.1", f"{IMPRINT}/printer", "fg:printer", "דפוס"),
    maker("49", "photographer", "fg:photographer"),
    Row("50", STUDIO, "fg:studio" + NAME, "Studio Example", "did/origination/corpname"),
    Row("51", STUDIO, "fg:studioType", "portrait", "did/origination/corpname[.='Studio Example']/@role"),
    controlled("52", "controlaccess/geogname/@authfilenumber", "dcterms:spatial"),
    nested("53", f"{FACET}/color/@value", "fg:colour", "sepia"),
    genre("54", "photographs/photographType/@value", "fg:photographType", "print"),
    dimension("55", WIDTH),
    genre("55.1", "photographs/partOfSeriesName", "fg:photographSeries", "חגים"),
    genre("56", "maps/type/@value", "fg:mapType", "cadastral"),
    genre("57", "maps/scale/@value", "fg:mapScale", "2500"),
    genre("58", "maps/scale/@system", "fg:mapSystem", "metric"),
    dimension("59", WIDTH),
    genre("60", "maps/partOfSeriesName", "fg:mapSeries", "גושים"),
    genre("61", "maps/coordinateSystem/@value", "fg:mapGrid", "Palestine Grid"),
    genre("62", "schematics/type/@value", "fg:schematicType", "section"),
    genre("63", "schematics/scale/@value", "fg:schematicScale", "100"),
    genre("64", "schematics/scale/@system", "fg:schematicSystem", "imperial"),
    maker("65", "architect", "fg:architect"),
    maker("66", "interviewer", "fg:interviewer"),
    genre("67", "oralHistory/interviewee", "fg:interviewee" + NAME, "מרים"),
    nested("68", "did/period", "dcterms:temporal" + LABEL, "ימי המצור"),
    genre("69", "oralHistory/isTranscribed", "fg:isTranscribed", "true"),
    dimension("70", MINUTES),
    dimension("71", WIDTH),
    genre("72", "posters/type/@value", "fg:posterType", "announcement"),
    nested("73", f"{FACET}/colorPrint", "fg:colourPrint", "false"),
    nested("74", f"{FACET}/colorOfPaper", "fg:paperColour", "yellow"),
    dimension("75", MINUTES),
    dimension("76", MINUTES, "unit", "fg:measureUnit"),
    maker("77", "producer", "fg:producer"),
    maker("78", "editor", "fg:editor"),
    genre("79", "audio/recordingMethod/@value", "fg:recordingMethod", "analog"),
    nested("80", "did/unitdate", "dcterms:date", "1977"),
    genre("80.1", "video/contentType", "fg:videoContent", "newsreel"),
    maker("81", "producer", "fg:producer"),
    genre("82", "video/cameraType", "fg:cameraType", "16 mm"),
    nested("83", f"{FACET}/videoColor", "fg:videoColour", "true"),
    maker("84", "director", "fg:director"),
    maker("85", "leadingActor", "fg:leadingActor"),
    genre("86", "video/auxLang/@langcode", "fg:subtitleLanguage/skos:notation", "ara", 'type="subtitle"'),
    genre("87", "video/hasAudio", "fg:hasAudio", "false"),
    Row("88", PLACE, "fg:geographicalLocation/fg:gridSystem", "UTM", "geographicalLocation/@gridSystem"),
    Row("89", PLACE, "fg:geographicalLocation/fg:geometry/fg:vertex/fg:latitude", "32.80", "geographicalLocation/location[@geoType='point']/vertex[height='12']/latitude"),
    Row("90", PLACE, "fg:geographicalLocation/fg:locationContext", "Taken here", "geographicalLocation/context"),
    dimension("91", 'type="depth" unit="meter" formattedValue="0.4"'),
    nested("92", "acqinfo/p/persname", "fg:owner" + NAME, "בעלים", 'role="owner"'),
    Row("93", "", "dcterms:isPartOf/fg:institutionCode", "IL-EXMP", "/ead/eadheader/eadid[@countryCode='IL'][@identifier='x-1']/@repositoryCode"),
    nested("94", "digitalCopies/file/@path", "fg:file/premis:originalName", "copy.txt", 'type="text"'),
    Row("95", "", "dcterms:isPartOf/fg:rules", "Local rules", "/ead/eadheader/profiledesc/descrules"),
    Row("96", REPOSITORY, "fg:repository" + NAME, "Example archive", "did/repository[@repositoryCode='IL-EXMP'][country/@countryCode='IL'][address]/corpname"),
]
# fmt: on


@pytest.fixture(scope="module")
def delivery(tmp_path_factory):
    def unit(row):
        did, notes = (row.markup, "") if row.xpath.startswith("did/") else ("", row.markup)
        return eadi_unit(f"R{row.number}", did, notes).replace("<c ", f'<c id="s{row.number}" ')

    folder = tmp_path_factory.mktemp("delivery")
    saved(folder, "An invented copy", "copy.txt")
    return saved(folder, eadi("".join(map(unit, ROWS))))


@pytest.fixture(scope="module")
def filled(delivery, tmp_path_factory):
    archive = fondsgraph.create(tmp_path_factory.mktemp("eadi") / "archive")
    (report,) = archive.ingest(delivery, access_flags="true-blocks").inputs
    assert (report.format, report.status) == ("eadi", "ingested"), report.findings
    assert not [finding for finding in report.findings if finding.code == "ead-unmapped"]
    return archive


@pytest.fixture(scope="module")
def exported(filled, tmp_path_factory):
    return tree(filled.export("F", tmp_path_factory.mktemp("out") / "out.xml", format="eadi").path)


def assert_comes_out(row, root):
    found = root.xpath(f".//c[did/unitid='R{row.number}']")[0].xpath(row.xpath)
    values = [each if isinstance(each, str) else each.text for each in found]
    assert found if row.number == "20" else any(value.startswith(row.value) for value in values if value), row


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.number)
def test_row(row, filled, exported):
    found = filled.query(f'SELECT ?value {{ ?unit dcterms:identifier "R{row.number}" ; {row.path} ?value }}')
    assert row.value in [each["value"] for each in found]
    assert_comes_out(row, exported)


def test_every_row_comes_out_of_the_graph_alone(delivery, job):
    root = tree(write(without_layouts(format_named("eadi").read(delivery, job)), job, "eadi"))
    # A supplier's system number is an attribute of the layout.
    for row in ROWS[1:]:
        assert_comes_out(row, root)


def test_row_97(archive, second_archive, tmp_path):
    whole = saved(tmp_path, eadi(eadi_unit("A")))
    partial = eadi(eadi_unit("B")).replace(
        '<archdesc level="fonds">', '<archdesc level="fonds" rootUnitId="F">'
    )
    archive.ingest(whole)
    assert archive.ingest(saved(tmp_path, partial, "partial.xml")).inputs[0].created == 1
    query = 'SELECT ?code { ?unit dcterms:identifier "B" ; dcterms:isPartOf/dcterms:identifier ?code }'
    assert archive.query(query) == [{"code": "F"}]
    export = archive.export("B", tmp_path / "out.xml", format="eadi", partial=True).path
    assert tree(export).find("archdesc").get("rootUnitId") == "F"
    second_archive.ingest(whole)
    assert second_archive.ingest(export).inputs[0].created == 1
    assert second_archive.query(query) == [{"code": "F"}]


@needs_shared
def test_the_rows_are_those_of_the_standard():
    original = (SHARED / "standards/originals/israel-eadi-1.1.txt").read_text(encoding="utf-8")
    table = original[original.index("EAD Element XSD field type") :]
    # A row's number begins its line, or, where the line runs from right to left, ends it.
    numbers = re.findall(r"^([1-9]\d?(?:\.\d+)?) (?:\*|$)|[א-ת] ([1-9]\d(?:\.\d)?)$", table, re.M)
    assert {first or last for first, last in numbers} == {row.number for row in ROWS} | {"97"}
