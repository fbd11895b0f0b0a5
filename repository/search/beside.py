"""A large ingest has what it makes public indexed by a second process, while it reads on.

That process (arrivals.py) works on a private copy of the public index, which takes the other's place
once the ingest is published. If anything goes wrong the copy is dropped, and the next search catches up.
"""

import os
import pickle
import secrets
import shutil
import subprocess
import sys
import time
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path

from pyoxigraph import NamedNode

from repository.archive import NEXT_INDEX, Archive
from repository.disk import try_lock
from repository.placement import Revision
from repository.spool import Spool
from repository.writer import Writer

# Fewer newly public resources than this are indexed by the next search sooner than a process starts.
WORTH_A_PROCESS = 2000
READY = b"ready\n"
_ROOT = str(Path(__file__).parents[2])
_LOADS_AHEAD = 4
_SECONDS_FOR_LOCK = 2


@contextmanager
def indexed_beside(archive: Archive, writer: Writer) -> Iterator[None]:
    """Around all the changes of a writer that will publish them."""
    # What the writer has caught up on must be in the state that the indexing starts from.
    writer.publish()
    indexer = _Indexer(archive, writer.head.digest)
    writer.watch(indexer.take)
    try:
        yield
        indexer.finish(writer)
    finally:
        indexer.close()


def remove_copies(cache: Path) -> None:
    """Those that an ingest left when it was killed."""
    for folder in cache.glob(f"search/{NEXT_INDEX}*"):
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def briefly_awaited(index: Path) -> Iterator[bool]:
    """The index's lock, if it soon comes free. Its holder may be waiting for the writer, so no longer."""
    index.parent.mkdir(parents=True, exist_ok=True)
    with index.with_suffix(".lock").open("ab") as lock:
        deadline = time.monotonic() + _SECONDS_FOR_LOCK
        while not (is_held := try_lock(lock)) and time.monotonic() < deadline:
            time.sleep(0.02)
        yield is_held


class _Indexer:
    def __init__(self, archive: Archive, head: str) -> None:
        self._archive, self._head = archive, head
        self._index = archive.cache / "search" / "public"
        self._copy = self._index.with_name(f"{NEXT_INDEX}{secrets.token_hex(6)}")
        self._unsent: list[Sequence[Spool]] = []
        self._count = 0
        # The held resources that were revised, each with whether that may pass down the tree.
        self._revised: dict[str, bool] = {}
        self._process: subprocess.Popen[bytes] | None = None
        self._has_failed = False
        self._sender = ThreadPoolExecutor(1)
        self._sending: deque[Future[None]] = deque()

    def take(self, revisions: Mapping[NamedNode, Revision], arrivals: Sequence[Spool]) -> None:
        """One load into the store. See `Placement.arrivals`."""
        if self._has_failed:
            return
        for iri, revision in revisions.items():
            if revision.before:
                self._revised[iri.value] = self._revised.get(iri.value) or revision.changes_standing()
        self._unsent.append(arrivals)
        self._count += sum(map(len, arrivals))
        if self._count >= WORTH_A_PROCESS:
            try:
                self._send_unsent()
            except OSError:
                self._has_failed = True

    def finish(self, writer: Writer) -> None:
        writer.start_load()
        process = self._process
        if not process or not process.stdout or self._has_failed or process.stdout.readline() != READY:
            return
        # Held from before the new state is seen, so that no server begins the same work.
        with suppress(OSError), briefly_awaited(self._index) as is_held:
            if is_held:
                writer.publish()
                writer.progress("Indexing for search", 0, None)
                self._sender.submit(self._write, (writer.head.digest, self._revised)).result()
                if process.wait() == 0:
                    shutil.rmtree(self._index, ignore_errors=True)
                    self._copy.rename(self._index)

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._sender.shutdown(cancel_futures=True)
            with suppress(OSError), self._process:
                pass
            remove_copies(self._archive.cache)

    def _send_unsent(self) -> None:
        self._process = self._process or self._start()
        self._sending += [self._sender.submit(self._write_load, arrivals) for arrivals in self._unsent]
        self._unsent.clear()
        while len(self._sending) > _LOADS_AHEAD:
            self._sending.popleft().result()

    def _start(self) -> "subprocess.Popen[bytes]":
        arguments = [self._archive.folder, self._index, self._copy, self._head]
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "repository.search.arrivals", *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, [_ROOT, *sys.path]))},
        )

    def _write_load(self, arrivals: Sequence[Spool]) -> None:
        for piece in chain(*arrivals, [b""]):
            self._write(piece)

    def _write(self, message: object) -> None:
        assert self._process and self._process.stdin
        self._process.stdin.write(pickle.dumps(message))
        self._process.stdin.flush()
