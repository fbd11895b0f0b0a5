"""The desk's pages, used without script."""

import io
import re
from datetime import timedelta

import pytest

from fondsgraph.commands.demo import sample_folder
from repository.archive import Archive, utc_now
from repository.desk.overview import overview
from repository.desk.settings import StaffSettings
from tests.desk.material import SMITH, file_names, fonds, picture, values
from tests.desk.test_describing import MARKED, exported
from tests.desk.visitors import PASSWORD, Visitor, app_of, close, words
from tests.reference import SAMPLES, needs_shared
from tests.repository.finding_aids import c, deliver, outline, statements


@pytest.fixture
def app(archive):
    archive.accounts.add("eda", PASSWORD, "editor")
    yield (made := app_of(archive))
    close(made)


@pytest.fixture
def eda(app):
    return Visitor(app, "eda")


def upload(visitor, name, content):
    return visitor.fill("/staff/deliveries", {"file": (io.BytesIO(content.encode()), name)})


def test_saving_any_sample_form_untouched_changes_nothing(archive, eda):
    deliveries = sample_folder() / "deliveries"
    assert archive.ingest([*deliveries.glob("0[1237]*")]).ok
    slugs = [line.iri.rpartition("/")[2] for line in archive.tree(depth=1)]
    slugs += [row["a"].rpartition("/")[2] for row in archive.query("SELECT ?a { ?a fg:recordId ?id }")]
    before = Archive(archive.path).cached_head()
    for slug in slugs:
        assert "Nothing had to change" in words(eda.fill(f"/staff/id/{slug}/edit?profile=all", {"why": "x"}))
        assert eda.get(f"/staff/id/{slug}/history").status_code == 200
    assert len(slugs) > 8 and Archive(archive.path).cached_head() == before


def test_a_form_keeps_what_it_does_not_show(archive, eda):
    deliver(archive, fonds(note=MARKED, did='<container type="box">7</container>'))
    form = eda.form("/staff/id/A/edit?profile=georgia", "why")
    assert not form.xpath(".//*[@name='value.container']")
    wider = eda.send(form, {"value.title": "<b>Post</b>", "add": "title"})
    typed = {
        "value.title": ["<b>Post</b>", "ფოსტა"],
        "language.title": ["", "ka"],
        "value.document_type": "Map",
    }
    assert eda.form(wider, "why").xpath(".//*[@name='value.title']/@value") == ["<b>Post</b>", ""]
    saved = words(eda.fill(wider, typed))
    assert "<b>Post</b>" in saved and "“Date received” is missing" in saved
    assert '<emph render="italic">Gull</emph>' in exported(archive) and ">7</container>" in exported(archive)
    assert values(archive, "A", "fg:documentType/skos:notation") == ["map"]


def test_two_editors_get_a_conflict_and_neither_loses_text(held, app, eda):
    other = Visitor(app, "eda")
    mine, theirs = (each.form("/staff/id/A/edit", "why") for each in (eda, other))
    other.send(theirs, {"value.scope": "Their scope", "value.extent": "2 boxes"})
    clash = eda.send(mine, {"value.scope": "My scope", "value.note": "My note"})
    assert clash.status_code == 409
    assert all(
        text in clash.text for text in ("Someone else", "Their scope", "My scope", "My note", "2 boxes")
    )
    assert values(held, "A", "dcterms:description") == ["Their scope"]
    eda.fill(clash, {"why": "Agreed"})
    assert values(held, "A", "dcterms:description|dcterms:extent|fg:note") == [
        "2 boxes",
        "My note",
        "My scope",
    ]
    assert "Their scope" in words(eda.get("/staff/id/A/history"))


def test_a_sheets_columns_are_mapped_before_it_is_accepted(archive, eda):
    page = upload(eda, "რია.csv", "identifier,Blurb,Junk\nS,Ships,zzz\nS_1,Gull,zzz\n")
    assert outline(archive) == []
    page = eda.fill(page, {"column.1": "title", "column.2": "-", "step": "check"})
    assert "S_1 · Gull new" in words(page)
    assert "2 unit(s) created" in words(eda.fill(page, {"why": "Accession 4", "step": "accept"}))
    assert outline(archive) == ["Ships", "  Gull"] and "zzz" not in str(statements(archive))
    assert archive.ingests()[0].event.why.endswith("Accession 4")
    assert "Waiting" not in words(eda.get("/staff/deliveries"))


@needs_shared
def test_an_upload_can_say_what_eadis_access_flags_mean(archive, eda):
    page = upload(eda, "catalog.xml", (SAMPLES / "eadi/catalog.xml").read_text(encoding="utf-8"))
    assert "access-flags-ambiguous" in words(page)
    page = eda.fill(page, {"access_flags": "true-blocks", "allow_incomplete": "on", "step": "check"})
    assert "access-flags-ambiguous" not in words(page)
    eda.fill(page, {"why": "Accession 5", "step": "accept"})
    assert values(archive, "EX-1-2", "dcterms:title", public=True)
    assert not values(archive, "EX-1-3", "dcterms:title", public=True)
    # The standard stars this field, so the public sees it.
    assert values(archive, "EX-1", "fg:cataloguer/foaf:name", public=True)
    archive.close("EX-1", "cataloguer", ground="Privacy")
    assert "רות לדוגמה" not in str(statements(archive, public=True))


def test_a_withdrawn_units_history_is_shown_with_no_way_to_revert(held, eda):
    held.edit("A", {"title": "Post"})
    held.withdraw("A", why="Returned")
    assert "/staff/id/A/history" in eda.get("/staff/id/A").text
    shown = words(eda.get("/staff/id/A/history"))
    assert "Letters" in shown and "Revert" not in shown


def test_a_bad_delivery_shows_its_findings_and_is_rejected(archive, eda):
    page = upload(eda, "bad.xml", fonds()[:-9])
    assert "cannot be accepted" in words(page) and "line 1" in words(page)
    assert str(archive.path) not in page.text and 'value="accept"' not in page.text
    page = eda.fill(page, {"why": "", "step": "reject"})
    assert "reason-missing" in words(page)
    eda.fill(page, {"why": "Cut short", "step": "reject"})
    assert archive.query(
        'ASK { ?e premis:outcome eventOutcome:fai ; premis:note ?n FILTER CONTAINS(?n, "Cut") }'
    )
    assert not [*(archive.path / "cache/uploads").iterdir()]


def test_the_preview_shows_what_the_public_will_see_and_closes_nothing(archive, eda, tmp_path):
    deliver(archive, fonds(note=MARKED))
    eda.fill(
        "/staff/id/A/attach", {"files": [picture(tmp_path / n, 9).open("rb") for n in ("a.png", "b.png")]}
    )

    def seen(what):
        page = eda.fill("/staff/id/A/restrict", {"ground": "Law", "what": what, "step": "preview"})
        return words(page).partition("What the public will see")[2]

    slug = re.search(r'value="(files file-\w+)">a.png', eda.get("/staff/id/A/restrict").text)[1]
    assert "Gull" not in seen("scope") and "Odd" in seen("scope")
    assert "a.png" not in seen(slug) and "b.png" in seen(slug)
    assert "Letters" not in seen("description")
    assert file_names(archive, public=True) == ["a.png", "b.png"]
    page = eda.fill("/staff/id/A/restrict", {"ground": "Law", "what": slug, "step": "close"})
    assert file_names(archive, public=True) == ["b.png"]
    with eda.client.get(f"/staff/id/A/files/{slug.split()[1]}") as download:
        assert download.data == (tmp_path / "a.png").read_bytes()
    eda.fill(page, {"what": eda.form(page, "what").fields["what"], "step": "reopen"})
    assert file_names(archive, public=True) == ["a.png", "b.png"]


def test_a_merged_agents_iri_redirects_only_if_it_was_public(archive, eda):
    hidden = SMITH.replace("Smith, Jo", "Smith the Heron").replace(
        "<origination", '<origination audience="internal"'
    )
    deliver(
        archive,
        fonds(c("Maps", code="C", did=SMITH.replace("Jo", "J.")), c("Case", code="D", did=hidden), did=SMITH),
    )
    kept, double, secret = (values(archive, code, "dcterms:creator")[0] for code in "ACD")
    assert len(eda.get("/staff/lookup?field=creator&q=smi").json) == 3
    for iri in (double, secret):
        eda.fill(f"/staff/id/{iri.rpartition('/')[2]}/merge", {"into": kept})
    moved = eda.client.get(f"/id/{double.rpartition('/')[2]}.ttl")
    assert (moved.status_code, moved.location) == (301, f"/id/{kept.rpartition('/')[2]}.ttl")
    assert eda.client.get(f"/id/{secret.rpartition('/')[2]}").status_code == 404
    assert "Heron" not in str(statements(archive, public=True))


def test_after_each_action_pages_search_sparql_and_oai_agree(held, app, eda):
    public = app.test_client()

    def agree(title, parent=None, status=200):
        """About the unit N. No title means that it is not public."""
        page = public.get("/id/N", headers={"Accept": "text/html"})
        query = "SELECT ?t ?p { <id/N> dcterms:title ?t ; dcterms:isPartOf ?p }"
        rows = public.get("/sparql", query_string={"query": query, "format": "csv"}).text.splitlines()[1:]
        hits = public.get(f"/search?q=zebra&within={parent or 'F'}").text
        harvest = public.get("/oai?verb=ListRecords&metadataPrefix=oai_dc").text
        assert page.status_code == status
        assert rows == ([f"{title},{held.base_url}id/{parent}"] if title else [])
        assert ('href="/id/N"' in hits) == bool(title)
        assert re.findall(r"Zebra \w+", harvest) == ([title] if title else [])
        assert ('status="deleted"' in harvest) == (status == 410)
        assert title is None or title in page.text

    agree(None, status=404)
    eda.fill("/staff/id/A/new", {"value.identifier": "N", "value.title": "Zebra one"})
    agree("Zebra one", "A")
    eda.fill("/staff/id/N/edit", {"value.title": "Zebra two"})
    agree("Zebra two", "A")
    assert "hierarchy-cycle" in words(eda.fill("/staff/id/A/arrange", {"parent": "N"}))
    eda.fill("/staff/id/N/arrange", {"parent": "B"})
    agree("Zebra two", "B")
    page = eda.fill("/staff/id/N/restrict", {"ground": "Law", "step": "close"})
    agree(None, status=410)
    assert "N · Zebra two" in words(eda.get("/staff/search?q=zebra"))
    eda.fill(page, {"what": "description", "step": "reopen"})
    eda.fill("/staff/id/N/history", {"version": "1"})
    agree("Zebra one", "B")
    page = eda.fill("/staff/id/N/withdraw", {"why": "Returned"})
    agree(None, status=410)
    assert "N · Zebra one" in words(eda.get("/staff/withdrawn"))
    eda.fill(page, {"why": "Came back"})
    agree("Zebra one", "B")
    eda.fill("/staff/id/N/withdraw", {"why": "Order"})
    assert "not-confirmed" in words(eda.fill("/staff/id/N/purge", {"why": "Order", "confirm": "no"}))
    assert "Destroyed 1 unit" in words(eda.fill("/staff/id/N/purge", {"why": "Order", "confirm": "N"}))
    agree(None, status=410)
    link = re.search(r'href="(/staff/ingests/[^"]+)"', eda.get("/staff/deliveries").text)[1]
    assert "6 unit(s) withdrawn" in words(eda.fill(link, {"why": "Wrong file"}))
    assert public.get("/id/F").status_code == 410


def test_the_dashboard_shows_what_needs_attention(held, eda, tmp_path):
    held.attach("A1", picture(tmp_path / "good.png", 1), picture(tmp_path / "bad.png", 2))
    held.close("B", "files", ground="Law 5", until="2300-01-01")
    held.edit("B1", {"date": "1900", "extent": "1 volume", "creator": "A clerk"})
    view = Archive(held.path).staff_view()
    late = overview(view, view, utc_now() + timedelta(days=31), StaffSettings(fixity_days=30))
    assert (late.fixity_overdue.count, held.status().fixity_overdue.count) == (3, 0)
    held.edit("A1", {"level": "item"})
    assert dict(held.status(profile="georgia").missing_fields)["Theme"] == 1
    held.backup(tmp_path / "copy")
    view.files(view.find("A1"))[1].content.unlink()
    held.audit()
    page = words(eda.get("/staff/"))
    assert re.search("Failed fixity checks 1 ?A1 · To the mayor ?bad.png", page)
    assert "Incomplete descriptions 5" in page and "until 2300-01-01 (Law 5)" in page
    assert "Formats 1 Portable Network Graphics" in page
    held.audit(repair_from=tmp_path / "copy")
    assert "Failed fixity checks 0" in words(eda.get("/staff/"))


@needs_shared
def test_the_dashboard_counts_the_newest_result_of_each_signature(archive):
    assert archive.ingest(SAMPLES / "aed").ok
    archive.verify()
    outcomes = [each.outcome for each in archive.verify().signatures]
    counts = {word: outcomes.count(word) for word in ("valid", "invalid", "undetermined")}
    assert outcomes and archive.status().signatures == counts
