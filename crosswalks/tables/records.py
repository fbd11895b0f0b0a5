"""An institution's own XML as a table: a row for each record, and a column for each XPath."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from lxml import etree

from crosswalks.job import Job
from crosswalks.tables.cells import NEXT_VALUE, cleaned
from crosswalks.tables.mapping import Mapping, load_mapping
from crosswalks.tables.reader import read_holdings
from crosswalks.tables.table import Table
from crosswalks.xml.reading import parse_xml
from ontology.findings import FondsgraphError, refusal
from ontology.model import Holdings

# An element, and the name of its attribute or else "".
_Node = tuple[etree._Element, str]
_XML = "http://www.w3.org/XML/1998/namespace"
_FUNCTION = re.compile(r"\s*(concat|normalize-space|string|translate)\(")
_NOT_PATHS = re.compile(r"'[^']*'|\"[^\"]*\"")
_ARGUMENT = re.compile(r"(?<=[(,])\s*([@\w][\w:@/.-]*)\s*(?=[,)])")
_PARAGRAPHS = ("p", "para", "paragraph")


def read_xml(path: Path, job: Job) -> Holdings:
    if job.options.mapping is None:
        message = "An institution's own XML needs --mapping. `fondsgraph map FILE` writes one."
        raise refusal("mapping-needed", message, path.name)
    mapping = load_mapping(job.options.mapping, job)
    if mapping.encoding and not job.options.encoding:
        job = replace(job, options=replace(job.options, encoding=mapping.encoding))
    if not mapping.records:
        message = 'A mapping for XML must say which elements are units, as in records = "//record".'
        raise refusal("mapping-invalid", message, mapping.source)
    document = Document(parse_xml(path, job), mapping)
    return read_holdings([document.table(mapping.records, path.name, job)], path, mapping, job)


class Document:
    """A default namespace needs no prefix in a path, unless the mapping gives it one."""

    def __init__(self, root: etree._Element, mapping: Mapping) -> None:
        self._root, self._mapping = root, mapping
        self._namespaces = {"xml": _XML}
        for element in root.iter(etree.Element):
            self._namespaces |= {prefix: name for prefix, name in element.nsmap.items() if prefix}
            name = etree.QName(element)
            if name.namespace and not element.prefix and name.namespace not in mapping.namespaces.values():
                element.tag = name.localname
        self._namespaces |= mapping.namespaces
        self._prefixes = {name: prefix for prefix, name in self._namespaces.items()}

    def likeliest_records(self) -> str:
        """The path of the element that repeats and holds the most kinds of value."""
        counts: Counter[str] = Counter()
        inner: dict[str, set[str]] = {}
        for element in self._root.iter(etree.Element):
            if len(element) or element.attrib:
                name = self._name(element.tag)
                counts[name] += 1
                inner.setdefault(name, set()).update(str(child.tag) for child in element)
                inner[name].update(map(str, element.attrib))
        best = max(
            counts, key=lambda name: (len(inner[name]) > 1, counts[name] > 1, len(inner[name])), default="*"
        )
        return f"//{best}"

    def table(self, records_path: str, source: str, job: Job) -> Table:
        found = self._evaluate(self._compiled(records_path), self._root)
        records = [node for node in found if isinstance(node, etree._Element)]
        if not records:
            message = f"“{records_path}” finds nothing in <{self._name(self._root.tag)}>. Correct `records`."
            raise refusal("mapping-no-records", message, source)
        numbers = {record: number for number, record in enumerate(records)}
        sources = [source for rule in self._mapping.rules for source in rule.sources]
        paths = {path: self._compiled(path) for path in (*sources, *self._mapping.ignore)}
        rows = [self._cells(record, paths, numbers) for record in records]
        table = Table(source, list(dict.fromkeys(path for row in rows for path in row)), ())
        table.rows = [(n, [row.get(path, "") for path in table.headers]) for n, row in enumerate(rows)]
        for record, number in numbers.items():
            table.lines[number] = record.sourceline or 1
            if (above := next((a for a in record.iterancestors() if a in numbers), None)) is not None:
                table.nesting[number] = numbers[above]
        for path in dict.fromkeys(sources):
            if not any(row[path] for row in rows):
                job.warn("path-finds-nothing", f"“{path}” finds nothing in any record. Check it.", source)
        return table

    def _cells(
        self, record: etree._Element, paths: dict[str, etree.XPath], records: dict[etree._Element, int]
    ) -> dict[str, str]:
        cells: dict[str, list[str]] = {}
        read: set[_Node] = set()
        for path, compiled in paths.items():
            results = self._evaluate(compiled, record)
            cells[path] = [_text_of(result) for result in results]
            read.update(filter(None, map(_node_of, (*results, *self._arguments(path, record)))))
        for path, wording in self._unread(record, "", read, records):
            cells.setdefault(path, []).append(wording)
        return {path: NEXT_VALUE.join(filter(None, texts)) for path, texts in cells.items()}

    def _arguments(self, path: str, record: etree._Element) -> Iterator[Any]:
        """The nodes that a function such as concat(a, b) makes its text of."""
        for argument in _ARGUMENT.findall(_NOT_PATHS.sub("", path)) if _FUNCTION.match(path) else ():
            with suppress(etree.XPathError):
                found = record.xpath(argument, namespaces=self._namespaces)
                yield from found if isinstance(found, list) and len(found) == 1 else ()

    def _unread(
        self, element: etree._Element, path: str, read: set[_Node], records: dict[etree._Element, int]
    ) -> Iterator[tuple[str, str]]:
        start = f"{path}/" if path else ""
        for name, value in element.attrib.items():
            if (element, name) not in read:
                yield f"{start}@{self._name(name)}", cleaned(str(value))
        if (element, "") in read:
            return
        own = "".join(filter(None, (element.text, *(child.tail for child in element)))).strip()
        is_prose = own or (len(element) and all(child.tag in _PARAGRAPHS for child in element))
        if path and is_prose and not any(inner in records for inner in element.iterdescendants()):
            yield path, _text_of(element)
            return
        if own:
            yield f"{start}text()", " ".join(own.split())
        for child in element.iterchildren(etree.Element):
            if child not in records:
                yield from self._unread(child, start + self._name(child.tag), read, records)

    def _name(self, tag: Any) -> str:
        name = etree.QName(tag)
        prefix = self._prefixes.get(name.namespace or "")
        return f"{prefix}:{name.localname}" if prefix else name.localname

    def _compiled(self, path: str) -> etree.XPath:
        try:
            return etree.XPath(path, namespaces=self._namespaces)
        except (etree.XPathError, TypeError, ValueError) as error:
            raise self._bad_path(path, error) from None

    def _evaluate(self, path: etree.XPath, context: etree._Element) -> list[Any]:
        try:
            result = path(context)
        except etree.XPathError as error:
            raise self._bad_path(path.path, error) from None
        return result if isinstance(result, list) else [result]

    def _bad_path(self, path: str, error: Exception) -> FondsgraphError:
        message = (
            f"“{path}” is not an XPath that can be used ({error}). Declare any prefix under [namespaces]."
        )
        return refusal("mapping-bad-xpath", message, self._mapping.source)


def _node_of(result: Any) -> _Node | None:
    if isinstance(result, etree._Element):
        return result, ""
    parent = result.getparent() if hasattr(result, "getparent") else None
    return (parent, result.attrname or "") if parent is not None and not result.is_tail else None


def _text_of(result: Any) -> str:
    if isinstance(result, etree._Element):
        if len(result) and all(
            child.tag in _PARAGRAPHS and not (child.tail or "").strip() for child in result
        ):
            return "\n\n".join(filter(None, (_text_of(result.text or ""), *map(_text_of, result))))
        result = "".join(map(str, result.itertext()))
    elif isinstance(result, bool | float):
        return str(result).lower().removesuffix(".0")
    # Line breaks in XML are mostly layout; an empty line parts paragraphs.
    return "\n\n".join(" ".join(part.split()) for part in re.split(r"\n\s*\n", str(result).strip()))
