"""Memory, for work on many thousands of units."""

import ctypes
import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def rare_collections() -> Iterator[None]:
    """Units are millions of small objects without cycles, which the collector would keep scanning."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 20, 100)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def release_freed_memory() -> None:
    """glibc keeps what an XML tree has freed, where Python's own objects cannot use it."""
    with suppress(AttributeError, OSError):
        ctypes.CDLL(None).malloc_trim(0)
