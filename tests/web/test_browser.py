"""The served site, in Chromium. Any script error, breach of the policy or outside request fails a test."""

import re
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.repository.finding_aids import deliver, ead
from tests.web.harbour import attach, file_path, served

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 800}

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def tab(browser, site_url):
    """Opens a page with these options."""
    contexts, trouble = [], []

    def opened(path, **options):
        contexts.append(browser.new_context(**{"base_url": site_url, "viewport": DESKTOP} | options))
        page = contexts[-1].new_page()
        page.on("pageerror", trouble.append)
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("request", lambda sent: sent.url.startswith((site_url, "data:")) or trouble.append(sent.url))
        page.goto(path)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert trouble == []


def link(page, name):
    return page.get_by_role("link", name=name, exact=True).first


@pytest.mark.parametrize("script", [True, False], ids=["with script", "without script"])
def test_a_reader_browses_searches_views_and_queries(tab, script):
    page = tab("/", java_script_enabled=script)
    link(page, "Harbour records").click()
    link(page, "Letters").click()
    link(page, "3").click()
    link(page, "Letter 120").click()
    page.get_by_role("searchbox").fill("sandbank")
    page.get_by_role("button", name="Search").click()
    expect(page.locator("mark")).to_have_text("sandbank")
    link(page, "survey.pdf, page 2").click()
    expect(page.get_by_alt_text("survey.pdf, page 2")).to_be_visible()
    link(page, "Previous").click()
    expect(page.get_by_text("Page 1 of 2")).to_be_visible()
    link(page, "The query behind this page").click()
    expect(page.get_by_role("cell", name="survey.pdf")).to_be_visible()
    page.get_by_role("textbox").fill("SELECT ?unit { ?unit dcterms:title 'Soundings' }")
    expect(page.locator(".editor .variable")).to_have_text(["?unit", "?unit"] if script else [])
    page.get_by_role("button", name="Run").click()
    link(page, "id/H-2").click()
    expect(page.locator("h1")).to_have_text("Soundings")


def test_a_damaged_scan_is_explained_and_not_a_broken_picture(browser, archive):
    def cut_short(path):
        Image.effect_noise((300, 300), 50).save(path)
        path.write_bytes(path.read_bytes()[:400])

    deliver(archive, ead())
    attach(archive, "F", a_tif=cut_short, b_txt=b"Notes")
    with served(archive) as url, browser.new_page() as page:
        page.goto(f"{url}/id/F")
        expect(page.locator(".stage")).to_have_text("This file cannot be shown in the page.")
        expect(page.locator(".strip a")).to_have_text(["tif", "txt"])


def test_a_scan_zooms_to_a_sharper_picture_and_the_map_is_drawn(tab):
    page = tab("/id/H-2")
    picture = page.locator(".stage .leaflet-image-layer")
    expect(picture).to_have_js_property("naturalWidth", 1600)
    page.locator(".stage").get_by_role("button", name="Zoom in").click()
    tile = page.locator(".stage .leaflet-tile-loaded[src*='/iiif/']").first
    expect(tile).to_be_visible()
    expect(picture).to_have_css("width", re.compile(r"1\d{3}px"))
    expect(page.locator(".map path.leaflet-interactive")).to_be_visible()
    expect(page.locator(".map .degree", has_text="35.1°")).to_be_visible()


def test_a_recording_plays_even_if_it_may_not_be_copied(tab):
    page = tab("/id/H-5-1?file=2")
    expect(page.locator("audio")).to_have_js_property("duration", 2)


@pytest.mark.parametrize("name", ["page.html", "drawing.svg"])
def test_a_stored_file_runs_no_script(tab, harbour, name):
    page = tab(file_path(harbour, name))
    with page.expect_download() as download:
        page.evaluate("path => { location = path }", f"{file_path(harbour, name)}/content")
    assert download.value.suggested_filename == name
    assert page.context.cookies() == [] and page.title() != "ran"


def test_the_keyboard_is_enough(tab):
    def tab_to(name):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.ariaLabel || document.activeElement.innerText") == name:
                assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") != "none"
                return
        pytest.fail(f"Tab does not reach {name}")

    def press(keys, address):
        page.keyboard.press(keys)
        page.wait_for_url(re.compile(address))

    page = tab("/")
    tab_to("Skip to content")
    press("Enter", "#main")
    page.keyboard.press("Tab")
    page.keyboard.type("depths")
    press("Enter", "q=depths")
    tab_to("Soundings")
    press("Enter", "/id/H-2")
    tab_to("Next")
    press("Enter", "leaf=2")
    tab_to("Query the graph")
    press("Enter", "/sparql")
    tab_to("SPARQL")
    tab_to("SPARQL")
    press("Control+Enter", "query=")
    expect(page.get_by_role("cell", name="Harbour records")).to_be_visible()


def test_hebrew_is_mirrored_and_stays_chosen(tab):
    page = tab("/id/H-2")
    assert page.locator(".tree").bounding_box()["x"] < page.locator("h1").bounding_box()["x"]
    link(page, "עברית").click()
    expect(page.locator("h1")).to_have_text("מדידות עומק")
    assert page.locator(".tree").bounding_box()["x"] > page.locator("h1").bounding_box()["x"]
    page.get_by_role("searchbox").fill("בַּמְּדִידוֹת")
    page.get_by_role("button", name="חיפוש").click()
    expect(page.locator("h1")).to_have_text("תוצאות 1")
    expect(page.locator("mark")).to_have_text("מדידות")


@pytest.mark.parametrize(
    ("viewport", "locale", "paths"),
    [
        (
            DESKTOP,
            "en",
            ["/", "/id/H-2", "/id/H-6", "/search?q=tides&from=1900", "/sparql?query=DESCRIBE<id/H>"],
        ),
        (PHONE, "he", ["/", "/id/H-2", "/id/H-1?page=3", "/search?q=tides", "/sparql?query=DESCRIBE<id/H>"]),
        (PHONE, "ka", ["/id/H-3?file=2", "/id/H-5/finding-aid", "/browse/subject"]),
    ],
    ids=["desktop", "phone in Hebrew", "phone in Georgian"],
)
def test_pages_fit_the_screen_and_have_no_serious_axe_finding(tab, viewport, locale, paths):
    page = tab(paths[0], viewport=viewport, locale=locale)
    for path in paths:
        page.goto(path)
        assert page.get_attribute("html", "lang") == locale
        assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"], path
        found = Axe().run(page).response["violations"]
        serious = [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
        assert serious == [], path
