"""Each kind of fault that real finding aids have, and what it becomes."""

import re

import pytest
from lxml import etree

from crosswalks.ead.conform import conform, violations
from crosswalks.ead.grammar import grammar_of

HEADER = "<eadheader><eadid/><filedesc><titlestmt><titleproper/></titlestmt></filedesc></eadheader>"
DID = "<did><unittitle>T</unittitle></did>"


def finding_aid(content, version="ead"):
    namespaces = f'xmlns="{grammar_of(version).namespace}" xmlns:xlink="http://www.w3.org/1999/xlink"'
    header = "" if version == "ead3" else HEADER
    return etree.fromstring(f'<ead {namespaces}>{header}<archdesc level="fonds">{content}</archdesc></ead>')


def repaired(content, version, job):
    root = finding_aid(content, version)
    conform(root, version, job)
    assert violations(root, version) == []
    return "".join(re.sub(r' xmlns\S*="[^"]*"', "", etree.tostring(part, encoding=str)) for part in root[-1])


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ('<unitdate normal="1950-1960">x</unitdate>', '<unitdate normal="1950/1960">x</unitdate>'),
        ('<unitdate normal="">x</unitdate>', "<unitdate>x</unitdate>"),
        ('<unitdate normal="soon">x</unitdate>', '<unitdate altrender="{normal=soon}">x</unitdate>'),
        ('<unitdate type="Bulk">x</unitdate>', '<unitdate type="bulk">x</unitdate>'),
        ('<container type="Map case">1</container>', '<container type="Map-case">1</container>'),
        ('<unitid id="12 a">1</unitid>', '<unitid id="id-12-a">1</unitid>'),
        ('<unitid id="a"/><unitid id="a"/>', '<unitid id="a"/><unitid id="a-2"/>'),
        ('<dao href="a.jpg" actuate="onload"/>', '<dao xlink:href="a.jpg" xlink:actuate="onLoad"/>'),
        (
            "<unittitle><i>Ulysses</i></unittitle>",
            '<unittitle><emph render="italic">Ulysses</emph></unittitle>',
        ),
        ("<note>bare</note>", "<note><p>bare</p></note>"),
    ],
)
def test_a_field_is_put_right(written, expected, job):
    assert repaired(f"<did>{written}</did>", "ead", job) == f"<did>{expected}</did>"


@pytest.mark.parametrize(
    ("version", "written", "expected"),
    [
        ("ead", f"<odd><p>x</p></odd>{DID}", f"{DID}<odd><p>x</p></odd>"),
        ("ead", f"{DID}<odd><head>H</head></odd>", f"{DID}<odd><head>H</head><p/></odd>"),
        (
            "ead",
            f"{DID}<admininfo><acqinfo><p>x</p></acqinfo></admininfo>",
            f"{DID}<acqinfo><p>x</p></acqinfo>",
        ),
        ("ead", f"{DID}<c01>{DID}</c01>", f"{DID}<dsc><c01>{DID}</c01></dsc>"),
        (
            "ead",
            f"{DID}<dsc><c01>{DID}<c03>{DID}</c03></c01></dsc>",
            f"{DID}<dsc><c>{DID}<c>{DID}</c></c></dsc>",
        ),
        (
            "ead",
            f'{DID}<dsc><c level="box">{DID}</c></dsc>',
            f'{DID}<dsc><c level="otherlevel" otherlevel="box">{DID}</c></dsc>',
        ),
        (
            "ead3",
            "<did><origination>Ada Example</origination></did>",
            "<did><origination><name><part>Ada Example</part></name></origination></did>",
        ),
        ("apeead", f"{DID}<dsc><p>x</p></dsc>", f"{DID}<odd><p>x</p></odd>"),
        (
            "apeead",
            "<did><unitid><emph>A</emph> <title>B</title></unitid></did>",
            "<did><unitid><emph>A</emph> B</unitid></did>",
        ),
    ],
)
def test_a_structure_is_put_right(version, written, expected, job):
    assert repaired(written, version, job) == expected


def test_a_field_that_cannot_say_it_is_internal_becomes_an_internal_note(job):
    written = '<did><unittitle>T</unittitle><physloc audience="internal">Vault</physloc></did>'
    note = finding_aid(repaired(written, "apeead", job)).find(".//{*}note")
    assert (note.get("audience"), "".join(note.itertext())) == ("internal", "Vault")


def test_an_internal_phrase_does_not_close_the_title_around_it(job):
    written = '<did><unittitle>Letters <span audience="internal">of X</span></unittitle></did>'
    root = finding_aid(repaired(written, "ead", job))
    assert root.find(".//{*}unittitle").attrib == {}
    assert ["".join(part.itertext()) for part in root.iterfind(".//*[@audience='internal']")] == ["of X"]


def test_the_report_names_what_had_no_place(job):
    repaired('<did><unittitle colour="red"><font>T</font></unittitle></did>', "ead", job)
    messages = {finding.code: finding.message for finding in job.findings}
    assert "<font> in <unittitle> (1)" in messages["ead-element-moved"]
    assert "unittitle/@colour (1)" in messages["ead-value-moved"]


def test_violations_of_one_kind_are_one_warning_with_the_first_line():
    root = finding_aid('<did>\n<unitdate normal="a"/>\n<unitdate normal="b"/></did>')
    (finding,) = violations(root, "ead", "aid.xml")
    assert (finding.code, finding.severity) == ("ead-schema-violation", "warning")
    assert finding.location == "aid.xml, line 2"
    assert "2 times" in finding.message


def test_links_spelled_as_the_dtd_has_them_are_no_violation():
    text = (
        f'<ead>{HEADER}<archdesc level="fonds"><did><dao href="a" linktype="simple"/></did></archdesc></ead>'
    )
    assert violations(etree.fromstring(text), "ead") == []
