"""Waitress stores a request's whole body before the site sees it, so only an editor may send a large one."""

from contextlib import suppress
from copy import copy
from typing import Any

from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from werkzeug.http import parse_cookie

from ontology.findings import FondsgraphError
from web.staff.office import SESSION_COOKIE, Office


def allow_uploads(server: Any, office: Office) -> None:
    generous = copy(server.adj)
    # The site refuses what is a little larger, with a page that says which setting to raise.
    generous.max_request_body_size = (office.settings.upload_limit_mb + 16) << 20

    class Parser(HTTPRequestParser):
        def parse_header(self, header_plus: bytes) -> None:
            super().parse_header(header_plus)
            if self.body_rcv is not None and b"/staff/" in header_plus.partition(b"\n")[0]:
                cookie = parse_cookie(self.headers.get("COOKIE", "")).get(SESSION_COOKIE, "")
                with suppress(FondsgraphError, OSError):
                    user, _ = office.caller(cookie, self.headers.get("AUTHORIZATION", ""))
                    self.adj = generous if user and user.may_edit else self.adj

    class Channel(HTTPChannel):
        parser_class = Parser

    server.channel_class = Channel
