import hashlib
import io

import pytest

from crosswalks.checksums import copy_with_digests, digest_file, verify_checksums, verify_file
from crosswalks.checksums.haval import LENGTHS, PASSES, Haval


@pytest.fixture
def abc(tmp_path):
    (tmp_path / "abc.txt").write_bytes(b"abc")
    return tmp_path / "abc.txt"


@pytest.mark.parametrize(
    ("checksum_type", "written"),
    [
        ("md5", " 900150983CD24FB0D6963F7D28E17F72\n"),
        ("MD5", "kAFQmDzST7DWlj99KOF/cg=="),
        ("Adler-32", "24d0127"),
        ("CRC32", "0x352441C2"),
        ("CRC32", "891568578"),
        ("TIGER", "2aab1484e8c158f2bfb8c5ff41b57a52"),
        ("TIGER", "F258C1E88414AB2A 527AB541FFC5B8BF 935F7B951C132951"),
    ],
)
def test_a_checksum_holds_however_it_is_written(abc, job, checksum_type, written):
    assert verify_file(abc, checksum_type, written, job, "abc.txt")
    assert job.findings == []


@pytest.mark.parametrize("bits", LENGTHS)
@pytest.mark.parametrize("passes", PASSES)
def test_haval_is_verified_without_being_told_its_length_or_passes(abc, job, bits, passes):
    hasher = Haval(bits=bits, passes=passes)
    hasher.update(b"abc")
    assert verify_file(abc, "HAVAL", hasher.hexdigest(), job)


@pytest.mark.parametrize("checksum_type", ["SHA-256", "HAVAL", "TIGER", "CRC32"])
@pytest.mark.parametrize("written", ["", "2a", "0" * 32, "not hexadecimal"])
def test_a_wrong_checksum_is_an_error(abc, job, checksum_type, written):
    assert not verify_file(abc, checksum_type, written, job, "records/abc.txt")
    assert [(f.code, f.severity, f.location) for f in job.findings] == [
        ("checksum-mismatch", "error", "records/abc.txt")
    ]


def test_one_wrong_checksum_among_several_fails_the_file(abc, job):
    assert not verify_checksums(abc, {"MD5": hashlib.md5(b"abc").hexdigest(), "SHA-1": "0" * 40}, job)
    assert "SHA-1" in job.findings[0].message


def test_changed_line_ends_are_named_as_the_cause(abc, job):
    abc.write_bytes(b"a\nb\n")
    assert not verify_file(abc, "MD5", hashlib.md5(b"a\r\nb\r\n").hexdigest(), job)
    assert "CRLF" in job.findings[0].message


@pytest.mark.parametrize("checksum_type", ["MNP", "rot13"])
def test_a_type_that_cannot_be_computed_is_a_warning(abc, job, checksum_type):
    assert not verify_file(abc, checksum_type, "1234", job)
    assert [(f.code, f.severity) for f in job.findings] == [("checksum-unverifiable", "warning")]


def test_an_unreadable_file_is_an_error(tmp_path, job):
    assert not verify_file(tmp_path / "absent", "MD5", "0" * 32, job)
    assert [finding.code for finding in job.findings] == ["unreadable-file"]


def test_a_copy_gives_the_digests_of_what_it_wrote(abc):
    content, copy = bytes(range(256)) * 3000, io.BytesIO()
    abc.write_bytes(content)
    expected = {"MD5": hashlib.md5(content).hexdigest(), "SHA-256": hashlib.sha256(content).hexdigest()}
    assert copy_with_digests(abc, copy, expected) == digest_file(abc, expected) == expected
    assert copy.getvalue() == content
