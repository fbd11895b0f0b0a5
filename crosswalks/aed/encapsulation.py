"""Files as Base64 in attributes. Long ones bypass the XML library, which would hold several copies."""

import binascii
import codecs
import hashlib
import re
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from crosswalks.aed.components import Element
from crosswalks.job import Job
from crosswalks.xml.encodings import signed_encoding
from crosswalks.xml.reading import parse_xml
from crosswalks.xml.writing import serialize
from ontology.findings import refusal
from ontology.model import File
from ontology.preservation import sha256_of
from ontology.terms import PREMIS

_PAYLOAD_TAG = re.compile(rb"<(?:[\w.-]+:)?(?:doc|app\.rec|sep\.object|app\.content)(?=\s)")
_PAYLOAD_ATTRIBUTES = (
    b"record",
    b"app",
    b"reg_contr",
    b"rec_content",
    b"rec_sign",
    b"appcontent",
    b"sign_app",
)
_ATTRIBUTE = re.compile(rb"""\s+([\w.:-]+)\s*=\s*("[^"<]*+"|'[^'<]*+')""")
_CUT_SHORT = re.compile(rb"""\s+[\w.:-]+\s*=\s*["'][^"'<]*+\Z""")
_CHARACTER_REFERENCE = re.compile(rb"&#(?:0*([0-9]{1,2}|1[01][0-9]|12[0-7])|x0*([0-7]?[0-9A-Fa-f]));")
_LONGEST_LEFT_IN = 4096
_LONGEST_REFERENCE = 16
# A multiple of 3, so that encoded chunks join without padding.
_CHUNK = 3 << 18


class Capsule:
    """An AED file: `root` is its XML, with a mark in the place of each long payload."""

    def __init__(self, path: Path, scratch: Path, job: Job) -> None:
        try:
            self._content = _ascii_compatible(path)
        except OSError as error:
            raise refusal(
                "unreadable-file", f"The file cannot be read: {error.strerror}.", path.name
            ) from None
        except UnicodeError as error:
            message = f"The file is damaged or cut short ({error}). Copy it again."
            raise refusal("xml-undecodable", message, path.name) from None
        self._spans: dict[str, tuple[int, int]] = {}
        # Under the file's own name, which the parser's findings give.
        skeleton = scratch / path.name
        with skeleton.open("wb") as stream:
            stream.writelines(self._without_payloads(path.name))
        self.root = parse_xml(skeleton, job)
        skeleton.unlink()

    def decode(self, value: str, target: Path) -> None:
        """Write the file that an attribute holds. Raises ValueError if it is not Base64."""
        chunks = self._chunks(*self._spans[value]) if value in self._spans else [value.encode()]
        rest, ended = b"", False
        with target.open("wb") as stream:
            for chunk in chunks:
                rest += chunk.translate(None, b" \t\r\n")
                if ended and rest:
                    raise ValueError("there is more after the padding")
                whole = len(rest) - len(rest) % 4
                stream.write(binascii.a2b_base64(rest[:whole], strict_mode=True))
                ended, rest = ended or rest[:whole].endswith(b"="), rest[whole:]
        if rest:
            raise ValueError("its length is not a multiple of 4")

    def _without_payloads(self, source: str) -> Iterator[bytes | memoryview]:
        content, copied = self._content, 0
        for tag in _PAYLOAD_TAG.finditer(content):
            position = tag.end()
            while attribute := _ATTRIBUTE.match(content, position):
                start, position = attribute.span(2)
                if attribute[1] in _PAYLOAD_ATTRIBUTES and position - start > _LONGEST_LEFT_IN:
                    mark = uuid.uuid4().hex
                    self._spans[mark] = (start + 1, position - 1)
                    yield memoryview(content)[copied:start]
                    # The line ends stay, so that findings give the file's own line numbers.
                    yield f'"{mark}"'.encode() + b"\n" * content.count(b"\n", start, position)
                    copied = position
            if _CUT_SHORT.match(content, position):
                line = content.count(b"\n", 0, position) + 1
                message = "The file ends in the middle of a payload. Copy or export it again."
                raise refusal("xml-ill-formed", message, f"{source}, line {line}")
        yield memoryview(content)[copied:]

    def _chunks(self, start: int, end: int) -> Iterator[bytes]:
        while start < end:
            stop = min(start + _CHUNK, end)
            reference = self._content.rfind(b"&", stop - _LONGEST_REFERENCE, stop) if stop < end else -1
            stop = reference if reference > start else stop
            yield _CHARACTER_REFERENCE.sub(_character, bytes(self._content[start:stop]))
            start = stop


class Encapsulator:
    """Gives marks to put in attributes, and then writes the XML with each file in its mark's place."""

    def __init__(self) -> None:
        self._key = uuid.uuid4().hex
        self._files: list[tuple[File, Path]] = []

    def mark(self, file: File | None) -> str:
        """It is "" if there is no content to write."""
        if file is None or file.content is None or not file.content.is_file():
            return ""
        self._files.append((file, file.content))
        return f"{self._key}-{len(self._files) - 1}"

    def size(self, root: Element) -> int:
        markup = sum(map(len, self._pieces(root)[::2]))
        return markup + sum((path.stat().st_size + 2) // 3 * 4 for _, path in self._files)

    def write(self, root: Element, stream: IO[bytes]) -> None:
        first, *rest = self._pieces(root)
        stream.write(first)
        for number, markup in zip(rest[::2], rest[1::2], strict=True):
            _encode(*self._files[int(number)], stream)
            stream.write(markup)

    def _pieces(self, root: Element) -> list[bytes]:
        return re.split(f"{self._key}-([0-9]+)".encode(), serialize(root))


def _encode(file: File, path: Path, stream: IO[bytes]) -> None:
    hasher = hashlib.sha256()
    with path.open("rb") as content:
        while chunk := content.read(_CHUNK):
            hasher.update(chunk)
            stream.write(binascii.b2a_base64(chunk, newline=False))
    if sha256_of(file) not in ("", hasher.hexdigest()):
        message = "The stored file no longer matches its checksum. Run `fondsgraph audit`, and restore it."
        raise refusal("checksum-mismatch", message, file.text(PREMIS.originalName))


def _character(reference: re.Match[bytes]) -> bytes:
    return bytes([int(reference[1]) if reference[1] else int(reference[2], 16)])


def _ascii_compatible(path: Path) -> bytes | bytearray:
    """The file's bytes; UTF-16 and UTF-32 become UTF-8 with a mark, which overrules the declaration."""
    with path.open("rb") as stream:
        encoding = signed_encoding(stream.read(256))
        stream.seek(0)
        if encoding in (None, "utf-8-sig"):
            return stream.read()
        content = bytearray(codecs.BOM_UTF8)
        for piece in codecs.iterdecode(iter(lambda: stream.read(_CHUNK), b""), str(encoding)):
            content += piece.encode()
        return content
