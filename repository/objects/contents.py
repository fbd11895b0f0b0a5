"""files/ in a bucket."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from repository.contents import Contents, file_changed, is_sha256, name_of_content, sha256_of_path
from repository.objects.bucket import Bucket
from repository.objects.copies import Copies
from repository.objects.paths import ObjectPath

# S3 takes up to 10,000 parts, of at least 5 MiB.
_PART, _MOST_PARTS = 8 << 20, 10_000


class ObjectContents(Contents):
    def __init__(self, bucket: Bucket, copies: Copies) -> None:
        self._bucket, self._copies = bucket, copies

    def path(self, sha256: str) -> ObjectPath:
        return ObjectPath.of(self._bucket, f"files/{name_of_content(sha256)}", self._copies)

    def digests(self) -> Iterator[str]:
        return filter(is_sha256, (key.rpartition("/")[2] for key in self._bucket.keys("files/")))

    def put(self, source: Path, sha256: str, *, overwrite: bool = False) -> None:
        target = self.path(sha256)
        with self._bucket.changing():
            with suppress(FileNotFoundError):
                if not overwrite and sha256_of_path(target) == sha256:
                    return
            self._bucket.write_parts(target.key, _parts_of(source, sha256))

    def remove(self, sha256: str) -> None:
        if is_sha256(sha256):
            self._bucket.remove(self.path(sha256).key)


def _parts_of(source: Path, sha256: str) -> Iterator[bytes]:
    hasher, length = hashlib.sha256(), max(_PART, source.stat().st_size // _MOST_PARTS + 1)
    with source.open("rb") as stream:
        while part := stream.read(length):
            hasher.update(part)
            yield part
    if hasher.hexdigest() != sha256:
        raise file_changed(source)
