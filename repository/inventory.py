"""What files/ should hold, and whether a stored copy is still good."""

from dataclasses import dataclass
from datetime import datetime

from pyoxigraph import NamedNode

from ontology.terms import moment, text
from repository.contents import Contents, sha256_of_path
from repository.view import View


@dataclass(frozen=True, slots=True)
class StoredFile:
    """`unit` is None for a kept input."""

    iri: NamedNode
    name: str
    unit: NamedNode | None
    code: str

    def __str__(self) -> str:
        return f"“{self.name}” of {self.code or self.unit.value}" if self.unit else f"the input “{self.name}”"


def inventory(view: View) -> dict[str, list[StoredFile]]:
    """The files that have each SHA-256."""
    found: dict[str, dict[NamedNode, StoredFile]] = {}
    for row in view.select("stored-files"):
        name, code = (row[key].value if row[key] else "" for key in ("name", "code"))
        file = StoredFile(row["file"], name, row["unit"], code)
        found.setdefault(row["sha256"].value, {})[file.iri] = file
    return {sha256: sorted(files.values(), key=str) for sha256, files in sorted(found.items())}


def last_checks(view: View, now: datetime) -> dict[NamedNode, tuple[str, int]]:
    """The time of each file's latest fixity check, and how many it has had."""
    rows = view.select("last-checks", now=text(moment(now).value))
    return {row["file"]: (row["last"].value, int(row["checks"].value)) for row in rows}


def fault_of(contents: Contents, sha256: str) -> tuple[str, str] | None:
    """Read a stored copy. Gives a finding's code and what is wrong, or None if it is good."""
    try:
        found = sha256_of_path(contents.path(sha256))
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return "file-missing", "is missing"
    except OSError as error:
        return "file-unreadable", f"cannot be read ({error.strerror})"
    return None if found == sha256 else ("file-altered", f"has been altered: its SHA-256 is now {found}")
