"""What a folder of the cache held when it was finished.

The engines cannot be left to notice damage: a store whose manifest is cut short opens as an empty one.
"""

import json
import os
import zlib
from contextlib import suppress
from pathlib import Path

from repository.disk import write_whole

SEAL = "seal.json"
# For each file: its size, the time at which it was written, and its CRC-32.
_Marks = dict[str, list[int]]


def seal(folder: Path, earlier: Path | None = None) -> None:
    """Files that the sealed folder `earlier` has too, as links, are not read again."""
    known, marks = _marks_in(earlier or folder), {}
    for name, stamp in _stamps_in(folder).items():
        marks[name] = known[name] if known.get(name, [])[:2] == stamp else [*stamp, _crc_of(folder / name)]
    if earlier or marks != known:
        write_whole(folder / SEAL, json.dumps(marks).encode())


def is_intact(folder: Path, *, thorough: bool = False) -> bool:
    """Only files that have been touched are read, unless `thorough`."""
    marks = _marks_in(folder)
    try:
        stamps = _stamps_in(folder)
        if not marks or marks.keys() != stamps.keys():
            return False
        for name, (size, time, crc) in marks.items():
            is_touched = stamps[name] != [size, time]
            if (thorough or is_touched) and _crc_of(folder / name) != crc:
                return False
            if is_touched:
                # It was only copied. With its old time it need not be read again.
                with suppress(OSError):
                    os.utime(folder / name, ns=(time, time))
    except (OSError, ValueError, TypeError):
        return False
    return True


def break_seal(folder: Path) -> None:
    (folder / SEAL).unlink(missing_ok=True)


def _marks_in(folder: Path) -> _Marks:
    try:
        marks = json.loads((folder / SEAL).read_bytes())
    except (OSError, ValueError):
        return {}
    return marks if isinstance(marks, dict) else {}


def _stamps_in(folder: Path) -> _Marks:
    names = [name for name in os.listdir(folder) if name != SEAL and not name.startswith(".")]  # noqa: PTH208
    return {name: [(found := (folder / name).stat()).st_size, found.st_mtime_ns] for name in names}


def _crc_of(path: Path) -> int:
    crc = 0
    with path.open("rb") as stream:
        while block := stream.read(1 << 20):
            crc = zlib.crc32(block, crc)
    return crc
