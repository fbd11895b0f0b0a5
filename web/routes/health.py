"""/healthz: how far this site has come in the journal, for a load balancer."""

from flask import Blueprint, Response, current_app, jsonify

from ontology.findings import FondsgraphError
from repository.archive import Archive
from repository.following import FollowingArchive

routes = Blueprint("health", __name__)


@routes.get("/healthz")
def health() -> Response:
    """A fault is given by its code alone, since its message may name the server's own paths."""
    archive: Archive = current_app.extensions["fondsgraph.archive"]
    entry, last, fault = archive.cached_head().number, None, None
    try:
        snapshot = archive.snapshot()
        entry = snapshot.state.entry
        last = _last_entry(archive, entry)
        # A graph on a server may be down although its state is known.
        archive.view_of(snapshot, public=True).child_count(None)
    except FondsgraphError as error:
        fault = error.findings[0].code
    except OSError:
        fault = "system-error"
    response = jsonify(ok=not fault, entry=entry, journal=last, follower=archive.follows, fault=fault)
    response.cache_control.no_store = True
    if fault:
        response.status_code, response.retry_after = 503, 5
    return response


def _last_entry(archive: Archive, entry: int) -> int:
    if isinstance(archive, FollowingArchive):
        return max(entry, archive.last_entry())
    return archive.journal.last_number() if archive.journal.holds(entry + 1) else entry
