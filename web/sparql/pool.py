"""Warm worker processes. One that overruns or dies is replaced, and takes nothing else with it."""

import os
import queue
import signal
import subprocess
import sys
import threading
import weakref
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path

from repository.archive import Archive
from web.settings import QueryLimits
from web.sparql.messages import Answer, Question, Refused, Source
from web.sparql.worker import OUT_OF_MEMORY, too_slow

_MOST_WAITING = 16
_STARTING_SECONDS = 60
_PROMPT_SECONDS, _NICENESS = 0.5, 19
_PROJECT = str(Path(__file__).resolve().parents[2])


class _Worker:
    def __init__(self, limits: QueryLimits) -> None:
        self._limits = limits
        self._snapshot: object = None
        self._connection, theirs = Pipe()
        with theirs:
            # -P, so that nothing in the current folder is taken for one of our modules.
            command = [sys.executable, "-P", "-m", "web.sparql.worker", str(theirs.fileno())]
            path = os.pathsep.join(filter(None, [_PROJECT, os.environ.get("PYTHONPATH")]))
            self._process = subprocess.Popen(
                command,
                env={**os.environ, "PYTHONPATH": path},
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                # Out of Ctrl-C's reach, but in our session: Linux weighs priorities only within one.
                process_group=0,
            )
        self.end = weakref.finalize(self, _end, self._process)
        self._connection.send(limits)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, source: Source, question: Question) -> Answer | Refused:
        try:
            if source.snapshot != self._snapshot:
                self._open(source)
            self._connection.send(question)
            return self._await_outcome()
        except (EOFError, OSError):
            return self._cause_of_death(opened=source.snapshot == self._snapshot)

    def _await_outcome(self) -> Answer | Refused:
        prompt = min(_PROMPT_SECONDS, self._limits.time_limit)
        if self._connection.poll(prompt):
            outcome: Answer | Refused = self._connection.recv()
            return outcome
        # A slow query gives way to pages. Priority cannot be raised again, so the worker ends with it.
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, self._process.pid, _NICENESS)
        is_in_time = self._connection.poll(self._limits.time_limit - prompt)
        outcome = self._connection.recv() if is_in_time else too_slow(self._limits)
        self.end()
        return outcome

    def _open(self, source: Source) -> None:
        self._connection.send(source)
        if not self._connection.poll(_STARTING_SECONDS):
            self.end()
        self._connection.recv()
        self._snapshot = source.snapshot

    def _cause_of_death(self, *, opened: bool) -> Refused:
        status = self._process.wait()
        limit = f"memory limit of {self._limits.memory_limit_mb} MB (memory_limit_mb)"
        if not opened:
            return Refused(503, "worker-failed", f"No query can start. The {limit} may be too low.")
        if status == -signal.SIGALRM:
            return too_slow(self._limits)
        # Rust aborts when it is refused memory.
        if status in (OUT_OF_MEMORY, -signal.SIGABRT):
            return Refused(422, "memory-limit", f"The query went over the {limit}. Sort or group fewer rows.")
        if status == -signal.SIGKILL:
            return Refused(503, "worker-failed", "The query's process was stopped. Try again.")
        return Refused(
            400, "too-complex", "The query is too deeply nested or too complex to run. Simplify it."
        )


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()


class QueryPool:
    def __init__(self, archive: Archive, limits: QueryLimits, *, public: bool = True) -> None:
        self._archive, self.limits, self._public = archive, limits, public
        self._places = threading.Semaphore(limits.workers + _MOST_WAITING)
        self._workers: weakref.WeakSet[_Worker] = weakref.WeakSet()
        self._starting, self._is_closed = threading.Lock(), False
        # The last one used is the warmest. None stands for one that has not been started.
        self._idle: queue.LifoQueue[_Worker | None] = queue.LifoQueue()
        for _ in range(limits.workers):
            self._idle.put(None)

    def start(self) -> None:
        for worker in [self._idle.get() for _ in range(self.limits.workers)]:
            self._idle.put(self._living(worker))

    def close(self) -> None:
        with self._starting:
            self._is_closed = True
            for worker in list(self._workers):
                worker.end()

    def ask(self, question: Question) -> Answer:
        """Raises Refused."""
        if len(question.sparql) > self.limits.length_limit:
            limit = f"{self.limits.length_limit} characters (length_limit)"
            raise Refused(413, "length-limit", f"The query is longer than {limit}. Shorten it.")
        if not self._places.acquire(blocking=False):
            raise _busy()
        try:
            outcome = self._run(question)
        finally:
            self._places.release()
        if isinstance(outcome, Refused):
            raise outcome
        return outcome

    def _run(self, question: Question) -> Answer | Refused:
        try:
            worker = self._idle.get(timeout=self.limits.time_limit + 1)
        except queue.Empty:
            return _busy()
        try:
            # While it is held here, no writer removes it.
            snapshot = self._archive.snapshot()
            worker = self._living(worker)
            outcome = worker.ask(Source(snapshot.address, self._archive.settings, self._public), question)
            worker = self._living(worker)
            return outcome
        finally:
            self._idle.put(worker)

    def _living(self, worker: _Worker | None) -> _Worker:
        if worker is None or not worker.is_alive():
            with self._starting:
                if self._is_closed:
                    raise Refused(503, "busy", "The site is stopping. Try again later.")
                worker = _Worker(self.limits)
                self._workers.add(worker)
        return worker


def _busy() -> Refused:
    return Refused(503, "busy", "Every query worker is busy (workers). Try again in a moment.")
