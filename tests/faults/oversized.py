"""Small files that stand for far too much, and files that are simply too large. Each gives its path."""

import struct
import zipfile
from itertools import pairwise

from tests.repository.finding_aids import c, ead

TURTLE = (
    "@prefix dcterms: <http://purl.org/dc/terms/> . @prefix x: <https://example.org/> ."
    " @prefix fg: <https://w3id.org/fondsgraph/ns#> .\n"
)
_OPEN = "urn:oasis:names:tc:opendocument:xmlns"


def written(path, text):
    path.write_text(text)
    return path


def sparse(path, start, size):
    with written(path, start).open("ab") as stream:
        stream.truncate(size)
    return path


def entities(path, levels, times, text):
    names = [f"e{n}" for n in range(levels)]
    declared = "".join(f'<!ENTITY {outer} "{f"&{inner};" * times}">' for inner, outer in pairwise(names))
    return written(path, f'<!DOCTYPE ead [<!ENTITY e0 "{text}">{declared}]>' + ead(title=f"&{names[-1]};"))


def components(path, levels):
    start, end = c("Box", more="|").split("|")
    return written(path, ead(start * (levels - 1) + end * (levels - 1)))


def markup(path, levels):
    return written(path, ead(title="<emph>" * levels + "Papers" + "</emph>" * levels))


def rows(path, levels):
    lines = "".join(f"{n},{n - 1 if n else ''},Box {n}\n" for n in range(levels))
    return written(path, f"legacyId,parentId,title\n{lines}")


def parents(path, levels):
    lines = (f'x:u{n} dcterms:title "Box" ; dcterms:isPartOf x:u{n + 1} .\n' for n in range(levels))
    return written(path, TURTLE + "".join(lines))


def brackets(path, start, end, levels):
    return written(path, f'{TURTLE}x:u dcterms:title "Box" ; x:p {start * levels} x:o {end * levels} .')


def blank_nodes(path, count, kind=""):
    """Each names all the others."""
    everyone = ", ".join(f"_:b{n}" for n in range(count))
    lines = "".join(f"_:b{n} x:knows {everyone} .\n" for n in range(count))
    return written(path, f'{TURTLE}x:u {kind} dcterms:title "Box" ; x:p _:b0 .\n{lines}')


def folders(path, levels):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("a/" * levels + "aid.xml", ead())
    return path


def zips(path, levels):
    content, name = ead(), "aid.xml"
    for _ in range(levels):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr(name, content)
        content, name = path.read_bytes(), "inner.zip"
    return path


def declaring(path, size):
    """Makes a zip say that an entry is this large, which saves the time of packing so much."""
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("note.txt", "")
        archive.getinfo("note.txt").file_size = size
    return path


def many_entries(path, count):
    """Only its last records tell of them, so it is refused for them only if its list is not read."""
    content = zips(path, 1).read_bytes()
    end = content.rindex(b"PK\x05\x06")
    size, start = struct.unpack_from("<2L", content, end + 12)
    record = struct.pack("<4sQ2H2L4Q", b"PK\x06\x06", 44, 45, 45, 0, 0, count, count, size, start)
    path.write_bytes(content[:end] + record + struct.pack("<4sLQL", b"PK\x06\x07", 0, end, 1) + content[end:])
    return path


def nested_json(path, levels):
    return written(path, '{"@context": {}, "a": ' + "[" * levels + "]" * levels + "}")


def zip_in_zip(path, size):
    """The inner one would be allowed by itself."""
    inner = path.with_name("inner.zip")
    zipfile.ZipFile(inner, "w").close()
    with zipfile.ZipFile(path, "w") as archive:
        archive.write(declaring(inner, size), inner.name)
    return path


def workbook(path, *cells):
    from openpyxl import Workbook

    book = Workbook()
    book.active.append(["Reference code", "Title"])
    book.active.append(["F", "Papers"])
    for place in cells:
        book.active[place] = "stray"
    book.save(path)
    return path


def repeated_cells(path, rows):
    row = (
        '<table:table-row table:number-rows-repeated="16000"><table:table-cell'
        ' table:number-columns-repeated="16000"><text:p>Title</text:p></table:table-cell></table:table-row>'
    )
    prefixes = " ".join(f'xmlns:{name}="{_OPEN}:{name}:1.0"' for name in ("office", "table", "text"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        table = f"<table:table>{row * rows}</table:table>"
        archive.writestr("content.xml", f"<office:document {prefixes}>{table}</office:document>")
    return path
