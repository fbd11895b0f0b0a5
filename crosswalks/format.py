"""What every format declares about itself."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings


@dataclass(frozen=True, slots=True)
class Format:
    """`detect` and `read` are given a file, or a folder if `is_folder`; zips arrive unpacked.

    `detect` is quick and never raises. `read` reports to the job, and raises FondsgraphError only
    when it cannot go on; an input with any error is refused. `write` is given the name to write
    under: the file's, or that of the folder to create.
    """

    name: str
    title: str
    media_type: str
    suffix: str = ""
    is_folder: bool = False
    # Whether its output says what is closed, so that the closure holds again after ingest.
    states_closures: bool = False
    # Whether it carries earlier versions and events, which are otherwise not loaded for it.
    carries_history: bool = False
    # Whether it writes several files of its own naming, into a folder that may hold others.
    writes_loose_files: bool = False
    detect: Callable[[Path], bool] | None = None
    read: Callable[[Path, Job], Holdings] | None = None
    write: Callable[[Holdings, Sink, str, Job], None] | None = None
