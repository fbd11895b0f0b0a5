"""cache/harvests/: how far each source has been harvested. Losing it costs only a full harvest."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from repository.disk import write_whole

_FILE_NAME = "bookmark.json"


@dataclass(slots=True)
class Bookmark:
    # When the last complete harvest began, by the server's clock.
    since: str = ""
    # Of a harvest that is not complete: when it began, and where it goes on.
    began: str = ""
    token: str = ""
    # So many pages have been fetched, and not yet taken in.
    pages: int = 0
    # The parent of each record whose parent has not come yet.
    orphans: dict[str, str] = field(default_factory=dict)
    # The journal's last entry after the last intake. An archive that lacks it has been set back.
    entry: int = 0

    @classmethod
    def read(cls, folder: Path) -> "Bookmark":
        try:
            return cls(**json.loads((folder / _FILE_NAME).read_bytes()))
        except (OSError, ValueError, TypeError):
            return cls()

    def write(self, folder: Path) -> None:
        write_whole(folder / _FILE_NAME, json.dumps(asdict(self)).encode())


def page_path(folder: Path, number: int) -> Path:
    return folder / f"page-{number:06}.xml"
