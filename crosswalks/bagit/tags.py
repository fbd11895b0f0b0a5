"""A bag's text files: their names, and their lines however they were saved."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from crosswalks.job import Job
from crosswalks.limits import read_whole
from crosswalks.xml.encodings import signed_encoding

DECLARATION, INFO, FETCH, PAYLOAD = "bagit.txt", "bag-info.txt", "fetch.txt", "data/"
# Its name up to version 0.95.
OLD_INFO = "package-info.txt"
MANIFEST = re.compile(r"(tag)?manifest-([^/]+)\.txt")


class Tags(list[tuple[str, str]]):
    """Labels and values in order. A label may repeat, and its case means nothing."""

    def all(self, label: str) -> list[str]:
        return [value for written, value in self if written.lower() == label.lower() and value]

    def first(self, *labels: str) -> str:
        return next((value for label in labels for value in self.all(label)), "")

    def written(self) -> str:
        return "".join(f"{label}: {' '.join(value.split())}\n" for label, value in self if value.strip())


def lines_of(path: Path, encoding: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, numbered. Undecodable bytes stay as they are in names on disk."""
    content = read_whole(path)
    codec = signed_encoding(content) or encoding
    try:
        written = content.decode(codec, "surrogateescape")
    except UnicodeError:
        written = content.decode(codec, "replace")
    lines = re.split(r"\r\n|\r|\n", written.removeprefix("\ufeff").removesuffix("\x1a"))
    return ((number, line) for number, line in enumerate(lines, 1) if line.strip())


def read_tags(path: Path, encoding: str, job: Job) -> Tags:
    tags = Tags()
    for number, line in lines_of(path, encoding):
        place = f"{path.name}, line {number}"
        legible = line.encode(errors="surrogateescape").decode(errors="backslashreplace")
        if legible != line:
            message = f"This line is not {encoding}; its odd bytes are kept as \\xNN. Give --encoding."
            job.warn("bag-encoding", message, place)
        label, colon, value = legible.partition(":")
        if colon and not (tags and line[0] in " \t"):
            tags.append((label.strip(), value.strip()))
            continue
        if line[0] not in " \t":
            job.warn(
                "bag-tag-line", "This is not “Label: value”. It is read as part of the line above.", place
            )
        label, value = tags.pop() if tags else ("Note", "")
        tags.append((label, f"{value} {legible.strip()}".strip()))
    return tags


def is_text_encoding(name: str) -> bool:
    try:
        return bool(codecs.lookup(name)) and isinstance(b"    ".decode(name, "replace"), str)
    except (LookupError, ValueError):
        return False
