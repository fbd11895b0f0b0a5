"""An invented archive with a little of everything that the site shows, and ways to read its pages."""

import subprocess
import sys
import wave
from contextlib import contextmanager

import lxml.html
from PIL import Image
from pyoxigraph import Literal, NamedNode

import fondsgraph
from ontology.closures import COPYING, FILES, Closure, close
from ontology.iris import iri_of, slug_of
from ontology.model import Part
from ontology.terms import DCTERMS, FG, GEO, PREMIS, text
from repository.archive import Archive
from tests.repository.finding_aids import c, deliver, ead
from web.app import create_app

BASE = "https://archive.example/"
LETTERS = 120
MARKUP = '<script>alert("title")</script> & <b>bold</b>'
SCRIPTED = "<script>document.title = 'ran'; document.cookie = 'ran=1'</script>"
BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}


def pdf(*pages):
    """The smallest PDF with one line of text on each page."""
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
    ]
    for n, line in enumerate(pages):
        stream = f"BT /F1 14 Tf 20 200 Td ({line}) Tj ET"
        page = f"/MediaBox [0 0 300 300] /Resources << /Font << /F1 3 0 R >> >> /Contents {5 + 2 * n} 0 R"
        objects += [
            f"<< /Type /Page /Parent 2 0 R {page} >>",
            f"<< /Length {len(stream)} >>\nstream\n{stream}\nendstream",
        ]
    body, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, each in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{each}\nendobj\n"
    size = len(objects) + 1
    trailer = f"trailer << /Size {size} /Root 1 0 R >>\nstartxref\n{len(body)}\n%%EOF"
    return f"{body}xref\n0 {size}\n{table}{trailer}".encode()


def stored(archive, **options):
    return Archive(archive.path, **options)


def alter(archive, slug, *statements, closure=None, without=()):
    """Change one record, as an archivist would."""
    with stored(archive).writer() as writer:
        change = writer.change()
        record = change.record(iri_of(archive.base_url, slug))
        record.remove(*without)
        record.statements += statements
        if closure:
            close(record, closure)
        change.put(record)
        writer.commit(change, "A test's edit")


def attach(archive, unit, **files):
    """Each keyword is a file's name, with `_` before its suffix."""
    paths = [archive.path.parent / ".".join(name.rsplit("_", 1)) for name in files]
    for path, content in zip(paths, files.values(), strict=True):
        content(path) if callable(content) else path.write_bytes(content)
    archive.attach(unit, *paths)


def file_path(archive, name):
    (quad,) = stored(archive).staff_view().graph.match(None, PREMIS.originalName, text(name))
    return f"/id/{slug_of(quad.subject)}"


def _two_leaves(path):
    red, blue = (Image.new("RGB", (2000, 1400), colour) for colour in ("red", "blue"))
    red.save(path, save_all=True, append_images=[blue], compression="tiff_adobe_deflate")


def _tone(path):
    with wave.open(str(path), "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(range(96, 160)) * 250)


def _square(colour, mode="RGB"):
    return lambda path: Image.new(mode, (64, 64), colour).save(path)


def build(folder):
    archive = fondsgraph.create(folder / "archive", base_url=BASE, title="Harbour archive")
    letters = [
        c(f"Letter {n}", code=f"H-1-{n}", did=f"<unitdate>{1899 + n}</unitdate>")
        for n in range(1, LETTERS + 1)
    ]
    indexed = (
        "<controlaccess><subject>Tides</subject><geogname>Port Sallow</geogname><genreform>Charts</genreform>"
    )
    indexed += '<persname role="subject">Quill, Nora</persname></controlaccess>'
    dated = "<unitdate>1920-1925</unitdate><origination><persname>Reed, Tom</persname></origination>"
    parts = [
        c("Letters", *letters, code="H-1"),
        c(
            "Soundings",
            code="H-2",
            did=dated,
            more=f"<scopecontent><p>Depths at low water.</p></scopecontent>{indexed}",
        ),
        c("Recordings", code="H-3"),
        c(MARKUP, code="H-4"),
        c("Portraits", c("A pilot", code="H-5-1"), code="H-5"),
        c("Pay books", c("Pay book", code="H-6-1"), code="H-6"),
        c("Inquiry STAFFONLY", code="H-7", internal=True),
    ]
    creator = "<origination><corpname>Harbour Board</corpname></origination>"
    creator += '<langmaterial><language langcode="eng"/></langmaterial>'
    conditions = "<accessrestrict><p>Open to all readers.</p></accessrestrict>"
    deliver(archive, ead(*parts, title="Harbour records", code="H", did=creator, more=conditions))
    _add_files(archive)
    outline = Literal("POLYGON ((35 32, 35.1 32, 35.1 32.1, 35 32))", datatype=GEO.wktLiteral)
    place = Part([(FG.locationContext, text("The outer basin")), (FG.geometry, Part([(GEO.asWKT, outline)]))])
    alter(archive, "H-2", (DCTERMS.title, text("מדידות עומק", "he")), (FG.geographicalLocation, place))
    links = [NamedNode("javascript:alert(1)"), NamedNode("https://elsewhere.example/scan")]
    alter(archive, "H-4", *((FG.digitalObject, link) for link in links), (FG.note, text(f"{MARKUP}\n\nTwo.")))
    alter(archive, "H-5", closure=Closure(COPYING))
    alter(archive, "H-6", closure=Closure(FILES, opens_on="2999-01-01", ground="Personal data"))
    return archive


def _add_files(archive):
    attach(archive, "H-2", chart_tif=_two_leaves)
    attach(archive, "H-2", deep_png=_square(32768, "I;16"), plan_jp2=_square("green"))
    attach(archive, "H-2", survey_pdf=pdf("Title page", "The sandbank has moved north"))
    attach(archive, "H-3", horn_wav=_tone)
    attach(archive, "H-3", notes_txt="The foghorn <b>sounded</b> twice.".encode("utf-16"))
    drawing = f'<svg xmlns="http://www.w3.org/2000/svg">{SCRIPTED}</svg>'
    attach(
        archive,
        "H-4",
        page_html=f"<!doctype html><html>{SCRIPTED}</html>".encode(),
        drawing_svg=drawing.encode(),
    )
    attach(archive, "H-5-1", pilot_png=_square("grey"), voice_wav=_tone)
    attach(archive, "H-6-1", wages_txt=b"Wages STAFFONLY")


def client_of(archive, **options):
    app = create_app(stored(archive, **options))
    app.testing = True
    return app.test_client()


def page(client, path, status=200, **headers):
    with client.get(path, headers=BROWSER | headers) as response:
        assert response.status_code == status
        return lxml.html.fromstring(response.text)


def texts(element, selector):
    return [" ".join(" ".join(found.itertext()).split()) for found in element.cssselect(selector)]


def hrefs(element, selector):
    return [found.get("href") for found in element.cssselect(selector)]


@contextmanager
def served(archive):
    """The address of `fondsgraph serve`, without its last slash."""
    command = [sys.executable, "-m", "fondsgraph", "-a", archive.path, "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().split()[1].rstrip("/")
        finally:
            server.terminate()
    assert server.returncode == 0
