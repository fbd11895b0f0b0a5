"""Marked-up text as one plain value, and back.

Taking the text leaves the length of each run in its place (`12.`), so that the same value fills the
same markup again.
"""

import re
from collections.abc import Iterator

from lxml import etree

from crosswalks.ead.layout import is_set_apart
from crosswalks.xml.trees import Element, has_own_text, is_blank
from crosswalks.xml.writing import xml_safe

_NOTES = """odd scopecontent bioghist custodhist acqinfo appraisal accruals arrangement fileplan
    accessrestrict userestrict phystech otherfindaid originalsloc altformavail relatedmaterial
    separatedmaterial bibliography prefercite processinfo controlaccess index descgrp note footnote
    descriptivenote daodesc blockquote"""
_LISTS = "list chronlist table address"
_ROWS = "chronitem defitem row indexentry listhead"
# White space directly inside these means nothing.
ELEMENT_ONLY = frozenset(
    f"""{_NOTES} {_LISTS} {_ROWS} tgroup thead tbody eventgrp chronitemset namegrp ptrgrp daogrp daoset dao
    daoloc linkgrp did dsc ead eadheader filedesc titlestmt editionstmt publicationstmt seriesstmt notestmt
    profiledesc revisiondesc change frontmatter titlepage div control maintenanceagency maintenancehistory
    maintenanceevent languagedeclaration conventiondeclaration localcontrol languageset daterange dateset
    unitdatestructured physdescstructured physdescset relations relation""".split()
)
_SEPARATORS = ("", " ", "\n", "\n\n")
_GAPS = {
    **dict.fromkeys(
        ["entry", "label", "event", "subarea", "head01", "head02", "head03", "fromdate", "todate"], 1
    ),
    **dict.fromkeys(f"{_ROWS} item addressline lb br li".split(), 2),
    **dict.fromkeys(f"{_NOTES} {_LISTS} p head".split(), 3),
}
_WITHIN_WORDS = frozenset({"emph", "abbr", "expan", "foreign"})
_SPACE = re.compile(r"[ \t\r\n]+")
_RUN = re.compile(r"([0-9]{1,9})\.")
_PARAGRAPH_BREAK = re.compile(r"\n\s*\n")


def squeezed(text: str) -> str:
    """White space as XML has it, made single and taken off the ends. A no-break space is text."""
    if "  " not in text and "\n" not in text and "\t" not in text and "\r" not in text:
        return text.strip(" ")
    return " ".join(text.split()) if text.isascii() else _SPACE.sub(" ", text).strip(" ")


class _Reader:
    def __init__(self, widest_gap: int) -> None:
        self.pieces: list[str] = []
        self.runs: list[tuple[Element, bool, str | None]] = []
        self._gap, self._widest = 0, widest_gap

    def read(self, element: Element, is_top: bool = False) -> None:
        is_spaced = element.tag not in ELEMENT_ONLY
        # Citations that stand directly in a note are a line each.
        is_listing = not is_spaced and _GAPS.get(str(element.tag)) == 3 and not has_own_text(element)
        if element.text:
            self._add(element, False, element.text, is_spaced)
        for child in element:
            if not _is_apart(child, is_top):
                gap = _GAPS.get(str(child.tag), 2 if is_listing else 0)
                self._read_child(child, 1 if element.tag == "defitem" else gap)
            if child.tail:
                self._add(child, True, child.tail, is_spaced)
            elif child.tag not in _WITHIN_WORDS and child.getnext() is not None:
                self._gap = self._gap or 1

    def _read_child(self, child: Element, gap: int) -> None:
        # Two line breaks make a paragraph.
        self._gap = 3 if child.tag == "lb" and self._gap == 2 else max(self._gap, gap)
        self.read(child)
        self._gap = max(self._gap, gap)

    def _add(self, element: Element, is_tail: bool, written: str, is_spaced: bool) -> None:
        run = squeezed(written)
        if not run:
            self._gap = self._gap or 1
            self.runs.append((element, is_tail, " " if is_spaced else None))
            return
        before, after = written[0] in " \t\r\n", written[-1] in " \t\r\n"
        if self.pieces:
            self.pieces.append(_SEPARATORS[min(self._gap or before, self._widest)])
        self.pieces.append(run)
        self._gap = after
        self.runs.append((element, is_tail, f"{' ' * before}{len(run)}.{' ' * after}"))


def _is_apart(child: Element, is_top: bool) -> bool:
    return is_set_apart(child) or (is_top and child.tag == "head")


def take_text(element: Element, *, paragraphs: bool = False, keep: bool = False) -> str:
    """The text, without a heading or what is set apart. An element with none is left as it is."""
    if not len(element):
        value = squeezed(element.text or "")
        if not value or value.isspace():
            return ""
        if not keep:
            element.text = None
        return value
    if len(element) == 1 and not keep and (value := _take_only_paragraph(element)):
        return value
    reader = _Reader(3 if paragraphs else 1)
    reader.read(element, True)
    value = "".join(reader.pieces)
    if not value or value.isspace():
        return ""
    for holder, is_tail, run in () if keep else reader.runs:
        if is_tail:
            holder.tail = run
        else:
            holder.text = run
    return value


def _take_only_paragraph(element: Element) -> str:
    """Most notes are one plain paragraph."""
    paragraph = element[0]
    if paragraph.tag != "p" or len(paragraph) or paragraph.keys() or not is_blank(element.text):
        return ""
    value = squeezed(paragraph.text or "") if is_blank(paragraph.tail) else ""
    if not value or value.isspace():
        return ""
    element.text, paragraph.text, paragraph.tail = None, f"{len(value)}.", None
    return value


def plain_text(element: Element | None) -> str:
    return "" if element is None else take_text(element, keep=True)


def fill_text(element: Element, value: str) -> bool:
    """Put a value back. Gives False, with the element in disorder, if it is not of the length taken."""
    if not len(element) and not element.text:
        element.text = value
        return True
    if len(element) == 1 and not element.text and _is_only_run(element[0], value):
        element[0].text = value
        return True
    position = 0

    def run(length: re.Match[str]) -> str:
        nonlocal position
        while value[position : position + 1] in (" ", "\n"):
            position += 1
        position += int(length[1])
        return value[position - int(length[1]) : position]

    def fill(inner: Element, is_top: bool) -> None:
        if inner.text:
            inner.text = _RUN.sub(run, inner.text)
        elif len(inner) and inner.tag not in ELEMENT_ONLY:
            # Even empty text stops a serializer from indenting, which could part a word.
            inner.text = ""
        for child in inner:
            if not _is_apart(child, is_top):
                fill(child, False)
            if child.tail:
                child.tail = _RUN.sub(run, child.tail)

    fill(element, True)
    return position == len(value)


def runs_in(element: Element, value: str, position: int = 0) -> Iterator[tuple[Element, int, int]]:
    """Each run's innermost element, and where in the value it starts and ends. Nothing is filled."""
    for holder, written in _lengths_in(element, True):
        for length in map(int, _RUN.findall(written or "")):
            while value[position : position + 1] in (" ", "\n"):
                position += 1
            yield holder, position, position + length
            position += length


def _lengths_in(element: Element, is_top: bool) -> Iterator[tuple[Element, str | None]]:
    yield element, element.text
    for child in element:
        if not _is_apart(child, is_top):
            yield from _lengths_in(child, False)
        yield element, child.tail


def _is_only_run(child: Element, value: str) -> bool:
    return (
        child.tag == "p" and child.text == f"{len(value)}." and not (len(child) or child.tail or child.keys())
    )


def write_lines(element: Element, value: str) -> None:
    element.text, *lines = xml_safe(value).split("\n")
    for line in lines:
        etree.SubElement(element, "lb").tail = line or None


def write_paragraphs(element: Element, value: str) -> None:
    for paragraph in _PARAGRAPH_BREAK.split(value.replace("\r\n", "\n")):
        write_lines(etree.SubElement(element, "p"), paragraph)


def tidy(element: Element) -> None:
    """Take the indentation out of what is kept as it is, so that a re-indented file is the same file."""
    for inner in element.iter():
        is_spaced = inner.tag not in ELEMENT_ONLY
        if inner.text:
            inner.text = _tidied(inner.text, is_spaced and len(inner) > 0)
        for child in inner:
            if child.tail:
                child.tail = _tidied(child.tail, is_spaced)


def _tidied(text: str, keeps_space: bool) -> str | None:
    single = _SPACE.sub(" ", text)
    return single if keeps_space or single != " " else None
