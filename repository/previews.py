"""Pictures of scans and PDF pages that a browser can show, kept in the cache by the content's digest."""

import io
import secrets
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ontology.findings import UnavailableError, refusal
from ontology.model import Described
from ontology.terms import DCTERMS, FG
from repository.characterise import PDFIUM_LOCK, opened_image, tiff_pages
from repository.objects.paths import on_disk

if TYPE_CHECKING:
    from PIL.Image import Image

# The longer side, in pixels.
SIZES = {"thumbnail": 360, "screen": 1600}
_PDF_ZOOM = 3200
_HUGE_PAGE_ZOOM = 9000
_ORIENTATION, _TURNED = 274, (5, 6, 7, 8)
# Pillow decodes a whole page at once, and refuses one that is much larger.
_MOST_PIXELS = 170_000_000
# A decoded scan can take a gigabyte.
_DECODING = threading.Semaphore(2)


def is_pdf(file: Described) -> bool:
    return file.text(DCTERMS.format) == "application/pdf"


def has_picture(file: Described) -> bool:
    """Only what was measured when it was stored: the rest is damaged, or no raster image."""
    if is_pdf(file):
        return bool(file.values(FG.pages))
    kind = file.text(DCTERMS.format)
    return bool(file.values(FG.width)) and not kind.startswith("video/") and "svg" not in kind


def preview(content: Path, page: int, size: str, cache: Path, *, pdf: bool) -> bytes:
    """A JPEG of one page, counted from 1. It holds none of the original's embedded metadata."""
    kept = cache / "previews" / content.name[:2] / f"{content.name}-{page}-{size}.jpg"
    with suppress(OSError):
        return kept.read_bytes()
    made = io.BytesIO()
    with decoded_page(content, page, SIZES[size], pdf=pdf) as picture:
        picture.save(made, "JPEG", quality=85)
    with suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        draft = kept.with_suffix(f".{secrets.token_hex(4)}")
        draft.write_bytes(made.getvalue())
        draft.replace(kept)
    return made.getvalue()


@contextmanager
def decoded_page(content: Path, page: int, side: int, *, pdf: bool) -> Iterator["Image"]:
    """Upright, in eight bits, and no longer than `side`. Others wait until the block ends."""
    try:
        with on_disk(content) as local, _DECODING:
            picture = (_pdf_page if pdf else _scan_page)(local, page, side)
            picture.info = {}
            yield picture
    except UnavailableError:
        raise
    except Exception as error:  # Decoders raise all manner of things on a damaged file.
        raise refusal("no-preview", f"Page {page} cannot be shown ({error}).", content.name) from None


@lru_cache(maxsize=4096)
def page_sizes(content: Path, *, pdf: bool) -> list[tuple[int, int]]:
    """The largest size at which each page is shown, up to the first whose header cannot be read."""
    sizes = []
    try:
        for width, height in _pdf_sizes(content) if pdf else _scan_sizes(content):
            side = _PDF_ZOOM if pdf else _HUGE_PAGE_ZOOM if width * height > _MOST_PIXELS else 0
            scale = side / max(width, height) or 1
            sizes.append((max(1, round(width * scale)), max(1, round(height * scale))))
    except (UnavailableError, FileNotFoundError):
        # These may be put right, so they must not be remembered.
        raise
    except Exception:  # As in `decoded_page`.
        pass
    return sizes


def _pdf_sizes(content: Path) -> list[tuple[float, float]]:
    import pypdfium2

    with on_disk(content) as local, PDFIUM_LOCK, pypdfium2.PdfDocument(local) as document:
        return [document.get_page_size(index) for index in range(len(document))]


def _scan_sizes(content: Path) -> Iterator[tuple[float, float]]:
    from PIL.Image import Image

    with opened_image(content) as image:
        if image is not None and image.format == "TIFF":
            # Pillow gives the size of a TIFF upright already.
            yield from (image.size for _ in tiff_pages(image))
        elif image is not None:
            # The plugin for PNG would decode the whole picture in search of EXIF.
            is_turned = Image.getexif(image).get(_ORIENTATION) in _TURNED
            yield (image.height, image.width) if is_turned else image.size


def _pdf_page(content: Path, number: int, side: int) -> "Image":
    import pypdfium2

    with PDFIUM_LOCK, pypdfium2.PdfDocument(content) as document, closing(document[number - 1]) as page:
        with closing(page.render(scale=min(side, _PDF_ZOOM) / max(page.get_size()))) as bitmap:
            picture: Image = bitmap.to_pil().convert("RGB")
        return picture


def _scan_page(content: Path, number: int, side: int) -> "Image":
    from PIL import ImageOps

    with opened_image(content) as image:
        if image is None:
            raise ValueError("it is not an image")
        frames = list(tiff_pages(image))
        if frames:
            image.seek(frames[number - 1])
        image.draft(None, (side, side))
        if image.width * image.height > _MOST_PIXELS:
            return _huge_page(content, image.tell(), side)
        picture = _in_eight_bits(ImageOps.exif_transpose(image))
    picture.thumbnail((side, side))
    return picture


def _huge_page(content: Path, frame: int, side: int) -> "Image":
    """With the `vips` extra, which reads a strip at a time."""
    import pyvips
    from PIL import Image

    source = f"{content}[page={frame}]" if frame else str(content)
    small = pyvips.Image.thumbnail(source, side, size="down").colourspace("srgb")
    return Image.open(io.BytesIO(small.jpegsave_buffer(Q=95, background=[255])))


def _in_eight_bits(picture: "Image") -> "Image":
    from PIL import Image

    if picture.mode.startswith(("I", "F")):
        # Pillow's own conversion clips deep grey to white.
        deep = picture.convert("F")
        brightest: float = deep.getextrema()[1]  # type: ignore[assignment]  # one band gives two numbers
        white = next((top for top in (1, 255, 4095, 65_535) if brightest <= top), brightest)
        return deep.point(lambda sample: sample * (255 / white)).convert("L")
    if picture.has_transparency_data:
        paper = Image.new("RGBA", picture.size, "white")
        return Image.alpha_composite(paper, picture.convert("RGBA")).convert("RGB")
    return picture if picture.mode in ("L", "RGB") else picture.convert("L" if picture.mode == "1" else "RGB")
