import hashlib
import io

import pytest
from PIL import Image
from pyoxigraph import Literal

from ontology.model import Resource
from ontology.terms import DCTERMS, FG, GEO, PREMIS, text
from repository.previews import preview
from tests.repository.finding_aids import deliver, ead
from tests.web.harbour import alter, attach, client_of, file_path, hrefs, page, texts
from web.geography import shapes_of


def picture(client, path):
    response = client.get(path)
    assert response.mimetype == "image/jpeg"
    return Image.open(io.BytesIO(response.data)).convert("RGB")


@pytest.mark.parametrize(
    ("name", "leaf", "colour"),
    [
        ("chart.tif", 1, (255, 0, 0)),
        ("chart.tif", 2, (0, 0, 255)),
        ("plan.jp2", 1, (0, 128, 0)),
        ("deep.png", 1, (128, 128, 128)),
        ("survey.pdf", 2, (255, 255, 255)),
    ],
)
def test_each_page_of_a_scan_has_a_true_picture(client, harbour, name, leaf, colour):
    shown = picture(client, f"{file_path(harbour, name)}/screen/{leaf}.jpg")
    assert shown.getpixel((5, 5)) == pytest.approx(colour, abs=4)


def test_pictures_come_in_two_sizes_and_only_for_pages_that_exist(client, harbour):
    chart = file_path(harbour, "chart.tif")
    assert [picture(client, f"{chart}/{size}/1.jpg").width for size in ("thumbnail", "screen")] == [360, 1600]
    for path in (
        f"{chart}/screen/3.jpg",
        f"{chart}/screen/0.jpg",
        f"{file_path(harbour, 'horn.wav')}/screen/1.jpg",
    ):
        assert client.get(path).status_code == 404


def test_a_scan_too_large_for_pillow_is_read_by_libvips(harbour, tmp_path, monkeypatch):
    monkeypatch.setattr("repository.previews._MOST_PIXELS", 1000)
    shown = Image.open(
        io.BytesIO(preview(harbour.path.parent / "chart.tif", 2, "thumbnail", tmp_path, pdf=False))
    )
    assert shown.width == 360 and shown.getpixel((5, 5)) == pytest.approx((0, 0, 255), abs=4)


def test_the_viewer_pages_through_every_leaf_of_every_file(client):
    path, shown = ["/id/H-2"], []
    while path:
        unit = page(client, path[0].partition("#")[0])
        shown.append(unit.cssselect(".stage img")[0].get("alt"))
        path = unit.xpath('//*[@id="viewer"]//a[.="Next"]/@href')
    names = ["chart.tif, page 1", "chart.tif, page 2", "deep.png, page 1", "plan.jp2, page 1"]
    assert shown == [*names, "survey.pdf, page 1", "survey.pdf, page 2"]


def test_a_download_is_the_stored_bytes_and_takes_ranges(client, harbour):
    path, original = file_path(harbour, "horn.wav"), (harbour.path.parent / "horn.wav").read_bytes()
    with client.get(f"{path}/content?download") as whole:
        assert (whole.data, whole.headers["Content-Disposition"]) == (
            original,
            "attachment; filename=horn.wav",
        )
    with client.get(f"{path}/content", headers={"Range": "bytes=100-199"}) as part:
        assert (part.status_code, part.data) == (206, original[100:200])
    assert client.get(f"{path}/content", headers={"Range": "bytes=999999-"}).status_code == 416
    assert client.get(f"{path}/content", headers={"If-None-Match": whole.headers["ETag"]}).status_code == 304
    assert hashlib.sha256(original).hexdigest() in texts(page(client, path), ".fixity code")


def test_a_text_file_is_shown_as_text(client):
    assert texts(page(client, "/id/H-3?file=2"), "#viewer pre") == ["The foghorn <b>sounded</b> twice."]


@pytest.mark.parametrize("name", ["page.html", "drawing.svg"])
def test_a_file_that_could_run_is_only_ever_a_download(client, harbour, name):
    with client.get(f"{file_path(harbour, name)}/content") as response:
        assert response.content_type == "application/octet-stream"
        assert response.headers["Content-Disposition"].startswith("attachment")
        assert response.headers["Content-Security-Policy"].startswith("sandbox;")
    assert client.get(f"{file_path(harbour, name)}/stream").status_code == 404


def test_what_may_not_be_copied_is_shown_but_not_given(client, harbour):
    portrait, voice = file_path(harbour, "pilot.png"), file_path(harbour, "voice.wav")
    for path in ("/id/H-5-1", portrait):
        document = page(client, path)
        assert "but not copied" in texts(document, ".access")[0]
        assert not [link for link in hrefs(document, "a") if "/content" in link]
    assert picture(client, f"{portrait}/screen/1.jpg").size == (64, 64)
    for path in (f"{portrait}/content", f"{voice}/content", f"{voice}/stream"):
        assert client.get(path).status_code == 403
    with client.get(f"{voice}/stream", headers={"Sec-Fetch-Dest": "audio"}) as played:
        assert played.status_code == 200


def test_closed_files_are_explained_and_not_found(client, harbour):
    notice = texts(page(client, "/id/H-6-1"), ".access p")[0]
    assert (
        notice == "The digital files are closed. Until January 1, 2999. "
        "Ground: Personal data Inherited from Pay books"
    )
    wages = file_path(harbour, "wages.txt")
    assert {client.get(wages + end).status_code for end in ("", ".ttl", "/content", "/screen/1.jpg")} == {404}


def test_odd_names_damage_and_audits_show_on_a_files_page(archive):
    deliver(archive, ead())
    whole = io.BytesIO()
    Image.effect_noise((200, 200), 50).save(whole, "PNG")
    attach(archive, "F", cut_png=whole.getvalue()[:5000])
    path, client = file_path(archive, "cut.png"), client_of(archive)
    assert client.get(f"{path}/screen/1.jpg").status_code == 404
    assert texts(page(client, path), ".fixity dd")[1] == "Not checked yet"
    archive.audit()
    assert texts(page(client, path), ".fixity dd")[1].endswith("Success")
    odd = [
        (PREMIS.originalName, text('a\\מפה "+%#\r\nX: y.png')),
        (DCTERMS.format, text("image/png\r\nX: y")),
    ]
    alter(archive, path.removeprefix("/id/"), *odd, without=dict(odd))
    with client.get(f"{path}/content") as response:
        assert response.content_type == "application/octet-stream" and "X" not in response.headers
        assert (
            "filename*=UTF-8''%D7%9E%D7%A4%D7%94%20%22+%25#X%3A%20y.png"
            in response.headers["Content-Disposition"]
        )


@pytest.mark.parametrize(
    ("wkt", "shapes"),
    [
        ("POINT(35.4 32.8)", [("Point", [35.4, 32.8])]),
        ("Point Z (-35 +32 7)", [("Point", [-35, 32])]),
        ("MULTIPOINT ((1 2), (3 4))", [("MultiPoint", [[1, 2], [3, 4]])]),
        ("LINESTRING (1 2, 3 4)", [("LineString", [[1, 2], [3, 4]])]),
        ("POLYGON ((1 2, 3 4, 5 2, 1 2))", [("Polygon", [[[1, 2], [3, 4], [5, 2], [1, 2]]])]),
        ("<http://www.opengis.net/def/crs/EPSG/0/2039> POINT (200000 600000)", []),
        ("POINT (east north)", []),
    ],
)
def test_wkt_is_drawn_longitude_first(wkt, shapes):
    resource = Resource(FG.Unit, [(GEO.asWKT, Literal(wkt, datatype=GEO.wktLiteral))])
    assert [(shape["type"], shape["coordinates"]) for shape in shapes_of(resource)] == shapes
