"""What a reader or writer is told, and where it reports."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any, Literal

from pyoxigraph import NamedNode

from ontology.findings import Finding, FondsgraphError, has_errors
from ontology.iris import provisional_iri

# Called with what is being done, how much is done, and the total if it is known.
Progress = Callable[[str, int, int | None], None]


def no_progress(task: str, done: int, total: int | None) -> None:
    """The progress of work that nobody watches."""


@dataclass(frozen=True, slots=True)
class Options:
    """Each is a flag of the command line and a keyword of the Python API."""

    date_order: Literal["dmy", "mdy"] | None = None
    encoding: str | None = None
    mapping: Path | None = None
    profile: str | None = None
    access_flags: Literal["true-blocks", "false-blocks"] | None = None
    allow_incomplete: bool = False
    package_type: Literal["sip", "aip"] | None = None
    literal: bool = False
    records: bool = True
    partial: bool = False
    checksum: str = "SHA-256"
    sign_with: str | None = None
    trust: Path | None = None
    institution_code: str | None = None


@dataclass(slots=True)
class Job:
    """One reading or writing. Errors are collected, so that a refusal lists them all."""

    base: str
    now: datetime
    options: Options = Options()
    # The archive's fondsgraph.toml; `institution` has `name`, `code` (an ISIL) and `country`.
    settings: Mapping[str, Any] = field(default_factory=dict)
    # A folder for temporary files, removed after the job's result is stored.
    scratch: Path | None = None
    progress: Progress = no_progress
    findings: list[Finding] = field(default_factory=list)
    # The files that were shown to have a checksum that the delivery states.
    verified: set[Path] = field(default_factory=set)
    _numbers: Iterator[int] = field(default_factory=count)

    def new_iri(self) -> NamedNode:
        """A name for a unit or file that is being read."""
        return provisional_iri(next(self._numbers))

    def warn(self, code: str, message: str, location: str = "") -> None:
        self.findings.append(Finding(code, "warning", message, location))

    def error(self, code: str, message: str, location: str = "") -> None:
        self.findings.append(Finding(code, "error", message, location))

    def stop_on_errors(self) -> None:
        if has_errors(self.findings):
            raise FondsgraphError(self.findings)

    def institution(self, key: str) -> str:
        if key == "code" and self.options.institution_code:
            return self.options.institution_code.strip()
        return str(self.settings.get("institution", {}).get(key, ""))
