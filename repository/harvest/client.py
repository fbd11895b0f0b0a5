"""Asking another OAI-PMH server, patiently."""

import re
import zlib
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http.client import HTTPException, HTTPResponse, IncompleteRead
from pathlib import Path
from time import sleep
from urllib import request
from urllib.error import HTTPError
from urllib.parse import parse_qsl, quote, urlencode, urlsplit, urlunsplit

from crosswalks.job import Job, Progress
from crosswalks.xml.encodings import codec_named, signed_encoding
from crosswalks.xml.reading import parse_xml, root_name
from crosswalks.xml.trees import Element, name_of
from ontology.findings import FondsgraphError, refusal
from repository.change import program_name

LARGEST_PAGE = 1 << 30
LONGEST_WAIT = 3600
# The seconds before each new try, where the server names none.
PAUSES = (1, 4, 15)
_MOST_WAITS = 20
_TIMEOUT = 300
_BLOCK = 1 << 16
_PASSING = (408, 429, 500, 502, 503, 504)
_PROTOCOL_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "identifier", "resumptionToken")
_DECLARES_ENCODING = re.compile(rb"\s*<\?xml[^>]*\sencoding\s*=")
GO_ON = "Run the same command again later, and it goes on from here."


@dataclass(frozen=True, slots=True)
class Answer:
    root: Element

    def text(self, path: str) -> str:
        return self.root.findtext("/".join(f"{{*}}{name}" for name in path.split("/")), "").strip()

    @property
    def error(self) -> str:
        found = self.root.find("{*}error")
        return "" if found is None else found.get("code") or "error"

    @property
    def time(self) -> datetime | None:
        try:
            stated = datetime.fromisoformat(self.text("responseDate"))
            return stated.astimezone(UTC) if stated.tzinfo else stated.replace(tzinfo=UTC)
        except (ValueError, OverflowError):
            return None


def base_url_of(url: str) -> str:
    """Without the protocol's own arguments, since an address is often copied from a browser."""
    try:
        parts = urlsplit(url.strip())
        if parts.scheme in ("http", "https") and parts.hostname and not parts.username and parts.port != 0:
            kept = [pair for pair in parse_qsl(parts.query, True) if pair[0] not in _PROTOCOL_ARGUMENTS]
            path = quote(parts.path, safe="%/:@!$&'()*+,;=~")
            return urlunsplit((parts.scheme, parts.netloc.encode("idna").decode(), path, urlencode(kept), ""))
    except ValueError:
        pass
    message = "This is not the address of a server. Give one such as https://archive.example.org/oai."
    raise refusal("bad-url", message, url)


class Client:
    def __init__(self, url: str, job: Job, progress: Progress) -> None:
        self._url, self._job, self._progress = url, job, progress
        # No handler for any other scheme, so a redirect cannot lead to a file.
        self._opener = request.OpenerDirector()
        for handler in (
            request.ProxyHandler(),
            request.UnknownHandler(),
            request.HTTPHandler(),
            request.HTTPSHandler(),
            request.HTTPDefaultErrorHandler(),
            request.HTTPRedirectHandler(),
            request.HTTPErrorProcessor(),
        ):
            self._opener.add_handler(handler)
        self._opener.addheaders = [
            ("User-Agent", program_name().replace(" ", "/")),
            ("Accept-Encoding", "gzip"),
        ]

    def ask(self, arguments: dict[str, str], path: Path) -> Answer:
        """The response is left at `path`."""
        address = f"{self._url}{'&' if '?' in self._url else '?'}{urlencode(arguments, quote_via=quote)}"
        self._fetch(address, path)
        try:
            root = parse_xml(path, self._job)
        except FondsgraphError as error:
            reason = error.findings[0].message.partition(". ")[0]
            message = f"The answer cannot be read. {reason}. Check the address, or tell the server's keepers."
            raise refusal("oai-ill-formed", message, address) from None
        if name_of(root) != "OAI-PMH":
            message = f"The answer is <{name_of(root)}>, not OAI-PMH. Give the server's base URL, often /oai."
            raise refusal("not-oai", message, address)
        return Answer(root)

    def _fetch(self, address: str, path: Path) -> None:
        pauses, waits = list(PAUSES), 0
        while True:
            try:
                with self._opener.open(address, timeout=_TIMEOUT) as response:
                    return _save(response, path, address)
            except HTTPError as error:
                with error:
                    if error.code not in _PASSING and _saves_protocol_error(error, path, address):
                        return None
                    reason, asked = (
                        f"it answered {error.code}",
                        _retry_after(error.headers.get("Retry-After")),
                    )
                if error.code not in _PASSING:
                    raise refusal(
                        "harvest-failed", f"The server refused: {reason}. Check the address.", address
                    ) from None
            except (OSError, HTTPException, zlib.error) as error:
                reason, asked = str(getattr(error, "reason", None) or error) or type(error).__name__, None
            waits += 1
            if (asked is None and not pauses) or waits > _MOST_WAITS:
                raise refusal("harvest-failed", f"The server cannot be read: {reason}. {GO_ON}", address)
            if (pause := pauses.pop(0) if asked is None else asked) > LONGEST_WAIT:
                raise refusal(
                    "harvest-postponed", f"The server asks for {pause:,.0f} s of rest. {GO_ON}", address
                )
            self._progress(f"Waiting {pause:.0f} s for the server", 0, None)
            sleep(pause)


def _save(response: HTTPResponse, path: Path, address: str) -> None:
    is_gzipped = response.headers.get("Content-Encoding", "").lower() in ("gzip", "x-gzip")
    inflater = zlib.decompressobj(16 + zlib.MAX_WBITS) if is_gzipped else None
    with path.open("wb") as page:
        while block := response.read(_BLOCK):
            page.write(inflater.decompress(block) if inflater else block)
            if page.tell() > LARGEST_PAGE:
                message = (
                    f"The answer is over {LARGEST_PAGE:,} bytes. Ask the server's keepers for shorter pages."
                )
                raise refusal("oai-page-too-large", message, address)
    if response.length or (inflater and not inflater.eof):
        raise IncompleteRead(b"", response.length)
    if (codec := codec_named(response.headers.get_content_charset("utf-8"))) not in (None, "utf-8"):
        _recode(path, str(codec))


def _recode(path: Path, codec: str) -> None:
    """Many servers name a charset by default, so it counts only for a page that tells nothing else."""
    content = path.read_bytes()
    if signed_encoding(content) or _DECLARES_ENCODING.match(content):
        return
    try:
        content.decode()
    except UnicodeError:
        with suppress(UnicodeError, LookupError):
            path.write_bytes(content.decode(codec).encode())


def _saves_protocol_error(error: HTTPError, path: Path, address: str) -> bool:
    """Some servers send the protocol's errors, even noRecordsMatch, with a status such as 404 or 422."""
    if not isinstance(error.fp, HTTPResponse):
        return False
    try:
        _save(error.fp, path, address)
    except (OSError, HTTPException, zlib.error):
        return False
    root = root_name(path)
    return bool(root and root[1] == "OAI-PMH" and re.search(rb"[<:]error\s", path.read_bytes()))


def _retry_after(written: str | None) -> float | None:
    """Seconds from now. The header gives either those or a date."""
    written = (written or "").strip()
    if written.isascii() and written.isdecimal():
        return float(written)
    try:
        until = parsedate_to_datetime(written)
    except (ValueError, OverflowError):
        return None
    return max(0.0, (until.replace(tzinfo=until.tzinfo or UTC) - datetime.now(UTC)).total_seconds())
