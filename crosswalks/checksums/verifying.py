"""Checking content against a checksum that someone else wrote down."""

from base64 import b64encode
from collections.abc import Iterable, Mapping
from pathlib import Path

from crosswalks.checksums.algorithms import HASHERS, Hasher, checksum_type_named, new_hasher
from crosswalks.checksums.files import chunks_of
from crosswalks.checksums.haval import LENGTHS, PASSES, Haval
from crosswalks.job import Job

_SHORT_SUMS = ("Adler-32", "CRC32")
# By the number of hexadecimal digits, the commonest first.
_BY_LENGTH = {
    8: ("CRC32", "Adler-32"),
    32: ("MD5", "HAVAL", "TIGER"),
    40: ("SHA-1", "HAVAL", "TIGER"),
    48: ("TIGER", "HAVAL"),
    56: ("HAVAL",),
    64: ("SHA-256", "HAVAL"),
    96: ("SHA-384",),
    128: ("SHA-512", "WHIRLPOOL"),
}
# Larger files are not searched for changed line ends.
_LARGEST_TEXT = 4 * 1024 * 1024


class _Check:
    """One stated checksum, and the hashers whose result it may be."""

    def __init__(self, checksum_type: str, expected: str) -> None:
        self.type = checksum_type
        self.expected = "".join(expected.split())
        self._hex = self.expected.lower().removeprefix("0x")
        bits = len(self._hex) * 4
        # Nothing says how many passes made a HAVAL value, and only its length says how long it is.
        self._hashers: list[Hasher] = (
            [Haval(bits=bits, passes=passes) for passes in reversed(PASSES)]
            if checksum_type == "HAVAL" and bits in LENGTHS
            else [new_hasher(checksum_type)]
        )

    def update(self, chunk: bytes) -> None:
        for hasher in self._hashers:
            hasher.update(chunk)

    def found(self) -> str:
        return self._hashers[0].hexdigest()

    def holds(self) -> bool:
        return any(self._is_spelling_of(hasher.hexdigest()) for hasher in self._hashers)

    def _is_spelling_of(self, digest: str) -> bool:
        if self._hex == digest or self.expected == b64encode(bytes.fromhex(digest)).decode():
            return True
        if self.type in _SHORT_SUMS:
            # Java and zlib give these as numbers, which get written in decimal or without leading zeros.
            return self._hex in (f"{int(digest, 16):x}", str(int(digest, 16)))
        if self.type == "TIGER" and len(self._hex) in (32, 40, 48):
            # Tiger/128 and Tiger/160 are prefixes; libmhash and PHP before 5.4 reverse each word.
            words = (bytes.fromhex(digest[start : start + 16])[::-1].hex() for start in (0, 16, 32))
            return digest.startswith(self._hex) or "".join(words).startswith(self._hex)
        return False


def checksum_matches(content: bytes, checksum_type: str, expected: str) -> bool:
    """Whether `expected` is the checksum of `content`. Raises for a type that cannot be computed."""
    check = _Check(checksum_type_named(checksum_type) or checksum_type, expected)
    check.update(content)
    return check.holds()


def verify_file(path: Path, checksum_type: str, expected: str, job: Job, location: str = "") -> bool:
    """Whether the file was shown to match. A mismatch is an error; a type we cannot compute, a warning."""
    return verify_checksums(path, {checksum_type: expected}, job, location)


def verify_checksums(path: Path, expected: Mapping[str, str], job: Job, location: str = "") -> bool:
    """As `verify_file`, for checksums of several types, in one read."""
    location = location or path.name
    checks = list(_computable(expected, job, location))
    try:
        for chunk in chunks_of(path) if checks else ():
            for check in checks:
                check.update(chunk)
        failed = [check for check in checks if not check.holds()]
        for check in failed:
            stated = f"The {check.type} checksum should be {check.expected or '(empty)'}"
            job.error(
                "checksum-mismatch", f"{stated} but is {check.found()}. {_remedy(path, check)}", location
            )
    except OSError as error:
        job.error("unreadable-file", f"The file cannot be read: {error.strerror}.", location)
        return False
    if is_shown := bool(checks) and not failed:
        job.verified.add(path)
    return is_shown


def type_of_checksum(path: Path, expected: str) -> str:
    """For a checksum stated without its type: the one that it holds in, or else the likeliest, or ""."""
    candidates = _BY_LENGTH.get(len(expected), ())
    for name in candidates:
        check = _Check(name, expected)
        for chunk in chunks_of(path):
            check.update(chunk)
        if check.holds():
            return name
    return candidates[0] if candidates else ""


def _computable(expected: Mapping[str, str], job: Job, location: str) -> Iterable[_Check]:
    for written, value in expected.items():
        name = checksum_type_named(written)
        if name and name in HASHERS:
            yield _Check(name, value)
        else:
            unknown = f"“{written}” is not a known type" if written else "its type is not given"
            reason = "MNP has no published definition" if name else unknown
            message = f"The checksum cannot be verified: {reason}. Ask the depositor for SHA-256."
            job.warn("checksum-unverifiable", message, location)


def _remedy(path: Path, check: _Check) -> str:
    if path.stat().st_size <= _LARGEST_TEXT and b"\0" not in (content := path.read_bytes()):
        with_lf = content.replace(b"\r\n", b"\n")
        for ends, other in (("LF", with_lf), ("CRLF", with_lf.replace(b"\n", b"\r\n"))):
            if other != content and checksum_matches(other, check.type, check.expected):
                return f"It matches with {ends} line ends, so it was copied as text. Copy it again as binary."
    return "The file has changed since the package was made. Ask the depositor for a good copy."
