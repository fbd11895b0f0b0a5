"""A public subtree in any format, given out piece by piece while it is being written."""

import io
import tempfile
import threading
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, cast

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import ZipSink
from ontology.iris import slug_of
from ontology.model import Resource
from repository.export import public_holdings
from repository.view import View

_PIECE = 1 << 20
# So long the first piece is held back, so that most refusals come before any byte is sent.
_HESITATION = 0.3
# These write other files beside the one that they are told to.
_WITH_COMPANIONS = ("eadi", "eac")


def is_zipped(format: Format) -> bool:
    return format.is_folder or format.writes_loose_files or format.name in _WITH_COMPANIONS


def suffix_of(format: Format) -> str:
    return ".zip" if is_zipped(format) else format.suffix


class _Pipe(io.RawIOBase):
    """From the writer's thread to the reader's. The writer waits while a whole piece is unread."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._unread = bytearray()
        self._has_ended = False
        self._failure: BaseException | None = None

    def writable(self) -> bool:
        return True

    def close(self) -> None:
        """A writer closes its file when it is done, but only `end` says whether it succeeded."""

    def write(self, chunk: Any) -> int:
        with self._changed:
            self._changed.wait_for(lambda: len(self._unread) < _PIECE or self._has_ended)
            self.check()
            self._unread += chunk
            if len(self._unread) >= _PIECE:
                self._changed.notify_all()
        return len(chunk)

    def check(self, *progress: object) -> None:
        if self._has_ended:
            raise BrokenPipeError

    def end(self, failure: BaseException | None = None) -> None:
        with self._changed:
            if not self._has_ended:
                self._has_ended, self._failure = True, failure
            self._changed.notify_all()

    def take(self) -> bytes:
        """Nothing at the end. Raises what stopped the writer."""
        with self._changed:
            while True:
                self._changed.wait_for(lambda: len(self._unread) >= _PIECE or self._has_ended, _HESITATION)
                if self._failure:
                    raise self._failure
                if self._unread or self._has_ended:
                    piece, self._unread = bytes(self._unread), bytearray()
                    self._changed.notify_all()
                    return piece

    def open(self, name: str) -> IO[bytes]:  # As the sink of a format that is one file.
        return cast(IO[bytes], self)

    def make_folder(self, name: str) -> None:
        raise NotADirectoryError(name)


class Download:
    """It raises FondsgraphError if the format refuses the subtree at once. It must be closed.

    A later failure is raised in place of the next piece, so a zip then lacks its directory and cannot pass
    for whole.
    """

    def __init__(self, view: View, top: Resource, format: Format, job: Job) -> None:
        self._pipe = _Pipe()
        self._view, self._top, self._format = view, top, format
        self._job = replace(job, progress=self._giving_way())
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()
        self._first = self._pipe.take()

    def __iter__(self) -> Iterator[bytes]:
        yield self._first
        yield from iter(self._pipe.take, b"")

    def close(self) -> None:
        """Stops the writer, and returns when it has stopped."""
        self._pipe.end()
        self._thread.join()

    def _giving_way(self) -> Callable[[str, int, int | None], None]:
        def progress(task: str, done: int, total: int | None) -> None:
            self._pipe.check()
            # Hands the interpreter to any thread that is making a page.
            time.sleep(0)

        return progress

    def _run(self) -> None:
        try:
            with tempfile.TemporaryDirectory(prefix="fondsgraph-") as scratch:
                self._write(replace(self._job, scratch=Path(scratch)))
        except BaseException as failure:
            self._pipe.end(failure)
        self._pipe.end()

    def _write(self, job: Job) -> None:
        format, slug = self._format, slug_of(self._top.iri)
        assert format.write
        archive = zipfile.ZipFile(self._pipe, "w") if is_zipped(format) else None
        sink = ZipSink(archive, job.now) if archive else self._pipe
        try:
            if format.is_folder:
                # Something to send while a large tree is being read.
                sink.make_folder(slug)
            holdings = public_holdings(self._view, self._top, job, with_history=format.carries_history)
            format.write(holdings, sink, slug if format.is_folder else slug + format.suffix, job)
            job.stop_on_errors()
        except BaseException as failure:
            self._pipe.end(failure)
        if archive:
            with suppress(BrokenPipeError):
                archive.close()
