"""DER as it was stored, and the text forms that it travels in."""

import binascii
import re
from datetime import UTC, datetime
from typing import Any

from asn1crypto import core, parser

SEQUENCE, SET, _OCTET_STRING = 16, 17, 4
_SIGNED_DATA = bytes.fromhex("06092a864886f70d010702")
_PEM_BLOCK = re.compile(rb"-----BEGIN [^-]+-----([^-]*)-----END ")
_TEXT_START = re.compile(
    rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(?:-----BEGIN [^-]+-----\s*)?([A-Za-z0-9+/]{28})"
)


def as_stored(value: Any, tag: int = SEQUENCE) -> bytes:
    """The bytes that were signed. asn1crypto's `dump` may encode afresh, which re-sorts sets."""
    return bytes(parser.emit(0, 1, tag, value.contents))


def members(encoded: bytes) -> list[bytes]:
    """The encoding of each member of a SEQUENCE, whatever their types."""
    rest, found = parser.parse(encoded)[4], []
    while rest:
        length = parser.peek(rest)
        found.append(rest[:length])
        rest = rest[length:]
    return found


def octets(value: Any) -> bytes:
    """The content of an OCTET STRING. asn1crypto joins the pieces of a streamed one in quadratic time."""
    if not value.method:
        return bytes(value)
    encoded, pieces, at = memoryview(value.contents), [], 0
    while at < len(encoded):
        tag, length = encoded[at], encoded[at + 1]
        if tag != _OCTET_STRING:
            return bytes(value)
        at += 2
        if length > 0x7F:
            at, length = at + length - 0x80, int.from_bytes(encoded[at : at + length - 0x80])
        pieces.append(encoded[at : at + length])
        at += length
    return b"".join(pieces)


def native(encoded: bytes) -> Any:
    return core.load(encoded).native


def unarmoured(stored: bytes) -> list[bytes]:
    """The DER objects in a file of DER, PEM or bare Base64."""
    if stored[:1] == b"\x30":
        return [stored]
    # Windows shells write redirected text as UTF-16.
    written = stored.replace(b"\0", b"")
    try:
        return [binascii.a2b_base64(block) for block in _PEM_BLOCK.findall(written) or [written]]
    except binascii.Error:
        raise ValueError("it is not DER, PEM or Base64") from None


def is_signed_data(head: bytes) -> bool:
    """Whether a file that begins so is CMS signed data, in any of the forms that `unarmoured` takes."""
    if text := _TEXT_START.match(head.replace(b"\0", b"")):
        head = binascii.a2b_base64(text[1])
    return head[:1] == b"\x30" and _SIGNED_DATA in head[:20]


def utc(time: Any) -> datetime:
    moment = time.native
    if not isinstance(moment, datetime):
        raise ValueError("a time is not a time")
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def shown(time: datetime) -> str:
    return f"{time.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"
