import pytest
from lxml import etree

from ontology.fields.description import DUBLIN_CORE_LABELS
from ontology.terms import DC, DCTERMS, FG
from tests.exchange.results import codes, column, ingested, read, refusal_of, said
from tests.reference import CORPUS, PROJECT, needs_shared, schema_errors

LIGHTHOUSE = PROJECT / "data/deliveries/01-gannet-head.xml"
FIFTEEN = {
    "title": "Café ledger",
    "creator": "Pennywort, Ann",
    "subject": "Trade",
    "description": "Takings, day by day.",
    "publisher": "Quay Press",
    "contributor": "Sallow, Tom",
    "date": "1904-05",
    "type": "Ledgers",
    "format": "1 volume",
    "identifier": "007",
    "source": "The shop's safe",
    "language": "eng",
    "relation": "https://elsewhere.example/ledgers",
    "coverage": "Port Sallow",
    "rights": "Free to copy",
}


def record(*elements, **more):
    pairs = (*elements, *more.items())
    body = "".join(f"<dc:{name}>{value}</dc:{name.split()[0]}>" for name, value in pairs)
    namespaces = f'xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="{DC.iri}"'
    return f"<oai_dc:dc {namespaces}>{body}</oai_dc:dc>"


def listed(key, metadata=None):
    status, content = ("", f"<metadata>{metadata}</metadata>") if metadata else (' status="deleted"', "")
    return f"<record><header{status}><identifier>{key}</identifier></header>{content}</record>"


def response(*records, verb="ListRecords"):
    return (
        f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><{verb}>{"".join(records)}</{verb}></OAI-PMH>'
    )


def elements_of(record):
    return [(etree.QName(element).localname, element.text) for element in record]


def test_all_fifteen_elements_go_in_and_come_out(archive, saved, tmp_path):
    assert FIFTEEN.keys() == DUBLIN_CORE_LABELS.keys()
    [unit] = ingested(archive, saved(record(**FIFTEEN))).roots
    written = archive.export("007", tmp_path / "out.xml", format="dc").path
    assert set(elements_of(etree.parse(written).getroot())) == {*FIFTEEN.items(), ("identifier", unit)}
    assert column(archive, "?u fg:earliest ?x") == ["1904-05-01"]
    assert column(archive, "?u dcterms:creator/foaf:name ?x") == ["Pennywort, Ann"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_another_encoding_reads_the_same(encoding, saved, job):
    declaration = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>\r\n'
    holdings = read(saved(declaration + record(title="Афіша\r\n  концерту"), encoding=encoding), job, "dc")
    assert holdings.roots[0].texts(DCTERMS.title) == ["Афіша концерту"]


def test_repeated_and_loose_values_find_their_fields(saved, job):
    given = record(
        ("identifier", "https://elsewhere.example/1"),
        ("identifier", "A/1"),
        ("title", "Minutes"),
        ("title", "Minute book"),
        ('title xml:lang="he"', "פרוטוקולים"),
        ("type", "Fonds"),
        ("type", "Series"),
        ("relation", "See the letters"),
        ("language", "en_US"),
        ("subject", " "),
        ("shelf", "B 12"),
    )
    holdings = read(saved(given), job, "dc")
    expected = {
        "identifier": ["A/1"],
        "other_identifier": ["https://elsewhere.example/1"],
        "title": ["Minutes", "פרוטוקולים"],
        "other_title": ["Minute book"],
        "level": ["Fonds"],
        "type": ["Series"],
        "related_material": ["See the letters"],
        "language": ["English"],
        "subject": [],
        "staff_note": ["shelf: B 12"],
    }
    assert {field: said(holdings.roots[0], field, holdings) for field in expected} == expected
    assert codes(job.findings) == ["dc-unmapped"]


def test_qualified_records_in_any_wrapper_are_read(saved, job):
    items = "<item><t:title>Plan</t:title><t:spatial>Quay</t:spatial><t:isPartOf>H</t:isPartOf></item>"
    items += "<item><t:identifier>H</t:identifier><t:created>1910</t:created></item>"
    holdings = read(saved(f'<list xmlns:t="{DCTERMS.iri}">{items}</list>'), job, "dc")
    [top] = holdings.roots
    assert top.texts(FG.edtf) == ["1910"]
    assert said(top.children[0], "place", holdings) == ["Quay"]


def test_a_later_harvest_updates_and_withdraws(archive, saved):
    first = saved(response(listed("oai:x:1", record(title="One")), listed("oai:x:2", record(title="Two"))))
    assert ingested(archive, first).created == 2
    assert ingested(archive, first).status == "unchanged"
    [before] = column(archive, '?x dcterms:title "One"')
    later = ingested(archive, saved(response(listed("oai:x:2"), listed("oai:x:1", record(title="Uno")))))
    assert later.created == 0
    assert column(archive, "?x a fg:Unit") == column(archive, '?x dcterms:title "Uno"') == [before]


def test_the_last_word_on_a_record_counts(saved, job):
    holdings = read(saved(response(listed("1", record(title="One")), listed("1"))), job, "dc")
    assert (holdings.roots, holdings.deleted, codes(job.findings)) == ([], ["1"], ["oai-record-repeated"])


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (response(listed("1", "<marc><leader>x</leader></marc>")), "oai-other-metadata"),
        (response(verb="Identify"), "dc-no-records"),
        (response(verb="error").replace("<error>", '<error code="badVerb">'), "oai-error"),
        (response(listed("1", record(title="Cut")))[:-30], "xml-ill-formed"),
        (
            response(listed("1", record(relation="Part of: 2")), listed("2", record(relation="Part of: 1"))),
            "hierarchy-cycle",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_is_refused_with_its_place(content, code, saved, job):
    finding = refusal_of(saved(content), job, "dc")
    assert finding.code == code
    assert finding.location.startswith("input.xml")


def test_a_tree_comes_back_with_its_order_and_homeless_fields(archive, second_archive, tmp_path):
    ingested(archive, LIGHTHOUSE)
    report = archive.export("GHL", tmp_path / "out.xml", format="dc")
    assert codes(report.findings) == ["closed-left-out"]
    assert "Medical" not in report.path.read_text()
    ingested(second_archive, report.path)

    def outline(lines):
        return [(line.depth, line.code, line.title, line.level) for line in lines]

    assert outline(second_archive.tree()) == outline(archive.tree(public=True))
    for pattern in ("?u fg:arrangement ?x", "?u fg:physicalCondition ?x", "?u fg:container ?x"):
        assert column(second_archive, pattern) == column(archive, pattern, public=True) != []


@needs_shared
def test_exports_are_valid(archive, tmp_path):
    ingested(archive, LIGHTHOUSE)
    tree, leaf = (archive.export(c, tmp_path / f"{c}.xml", format="dc").path for c in ("GHL", "GHL-1-2"))
    assert schema_errors("combined/oai-pmh-all.xsd", tree) == []
    assert schema_errors("oai/oai_dc.xsd", leaf) == []


@needs_shared
@pytest.mark.parametrize(
    ("name", "units"),
    [
        ("aspace_getrecord_oai_dc", 1),
        ("dpla_oai-page", 10),
        ("fr_oai_dc_meuse_sample", 20),
        ("fr_oai_dc_sample", 2),
        ("fr_oai_dc_sample_deleted", 0),
        ("pyoai_00002", 79),
    ],
)
def test_real_harvests_ingest_and_lose_no_value(name, units, archive, tmp_path):
    source = CORPUS / f"oai/{name}.xml"
    result = ingested(archive, source)
    assert result.created == units
    assert ingested(archive, source).status == "unchanged"
    held = {" ".join(value.split()).casefold() for value in column(archive, "?s ?p ?x")}
    stated = etree.parse(source).iter(f"{{{DC.iri}}}*")
    values = {" ".join((e.text or "").split()).casefold() for e in stated if "language" not in e.tag}
    assert values - held - {""} == set()


@needs_shared
def test_mods_records_are_read_at_dublin_cores_depth(job):
    holdings = read(CORPUS / "oai/dpla_oai-page.xml", job, "dc")
    first = holdings.roots[0]
    assert said(first, "title", holdings) == ["Plate 1. Clematis cylindrica"]
    assert said(first, "identifier", holdings) == ["arn00007c00001"]
    assert first.texts(FG.sourceId) == ["https://api.lib.harvard.edu/oai/#arn00007c00001"]
    assert len(first.links(FG.digitalObject)) == 4
    assert "relatedItem/name/namePart: Riocreux, Alfred, 1820-1912" in "".join(first.texts(FG.staffNote))


def test_mods_names_titles_and_ranges(saved, job):
    given = """<mods xmlns="http://www.loc.gov/mods/v3">
      <titleInfo><nonSort>The</nonSort><title>quay</title><subTitle>a view</subTitle></titleInfo>
      <name type="personal"><namePart>Sallow, Tom</namePart><role><roleTerm>printer</roleTerm></role></name>
      <originInfo><dateCreated point="start">1901</dateCreated><dateCreated point="end">1904</dateCreated>
      </originInfo></mods>"""
    holdings = read(saved(given), job, "dc")
    values = [said(holdings.roots[0], field, holdings) for field in ("title", "contributor", "date")]
    assert values == [["The quay: a view"], ["Sallow, Tom"], ["1901/1904"]]
