import random
import struct
import sys
import zlib

import pytest
from PIL import Image, ImageCms, ImageSequence

from ontology.findings import FondsgraphError
from repository.conversion import convert_image

PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


@pytest.fixture
def source(tmp_path):
    return tmp_path / "source"


@pytest.fixture
def target(tmp_path):
    return tmp_path / "target"


def noise(mode, size=(16, 9)):
    length = len(Image.new(mode, size).tobytes())
    return Image.frombytes(mode, size, random.Random(mode).randbytes(length))


def deep_colour_png(samples):
    """One row of 48-bit pixels, which Pillow cannot write."""
    header = struct.pack(">IIBBBBB", len(samples) // 3, 1, 16, 2, 0, 0, 0)
    row = zlib.compress(struct.pack(f">B{len(samples)}H", 0, *samples))
    chunks = (b"IHDR" + header, b"IDAT" + row, b"IEND")
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def refusal_code(source, target, to):
    with pytest.raises(FondsgraphError) as refused:
        convert_image(source, target, to)
    assert not target.exists()
    return refused.value.findings[0].code


@pytest.mark.parametrize("mode", ["1", "L", "LA", "I;16", "RGB", "RGBA"])
@pytest.mark.parametrize(("saved_as", "to"), [("PNG", "tiff"), ("TIFF", "png")])
def test_samples_profile_and_resolution_are_kept(source, target, mode, saved_as, to):
    noise(mode).save(source, saved_as, icc_profile=PROFILE, dpi=(600, 300))
    assert convert_image(source, target, to).startswith("Pillow ")
    with Image.open(target) as copy:
        assert (copy.format, copy.mode, copy.tobytes()) == (to.upper(), mode, noise(mode).tobytes())
        assert copy.info["icc_profile"] == PROFILE
        assert tuple(map(float, copy.info["dpi"])) == pytest.approx((600, 300), abs=0.02)


@pytest.mark.parametrize(("mode", "saved_as"), [("I;16B", "TIFF"), ("I;16", "PPM"), ("I;16", "JPEG2000")])
@pytest.mark.parametrize("to", ["tiff", "png"])
def test_16_bit_grey_is_kept_however_it_was_stored(source, target, mode, saved_as, to):
    Image.new(mode, (4, 4), 0xABCD).save(source, saved_as)
    convert_image(source, target, to)
    with Image.open(target) as copy:
        assert copy.getpixel((1, 1)) == 0xABCD


def test_each_page_keeps_its_own_size_mode_and_resolution(source, target):
    first, second = noise("CMYK"), noise("1", (8, 20))
    second.encoderinfo = {"dpi": (200, 200)}
    first.save(source, "TIFF", save_all=True, append_images=[second], dpi=(400, 400))
    convert_image(source, target, "tiff")
    with Image.open(target) as copy:
        pages = [(page.tobytes(), page.info["dpi"]) for page in ImageSequence.Iterator(copy)]
    assert pages == [(first.tobytes(), (400, 400)), (second.tobytes(), (200, 200))]


def test_no_resolution_is_made_up(source, target):
    noise("L").save(source, "TIFF")
    convert_image(source, target, "png")
    with Image.open(target) as copy:
        assert "dpi" not in copy.info


@pytest.mark.parametrize("to", ["tiff", "png"])
def test_a_transparent_colour_stays_transparent(source, target, to):
    image = Image.new("P", (2, 1))
    image.putpalette([255, 0, 0, 0, 0, 255])
    image.putpixel((1, 0), 1)
    image.save(source, "GIF", transparency=1)
    convert_image(source, target, to)
    with Image.open(target) as copy:
        assert copy.convert("RGBA").getchannel("A").tobytes() == b"\xff\x00"


@pytest.mark.parametrize("saved_as", ["JPEG", "TIFF"])
def test_a_photograph_stays_upright(source, target, saved_as):
    tags = Image.Exif()
    tags[274] = 6
    noise("RGB").save(source, saved_as, exif=tags)
    convert_image(source, target, "png")
    with Image.open(target) as copy:
        assert (copy.size, copy.getexif().get(274)) == ((9, 16), None)


@pytest.mark.parametrize(
    ("mode", "saved_as", "frames", "to"),
    [("L", "TIFF", 2, "png"), ("CMYK", "JPEG", 1, "png"), ("I", "TIFF", 1, "png"), ("L", "GIF", 2, "tiff")],
)
def test_what_the_target_cannot_hold_is_refused(source, target, mode, saved_as, frames, to):
    more = {"save_all": True, "append_images": [Image.new(mode, (16, 9))]} if frames > 1 else {}
    noise(mode).save(source, saved_as, **more)
    assert refusal_code(source, target, to) == "conversion-would-lose"


def test_16_bit_colour_is_refused_without_libvips(source, target, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvips", None)
    source.write_bytes(deep_colour_png([1, 258, 65_534]))
    assert refusal_code(source, target, "tiff") == "conversion-would-lose"


def test_16_bit_colour_is_kept_with_libvips(source, target, tmp_path):
    pyvips = pytest.importorskip("pyvips")
    source.write_bytes(deep_colour_png([1, 258, 65_534]))
    assert convert_image(source, target, "tiff").startswith("libvips ")
    assert convert_image(target, tmp_path / "back", "png").startswith("libvips ")
    assert pyvips.Image.new_from_file(str(tmp_path / "back"))(0, 0) == [1, 258, 65_534]


def test_a_damaged_image_and_a_text_are_refused(source, target):
    noise("RGB", (64, 64)).save(source, "PNG")
    source.write_bytes(source.read_bytes()[:2000])
    assert refusal_code(source, target, "tiff") == "image-unreadable"
    source.write_text("A letter")
    assert refusal_code(source, target, "tiff") == "image-unreadable"
