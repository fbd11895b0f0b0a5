"""The region, size, rotation and quality of an image request."""

import re
from typing import TYPE_CHECKING

from werkzeug.exceptions import BadRequest
from werkzeug.exceptions import NotImplemented as NotOffered

from repository.tiles import Box

if TYPE_CHECKING:
    from PIL.Image import Image

# The most pixels in one answer, and the longest side. Tiles reach all of a larger scan.
MAX_AREA, MAX_SIDE = 16_000_000, 16_000
QUALITIES = {"default": "RGB", "color": "RGB", "gray": "L", "bitonal": "1"}
_WHOLE, _DECIMAL = "[0-9]{1,9}", r"[0-9]{1,9}(?:\.[0-9]{1,20})?"


def region_of(written: str, width: int, height: int) -> Box:
    if written == "full":
        return 0, 0, width, height
    if written == "square":
        side = min(width, height)
        x, y, w, h = (width - side) // 2, (height - side) // 2, side, side
    elif re.fullmatch(",".join([_WHOLE] * 4), written):
        x, y, w, h = map(int, written.split(","))
    elif re.fullmatch("pct:" + ",".join([_DECIMAL] * 4), written):
        shares = zip(written[4:].split(","), (width, height) * 2, strict=True)
        x, y, w, h = (round(float(share) * whole / 100) for share, whole in shares)
    else:
        raise BadRequest
    if not (w and h and x < width and y < height):
        raise BadRequest
    return x, y, min(x + w, width), min(y + h, height)


def size_of(written: str, box: Box) -> tuple[int, int]:
    width, height = box[2] - box[0], box[3] - box[1]
    plain = written.removeprefix("^")
    if plain == "max":
        size = _fitted(width, height, 1)
    elif re.fullmatch(f"!{_WHOLE},{_WHOLE}", plain):
        most_w, most_h = map(int, plain[1:].split(","))
        scale = min(most_w / width, most_h / height)
        size = _fitted(width, height, scale if plain != written else min(scale, 1))
    elif re.fullmatch(f"pct:{_DECIMAL}", plain):
        size = round(width * float(plain[4:]) / 100), round(height * float(plain[4:]) / 100)
    elif plain != "," and (found := re.fullmatch(f"({_WHOLE})?,({_WHOLE})?", plain)):
        w = int(found[1]) if found[1] else max(1, round(int(found[2]) * width / height))
        size = w, int(found[2]) if found[2] else max(1, round(w * height / width))
    else:
        raise BadRequest
    if size[0] > width or size[1] > height:
        raise BadRequest if plain == written else NotOffered
    if not min(size) or not is_allowed(size):
        raise BadRequest
    return size


def is_allowed(size: tuple[int, int]) -> bool:
    return size[0] * size[1] <= MAX_AREA and max(size) <= MAX_SIDE


def _fitted(width: int, height: int, scale: float) -> tuple[int, int]:
    """As near to this scale as the limits allow."""
    size = max(1, round(width * scale)), max(1, round(height * scale))
    if scale and is_allowed(size):
        return size
    scale = min(scale, (MAX_AREA / (width * height)) ** 0.5, MAX_SIDE / max(width, height))
    return (max(1, int(width * scale)), max(1, int(height * scale))) if scale else (0, 0)


def rotation_of(written: str) -> tuple[bool, int]:
    """Whether to mirror, and the degrees to turn clockwise after that."""
    if not re.fullmatch(f"!?{_DECIMAL}", written) or (degrees := float(written.lstrip("!"))) > 360:
        raise BadRequest
    if degrees % 90:
        raise NotOffered
    return written.startswith("!"), int(degrees)


def finished(picture: "Image", rotation: tuple[bool, int], quality: str) -> "Image":
    from PIL import Image, ImageOps

    mirrored, degrees = rotation
    picture = (ImageOps.mirror(picture) if mirrored else picture).rotate(-degrees, expand=True)
    return picture.convert(QUALITIES[quality], dither=Image.Dither.NONE)
