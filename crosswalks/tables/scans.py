"""The files that a sheet lists. They lie in its folder or below, and nothing else on the disk is read."""

import os
import re
import unicodedata
from functools import cached_property
from pathlib import Path
from urllib.parse import unquote

from crosswalks.payload import is_litter

_ABSOLUTE = re.compile(r"/|[A-Za-z]:/|file:", re.I)


class OutsideFolder(Exception):
    """The path leads out of the sheet's folder."""


def is_absolute(reference: str) -> bool:
    return bool(_ABSOLUTE.match(reference.replace("\\", "/")))


class Scans:
    """Unlike a package's folder, a sheet's may be someone's whole home, so it is never walked."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder.resolve()
        self._listings: dict[Path, dict[str, list[Path]]] = {}

    def find(self, reference: str) -> list[Path]:
        """The file meant, or the files of the folder meant, in the order of their numbers."""
        for reading in dict.fromkeys((reference, unquote(reference))):
            if path := self._locate(reading.replace("\\", "/")):
                found = [path] if path.is_file() else self._files_in(path)
                if not all(file.resolve().is_relative_to(self._folder) for file in found):
                    raise OutsideFolder
                return found
        return []

    def _locate(self, reference: str) -> Path | None:
        names = [name for name in reference.split("/") if name not in ("", ".")]
        if is_absolute(reference):
            # A path on the keeper's own computer: its folder and name may be here all the same.
            tails = (names[start:] for start in range(len(names)))
            return next(filter(None, (self._under(self._folder, tail) for tail in tails)), None)
        if ".." in names:
            raise OutsideFolder
        if path := self._under(self._folder, names):
            return path
        found = [path for folder in self._subfolders if (path := self._under(folder, names))]
        return found[0] if len(found) == 1 else None

    def _under(self, folder: Path, names: list[str]) -> Path | None:
        for name in names:
            alike = self._listing(folder).get(_folded(name), [])
            same = [path for path in alike if path.name == name] or alike
            if len(same) != 1:
                return None
            folder = same[0]
        return folder if names else None

    @cached_property
    def _subfolders(self) -> list[Path]:
        return [path for paths in self._listing(self._folder).values() for path in paths if path.is_dir()]

    def _files_in(self, folder: Path) -> list[Path]:
        paths = (path for paths in self._listing(folder).values() for path in paths)
        return sorted((path for path in paths if path.is_file() and not is_litter(path.name)), key=_natural)

    def _listing(self, folder: Path) -> dict[str, list[Path]]:
        if folder not in self._listings:
            listing = self._listings[folder] = {}
            for path in folder.iterdir() if os.access(folder, os.R_OK | os.X_OK) and folder.is_dir() else ():
                listing.setdefault(_folded(path.name), []).append(path)
        return self._listings[folder]


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _natural(path: Path) -> str:
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), path.name)
