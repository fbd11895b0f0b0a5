"""The time before which every change has been published.

A change bears the time at which its writer started, which may be long before a reader can see it.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from repository.disk import try_lock, wait_for_lock

_NOTICE = "writing-since"


@contextmanager
def announced(cache: Path, since: datetime) -> Iterator[None]:
    """For the holder of the write lock. It must read the time of its changes inside this block."""
    cache.mkdir(exist_ok=True)
    with (cache / _NOTICE).open("wb", buffering=0) as notice:
        wait_for_lock(notice)
        notice.write(since.isoformat().encode())
        yield


def writing_since(cache: Path) -> datetime | None:
    """When the writer that is at work started. One that has died holds no lock, and so does not count."""
    with suppress(OSError, ValueError), (cache / _NOTICE).open("rb") as notice:
        if not try_lock(notice, shared=True):
            return datetime.fromisoformat(notice.read().decode())
    return None


def start_of(day: str, latest: datetime) -> datetime:
    """When a closure that opens on this day ends."""
    with suppress(ValueError):
        return min(latest, datetime.fromisoformat(day[:10]).replace(tzinfo=UTC))
    return latest
