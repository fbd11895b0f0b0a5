"""journal/ in a bucket. An entry is written only if its name is free, so no two writers append the same."""

import time
from collections.abc import Callable

from ontology.findings import UnavailableError
from repository.journal import Journal, last_entry_among, name_of_entry
from repository.objects.bucket import Bucket
from repository.objects.paths import ObjectPath

# Every read asks whether the cache's last entry is still there.
_SECONDS_TRUSTED = 5


class ObjectJournal(Journal):
    def __init__(self, bucket: Bucket, check: Callable[[], None]) -> None:
        """`check` refuses a bucket that is not the archive's, where every entry would seem to be missing."""
        self._bucket, self._check, self.limit = bucket, check, None
        self._seen: dict[int, float] = {}

    def path(self, number: int) -> ObjectPath:
        return ObjectPath.of(self._bucket, f"journal/{name_of_entry(number)}")

    def put(self, number: int, stored: bytes) -> None:
        self._bucket.write(self.path(number).key, stored)

    def can_be_mended(self) -> bool:
        """An object is whole or absent, so one that is cut short was damaged later."""
        return False

    def _is_stored(self, number: int) -> bool:
        if time.monotonic() < self._seen.get(number, 0):
            return True
        self._check()
        try:
            # Unlike HEAD, this tells a missing entry from a missing bucket.
            self._bucket.read(self.path(number).key, 0, 1)
        except FileNotFoundError:
            return False
        self._seen = {number: time.monotonic() + _SECONDS_TRUSTED}
        return True

    def _last_stored(self) -> int:
        for folder in sorted(self._bucket.folders("journal/"), reverse=True):
            if last := last_entry_among(key.removeprefix(folder) for key in self._bucket.keys(folder)):
                return last
        return 0

    def _create(self, number: int, pieces: list[bytes]) -> None:
        path = self.path(number)
        with self._bucket.changing():
            try:
                is_ours = self._bucket.create(path.key, b"".join(pieces))
            except UnavailableError as error:
                fault = error.findings[0]
                doubt = "The change may have been stored all the same: then it shows once the store answers."
                raise UnavailableError.of(fault.code, f"{fault.message} {doubt}", str(path)) from None
            if not is_ours:
                message = "Another writer appended this entry first, so this change was not made. Repeat it."
                raise UnavailableError.of("journal-conflict", message, str(path))
