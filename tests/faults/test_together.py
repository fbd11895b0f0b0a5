"""Readers, writers, a server and a backup at the same time."""

import shutil
import subprocess
import sys
import threading
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from urllib.parse import urlencode

import fondsgraph
from tests.repository.finding_aids import c, deliver, ead, outline, statements

UNITS = 21
COUNT = "SELECT (COUNT(*) AS ?n) { ?u a fg:Unit }"
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_WRITER = """
import sys, fondsgraph
archive = fondsgraph.open(sys.argv[1])
for path in sys.argv[2:]:
    assert archive.ingest(path).inputs[0].status == "ingested"
"""


def aid(code):
    return ead(*(c(f"Letter {n}") for n in range(UNITS - 1)), code=code, title=code)


def writer(archive, *names):
    """A process that publishes each finding aid by itself."""
    paths = [archive.path.parent / f"{name}.xml" for name in names]
    for path in paths:
        path.write_text(aid(path.stem))
    return subprocess.Popen([sys.executable, "-c", _WRITER, archive.path, *paths])


@contextmanager
def serving(archive):
    command = [sys.executable, "-m", "fondsgraph", "-a", archive.path, "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(word for line in server.stdout for word in line.split() if "://" in word)
            yield lambda path: _DIRECT.open(address + path, timeout=120).read().decode()
        finally:
            server.terminate()


def served_count(get):
    return int(get("sparql?" + urlencode({"query": COUNT, "format": "csv"})).split()[1])


def test_eight_readers_beside_two_writers_see_only_whole_inputs(archive):
    deliver(archive, aid("F"))
    done = threading.Event()

    def counts(count, *others):
        seen = []
        while not done.wait(0.05):
            seen.append(count())
            for other in others:
                assert other()
        return [*seen, count()]

    def counted():
        return int(fondsgraph.open(archive.path).query(COUNT)[0]["n"])

    with serving(archive) as get, ThreadPoolExecutor(8) as readers:
        work = [
            (counted,),
            (counted, lambda: archive.search("letter").total % (UNITS - 1) == 0),
            (lambda: served_count(get), lambda: "Letter 7" in get("id/F")),
            (lambda: served_count(get), lambda: "Letter" in get("search?q=letter")),
        ]
        readings = [readers.submit(counts, *reads) for reads in work * 2]
        try:
            writers = [writer(archive, *(f"{name}{n}" for n in range(5))) for name in "XY"]
            assert [each.wait() for each in writers] == [0, 0]
        finally:
            done.set()
        seen = [reading.result() for reading in readings]
    for numbers in seen:
        assert numbers == sorted(numbers) and numbers[-1] == 11 * UNITS
        assert not any(number % UNITS for number in numbers)
    assert len({number for numbers in seen for number in numbers}) > 2
    assert archive.audit().findings == []


def test_a_backup_beside_a_server_and_a_writer_restores_the_archive(archive, tmp_path):
    deliver(archive, aid("F"))
    backup, copied = tmp_path / "backup", 0
    with serving(archive) as get:
        writing = writer(archive, *(f"X{n}" for n in range(6)))
        for turn in range(1000):
            is_last = writing.poll() is not None
            report = archive.backup(backup)
            assert report.findings == []
            copied += report.entries_copied
            if report.entries_copied:
                restored = fondsgraph.open(shutil.copytree(backup, tmp_path / f"restored-{turn}"))
                assert len(outline(restored)) == report.entries * UNITS
                assert restored.audit().ok
            if is_last:
                break
        assert (writing.wait(), copied, served_count(get)) == (0, 7, 7 * UNITS)
    expected = statements(archive), statements(archive, public=True)
    shutil.rmtree(archive.path)
    restored = fondsgraph.open(shutil.copytree(backup, archive.path))
    assert (statements(restored), statements(restored, public=True)) == expected
    assert deliver(restored, aid("F")).status == "unchanged"
    assert deliver(restored, aid("G")).status == "ingested"
    assert restored.backup(backup).entries_copied == 1


def test_a_server_outlives_its_cache(archive):
    deliver(archive, aid("F"))
    with serving(archive) as get:
        assert "<mark>7</mark>" in get("search?q=letter+7")
        shutil.rmtree(archive.path / "cache")
        assert served_count(get) == UNITS
        assert "Letter 7" in get("id/F") and "<mark>7</mark>" in get("search?q=letter+7")
