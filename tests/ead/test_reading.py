import pytest

from crosswalks.registry import detect
from ontology.entities import name_of
from ontology.findings import FondsgraphError
from ontology.terms import DCTERMS, FG
from tests.ead.aids import HEADER, again, codes, ead, facts, read, saved, tree, words, write


def top(content, job):
    return read(content, job).roots[0]


def test_a_note_keeps_its_paragraphs_and_lines_but_not_its_heading(job):
    note = """<scopecontent><head>Scope</head><p>The 2<emph render="super">nd</emph>
        mill,<lb/>and its <title>Ledger</title>.</p>
        <chronlist><chronitem><date>1900</date><event>Built</event></chronitem>
        <chronitem><date>1950</date><event>Sold\xa0!</event></chronitem></chronlist>
        <arrangement><p>By date</p></arrangement></scopecontent>"""
    unit = top(ead(notes=note), job)
    assert unit.texts(DCTERMS.description) == ["The 2nd mill,\nand its Ledger.\n\n1900 Built\n1950 Sold\xa0!"]
    assert unit.texts(FG.arrangement) == ["By date"]


def test_a_layout_holds_no_mapped_text_and_no_iri(job):
    did = "<unittitle>Secret <emph>mill</emph></unittitle><origination><persname>Miller, Ann</persname></origination>"
    layout = top(ead(did, "<odd><p>Grain</p></odd>"), job).text(FG.layout)
    assert "<emph>" in layout
    assert not any(word in layout for word in ("Secret", "mill", "Miller", "Grain", job.base))


def test_the_reference_code_is_told_from_other_codes(job):
    did = """<unitid type="ark">ark:/1/2</unitid><unitid audience="internal">9</unitid><unitid>MS 1</unitid>
        <unitid type="ancienne-cote">A 7</unitid>"""
    unit = top(ead(did), job)
    assert unit.texts(DCTERMS.identifier) == ["MS 1"]
    assert sorted(unit.texts(FG.otherIdentifier)) == ["9", "A 7", "ark:/1/2"]


def test_fields_in_their_usual_variants(job):
    did = """<unittitle xml:lang="de">Mühle</unittitle><origination>The mill</origination><physdesc>3 boxes</physdesc>
        <container type="box">1</container><langmaterial>In <language langcode="ger">German</language>.</langmaterial>
        <unitdate datechar="receipt">2001</unitdate>"""
    notes = """<descgrp><accessrestrict><p>Open</p></accessrestrict></descgrp>
        <controlaccess><controlaccess><geogname>Exampleton</geogname></controlaccess></controlaccess>"""
    holdings = read(ead(did, notes), job)
    unit = holdings.roots[0]
    assert unit.literals(DCTERMS.title)[0].language == "de"
    texts = [
        unit.text(term) for term in (DCTERMS.extent, FG.container, FG.languageNote, DCTERMS.accessRights)
    ]
    assert texts == ["3 boxes", "box 1", "In German.", "Open"]
    links = (unit.link(term) for term in (DCTERMS.creator, DCTERMS.language, DCTERMS.spatial))
    assert [name_of(holdings.entities[link]) for link in links] == ["The mill", "German", "Exampleton"]
    assert (unit.text(DCTERMS.dateAccepted), unit.text(FG.earliest)) == ("2001", "")


def test_a_repository_is_named_without_its_address(job):
    did = "<repository>Town archive<address><addressline>1 Mill Lane</addressline></address></repository>"
    holdings = read(ead(did), job)
    assert name_of(holdings.entities[holdings.roots[0].link(FG.repository)]) == "Town archive"
    repository = tree(write(holdings, job)).find(".//repository")
    assert (repository.text, repository.findtext("address/addressline")) == ("Town archive", "1 Mill Lane")


def test_indentation_makes_no_difference(job):
    component = "<c><did><unittitle>A <emph>b</emph></unittitle></did><index><p>Names</p></index></c>"
    tight = ead(components=component)
    loose = tight
    for name in ("did", "c", "index", "filedesc", "dsc"):
        loose = loose.replace(f"<{name}>", f"\n\t<{name}>\r\n  ").replace(f"</{name}>", f"\n</{name}>\n")
    described = [[set(unit.statements) for unit in read(each, job).units()] for each in (tight, loose)]
    assert described[0] == described[1]


@pytest.mark.parametrize("encoding", ["utf-16", "windows-1251", "utf-8-sig"])
def test_encodings(encoding, job):
    declaration = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>'
    content = (declaration + ead("<unittitle>Млин</unittitle>")).encode(encoding)
    assert detect(saved(job.scratch, content)).name == "ead"
    assert top(content, job).text(DCTERMS.title) == "Млин"


def test_names_in_capitals(job):
    content = '<EAD><ARCHDESC LEVEL="fonds" AUDIENCE="Internal"><DID><UNITTITLE>Old</UNITTITLE></DID></ARCHDESC></EAD>'
    unit = top(content, job)
    assert unit.text(DCTERMS.title) == "Old"
    assert unit.values(FG.closure)


def test_unmapped_elements_are_reported_and_kept(job):
    holdings = read(ead(notes="<index><indexentry><name>Ann</name></indexentry></index>"), job)
    assert codes(job.findings) == ["ead-unmapped"]
    assert "index (1)" in job.findings[0].message
    assert words(tree(write(holdings, job)).find("archdesc/index")) == "Ann"


def test_the_layouts_own_marks_are_not_taken_from_a_file(job):
    holdings = read(ead('<unittitle _="scope 00 t">Title</unittitle>', '<_ n="x">Odd</_>'), job)
    assert "Odd" in words(tree(write(holdings, job)))
    assert again(holdings, job).roots[0].texts(DCTERMS.title) == ["Title"]


def test_components_keep_their_places_among_several_lists(job):
    def c(title):
        return f"<c01><did><unittitle>{title}</unittitle></did></c01>"

    lists = f"<dsc><head>One</head>{c('A')}{c('B')}</dsc><dsc><head>Two</head>{c('C')}</dsc>"
    root = tree(write(read(ead(notes=lists), job), job))
    assert [[words(part) for part in dsc] for dsc in root.iter("dsc")] == [["One", "A", "B"], ["Two", "C"]]
    assert len(root.findall(".//c01")) == 3


def test_a_deep_and_a_wide_tree(job):
    deep = "<c><did><unittitle>Level</unittitle></did>" * 1200 + "</c>" * 1200
    holdings = read(ead(components=deep + "<c><did><unittitle>Sibling</unittitle></did></c>" * 2000), job)
    assert len(list(holdings.units())) == 3201
    assert facts(again(holdings, job)) == facts(holdings)


def test_an_oai_response_gives_each_record_and_the_deleted_ones(job):
    def record(name, status="", metadata=""):
        return f"<record><header{status}><identifier>oai:x:{name}</identifier></header>{metadata}</record>"

    records = [
        record(name, metadata=f"<metadata>{ead(f'<unitid>{name}</unitid>')}</metadata>") for name in "ab"
    ]
    records.append(record("c", ' status="deleted"'))
    content = f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>{"".join(records)}</ListRecords></OAI-PMH>'
    assert detect(saved(job.scratch, content)).name == "ead"
    holdings = read(content, job)
    assert [root.text(FG.sourceId) for root in holdings.roots] == ["oai:x:a", "oai:x:b"]
    assert holdings.deleted == ["oai:x:c"]


@pytest.mark.parametrize(
    ("content", "code"), [("<mets/>", "not-ead"), (f"<ead>{HEADER}</ead>", "ead-no-description")]
)
def test_what_describes_nothing_is_refused(content, code, job):
    with pytest.raises(FondsgraphError) as refused:
        read(content, job)
    assert codes(refused.value.findings) == [code]
