"""An object in the place of a file's Path, so that every format reads it as it reads a file."""

from __future__ import annotations

import io
import os
import stat
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path, PosixPath
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from repository.objects.bucket import Bucket
    from repository.objects.copies import Copies

# A look at a header costs the first. Reading on widens the range, up to the second.
_FIRST_RANGE, _LARGEST_RANGE = 256 << 10, 16 << 20


class ObjectPath(PosixPath):
    """It has `name`, `is_file`, `exists`, `stat`, `open` and `read_bytes`. The system cannot open it."""

    bucket: Bucket
    key: str
    copies: Copies | None

    @classmethod
    def of(cls, bucket: Bucket, key: str, copies: Copies | None = None) -> ObjectPath:
        path = cls(f"/{bucket.settings.bucket}/{bucket.settings.prefix}{key}")
        path.bucket, path.key, path.copies = bucket, key, copies
        return path

    def __str__(self) -> str:
        return self.bucket.place(self.key)

    def __fspath__(self) -> str:
        raise TypeError(f"{self} is not on a disk: use on_disk()")

    def exists(self, **_: Any) -> bool:
        try:
            return bool(self.stat())
        except FileNotFoundError:
            return False

    def is_file(self, **_: Any) -> bool:
        return self.exists()

    def stat(self, **_: Any) -> os.stat_result:
        return os.stat_result((stat.S_IFREG | 0o444, 0, 0, 1, 0, 0, self.bucket.size(self.key), 0, 0, 0))

    def open(self, mode: str = "r", *_: Any, **__: Any) -> Any:
        if mode != "rb":
            raise io.UnsupportedOperation(f"{self} opens only as 'rb'")
        return io.BufferedReader(_Ranges(self))

    def read_bytes(self) -> bytes:
        return self.bucket.read(self.key)

    def pieces(self, start: int = 0, stop: int | None = None) -> Iterator[bytes]:
        return self.bucket.pieces(self.key, start, stop)


def on_disk(content: Path) -> AbstractContextManager[Path]:
    """For a library that opens files itself. The path is good until the block ends."""
    if isinstance(content, ObjectPath) and content.copies:
        return content.copies.held(content)
    return nullcontext(content)


class _Ranges(io.RawIOBase):
    """Each range is fetched whole, so that a slow reader keeps no connection waiting."""

    def __init__(self, path: ObjectPath) -> None:
        self._path, self._position = path, 0
        self._size: int | None = None
        self._fetch(_FIRST_RANGE)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        if whence == os.SEEK_END and self._size is None:
            self._size = self._path.stat().st_size
        position = offset + (0, self._position, self._size or 0)[whence]
        if position < 0:
            raise OSError(f"{self._path} has nothing before its start")
        self._position = position
        return position

    def readinto(self, buffer: Any) -> int:
        if self._size is not None and self._position >= self._size:
            return 0
        held = len(self._held)
        if not self._start <= self._position < self._start + held:
            reads_on = self._position == self._start + held
            self._fetch(min(max(4 * held, _FIRST_RANGE), _LARGEST_RANGE) if reads_on else _FIRST_RANGE)
        piece = self._held[self._position - self._start :][: len(buffer)]
        buffer[: len(piece)] = piece
        self._position += len(piece)
        return len(piece)

    def _fetch(self, length: int) -> None:
        self._held = memoryview(self._path.bucket.read(self._path.key, self._position, length))
        self._start = self._position
        if len(self._held) < length and (self._held or not self._start):
            self._size = self._start + len(self._held)
