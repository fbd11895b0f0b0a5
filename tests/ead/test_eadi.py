import unicodedata
from dataclasses import replace

import pytest

import fondsgraph
from crosswalks.job import Options
from crosswalks.registry import detect, format_named
from ontology.closures import FILES, Closure, close, closures_of
from ontology.entities import name_of
from ontology.fields import eadi as fields
from ontology.terms import DCTERMS, FG, FOAF, GEO, RDF, text
from tests.ead.aids import (
    EADI_HEADER,
    again,
    codes,
    ead,
    eadi,
    eadi_unit,
    facts,
    losses,
    public_text,
    read,
    saved,
    tree,
    without_layouts,
    words,
    write,
)
from tests.reference import CORPUS, SAMPLES, needs_shared, schema_errors

CATALOG, PARTIAL = SAMPLES / "eadi/catalog.xml", SAMPLES / "eadi/partial.xml"
OF_THE_FILE = [field.term for field in fields.OF_DELIVERY]


def item(job, did="", notes=""):
    holdings = read(eadi(eadi_unit("A", did, notes)), job, "eadi")
    return holdings, holdings.roots[0].children[0]


def public_codes(archive):
    return sorted(
        row["code"] for row in archive.query("SELECT ?code { ?u dcterms:identifier ?code }", public=True)
    )


@needs_shared
class TestSamples:
    def test_when_told_that_true_blocks(self, archive):
        (report,) = archive.ingest(CATALOG, access_flags="true-blocks").inputs
        assert (report.format, report.created, report.findings) == ("eadi", 4, [])
        assert public_codes(archive) == ["EX-1", "EX-1-1", "EX-1-2"]
        files = "SELECT ?name { ?u fg:file/premis:originalName ?name }"
        assert (len(archive.query(files)), archive.query(files, public=True)) == (2, [{"name": "scan-1.png"}])
        assert archive.query('SELECT ?d { ?u dcterms:identifier "EX-1-1" ; fg:earliest ?d }') == [
            {"d": "1948-06-13"}
        ]
        assert len(archive.query("SELECT DISTINCT ?agent { ?u dcterms:creator ?agent }")) == 1
        assert "STAFFONLY" not in public_text(archive)
        assert archive.ingest(CATALOG, access_flags="true-blocks").inputs[0].status == "unchanged"

    def test_when_not_told(self, archive):
        assert codes(archive.ingest(CATALOG).inputs[0].findings) == ["access-flags-ambiguous"]
        assert public_codes(archive) == ["EX-1", "EX-1-1"]

    def test_partial_delivery(self, archive):
        (refused,) = archive.ingest(PARTIAL).inputs
        assert refused.status == "refused"
        assert "EX-1" in refused.findings[0].message
        archive.ingest(CATALOG)
        (report,) = archive.ingest(PARTIAL).inputs
        assert (report.created, report.findings) == (1, [])
        assert len(archive.query('SELECT ?u { ?u dcterms:isPartOf/dcterms:identifier "EX-1" }')) == 4

    def test_export_loses_nothing_and_puts_the_copies_beside_it(self, archive, second_archive, tmp_path):
        archive.ingest(CATALOG, access_flags="true-blocks")
        export = archive.export("EX-1", tmp_path / "out/catalog.xml", format="eadi").path
        assert losses(CATALOG, export)[1] == []
        for name in ("copies/scan-1.png", "copies/scan-2.png"):
            assert (export.parent / name).read_bytes() == (CATALOG.parent / name).read_bytes()
        second_archive.ingest(export)
        assert public_codes(second_archive) == public_codes(archive)
        assert "STAFFONLY" not in public_text(second_archive)
        shown = archive.export("EX-1", tmp_path / "public/catalog.xml", format="eadi", public=True).path
        assert "STAFFONLY" not in shown.read_text()
        assert [path.name for path in shown.parent.glob("copies/*")] == ["scan-1.png"]

    def test_as_ead_2002_it_is_valid_and_every_value_comes_back(self, job):
        holdings = format_named("eadi").read(CATALOG, job)
        assert schema_errors("ead2002/ead.xsd", write(holdings, job)) == []
        second = again(holdings, job)
        assert facts(second) == facts(holdings)
        assert facts(again(second, job, "eadi"), *OF_THE_FILE) == facts(holdings, *OF_THE_FILE)

    @pytest.mark.parametrize(
        "name", ["arclight_alphaomegaalpha.xml", "ehri_YV_m19_heb.xml", "aspace_at-tracer.xml"]
    )
    def test_ead_2002_as_eadi(self, name, job):
        holdings = format_named("ead").read(CORPUS / "ead2002" / name, job)
        export = write(holdings, job, "eadi")
        assert all(
            unit.find("did/unittitle/title") is not None for unit in tree(export).iter("archdesc", "c", "c01")
        )
        second = read(export.read_bytes(), replace(job, options=Options(allow_incomplete=True)), "eadi")
        assert all(before <= after for before, after in zip(facts(holdings), facts(second), strict=True))


@pytest.mark.parametrize(
    ("content", "format"),
    [
        (ead(), "ead"),
        (ead(notes="<!-- <period/> --><odd><p>A period; metadataAccess is a word</p></odd>"), "ead"),
        (ead('<unitid repositorycode="X">1</unitid>'), "ead"),
        (ead(notes=f"<odd><p>{'x ' * 50_000}</p></odd><GenreSpecificData/>"), "eadi"),
        (ead(notes='<accessrestrict metaDataAccess="true"/>'), "eadi"),
        (ead(header=EADI_HEADER), "eadi"),
        (ead(header=EADI_HEADER).encode("utf-16"), "eadi"),
    ],
    ids=range(7),
)
def test_a_file_is_eadi_if_it_uses_what_only_eadi_has(content, format, tmp_path):
    assert detect(saved(tmp_path, content)).name == format


def test_every_spelling_is_read_and_the_tables_is_written(job):
    notes = """<GenreSpecificData><maps><mapType VALUE="road"/><isMetricSystem>true</isMetricSystem></maps>
        <oralhistory><ISTRANSCRIBED>false</ISTRANSCRIBED></oralhistory></GenreSpecificData>"""
    content = eadi(eadi_unit("A", notes=notes)).replace("<ead>", '<ead xmlns="urn:example:eadi">')
    holdings = read(content, job, "eadi")
    unit = holdings.roots[0].children[0]
    assert [unit.text(term) for term in (FG.mapType, FG.mapIsMetric, FG.isTranscribed)] == [
        "road",
        "true",
        "false",
    ]
    assert tree(write(holdings, job, "eadi")).xpath(
        "//genreSpecificData[maps/type/@value='road']/oralHistory/isTranscribed"
    )


def test_text_in_several_languages(job):
    both = '<language langcode="heb">שלום</language><language langcode="eng">Peace</language>'
    holdings, unit = item(
        job,
        notes=f"<scopecontent><p>{both}</p></scopecontent><controlaccess><persname>{both}</persname></controlaccess>",
    )
    expected = {text("שלום", "he"), text("Peace", "en")}
    assert unit.values(DCTERMS.title) == [text("כותר A", "he")]
    assert set(unit.values(DCTERMS.description)) == expected
    assert set(holdings.entities[unit.link(FG.mentioned)].values(FOAF.name)) == expected
    unit.add(DCTERMS.title, text("Title A", "en"))
    (title,) = tree(write(holdings, job, "eadi")).iterfind(".//c/did/unittitle/title")
    assert [(each.get("langcode"), each.text) for each in title] == [("heb", "כותר A"), ("eng", "Title A")]
    for format in ("ead", "eadi"):
        assert facts(again(holdings, job, format))[1] == facts(holdings)[1]


def test_a_dimension_without_a_formatted_value_is_a_note(job):
    holdings, unit = item(job, '<physdesc><dimensions type="width">70 cm X 50 cm</dimensions></physdesc>')
    assert (unit.texts(FG.note), unit.values(FG.dimension)) == (["Extent: 70 cm X 50 cm"], [])
    (written,) = tree(write(holdings, job, "eadi")).iter("dimensions")
    assert (written.text, written.get("type")) == ("70 cm X 50 cm", "width")


def test_a_formatted_value_that_is_no_number_is_kept(job):
    (dimension,) = item(job, '<physdesc><dimensions formattedValue="1,500"/></physdesc>')[1].parts(
        FG.dimension
    )
    assert (dimension.text(FG.formattedValue), dimension.values(RDF.value)) == ("1,500", [])
    assert codes(job.findings) == ["dimension-not-numeric"]


def located(kind, *positions, system="WGS-84"):
    vertices = "".join(
        f"<vertex><latitude>{y}</latitude><longitude>{x}</longitude></vertex>" for y, x in positions
    )
    shape = f'<location coordinateSystem="{system}" geoType="{kind}">{vertices}</location>'
    return f"<geographicalLocation>{shape}<context>Here</context></geographicalLocation>"


@pytest.mark.parametrize(
    ("kind", "count", "wkt"),
    [
        ("point", 1, "POINT(35.40 32.8)"),
        ("line", 2, "LINESTRING(35.40 32.8, 36 31)"),
        ("polygon", 3, "POLYGON((35.40 32.8, 36 31, -34 -30, 35.40 32.8))"),
        ("ellipse", 2, "MULTIPOINT((35.40 32.8), (36 31))"),
    ],
)
def test_shapes_get_wkt_with_the_longitude_first(kind, count, wkt, job):
    holdings, unit = item(
        job, notes=located(kind, *[("32.8", "35.40"), ("31", "36"), ("-30", "-34")][:count])
    )
    assert unit.parts(FG.geographicalLocation)[0].parts(FG.geometry)[0].text(GEO.asWKT) == wkt
    assert job.findings == []
    assert facts(again(without_layouts(holdings), job, "eadi"))[1] == facts(holdings)[1]


@pytest.mark.parametrize(
    ("location", "finding"),
    [
        (located("point", ("91", "0")), ("coordinate-out-of-range", "error")),
        (located("point", ("0", "east")), ("coordinate-out-of-range", "error")),
        (located("polygon", ("1", "1")), ("shape-incomplete", "warning")),
        (located("point", ("1", "1"), system="ITM"), ("coordinate-system-unknown", "warning")),
        (located("point"), ("required-field-missing", "error")),
    ],
    ids=range(5),
)
def test_faulty_locations(location, finding, job):
    item(job, notes=location)
    assert [(each.code, each.severity) for each in job.findings] == [finding]


def test_a_map_has_corners_and_its_imprint_in_the_bibliography(job):
    corner = "<upperLeftCorner><latitude>33</latitude><longitude>35</longitude></upperLeftCorner>"
    holdings, unit = item(
        job, notes=f'<genreSpecificData><maps><type value="road"/>{corner}</maps></genreSpecificData>'
    )
    assert unit.parts(FG.upperLeftCorner)[0].text(GEO.asWKT) == "POINT(35 33)"
    unit.add(FG.printer, text("דפוס", "he"))
    assert tree(write(holdings, job, "eadi")).findtext(".//c/bibliography/bibref/imprint/printer") == "דפוס"


def relation(code, repository):
    return f"<relatedmaterial><unitid>{code}</unitid><repositoryCode>{repository}</repositoryCode></relatedmaterial>"


def test_a_related_unit_is_linked_when_it_arrives_unless_it_is_elsewhere(archive, tmp_path):
    archive.ingest(
        saved(tmp_path, eadi(eadi_unit("A", notes=relation("B", "IL-EXMP") + relation("F", "IL-ELSE"))))
    )
    partial = eadi(eadi_unit("B")).replace('level="fonds"', 'level="fonds" rootUnitId="F"')
    archive.ingest(saved(tmp_path, partial))
    assert archive.query("SELECT ?code { ?u dcterms:relation/dcterms:identifier ?code }") == [{"code": "B"}]
    assert archive.query("SELECT ?code { ?u fg:relatedRecord/fg:codeElsewhere ?code }") == [{"code": "F"}]
    root = tree(archive.export("F", tmp_path / "out.xml", format="eadi").path)
    assert [words(each) for each in root.iter("relatedmaterial")] == ["B IL-EXMP", "F IL-ELSE"]
    assert root.find(".//odd") is None


def test_missing_required_fields_are_all_listed(archive, tmp_path):
    path = saved(
        tmp_path,
        '<ead><eadheader><eadid repositoryCode="IL-X"/></eadheader><archdesc><did/></archdesc></ead>',
    )
    (refused,) = archive.ingest(path).inputs
    assert (refused.status, codes(refused.findings)) == (
        "refused",
        ["required-field-missing"] * 9 + ["eadi-assumed"],
    )
    (taken,) = archive.ingest(path, allow_incomplete=True).inputs
    assert (taken.status, {finding.severity for finding in taken.findings}) == ("ingested", {"warning"})


def test_the_profile_checks_any_finding_aid(tmp_path):
    did = "<unitid>T</unitid><unittitle>Test</unittitle><physloc>A</physloc><physloc>B</physloc>"
    report = str(fondsgraph.validate(saved(tmp_path, ead(did)), profile="eadi"))
    assert "required-field-missing" in report
    assert "field-repeated" in report


def test_administrative_fields_are_for_staff_and_a_setting_hides_all_unstarred(job):
    did = '<physloc>Store</physloc><diplomaticsForm type="letter"/>'
    notes = (
        '<acqinfo><p>From <persname role="owner">Ann</persname>, 1990</p></acqinfo><note><p>Shown</p></note>'
    )
    holdings, unit = item(job, did, notes)
    closed = {FG.physicalLocation, FG.acquisition, FG.owner}
    assert {closure.scope for closure in closures_of(unit)} == closed
    assert (unit.text(FG.acquisition), name_of(holdings.entities[unit.link(FG.owner)])) == (
        "From Ann, 1990",
        "Ann",
    )
    unit = item(replace(job, settings={"eadi": {"hide_unstarred": True}}), did, notes)[1]
    assert {closure.scope for closure in closures_of(unit)} == closed | {FG.documentaryForm}


def copies(*paths):
    return (
        "<digitalCopies>"
        + "".join(f'<file type="image" path="{path}"/>' for path in paths)
        + "</digitalCopies>"
    )


@pytest.mark.parametrize(
    ("name", "reference"),
    [
        ("a+b #1%20.txt", "scans/a+b #1%20.txt"),
        ("סריקה 1.txt", "scans/%D7%A1%D7%A8%D7%99%D7%A7%D7%94%201.txt"),
        (unicodedata.normalize("NFD", "café.txt"), ".\\Scans\\Café.TXT"),
    ],
)
def test_copies_are_found_however_they_are_named(name, reference, job):
    saved(job.scratch / "scans", "content", name)
    holdings, unit = item(job, notes=copies(reference))
    assert [file.content for file in unit.files] == [job.scratch / "scans" / name]
    assert [file.content.read_text() for file in again(holdings, job, "eadi").files()] == ["content"]


def test_copies_that_are_missing_or_outside(job, tmp_path):
    outside = saved(tmp_path, "not delivered", "outside.txt")
    (job.scratch / "link.txt").symlink_to(outside)
    unit = item(
        job, notes=copies("gone.png", "../outside.txt", outside, "link.txt", "https://example.org/a.png")
    )[1]
    assert codes(job.findings)[:4] == ["missing-file", *["path-outside-package"] * 3]
    assert [(file.content, file.text(FG.heldElsewhere)) for file in unit.files] == [
        (None, "https://example.org/a.png")
    ]


def test_one_closed_copy_stays_closed(job):
    for name in "ab":
        saved(job.scratch, name, name)
    holdings, unit = item(job, notes=copies("a", "b"))
    close(unit, Closure(FG.file, unit.files[0].iri, "2090-01-01"))
    second = again(holdings, job, "eadi")
    assert [closures_of(file) for file in second.files()] == [[Closure(FILES, opens_on="2090-01-01")], []]
