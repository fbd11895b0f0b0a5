"""Runs one command again and again, on fresh copies of a folder, with a fault at each step in turn.

A step is a call that changes the disk. This is a process of its own, since only one that has never
opened a store can fork safely.
"""

import errno
import gc
import json
import os
import resource
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from itertools import count
from pathlib import Path

_ROOT = Path(__file__).parents[2]
_NEED_ROOM = {"open", "os.mkdir", "os.link", "fsync"}
_CHANGES = _NEED_ROOM | {"os.rename", "os.remove", "shutil.rmtree"}


@dataclass
class Attempt:
    folder: Path
    status: int
    stdout: str
    stderr: str


def attempts(fault, folder, *arguments, every=1):
    """Each run under the fault `kill`, `full` or `size`. The last is the one that no fault reached."""
    command = [sys.executable, "-m", __name__, fault, str(every), folder, *arguments]
    printed = subprocess.run(command, cwd=_ROOT, check=True, stdout=subprocess.PIPE, timeout=600).stdout
    return [
        Attempt(Path(copy), status, *(Path(f"{copy}.{name}").read_text() for name in ("out", "err")))
        for copy, status in json.loads(printed)
    ]


class _Steps:
    """Counts the steps. Like calls in one folder, such as the links of a snapshot, count as two."""

    def __init__(self, fault, due, reached):
        self._fault, self._due, self._reached = fault, due, reached
        self._seen = []

    def __call__(self, event, arguments):
        if event not in _CHANGES or (event == "open" and not arguments[2] & (os.O_WRONLY | os.O_RDWR)):
            return
        path = Path(str(arguments[1 if event == "os.link" else 0]))
        is_aside = "scratch" in path.parts or (event != "fsync" and len(path.parts) == 1)
        if is_aside or (self._fault == "full" and event not in _NEED_ROOM):
            return
        if event in ("open", "os.mkdir") and path.exists():
            return
        if event == "fsync" or self._seen[-2:] != [(event, path.parent)] * 2:
            self._seen.append((event, path.parent))
        if len(self._seen) > self._due:
            os.write(self._reached, b".")
            if self._fault == "kill":
                os.kill(os.getpid(), signal.SIGKILL)
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def _arm(fault, step, reached):
    if fault == "size":
        # This reaches the engines' own writes too. Python ignores the signal, and the write fails.
        resource.setrlimit(resource.RLIMIT_FSIZE, (600 * 2**step, resource.RLIM_INFINITY))
        return
    steps, fsync = _Steps(fault, step, reached), os.fsync
    os.fsync = lambda descriptor: (steps("fsync", [descriptor]), fsync(descriptor))
    sys.addaudithook(steps)


def _child(fault, step, copy, arguments, reached):
    from fondsgraph.cli import cli

    os.chdir(copy)
    for number, name in ((1, "out"), (2, "err")):
        os.dup2(os.open(f"{copy}.{name}", os.O_WRONLY | os.O_CREAT), number)
    _arm(fault, step, reached)
    try:
        cli(arguments)
    except SystemExit as leaving:
        sys.stdout.flush()
        os._exit(leaving.code or 0)
    except BaseException:
        sys.excepthook(*sys.exc_info())
        os._exit(70)


def _main(fault, every, folder, *arguments):
    from crosswalks.registry import all_formats
    from fondsgraph.cli import COMMANDS, cli

    sys.dont_write_bytecode = True
    all_formats()
    for name in COMMANDS:
        cli.get_command(None, name)
    for module in ("fondsgraph.api", "repository.ingest", "repository.export", "crosswalks.ead.reading"):
        __import__(module)
    gc.freeze()
    runs = []
    for step in count(0, int(every)):
        copy = shutil.copytree(folder, f"{folder}-{fault}-{step}")
        reading, writing = os.pipe()
        if not (child := os.fork()):
            _child(fault, step, copy, list(arguments), writing)
        os.close(writing)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        runs.append((copy, status))
        with os.fdopen(reading, "rb") as reached:
            if (status == 0 or step > 20) if fault == "size" else not reached.read():
                break
    print(json.dumps(runs))


if __name__ == "__main__":
    _main(*sys.argv[1:])
