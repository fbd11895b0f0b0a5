"""Who is signed in, and who has tried too often. Both are in memory, so a restart signs everyone out."""

import hashlib
import math
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from ontology.findings import Finding
from repository.accounts import User

_WINDOW_SECONDS = 15 * 60
# One stranger must not be able to lock a user out, nor many to guess without end.
_MOST_FAILURES = {"pair": 5, "address": 30, "name": 50}


@dataclass(slots=True)
class Session:
    """`notices` are shown on the next page."""

    name: str
    stamp: str
    ends: float
    notices: list[Finding | str] = field(default_factory=list)


class Sessions:
    def __init__(self, hours: int, clock: Callable[[], float] = time.time) -> None:
        self._seconds, self.clock = hours * 3600, clock
        self._sessions: dict[bytes, Session] = {}

    def begin(self, user: User) -> str:
        """Gives the secret for the cookie."""
        for key, session in list(self._sessions.items()):
            if session.ends <= self.clock():
                self._sessions.pop(key, None)
        secret = secrets.token_urlsafe(32)
        self._sessions[_key(secret)] = Session(user.name, user.stamp, self.clock() + self._seconds)
        return secret

    def find(self, secret: str) -> Session | None:
        session = self._sessions.get(_key(secret))
        return session if session and self.clock() < session.ends else None

    def end(self, secret: str) -> None:
        self._sessions.pop(_key(secret), None)


def _key(secret: str) -> bytes:
    return hashlib.sha256(secret.encode(errors="replace")).digest()


class Throttle:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self.clock, self._lock = clock, threading.Lock()
        self._failures: list[tuple[float, str, str]] = []

    def attempt(self, name: str, address: str) -> int:
        """Gives the seconds to wait, or 0. It is a failure until `forgive`, so parallel tries count."""
        with self._lock:
            now = self.clock()
            self._failures = [each for each in self._failures if each[0] > now - _WINDOW_SECONDS]
            times = {
                "pair": [when for when, *pair in self._failures if pair == [name, address]],
                "address": [when for when, _, other in self._failures if other == address],
                "name": [when for when, other, _ in self._failures if other == name],
            }
            if full := [found[0] for kind, found in times.items() if len(found) >= _MOST_FAILURES[kind]]:
                return math.ceil(max(full) + _WINDOW_SECONDS - now)
            self._failures.append((now, name, address))
            return 0

    def forgive(self, name: str, address: str) -> None:
        with self._lock:
            self._failures = [each for each in self._failures if each[1:] != (name, address)]
