import pytest

import fondsgraph
from crosswalks.registry import all_formats
from tests.exchange.results import column
from tests.reference import PROJECT, needs_shared, schema_errors

DATA = PROJECT / "data"


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    """The archive, and the result of each input."""
    archive = fondsgraph.create(tmp_path_factory.mktemp("sample") / "archive")
    paths = sorted((DATA / "deliveries").iterdir())
    return archive, [each for path in paths for each in archive.ingest(path).inputs]


def test_every_delivery_ingests_without_a_warning(sample):
    _, results = sample
    assert [(r.path, r.status, r.findings) for r in results if r.findings or r.status != "ingested"] == []
    assert {r.format for r in results} == {each.name for each in all_formats() if each.read and each.detect}


def test_the_readme_lists_every_delivery():
    listed = (DATA / "README.md").read_text("utf-8")
    assert [path.name for path in (DATA / "deliveries").iterdir() if f"`{path.name}" not in listed] == []


def test_it_is_small():
    files = (path for path in DATA.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    assert sum(path.stat().st_size for path in files) < 1_500_000


@pytest.mark.parametrize("letters", ["a-z", "ა-ჰ", "א-ת", "іїє"])
def test_the_public_sees_titles_in_four_languages(letters, sample):
    assert column(sample[0], f'?u dcterms:title ?x FILTER REGEX(?x, "[{letters}]")', public=True)


def test_every_page_image_is_held_and_one_is_closed(sample):
    pattern = "?u fg:file/premis:originalName ?x FILTER STRENDS(?x, '.jpg')"
    held, shown = column(sample[0], pattern), column(sample[0], pattern, public=True)
    assert len(held) == len(list(DATA.rglob("*.jpg")))
    assert set(held) - set(shown) == {"GE_7_01_3_1_1.jpg"}


def test_one_authority_record_serves_two_fonds(sample):
    pattern = '?u dcterms:identifier ?x ; dcterms:creator/fg:occupation "Naturalist"'
    assert column(sample[0], pattern, public=True) == ["ATP", "GHL-1-3", "GHL-2-2-1"]


@needs_shared
@pytest.mark.parametrize(
    ("name", "schema"),
    [
        ("01-gannet-head.xml", "ead2002/ead.xsd"),
        ("05-thorncastle-papers.xml", "ead3/ead3.xsd"),
        ("13-ferry-company.xml", "ead2002/ead.xsd"),
        ("06-postcards.xml", "combined/oai-pmh-all.xsd"),
        ("07-authorities/ada-thorncastle.xml", "eac-cpf/eac-2.0.xsd"),
        ("07-authorities/lighthouse-trust.xml", "eac-cpf/eac-2.0.xsd"),
    ],
)
def test_the_deliveries_are_valid(name, schema):
    assert schema_errors(schema, DATA / "deliveries" / name) == []
