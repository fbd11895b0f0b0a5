"""How real suppliers wrap and spell their files, and what crossing to another version does to them."""

import pytest

from crosswalks.registry import detect
from ontology.terms import DCTERMS
from tests.ead.aids import HEADER, codes, ead, losses, public_text, read, saved, tree, write
from tests.reference import CORPUS, needs_shared, schema_errors


def plain(title, notes=""):
    return f"<ead>{HEADER}<archdesc level='fonds'><did><unittitle>{title}</unittitle></did>{notes}</archdesc></ead>"


def ead3(did="", control=""):
    return f"""<ead xmlns="http://ead3.archivists.org/schema/"><control><recordid>r</recordid>{control}</control>
<archdesc level="fonds"><did><unittitle>T</unittitle>{did}</did></archdesc></ead>"""


def test_a_list_of_finding_aids_is_read(archive, tmp_path):
    source = saved(tmp_path, f"<eadlist>\n<!-- two -->{plain('One')}{plain('Two')}</eadlist>")
    (report,) = archive.ingest(source).inputs
    assert (report.format, len(report.roots)) == ("ead", 2)


def test_a_group_is_the_unit_above_its_finding_aids_and_closes_them(archive, tmp_path):
    group = f"""<eadgrp>{HEADER}<archdescgrp level="recordgrp"><did><unittitle>Group</unittitle></did>
<dscgrp>{plain("One")}</dscgrp><dscgrp audience="internal">{plain("SECRET")}</dscgrp></archdescgrp></eadgrp>"""
    (report,) = archive.ingest(saved(tmp_path, group)).inputs
    assert (len(report.roots), report.created) == (1, 3)
    below = "SELECT ?title { ?unit dcterms:title ?title ; dcterms:isPartOf/dcterms:title 'Group' }"
    assert archive.query(below, public=True) == [{"title": "One"}]
    assert "SECRET" not in public_text(archive)


@pytest.mark.parametrize(
    "prolog",
    [
        f"<!-- {'terms <b>of</b> use ' * 9000} -->",
        f"<!DOCTYPE ead [{''.join(f'<!ENTITY e{n} {chr(34)}x{chr(34)}>' for n in range(9000))}]>",
    ],
    ids=["comment", "entities"],
)
def test_a_long_prolog_does_not_hide_the_format(prolog, tmp_path):
    assert detect(saved(tmp_path, prolog + plain("T"))).name == "ead"


def test_embedded_dublin_core_does_not_make_a_file_eadi(tmp_path):
    notes = f"<odd><t:medium xmlns:t='{DCTERMS.medium.value.removesuffix('medium')}'>paper</t:medium></odd>"
    assert detect(saved(tmp_path, plain("T", notes))).name == "ead"


def test_a_file_that_was_taken_for_eadi_is_refused_with_the_way_out(archive, tmp_path):
    source = saved(tmp_path, plain("T", "<odd><country>Peru</country><period>Inca</period></odd>"))
    assert "eadi-assumed" in codes(archive.ingest(source).inputs[0].findings)
    assert archive.ingest(source, format="ead").inputs[0].status == "ingested"


@needs_shared
def test_a_response_of_deletions_is_in_the_format_that_it_names(tmp_path):
    response = (CORPUS / "oai/fr_oai_dc_sample_deleted.xml").read_text()
    assert 'metadataPrefix="ead"' in response
    assert detect(saved(tmp_path, response)).name == "ead"
    assert detect(saved(tmp_path, response.replace('Prefix="ead"', 'Prefix="oai_dc"'))).name == "dc"


@needs_shared
@pytest.mark.parametrize(
    "content",
    [
        ead(attributes='level="fonds" audience="external"').replace("<ead ", '<ead audience="internal" '),
        ead(notes='<dsc audience="internal"><c audience="external"><did><unitid>1</unitid></did></c></dsc>'),
        ead("<repository><addressline>Quay 1</addressline>The Archive</repository>"),
    ],
    ids=["external in an internal file", "external in an internal list", "address without its wrapper"],
)
def test_it_comes_back_whole(content, job, tmp_path):
    export = write(read(content, job), job)
    totals, lines = losses(saved(tmp_path, content), export)
    assert (lines, totals["words moved"], schema_errors("ead2002/ead.xsd", export)) == ([], 0, [])


RIGHTS = "<rightsdeclaration><citation href='https://example.org/kept'/></rightsdeclaration>"
EVENT = """<maintenancehistory><maintenanceevent><eventdatetime standarddatetime="2001-02-03T04:05:06">Then
</eventdatetime></maintenanceevent></maintenancehistory>"""
ALL_INTERNAL = "<odd><head>kept</head><list audience='internal'><item>Hidden</item></list></odd>"


@pytest.mark.parametrize(
    ("content", "target", "kept"),
    [
        (ead("<physdesc altrender='kept'><extent altrender='x'>1 box</extent></physdesc>"), "ead3", "kept"),
        (ead(notes=ALL_INTERNAL), "ead3", "kept"),
        (ead(notes=ALL_INTERNAL), "apeead", "kept"),
        (ead("<unittitle>Of <unitdate era='kept' normal='1900'>then</unitdate></unittitle>"), "eadi", "kept"),
        (ead3(control=RIGHTS), "ead", 'href="https://example.org/kept"'),
        (ead3(control=EVENT), "ead", "04:05:06"),
    ],
    ids=range(6),
)
def test_it_crosses_to_another_version(content, target, kept, job):
    export = write(read(content, job), job, target)
    assert kept in export.read_text() and "ead-left-out" not in codes(job.findings)
    for element in tree(export).iter():
        if "Hidden" in (element.text or ""):
            assert element.xpath("ancestor-or-self::*[@audience='internal']")


def test_what_cannot_cross_is_named(job):
    dates = """<unitdatestructured><daterange><fromdate standarddate="1900" notafter="1905">early</fromdate>
<todate standarddate="1950">late</todate></daterange></unitdatestructured>"""
    write(read(ead3(dates), job), job, "ead")
    (finding,) = [finding for finding in job.findings if finding.code == "ead-left-out"]
    assert "cannot hold fromdate/@notafter (1)." in finding.message


def test_one_stray_element_does_not_make_a_file_eadi(archive, tmp_path):
    (report,) = archive.ingest(saved(tmp_path, plain("T", "<odd><country>Peru</country></odd>"))).inputs
    assert (report.format, report.status) == ("ead", "ingested")
