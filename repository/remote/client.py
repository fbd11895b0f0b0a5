"""HTTP to the server: the SPARQL 1.1 Protocol and the Graph Store Protocol."""

import math
import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import requests
from requests.adapters import HTTPAdapter
from requests.auth import HTTPBasicAuth, HTTPDigestAuth

from ontology.findings import UnavailableError
from repository.remote.settings import ServerSettings

Parameters = tuple[tuple[str, str], ...]
_T = TypeVar("_T")
_SECONDS_TO_CONNECT, _FIRST_PAUSE, _LONGEST_PAUSE = 5, 0.05, 2
# A server that is silent for this long over a single statement has hung.
_SECONDS_IF_QUICK = 10
_CONNECTIONS_KEPT = 100
_PASSING_TROUBLE = (408, 429, 502, 503, 504)
_NO_RIGHT = re.compile("no permission|access denied", re.I)
_RESULTS = "application/sparql-results+xml"


class OutageError(UnavailableError):
    """The same request may succeed later."""


class RejectionError(UnavailableError):
    """The server answered with an error. `reason` is in its own words."""

    reason = ""


class Client:
    """A request that fails is tried again for `retry_seconds`, by whoever calls it through `retried`."""

    def __init__(self, settings: ServerSettings, retry_seconds: float) -> None:
        self.settings, self._retry_seconds = settings, retry_seconds
        self._has_given_up = False
        self._session = requests.Session()
        for scheme in ("http://", "https://"):
            self._session.mount(scheme, HTTPAdapter(pool_maxsize=_CONNECTIONS_KEPT))
        # No proxy and no .netrc: closed descriptions go to the address in the settings and nowhere else.
        self._session.trust_env = False
        self._session.verify = os.environ.get("SSL_CERT_FILE") or True
        if token := os.environ.get("FONDSGRAPH_GRAPH_TOKEN", "").strip():
            if not re.fullmatch(r"[!-~]+", token):
                message = "This is not a bearer token: it must be one word of ASCII. Correct it."
                raise UnavailableError.of("graph-credentials", message, "FONDSGRAPH_GRAPH_TOKEN")
            self._session.headers["Authorization"] = f"Bearer {token}"

    def close(self) -> None:
        self._session.close()

    def retried(self, work: Callable[[], _T]) -> _T:
        """The whole of `work` is repeated, since a server that was killed may have lost its first part."""
        deadline, pause = None, _FIRST_PAUSE
        while True:
            try:
                outcome = work()
            except OutageError:
                deadline = deadline or time.monotonic() + self._retry_seconds
                if (left := deadline - time.monotonic()) <= 0 or self._has_given_up:
                    # Each of a thousand inputs would otherwise wait as long.
                    self._has_given_up = True
                    raise
            else:
                self._has_given_up = False
                return outcome
            time.sleep(min(pause, left))
            pause = min(pause * 2, _LONGEST_PAUSE)

    @contextmanager
    def answer(
        self, sparql: str, seconds: float | None = None, dataset: Parameters = (), *, is_quick: bool = False
    ) -> Iterator[requests.Response]:
        """To a SELECT, still to be read. Virtuoso writes XML five times as fast as JSON."""
        url, form = self.settings.query_url, [("query", sparql), *dataset]
        if seconds:
            # In milliseconds, for Virtuoso. The protocol itself has no way to stop a query.
            form.append(("timeout", str(max(1000, round(seconds * 1000)))))
        patience = _SECONDS_IF_QUICK if is_quick else math.inf
        with (
            self._reaching(url),
            self._post(url, patience, data=form, headers={"Accept": _RESULTS}) as response,
        ):
            _check(response, url)
            yield response

    def update(self, sparql: str) -> None:
        """One operation, since Virtuoso does not run several as one."""
        self._write(self.settings.update_url, data={"update": sparql})

    def load(self, graph: str, ntriples: bytes) -> None:
        headers = {"Content-Type": "text/turtle; charset=utf-8"}
        self._write(self.settings.graph_store_url, params={"graph": graph}, data=ntriples, headers=headers)

    def _write(self, url: str, **request: Any) -> None:
        with self._reaching(url), self._post(url, **request) as response:
            if response.status_code == 500:
                raise _failure(url, _reason_in(response))
            _check(response, url)
            _ = response.content

    def _post(self, url: str, patience: float = math.inf, **request: Any) -> requests.Response:
        silence = min(patience, self.settings.timeout_seconds)
        request |= {"timeout": (min(_SECONDS_TO_CONNECT, silence), silence), "allow_redirects": False}
        auth = self._session.auth
        response = self._session.post(url, stream=True, auth=auth, **request)
        if response.status_code == 401 and not auth and (auth := _auth_for(response)):
            response.close()
            self._session.auth = auth
            return self._session.post(url, stream=True, **request)
        return response

    @contextmanager
    def _reaching(self, url: str) -> Iterator[None]:
        try:
            yield
        except requests.exceptions.SSLError:
            message = "The SPARQL server's certificate is not trusted. Name its authority in SSL_CERT_FILE."
            raise UnavailableError.of("graph-refused", message, _shown(url)) from None
        except requests.Timeout:
            raise _outage(url, "it took too long") from None
        except requests.RequestException:
            raise _outage(url, "no connection") from None


def _auth_for(response: requests.Response) -> HTTPBasicAuth | HTTPDigestAuth | None:
    """A password is sent only once it is asked for, and in the way that is asked for."""
    user, password = (os.environ.get(f"FONDSGRAPH_GRAPH_{name}", "") for name in ("USER", "PASSWORD"))
    challenge = response.headers.get("WWW-Authenticate", "").lower()
    if user and "digest" in challenge:
        return HTTPDigestAuth(user, password)
    return HTTPBasicAuth(os.fsencode(user), os.fsencode(password)) if user and "basic" in challenge else None


def _check(response: requests.Response, url: str) -> None:
    status = response.status_code
    if status in _PASSING_TROUBLE:
        raise _outage(url, f"HTTP {status}")
    if status in (401, 403):
        message = (
            f"The SPARQL server does not let this user in (HTTP {status}). Set FONDSGRAPH_GRAPH_USER and"
            " FONDSGRAPH_GRAPH_PASSWORD, or FONDSGRAPH_GRAPH_TOKEN, to those of one who may."
        )
        raise UnavailableError.of("graph-credentials", message, _shown(url))
    if status >= 300:
        reason = _reason_in(response)
        message = f"The SPARQL server refused a request ({reason}). Check this address under [graph]."
        error = RejectionError.of("graph-refused", message, _shown(url))
        assert isinstance(error, RejectionError)
        error.reason = reason
        raise error


def _reason_in(response: requests.Response) -> str:
    """The first line only: Virtuoso goes on to repeat the request."""
    start = next(response.iter_content(2000), b"").decode(errors="replace")
    words = re.sub(r"(?s)<head>.*?</head>|<[!/]?\w+(\s[^>]*)?>", " ", start).strip().partition("\n")[0]
    return f"HTTP {response.status_code}: {' '.join(words.split())[:200]}".removesuffix(": ")


def _outage(url: str, reason: str) -> UnavailableError:
    message = f"The SPARQL server does not answer ({reason}). Start it, or check this address under [graph]."
    return OutageError.of("graph-unavailable", message, _shown(url))


def _failure(url: str, reason: str) -> UnavailableError:
    """HTTP 500 to a write. A deadlock or a full disk may pass, but a lack of rights will not."""
    if _NO_RIGHT.search(reason):
        message = (
            f"The SPARQL server does not let this user write ({reason}). Give the address that asks for a"
            " password (Virtuoso's /sparql-auth), and a FONDSGRAPH_GRAPH_USER who may update."
        )
        return UnavailableError.of("graph-credentials", message, _shown(url))
    message = f"The SPARQL server could not make a change ({reason}). See its log, and try again."
    return OutageError.of("graph-unavailable", message, _shown(url))


def _shown(url: str) -> str:
    """A key may have been put among the parameters."""
    return url.partition("?")[0]
