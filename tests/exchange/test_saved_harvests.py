"""Saved OAI-PMH responses, one after another."""

import pytest

from tests.ead.aids import ead
from tests.reference import CORPUS, needs_shared

DC = """<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"
xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{}</dc:title></oai_dc:dc>"""


def record(name, content):
    return f"<record><header><identifier>{name}</identifier></header><metadata>{content}</metadata></record>"


def deleted(name):
    return f'<record><header status="deleted"><identifier>{name}</identifier></header></record>'


@pytest.fixture
def page(tmp_path):
    def save(*records, name="page.xml", server="https://a.example/oai"):
        (tmp_path / "pages").mkdir(exist_ok=True)
        (path := tmp_path / "pages" / name).write_text(
            f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><request>{server}</request>'
            f"<ListRecords>{''.join(records)}</ListRecords></OAI-PMH>"
        )
        return path

    return save


def titles(archive):
    return [line.title for line in archive.tree()]


@pytest.mark.parametrize("name", ["oai:a.example:1", "hdl:1765/9", "12345"])
def test_any_identifier_serves_to_update_and_to_delete(name, archive, page):
    archive.ingest(page(record(name, DC.format("Mpa"))))
    archive.ingest(page(record(name, DC.format("Map"))))
    assert titles(archive) == ["Map"]
    (report,) = archive.ingest(page(deleted(name))).inputs
    assert (report.format, report.withdrawn, titles(archive)) == ("dc", 1, [])


def test_two_servers_may_use_one_number(archive, page):
    archive.ingest(page(record("1", DC.format("Ours"))))
    archive.ingest(page(record("1", DC.format("Theirs")), server="https://b.example/oai"))
    archive.ingest(page(deleted("1"), server="https://b.example/oai"))
    assert titles(archive) == ["Ours"]


def test_a_record_leaves_the_finding_aid_of_its_item_and_a_deletion_takes_both(archive, page):
    archive.ingest(page(record("1", ead())))
    archive.ingest(page(record("1", DC.format("Short"))))
    assert titles(archive) == ["Test", "Short"]
    archive.ingest(page(deleted("1")))
    assert titles(archive) == []


def test_pages_are_read_in_name_order_whatever_they_hold(archive, page):
    page(record("oai:x:1", DC.format("Gone")), deleted("oai:x:2"), name="1.xml")
    last = page(deleted("oai:x:1"), record("oai:x:2", ead()), name="2.xml")
    assert [each.format for each in archive.ingest(last.parent).inputs] == ["dc", "ead"]
    assert titles(archive) == ["Test"]


@pytest.mark.parametrize(
    ("content", "title"), [(DC.format("Map"), "Map"), (ead(), "Test")], ids=["dc", "ead"]
)
def test_records_after_a_long_run_of_deletions_are_read(content, title, archive, page):
    archive.ingest(page(*(deleted(f"oai:x:{n}") for n in range(3000)), record("oai:x:last", content)))
    assert titles(archive) == [title]


@needs_shared
def test_the_real_responses_as_one_folder(archive):
    results = archive.ingest(CORPUS / "oai").inputs
    assert [(each.status, each.created, each.withdrawn) for each in results] == [
        ("ingested", created, int(not created)) for created in (1, 10, 20, 2, 0, 11, 79, 496)
    ]
    before = [line.iri for line in archive.tree()]
    assert sum(each.created for each in archive.ingest(CORPUS / "oai").inputs) == 0
    assert [line.iri for line in archive.tree()] == before
