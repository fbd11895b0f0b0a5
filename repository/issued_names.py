"""The names that a format last gave its files, so that the day's counter runs on across output folders."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from crosswalks.job import Job
from repository.disk import try_lock, wait_for_lock, write_whole


@dataclass(frozen=True, slots=True)
class IssuedNames:
    path: Path
    is_writable: bool = True

    def read(self) -> list[str]:
        return self.path.read_text("utf-8", "replace").splitlines() if self.path.is_file() else []

    def record(self, names: list[str]) -> None:
        if self.is_writable:
            write_whole(self.path, "\n".join(names).encode())


@contextmanager
def issued_names(archive_folder: Path, format_name: str, job: Job) -> Iterator[IssuedNames]:
    """For one export at a time. The lock is not the writer's, since signing may take minutes."""
    path = archive_folder / f".{format_name}-names"
    if not os.access(archive_folder, os.W_OK):
        message = "The archive is read-only, so another export to another folder may repeat these names."
        job.warn("names-not-recorded", f"{message} Export a day's files to one folder.", str(archive_folder))
        yield IssuedNames(path, is_writable=False)
        return
    with path.with_suffix(".lock").open("ab") as lock:
        if not try_lock(lock):
            job.progress("Waiting for another export", 0, None)
            wait_for_lock(lock)
        yield IssuedNames(path)
