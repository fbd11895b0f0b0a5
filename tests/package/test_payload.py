import os
import unicodedata

import pytest

from crosswalks.payload import LONGEST_NAME, Payload, RecordNames, href, is_remote, safe_name

DECOMPOSED = unicodedata.normalize("NFD", "café.png")


@pytest.fixture
def payload(tmp_path, job):
    (tmp_path / "outside.txt").write_text("not in the package")
    for name in ("a b.png", "a+b.png", "100%.png", "a%20c.png", "a c.png", "#1.png", DECOMPOSED, ".DS_Store"):
        path = tmp_path / "package/records" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(name)
    return Payload(tmp_path / "package", job)


@pytest.mark.parametrize(
    ("reference", "name"),
    [
        ("records/a b.png", "a b.png"),
        ("records/a%20b.png", "a b.png"),
        ("records\\a+b.png", "a+b.png"),
        ("file:./records/100%.png", "100%.png"),
        ("records/100%25.png", "100%.png"),
        ("records/a%20c.png", "a%20c.png"),
        ("records/#1.png", "#1.png"),
        ("records/café.png", DECOMPOSED),
    ],
)
def test_a_reference_is_followed_however_it_is_written(payload, reference, name):
    assert payload.resolve(reference) == f"records/{name}"


def test_every_name_is_found_by_its_own_link(payload):
    assert [payload.find(href(name), encoded=True) for name in payload.files] == list(payload.files)


@pytest.mark.parametrize(
    "reference",
    ["../outside.txt", "records/../../outside.txt", "..\\outside.txt", "%2E%2E/outside.txt", "C:\\x"],
)
def test_a_path_that_leaves_the_package_is_an_error(payload, job, reference):
    assert payload.resolve(reference) is None
    assert [finding.code for finding in job.findings] == ["path-outside-package"]


def test_a_missing_file_is_set_beside_one_that_differs_in_case(payload, job):
    assert payload.resolve("records/A B.PNG") is None
    assert "“records/a b.png” differs in case" in job.findings[0].message


def test_links_and_pipes_are_errors_and_are_not_listed(tmp_path, job):
    (tmp_path / "file").write_text("x")
    (tmp_path / "link").symlink_to(tmp_path / "file")
    os.mkfifo(tmp_path / "pipe")
    assert list(Payload(tmp_path, job).files) == ["file"]
    assert [(f.code, f.location) for f in job.findings] == [("link-in-package", n) for n in ("link", "pipe")]


def test_litter_is_not_counted_as_unlisted(payload):
    listed = [name for name in payload.files if name.endswith(".png") and "#" not in name]
    assert payload.unlisted(listed) == ["records/#1.png"]


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("מכתב +1%.tif", "מכתב +1%.tif"),
        ("../a", ".._a"),
        ("..", "file"),
        ("CON.txt", "_CON.txt"),
        ("a\n?", "a__"),
    ],
)
def test_names_are_made_safe(name, safe):
    assert safe_name(name) == safe


def test_a_long_name_is_cut_between_letters_and_keeps_its_suffix():
    name = safe_name("ქ" * 200 + ".tiff")
    assert len(name.encode()) <= LONGEST_NAME
    assert name.removesuffix(".tiff").strip("ქ") == ""


def test_names_stay_distinct_where_case_and_form_are_ignored():
    names = RecordNames()
    claimed = [names.claim("r", name) for name in ("café.png", "CAFÉ.png", DECOMPOSED)]
    assert claimed == ["r/café.png", "r/CAFÉ-2.png", "r/" + DECOMPOSED.replace(".", "-3.")]


def test_addresses_are_told_from_paths():
    references = ("https://archive.example/1", "urn:x:1", "file:///x", "C:\\x", "records/a")
    assert [is_remote(reference) for reference in references] == [True, True, False, False, False]
