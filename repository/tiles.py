"""A page cut into tiles at every halving of its size, so that any part comes without decoding it again."""

import io
import math
import secrets
import threading
import zipfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TYPE_CHECKING

from repository.previews import decoded_page

if TYPE_CHECKING:
    from PIL.Image import Image

TILE = 512
Box = tuple[int, int, int, int]
# A viewer asks for many tiles of a page at once, and only the first request should cut them.
_CUTTING = [threading.Lock() for _ in range(16)]


@dataclass(frozen=True, slots=True)
class Pyramid:
    """Page `page` of the content, counted from 1, scaled to `width` and `height`."""

    content: Path
    page: int
    is_pdf: bool
    width: int
    height: int
    cache: Path

    @property
    def factors(self) -> list[int]:
        """By how much each level is reduced. The last fits in one tile."""
        halvings = max(0, math.ceil(math.log2(max(self.width, self.height) / TILE)))
        return [1 << level for level in range(halvings + 1)]

    def size_at(self, factor: int) -> tuple[int, int]:
        return math.ceil(self.width / factor), math.ceil(self.height / factor)

    def region(self, box: Box, size: tuple[int, int]) -> "Image":
        """Raises FondsgraphError if the page cannot be decoded."""
        from PIL import Image

        reduction = min((box[2] - box[0]) / max(size[0] - 1, 0.5), (box[3] - box[1]) / max(size[1] - 1, 0.5))
        factor = max(factor for factor in self.factors if factor <= max(reduction, 1))
        left, top = box[0] // factor, box[1] // factor
        right, bottom = math.ceil(box[2] / factor), math.ceil(box[3] / factor)
        picture = Image.new("RGB", (right - left, bottom - top))
        with self._tiles() as tiles:
            for y in range(top - top % TILE, bottom, TILE):
                for x in range(left - left % TILE, right, TILE):
                    with Image.open(io.BytesIO(tiles.read(f"{factor}/{x},{y}"))) as tile:
                        picture.paste(tile, (x - left, y - top))
        return picture if picture.size == size else picture.resize(size, Image.Resampling.LANCZOS)

    def _tiles(self) -> zipfile.ZipFile:
        name = f"{self.content.name}-{self.page}-{self.width}x{self.height}.zip"
        kept = self.cache / "tiles" / name[:2] / name
        with suppress(OSError, zipfile.BadZipFile):
            return zipfile.ZipFile(kept)
        with _CUTTING[hash(name) % len(_CUTTING)]:
            with suppress(OSError, zipfile.BadZipFile):
                return zipfile.ZipFile(kept)
            self._cut(made := io.BytesIO())
            with suppress(OSError):
                kept.parent.mkdir(parents=True, exist_ok=True)
                draft = kept.with_suffix(f".{secrets.token_hex(4)}")
                draft.write_bytes(made.getbuffer())
                draft.replace(kept)
        return zipfile.ZipFile(made)

    def _cut(self, stream: IO[bytes]) -> None:
        side = max(self.width, self.height)
        with (
            decoded_page(self.content, self.page, side, pdf=self.is_pdf) as picture,
            zipfile.ZipFile(stream, "w") as tiles,
        ):
            for factor in self.factors:
                width, height = self.size_at(factor)
                picture = picture if picture.size == (width, height) else picture.resize((width, height))
                for y in range(0, height, TILE):
                    for x in range(0, width, TILE):
                        tile = picture.crop((x, y, min(x + TILE, width), min(y + TILE, height)))
                        tile.save(encoded := io.BytesIO(), "JPEG", quality=92, subsampling=0)
                        tiles.writestr(f"{factor}/{x},{y}", encoded.getvalue())
