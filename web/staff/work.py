"""Long work, on a thread of its own, with its progress."""

import logging
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from crosswalks.job import Progress
from ontology.findings import Finding, FondsgraphError

Result = TypeVar("Result")
# Quick work is over before its page is shown.
_PATIENCE = 0.3


class Work(Generic[Result]):
    """Once it is over it has either a `result` or `problems`."""

    def __init__(self, title: str, run: Callable[[Progress], Result]) -> None:
        self.title, self.task, self.done = title, "Starting", 0
        self.total: int | None = None
        self.result: Result | None = None
        self.problems: list[Finding] = []
        self._thread = threading.Thread(target=self._run, args=[run], daemon=True)
        self._thread.start()

    def is_running(self) -> bool:
        self._thread.join(_PATIENCE)
        return self._thread.is_alive()

    def _progress(self, task: str, done: int, total: int | None) -> None:
        # The rest of such a line is a path on the server.
        self.task, self.done, self.total = task.partition(" /")[0], done, total

    def _run(self, run: Callable[[Progress], Result]) -> None:
        try:
            self.result = run(self._progress)
        except FondsgraphError as error:
            self.problems = error.findings
        except Exception:
            logging.getLogger("fondsgraph").exception("%s failed", self.title)
            self.problems = [
                Finding("work-failed", "error", "This failed. The server's log has the details.")
            ]
