import openpyxl
import pytest

from crosswalks.registers import read_register
from ontology.entities import ORGANIZATION, name_of
from ontology.findings import FondsgraphError
from ontology.terms import FG, RDF, SKOS

SKOS_TURTLE = """
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
<urn:x:scheme> a skos:ConceptScheme ; skos:notation "T" ; skos:prefLabel "Invented themes" .
<urn:x:2> a skos:Concept ; skos:notation "2" ; skos:prefLabel "Staff"@en ; skos:narrower <urn:x:204> .
<urn:x:204> a skos:Concept ; skos:notation "204" ; skos:prefLabel "Appointments"@en, "დანიშვნები"@ka .
"""
SKOS_XML = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
  xmlns="http://www.w3.org/2004/02/skos/core#">
  <Concept rdf:about="urn:x:2"><notation>2</notation><prefLabel xml:lang="en">Staff</prefLabel></Concept>
  <Concept rdf:about="urn:x:204"><notation>204</notation><broader rdf:resource="urn:x:2"/>
    <prefLabel xml:lang="en">Appointments</prefLabel><prefLabel xml:lang="ka">დანიშვნები</prefLabel></Concept>
</rdf:RDF>"""
SHEET = """Invented themes

N;თემის კოდი;დასახელება (ka);Name (en);Parent
1;2;;Staff;
2;204;დანიშვნები;Appointments;2
"""


def read(tmp_path, job, name, content, kind="themes", encoding="utf-8"):
    (tmp_path / name).write_text(content, encoding)
    holdings = read_register(tmp_path / name, kind, job)
    assert holdings.authoritative
    return {entity.text(FG.authorityNumber): entity for entity in holdings.entities.values()}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("name", "content"), [("t.ttl", SKOS_TURTLE), ("t.rdf", SKOS_XML), ("t.csv", SHEET)])
def test_skos_and_sheets_give_the_same_themes(tmp_path, job, name, content, encoding):
    themes = read(tmp_path, job, name, content, encoding=encoding)
    assert {code: name_of(theme, "ka") for code, theme in themes.items()} == {
        "2": "Staff",
        "204": "დანიშვნები",
    }
    assert name_of(themes["204"], "en") == "Appointments"
    assert themes["204"].links(SKOS.broader) == [themes["2"].iri]
    assert job.findings == []


def test_a_workbook_gives_creators_with_their_kind_and_leading_zeros(tmp_path, job):
    book = openpyxl.Workbook()
    for row in (
        ("კოდი", "დასახელება", "ტიპი"),
        (111, "სამმართველო", "იურიდიული პირი"),
        ("007", "Agent", None),
    ):
        book.active.append(row)
    book.save(tmp_path / "creators.xlsx")
    first, second = read_register(tmp_path / "creators.xlsx", "creators", job).entities.values()
    assert [agent.text(FG.authorityNumber) for agent in (first, second)] == ["111", "007"]
    assert ORGANIZATION in first.links(RDF.type)
    assert first.text(FG.registered) == "ge-creators"


def test_codes_saved_as_decimals_are_whole_numbers(tmp_path, job):
    assert list(read(tmp_path, job, "t.csv", "№,name,parent\n2.0,Staff,\n204.0,Leave,2.0\n")) == ["2", "204"]
    assert list(read(tmp_path, job, "t.csv", "code,name\n2.0,Staff\n2.1,Leave\n")) == ["2.0", "2.1"]
    assert job.findings == []


def test_a_row_without_a_name_is_reported(tmp_path, job):
    assert list(read(tmp_path, job, "t.csv", "code,name\n1,One\n2,\n")) == ["1"]
    assert [(f.code, f.location) for f in job.findings] == [("register-entry-incomplete", "t.csv, row 3")]


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("t.csv", "code,name\n1,One\n1,Two\n", "register-code-repeated"),
        ("t.csv", "1,One\n2,Two\n", "register-without-header"),
        ("t.csv", "code,name\n", "register-empty"),
        ("t.ttl", "<urn:x:1> a", "bad-rdf"),
        ("t.rdf", "<ead><p>text</p></ead>", "bad-rdf"),
    ],
)
def test_a_bad_register_is_refused(tmp_path, job, name, content, code):
    with pytest.raises(FondsgraphError) as refused:
        read(tmp_path, job, name, content)
    assert [finding.code for finding in refused.value.findings] == [code]
