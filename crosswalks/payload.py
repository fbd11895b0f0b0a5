"""The files of a package: finding them safely on the way in, and naming them safely on the way out."""

import os
import posixpath
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count
from pathlib import Path
from urllib.parse import quote, unquote

from crosswalks.job import Job

# In bytes. File systems allow 255; the rest is room for a number that makes the name unique.
LONGEST_NAME = 240
_LONGEST_SUFFIX = 16
_FILE_SCHEME = re.compile(r"file:(//(?=[^/]))?", re.I)
_REMOTE = re.compile(r"(?!file:)([a-z][a-z0-9+.-]+://|(urn|ark|doi|hdl|info):)", re.I)
_ABSOLUTE = re.compile(r"/|[A-Za-z]:/")
_UNSAFE = re.compile(r'[\x00-\x1f\x7f/\\:*?"<>|\ud800-\udfff\ufffe\uffff]')
_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)\d)(\.|$)", re.I)
_LITTER = re.compile(r"(^|/)(__MACOSX/.*|\.DS_Store|\._[^/]*|Thumbs\.db|desktop\.ini)$", re.I)


class Payload:
    """The files under a folder, by relative name with `/`. Links and devices are errors, and are left out."""

    def __init__(self, folder: Path, job: Job) -> None:
        self.folder = folder
        self._job = job
        self.files: dict[str, Path] = dict(sorted(self._list()))

    def resolve(self, reference: str, location: str = "", *, relative_to: str = "") -> str | None:
        """The name of the file meant, or None and an error. `relative_to` is a folder of the package."""
        if name := self.find(reference, relative_to=relative_to):
            return name
        if leaves_package(reference, relative_to=relative_to):
            message = f"The path “{reference}” leads out of the package. Move the file into it."
            self._job.error("path-outside-package", message, location)
        else:
            near = self.in_other_case(reference, relative_to=relative_to)
            remedy = f"“{near}” differs in case; rename it." if near else "Add the file, or correct its name."
            message = f"“{reference}” is listed but is not in the package. {remedy}"
            self._job.error("missing-file", message, location)
        return None

    def find(self, reference: str, *, relative_to: str = "", encoded: bool = False) -> str | None:
        """As `resolve`, without a finding. `encoded` tries the percent-decoded reading first."""
        paths = [path for path in _readings(reference, relative_to) if not _is_outside(path)]
        for path in reversed(paths) if encoded else paths:
            if path in self.files:
                return path
        matches = (self._by_composed_name.get(_composed(path), []) for path in paths)
        return next((names[0] for names in matches if len(names) == 1), None)

    def in_other_case(self, reference: str, *, relative_to: str = "") -> str | None:
        """A file that the reference would name on a disk that ignores case."""
        keys = (_composed(path).casefold() for path in _readings(reference, relative_to))
        return next((self._by_folded_name[key][0] for key in keys if key in self._by_folded_name), None)

    def named(self, file_name: str) -> list[str]:
        """Every file with this name, in whatever folder."""
        keys = (_composed(posixpath.basename(path)) for path in _readings(file_name, ""))
        return next((self._by_file_name[key] for key in keys if key in self._by_file_name), [])

    @staticmethod
    def same_name(one: str, other: str) -> bool:
        """Whether two names differ only in what copying between systems changes."""
        return one == other or _composed(one) == _composed(other)

    def unlisted(self, listed: Iterable[str], under: str = "") -> list[str]:
        """The files whose names start with `under` and are not in `listed`, litter aside."""
        known = set(listed)
        return [n for n in self.files if n.startswith(under) and n not in known and not is_litter(n)]

    @cached_property
    def _by_composed_name(self) -> dict[str, list[str]]:
        return _grouped((_composed(name), name) for name in self.files)

    @cached_property
    def _by_folded_name(self) -> dict[str, list[str]]:
        return _grouped((_composed(name).casefold(), name) for name in self.files)

    @cached_property
    def _by_file_name(self) -> dict[str, list[str]]:
        return _grouped((_composed(posixpath.basename(name)), name) for name in self.files)

    def _list(self) -> Iterator[tuple[str, Path]]:
        waiting = [""]
        while waiting:
            prefix = waiting.pop()
            for entry in self._entries(prefix):
                name = prefix + entry.name
                if entry.is_dir(follow_symlinks=False):
                    waiting.append(name + "/")
                elif entry.is_file(follow_symlinks=False):
                    yield name, Path(entry.path)
                else:
                    message = "This is a link or a device, not a file. Put the file itself in the package."
                    self._job.error("link-in-package", message, name)

    def _entries(self, prefix: str) -> list[os.DirEntry[str]]:
        try:
            with os.scandir(self.folder / prefix) as entries:
                return sorted(entries, key=lambda entry: entry.name)
        except OSError as error:
            message = f"The folder cannot be read ({error.strerror}). Check its permissions."
            self._job.error("unreadable-file", message, prefix or str(self.folder))
            return []


def is_remote(reference: str) -> bool:
    """Whether a reference is an address on a server, not a path."""
    return bool(_REMOTE.match(reference.strip()))


def is_litter(name: str) -> bool:
    """Whether a file is one that Finder or Explorer leaves in folders unasked."""
    return bool(_LITTER.search(name))


def leaves_package(reference: str, *, relative_to: str = "") -> bool:
    return any(map(_is_outside, _readings(reference, relative_to)))


def href(name: str) -> str:
    """A relative name as a URI reference."""
    return quote(name, errors="surrogateescape")


def safe_name(name: str) -> str:
    """A file name that Linux, macOS and Windows all accept; most names come back unchanged."""
    name = _UNSAFE.sub("_", name).rstrip(". ") or "file"
    if _DEVICE.match(name) or is_litter(name):
        name = "_" + name
    stem, suffix = _split(name)
    room = LONGEST_NAME - len(suffix.encode())
    return stem.encode()[:room].decode(errors="ignore") + suffix


class RecordNames:
    """Gives out paths that stay distinct where case and Unicode form are ignored."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def claim(self, folder: str, name: str) -> str:
        """`folder/name`, made safe; a second `a.png` in one folder becomes `a-2.png`."""
        stem, suffix = _split(safe_name(name))
        paths = (posixpath.join(folder, f"{stem}{f'-{n}' if n > 1 else ''}{suffix}") for n in count(1))
        path = next(path for path in paths if _composed(path).casefold() not in self._taken)
        self.reserve(path)
        return path

    def reserve(self, path: str) -> None:
        """Keep a path, such as a subfolder's, from being given to a file."""
        self._taken.add(_composed(path).casefold())


def _readings(reference: str, relative_to: str) -> list[str]:
    """The paths that a reference may mean: as written, then percent-decoded."""
    path = reference.strip("\r\n\t")
    if scheme := _FILE_SCHEME.match(path):
        path = path[scheme.end() :]
    readings = (reading.replace("\\", "/") for reading in (path, unquote(path, errors="surrogateescape")))
    joined = (
        r if _ABSOLUTE.match(r) else posixpath.normpath(posixpath.join(relative_to, r)) for r in readings
    )
    return list(dict.fromkeys(joined))


def _is_outside(path: str) -> bool:
    return bool(_ABSOLUTE.match(path)) or path == ".." or path.startswith("../")


def _composed(name: str) -> str:
    # Some zip programs write backslashes, which then stay in the names of the unpacked files.
    return unicodedata.normalize("NFC", name).replace("\\", "/")


def _split(name: str) -> tuple[str, str]:
    stem, suffix = posixpath.splitext(name)
    return (stem, suffix) if len(suffix) <= _LONGEST_SUFFIX else (name, "")


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for key, name in pairs:
        groups[key].append(name)
    return dict(groups)
