"""What commands share. Results go to stdout; progress and messages go to stderr."""

import json
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ontology.findings import Finding

if TYPE_CHECKING:
    from crosswalks.job import Progress
    from fondsgraph.api import Archive

# Text from a delivery must not be able to steer the terminal.
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_LINES = 3.0


def printable(text: str) -> str:
    return _CONTROLS.sub("\ufffd", text)


def say(message: str) -> None:
    click.echo(printable(message), err=True)


def show(result: str) -> None:
    click.echo(printable(result))


def show_json(result: Any) -> None:
    click.echo(json.dumps(result, ensure_ascii=False, indent=2, default=str))


def say_findings(findings: Iterable[Finding]) -> None:
    for finding in findings:
        say(f"  {finding}")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def archive_folder() -> Path:
    folder: Path = click.get_current_context().find_root().obj
    return folder


@contextmanager
def opened() -> Iterator["Archive"]:
    """The archive that -a names, showing progress until the block ends."""
    from fondsgraph.api import Archive

    with progress() as report:
        yield Archive(archive_folder(), progress=report)


@contextmanager
def progress() -> Iterator["Progress"]:
    """Quick work shows nothing. Longer work shows a bar on a terminal, and elsewhere a line now and then."""
    display = _Bar() if sys.stderr.isatty() else _Lines()
    try:
        yield display.update
    finally:
        display.close()


class _Lines:
    def __init__(self) -> None:
        self._due = time.monotonic() + _SECONDS_BETWEEN_LINES

    def update(self, task: str, done: int, total: int | None) -> None:
        if time.monotonic() >= self._due or task.startswith("Waiting"):
            self._due = time.monotonic() + _SECONDS_BETWEEN_LINES
            say(f"{task}… {_amount(done, total)}".rstrip())

    def close(self) -> None:
        """Lines need no clearing."""


class _Bar:
    def __init__(self) -> None:
        from threading import Timer

        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        task, amount = TextColumn("{task.description}", markup=False), TextColumn("{task.fields[amount]}")
        self._bar = Progress(
            task,
            BarColumn(),
            amount,
            TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        self._task = self._bar.add_task("", total=None, amount="")
        self._starter = Timer(_QUIET_SECONDS, self._bar.start)
        self._is_armed = False

    def update(self, task: str, done: int, total: int | None) -> None:
        if not self._is_armed:
            self._is_armed = True
            self._starter.start()
        self._bar.tasks[0].total = total
        self._bar.update(
            self._task, description=printable(task)[-60:], completed=done, amount=_amount(done, total)
        )

    def close(self) -> None:
        if self._is_armed:
            self._starter.cancel()
            self._starter.join()
            self._bar.stop()


def _amount(done: int, total: int | None) -> str:
    return f"{done:,} of {total:,}" if total else f"{done:,}" if done else ""
