import pytest
from lxml import etree

from crosswalks.ead.conform import violations
from ontology.closures import DESCRIPTION, Closure, close, closures_of
from ontology.terms import DCTERMS, FG, text
from tests.conform.oracles import public_text
from tests.ead.aids import HEADER, again, codes, ead, facts, read, tree, words, write

SUPPLIED = (FG.institutionCode,)


@pytest.fixture
def portal_job(job):
    job.settings = {"institution": {"code": "GE-Exmp", "country": "GE"}}
    return job


def exported(content, job):
    holdings = read(content, job)
    job.findings.clear()
    path = write(holdings, job, "apeead")
    assert violations(etree.parse(path).getroot(), "apeead") == []
    return tree(path)


def with_code(code):
    return ead(header=HEADER.replace("<eadid>", f'<eadid mainagencycode="{code}">'))


def test_the_agency_comes_from_the_settings(portal_job):
    eadid = exported(ead(), portal_job).find("eadheader/eadid")
    assert eadid.attrib == {"mainagencycode": "GE-Exmp", "countrycode": "GE", "identifier": "GE-Exmp_test"}
    assert portal_job.findings == []


def test_a_code_that_the_settings_overrule_is_kept_and_reported(portal_job):
    root = exported(with_code("UA-Other"), portal_job)
    assert root.find("eadheader/eadid").get("mainagencycode") == "GE-Exmp"
    assert "UA-Other" in etree.tostring(root, encoding=str)
    assert "apeead-agency-code-replaced" in codes(portal_job.findings)


@pytest.mark.parametrize(
    ("setting", "own", "written", "is_reported"),
    [
        ("", "ua-Own", "UA-Own", False),
        ("", "", "XX-unknown", True),
        ("", "not a code", "XX-unknown", True),
        ("GE-far-too-long-for-an-isil", "UA-Own", "UA-Own", True),
    ],
)
def test_without_a_usable_setting(setting, own, written, is_reported, job):
    job.settings = {"institution": {"code": setting}}
    eadid = exported(with_code(own), job).find("eadheader/eadid")
    assert (eadid.get("mainagencycode"), eadid.get("countrycode")) == (written, written[:2])
    assert ("apeead-no-agency-code" in codes(job.findings)) == is_reported


def test_the_top_is_a_fonds_and_the_report_says_what_it_was(portal_job):
    archdesc = exported(ead(attributes='level="series"'), portal_job).find("archdesc")
    assert (archdesc.get("level"), archdesc.get("otherlevel")) == ("fonds", "series")
    (finding,) = portal_job.findings
    assert finding.code == "apeead-top-level" and "series" in finding.message


def test_components_lose_their_numbers(portal_job):
    did = "<did><unittitle>T</unittitle></did>"
    root = exported(ead(components=f"<c01>{did}<c02>{did}</c02></c01>"), portal_job)
    assert root.find("archdesc/dsc/c/c") is not None


@pytest.mark.parametrize(
    ("did", "notes"),
    [
        ("<abstract>In <emph>short</emph></abstract>", ""),
        ('<unitdate datechar="accession">1999</unitdate>', ""),
        ('<unittitle altrender="{lang=ka}">ფონდი</unittitle>', ""),
        ('<unittitle>Minutes, <unitdate normal="1950">mid-century</unitdate></unittitle>', ""),
        ('<unitid>T</unitid><physloc audience="internal">Vault</physloc>', ""),
        ("", '<controlaccess><persname role="author">Ada</persname><persname>Bo</persname></controlaccess>'),
        ("", '<odd type="level-number"><p>3</p></odd>'),
        ("", '<acqinfo audience="internal"><p>Bought</p></acqinfo>'),
        ("", "<scopecontent><p>Letters</p><arrangement><p>By date</p></arrangement></scopecontent>"),
    ],
)
def test_a_value_that_has_no_element_comes_back_as_its_field(did, notes, portal_job):
    holdings = read(ead(did, notes), portal_job)
    assert facts(again(holdings, portal_job, "apeead"), *SUPPLIED) == facts(holdings, *SUPPLIED)


def test_a_chronology_becomes_a_list(portal_job):
    events = "<eventgrp><event>Born</event><event>Named</event></eventgrp>"
    notes = f"<bioghist><chronlist><chronitem><date>1950</date>{events}</chronitem></chronlist></bioghist>"
    assert words(exported(ead(notes=notes), portal_job).find(".//list/item")) == "1950: Born; Named"


def test_a_closure_holds_again_with_its_opening_day(portal_job):
    holdings = read(ead(components="<c><did><unittitle>Secret</unittitle></did></c>"), portal_job)
    closure = Closure(DESCRIPTION, opens_on="2090-01-01", ground="Privacy")
    for unit in holdings.units():
        close(unit, closure)
    returned = again(holdings, portal_job, "apeead")
    assert [closures_of(unit) for unit in returned.units()] == [[closure], [closure]]
    assert "apeead-holds-closed" in codes(portal_job.findings)


def test_an_internal_header_stays_internal_and_the_portal_still_gets_one(portal_job):
    root = exported(ead(header=HEADER.replace("<eadheader>", '<eadheader audience="internal">')), portal_job)
    assert "invented" in words(root) and "invented" not in public_text(root)
    assert root.find("eadheader/eadid").get("mainagencycode") == "GE-Exmp"


def test_an_edited_title_shows(portal_job):
    holdings = read(ead(), portal_job, "apeead")
    holdings.roots[0].replace(DCTERMS.title, text("Edited"))
    assert tree(write(holdings, portal_job, "apeead")).findtext("archdesc/did/unittitle") == "Edited"
