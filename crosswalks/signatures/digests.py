"""Hashes by OID, over bytes in memory or a file."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

from crosswalks.signatures.gost34311 import DEFAULT_SBOX, gost34311
from crosswalks.signatures.kupyna import kupyna
from crosswalks.signatures.verdict import UndeterminedError

GOST_34311 = "1.2.804.2.1.1.1.1.2.1"
KUPYNA_256, KUPYNA_384, KUPYNA_512 = (f"1.2.804.2.1.1.1.1.2.2.{n}" for n in (1, 2, 3))
SHA_1 = "1.3.14.3.2.26"
HASHLIB_NAMES = {
    SHA_1: "sha1",
    "2.16.840.1.101.3.4.2.1": "sha256",
    "2.16.840.1.101.3.4.2.2": "sha384",
    "2.16.840.1.101.3.4.2.3": "sha512",
    "2.16.840.1.101.3.4.2.4": "sha224",
    "2.16.840.1.101.3.4.2.8": "sha3_256",
    "2.16.840.1.101.3.4.2.9": "sha3_384",
    "2.16.840.1.101.3.4.2.10": "sha3_512",
}
_KUPYNA_BITS = {KUPYNA_256: 256, KUPYNA_384: 384, KUPYNA_512: 512}
_CHUNK = 1 << 20

Content = bytes | Path


def digest(algorithm: str, content: Content, sbox: bytes = DEFAULT_SBOX) -> bytes:
    if algorithm == GOST_34311:
        return gost34311(_chunks(content), sbox)
    if algorithm in _KUPYNA_BITS:
        return kupyna(_chunks(content), _KUPYNA_BITS[algorithm])
    if algorithm not in HASHLIB_NAMES:
        raise UndeterminedError(f"The hash {algorithm} is not supported.")
    hasher = hashlib.new(HASHLIB_NAMES[algorithm])
    for chunk in _chunks(content):
        hasher.update(chunk)
    return hasher.digest()


def has_digest(content: Content, algorithm: str, expected: bytes, sbox: bytes = DEFAULT_SBOX) -> bool:
    """Programs differ on whether a key's own S-box serves beyond the signature itself, so both are tried."""
    sboxes = dict.fromkeys((sbox, DEFAULT_SBOX) if algorithm == GOST_34311 else (sbox,))
    return any(digest(algorithm, content, each) == expected for each in sboxes)


def is_same(one: Content, other: Content) -> bool:
    return size_of(one) == size_of(other) and all(map(bytes.__eq__, _chunks(one), _chunks(other)))


def size_of(content: Content) -> int:
    return len(content) if isinstance(content, bytes) else content.stat().st_size


def _chunks(content: Content) -> Iterator[bytes]:
    if isinstance(content, bytes):
        yield from (content[start : start + _CHUNK] for start in range(0, len(content), _CHUNK))
    else:
        with content.open("rb") as stream:
            yield from iter(lambda: stream.read(_CHUNK), b"")
