"""Serving the site with waitress."""

import logging
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import unquote, urlsplit

from waitress.server import create_server

from ontology.findings import FondsgraphError, UnavailableError, refusal
from repository.archive import Archive
from repository.desk.forgetting import Forgetter
from web.app import create_app
from web.site import Site
from web.staff.limits import allow_uploads
from web.staff.office import Office

# More than the gates in web/site.py and the query pool can hold up at once.
_THREADS = 72
_WATCH_SECONDS = 2.0
_STALLED_SECONDS = 120


def serve(archive: Archive, host: str, port: int, on_ready: Callable[[str], None]) -> None:
    """Until interrupted. `on_ready` is given the site's address; port 0 takes any free port."""
    app = create_app(archive)
    site: Site = app.extensions["fondsgraph"]
    with suppress(UnavailableError):
        site.view()
    listener = _listen(host, port)
    if hasattr(socket, "TCP_USER_TIMEOUT"):
        # A client that stops reading would otherwise keep its place among the downloads for ever.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, _STALLED_SECONDS * 1000)
    prefix = urlsplit(archive.settings.base).path.rstrip("/")
    server = create_server(
        app,
        sockets=[listener],
        threads=_THREADS + site.harvesting.downloads,
        url_prefix=unquote(prefix),
        max_request_body_size=app.config["MAX_CONTENT_LENGTH"],
        connection_limit=400,
        asyncore_use_poll=True,
        ident="fondsgraph",
    )
    office: Office | None = app.extensions.get("fondsgraph.staff")
    if office:
        allow_uploads(server, office)
    stopped = threading.Event()
    threading.Thread(target=_watch, args=[archive, site, stopped], daemon=True).start()
    try:
        site.queries.start()
        on_ready(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}{prefix}/")
        server.run()
    finally:
        stopped.set()
        site.queries.close()
        if office:
            office.queries.close()
        server.close()


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError, TypeError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        message = f"The site cannot listen here ({reason}). Give another --port or --host."
        raise refusal("cannot-listen", message, f"{host}:{port}") from None


def _watch(archive: Archive, site: Site, stopped: threading.Event) -> None:
    """Index each change as it comes, so that the next searcher does not wait for it."""
    # Another machine may purge. A follower sees to that as it loads.
    forgetter = Forgetter(archive) if archive.storage.is_remote and not archive.follows else None
    while True:
        try:
            if forgetter:
                forgetter.forget(archive.snapshot())
            site.finder_if_ready()
        except UnavailableError:
            # Each request reports an outage, and it may be over in a moment.
            pass
        except (FondsgraphError, OSError) as error:
            logging.getLogger("fondsgraph").warning("The search index is not up to date: %s", error)
            stopped.wait(60)
        if stopped.wait(_WATCH_SECONDS):
            return
