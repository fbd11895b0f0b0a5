"""The folder that one follower has to itself."""

import os
import shutil
import weakref
from contextlib import suppress
from itertools import count
from pathlib import Path

from ontology.findings import refusal
from ontology.iris import digest
from repository.datestamps import editions
from repository.disk import try_lock

# Holds the archive's id, and is locked while a follower runs.
_CLAIM = "following"


class Home:
    """By default, the first of this user's folders for the archive that no other follower has."""

    def __init__(self, archive: Path, archive_id: str, given: Path | None) -> None:
        self._id = archive_id
        if given:
            self.folder = given.absolute()
            self._refuse_unfit(archive)
            if not self._claim():
                message = "Another follower uses this cache. Give each a --cache of its own."
                raise refusal("cache-in-use", message, str(given))
        else:
            top = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "fondsgraph").absolute()
            for number in count(1):
                self.folder = top / f"{digest(archive_id, str(archive.resolve()))}-{number}"
                if self._claim():
                    break
        with suppress(FileNotFoundError):
            # So that every follower dates records as the archive's own site does.
            shutil.copyfile(archive / editions.FILE_NAME, self.folder / editions.FILE_NAME)

    def keep(self) -> None:
        """A cache may be deleted at any time."""
        if not (self.folder / _CLAIM).exists():
            self._claim()

    def _refuse_unfit(self, archive: Path) -> None:
        if self.folder.resolve().is_relative_to(archive.resolve()):
            message = "A follower writes nothing in the archive. Give a --cache outside it."
            raise refusal("bad-option", message, str(self.folder))
        if (self.folder / _CLAIM).is_file():
            is_fit = (self.folder / _CLAIM).read_bytes() in (b"", self._id.encode())
        else:
            is_fit = not self.folder.is_file() and all(p.name == "lost+found" for p in self.folder.glob("*"))
        if not is_fit:
            message = "This is neither empty nor a follower's cache of this archive. Give another --cache."
            raise refusal("folder-not-empty", message, str(self.folder))

    def _claim(self) -> bool:
        try:
            # It will hold what is closed.
            self.folder.mkdir(0o700, parents=True, exist_ok=True)
            claim = (self.folder / _CLAIM).open("ab", buffering=0)
        except OSError as error:
            message = f"A follower's cache cannot be kept here ({error.strerror}). Give another --cache."
            raise refusal("cache-unwritable", message, str(self.folder)) from None
        if not try_lock(claim):
            claim.close()
            return False
        weakref.finalize(self, claim.close)
        if not claim.tell():
            claim.write(self._id.encode())
        return True
