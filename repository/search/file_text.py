"""The text of PDF and text files, page by page. It is kept in the cache by the content's digest."""

import codecs
import json
import logging
from contextlib import closing, suppress
from pathlib import Path

from repository.characterise import PDFIUM_LOCK
from repository.disk import write_whole
from repository.objects.paths import on_disk

LONGEST_TEXT = 5_000_000
_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_GUESS_FROM = 100_000
_LETTERS_TO_A_FAULT = 5


def is_text(media_type: str) -> bool:
    """Markup is left out: its tags are not the document's words."""
    kind = media_type.partition(";")[0].strip().lower()
    return kind in ("text/plain", "text/csv", "text/markdown", "text/tab-separated-values", "text/vtt")


def pages_of(content: Path, media_type: str, cache: Path) -> list[str]:
    """A file that cannot be read has no text. Whether a file is sound is for `audit` to say."""
    try:
        if is_text(media_type):
            return [read_text(content, LONGEST_TEXT)]
        if media_type == "application/pdf":
            return _kept_pdf_pages(content, cache / "text" / content.name[:2] / f"{content.name}.json")
    except (OSError, RuntimeError) as error:
        logging.getLogger("fondsgraph").warning("The text of %s is not searchable: %s", content, error)
    return []


def read_text(content: Path, most_bytes: int) -> str:
    """The start of a text file, in whatever encoding it was saved."""
    with content.open("rb") as stream:
        start = stream.read(most_bytes)
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return start.decode("utf-32", "replace")
    if start.startswith(_WIDE_MARKS):
        return start.decode("utf-16", "replace")
    as_utf8 = codecs.getincrementaldecoder("utf-8-sig")("replace").decode(start)
    faults, beyond_ascii = as_utf8.count("\ufffd"), len(as_utf8) - len(as_utf8.encode("ascii", "ignore"))
    # A stray byte does not make it another encoding. UTF-16 with no mark shows itself by its zeros.
    if faults * _LETTERS_TO_A_FAULT <= beyond_ascii and "\0" not in as_utf8.rstrip("\0"):
        return as_utf8
    import chardet

    with suppress(LookupError):
        return start.decode(chardet.detect(start[:_GUESS_FROM])["encoding"] or "cp1252", "replace")
    return start.decode("cp1252", "replace")


def _kept_pdf_pages(content: Path, kept: Path) -> list[str]:
    with suppress(OSError, ValueError):
        return list(json.loads(kept.read_bytes()))
    pages = _pdf_pages(content)
    with suppress(OSError):
        write_whole(kept, json.dumps(pages).encode())
    return pages


def _pdf_pages(content: Path) -> list[str]:
    import pypdfium2

    pages: list[str] = []
    room = LONGEST_TEXT
    with on_disk(content) as local, PDFIUM_LOCK, pypdfium2.PdfDocument(local) as document:
        for number in range(len(document)):
            with closing(document[number]) as page, closing(page.get_textpage()) as text:
                # PDFium gives U+FFFE for a hyphen that only breaks a line.
                pages.append(text.get_text_range()[:room].replace("\ufffe", ""))
            if (room := room - len(pages[-1])) <= 0:
                break
    return pages
