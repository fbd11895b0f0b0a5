import struct
import zlib

import pytest
from PIL import Image

from ontology.model import Part
from ontology.terms import DCTERMS, FG
from repository.characterise import characterise


@pytest.fixture
def stored(tmp_path):
    """Like a stored file, it has no suffix."""
    return tmp_path / "0a1b2c"


def facts(path, name):
    found = Part(characterise(path, name))
    return [found.text(term) for term in (DCTERMS.format, FG.pronom, FG.width, FG.height, FG.pages)]


def test_an_image_is_known_by_its_content_not_its_name(stored):
    Image.new("RGB", (30, 20)).save(stored, "JPEG")
    assert facts(stored, "scan.png") == ["image/jpeg", "fmt/43", "30", "20", ""]


def test_the_pages_of_a_tiff_leave_out_its_thumbnail(stored):
    page, thumbnail = Image.new("L", (30, 20)), Image.new("L", (3, 2))
    thumbnail.encoderinfo = {"tiffinfo": {254: 1}}
    page.save(stored, "TIFF", save_all=True, append_images=[thumbnail, page])
    assert facts(stored, "scan.tif") == ["image/tiff", "fmt/353", "30", "20", "2"]


def test_the_pages_of_a_pdf_are_counted(stored):
    page = Image.new("L", (30, 20))
    page.save(stored, "PDF", save_all=True, append_images=[page, page])
    assert facts(stored, "מכתב.pdf") == ["application/pdf", "fmt/18", "", "", "3"]


def test_a_scan_beyond_pillows_guard_is_measured(stored):
    Image.new("1", (1, 1)).save(stored, "PNG")
    content = stored.read_bytes()
    header = b"IHDR" + struct.pack(">II", 40_000, 30_000) + content[24:29]
    stored.write_bytes(content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:])
    assert facts(stored, "map.png")[2:4] == ["40000", "30000"]


def test_the_suffix_tells_formats_that_have_no_signature(stored):
    stored.write_text("a,b\n1,2\n")
    assert facts(stored, "list.CSV")[:2] == ["text/csv", "x-fmt/18"]


def test_a_suffix_that_the_content_belies_is_not_believed(stored):
    stored.write_bytes(bytes(range(256)))
    assert facts(stored, "scan.tif") == ["application/octet-stream", "", "", "", ""]


@pytest.mark.parametrize(
    "content", [None, b"", b"II*\0\xff\xff\xff\xff", b"%PDF-1.4\n%%EOF", b"\x89PNG\r\n\x1a\n"]
)
def test_a_damaged_or_absent_file_has_a_type_and_no_measures(stored, content):
    if content is not None:
        stored.write_bytes(content)
    media_type, _, *measures = facts(stored, "bad\udcff name")
    assert "/" in media_type
    assert measures == ["", "", ""]
