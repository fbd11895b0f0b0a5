"""Where a writer puts its files: a folder or a zip. Names are relative, with `/`."""

import os
import zipfile
from datetime import datetime
from pathlib import Path
from typing import IO, Protocol

_COMPRESSIBLE = (".xml", ".ttl", ".txt", ".csv", ".json", ".jsonld")


class Sink(Protocol):
    def open(self, name: str) -> IO[bytes]:
        """A new file to write and close. Only one may be open at a time."""

    def make_folder(self, name: str) -> None:
        """A folder that must exist even if it stays empty."""


def write_bytes(sink: Sink, name: str, content: bytes) -> None:
    with sink.open(name) as stream:
        stream.write(content)


class FolderSink:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def open(self, name: str) -> IO[bytes]:
        # A package has a folder for each unit, and pathlib would take longer than the disk.
        path = f"{self._folder}/{name}"
        parent = path.rpartition("/")[0]
        try:
            os.mkdir(parent)  # noqa: PTH102
        except FileExistsError:
            pass
        except FileNotFoundError:
            Path(parent).mkdir(parents=True)
        return open(path, "xb")  # noqa: PTH123

    def make_folder(self, name: str) -> None:
        (self._folder / name).mkdir(parents=True, exist_ok=True)


class ZipSink:
    def __init__(self, archive: zipfile.ZipFile, time: datetime) -> None:
        self._archive = archive
        self._time = time

    def open(self, name: str) -> IO[bytes]:
        entry = zipfile.ZipInfo(name, self._time.timetuple()[:6])
        entry.external_attr = 0o100644 << 16
        # Scans and recordings are compressed already.
        entry.compress_type = zipfile.ZIP_DEFLATED if name.endswith(_COMPRESSIBLE) else zipfile.ZIP_STORED
        return self._archive.open(entry, "w", force_zip64=True)

    def make_folder(self, name: str) -> None:
        self._archive.mkdir(name, 0o755)
