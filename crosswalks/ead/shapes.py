"""The usual ways in which an element holds a value."""

from __future__ import annotations

from copy import deepcopy

from lxml import etree
from pyoxigraph import Literal, NamedNode

from crosswalks.ead import layout
from crosswalks.ead.dialect import Context, Shape
from crosswalks.ead.marks import SPARE, mark, take_marks
from crosswalks.ead.prose import squeezed, take_text, tidy, write_lines, write_paragraphs
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element
from crosswalks.xml.writing import xml_safe
from ontology.dates import parse_date
from ontology.languages import language_tag
from ontology.model import Value
from ontology.terms import DCTERMS, FG, XSD, text

Taken = tuple[Value, str] | None

_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_UNDETERMINED = "und"


def language_of(element: Element, default: str | None) -> str | None:
    """The language that an element states for its text, as a BCP 47 tag."""
    stated = ""
    for name, value in element.items():
        if name in ("lang", "langcode", _XML_LANG):
            stated = stated or value
        elif name == SPARE and "{lang=" in value:
            stated = value.partition("{lang=")[2].partition("}")[0]
            return None if stated == _UNDETERMINED else language_tag(stated) or stated.lower()
    if not stated:
        return default
    return None if stated.strip().lower() == _UNDETERMINED else language_tag(stated) or default


def mark_language(element: Element, language: str | None) -> None:
    take_marks(element, "lang")
    mark(element, "lang", language or _UNDETERMINED)


def is_text(value: Value) -> bool:
    return isinstance(value, Literal) and (value.language is not None or value.datatype == XSD.string)


class Text(Shape):
    """The element's words. Codes are not `tagged`: they have a language only if they state one."""

    is_prose = True

    def __init__(self, *, paragraphs: bool = False, tagged: bool = True) -> None:
        self.paragraphs, self.tagged = paragraphs, tagged

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        if words := take_text(element, paragraphs=self.paragraphs, keep=keep):
            return text(words, language_of(element, context.language if self.tagged else None)), layout.TEXT
        return None

    def accepts(self, value: Value, context: Context) -> bool:
        return is_text(value)

    def write(self, element: Element, value: Value, context: Context) -> None:
        assert isinstance(value, Literal)
        self._write_words(element, value.value)
        if value.language != language_of(element, context.language if self.tagged else None):
            if value.language and self.tagged and context.dialect.state_language:
                context.dialect.state_language(element, value.language)
            else:
                mark_language(element, value.language)

    def _write_words(self, element: Element, words: str) -> None:
        if self.paragraphs:
            write_paragraphs(element, words)
        else:
            element.text = xml_safe(words)


class Lines(Text):
    """Paragraphs, in an element that can hold only line breaks."""

    def _write_words(self, element: Element, words: str) -> None:
        write_lines(element, words)


class Container(Text):
    """`<container type="box">3</container>` is “box 3”."""

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        number = take_text(element, keep=keep)
        kind = self._kind(element) if number else ""
        if not kind or number.lower().startswith(kind.lower()):
            return (Literal(number), layout.TEXT) if number else None
        return Literal(f"{kind} {number}"), f"{layout.TEXT}{len(kind) + 1}"

    def write(self, element: Element, value: Value, context: Context) -> None:
        super().write(element, value, context)
        kind, wording = self._kind(element), element.text or ""
        if kind and wording.startswith(f"{kind} "):
            element.text = wording[len(kind) + 1 :]
        else:
            element.attrib.pop("type", "")
            element.attrib.pop("localtype", "")

    @staticmethod
    def _kind(element: Element) -> str:
        return squeezed(element.get("type") or element.get("localtype") or "")


class Date(Text):
    """The wording, or `normal` if there is none. One that `counts` goes toward the unit's range."""

    fallbacks = ("@normal",)

    def __init__(self, *, counts: bool) -> None:
        super().__init__(tagged=False)
        self.counts = counts

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        wording, normal = take_text(element, keep=keep), element.get("normal", "")
        if not wording and not normal.strip():
            return None
        if self.counts:
            date = parse_date(wording, normal=normal, order=context.job.options.date_order)
            context.dates.append(date)
            if date.problem:
                context.job.warn(date.code, date.problem, context.unit.location)
        if wording:
            return Literal(wording), layout.TEXT
        if not keep:
            del element.attrib["normal"]
        return Literal(normal), "@normal"

    def write(self, element: Element, value: Value, context: Context) -> None:
        assert isinstance(value, Literal)
        super().write(element, value, context)
        date = parse_date(value.value, order=context.job.options.date_order)
        normal = "" if date.problem else date.iso
        unit = context.unit
        first, last = unit.text(FG.earliest), unit.text(FG.latest)
        is_whole_range = self.counts and first and last and len(unit.values(DCTERMS.date)) == 1
        # The unit knows better if its source had a normal form, or said which of day and month is first.
        if is_whole_range and (first, last) != (date.earliest, date.latest):
            normal = first if first == last else f"{first}/{last}"
        if normal:
            element.set("normal", normal)


class Attribute(Shape):
    """The value of one attribute."""

    def __init__(self, name: str) -> None:
        self.holder = name

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        written = squeezed(element.get(self.holder, ""))
        if not written:
            return None
        del element.attrib[self.holder]
        return Literal(written), f"@{self.holder}"

    def accepts(self, value: Value, context: Context) -> bool:
        return isinstance(value, Literal) and value.datatype == XSD.string

    def write(self, element: Element, value: Value, context: Context) -> None:
        assert isinstance(value, Literal)
        element.set(self.holder, xml_safe(value.value))


class Link(Shape):
    """An absolute address in `href` or `xlink:href`. It is written in the attribute given."""

    fallbacks = ("@href", "@xlink:href")
    skips_apart = True

    def __init__(self, attribute: str = f"{{{XLINK}}}href") -> None:
        self.attribute = attribute

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        name = "href" if element.get("href") else f"{{{XLINK}}}href"
        written = element.get(name, "")
        address = written.strip().replace(" ", "%20")
        try:
            link = NamedNode(address)
        except ValueError:
            return None
        # A drive letter is no scheme, and the other schemes are not for a page to link to.
        if not address.lower().startswith(("http:", "https:", "ftp:", "urn:", "ark:", "doi:", "hdl:")):
            return None
        tidy(element)
        if keep or address != written:
            return link, layout.KEPT
        del element.attrib[name]
        return link, "@href" if name == "href" else "@xlink:href"

    def accepts(self, value: Value, context: Context) -> bool:
        return isinstance(value, NamedNode) and value.value.startswith(("http:", "https:"))

    def write(self, element: Element, value: Value, context: Context) -> None:
        assert isinstance(value, NamedNode)
        element.attrib.pop("href", "")
        element.set(self.attribute, value.value)


class Structured(Shape):
    """A value that is worked out from a whole element. A subclass gives `value_of` and `write`."""

    def value_of(self, element: Element, context: Context) -> Value | None:
        raise NotImplementedError

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        value = self.value_of(element, context)
        if value is None:
            return None
        tidy(element)
        if keep or not self._is_as_written(element, value, context):
            return value, layout.KEPT
        element.clear(keep_tail=True)
        return value, layout.REWRITTEN

    def _is_as_written(self, element: Element, value: Value, context: Context) -> bool:
        if not self.accepts(value, context):
            return False
        written, original = etree.Element(element.tag), deepcopy(element)
        original.tail = None
        self.write(written, value, context)
        return _outline(written) == _outline(original)


def _outline(element: Element) -> list[object]:
    return [
        (inner.tag, len(inner), dict(inner.attrib), squeezed(inner.text or ""), squeezed(inner.tail or ""))
        for inner in element.iter()
    ]


class Apart(Shape):
    """No value: the element is kept as it is, and its words are no part of the text around it."""

    def take(self, element: Element, context: Context, keep: bool) -> Taken:
        return None


TEXT, CODE, NOTE = Text(), Text(tagged=False), Text(paragraphs=True)
LINES = Lines(paragraphs=True)
CONTAINER, APART = Container(tagged=False), Apart()
UNIT_DATE, OTHER_DATE = Date(counts=True), Date(counts=False)
