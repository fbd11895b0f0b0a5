"""An archivist's day, in Chromium. Any script error or breach of the policy fails it."""

import shutil
import zipfile
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.desk.visitors import PASSWORD
from tests.reference import SAMPLES, assert_tool_passes, needs_shared
from tests.web.harbour import served
from tests.web.test_browser import CHROMIUM

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


@pytest.fixture
def page(archive):
    archive.accounts.add("nino", PASSWORD, "editor")
    trouble = []
    with served(archive) as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        tab = browser.new_context(base_url=url).new_page()
        tab.on("pageerror", trouble.append)
        tab.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        yield tab
    assert trouble == []


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def assert_accessible(page):
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()


@needs_shared
def test_from_an_empty_archive_to_an_aip_with_both_versions(archive, page, tmp_path):
    sip = shutil.make_archive(tmp_path / "GE_1", "zip", SAMPLES / "georgia", "GE_1")
    page.goto("/staff/deliveries")
    page.get_by_label("Name").fill("nino")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    page.get_by_label("A file or a zip").set_input_files(sip)
    press(page, "Upload and check")
    expect(page.get_by_role("region", name="The tree as it would be")).to_contain_text("GE_1_02-1_3")
    assert [*archive.tree()] == []
    assert_accessible(page)
    press(page, "Accept")
    expect(page.get_by_role("status")).to_contain_text("Accepted")

    old_title = next(archive.tree()).title
    press(page, "Edit", "link")
    page.get_by_label("Title", exact=True).first.fill("A corrected title")
    press(page, "Add another: Title")
    page.keyboard.type("Виправлена назва")
    page.get_by_label("Language of: Title").last.fill("uk")
    press(page, "Add another: Creator")
    page.keyboard.type("ა")
    expect(page.locator("#found option").first).to_be_attached()
    page.keyboard.press("Backspace")
    assert_accessible(page)
    press(page, "Save")
    expect(page.get_by_role("status")).to_contain_text("Edited Title.")
    assert_accessible(page)

    page.goto("/staff/id/GE_1_02-1_3")
    press(page, "Restrict", "link")
    page.get_by_label("Legal ground").fill("Article 27")
    page.get_by_label("Opens on").fill("2245-01-31")
    press(page, "Preview")
    expect(page.get_by_role("region", name="What the public will see")).to_contain_text("Nothing")
    assert page.request.get("/id/GE_1_02-1_3").status == 200
    press(page, "Close it")
    expect(page.get_by_role("status")).to_contain_text("until 2245-01-31")
    assert page.request.get("/id/GE_1_02-1_3").status == 410
    assert_accessible(page)

    page.goto("/staff/id/GE_1")
    with page.expect_download() as download:
        press(page, "Download")
    with zipfile.ZipFile(download.value.path()) as aip:
        aip.extractall(tmp_path / "aip")
    assert_tool_passes("check_package.py", package := tmp_path / "aip/GE_1")
    descriptions = [path.read_text() for path in Path(package).rglob("*.xml") if "premis" not in path.name]
    assert any("A corrected title" in text and "Виправлена назва" in text for text in descriptions)
    assert any(old_title in text and "A corrected title" not in text for text in descriptions)
    assert any("2245-01-31" in text for text in descriptions)
