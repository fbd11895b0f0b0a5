"""Audit, repair and backup, on archives whose real files are damaged."""

import gzip
import json
import shutil
from datetime import timedelta

import pytest

import fondsgraph
from repository.archive import Archive, utc_now
from repository.audit import audit
from repository.contents import Contents
from tests.cli import run
from tests.preservation.material import (
    FINDING_AID,
    errors,
    files_of,
    fill,
    overwrite,
    snapshot_of,
    stored,
    warnings,
    write,
)

CHECKS = (
    """SELECT ?name ?outcome { ?e a %s ; premis:outcome ?outcome ; prov:used/premis:originalName ?name }"""
)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """Three journal entries, three records and the kept finding aid."""
    folder = tmp_path_factory.mktemp("original")
    archive = fill(fondsgraph.create(folder / "archive"), folder)
    archive.attach("M/1/1", *write(folder, {"one.txt": "one", "two.txt": "two"}))
    archive.attach("M/2", *write(folder, {"STAFFONLY.txt": "three"}))
    return archive.path


@pytest.fixture
def archive(original, tmp_path):
    return fondsgraph.open(shutil.copytree(original, tmp_path / "archive"))


@pytest.fixture
def backup(archive, tmp_path):
    return archive.backup(tmp_path / "backup").path


def entry(folder, number):
    return Archive(folder).journal.path(number)


def outcomes(archive, kind="eventType:fix", *, public=False):
    rows = archive.query(CHECKS % kind, public=public)
    return sorted((row["name"], row["outcome"].rpartition("/")[2]) for row in rows)


def rewrite(path, old, new):
    content = gzip.decompress(path.read_bytes())
    assert old in content
    path.write_bytes(gzip.compress(content.replace(old, new, 1)))


def test_a_sound_archive_passes_and_the_check_is_recorded(archive):
    result = run("-a", archive.path, "audit")
    assert (result.exit_code, result.stdout) == (
        0,
        "Checked 3 journal entries and 4 of 4 files: all intact.\n",
    )
    assert outcomes(archive) == [
        (name, "suc") for name in ("STAFFONLY.txt", "mill.xml", "one.txt", "two.txt")
    ]
    assert outcomes(archive, public=True) == [("one.txt", "suc"), ("two.txt", "suc")]
    unrecorded = json.loads(run("-a", archive.path, "audit", "--no-record", "--json").stdout)
    assert (unrecorded["ok"], unrecorded["entries"], unrecorded["recorded"]) == (True, 4, False)
    assert not entry(archive.path, 5).exists()


def test_each_missing_or_altered_item_is_named(archive):
    overwrite(stored(archive.path, "one"), b"0ne")
    stored(archive.path, "three").unlink()
    stored(archive.path, FINDING_AID).unlink()
    rewrite(entry(archive.path, 1), b"Ledgers", b"Lodgers")
    result = run("-a", archive.path, "audit")
    assert result.exit_code == 1
    for words in (
        "4 problems",
        "“one.txt” of M/1/1 has been altered",
        "“STAFFONLY.txt” of M/2 is missing",
        "“mill.xml” is missing",
        "Journal entry 1 does not match",
    ):
        assert words in result.stdout
    assert outcomes(archive, public=True) == [("one.txt", "fai"), ("two.txt", "suc")]
    assert len(archive.query("SELECT ?e { ?e premis:outcome eventOutcome:fai }", public=True)) == 1
    assert archive.query("ASK { ?e prov:used fg:Holdings ; premis:outcome eventOutcome:fai }")


def test_a_partial_audit_takes_the_longest_unchecked_in_turn(archive):
    for _ in range(2):
        assert archive.audit(limit=2).checked == 2
    assert len(set(outcomes(archive))) == 4
    for _ in range(4):
        archive.audit(limit=1)
    assert outcomes(archive) == sorted([*set(outcomes(archive))] * 2)


def test_only_what_is_overdue_is_read(archive, tmp_path):
    archive.audit()
    archive.attach("M/1/10", *write(tmp_path, {"new.txt": "new"}))
    assert archive.audit(older_than=30).checked == 1
    later = Archive(archive.path, clock=lambda: utc_now() + timedelta(days=31))
    assert audit(later, older_than=30).checked == 5


def test_a_file_that_belongs_to_nothing_is_a_warning(archive, tmp_path):
    stray = stored(archive.path, "stray")
    Contents(archive.path / "files").put(*write(tmp_path, {"stray": "stray"}), stray.name)
    assert [(f.code, f.location) for f in archive.audit().findings] == [("file-unclaimed", str(stray))]


def test_files_are_restored_and_the_damage_is_kept(archive, backup):
    overwrite(stored(archive.path, "one"), b"0ne")
    stored(archive.path, "two").unlink()
    before = snapshot_of(backup)
    assert run("-a", archive.path, "audit", "--repair-from", backup).exit_code == 0
    assert [stored(archive.path, text).read_text() for text in ("one", "two")] == ["one", "two"]
    assert list(snapshot_of(archive.path / "damaged").values()) == [b"0ne"]
    assert outcomes(archive, "eventType:rec") == [("one.txt", "suc"), ("two.txt", "suc")]
    assert snapshot_of(backup) == before


def test_a_bad_copy_is_never_restored(archive, backup):
    overwrite(stored(archive.path, "one"), b"0ne")
    overwrite(stored(backup, "one"), b"on3")
    for folder, year in ((archive.path, b"1"), (backup, b"3")):
        rewrite(entry(folder, 2), b'endedAtTime> "2', b'endedAtTime> "' + year)
    report = archive.audit(repair_from=backup)
    assert (errors(report), report.repaired) == (["file-altered", "journal-damaged"], 0)
    assert stored(archive.path, "one").read_bytes() == b"0ne"


JOURNAL_DAMAGE = {
    "first altered": lambda folder: rewrite(entry(folder, 1), b"Ledgers", b"Lodgers"),
    "middle backdated": lambda folder: rewrite(entry(folder, 2), b'endedAtTime> "2', b'endedAtTime> "1'),
    "middle missing": lambda folder: entry(folder, 2).unlink(),
    "last cut short": lambda folder: entry(folder, 3).write_bytes(entry(folder, 3).read_bytes()[:-30]),
    "last missing": lambda folder: entry(folder, 3).unlink(),
    "all missing": lambda folder: shutil.rmtree(folder / "journal"),
}


@pytest.mark.parametrize(
    ("damage", "has_cache"),
    [
        # With a cache, a torn last entry needs no backup: see tests/faults/test_damage.py.
        *((name, True) for name in JOURNAL_DAMAGE if name != "last cut short"),
        *((name, False) for name in list(JOURNAL_DAMAGE)[:4]),
    ],
)
def test_the_journal_is_checked_and_restored(archive, backup, damage, has_cache):
    JOURNAL_DAMAGE[damage](archive.path)
    if not has_cache:
        shutil.rmtree(archive.path / "cache")
    report = archive.audit()
    assert (set(errors(report)), report.checked) == ({"journal-damaged"}, 4)
    assert archive.audit(repair_from=backup).ok
    assert snapshot_of(backup / "journal").items() < snapshot_of(archive.path / "journal").items()
    archive.rebuild()
    assert files_of(archive)["M/1/1"] == ["one.txt", "two.txt"]


def test_a_backup_is_an_archive_with_all_its_settings(archive, tmp_path):
    write(archive.path, {"keys/secret": "s"})[0].chmod(0o600)
    assert run("-a", archive.path, "backup", tmp_path / "disk/backup").exit_code == 0
    restored = fondsgraph.open(tmp_path / "disk/backup")
    assert set(restored.graph()) == set(archive.graph())
    assert (restored.path / "keys/secret").stat().st_mode & 0o777 == 0o600
    restored.attach("M", *write(tmp_path, {"later.txt": "later"}))
    assert restored.audit().recorded


def test_a_backup_is_as_private_as_its_archive(archive, tmp_path):
    archive.path.chmod(0o700)
    assert archive.backup(tmp_path / "disk/backup").path.stat().st_mode & 0o777 == 0o700


def test_a_restored_backup_records_its_audits_without_its_mark(backup):
    (finding,) = fondsgraph.open(backup).audit().findings
    assert "delete backup.json" in finding.message
    (backup / "backup.json").unlink()
    assert fondsgraph.open(backup).audit().recorded


def test_a_second_backup_copies_only_what_is_new(archive, backup, tmp_path):
    inode = stored(backup, "one").stat().st_ino
    assert warnings(fondsgraph.open(backup).audit()) == ["audit-not-recorded"]
    archive.attach("M", *write(tmp_path, {"new.txt": "new"}))
    report = archive.backup(backup)
    assert (report.entries_copied, report.files_copied, report.files, report.findings) == (1, 1, 5, [])
    assert stored(backup, "one").stat().st_ino == inode


def test_a_backup_that_has_lost_its_end_fails_its_audit(backup):
    entry(backup, 3).unlink()
    assert errors(fondsgraph.open(backup).audit()) == ["journal-damaged"]


def test_damage_in_the_backup_is_mended(archive, backup):
    overwrite(stored(backup, "one"), b"0ne")
    assert archive.backup(backup, quick=True).files_copied == 0
    entry(backup, 2).write_bytes(b"")
    assert warnings(archive.backup(backup)) == ["backup-mended"] * 2
    assert fondsgraph.open(backup).audit().ok


def test_damage_in_the_archive_never_reaches_the_backup(archive, backup, tmp_path):
    overwrite(stored(archive.path, "one"), b"altered")
    stored(archive.path, "two").unlink()
    assert errors(archive.backup(tmp_path / "fresh")) == ["stored-file-damaged"] * 2
    assert not stored(tmp_path / "fresh", "one").exists()
    rewrite(entry(archive.path, 1), b"Ledgers", b"Lodgers")
    assert run("-a", archive.path, "backup", backup).exit_code == 1
    assert fondsgraph.open(backup).audit().ok


def test_a_backup_is_whole_though_the_archive_changes_meanwhile(archive, tmp_path):
    def change_it(task, done, total):
        archive.attach("M", *write(tmp_path, {f"{task} {done}.txt": f"{task} {done}"}))

    report = fondsgraph.open(archive.path, progress=change_it).backup(tmp_path / "backup")
    assert (report.ok, report.entries) == (True, 3)
    assert fondsgraph.open(report.path).audit().ok
    assert "M" in files_of(archive).keys() - files_of(fondsgraph.open(report.path)).keys()


def test_a_backup_overwrites_nothing_else(archive, backup, second_archive, tmp_path):
    fondsgraph.open(backup).attach("M", *write(tmp_path / "own", {"mine.txt": "mine"}))
    targets = {
        "backup-overlaps": archive.path / "inside",
        "folder-not-empty": tmp_path / "own",
        "other-archive": second_archive.path,
        "backup-diverged": backup,
    }
    for code, target in targets.items():
        before = snapshot_of(target)
        with pytest.raises(fondsgraph.FondsgraphError, match=code):
            archive.backup(target)
        assert snapshot_of(target) == before
