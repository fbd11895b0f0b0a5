"""writer.json: which writer is at work. Others wait for it, and readers stop short of its entries.

It lapses when its holder falls silent. Conditional writes keep the journal safe without it.
"""

import json
import logging
import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from crosswalks.job import Progress
from ontology.findings import UnavailableError
from repository.journal import Journal
from repository.objects.bucket import Bucket

KEY = "writer.json"
SECONDS_TO_LAPSE = 60.0
_SECONDS_TO_RENEW, _SECONDS_TO_ASK_AGAIN = 10.0, 0.5


@dataclass(frozen=True, slots=True)
class Lease:
    """`holder` stands for a folder on a machine. Entries after `published` are this writer's."""

    holder: str
    token: str
    since: str
    published: int

    def __bytes__(self) -> bytes:
        return json.dumps(asdict(self)).encode()


def current_lease(bucket: Bucket) -> Lease | None:
    with suppress(FileNotFoundError):
        return _stated(bucket)
    return None


def _stated(bucket: Bucket) -> Lease | None:
    """None if it has lapsed, or is not a lease."""
    content, age = bucket.read_with_age(KEY)
    with suppress(ValueError, TypeError):
        lease = Lease(**json.loads(content))
        if datetime.fromisoformat(lease.since) and lease.published >= 0 and age <= SECONDS_TO_LAPSE:
            return lease
    return None


@contextmanager
def leased(
    bucket: Bucket, journal: Journal, holder: str, now: datetime, progress: Progress
) -> Iterator[None]:
    """The caller holds the folder's lock, so a lease of the same holder was left by a writer that died."""
    lease = Lease(holder, secrets.token_hex(8), now.isoformat(), journal.last_number())
    while not bucket.create(KEY, bytes(lease)):
        _await_other(bucket, holder, progress)
        lease = replace(lease, published=journal.last_number())
    done, renewing = threading.Event(), None
    try:
        if journal.holds(lease.published + 1):
            lease = replace(lease, published=journal.last_number())
            bucket.write(KEY, bytes(lease))
        renewing = threading.Thread(target=_renew, args=[bucket, lease, done], daemon=True)
        renewing.start()
        yield
    finally:
        done.set()
        if renewing:
            renewing.join()
        _give_up(bucket, lease)


def _await_other(bucket: Bucket, holder: str, progress: Progress) -> None:
    with suppress(FileNotFoundError):
        while (other := _stated(bucket)) and other.holder != holder:
            progress("Waiting for another writer", 0, None)
            time.sleep(_SECONDS_TO_ASK_AGAIN)
        bucket.remove(KEY)


def _renew(bucket: Bucket, lease: Lease, done: threading.Event) -> None:
    while not done.wait(_SECONDS_TO_RENEW):
        with suppress(UnavailableError):
            if current_lease(bucket) in (lease, None):
                bucket.write(KEY, bytes(lease))


def _give_up(bucket: Bucket, lease: Lease) -> None:
    try:
        with suppress(FileNotFoundError):
            if bucket.read(KEY) == bytes(lease):
                bucket.remove(KEY)
    except UnavailableError:
        message = "warning: Other machines may wait up to %d s for this writer's changes. [lease-kept]"
        logging.getLogger("fondsgraph").warning(message, SECONDS_TO_LAPSE)
