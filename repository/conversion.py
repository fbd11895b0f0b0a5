"""Images to TIFF or PNG, with every page and sample kept. What cannot be kept is a refusal."""

import hashlib
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import PIL
from PIL import ExifTags, Image, ImageOps, TiffImagePlugin
from PIL.ImageFile import ImageFile

from ontology.findings import FondsgraphError, refusal
from repository.characterise import opened_image, tiff_pages

SUFFIXES = {"tiff": ".tif", "png": ".png"}

# Pillow reads layered PSD and deep AVIF only in part.
_CONVERTIBLE = ("TIFF", "PNG", "JPEG", "MPO", "JPEG2000", "GIF", "BMP", "WEBP", "PPM", "PCX")
_PNG_MODES = ("1", "L", "LA", "I;16", "P", "RGB", "RGBA")
_JPEG2000_SIZE_MARKER = b"\xff\x4f\xff\x51"
_TAG = ExifTags.Base


@dataclass(frozen=True, slots=True)
class _Page:
    pixels: Image.Image
    profile: bytes | None
    dpi: tuple[float, float] | None

    def fingerprint(self) -> tuple[object, ...]:
        shown = self.pixels.convert("RGBA") if self.pixels.mode == "P" else self.pixels
        return shown.mode, shown.size, hashlib.sha256(shown.tobytes()).digest(), self.profile


def convert_image(source: Path, target: Path, to: str) -> str:
    """Write `target`, and give the name and version of the tool that did. A refusal leaves no file."""
    if to not in SUFFIXES:
        raise refusal("unknown-image-format", f"Images are converted to tiff or png, not “{to}”.")
    try:
        with warnings.catch_warnings(action="ignore"):
            return _convert(source, target, to)
    except FondsgraphError:
        target.unlink(missing_ok=True)
        raise
    except Exception as error:  # Decoders raise all manner of things on a damaged file.
        target.unlink(missing_ok=True)
        reason = " ".join(str(error).split())
        message = f"The image cannot be converted ({reason}). Use another tool, and record its result."
        raise refusal("image-unreadable", message) from None


def _convert(source: Path, target: Path, to: str) -> str:
    with opened_image(source) as image:
        if image is None or image.format not in _CONVERTIBLE:
            message = (
                "This is not an image that can be converted here. Use another tool, and record its result."
            )
            raise refusal("image-unreadable", message)
        if image.format not in ("TIFF", "MPO") and getattr(image, "is_animated", False):
            raise _loss("its animation")
        frames = list(tiff_pages(image)) or [0]
        if to == "png" and len(frames) > 1:
            raise _loss(f"all but the first of its {len(frames)} pages", "Convert it to TIFF.")
        if to == "png" and image.mode in ("CMYK", "LAB", "F"):
            raise _loss(f"its {image.mode} samples", "Convert it to TIFF.")
        if any(_is_beyond_pillow(page, source) for page in _turned_to(image, frames)):
            return _convert_with_vips(source, target, to, frames)
        written = _write((_page_of(page, to) for page in _turned_to(image, frames)), target, to)
    with opened_image(target) as copy:
        pages = _turned_to(copy, list(tiff_pages(copy)) or [0]) if copy else ()
        if written != [_page_of(page, to).fingerprint() for page in pages]:
            raise _loss("pixel values or its colour profile")
    return f"Pillow {PIL.__version__}"


def _loss(what: str, remedy: str = "Use another tool, and record its result.") -> FondsgraphError:
    return refusal("conversion-would-lose", f"Converting this image would lose {what}. {remedy}")


def _turned_to(image: ImageFile, frames: list[int]) -> Iterator[ImageFile]:
    for frame in frames:
        image.seek(frame)
        yield image


def _is_beyond_pillow(image: ImageFile, source: Path) -> bool:
    """Pillow silently cuts colour to 8 bits a sample and drops extra channels, and guards against size."""
    if Image.MAX_IMAGE_PIXELS and image.width * image.height > 2 * Image.MAX_IMAGE_PIXELS:
        return True
    bands = len(image.getbands())
    if image.format == "TIFF" and image.getexif().get(_TAG.SamplesPerPixel, 1) > bands:
        return True
    return bands > 1 and _has_deep_samples(image, source)


def _has_deep_samples(image: ImageFile, source: Path) -> bool:
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        return bool(max(image.tag_v2.get(_TAG.BitsPerSample, (1,))) > 8)
    if image.format == "JPEG2000":
        with source.open("rb") as stream:
            size_segment = stream.read(1 << 24).partition(_JPEG2000_SIZE_MARKER)[2]
        return size_segment[38] & 0x7F >= 8
    decoding: Any = image.tile[0].args if image.tile else ""
    if image.format == "PPM" and isinstance(decoding, tuple):
        return bool(decoding[-1] > 255)
    return image.format == "PNG" and ";16" in str(decoding)


def _page_of(image: ImageFile, to: str) -> _Page:
    profile, dpi = image.info.get("icc_profile"), image.info.get("dpi")
    tags = image.getexif()
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        # Pillow lets one page's profile stand for the next, and makes up a resolution of 1.
        profile = image.tag_v2.get(_TAG.InterColorProfile)
        dpi = dpi if _TAG.XResolution in tags and tags.get(_TAG.ResolutionUnit) != 1 else None
    dpi = (float(dpi[0]), float(dpi[1])) if dpi and dpi[0] > 0 and dpi[1] > 0 else None
    if dpi and tags.get(_TAG.Orientation) in (5, 6, 7, 8):
        dpi = dpi[1], dpi[0]
    pixels = _in_writable_mode(ImageOps.exif_transpose(image), to)
    pixels.info = {key: value for key, value in pixels.info.items() if key == "transparency"}
    return _Page(pixels, profile or None, dpi)


def _in_writable_mode(pixels: Image.Image, to: str) -> Image.Image:
    if pixels.mode == "I;16B":
        pixels = Image.frombytes("I;16", pixels.size, pixels.tobytes(), "raw", "I;16B")
    elif pixels.mode == "I" and (narrow := pixels.convert("I;16")).convert("I").tobytes() == pixels.tobytes():
        pixels = narrow
    # TIFF has no transparent colour, only an alpha channel.
    if pixels.mode == "PA" or (to == "tiff" and pixels.has_transparency_data):
        if pixels.mode == "I;16":
            raise _loss("its transparent colour", "Convert it to PNG.")
        pixels = pixels.convert("LA" if pixels.mode in ("1", "L", "LA") else "RGBA")
    if to == "png" and pixels.mode not in _PNG_MODES:
        raise _loss(f"its {pixels.mode} samples", "Convert it to TIFF.")
    return pixels


def _write(pages: Iterator[_Page], target: Path, to: str) -> list[tuple[object, ...]]:
    """Only one page is in memory at a time. Gives each page's fingerprint."""
    if to == "png":
        page = next(pages)
        page.pixels.save(target, "PNG", **_settings(page))
        return [page.fingerprint()]
    written = []
    with target.open("w+b") as stream, TiffImagePlugin.AppendingTiffWriter(stream) as tiff:
        for page in pages:
            page.pixels.save(tiff, "TIFF", compression="tiff_adobe_deflate", **_settings(page))
            tiff.newFrame()
            written.append(page.fingerprint())
    return written


def _settings(page: _Page) -> dict[str, Any]:
    return {key: value for key, value in (("icc_profile", page.profile), ("dpi", page.dpi)) if value}


def _convert_with_vips(source: Path, target: Path, to: str, frames: list[int]) -> str:
    try:
        import pyvips
    except (ImportError, OSError):
        remedy = "Install libvips, which can convert it: pip install 'fondsgraph[vips]'."
        raise _loss("depth or channels, or take too much memory", remedy) from None
    if frames != list(range(len(frames))):
        raise _loss("the order of its pages")
    pages = {"n": len(frames)} if len(frames) > 1 else {}
    image = pyvips.Image.new_from_file(str(source), fail_on="truncated", revalidate=True, **pages)
    if to == "png":
        image.pngsave(str(target), bitdepth=8 if image.format == "uchar" else 16)
    else:
        is_big = image.width * image.height * image.bands > 1 << 30
        image.tiffsave(str(target), compression="deflate", bigtiff=is_big)
    copy = pyvips.Image.new_from_file(str(target), revalidate=True, **pages)
    if (copy.bands, copy.format) != (image.bands, image.format) or (copy != image).max():
        raise _loss("pixel values")
    return "libvips " + ".".join(str(pyvips.version(part)) for part in range(3))
