"""One of a unit's files, opened at a page, with the way to the pages and files around it."""

from dataclasses import dataclass
from functools import cached_property

from flask import abort
from pyoxigraph import NamedNode

from ontology.graph import number_in
from ontology.iris import slug_of
from ontology.model import Resource
from ontology.preservation import sha256_of
from ontology.terms import DCTERMS, FG, PREMIS
from repository.previews import has_picture, is_pdf
from repository.search.file_text import is_text, read_text
from web.availability import may_copy
from web.description import Description, Row
from web.events import Event, events_of
from web.paging import number_asked
from web.reading import Reading
from web.text import Text

_STRIP = 24
_TEXT_SHOWN = 100_000
_NOT_LISTED = (PREMIS.fixity, PREMIS.originalName, FG.position, FG.closure, FG.layout)
_SIZE_UNITS = ("B", "kB", "MB", "GB", "TB")


@dataclass(frozen=True, slots=True)
class Thumbnail:
    name: Text
    href: str
    picture: str
    suffix: str
    is_current: bool


class Viewer:
    """With `file`, it is on that file's own page. Without, it is on the unit's, and `?file=` chooses."""

    def __init__(self, reading: Reading, trail: list[Resource], file: NamedNode | None = None) -> None:
        self._reading, self._unit, self._on_own_page = reading, trail[-1], file is not None
        places = {iri: reading.glimpse(iri, FG.position) for iri in self._unit.links(FG.file)}
        self._files = sorted(places, key=lambda iri: (number_in(places[iri], FG.position), iri.value))
        self.count = len(self._files)
        self.number = self._files.index(file) + 1 if file else number_asked("file")
        if self.number > self.count:
            abort(404)
        self.file = reading.record(self._files[self.number - 1])
        self.name, self.href = reading.name(self.file.iri), reading.href(self.file.iri)
        self.kind = kind_of(reading, self.file)
        self.leaf, self.leaves = number_asked("leaf"), leaves_of(self.file)
        if self.leaf > self.leaves:
            abort(404)
        self.may_copy = may_copy(self.file, trail)
        self.sha256, self.is_pdf = sha256_of(self.file), is_pdf(self.file)

    def picture(self, size: str) -> str:
        return f"{self.href}/{size}/{self.leaf}.jpg"

    def image_service(self) -> str:
        return f"{self._reading.root}/iiif/{slug_of(self.file.iri)}/{self.leaf}"

    def previous(self) -> str:
        if self.leaf > 1:
            return self._href(self.number, self.leaf - 1)
        if self.number == 1:
            return ""
        return self._href(self.number - 1, leaves_of(self._reading.record(self._files[self.number - 2])))

    def next(self) -> str:
        if self.leaf < self.leaves:
            return self._href(self.number, self.leaf + 1)
        return self._href(self.number + 1) if self.number < self.count else ""

    def thumbnails(self) -> list[Thumbnail]:
        start = max(0, min(self.number - _STRIP // 2, self.count - _STRIP))
        thumbnails = []
        for number, iri in enumerate(self._files[start : start + _STRIP], start + 1):
            file = self._reading.record(iri)
            name = self._reading.name(iri).unlinked()
            suffix = name.words.rpartition(".")[2][:5]
            picture = thumbnail_of(self._reading, file)
            thumbnails.append(Thumbnail(name, self._href(number), picture, suffix, number == self.number))
        return thumbnails

    def text(self) -> str:
        content = self._reading.view.content(self.file)
        if content is None or not content.is_file():
            return ""
        return read_text(content, _TEXT_SHOWN) + (" …" if content.stat().st_size > _TEXT_SHOWN else "")

    def size(self) -> str:
        size = float(number_in(self.file, PREMIS.size))
        power = min((len(f"{size:.0f}") - 1) // 3, len(_SIZE_UNITS) - 1)
        return f"{size / 1000**power:.3g} {_SIZE_UNITS[power]}".replace("1e+03", "1000")

    def elsewhere(self) -> Text:
        address = self.file.text(FG.heldElsewhere)
        try:
            return Text(address, "", self._reading.href(NamedNode(address)))
        except ValueError:
            return Text(address)

    def rows(self) -> list[Row]:
        return Description(self._reading, self.file).all_rows(_NOT_LISTED)

    @cached_property
    def events(self) -> list[Event]:
        return events_of(self._reading, self.file.iri)

    def last_check(self) -> Event | None:
        return next((event for event in self.events if event.kind == "fixity check"), None)

    def _href(self, number: int, leaf: int = 1) -> str:
        if self._on_own_page:
            return f"{self._reading.href(self._files[number - 1])}?leaf={leaf}#viewer"
        return f"{self._reading.href(self._unit.iri)}?file={number}&leaf={leaf}#viewer"


def kind_of(reading: Reading, file: Resource) -> str:
    """How it is shown: picture, audio, video, text, other, or elsewhere if the archive has no content."""
    media_type = file.text(DCTERMS.format)
    if reading.view.content(file) is None:
        return "elsewhere"
    if has_picture(file):
        return "picture"
    if media_type.startswith(("audio/", "video/")):
        return media_type.partition("/")[0]
    if media_type in ("application/mp4", "application/ogg"):
        return "video"
    return "text" if is_text(media_type) else "other"


def leaves_of(file: Resource) -> int:
    return max(number_in(file, FG.pages), 1) if has_picture(file) else 1


def thumbnail_of(reading: Reading, file: Resource) -> str:
    return f"{reading.href(file.iri)}/thumbnail/1.jpg" if kind_of(reading, file) == "picture" else ""


def cover_of(reading: Reading, unit: Resource) -> str:
    """The thumbnail of the unit's first picture, if that is among its first few files."""
    places = {iri: number_in(reading.glimpse(iri, FG.position), FG.position) for iri in unit.links(FG.file)}
    files = map(reading.record, sorted(places, key=places.__getitem__)[:4])
    return next((picture for file in files if (picture := thumbnail_of(reading, file))), "")
