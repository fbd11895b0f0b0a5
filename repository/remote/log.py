"""The log of public changes is on the server too, so that any machine's cache can be given a copy."""

import base64
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from repository.disk import wait_for_lock
from repository.remote.answers import Select, answer_to
from repository.remote.delta import LOG, PIECE_SIZE
from repository.remote.marker import Marker, Server

_PIECES_AT_ONCE = 200


def copied_size(cache: Path, log: str) -> int:
    try:
        return (cache / "changes" / log).stat().st_size
    except OSError:
        return 0


def copy_log(server: Server, marker: Marker, cache: Path) -> None:
    """As far as this marker names it. What cannot be had is left for the log's readers to miss."""
    state, folder = marker.state, cache / "changes"
    if (folder / state.log).is_file() and copied_size(cache, state.log) >= state.log_size:
        return
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / state.log).open("ab") as log:
        wait_for_lock(log)
        for older in (path for path in folder.iterdir() if path.name != state.log):
            older.unlink(missing_ok=True)
        if not _extend(log, server, marker):
            # The copy ends within a piece, as when the disk was full.
            log.truncate(0)
            _extend(log, server, marker)


def _extend(log: IO[bytes], server: Server, marker: Marker) -> bool:
    size, end = log.seek(0, 2), marker.state.log_size
    dataset = f"FROM <{server.graphs(marker.generation).notes}>"
    # The pieces of one write are of one size, apart from its last. After several writes they are listed.
    size = _append(log, server, dataset, range(size, end, PIECE_SIZE), size, end)
    if size < end:
        names = answer_to(server.client, Select.of("?name", dataset, f"?name <{LOG}> ?piece"))
        starts = sorted(int(name.value.rpartition(":")[2]) for (name,) in names)
        size = _append(log, server, dataset, [start for start in starts if size <= start < end], size, end)
    return size >= end


def _append(log: IO[bytes], server: Server, dataset: str, starts: Sequence[int], size: int, end: int) -> int:
    """Gives the new size."""
    for first in range(0, len(starts), _PIECES_AT_ONCE):
        if starts[first] != size:
            break
        names = " ".join(f"<{LOG}:{start}>" for start in starts[first : first + _PIECES_AT_ONCE])
        select = Select.of("?name ?piece", dataset, f"VALUES ?name {{ {names} }} ?name <{LOG}> ?piece")
        pieces = {name.value: piece.value for name, piece in answer_to(server.client, select)}
        while size < end and (piece := pieces.pop(f"{LOG}:{size}", None)):
            size += log.write(base64.b64decode(piece))
        log.flush()
    return size
