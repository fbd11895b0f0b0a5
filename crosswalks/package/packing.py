"""A package being written. Each file is hashed as it passes, so that none is read twice."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, cast

from crosswalks.checksums import CHECKSUM_TYPES, Hasher, checksum_type_named, copy_with_digests, new_hasher
from crosswalks.package.seal import digest_of, listing
from crosswalks.sinks import Sink, write_bytes
from ontology.findings import refusal


class Packer:
    def __init__(self, sink: Sink, folder: str, checksum_type: str) -> None:
        named = checksum_type_named(checksum_type)
        if named is None or named not in CHECKSUM_TYPES:
            message = f"A package cannot have “{checksum_type}” checksums. Use: {', '.join(CHECKSUM_TYPES)}."
            raise refusal("unknown-checksum-type", message)
        self._sink, self._folder, self.checksum_type = sink, folder, named
        self._digests: dict[str, str] = {}

    def add(self, name: str, content: bytes) -> dict[str, str]:
        """Write a small file, and give the attributes that state its fixity."""
        write_bytes(self._sink, f"{self._folder}/{name}", content)
        self._digests[name] = digest_of(content, self.checksum_type)
        return self.fixity(len(content), self._digests[name])

    def copy(self, name: str, source: Path) -> dict[str, str]:
        """Write a record, and give its digests by type. SHA-256 is always among them."""
        with self._sink.open(f"{self._folder}/{name}") as stream:
            digests = copy_with_digests(source, stream, {self.checksum_type, "SHA-256"})
        self._digests[name] = digests[self.checksum_type]
        return digests

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        hasher = new_hasher(self.checksum_type)
        with self._sink.open(f"{self._folder}/{name}") as stream:
            yield cast(IO[bytes], _Hashing(stream, hasher))
        self._digests[name] = hasher.hexdigest()

    def fixity(self, size: int | str, digest: str) -> dict[str, str]:
        return {"SIZE": str(size), "CHECKSUM": digest, "CHECKSUMTYPE": self.checksum_type if digest else ""}

    def checksum(self) -> str:
        """The package checksum of all that has been written so far."""
        return digest_of(listing(self._digests), self.checksum_type)


class _Hashing(io.RawIOBase):
    def __init__(self, stream: IO[bytes], hasher: Hasher) -> None:
        self._stream, self._hasher = stream, hasher

    def writable(self) -> bool:
        return True

    def write(self, chunk: Any) -> int:
        self._hasher.update(bytes(chunk))
        return self._stream.write(chunk)
