"""A stored file as a response, from a disk or from a bucket."""

import io
from pathlib import Path

from flask import Response, request, send_file

from repository.objects.paths import ObjectPath
from web.site import Gate

# The server takes this much at once. A longer body from a bucket keeps a thread until it has been read.
_BUFFERED = 16 << 20
_LONG_BODIES = Gate(24)


def send_stored(content: Path, media_type: str, name: str, *, attached: bool) -> Response:
    if not isinstance(content, ObjectPath):
        return send_file(content, media_type, attached, name, etag=content.name)
    size = content.stat().st_size
    response = send_file(io.BytesIO(), media_type, attached, name, conditional=False, etag=content.name)
    response.content_length, response.direct_passthrough = size, False
    response.make_conditional(request, accept_ranges=True, complete_length=size)
    if request.method == "GET" and response.status_code in (200, 206):
        span = response.content_range
        if (response.content_length or 0) > _BUFFERED:
            _LONG_BODIES.enter()
            response.call_on_close(_LONG_BODIES.leave)
        response.response = content.pieces(span.start or 0, span.stop)
    return response
