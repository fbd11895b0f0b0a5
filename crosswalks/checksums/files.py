"""Digests of files. One read feeds every digest."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from crosswalks.checksums.algorithms import new_hasher

# Small enough to stay in the processor's cache between reading, hashing and writing.
_CHUNK = 256 * 1024


def chunks_of(path: Path) -> Iterator[bytes]:
    with path.open("rb", buffering=0) as stream:
        while chunk := stream.read(_CHUNK):
            yield chunk


def digest_file(path: Path, types: Iterable[str]) -> dict[str, str]:
    """Each type's digest in hexadecimal. Raises OSError if the file cannot be read."""
    return _digests(chunks_of(path), types)


def copy_with_digests(path: Path, stream: IO[bytes], types: Iterable[str]) -> dict[str, str]:
    """Write a file to `stream`, and give the digests of what was written."""

    def copied() -> Iterator[bytes]:
        for chunk in chunks_of(path):
            stream.write(chunk)
            yield chunk

    return _digests(copied(), types)


def _digests(chunks: Iterable[bytes], types: Iterable[str]) -> dict[str, str]:
    hashers = {checksum_type: new_hasher(checksum_type) for checksum_type in types}
    for chunk in chunks:
        for hasher in hashers.values():
            hasher.update(chunk)
    return {checksum_type: hasher.hexdigest() for checksum_type, hasher in hashers.items()}
