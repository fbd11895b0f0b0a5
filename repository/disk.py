"""Writing that survives a power cut, and locks between processes."""

import errno
import fcntl
import os
from pathlib import Path
from typing import IO

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def is_out_of_room(error: BaseException) -> bool:
    """Oxigraph, tantivy and SQLite give no number for a full disk, only words."""
    words = (*map(os.strerror, _NO_ROOM), "database or disk is full")
    return getattr(error, "errno", None) in _NO_ROOM or any(each in str(error) for each in words)


def sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def make_folder(folder: Path) -> None:
    if not folder.is_dir():
        make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        sync_folder(folder.parent)


def write_whole(path: Path, *pieces: bytes) -> None:
    """Afterwards `path` holds all of the content or, after a fault, what it held before."""
    make_folder(path.parent)
    draft = path.with_name(f".{path.name}.part")
    try:
        with draft.open("wb") as stream:
            stream.writelines(pieces)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    sync_folder(path.parent)


def try_lock(stream: IO[bytes], *, shared: bool = False) -> bool:
    """The lock lasts until the stream is closed or its process ends."""
    try:
        fcntl.flock(stream, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def wait_for_lock(stream: IO[bytes]) -> None:
    fcntl.flock(stream, fcntl.LOCK_EX)
