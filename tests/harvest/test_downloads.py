"""Any public subtree, from its page, in every format."""

import io
import threading
import zipfile
from urllib.request import urlopen

import pytest

from crosswalks.registry import all_formats
from ontology.findings import FondsgraphError
from tests.harvest.protocol import Site
from tests.reference import SAMPLES, assert_tool_passes, needs_shared
from tests.web.harbour import attach, client_of, hrefs, page
from tests.web.test_leaks import unpacked
from web.downloads import download_formats

NAMES = sorted(download_formats())


def test_the_page_links_to_every_format_that_can_be_written(client):
    links = [link for link in hrefs(page(client, "/id/H-2"), "a") if link.rpartition("/")[2] in NAMES]
    assert links[0] == "/id/H-2/package.zip"
    written = {f.name for f in all_formats() if f.write}
    assert {link[8:].partition(".")[0] for link in links} == written - {"aed"}


@pytest.mark.parametrize("name", ["aed.zip", "eac.zip"])
def test_the_page_does_not_link_to_a_format_that_would_refuse(client, name):
    assert client.get(f"/id/H-1/{name}").status_code == 422
    assert f"/id/H-1/{name}" not in hrefs(page(client, "/id/H-1"), "a")


@pytest.mark.parametrize("name", [name for name in NAMES if name != "aed.zip"])
def test_a_download_holds_only_what_may_be_taken(client, harbour, name):
    (portrait,) = harbour.query(
        "SELECT ?v { ?f premis:originalName 'pilot.png' ; premis:fixity/rdf:value ?v }"
    )
    with client.get(f"/id/H/{name}") as response:
        assert response.status_code == 200 and response.headers["Content-Disposition"].startswith(
            "attachment"
        )
        content = unpacked(response.data)
    assert b"Harbour" in content or b"Soundings" in content
    assert not [word for word in (b"STAFFONLY", b"pilot.png", portrait["v"].encode()) if word in content]


def test_a_served_package_goes_into_another_archive_whole(site_url, harbour, second_archive, tmp_path):
    with urlopen(f"{site_url}/id/H-2/package.zip") as response:
        assert response.headers["Transfer-Encoding"] == "chunked"
        (tmp_path / "H-2.zip").write_bytes(response.read())
    assert second_archive.ingest(tmp_path / "H-2.zip").ok
    digests = "SELECT ?v { ?u dcterms:identifier 'H-2' ; fg:file/premis:fixity/rdf:value ?v } ORDER BY ?v"
    assert len(harbour.query(digests)) == 4 and second_archive.query(digests) == harbour.query(digests)


@needs_shared
def test_the_samples_download_as_a_package_and_as_electronic_documents(archive, tmp_path):
    reports = archive.ingest(SAMPLES / "georgia/GE_1", SAMPLES / "aed").inputs
    client = client_of(archive)
    with client.get("/id/GE_1/package.zip") as response:
        zipfile.ZipFile(io.BytesIO(response.data)).extractall(tmp_path)
    assert_tool_passes("check_package.py", tmp_path / "GE_1")
    fonds = f"/id/{reports[1].roots[0].rpartition('/')[2]}"
    assert f"{fonds}/aed.zip" in hrefs(page(client, fonds), "a")
    with client.get(f"{fonds}/aed.zip") as response:
        assert response.status_code == 200, response.text
        assert zipfile.ZipFile(io.BytesIO(response.data)).namelist()


def test_a_format_that_cannot_hold_the_unit_says_so_and_frees_its_place(client):
    for _ in range(6):
        response = client.get("/id/H-1/aed.zip")
        assert response.status_code == 422 and "aed-no-documents" in response.text
    assert client.get("/id/H/xml.xml").status_code == 404


@pytest.fixture
def large(tmp_path):
    site = Site(tmp_path / "source", downloads=2)
    site.plant("A")
    attach(site.archive, "A", film_bin=bytes(12 << 20))
    return site


def test_only_so_many_run_at_once_and_a_client_that_leaves_stops_its_own(large):
    client, before = large.client, set(threading.enumerate())
    running = [client.get("/id/A/package.zip") for _ in range(2)]
    # They have not been read, so both must still be writing.
    writers = set(threading.enumerate()) - before
    assert len(writers) == 2
    for path in ("/id/A/ead.xml", "/dump.nt.gz"):
        refused = client.get(path)
        assert (refused.status_code, refused.headers["Retry-After"]) == (503, "5")
    assert client.get("/id/A").status_code == client.get("/oai?verb=Identify").status_code == 200
    running.pop().close()
    assert sum(writer.is_alive() for writer in writers) == 1
    with client.get("/id/A/ead.xml") as response, running[0] as first:
        assert response.status_code == 200
        assert zipfile.ZipFile(io.BytesIO(first.data)).testzip() is None


def test_a_damaged_record_breaks_the_download_off(large):
    (stored,) = (large.archive.path / "files").glob("*/*/*")
    stored.chmod(0o600)
    stored.write_bytes(b"!" * (12 << 20))
    received = io.BytesIO()
    with large.client.get("/id/A/package.zip") as response, pytest.raises(FondsgraphError, match="altered"):
        received.writelines(response.response)
    assert received.tell() and not zipfile.is_zipfile(received)
