"""Archives that earlier versions made. If one of these fails, mend the program and not the archive."""

import json
import shutil

import pytest

import fondsgraph
from repository.archive import Archive
from repository.settings import FORMAT_VERSION
from tests.faults.keeping import ARCHIVES, answers
from web.app import create_app


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def kept(request, tmp_path):
    return shutil.copytree(ARCHIVES / f"format-{request.param}", tmp_path / "kept")


@pytest.mark.parametrize("base", ["https://archive.example/", "https://moved.example/a/"])
def test_it_gives_the_answers_that_it_gave(kept, base):
    settings = kept / "archive/fondsgraph.toml"
    settings.write_text(settings.read_text().replace("https://archive.example/", base))
    expected = json.loads(
        (kept / "answers.json").read_text("utf-8").replace("https://archive.example/", base)
    )
    archive = fondsgraph.open(kept / "archive")
    assert all(expected["staff"].values())
    assert {"staff": answers(archive, False), "public": answers(archive, True)} == expected
    assert archive.audit().findings == []


def test_work_goes_on_in_it(kept):
    archive = fondsgraph.open(kept / "archive")
    site = create_app(Archive(archive.path)).test_client()
    assert [site.get(f"/id/F-{n}").status_code for n in range(1, 8)] == [200, 404, 200, 410, 410, 410, 200]
    (again,) = archive.ingest(kept / "delivery.xml").inputs
    assert (again.roots, again.created, again.withdrawn) == ([f"{archive.base_url}id/F"], 0, 0)
    archive.revert("F-1", 1)
    archive.restore("F-5")
    assert [hit.code for hit in archive.search("post", public=True).hits] == ["F-1"]
    assert archive.export("F", kept / "out").files == 2
    archive.rebuild()
    assert archive.audit().ok
