"""files/: content by SHA-256, written once. All access to stored bytes goes through here."""

import hashlib
import os
import re
from collections.abc import Iterator
from pathlib import Path

from ontology.findings import FondsgraphError, refusal
from repository.disk import make_folder, sync_folder

_BLOCK = 1 << 20
_SHA256 = re.compile(r"[0-9a-f]{64}")


def sha256_of_path(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def is_sha256(name: str) -> bool:
    return bool(_SHA256.fullmatch(name))


def name_of_content(sha256: str) -> str:
    if not is_sha256(sha256):
        raise ValueError(f"not a SHA-256 digest: {sha256!r}")
    return f"{sha256[:2]}/{sha256[2:4]}/{sha256}"


def file_changed(source: Path) -> FondsgraphError:
    message = "The file changed while it was being read. Try again when nothing is writing to it."
    return refusal("file-changed", message, str(source))


class Contents:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def path(self, sha256: str) -> Path:
        return self.folder / name_of_content(sha256)

    def holds(self, sha256: str) -> bool:
        return is_sha256(sha256) and self.path(sha256).is_file()

    def digests(self) -> Iterator[str]:
        return (path.name for path in self.folder.glob("??/??/*") if is_sha256(path.name))

    def put(self, source: Path, sha256: str, *, overwrite: bool = False) -> None:
        """Copy in a file whose digest is known. Only the holder of the archive's write lock may."""
        target = self.path(sha256)
        if target.is_file() and not overwrite and sha256_of_path(target) == sha256:
            return
        make_folder(target.parent)
        draft = self.folder / ".incoming"
        draft.unlink(missing_ok=True)
        try:
            if _copy(source, draft) != sha256:
                raise file_changed(source)
            draft.chmod(draft.stat().st_mode & 0o444)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
        sync_folder(target.parent)

    def remove(self, sha256: str) -> None:
        """For a purge alone."""
        if self.holds(sha256):
            self.path(sha256).unlink()
            sync_folder(self.path(sha256).parent)


def _copy(source: Path, target: Path) -> str:
    hasher = hashlib.sha256()
    with source.open("rb") as reading, target.open("xb") as writing:
        while block := reading.read(_BLOCK):
            hasher.update(block)
            writing.write(block)
        writing.flush()
        os.fsync(writing.fileno())
    return hasher.hexdigest()
