"""The checksum types, by the names that METS gives them."""

import hashlib
import re
import zlib
from collections.abc import Callable
from functools import partial
from typing import Protocol

from crosswalks.checksums.haval import Haval
from crosswalks.checksums.tiger import Tiger
from crosswalks.checksums.whirlpool import Whirlpool
from ontology.findings import refusal


class Hasher(Protocol):
    def update(self, data: bytes, /) -> None: ...

    def hexdigest(self) -> str: ...


class _RunningSum:
    def __init__(self, function: Callable[..., int]) -> None:
        self._function = function
        self._value = function(b"")

    def update(self, data: bytes, /) -> None:
        self._value = self._function(data, self._value)

    def hexdigest(self) -> str:
        return f"{self._value:08x}"


def _from_hashlib(name: str) -> Callable[[], Hasher]:
    # Without the flag, a system in FIPS mode refuses MD5 even for checking a transfer.
    return partial(getattr(hashlib, name), usedforsecurity=False)


_IN_METS: dict[str, Callable[[], Hasher]] = {
    "Adler-32": partial(_RunningSum, zlib.adler32),
    "CRC32": partial(_RunningSum, zlib.crc32),
    "HAVAL": partial(Haval, bits=256, passes=5),
    "MD5": _from_hashlib("md5"),
    "SHA-1": _from_hashlib("sha1"),
    "SHA-256": _from_hashlib("sha256"),
    "SHA-384": _from_hashlib("sha384"),
    "SHA-512": _from_hashlib("sha512"),
    "TIGER": Tiger,
    "WHIRLPOOL": Whirlpool,
}
# Bags use these too. They are verified and never written.
_ELSEWHERE = {
    "SHA-224": _from_hashlib("sha224"),
    **{f"SHA3-{bits}": _from_hashlib(f"sha3_{bits}") for bits in (224, 256, 384, 512)},
    "BLAKE2b": _from_hashlib("blake2b"),
    "BLAKE2s": _from_hashlib("blake2s"),
}
HASHERS = _IN_METS | _ELSEWHERE

# What a package can be written with. METS also lists MNP, which has no definition as a file checksum.
CHECKSUM_TYPES = tuple(_IN_METS)


def _folded(name: str) -> str:
    return re.sub(r"[\W_]+", "", name).casefold()


_BY_FOLDED_NAME = {_folded(name): name for name in (*HASHERS, "MNP")}


def checksum_type_named(name: str) -> str | None:
    """The usual spelling of a type: `sha256` and `SHA 256` are `SHA-256`."""
    return name if name in HASHERS else _BY_FOLDED_NAME.get(_folded(name))


def new_hasher(checksum_type: str) -> Hasher:
    name = checksum_type_named(checksum_type)
    if name is None or name not in HASHERS:
        message = f"“{checksum_type}” checksums cannot be computed. Use one of: {', '.join(CHECKSUM_TYPES)}."
        raise refusal("unknown-checksum-type", message)
    return HASHERS[name]()
