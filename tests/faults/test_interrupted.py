"""After a kill or a full disk at any step, an input is whole or absent, and nothing needs repair by hand."""

import gzip
import shutil
import signal

import pytest

import fondsgraph
from tests.faults.interrupting import attempts
from tests.repository.finding_aids import c, deliver, ead, outline

BEFORE = ["Papers", "  A", "  B"]
FIRST = ["Papers", "  A", "    A1", "  B2"]
BOTH = [*FIRST, "Other", "  D"]
INGEST = ("-a", "archive", "ingest", "first.xml", "second.xml")


@pytest.fixture
def desk(tmp_path):
    """An archive, a delivery that changes what it holds, and one that is new."""
    folder = tmp_path / "desk"
    deliver(fondsgraph.create(folder / "archive"), ead(c("A"), c("B", code="B")))
    (folder / "first.xml").write_text(ead(c("A", c("A1")), c("B2", code="B", internal=True)))
    (folder / "second.xml").write_text(ead(c("D"), code="G", title="Other"))
    return folder


def is_explained(attempt):
    return attempt.status == 1 and "error: " in attempt.stderr and "Traceback" not in attempt.stderr


def recovered(attempt):
    """What the next command finds, once it is shown that the work can be finished."""
    archive = fondsgraph.open(attempt.folder / "archive")
    found = outline(archive)
    assert found in (BEFORE, FIRST, BOTH), attempt
    assert "  B2" not in outline(archive, public=True)
    again = archive.ingest(attempt.folder / "first.xml", attempt.folder / "second.xml").inputs
    assert [report.status == "unchanged" for report in again] == [found != BEFORE, found == BOTH]
    assert outline(archive) == BOTH
    assert archive.audit(record=False).findings == []
    return found


def test_an_ingest_killed_at_each_step(desk):
    *killed, finished = attempts("kill", desk, *INGEST)
    assert {attempt.status for attempt in killed} == {-signal.SIGKILL}
    found = [recovered(attempt) for attempt in killed]
    assert found == sorted(found, key=len)
    assert {len(lines) for lines in found} == {len(BEFORE), len(FIRST), len(BOTH)}
    assert (finished.status, recovered(finished)) == (0, BOTH)


@pytest.mark.parametrize("fault", ["full", "size"])
def test_an_ingest_on_a_disk_that_fills(desk, fault):
    *failed, finished = attempts(fault, desk, *INGEST)
    assert len(failed) > 3
    for attempt in failed:
        assert is_explained(attempt), attempt
        found = recovered(attempt)
        if "first.xml: refused" in attempt.stdout:
            assert found == BEFORE, attempt
        if "[cache-behind]" in attempt.stderr:
            assert found != BEFORE, attempt
    assert (finished.status, recovered(finished)) == (0, BOTH)


def test_reading_goes_on_when_there_is_no_room_to_catch_up(desk):
    shutil.copytree(desk / "archive/cache", desk / "old-cache")
    fondsgraph.open(desk / "archive").ingest(desk / "second.xml")
    shutil.rmtree(desk / "archive/cache")
    (desk / "old-cache").rename(desk / "archive/cache")
    *short, roomy = attempts("full", desk, "-a", "archive", "tree", every=3)
    assert short
    for attempt in short:
        assert attempt.status == 0 and "Papers" in attempt.stdout, attempt
        assert "Other" in attempt.stdout or "[cache-behind]" in attempt.stderr
    assert "Other" in roomy.stdout and not roomy.stderr


def test_a_killed_rebuild(desk):
    for attempt in attempts("kill", desk, "-a", "archive", "rebuild", every=2):
        archive = fondsgraph.open(attempt.folder / "archive")
        assert outline(archive) == BEFORE
        assert archive.search(code="B", public=True).total == 1


def test_a_killed_init(tmp_path):
    (tmp_path / "desk").mkdir()
    for attempt in attempts("kill", tmp_path / "desk", "init", "archive", every=2):
        folder = attempt.folder / "archive"
        archive = (fondsgraph.open if (folder / "fondsgraph.toml").exists() else fondsgraph.create)(folder)
        assert outline(archive) == []


def test_a_killed_backup(desk):
    for attempt in attempts("kill", desk, "-a", "archive", "backup", "copy", every=2):
        assert fondsgraph.open(attempt.folder / "archive").backup(attempt.folder / "copy").findings == []
        assert outline(fondsgraph.open(attempt.folder / "copy")) == BEFORE


@pytest.mark.parametrize(
    ("fault", "format", "target"),
    [
        ("kill", "package", "out"),
        ("kill", "ead", "out/aid.xml"),
        ("full", "bagit", "out"),
        ("size", "package", "out/all.zip"),
        ("size", "xlsx", "out/list.xlsx"),
    ],
)
def test_a_failed_export_leaves_nothing_that_looks_finished(desk, fault, format, target):
    *failed, finished = attempts(
        fault, desk, "-a", "archive", "export", "F", "--format", format, "-o", target
    )

    def written(attempt):
        tops = attempt.folder.glob("out/[!.]*")
        return sorted(str(p.relative_to(attempt.folder)) for top in tops for p in (top, *top.rglob("*")))

    assert failed and finished.status == 0 and written(finished)
    for attempt in failed:
        if fault == "kill":
            assert written(attempt) in ([], written(finished))
        else:
            assert is_explained(attempt), attempt
            assert not any(attempt.folder.glob("out/*"))


def test_a_killed_purge_is_finished_by_running_it_again(desk):
    archive = fondsgraph.open(desk / "archive")
    deliver(archive, ead(c("A"), c("Confidential", code="B")))
    archive.withdraw("B", why="Court order")
    for attempt in attempts(
        "kill", desk, "-a", "archive", "purge", "B", "--why", "Court order", "--yes", every=8
    ):
        archive = fondsgraph.open(attempt.folder / "archive")
        assert outline(archive) == ["Papers", "  A"], attempt
        archive.purge(f"{archive.base_url}id/B", why="Court order")
        assert archive.audit(record=False).ok, attempt
        for path in (path for path in archive.path.rglob("*") if path.is_file()):
            content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
            assert b"Confidential" not in content, path
    assert attempt.status == 0
