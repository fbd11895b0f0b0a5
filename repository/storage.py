"""Where an archive's journal and files are kept."""

from dataclasses import dataclass
from pathlib import Path

from repository.contents import Contents
from repository.journal import Journal
from repository.settings import Settings


@dataclass(frozen=True, slots=True)
class Storage:
    journal: Journal
    contents: Contents


def open_storage(folder: Path, cache: Path, settings: Settings) -> Storage:
    return Storage(Journal(folder / "journal"), Contents(folder / "files"))
