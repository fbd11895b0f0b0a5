"""One archive on a disk, and the same one moved to a bucket, must give the same answers."""

import io
import re
import shutil
import zipfile

import pytest

import fondsgraph
from crosswalks.registry import all_formats
from repository.archive import utc_now
from tests.objects.material import url_of
from tests.reference import PROJECT
from tests.repository.finding_aids import statements
from tests.web import harbour
from tests.web.harbour import BROWSER, client_of

NOW = utc_now()


@pytest.fixture(scope="module")
def pair(s3, tmp_path_factory):
    local = harbour.build(tmp_path_factory.mktemp("local"))
    (document,) = local.ingest(PROJECT / "data/deliveries/20-verbova-school").inputs[0].roots
    local.move(document, "H-2")
    moved = fondsgraph.open(shutil.copytree(local.path, tmp_path_factory.mktemp("moved") / "archive"))
    place = s3.new_place()
    moved.relocate(place["storage_url"], endpoint_url=place["endpoint_url"])
    for name in ("journal", "files", "cache"):
        shutil.rmtree(moved.path / name)
    moved.rebuild()
    return fondsgraph.open(local.path), moved


@pytest.fixture(scope="module")
def clients(pair):
    return [client_of(archive, clock=lambda: NOW) for archive in pair]


@pytest.fixture(scope="module")
def files(pair):
    rows = pair[0].query("SELECT * { ?file a premis:File ; premis:originalName ?name }")
    return {row["name"]: row["file"].rpartition("/")[2] for row in rows}


def test_the_bucket_has_the_layout_of_the_folder(s3, pair):
    local, moved = pair
    paths = (path for name in ("journal", "files") for path in (local.path / name).rglob("*"))
    on_disk = {str(path.relative_to(local.path)): path.read_bytes() for path in paths if path.is_file()}
    in_bucket = s3.objects(url_of(moved))
    assert in_bucket.pop("archive-id") and in_bucket == on_disk
    assert statements(moved) == statements(local)


def _written(archive, format, target):
    """Each file of the export, without the times and ids that differ from run to run."""
    archive.export("H" if format == "eac" else "H-2", target, format=format, partial=True)
    with zipfile.ZipFile(target) as written:
        contents = {name: written.read(name) for name in written.namelist()}
    return {name: len(c) if name.endswith((".xml", ".txt", ".xlsx")) else c for name, c in contents.items()}


@pytest.mark.parametrize("format", [format.name for format in all_formats() if format.write])
def test_an_export_is_the_same(pair, format, tmp_path, monkeypatch):
    for archive in pair:
        monkeypatch.setattr(archive._stored, "clock", lambda: NOW)
    local, moved = (_written(archive, format, tmp_path / f"{n}.zip") for n, archive in enumerate(pair))
    if format == "xlsx":
        local, moved = list(local), list(moved)
    assert moved == local
    assert local


@pytest.mark.parametrize(
    "address",
    [
        "/id/{survey.pdf}/content",
        "/id/{survey.pdf}/screen/2.jpg",
        "/id/{chart.tif}/thumbnail/2.jpg",
        "/id/{plan.jp2}/thumbnail/1.jpg",
        "/id/{horn.wav}/stream",
        "/id/{notes.txt}",
        "/iiif/{chart.tif}/2/info.json",
        "/iiif/{chart.tif}/1/full/64,/0/default.png",
        "/iiif/{survey.pdf}/1/info.json",
        "/iiif/H-2/manifest",
        "/iiif/H-3/manifest",
        "/search?q=sandbank",
        "/search?q=foghorn",
    ],
)
def test_a_response_is_the_same(clients, files, address):
    address = re.sub(r"\{(.*?)\}", lambda found: files[found[1]], address)
    local, moved = (client.get(address, headers=BROWSER) for client in clients)
    assert (moved.status_code, moved.data) == (200, local.data)
    for name in ("Content-Type", "Content-Length", "Content-Disposition", "Content-Security-Policy", "ETag"):
        assert moved.headers.get(name) == local.headers.get(name)


def test_the_text_of_stored_files_is_found(pair):
    assert [pair[1].search(word).hits[0].code for word in ("sandbank", "foghorn")] == ["H-2", "H-3"]


def test_a_package_download_holds_the_stored_files(pair, clients):
    with (
        clients[1].get("/id/H-2/package.zip") as response,
        zipfile.ZipFile(io.BytesIO(response.data)) as package,
    ):
        records = {package.read(name) for name in package.namelist()}
    assert (pair[0].path.parent / "chart.tif").read_bytes() in records


@pytest.mark.parametrize(
    ("headers", "status", "asked"),
    [
        ({"Range": "bytes=10-19"}, 206, ["bytes=10-19"]),
        ({"Range": "bytes=-1"}, 206, None),
        ({"Range": "bytes=99999999-"}, 416, []),
        ({"Range": "bytes=10-19", "If-Range": '"other"'}, 200, [""]),
        ({"If-None-Match": "*"}, 304, []),
    ],
)
def test_a_range_is_fetched_as_a_range(s3, clients, files, headers, status, asked):
    with s3.watching() as seen:
        local, moved = (c.get(f"/id/{files['horn.wav']}/content", headers=headers) for c in clients)
        assert (moved.status_code, moved.data) == (status, local.data)
    assert moved.headers.get("Content-Range") == local.headers.get("Content-Range")
    ranges = [each.range for each in seen if each.method == "GET" and "/files/" in each.path]
    assert ranges == asked if asked is not None else re.fullmatch(r"bytes=(\d+)-\1", *ranges)


def test_closed_files_stay_closed(clients, files):
    assert clients[1].get(f"/id/{files['wages.txt']}/content").status_code == 404
    assert clients[1].get(f"/id/{files['pilot.png']}/content").status_code == 403


def test_no_page_lists_the_bucket(s3, clients):
    with s3.watching() as seen:
        for address in ("/", "/id/H-2", "/search?q=harbour", "/oai?verb=Identify", "/healthz"):
            assert clients[1].get(address, headers=BROWSER).status_code == 200
    assert seen and [each for each in seen if "list-type" in each.query or each.method != "GET"] == []


def test_the_site_answers_503_while_the_store_is_down(s3, clients, files):
    with s3.stopped():
        for address in ("/", "/id/H-2", "/nothing", "/sparql?query=ASK{}", "/oai?verb=Identify", "/healthz"):
            response = clients[1].get(address, headers=BROWSER)
            assert (response.status_code, response.headers["Retry-After"]) == (503, "5"), address
    assert response.json["fault"] == "storage-unavailable" and "holdings" not in response.text
    assert clients[1].get("/healthz").json["ok"]


def test_an_outage_is_not_remembered_as_a_bad_file(s3, clients, files):
    slug = files["deep.png"]
    addresses = [f"/id/{slug}/content", f"/id/{slug}/screen/1.jpg", f"/iiif/{slug}/1/full/max/0/default.jpg"]
    with s3.failing("/files/"):
        assert [clients[1].get(address).status_code for address in addresses] == [503] * 3
    assert [clients[1].get(address).status_code for address in addresses] == [200] * 3
