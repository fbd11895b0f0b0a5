"""XML out, element by element, for documents too large to build as a tree."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO

from crosswalks.xml.writing import xml_safe

_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#9;"}
)
_NEEDS_CARE = re.compile('[\x00-\x1f&<>"\ud800-\udfff\ufffe\uffff]')
_LINES_AT_ONCE = 1000

Attributes = Mapping[str, str]


class XmlStream:
    """Names are written as given, prefix included. Empty attributes are left out."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._lines = ['<?xml version="1.0" encoding="UTF-8"?>\n']
        self._open: list[str] = []

    def start(self, name: str, attributes: Attributes | None = None) -> None:
        self._write(f"<{name}{_written(attributes)}>")
        self._open.append(name)

    def end(self) -> None:
        self._write(f"</{self._open.pop()}>")

    @contextmanager
    def element(self, name: str, attributes: Attributes | None = None) -> Iterator[None]:
        self.start(name, attributes)
        yield
        self.end()

    def leaf(self, name: str, text: str = "", attributes: Attributes | None = None) -> None:
        opening = name + _written(attributes)
        self._write(f"<{opening}>{_escaped(text)}</{name}>" if text else f"<{opening}/>")

    def _write(self, markup: str) -> None:
        self._lines.append(f"{'  ' * len(self._open)}{markup}\n")
        if not self._open or len(self._lines) >= _LINES_AT_ONCE:
            self._stream.write("".join(self._lines).encode())
            self._lines.clear()


def _written(attributes: Attributes | None) -> str:
    return "".join(f' {name}="{_escaped(value)}"' for name, value in (attributes or {}).items() if value)


def _escaped(text: str) -> str:
    return xml_safe(text).translate(_ESCAPES) if _NEEDS_CARE.search(text) else text
