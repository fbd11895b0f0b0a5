"""Damage to the cache is put right unasked. Damage to the journal is reported."""

import os
import re
import shutil

import pytest

import fondsgraph
from repository.archive import Archive
from tests.cli import run
from tests.repository.finding_aids import c, codes, deliver, ead, outline, statements
from web.app import create_app

DAMAGES = {
    "cut": lambda content: content[: len(content) // 2],
    "flipped": lambda content: flipped(content, len(content) // 3),
}


def flipped(content, at):
    return content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    archive = fondsgraph.create(tmp_path_factory.mktemp("original") / "archive")
    deliver(archive, ead(c("Harbour", c("Wall")), c("Secret", internal=True)))
    deliver(archive, ead(c("Mill"), code="G", title="Other"))
    answers(archive)
    return archive


@pytest.fixture
def copy(original, tmp_path):
    return shutil.copytree(original.path, tmp_path / "archive")


def entry(folder, number):
    return folder / f"journal/000000/{number:09}.trig.gz"


def answers(archive):
    site = create_app(Archive(archive.path)).test_client()
    headers = re.findall(
        "<header.*?</header>", site.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc").text, re.S
    )
    assert len(headers) == 5
    return statements(archive), headers, archive.search("wall", public=True).total


def one_of_each_kind(cache):
    files = sorted(
        (path for path in cache.rglob("*") if path.is_file()), key=lambda path: path.stat().st_size
    )
    kinds = {
        (p.relative_to(cache).parts[0], p.name if p.suffix == ".json" else p.suffix or p.name): p
        for p in files
    }
    return [path for path in kinds.values() if path.stat().st_size]


@pytest.mark.parametrize("damage", [*DAMAGES, "deleted"])
def test_any_file_of_the_cache_may_be_damaged(original, tmp_path, damage):
    expected, kinds = answers(original), one_of_each_kind(original.path / "cache")
    assert {".sst", ".idx", ".json"} <= {path.suffix for path in kinds}
    for number, kind in enumerate(kinds):
        folder = shutil.copytree(original.path, tmp_path / str(number))
        path = folder / kind.relative_to(original.path)
        if damage == "deleted":
            path.unlink()
        else:
            path.write_bytes(DAMAGES[damage](path.read_bytes()))
        assert answers(fondsgraph.open(folder)) == expected, kind


def test_a_writer_does_not_build_on_a_damaged_snapshot(copy):
    (manifest,) = copy.glob("cache/graph/*/MANIFEST*")
    manifest.write_bytes(DAMAGES["cut"](manifest.read_bytes()))
    archive = fondsgraph.open(copy)
    assert deliver(archive, ead(c("Mill"), code="G", title="Other")).status == "unchanged"
    assert len(outline(archive)) == 6


def test_a_copied_cache_is_kept(original, tmp_path):
    folder = shutil.copytree(original.path, tmp_path / "archive", copy_function=shutil.copyfile)
    assert answers(fondsgraph.open(folder)) == answers(original)
    assert (folder / "cache/current.json").read_bytes() == (original.path / "cache/current.json").read_bytes()


@pytest.fixture
def decayed(copy):
    """As a disk does it: the files keep their sizes and times. The store still opens."""
    for path in sorted(copy.glob("cache/graph/*/*.sst"), key=lambda path: path.stat().st_size)[2:]:
        was = path.stat()
        path.write_bytes(flipped(path.read_bytes(), 20))
        os.utime(path, ns=(was.st_atime_ns, was.st_mtime_ns))
    return copy


@pytest.mark.parametrize("command", [["tree"], ["query", "SELECT * { ?s ?p ?o }"]])
def test_silent_decay_fails_one_command_and_not_the_next(decayed, command):
    failed = run("-a", decayed, *command)
    assert failed.exit_code == 1 and "[cache-damaged]" in failed.stderr
    assert "Harbour" in run("-a", decayed, *command).stdout


def test_silent_decay_fails_one_page_and_not_the_next(decayed):
    client = create_app(Archive(decayed)).test_client()
    assert [client.get("/id/F").status_code for _ in range(2)] == [503, 200]


def test_audit_finds_silent_decay(original, decayed):
    archive = fondsgraph.open(decayed)
    assert codes(archive.audit(record=False)) == {"cache-damaged"}
    assert answers(archive) == answers(original)


TEARS = {
    "empty": lambda content: b"",
    "one byte": lambda content: content[:1],
    "all but a byte": lambda content: content[:-1],
    "zeros at the end": lambda content: content[:60].ljust(len(content), b"\0"),
    "zeros at the start": lambda content: content[60:].rjust(len(content), b"\0"),
    "flipped": DAMAGES["flipped"],
}


@pytest.mark.parametrize("tear", TEARS)
def test_a_torn_entry_that_was_acknowledged_is_restored(original, copy, tear, caplog):
    entry(copy, 2).write_bytes(TEARS[tear](entry(copy, 2).read_bytes()))
    archive = fondsgraph.open(copy)
    assert statements(archive) == statements(original)
    assert deliver(archive, ead(code="H", title="Third")).status == "ingested"
    assert "[journal-mended]" in caplog.text
    assert archive.rebuild() == 3
    assert outline(archive) == [*outline(original), "Third"]


@pytest.mark.parametrize("command", ["audit", "backup"])
def test_a_check_restores_a_torn_entry_and_says_so(original, copy, tmp_path, command):
    entry(copy, 2).write_bytes(DAMAGES["cut"](entry(copy, 2).read_bytes()))
    archive = fondsgraph.open(copy)
    report = archive.audit() if command == "audit" else archive.backup(tmp_path / "backup")
    assert (report.ok, codes(report)) == (True, {"journal-mended"})
    assert entry(copy, 2).read_bytes() == entry(original.path, 2).read_bytes()


def test_a_damaged_spare_restores_nothing(copy):
    (spare,) = copy.glob("cache/graph/*/last-entry.trig.gz")
    spare.write_bytes(flipped(spare.read_bytes(), 200))
    entry(copy, 2).write_bytes(torn := entry(copy, 2).read_bytes()[:100])
    assert not fondsgraph.open(copy).audit(record=False).ok
    assert entry(copy, 2).read_bytes() == torn


@pytest.mark.parametrize("kept", [0, 1, 60, -1])
def test_a_torn_entry_that_no_cache_has_seen_is_set_aside(copy, kept, caplog):
    entry(copy, 2).write_bytes(entry(copy, 2).read_bytes()[:kept])
    shutil.rmtree(copy / "cache")
    archive = fondsgraph.open(copy)
    assert outline(archive) == ["Papers", "  Harbour", "    Wall", "  Secret"]
    assert "[journal-torn]" in caplog.text
    assert deliver(archive, ead(c("Mill"), code="G", title="Other")).status == "ingested"
    assert archive.audit().ok


@pytest.mark.parametrize("damage", [*DAMAGES, "deleted", "swapped"])
def test_earlier_damage_is_reported_and_never_skipped(copy, damage):
    first = entry(copy, 1)
    if damage == "deleted":
        first.unlink()
    else:
        first.write_bytes(DAMAGES.get(damage, lambda _: entry(copy, 2).read_bytes())(first.read_bytes()))
    for command in ("audit", "rebuild"):
        result = run("-a", copy, command)
        assert result.exit_code == 1 and "Journal entry 1 " in result.stderr + result.stdout
    shutil.rmtree(copy / "cache")
    result = run("-a", copy, "tree")
    assert (result.exit_code, result.stdout) == (1, "") and "[journal-damaged]" in result.stderr
