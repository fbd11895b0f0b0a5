"""cache/: readers use published snapshots; a writer changes a private copy, then publishes it."""

import json
import os
import secrets
import shutil
import weakref
import zlib
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from pyoxigraph import Store

from repository.disk import sync_folder, try_lock, write_whole
from repository.journal import FIRST_DIGEST, Head
from repository.public_changes import ChangeLog
from repository.seals import SEAL, break_seal, is_intact, seal
from repository.store import Graph, PublicGraph, WholeGraph

# Raised whenever what is derived from the journal changes, so that older caches are made again.
CACHE_VERSION = 3
# The folder of the last change that was sent to a SPARQL server.
DELTA = "delta"
_IN_USE = "in-use"
_WORK = "work-"
_LAST_ENTRY = "last-entry.trig.gz"
_ATTEMPTS = 5


@dataclass(frozen=True, slots=True)
class State:
    """What a snapshot holds: the journal up to `entry`, placed as of a day before `next_opening`."""

    base: str
    name: str = ""
    entry: int = 0
    digest: str = FIRST_DIGEST
    next_opening: str = ""
    version: int = CACHE_VERSION
    # Its log of public changes, and how many bytes of that it holds.
    log: str = ""
    log_size: int = 0

    @property
    def head(self) -> Head:
        return Head(self.entry, self.digest)


class Snapshot:
    """One published state. `address` is what another process needs to read it."""

    state: State
    address: object

    def graph(self, *, public: bool) -> Graph:
        raise NotImplementedError


class StoredSnapshot(Snapshot):
    """An open snapshot of the embedded store. No writer removes it while this object lives."""

    def __init__(self, folder: Path, state: State) -> None:
        self.folder, self.address, self.state = folder, folder, state
        lock = (folder / _IN_USE).open("rb")
        weakref.finalize(self, lock.close)
        if not try_lock(lock, shared=True) or not (folder / _IN_USE).exists():
            raise FileNotFoundError(folder)
        if not is_intact(folder):
            raise OSError(f"{folder} is not as it was published")
        self.store = Store.read_only(str(folder))

    def graph(self, *, public: bool) -> Graph:
        return (PublicGraph if public else WholeGraph)(self.store, self.state.base, self)


class Snapshots:
    def __init__(self, cache: Path) -> None:
        self._folder = cache / "graph"
        self._pointer = cache / "current.json"
        self.changes = ChangeLog(cache)

    def state(self) -> State | None:
        try:
            stated = json.loads(self._pointer.read_bytes())
            return State(**stated) if stated.pop("check") == _check_of(stated) else None
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None

    def open(self) -> StoredSnapshot | None:
        """The newest snapshot, or None if there is none that opens."""
        state = self.state()
        for _ in range(_ATTEMPTS):
            if state is None:
                break
            try:
                return StoredSnapshot(self._folder / state.name, state)
            except (OSError, RuntimeError):
                # A writer may have replaced it between the two steps.
                state = newer if (newer := self.state()) != state else None
        return None

    def working_copy(self, state: State | None) -> Store:
        """A store to write to: a copy of that snapshot, or an empty one."""
        if state and not is_intact(self._folder / state.name):
            raise RuntimeError(f"snapshot {state.name} is not as it was published")
        work = self._folder / f"{_WORK}{secrets.token_hex(6)}"
        work.mkdir(parents=True)
        for path in (self._folder / state.name).iterdir() if state else ():
            if path.suffix == ".sst":
                _link_or_copy(path, work / path.name)
            elif path.name not in (_IN_USE, _LAST_ENTRY, SEAL):
                shutil.copyfile(path, work / path.name)
        return Store(str(work))

    def publish(
        self, store: Store, base: str, head: Head, next_opening: str, log: tuple[str, int], last_entry: bytes
    ) -> None:
        earlier = self.state() or State(base)
        name = f"{head.number}-{secrets.token_hex(6)}"
        state = State(base, name, head.number, head.digest, next_opening, log=log[0], log_size=log[1])
        store.flush()
        store.backup(str(self._folder / state.name))
        (self._folder / state.name / _IN_USE).touch()
        write_whole(self._folder / state.name / _LAST_ENTRY, last_entry)
        seal(self._folder / state.name, self._folder / earlier.name)
        sync_folder(self._folder)
        self._point_at(state)

    def record(self, state: State, last_entry: bytes) -> None:
        """For a state whose graph is on a server."""
        write_whole(self._folder / state.name / _LAST_ENTRY, last_entry)
        self._point_at(state)

    def _point_at(self, state: State) -> None:
        write_whole(self._pointer, json.dumps({**asdict(state), "check": _check_of(asdict(state))}).encode())

    def size(self) -> int:
        """Of the newest snapshot, in bytes."""
        state = self.state()
        return sum(path.stat().st_size for path in (self._folder / state.name).glob("*.sst")) if state else 0

    def last_entry(self, state: State) -> bytes:
        """A spare copy of the last journal entry that a snapshot holds, or nothing."""
        try:
            return (self._folder / state.name / _LAST_ENTRY).read_bytes()
        except OSError:
            return b""

    def condemn(self) -> None:
        """The newest snapshot is damaged: whoever opens it next makes it again."""
        if state := self.state():
            break_seal(self._folder / state.name)

    def is_sound(self) -> bool:
        """Reads every byte of the newest snapshot."""
        snapshot = self.open()
        return snapshot is None or is_intact(snapshot.folder, thorough=True)

    def remove_unused(self, *, even_if_open: bool = False) -> None:
        """Only the holder of the write lock may, and only when it has no working copy open."""
        state = self.state()
        for folder in self._folder.glob("*"):
            if state and folder.name == state.name:
                continue
            try:
                with (folder / _IN_USE).open("rb") as lock:
                    if not try_lock(lock) and not even_if_open:
                        continue
                    (folder / _IN_USE).unlink()
            except (FileNotFoundError, NotADirectoryError):
                pass
            _remove(folder)


def _remove(folder: Path) -> None:
    """A store that someone still holds goes on compacting, but cannot add files under another name."""
    with suppress(OSError):
        if folder.name.startswith(_WORK):
            folder = folder.rename(folder.with_name(f"spent-{folder.name}"))
    shutil.rmtree(folder, ignore_errors=True)


def is_corruption(error: BaseException) -> bool:
    """Whether the store has met a block that fails its checksum, as when a disk decays in silence."""
    return isinstance(error, RuntimeError) and str(error).startswith("Corruption")


def _check_of(stated: dict[str, object]) -> int:
    return zlib.crc32(json.dumps(stated, sort_keys=True).encode())


def _link_or_copy(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)
