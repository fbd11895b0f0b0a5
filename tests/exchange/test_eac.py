import random
import re
from copy import deepcopy

import pytest
from lxml import etree

from crosswalks.eac.building import record_of
from crosswalks.eac.extracting import FIELDS
from crosswalks.eac.grammar import EAC
from crosswalks.xml.writing import serialize
from ontology.entities import PERSON, PLACE, agent, concept
from ontology.fields import Kind
from ontology.findings import FondsgraphError
from ontology.model import Holdings
from ontology.terms import FG, FOAF, Namespace, text
from tests.ead import aids
from tests.exchange.results import codes, column, everything_public, ingested, read, refusal_of, said
from tests.reference import CORPUS, PROJECT, SHARED, needs_shared, schema_errors
from tests.web.harbour import client_of

SCHEMA = "eac-cpf/eac-2.0.xsd"
DELIVERIES = PROJECT / "data/deliveries"
REAL = sorted((CORPUS / "eac").glob("*.xml"))
OLD = """<eac-cpf xmlns="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink">
<control><recordId>P7</recordId><maintenanceStatus>new</maintenanceStatus>
  <maintenanceAgency><agencyCode>XX-HB</agencyCode><agencyName>Harbour Archive</agencyName>
  </maintenanceAgency>
  <maintenanceHistory><maintenanceEvent><eventType>created</eventType><eventDateTime>2020</eventDateTime>
    <agentType>human</agentType><agent>STAFFONLY clerk</agent></maintenanceEvent></maintenanceHistory>
</control>
<cpfDescription><identity><entityId localType="harbours">42</entityId><entityType>person</entityType>
  <nameEntry><part>Old Tom</part></nameEntry>
  <nameEntry xml:lang="eng"><part>Sallow</part><part>Tom</part><authorizedForm>local</authorizedForm>
  </nameEntry>
  <nameEntry xml:lang="ukr"><part>Саллоу, Том</part><authorizedForm>local</authorizedForm>
  </nameEntry></identity>
<description><existDates><dateRange><fromDate standardDate="1850-03-02">2 March 1850</fromDate>
  <toDate standardDate="1921">1921</toDate></dateRange></existDates>
  <occupation><term>Pilot</term><date>1880</date></occupation>
  <functions><list><item>Sounding</item><item>Towing</item></list></functions>
  <biogHist><p>A <span style="font-style:italic">fam</span><span>ous</span> pilot.</p>
    <chronList><chronItem><date>1880</date><placeEntry>Quay</placeEntry>
    <event>Licensed</event></chronItem></chronList>
  </biogHist></description>
<relations><cpfRelation cpfRelationType="family" xlink:type="simple" xlink:href="https://x.example/ann">
  <relationEntry>Pennywort, Ann</relationEntry></cpfRelation></relations></cpfDescription></eac-cpf>"""


def finding_aid(attributes, name="Sallow, T.", code="H", audience="external"):
    did = f"<unitid>{code}</unitid><origination><persname {attributes}>{name}</persname></origination>"
    return f'<ead><archdesc level="fonds" audience="{audience}"><did>{did}</did></archdesc></ead>'


def only_agent(holdings):
    [found] = [entity for entity in holdings.entities.values() if entity.values(FG.staffLayout)]
    return found


def written(holdings, job):
    return serialize(record_of(only_agent(holdings), holdings, job))


def words(root, attributes=True):
    stated = root.xpath("//@*[local-name() != 'schemaLocation' and . != 'simple']") if attributes else []
    return set(re.findall(r"\w+", " ".join([*root.xpath("//text()"), *stated])))


def test_names_dates_history_and_relations_become_fields(saved, job):
    holdings = read(saved(OLD), job, "eac")
    tom = only_agent(holdings)
    expected = {
        "name": ["Sallow, Tom", "Саллоу, Том"],
        "other_name": ["Old Tom"],
        "existence_dates": ["2 March 1850 – 1921"],
        "earliest": ["1850-03-02"],
        "latest": ["1921-12-31"],
        "history": ["A famous pilot.\n\n1880: Licensed, Quay"],
        "occupation": ["Pilot"],
        "function": ["Sounding\n\nTowing"],
        "related_agent": ["Pennywort, Ann"],
        "authority_number": ["42", "P7"],
    }
    assert {field: said(tom, field, holdings) for field in expected} == expected
    [relation] = [part for part in tom.parts(FG.qualifier) if part.link(FG.qualifies) == FG.relatedAgent]
    assert (relation.text(FG.valueRole), relation.text(FG.valueAddress)) == (
        "family",
        "https://x.example/ann",
    )


@pytest.mark.parametrize("record_first", [True, False])
@pytest.mark.parametrize(
    "citation",
    ['source="XX-HB" authfilenumber="P7"', 'source="harbours" authfilenumber="42"', 'authfilenumber="P7"'],
)
def test_a_record_joins_the_agent_that_a_finding_aid_names(citation, record_first, archive, saved):
    paths = [saved(OLD, "record.xml"), saved(finding_aid(citation), "aid.xml")]
    for path in paths if record_first else reversed(paths):
        ingested(archive, path)
    assert column(archive, "?u dcterms:creator/fg:occupation ?x", public=True) == ["Pilot"]
    assert len(column(archive, "?x foaf:name ?name FILTER CONTAINS(?name, 'Sallow')")) == 1
    assert [ingested(archive, path).status for path in paths] == ["unchanged"] * 2
    assert "STAFFONLY" not in everything_public(archive)


def test_the_same_short_number_in_another_file_is_someone_else(archive, saved):
    ingested(archive, saved(OLD, "record.xml"))
    ingested(archive, saved(finding_aid('source="other" authfilenumber="P7"', "Pennywort, Ann")))
    assert column(archive, "?u dcterms:creator/foaf:name ?x") == ["Pennywort, Ann"]


def test_a_revised_record_replaces_and_drops_values(archive, saved):
    ingested(archive, saved(OLD))
    ingested(archive, saved(re.sub("<occupation>.*</occupation>", "", OLD).replace("Old Tom", "Tommy")))
    assert column(archive, "?a fg:occupation|fg:otherName ?x") == ["Tommy"]


@pytest.mark.parametrize("element", ["p", "span", "biogHist", "description", "cpfDescription", "eac-cpf"])
def test_what_is_internal_stays_closed_through_an_export(element, archive, second_archive, saved, tmp_path):
    marked = OLD.replace("<span>ous", "<span> STAFFONLY")
    marked = re.sub(f"<{element}(?=>| xmlns)", f'<{element} audience="internal"', marked)
    aid = saved(finding_aid('source="XX-HB" authfilenumber="P7"'), "aid.xml")
    ingested(archive, aid)
    ingested(archive, saved(marked))
    [tom] = column(archive, "?u dcterms:creator ?x")
    public = archive.export(tom, tmp_path / "public.xml", format="eac", public=True).path
    assert "STAFFONLY" not in public.read_text()
    ingested(second_archive, aid)
    ingested(second_archive, archive.export(tom, tmp_path / "staff.xml", format="eac").path)
    for each in (archive, second_archive):
        assert "STAFFONLY" in "".join(column(each, "?a fg:history ?x"))
        assert "STAFFONLY" not in everything_public(each)


def test_the_export_follows_the_graph_and_keeps_markup(saved, job):
    holdings = read(saved(OLD), job, "eac")
    only_agent(holdings).replace(FG.occupation, text("Harbour master"))
    content = written(holdings, job).decode()
    assert "<term>Harbour master</term>" in content
    assert "Pilot" not in content
    assert '<span style="font-style:italic">fam</span><span>ous</span>' in content


@needs_shared
def test_every_field_of_an_agent_comes_back_as_that_field(saved, job):
    holdings = Holdings()
    tom = agent(job.base, "Sallow, Tom", PERSON)
    for field in FIELDS.values():
        if field.kind is Kind.CONCEPT:
            tom.add(
                field.term,
                holdings.refer(concept(job.base, "Quay", PLACE if field.name == "place" else None)),
            )
        elif field.kind is Kind.LINK:
            tom.add(field.term, Namespace("https://x.example/").portrait)
        elif field.term != FOAF.name:
            tom.add(field.term, text("1900" if field.kind is Kind.DATE else f"A <{field.name}> & more"))
    content = serialize(record_of(tom, holdings, job))
    assert schema_errors(SCHEMA, content) == []
    back = read(saved(content), job, "eac")
    assert {name: said(only_agent(back), name, back) for name in FIELDS} == {
        name: said(tom, name, holdings) for name in FIELDS
    }


@needs_shared
def test_a_subtree_gives_a_valid_record_for_each_agent(archive, tmp_path):
    ingested(archive, DELIVERIES / "01-gannet-head.xml")
    archive.ingest(DELIVERIES / "07-authorities")
    report = archive.export("GHL", tmp_path / "out/ghl.xml", format="eac")
    assert "<recordId>A1</recordId>" in report.path.read_text()
    files = sorted(report.path.parent.iterdir())
    assert [schema_errors(SCHEMA, path) for path in files] == [[]] * 4
    agents = column(archive, "?x a foaf:Agent")
    assert {result.status for result in archive.ingest(*files).inputs} <= {"ingested", "unchanged"}
    assert column(archive, "?x a foaf:Agent") == agents


def test_an_agent_that_only_a_closed_unit_names_is_left_out(archive, saved, tmp_path):
    ingested(archive, saved(finding_aid("", audience="internal")))
    with pytest.raises(FondsgraphError, match="eac-no-agents"):
        archive.export("H", tmp_path / "out.xml", format="eac")
    assert (
        "Sallow"
        in archive.export("H", tmp_path / "out.xml", format="eac", include_closed=True).path.read_text()
    )


def test_records_in_a_harvest_or_without_a_namespace_are_read(saved, job):
    bare = OLD.replace(' xmlns="urn:isbn:1-931666-33-4"', "").replace("P7", "P8")
    records = "".join(f"<record><header/><metadata>{each}</metadata></record>" for each in (OLD, bare))
    holdings = read(
        saved(f"<OAI-PMH><ListRecords>{records}</ListRecords></OAI-PMH>", encoding="utf-16"), job, "eac"
    )
    assert [each.text(FG.recordId) for each in holdings.entities.values()] == ["P7", "P8"]


def test_an_unknown_element_is_kept_and_reported(saved, job):
    holdings = read(saved(OLD.replace("<existDates>", "<height>Six feet</height><existDates>")), job, "eac")
    assert only_agent(holdings).texts(FG.note) == ["Six feet"]
    assert "height" in next(finding.message for finding in job.findings if finding.code == "eac-unmapped")


def test_bad_records_are_refused(archive, saved, job):
    assert refusal_of(saved(OLD[:-40]), job, "eac").code == "xml-ill-formed"
    [result] = archive.ingest(saved("<eac><control/></eac>")).inputs
    assert (result.status, codes(result.findings)) == ("refused", ["eac-unidentified"])


@needs_shared
@pytest.mark.parametrize("source", REAL, ids=lambda path: path.stem)
def test_real_records_ingest_and_come_out_valid_and_whole(source, archive, tmp_path):
    assert ingested(archive, source).format == "eac"
    assert ingested(archive, source).status == "unchanged"
    agents = column(archive, "?x fg:recordId ?id")
    paths = [archive.export(iri, tmp_path / f"{n}.xml", format="eac").path for n, iri in enumerate(agents)]
    assert [schema_errors(SCHEMA, path) for path in paths] == [[]]
    assert words(etree.parse(source)) - words(etree.parse(paths[0])) == set()
    assert ingested(archive, paths[0]).status == "unchanged"


def damage(root, chance):
    elements = list(root.iterdescendants("{*}*"))
    one, other = chance.choice(elements), chance.choice(elements)
    match chance.randrange(6):
        case 0:
            one.getparent().remove(one)
        case 1:
            other.append(deepcopy(one))
        case 2:
            one.addnext(deepcopy(one))
        case 3:
            one.tag = chance.choice([*sorted(EAC.rules.keys() - {"eac"}), "unheardOf"])
        case 4:
            one.tail = f" stray{chance.randrange(999)} "
        case 5:
            one.set(
                chance.choice([*EAC.rules["nameEntry"].attributes, "href"]), chance.choice(["", "a b", "%"])
            )


@needs_shared
@pytest.mark.parametrize("seed", range(2))
def test_damaged_records_come_out_valid_with_every_word(seed, saved, job):
    chance = random.Random(seed)
    sources = [OLD.encode(), (DELIVERIES / "07-authorities/ada-thorncastle.xml").read_bytes()]
    for _ in range(40):
        root = etree.fromstring(chance.choice(sources))
        for _ in range(4):
            damage(root, chance)
        source = etree.tostring(root)
        content = written(read(saved(source), job, "eac"), job)
        assert schema_errors(SCHEMA, content) == [], source
        kept = " ".join(words(etree.fromstring(content)))
        assert [word for word in words(root, attributes=False) if word not in kept] == [], source


@needs_shared
def test_our_grammar_allows_the_attributes_that_the_schema_does():
    schema = etree.parse(SHARED / "schemas" / SCHEMA).getroot()
    types = {each.get("name"): each for each in schema.iterchildren("{*}complexType", "{*}element")}
    stated = {name: {a.get("name") for a in types[name].iter("{*}attribute")} for name in EAC.rules}
    assert {name: set(rule.attributes) for name, rule in EAC.rules.items()} == stated


def test_a_name_entry_without_a_name_keeps_its_attributes_and_gives_no_name(archive, tmp_path):
    source = tmp_path / "ann.xml"
    source.write_text("""<eac-cpf><control><recordId>N1</recordId></control><cpfDescription><identity>
<entityType>person</entityType><nameEntry><part>Ann</part></nameEntry>
<nameEntry localType="maiden"><part localType="surname"/></nameEntry>
</identity></cpfDescription></eac-cpf>""")
    archive.ingest(source)
    (row,) = archive.query("SELECT * { ?agent fg:recordId 'N1' ; foaf:name|fg:otherName ?name }")
    written = archive.export(row["agent"], tmp_path / "out.xml", format="eac").path.read_text()
    assert 'localType="maiden"' in written and '<part localType="surname">[unnamed]</part>' in written


def test_the_site_shows_the_details_of_a_value(archive, tmp_path):
    record = """<eac-cpf><control><recordId>N1</recordId></control><cpfDescription><identity>
<entityType>person</entityType><nameEntry><part>Ann</part></nameEntry></identity><description>
<occupation><term>Pilot</term><date>1888</date></occupation></description></cpfDescription></eac-cpf>"""
    cited = aids.ead(notes="<controlaccess><persname authfilenumber='N1'>Ann</persname></controlaccess>")
    archive.ingest([aids.saved(tmp_path, record, "ann.xml"), aids.saved(tmp_path, cited)])
    (row,) = archive.query("SELECT ?agent { ?agent fg:recordId 'N1' }")
    page = client_of(archive).get(row["agent"]).text
    assert "Pilot" in page and "1888" in page
