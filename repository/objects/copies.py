"""cache/copies/: stored files that a library needed on a disk. Those used longest ago make room."""

import hashlib
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from repository.disk import try_lock
from repository.objects.paths import ObjectPath


class Copies:
    """A copy is locked while in use. Only such copies may take more than `most_bytes` in all."""

    def __init__(self, folder: Path, most_bytes: int) -> None:
        self._folder, self._most_bytes = folder, most_bytes

    @contextmanager
    def held(self, content: ObjectPath) -> Iterator[Path]:
        with ExitStack() as use:
            yield self._kept(content.name, use) or self._fetched(content, use)

    def drop(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def _kept(self, name: str, use: ExitStack) -> Path | None:
        path = self._folder / name
        with suppress(FileNotFoundError):
            if try_lock(use.enter_context(path.open("rb")), shared=True):
                # It fails if the copy was removed before it could be locked.
                os.utime(path)
                return path
        return None

    def _fetched(self, content: ObjectPath, use: ExitStack) -> Path:
        size = content.stat().st_size
        self._folder.mkdir(parents=True, exist_ok=True)
        if fits := size <= self._most_bytes:
            self._shrink_to(self._most_bytes - size)
        use.callback(self._shrink_to, self._most_bytes)
        draft, hasher = self._folder / f"{content.name}.{secrets.token_hex(4)}", hashlib.sha256()
        use.callback(draft.unlink, missing_ok=True)
        stream = use.enter_context(draft.open("xb"))
        try_lock(stream, shared=True)
        for piece in content.pieces():
            hasher.update(piece)
            stream.write(piece)
        stream.flush()
        # A copy of a damaged object would outlast its repair.
        if fits and hasher.hexdigest() == content.name:
            with suppress(OSError):
                os.link(draft, self._folder / content.name)
        return draft

    def _shrink_to(self, most_bytes: int) -> None:
        found = []
        for path in self._folder.glob("*"):
            with suppress(FileNotFoundError):
                found.append((path.stat(), path))
        total = sum(known.st_size for known, _ in found)
        for known, path in sorted(found, key=lambda pair: pair[0].st_mtime_ns):
            if total <= most_bytes:
                break
            with suppress(FileNotFoundError), path.open("rb") as stream:
                # An empty one may be a draft that is not locked yet.
                if known.st_size and try_lock(stream):
                    path.unlink()
                    total -= known.st_size
