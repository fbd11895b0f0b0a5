"""Audit, repair, backup, migration, purge and moving, for an archive in a bucket."""

import hashlib
import random
import shutil

import pytest
from PIL import Image

import fondsgraph
from repository.objects.paths import on_disk
from tests.cli import run
from tests.objects.emulator import BUCKET
from tests.objects.material import holding, joined, refused, unpacked, url_of
from tests.repository.finding_aids import c, codes, deliver, ead, outline, statements
from tests.web.harbour import attach, client_of, pdf, stored

LETTER = pdf("Dear Quixotry")
SHA256 = hashlib.sha256(LETTER).hexdigest()


@pytest.fixture
def filled(remote):
    deliver(remote, ead(c("Zymurgy", code="Z"), c("Kept", code="K")))
    attach(remote, "Z", letter_pdf=LETTER)
    return remote


def test_audit_reads_the_objects_and_repairs_them(s3, filled, tmp_path):
    archive = stored(filled)
    assert filled.search("Quixotry").total == 1 and (archive.cache / "copies" / SHA256).is_file()
    assert filled.backup(tmp_path / "backup").ok
    s3.put(archive.contents.path(SHA256), b"rot")
    s3.put(archive.journal.path(1), archive.journal.stored(1)[:-30])
    report = filled.audit(record=False)
    assert codes(report) == {"file-altered", "journal-damaged"}
    assert all(finding.location.startswith(url_of(filled)) for finding in report.findings)
    assert filled.audit(repair_from=tmp_path / "backup").repaired == 2
    assert filled.audit().ok and holding(filled.path / "damaged", "rot")
    s3.remove(archive.contents.path(SHA256))
    assert codes(filled.audit()) == {"file-missing"}


@pytest.mark.parametrize("part", ["/files/", "/000000001.trig"])
def test_an_outage_is_not_reported_as_damage(s3, filled, part, tmp_path):
    with s3.failing(part):
        assert refused(filled.audit) == refused(filled.backup, tmp_path / "backup") == "storage-unavailable"
    assert filled.audit(record=False).entries == 2


def test_a_backup_stands_alone_and_is_restored_to_a_bucket(s3, filled, tmp_path):
    assert filled.backup(tmp_path / "backup").files_copied == 2
    assert filled.backup(tmp_path / "backup", quick=True).files_copied == 0
    with s3.stopped():
        assert fondsgraph.open(tmp_path / "backup").audit().checked == 2
    restored = fondsgraph.open(shutil.copytree(tmp_path / "backup", tmp_path / "restored"))
    restored.relocate(s3.new_place()["storage_url"], endpoint_url=s3.url)
    assert statements(restored) == statements(filled) and restored.audit().checked == 2


def test_a_backup_never_goes_into_a_second_machines_folder(filled):
    assert refused(filled.backup, joined(filled).path) == "folder-not-empty"


def test_an_image_is_migrated(filled):
    attach(filled, "K", scan_png=Image.new("RGB", (30, 20), "red").save)
    assert [file.status for file in filled.migrate("K", to="tiff").files] == ["migrated"]
    assert filled.audit().checked == 4


def test_a_purge_reaches_the_bucket_and_every_local_copy(s3, filled):
    other = joined(filled)
    for archive in (filled, other):
        assert archive.search("Quixotry").total == 1 and holding(archive.path, "Quixotry")
    filled.withdraw("Z", why="Order")
    assert "versions-not-reached" in codes(filled.purge("Z", why="Order"))
    left = b"".join(unpacked(*each) for each in s3.objects(url_of(filled)).items())
    assert b"Kept" in left and b"Zymurgy" not in left and b"Quixotry" not in left
    assert "purge-unfinished" in codes(other.audit(record=False))
    other.purge("Z", why="Order")
    for archive in (filled, other):
        assert holding(archive.path, "Quixotry") == holding(archive.path, "Zymurgy") == []
        assert archive.audit().findings == []


def test_a_large_file_goes_up_in_parts_and_comes_down_in_ranges(s3, filled, tmp_path):
    content = random.Random(1).randbytes(17 << 20)
    (source := tmp_path / "large").write_bytes(content)
    contents, sha256 = stored(filled).contents, hashlib.sha256(content).hexdigest()
    assert refused(contents.put, source, "0" * 64) == "file-changed" and not contents.holds("0" * 64)
    assert "Uploads" not in s3.client.list_multipart_uploads(Bucket=BUCKET)
    with s3.watching() as seen:
        contents.put(source, sha256)
        with contents.path(sha256).open("rb") as stream:
            stream.seek(-5, 2)
            assert stream.read() == content[-5:]
            stream.seek(0)
            assert stream.read() == content
    assert sum("partNumber" in each.query for each in seen) == 3
    assert all(each.range for each in seen if each.method == "GET" and "/files/" in each.path)


def test_an_empty_file_is_kept(filled, tmp_path):
    (source := tmp_path / "empty").touch()
    contents, sha256 = stored(filled).contents, hashlib.sha256().hexdigest()
    contents.put(source, sha256)
    with contents.path(sha256).open("rb") as stream:
        assert stream.read() == b""


def test_local_copies_keep_within_their_room(remote, tmp_path):
    with (remote.path / "fondsgraph.toml").open("a") as settings:
        settings.write("copies_mb = 1\n")
    archive, paths = stored(remote), []
    for number, size in enumerate([400_000, 400_000, 400_000, 2_000_000]):
        (tmp_path / "scan").write_bytes(content := bytes([number]) * size)
        archive.contents.put(tmp_path / "scan", sha256 := hashlib.sha256(content).hexdigest())
        paths.append(archive.contents.path(sha256))
    with on_disk(paths[0]) as in_use:
        for path in paths[1:]:
            with on_disk(path) as local:
                assert local.read_bytes() == path.read_bytes()
        assert in_use.read_bytes() == paths[0].read_bytes()
    assert 0 < sum(path.stat().st_size for path in (archive.cache / "copies").iterdir()) <= 1 << 20


def test_an_outage_leaves_no_file_out_of_the_search_index(s3, filled):
    with s3.failing("/files/"):
        assert refused(filled.search, "Quixotry") == "storage-unavailable"
    assert filled.search("Quixotry").total == 1


def test_an_archive_moves_there_and_back(s3, archive):
    deliver(archive, ead(c("One", code="1")))
    url, earlier = s3.new_place()["storage_url"], fondsgraph.open(archive.path)
    command = ("-a", archive.path, "relocate")
    with s3.failing("/journal/0"):
        assert run(*command, url, "--endpoint-url", s3.url).exit_code == 1
    assert not stored(archive).storage.is_remote
    assert "old-copy-kept" in run(*command, url, "--endpoint-url", s3.url).stderr
    assert refused(earlier.close, "1", ground="Privacy") == "storage-changed"
    moved = fondsgraph.open(archive.path)
    attach(moved, "1", letter_pdf=LETTER)
    assert not (archive.path / "files" / SHA256[:2]).exists()
    assert run(*command, "folder").exit_code == 0
    with s3.stopped():
        back = fondsgraph.open(archive.path)
        assert (back.rebuild(), back.audit().checked, back.search("Quixotry").total) == (2, 2, 1)


def test_moving_back_onto_a_copy_from_before_a_purge_is_refused(s3, archive):
    deliver(archive, ead(c("One", code="1")))
    archive.relocate(s3.new_place()["storage_url"], endpoint_url=s3.url)
    archive.withdraw("1", why="Order")
    assert "not-purged" in codes(archive.purge("1", why="Order"))
    assert refused(archive.relocate, "folder") == "storage-taken"
    for name in ("journal", "files"):
        shutil.rmtree(archive.path / name)
    assert archive.relocate("folder").entries == 3 and archive.audit().ok


def test_a_copy_made_by_other_means_serves(s3, archive):
    deliver(archive, ead(c("One", code="1")))
    url = s3.new_place()["storage_url"]
    with (archive.path / "fondsgraph.toml").open("a") as settings:
        settings.write(f'[storage]\nurl = "{url}"\nendpoint_url = "{s3.url}"\n')
    assert refused(outline, fondsgraph.open(archive.path)) == "storage-empty"
    for path in (*archive.path.glob("journal/*/*"), *archive.path.glob("files/*/*/*")):
        s3.put(f"{url}/{path.relative_to(archive.path)}", path.read_bytes())
    assert fondsgraph.open(archive.path).audit().recorded
    assert client_of(archive).get("/healthz").json["entry"] == 2
