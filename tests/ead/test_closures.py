from dataclasses import replace

import pytest

from crosswalks.job import Options
from ontology.closures import COPYING, DESCRIPTION, FILES, Closure, close, closures_of
from ontology.terms import DCTERMS, FG, text
from tests.ead.aids import (
    HEADER,
    again,
    codes,
    ead,
    eadi,
    eadi_unit,
    losses,
    public_text,
    read,
    saved,
    tree,
    write,
)
from tests.reference import needs_shared, schema_errors

INTERNAL = 'audience="internal"'
SECRETS = {
    "field": ead(notes=f"<acqinfo {INTERNAL}><head>SECRET</head><p>SECRET gift</p></acqinfo>"),
    "words in a sentence": ead(
        notes=f"<odd><p>By <persname {INTERNAL} normal='SECRET'>SECRET</persname> in 1900</p></odd>"
    ),
    "part of a title": ead(f"<unittitle>Case of <persname {INTERNAL}>SECRET</persname></unittitle>"),
    "date in a title": ead(f"<unittitle>Case, <unitdate {INTERNAL}>SECRET 1950</unitdate></unittitle>"),
    "heading": ead(notes=f"<odd><head {INTERNAL}>SECRET</head><p>Open</p></odd>"),
    "part of a name": ead(
        f"<origination><corpname>Clinic <subarea {INTERNAL}>SECRET</subarea></corpname></origination>"
    ),
    "wording of a numbered name": ead(
        notes=f"""<controlaccess><name {INTERNAL} source='x' authfilenumber='1'>Ann, SECRET</name>
        <name role='author' source='x' authfilenumber='1'>Ann</name></controlaccess>"""
    ),
    "group of terms": ead(
        notes=f"<controlaccess {INTERNAL}><subject source='x' authfilenumber='1'>SECRET</subject></controlaccess>"
    ),
    "unmapped element": ead(
        notes=f"<index><p {INTERNAL}>SECRET</p><indexentry><name>Open</name></indexentry></index>"
    ),
    "list item": ead(notes=f"<odd><list><item>Open</item><item {INTERNAL}>SECRET</item></list></odd>"),
    "link": ead(notes=f"<dao {INTERNAL} xlink:type='simple' xlink:href='https://example.org/SECRET'/>"),
    "description of a link": ead(
        notes=f"<dao xlink:type='simple' xlink:href='https://example.org/a'><daodesc {INTERNAL}><p>SECRET</p></daodesc></dao>"
    ),
    "code": ead(f"<unitid {INTERNAL}>SECRET</unitid><unittitle>Open</unittitle>"),
    "header": ead(header=HEADER.replace("<eadheader", f"<eadheader {INTERNAL}").replace("test", "SECRET")),
    "list of components": ead(
        notes=f"<dsc {INTERNAL}><head>SECRET</head><c><did><unittitle>SECRET</unittitle></did></c></dsc>"
    ),
}


@needs_shared
@pytest.mark.parametrize("name", SECRETS)
def test_what_is_internal_stays_so_and_is_not_lost(name, archive, second_archive, tmp_path):
    source = saved(tmp_path, SECRETS[name])
    (root,) = archive.ingest(source).inputs[0].roots
    assert "secret" not in public_text(archive).lower()
    shown = archive.export(root, tmp_path / "public.xml", format="ead", public=True).path
    assert "secret" not in shown.read_text().lower()
    assert schema_errors("ead2002/ead.xsd", shown) == []
    whole = archive.export(root, tmp_path / "whole.xml", format="ead").path
    totals, lines = losses(source, whole)
    assert (lines, totals["words moved"]) == ([], 0)
    for export in (whole, archive.export(root, tmp_path / "eadi.xml", format="eadi").path):
        assert (
            second_archive.ingest(export, allow_incomplete=True, as_new=True).inputs[0].status == "ingested"
        )
    assert "secret" not in public_text(second_archive).lower()


def test_the_open_part_of_a_sentence_is_public(job):
    unit = read(SECRETS["words in a sentence"], job).roots[0]
    assert sorted(unit.texts(FG.note)) == ["By in 1900", "SECRET"]
    assert [closure.value for closure in closures_of(unit)] == [text("SECRET")]


def test_a_value_that_is_also_public_is_not_closed(job):
    unit = read(ead(f"<physloc {INTERNAL} label='SECRET'>A</physloc><physloc>A</physloc>"), job).roots[0]
    assert closures_of(unit) == []
    assert "SECRET" not in unit.text(FG.layout)


@pytest.mark.parametrize("element", ["<ead", "<archdesc"])
def test_an_internal_root_closes_everything_and_says_so(element, job):
    holdings = read(ead().replace(f"{element} ", f"{element} {INTERNAL} "), job)
    assert closures_of(holdings.roots[0]) == [Closure(DESCRIPTION)]
    assert codes(job.findings) == ["ead-all-internal"]
    holdings.roots[0].remove(FG.closure)
    assert "internal" not in write(holdings, job).read_text()


def test_a_lifted_closure_is_not_written(job):
    holdings = read(SECRETS["field"], job)
    holdings.roots[0].remove(FG.closure)
    assert tree(write(holdings, job)).find(".//acqinfo").get("audience") is None


CLOSURES = [
    [Closure(DESCRIPTION, opens_on="2090-01-01", ground="Act 5; {art. 2}")],
    [Closure(DESCRIPTION, opens_on="2001-01-01")],
    [Closure(FILES)],
    [Closure(FILES, opens_on="2090-01-01"), Closure(COPYING, ground="Copyright")],
    [Closure(DCTERMS.title)],
    [Closure(FG.level), Closure(FG.findingAidId), Closure(DCTERMS.date, text("1950"))],
    [Closure(DCTERMS.identifier, text("F"), "2090-01-01"), Closure(DCTERMS.identifier, text("F"))],
]


@pytest.mark.parametrize("format", ["ead", "eadi"])
@pytest.mark.parametrize("closures", CLOSURES)
def test_every_closure_holds_again(closures, format, job):
    holdings = read(eadi(eadi_unit("A")), job, "eadi")
    for closure in closures:
        close(holdings.roots[0], closure)
    second = again(holdings, job, format)
    assert set(closures_of(second.roots[0])) == set(closures)
    assert closures_of(second.roots[0].children[0]) == []


def test_a_closed_title_is_not_repeated_in_a_supplied_header(job):
    holdings = read(ead(f"<unitid>T</unitid><unittitle {INTERNAL}>SECRET</unittitle>", header=""), job)
    assert tree(write(holdings, job)).findtext(".//titleproper") == "T"


def test_a_value_closed_after_ingest_takes_its_layout_with_it(job):
    from repository.access import Access

    did = f"<physloc {INTERNAL}>Bay 1</physloc><origination><persname normal='SECRET'>Ann</persname></origination>"
    unit = read(ead(did), job).roots[0]

    def public_rows():
        return str(Access("2026-01-01", lambda iri: None, lambda iri: None).divide(unit, lambda iri: True)[0])

    assert "SECRET" in public_rows()
    close(unit, Closure(DCTERMS.creator))
    assert "SECRET" not in public_rows()


OPEN, FILES_CLOSED, ALL = [], [FILES], [DESCRIPTION]
# digitalObjectsAccess, metadataAccess, then the result if true blocks, if false blocks, and if not told.
FLAG_TABLE = [
    (None, None, OPEN, OPEN, OPEN),
    ("true", "true", ALL, OPEN, ALL),
    ("false", "false", OPEN, ALL, ALL),
    ("true", "false", FILES_CLOSED, ALL, ALL),
    ("false", "true", ALL, FILES_CLOSED, ALL),
    ("true", None, FILES_CLOSED, OPEN, FILES_CLOSED),
    ("false", None, OPEN, FILES_CLOSED, FILES_CLOSED),
    (None, "true", ALL, OPEN, ALL),
    (None, "false", OPEN, ALL, ALL),
]


def flagged(files, metadata, names=("digitalObjectsAccess", "metadataAccess")):
    flags = " ".join(
        f'{name}="{value}"' for name, value in zip(names, (files, metadata), strict=True) if value
    )
    return eadi("".join(eadi_unit(code, notes=f"<accessrestrict {flags}/>") for code in "AB"))


def scopes(holdings):
    return [closure.scope for closure in closures_of(holdings.roots[0].children[0])]


@pytest.mark.parametrize("format", ["eadi", "ead"])
@pytest.mark.parametrize("row", FLAG_TABLE, ids=lambda row: f"{row[0]}-{row[1]}")
def test_access_flags(row, format, job):
    for meaning, expected in zip(("true-blocks", "false-blocks", None), row[2:], strict=True):
        told = replace(job, options=Options(access_flags=meaning), findings=[])
        holdings = read(flagged(*row[:2]), told, format)
        assert scopes(holdings) == expected
        warnings = [finding for finding in told.findings if "--access-flags" in finding.message]
        assert len(warnings) == (meaning is None and row[:2] != (None, None))
        export = write(holdings, told, "eadi")
        assert ("digitalObjectsAccess" in export.read_text()) == bool(expected)
        # Whatever the next archive takes its suppliers to mean.
        for other in ("true-blocks", "false-blocks", None):
            assert (
                scopes(read(export.read_bytes(), replace(job, options=Options(access_flags=other)), format))
                == expected
            )


@pytest.mark.parametrize(
    ("meaning", "written"), [(None, ("true", "false")), ("false-blocks", ("false", "true"))]
)
def test_flags_are_written_as_the_usage_notes_have_them_unless_told(meaning, written, job):
    holdings = read(eadi(eadi_unit("A")), job, "eadi")
    close(holdings.roots[0], Closure(FILES))
    notices = tree(write(holdings, replace(job, options=Options(access_flags=meaning)), "eadi")).iter(
        "accessrestrict"
    )
    assert [(each.get("digitalObjectsAccess"), each.get("metaDataAccess")) for each in notices] == [
        written
    ] * 2


def test_flags_in_other_spellings_and_from_the_settings(job):
    told = replace(job, settings={"eadi": {"access_flags": "true-blocks"}})
    assert (
        scopes(read(flagged("True", "FALSE", ("digitalObjectAccess", "METADATAACCESS")), told))
        == FILES_CLOSED
    )
    assert scopes(read(flagged("perhaps", None), told)) == FILES_CLOSED
    assert "access-flag-unreadable" in codes(told.findings)


def test_blocked_files_take_links_to_copies_with_them(job):
    notes = '<accessrestrict digitalObjectsAccess="true"/><dao href="https://example.org/SECRET"/>'
    unit = read(ead(notes=notes), job).roots[0]
    assert {closure.scope for closure in closures_of(unit)} == {FILES, FG.digitalObject}
