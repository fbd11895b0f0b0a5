"""IIIF, read with the consortium's own model of the Presentation API."""

import io
import json

import pytest
from iiif_prezi3 import Collection, Manifest
from PIL import Image

from ontology.terms import DCTERMS, text
from tests.harvest.protocol import Site
from tests.web.harbour import BASE, attach, file_path

RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)


def _quartered(path, **options):
    picture = Image.new("RGB", (2101, 1300), WHITE)
    for colour, box in (
        (RED, (0, 0, 1050, 650)),
        (GREEN, (1050, 0, 2101, 650)),
        (BLUE, (0, 650, 1050, 1300)),
    ):
        picture.paste(colour, box)
    picture.save(path, **options)


def _turned(path):
    exif = Image.Exif()
    exif[274] = 6
    _quartered(path, exif=exif)


@pytest.fixture(scope="module")
def scans(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("scans") / "source")
    site.plant("A", "A/B")
    site.alter(
        "A", (DCTERMS.rights, text("<b>See</b> https://creativecommons.org/licenses/by-sa/4.0/deed.en"))
    )
    attach(site.archive, "B", flat_png=_quartered, turned_jpg=_turned, turned_tif=_turned)
    return site


def service(archive, name):
    return f"/iiif/{file_path(archive, name)[4:]}/1"


def corners(client, path):
    response = client.get(path)
    assert response.status_code == 200 and response.headers["Access-Control-Allow-Origin"] == "*"
    picture = Image.open(io.BytesIO(response.data))
    assert response.mimetype == Image.MIME[picture.format]
    spots = [(x, y) for y in (1, picture.height - 2) for x in (1, picture.width - 2)]
    return picture.size, [
        tuple(round(v / 255) * 255 for v in picture.convert("RGB").getpixel(s)) for s in spots
    ]


@pytest.mark.parametrize(
    ("asked", "size", "colours"),
    [
        ("full/max/0/default.jpg", (2101, 1300), [RED, GREEN, BLUE, WHITE]),
        ("square/100,/0/color.png", (100, 100), [RED, GREEN, BLUE, WHITE]),
        ("1000,600,100,30/max/0/default.webp", (100, 30), [RED, GREEN] * 2),
        ("2048,1024,512,512/max/0/default.jpg", (53, 276), [WHITE] * 4),
        ("pct:0,60,40,40/,52/0/default.jpg", (84, 52), [BLUE] * 4),
        ("full/pct:10/90/default.png", (130, 210), [BLUE, RED, WHITE, GREEN]),
        ("full/!200,200/!0/default.png", (200, 124), [GREEN, RED, WHITE, BLUE]),
        ("0,0,50,40/!200,200/180/default.png", (50, 40), [RED] * 4),
        ("full/60,90/0/bitonal.png", (60, 90), [(0, 0, 0), WHITE] * 2),
        ("full/60,90/0/gray.jpg", (60, 90), [(0, 0, 0), WHITE] * 2),
    ],
)
def test_region_size_rotation_and_quality(scans, asked, size, colours):
    assert corners(scans.client, f"{service(scans.archive, 'flat.png')}/{asked}") == (size, colours)


@pytest.mark.parametrize(
    ("asked", "status"),
    [
        *((f"{region}/max/0/default.jpg", 400) for region in ("all", "0,0,0,9", "3000,0,9,9", "-1,0,9,9")),
        *(
            (f"full/{size}/0/default.jpg", 400)
            for size in ("full", ",", "0,", "!0,0", "2102,", "pct:101", "pct:0")
        ),
        *(
            (f"full/max/{end}", 400)
            for end in ("361/default.jpg", "x/default.jpg", "0/sepia.jpg", "0/default.exe")
        ),
        ("full/^3000,/0/default.jpg", 501),
        ("full/max/45/default.jpg", 501),
    ],
)
def test_what_cannot_be_given_is_refused(scans, asked, status):
    assert scans.client.get(f"{service(scans.archive, 'flat.png')}/{asked}").status_code == status


@pytest.mark.parametrize("name", ["turned.jpg", "turned.tif"])
def test_a_photograph_stands_upright_in_every_size_that_is_offered(scans, name):
    address = service(scans.archive, name)
    assert scans.client.get(address).status_code == 303
    said = scans.client.get(address, follow_redirects=True).get_json(force=True)
    assert (said["id"], said["width"], said["height"]) == (BASE + address[1:], 1300, 2101)
    assert said["tiles"] == [{"width": 512, "scaleFactors": [1, 2, 4, 8]}]
    for size in ((each["width"], each["height"]) for each in said["sizes"]):
        shown = corners(scans.client, f"{address}/full/{size[0]},{size[1]}/0/default.jpg")
        assert shown == (size, [BLUE, RED, WHITE, GREEN])


def test_what_may_not_be_copied_is_no_larger_than_on_the_screen(tmp_path):
    site = Site(tmp_path / "source")
    site.plant("A", "A/B")
    attach(site.archive, "B", flat_png=_quartered)
    address = service(site.archive, "flat.png")
    assert corners(site.client, f"{address}/full/max/0/default.jpg")[0] == (2101, 1300)
    site.archive.close("A", "copying", ground="Copyright")
    assert corners(site.client, f"{address}/full/max/0/default.jpg")[0] == (1600, 990)
    assert "/content" not in site.client.get("/iiif/B/manifest").text
    site.archive.close("A", "files", ground="Personal data")
    assert {site.client.get(path).status_code for path in (f"{address}/info.json", "/iiif/B/manifest")} == {
        404
    }
    assert json.loads(site.client.get("/iiif/collection").text)["items"] == []


def test_collections_lead_to_every_manifest_and_those_to_every_page(client):
    waiting, canvases = [f"{BASE}iiif/collection"], {}
    while waiting:
        response = client.get(address := waiting.pop())
        assert response.content_type.startswith(
            'application/ld+json;profile="http://iiif.io/api/presentation/3'
        )
        document = json.loads(response.text)
        assert document["id"] == address
        {"Collection": Collection, "Manifest": Manifest}[document["type"]](**json.loads(response.text))
        if document["type"] == "Collection":
            waiting += [item["id"] for item in document["items"]]
        else:
            canvases[address.split("/")[-2]] = document["items"]
    assert {slug: len(each) for slug, each in canvases.items()} == {"H-2": 6, "H-3": 2, "H-4": 2, "H-5-1": 2}
    for canvas in canvases["H-2"]:
        body = canvas["items"][0]["items"][0]["body"]
        assert (
            corners(client, body["id"])[0]
            == (body["width"], body["height"])
            == (canvas["width"], canvas["height"])
        )
    (recording,) = (canvas for canvas in canvases["H-3"] if "duration" in canvas)
    assert (recording["duration"], recording["items"][0]["items"][0]["body"]["type"]) == (2, "Sound")


def test_a_manifest_states_inherited_rights_as_text(scans):
    document = json.loads(scans.client.get("/iiif/B/manifest").text)
    assert document["rights"] == "http://creativecommons.org/licenses/by-sa/4.0/"
    assert document["requiredStatement"]["value"]["none"][0].startswith("\u2060<b>")
