"""What all staff requests share."""

import threading
from dataclasses import replace

from flask import current_app

from repository.accounts import Accounts, User
from repository.archive import Archive
from repository.desk.action import Done
from repository.desk.overview import Overview, overview
from repository.desk.settings import staff_settings
from repository.desk.tray import Checked, Tray
from web.settings import query_limits
from web.site import Gate
from web.sparql.pool import QueryPool
from web.staff.sessions import Session, Sessions, Throttle
from web.staff.work import Work

SESSION_COOKIE = "fondsgraph_session"


class Office:
    def __init__(self, archive: Archive) -> None:
        self.archive, self.settings = archive, staff_settings(archive.settings)
        self.accounts, self.tray = Accounts(archive.folder), Tray(archive)
        self.sessions, self.throttle = Sessions(self.settings.session_hours), Throttle()
        self.queries = QueryPool(archive, query_limits(archive.settings), public=False)
        # A password check takes 32 MB.
        self.signing_gate = Gate(4)
        self.checks: dict[str, Work[Checked]] = {}
        self.actions: dict[str, Work[Done]] = {}
        self.starting = threading.Lock()
        self._overview: tuple[object, Overview] | None = None

    def caller(self, cookie: str, authorization: str) -> tuple[User | None, Session | None]:
        """A request with a token is judged by that alone, and has no session."""
        scheme, _, secret = authorization.partition(" ")
        if scheme.lower() == "bearer":
            return self.accounts.bearer(secret.strip()), None
        session = self.sessions.find(cookie)
        user = self.accounts.user(session.name) if session else None
        return (user, session) if user and session and user.stamp == session.stamp else (None, None)

    def overview(self, profile: str, shown: int) -> Overview:
        """It reads the whole archive, so it is kept until that changes."""
        archive, now = self.archive, self.archive.clock()
        snapshot, known = archive.snapshot(), self._overview
        key = (snapshot.state, now.date(), profile, shown)
        if known is None or known[0] != key:
            whole, public = (archive.view_of(snapshot, public=public) for public in (False, True))
            known = self._overview = (
                key,
                overview(whole, public, now, replace(self.settings, profile=profile), shown),
            )
        return known[1]


def office() -> Office:
    shared: Office = current_app.extensions["fondsgraph.staff"]
    return shared
