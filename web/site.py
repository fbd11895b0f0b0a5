"""What all requests share. Routes reach the archive only through this, and it gives only what is public."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from flask import current_app
from pyoxigraph import NamedNode
from werkzeug.exceptions import ServiceUnavailable

from ontology.findings import UnavailableError
from ontology.iris import iri_of
from repository.archive import Archive
from repository.datestamps import Datestamps, Stamped
from repository.desk.arranging import redirect_of
from repository.search.finder import Finder
from repository.search.follower import Follower
from repository.tombstones import is_gone
from repository.view import View
from web.settings import harvest_settings, query_limits, site_settings
from web.sparql.pool import QueryPool

_INDEX_PATIENCE, _WRITER_PATIENCE = 30.0, 5.0


class Gate:
    """Lets only so many requests wait for slow work, so that threads are always left for pages."""

    def __init__(self, places: int) -> None:
        self._places = threading.Semaphore(places)

    def enter(self) -> None:
        if not self._places.acquire(blocking=False):
            raise ServiceUnavailable(retry_after=5)

    def leave(self) -> None:
        self._places.release()

    @contextmanager
    def passing(self) -> Iterator[None]:
        self.enter()
        try:
            yield
        finally:
            self.leave()


class Site:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        archive.limit_waiting(_WRITER_PATIENCE)
        self._index = Follower(archive)
        self._index_gate, self.picture_gate, self.printing_gate = Gate(16), Gate(16), Gate(4)
        self.settings = site_settings(archive.settings)
        self.harvesting = harvest_settings(archive.settings)
        self.harvest_gate, self.download_gate = Gate(8), Gate(self.harvesting.downloads)
        self._datestamps = Datestamps(archive)
        self.queries = QueryPool(archive, query_limits(archive.settings))
        self.cache: Path = archive.cache

    def view(self) -> View:
        return self._archive.public_view()

    def explained(self, error: Exception) -> Exception:
        return self._archive.explained(error)

    @contextmanager
    def stamped(self) -> Iterator[Stamped]:
        try:
            with self._datestamps.current() as stamped:
                yield stamped
        except TimeoutError:
            raise ServiceUnavailable(retry_after=10) from None

    def now(self) -> datetime:
        return self._archive.clock()

    def today(self) -> str:
        return self._archive.clock().date().isoformat()

    def is_gone(self, iri: NamedNode) -> bool:
        return is_gone(self._archive, iri)

    def successor(self, slug: str) -> NamedNode | None:
        """The public agent that a once public one was merged into."""
        return redirect_of(self._archive, iri_of(self._archive.settings.base, slug))

    def finder(self) -> Finder:
        with suppress(TimeoutError):
            return self._index.finder(0)
        with self._index_gate.passing(), suppress(TimeoutError):
            return self._index.finder(_INDEX_PATIENCE)
        raise ServiceUnavailable(retry_after=10)

    def finder_if_ready(self, patience: float = 1.0) -> Finder | None:
        """For a page that can do without."""
        with suppress(TimeoutError, UnavailableError):
            return self._index.finder(patience)
        return None


def site() -> Site:
    shared: Site = current_app.extensions["fondsgraph"]
    return shared
