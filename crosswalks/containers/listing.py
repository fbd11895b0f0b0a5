"""A sink that notes the size and the checksums of all that is written through it."""

import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import IO, Any, cast

from crosswalks.checksums import new_hasher
from crosswalks.sinks import Sink

SHA256 = "SHA-256"


@dataclass(frozen=True, slots=True)
class Listed:
    size: int
    digests: dict[str, str]


class ListingSink:
    """Writes under `folder`. `listed` is by name within it, and always has SHA-256."""

    def __init__(self, sink: Sink, folder: str, checksum_type: str) -> None:
        self._sink, self._folder = sink, folder
        self.types = sorted({checksum_type, SHA256})
        self.listed: dict[str, Listed] = {}

    def open(self, name: str) -> IO[bytes]:
        stream = self._sink.open(f"{self._folder}/{name}")
        return cast(
            IO[bytes], _Measuring(stream, self.types, lambda found: self.listed.update({name: found}))
        )

    def make_folder(self, name: str) -> None:
        self._sink.make_folder(f"{self._folder}/{name}")


class _Measuring(io.RawIOBase):
    def __init__(self, stream: IO[bytes], types: Iterable[str], report: Callable[[Listed], None]) -> None:
        self._stream, self._report, self._size = stream, report, 0
        self._hashers = {checksum_type: new_hasher(checksum_type) for checksum_type in types}

    def writable(self) -> bool:
        return True

    def write(self, data: Any, /) -> int:
        chunk = bytes(data)
        self._stream.write(chunk)
        for hasher in self._hashers.values():
            hasher.update(chunk)
        self._size += len(chunk)
        return len(chunk)

    def close(self) -> None:
        if not self.closed:
            super().close()
            self._stream.close()
            self._report(Listed(self._size, {name: h.hexdigest() for name, h in self._hashers.items()}))
