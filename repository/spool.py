"""Text that is written once and read back in pieces, and is kept compressed once there is much of it."""

import zlib
from collections.abc import Iterator

_PIECE = 1 << 20
_PLAIN_PIECES = 16


class Spool:
    """No piece ends inside what one `append` was given. Its length is the number of appends."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []
        self._last: list[str] = []
        self._last_size = self._count = 0

    def __len__(self) -> int:
        return self._count

    def append(self, text: str) -> None:
        self._last.append(text)
        self._last_size += len(text)
        self._count += 1
        if self._last_size >= _PIECE:
            piece = "".join(self._last).encode()
            self._pieces.append(piece if len(self._pieces) < _PLAIN_PIECES else zlib.compress(piece, 1))
            self._last, self._last_size = [], 0

    def __iter__(self) -> Iterator[bytes]:
        """In UTF-8."""
        yield from self._pieces[:_PLAIN_PIECES]
        yield from map(zlib.decompress, self._pieces[_PLAIN_PIECES:])
        if self._last:
            yield "".join(self._last).encode()
