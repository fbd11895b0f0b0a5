"""What a file is, by PRONOM, and how large its image is or how many pages it has."""

from __future__ import annotations

import mimetypes
import re
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from ontology.model import Statement
from ontology.terms import DCTERMS, FG, integer, text

if TYPE_CHECKING:
    from PIL.ImageFile import ImageFile
    from pygfried import Match

UNKNOWN_MEDIA_TYPE = "application/octet-stream"
# PDFium may be used by only one thread at a time.
PDFIUM_LOCK = threading.Lock()

_RASTER_FORMATS = ("TIFF", "JPEG", "PNG", "JPEG2000", "GIF", "BMP", "WEBP", "AVIF", "PPM", "PSD", "PCX")
_SUFFIX = re.compile(r"\.[A-Za-z0-9_+-]{1,16}$")
_SUBFILE_TYPE, _THUMBNAIL_OR_MASK = 254, 0b101


def characterise(path: Path, name: str) -> list[Statement]:
    """Whatever can be found out. `name` is the file's own, as the stored one has no suffix. Never raises."""
    suffix = found[0].lower() if (found := _SUFFIX.search(name)) else ""
    match = None
    # Parsers raise all manner of things on a damaged file, which must still be stored.
    with suppress(Exception):
        match = _best_match(path, suffix)
    media_type = _media_type(match, suffix)
    statements: list[Statement] = [(DCTERMS.format, text(media_type))]
    if match and match["id"] != "UNKNOWN":
        format_name = f"{match['format']} {match['version']}".strip()
        statements += [(FG.pronom, text(match["id"])), (FG.formatName, text(format_name))]
    with suppress(Exception):
        for statement in _pdf_measures(path) if media_type == "application/pdf" else _image_measures(path):
            statements.append(statement)
    return statements


@contextmanager
def opened_image(path: Path) -> Iterator[ImageFile | None]:
    """A raster image's header, whatever its size: `Image.open` refuses a large scan even undecoded."""
    from PIL import Image

    Image.init()
    with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
        start = stream.read(16)
        stream.seek(0)
        plugins = (Image.OPEN[name] for name in _RASTER_FORMATS if name in Image.OPEN)
        factory = next((factory for factory, accepts in plugins if accepts and accepts(start) is True), None)
        yield factory(stream, "") if factory else None


def tiff_pages(image: ImageFile) -> Iterator[int]:
    """Turns to each page of a TIFF, passing over its thumbnails, masks and pyramid levels."""
    from PIL.TiffImagePlugin import TiffImageFile

    for frame in count() if isinstance(image, TiffImageFile) else ():
        try:
            image.seek(frame)
        except EOFError:
            return
        if frame == 0 or not image.getexif().get(_SUBFILE_TYPE, 0) & _THUMBNAIL_OR_MASK:
            yield frame


def _best_match(path: Path, suffix: str) -> Match:
    # Late, because its Go runtime hangs in a process that is forked after it has started.
    import pygfried

    with tempfile.TemporaryDirectory(prefix="fondsgraph-") as folder:
        # Some formats, CSV among them, can be told only by the suffix.
        named = Path(folder, "file" + suffix)
        try:
            named.symlink_to(path.resolve())
        except OSError:
            named = path
        return pygfried.identify(str(named), detailed=True)["files"][0]["matches"][0]


def _media_type(match: Match | None, suffix: str) -> str:
    if match and match["mime"]:
        return match["mime"].partition(",")[0].strip()
    if match and match["id"] == "UNKNOWN" and "possibilities" in match["warning"]:
        # PRONOM knows the suffix, and the content is not what it promises.
        return UNKNOWN_MEDIA_TYPE
    return _types_by_suffix().get(suffix, UNKNOWN_MEDIA_TYPE)


@cache
def _types_by_suffix() -> dict[str, str]:
    # Python's own table, not the system's, so that every machine gives the same answer.
    return mimetypes.MimeTypes().types_map[True]


def _image_measures(path: Path) -> Iterator[Statement]:
    with opened_image(path) as image:
        if image is not None:
            yield FG.width, integer(image.width)
            yield FG.height, integer(image.height)
            if pages := sum(1 for _ in tiff_pages(image)):
                yield FG.pages, integer(pages)


def _pdf_measures(path: Path) -> list[Statement]:
    import pypdfium2

    with PDFIUM_LOCK, pypdfium2.PdfDocument(path) as document:
        return [(FG.pages, integer(len(document)))]
