"""Unpacking a zip that anyone may have made."""

import os
import shutil
import stat
import struct
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from ontology.findings import Finding, FondsgraphError, refusal

# Deflate cannot pass 1,032 to 1. Blank scans come near it, so only a large zip is held to less.
LARGEST_EXPANSION = 200
ALWAYS_ALLOWED_BYTES = 1 << 30
MOST_ENTRIES = 2_000_000
_UTF8_FLAG = 0x800
# A zip of over 65,535 entries ends with these three records, and then a comment.
_ZIP64_END = struct.Struct("<4s28xQ16x4s16x4s18x")
_LONGEST_COMMENT = 65_535
_TRUST_IT = "If you trust it, unpack it yourself and name the folder."
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError)


def is_zip(path: Path) -> bool:
    with path.open("rb") as stream:
        return stream.read(4) in (b"PK\x03\x04", b"PK\x05\x06")


def open_zip(path: Path) -> zipfile.ZipFile:
    """Opening reads the whole list of entries into memory, so their number is looked at first."""
    if (count := _stated_entries(path)) > MOST_ENTRIES:
        message = f"The zip has {count:,} entries; the limit is {MOST_ENTRIES:,}. {_TRUST_IT}"
        raise refusal("zip-too-large", message, str(path))
    return zipfile.ZipFile(path)


def _stated_entries(path: Path) -> int:
    """0 for a zip that has too few to need the zip64 records."""
    with path.open("rb") as stream:
        stream.seek(max(0, stream.seek(0, os.SEEK_END) - _ZIP64_END.size - _LONGEST_COMMENT))
        tail = stream.read()
    if not 0 <= (start := tail.rfind(b"PK\x06\x06")) <= len(tail) - _ZIP64_END.size:
        return 0
    _, count, *signatures = _ZIP64_END.unpack_from(tail, start)
    return int(count) if signatures == [b"PK\x06\x07", b"PK\x05\x06"] else 0


def allowance_of(path: Path) -> int:
    """How many bytes a zip may unpack to."""
    return max(ALWAYS_ALLOWED_BYTES, LARGEST_EXPANSION * path.stat().st_size)


def unpack(path: Path, folder: Path, allowed: int | None = None) -> int:
    """Gives the bytes written: none unless every entry is an ordinary file or folder that stays inside."""
    allowed = allowance_of(path) if allowed is None else allowed
    try:
        with open_zip(path) as archive:
            entries = [(entry, _name_of(entry)) for entry in archive.infolist()]
            if problems := [*_entry_problems(entries), *_size_problems(entries, path, folder, allowed)]:
                raise FondsgraphError(problems)
            for entry, name in entries:
                _extract(archive, entry, folder / name, is_folder=name.endswith("/"))
            return sum(entry.file_size for entry, _ in entries)
    except (*_ZIP_FAULTS, FileExistsError, NotADirectoryError, IsADirectoryError) as error:
        message = f"The zip cannot be unpacked ({error}). Make it again, without a password."
        raise refusal("bad-zip", message, str(path)) from None


def _extract(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, target: Path, *, is_folder: bool) -> None:
    (target if is_folder else target.parent).mkdir(parents=True, exist_ok=True)
    if not is_folder:
        with archive.open(entry) as source, target.open("xb") as copy:
            shutil.copyfileobj(source, copy, 1 << 20)


def _name_of(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & _UTF8_FLAG:
        # Many programs write UTF-8 without saying so.
        written = name.encode("cp437")
        if b"\xef\xbf\xbd" not in written.decode(errors="replace").encode():
            name = written.decode()
    return name.replace("\\", "/")


def _entry_problems(entries: list[tuple[zipfile.ZipInfo, str]]) -> list[Finding]:
    problems = []
    seen: set[PurePosixPath] = set()
    for entry, name in entries:
        path = PurePosixPath(name)
        if path.is_absolute() or ".." in path.parts or name[1:3] == ":/":
            message = "This zip entry leads out of the package. Make the zip again from the package's folder."
            problems.append(Finding("path-outside-package", "error", message, name))
        elif stat.S_ISLNK(entry.external_attr >> 16):
            message = "This zip entry is a link, not a file. Put the file itself in the package."
            problems.append(Finding("link-in-package", "error", message, name))
        elif path in seen and not name.endswith("/"):
            problems.append(Finding("bad-zip", "error", "The zip has this name twice. Make it again.", name))
        seen.add(path)
    return problems


def _size_problems(
    entries: list[tuple[zipfile.ZipInfo, str]], path: Path, folder: Path, allowed: int
) -> list[Finding]:
    # zipfile never gives more bytes than an entry declares, so the declared sizes can be believed.
    size = sum(entry.file_size for entry, _ in entries)
    if len(entries) > MOST_ENTRIES or size > allowed:
        message = (
            f"The zip unpacks to {size:,} bytes in {len(entries):,} entries, which is past the limit."
            f" {_TRUST_IT}"
        )
    elif size > shutil.disk_usage(folder).free:
        message = f"The zip unpacks to {size:,} bytes, and {folder} has less room. Free some space."
    else:
        return []
    return [Finding("zip-too-large", "error", message, str(path))]
