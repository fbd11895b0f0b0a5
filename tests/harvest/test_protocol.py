"""OAI-PMH as the protocol has it, checked by its schemas and by other people's harvesters."""

import re
import subprocess

import pytest
from lxml import etree
from oaipmh_scythe import Scythe

from ontology.terms import FG
from tests.harvest.protocol import OAI, PREFIXES, Site, ask, error_of, listed, pages, records_in, valid
from tests.reference import needs_shared, schema_errors
from tests.web.harbour import BASE, MARKUP

DC = "verb=ListRecords&metadataPrefix=oai_dc"


def public_units(archive):
    return sorted(line.iri for line in archive.tree(public=True))


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("", "badVerb"),
        ("verb=identify", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&%3Cx%3E=1", "badArgument"),
        ("verb=ListRecords", "badArgument"),
        ("verb=ListRecords&metadataPrefix=", "badArgument"),
        ("verb=ListRecords&metadataPrefix=a%20b", "badArgument"),
        (f"{DC}&metadataPrefix=oai_dc", "badArgument"),
        (f"{DC}&resumptionToken=x", "badArgument"),
        (f"{DC}&from=yesterday", "badArgument"),
        (f"{DC}&from=2021-02-30", "badArgument"),
        (f"{DC}&from=0000-01-01", "badArgument"),
        (f"{DC}&from=2021-01-01T00:00:00", "badArgument"),
        (f"{DC}&from=2021-01-01&until=2022-01-01T00:00:00Z", "badArgument"),
        (f"{DC}&from=2022-01-01&until=2021-01-01", "badArgument"),
        (f"{DC}&set=a%22b", "badArgument"),
        ("verb=GetRecord&metadataPrefix=oai_dc", "badArgument"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=%00", "badArgument"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=a%22b%3C", "idDoesNotExist"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=H", "idDoesNotExist"),
        (f"verb=ListMetadataFormats&identifier={BASE}id/H-7", "idDoesNotExist"),
        ("verb=ListRecords&metadataPrefix=marc", "cannotDisseminateFormat"),
        (f"verb=GetRecord&metadataPrefix=ead&identifier={BASE}id/H-2", "cannotDisseminateFormat"),
        (f"verb=GetRecord&metadataPrefix=edm&identifier={BASE}id/H-1", "cannotDisseminateFormat"),
        (f"{DC}&until=1999-12-31", "noRecordsMatch"),
        (f"{DC}&from=9999-12-31", "noRecordsMatch"),
        (f"{DC}&set=no:such", "noRecordsMatch"),
        ("verb=ListRecords&resumptionToken=%3Cjunk%3E", "badResumptionToken"),
        ("verb=ListSets&resumptionToken=1", "badResumptionToken"),
    ],
)
def test_each_mistake_has_its_error_code_by_get_and_by_post(client, query, code):
    form = "application/x-www-form-urlencoded"
    for response in (client.get(f"/oai?{query}"), client.post("/oai", data=query, content_type=form)):
        root = valid(response)
        assert error_of(root) == code
        assert bool(root.find(f"{OAI}request").attrib) == (code not in ("badVerb", "badArgument"))


def test_an_empty_archive_has_no_sets_and_a_deleted_item_no_formats(site):
    assert error_of(ask(site.client, "Identify")) is None
    assert error_of(ask(site.client, "ListSets")) == "noSetHierarchy"
    assert error_of(ask(site.client, "ListRecords", metadataPrefix="oai_dc")) == "noRecordsMatch"
    assert error_of(ask(site.client, "ListRecords", metadataPrefix="oai_dc", set="a")) == "noSetHierarchy"
    site.plant("A")
    site.withdraw("A")
    assert error_of(ask(site.client, "ListMetadataFormats", identifier=f"{BASE}id/A")) == "noMetadataFormats"


def test_identify_says_what_is_promised(client):
    said = {etree.QName(each).localname: each.text for each in ask(client, "Identify").find(f"{OAI}Identify")}
    assert said.pop("earliestDatestamp") <= min(record.stamp for record in listed(client))
    assert said == {
        "repositoryName": "Harbour archive",
        "baseURL": f"{BASE}oai",
        "protocolVersion": "2.0",
        "adminEmail": "archive@archive.example",
        "deletedRecord": "persistent",
        "granularity": "YYYY-MM-DDThh:mm:ssZ",
    }


@pytest.mark.parametrize(
    ("slug", "prefixes"),
    [("", PREFIXES), ("H", ("oai_dc", *PREFIXES[2:])), ("H-2", PREFIXES[:2]), ("H-6-1", PREFIXES[:1])],
)
def test_each_format_offered_for_an_item_is_given_as_in_its_list(client, slug, prefixes):
    identifier = slug and f"{BASE}id/{slug}"
    offered = ask(client, "ListMetadataFormats", identifier=identifier).findall(f".//{OAI}metadataFormat")
    assert tuple(each.findtext(f"{OAI}metadataPrefix") for each in offered) == prefixes
    for prefix, each in zip(prefixes, offered, strict=True) if slug else ():
        (record,) = records_in(ask(client, "GetRecord", metadataPrefix=prefix, identifier=identifier))
        assert record in listed(client, prefix)
        assert etree.QName(etree.XML(record.metadata)).namespace == each.findtext(f"{OAI}metadataNamespace")


@needs_shared
def test_apeead_and_mets_are_valid_by_themselves(client):
    assert schema_errors("apeead/apeEAD.xsd", listed(client, "apeead")[0].metadata) == []
    mets = listed(client, "mets")[0].metadata
    assert schema_errors("combined/mets-all.xsd", mets) == []
    links = etree.XML(mets).xpath("//*[local-name() = 'FLocat']/@*[local-name() = 'href']")
    assert len(links) == 8 and {client.head(link).status_code for link in links} == {200}


def test_the_schema_that_is_named_for_eadi_accepts_its_records(client):
    etree.XMLSchema(etree.XML(client.get("/oai/eadi.xsd").data)).assertValid(
        record := etree.XML(listed(client, "eadi")[0].metadata)
    )
    assert {client.head(path).status_code for path in record.xpath("//@path")} == {200}


def test_a_record_is_what_the_dublin_core_export_gives(client, harbour, tmp_path):
    exported = etree.parse(harbour.export("H", tmp_path / "dc.xml", format="dc", public=True).path).getroot()

    def values(records):
        return {r.slug: [(e.tag, e.text, dict(e.attrib)) for e in etree.XML(r.metadata)] for r in records}

    served = values(listed(client))
    assert MARKUP in [value for _, value, _ in served["H-4"]]
    # What may not be copied stays out of an export, but its format is no secret.
    assert {slug for slug, said in values(records_in(exported)).items() if served[slug] != said} == {"H-5-1"}


def test_tokens_count_the_list_and_belong_to_their_verb(client, harbour):
    tokens = [
        page.find(f".//{OAI}resumptionToken")
        for page in pages(client, "ListRecords", metadataPrefix="oai_dc")
    ]
    size = str(len(public_units(harbour)))
    assert [(each.get("cursor"), each.get("completeListSize")) for each in tokens] == [
        (cursor, size) for cursor in ("0", "50", "100")
    ]
    assert tokens[-1].text is None and re.fullmatch(r"[\w.-]+", token := tokens[0].text)
    assert error_of(ask(client, "ListIdentifiers", resumptionToken=token)) == "badResumptionToken"
    assert (
        error_of(ask(client, "ListRecords", resumptionToken=token.replace(".50.", ".51.")))
        == "badResumptionToken"
    )


def test_sets_are_paged_and_select_their_members(site):
    site.plant("A", "A/A1", "B", "C")
    site.plant("A/A1/A2", level=FG["level-item"])
    found = [each for page in pages(site.client, "ListSets") for each in page.iter(f"{OAI}set")]
    names = {each.findtext(f"{OAI}setSpec"): each.findtext(f"{OAI}setName") for each in found}
    assert names["fonds-A"] == "Title of A"
    members = {
        spec: [r.slug for r in listed(site.client, verb="ListIdentifiers", set=spec)] for spec in names
    }
    assert members == {
        "fonds-A": ["A", "A1", "A2"],
        "fonds-B": ["B"],
        "fonds-C": ["C"],
        "level-file": ["A", "A1", "B", "C"],
        "level-item": ["A2"],
    }


def test_from_and_until_include_their_bounds(site):
    site.plant("A")
    site.plant("B")
    site.wait(days=1)
    site.plant("C")

    def between(start, end):
        return "".join(record.slug for record in listed(site.client, from_=start, until=end))

    assert between("2030-01-01", "2030-01-01") == "AB"
    assert between("2030-01-01T12:03:00Z", "2030-01-01T12:03:00Z") == "B"
    assert between("2030-01-01T12:03:01Z", "") == "C"
    assert between("", "2030-01-01T12:02:59Z") == "A"


def test_scythe_harvests_the_whole_archive(site_url, harbour):
    with Scythe(f"{site_url}/oai") as scythe:
        assert sorted(record.header.identifier for record in scythe.list_records()) == public_units(harbour)
        assert {each.setName for each in scythe.list_sets()} == {
            "Harbour records",
            "Level: Fonds",
            "Level: File",
        }
        counts = [
            len(list(scythe.list_records(metadata_prefix=prefix, ignore_deleted=True)))
            for prefix in PREFIXES[1:]
        ]
    assert counts == [4, 1, 1, 1, 1]


def test_debians_harvester_takes_the_whole_archive(site_url, harbour):
    command = ["oai_pmh", "--metadataPrefix", "oai_dc", f"{site_url}/oai"]
    done = subprocess.run(command, capture_output=True, text=True, check=True, stdin=subprocess.DEVNULL)
    assert sorted(re.findall(r"(?m)(?:^|\f)identifier: (\S+)", done.stdout)) == public_units(harbour)
    assert done.stdout.count("</oai_dc:dc>") == len(public_units(harbour))


def test_the_size_of_a_list_follows_its_set_its_dates_and_later_changes(tmp_path):
    site = Site(tmp_path / "source", page_size=1)
    site.plant("A", "A/A1", "A/A2", "B")

    def size(**arguments):
        page = ask(site.client, "ListIdentifiers", metadataPrefix="oai_dc", **arguments)
        return int(page.find(f".//{OAI}resumptionToken").get("completeListSize"))

    assert (size(), size(set="fonds-A")) == (4, 3)
    site.wait(days=1)
    site.plant("C", "C/C1")
    site.withdraw("A2")
    assert (size(), size(set="fonds-A"), size(**{"from": "2030-01-02"})) == (6, 3, 3)
    assert size(until="2030-01-01") == 3
