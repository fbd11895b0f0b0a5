"""Dublin Core XML in: one record, a list of records, or a saved OAI-PMH response."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from crosswalks.dc.describing import FIELD_OF, PART_OF, Entry, describe
from crosswalks.dc.hierarchy import arrange
from crosswalks.dc.mods import mods_entries
from crosswalks.job import Job
from crosswalks.oai import deleted_keys, record_key
from crosswalks.xml.reading import parse_xml
from crosswalks.xml.trees import Element, name_of, namespace_of, text_of
from ontology.findings import refusal
from ontology.model import Holdings, Unit
from ontology.terms import FG, RDF, text

_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_RESOURCE = f"{{{RDF.iri}}}resource"
# Containers whose elements are Dublin Core even without its namespace.
_BARE = ("dc", "simpledc")


def read_records(path: Path, job: Job) -> Holdings:
    root = parse_xml(path, job)
    if name_of(root) == "RDF":
        from crosswalks.rdf.reading import read_rdf_xml

        return read_rdf_xml(root, path.name, job)
    return _Reader(path.name, job).read(root)


class _Reader:
    def __init__(self, source: str, job: Job) -> None:
        self._source, self._job = source, job
        self._holdings = Holdings()
        self._unmapped: Counter[str] = Counter()

    def read(self, root: Element) -> Holdings:
        if wrapped := [record for record in root.iter("{*}record") if record.find("{*}header") is not None]:
            records = self._current(root, wrapped)
        else:
            records = [("", description) for description in _descriptions(root)]
            if not records:
                self._explain_absence(root)
        self._add_units(root, records)
        if self._unmapped:
            names = ", ".join(f"{name} ({count})" for name, count in sorted(self._unmapped.items()))
            message = f"These elements have no field, and are kept as notes for staff: {names}."
            self._job.warn("dc-unmapped", message, self._source)
        return self._holdings

    def _current(self, root: Element, wrapped: list[Element]) -> list[tuple[str, Element]]:
        """The identifier and description of each record that stands. The last word on a record counts."""
        latest: dict[str | int, Element] = {}
        for position, record in enumerate(wrapped):
            key = record.findtext("{*}header/{*}identifier", "").strip()
            if key in latest:
                message = f"The record “{key}” is given again. The later one is taken."
                self._job.warn("oai-record-repeated", message, self._place(record))
            latest[key or position] = record
        current = []
        for found, record in latest.items():
            key = found if isinstance(found, str) else ""
            if record.find("{*}header[@status='deleted']") is not None:
                self._holdings.deleted += deleted_keys(root, key)
            elif (description := self._description(record)) is not None:
                current.append((key, description))
        return current

    def _description(self, record: Element) -> Element | None:
        content = record.find("{*}metadata/*")
        if content is None:
            message = "This record has no metadata and is not marked as deleted. It is passed over."
            self._job.warn("oai-record-empty", message, self._place(record))
            return None
        description = next(_descriptions(content.getparent()), None)
        if description is None:
            message = (
                f"This record holds <{name_of(content)}>, which is neither Dublin Core nor MODS. "
                "Harvest again with metadataPrefix=oai_dc."
            )
            raise refusal("oai-other-metadata", message, self._place(record))
        return description

    def _explain_absence(self, root: Element) -> None:
        error = root.find("{*}error")
        if error is not None and error.get("code") == "noRecordsMatch":
            self._job.warn("oai-no-records", "The response says that no records match.", self._source)
        elif error is not None:
            message = f"The response is the error {error.get('code')} ({text_of(error)}). Harvest again."
            raise refusal("oai-error", message, self._place(error))
        elif deleted := root.findall(".//{*}header[@status='deleted']/{*}identifier"):
            self._holdings.deleted = [key for name in deleted for key in deleted_keys(root, text_of(name))]
        else:
            message = (
                "There is no Dublin Core record here. Give oai_dc records, "
                "or the response to GetRecord or ListRecords."
            )
            raise refusal("dc-no-records", message, self._source)

    def _add_units(self, root: Element, records: list[tuple[str, Element]]) -> None:
        units = [Unit(self._job.new_iri(), location=self._place(element)) for _, element in records]
        entries = [list(self._entries(element)) for _, element in records]
        by_name = {
            entry.text.strip(): unit
            for unit, given in zip(units, entries, strict=True)
            for entry in given
            if entry.field == "identifier"
        } | {key: unit for unit, (key, _) in zip(units, records, strict=True) if key}
        parents: dict[Unit, Unit] = {}
        for unit, (key, _), given in zip(units, records, entries, strict=True):
            for entry in given:
                parent = by_name.get(_parent_name(entry))
                if parent and parent is not unit:
                    parents[unit] = parent
                    given.remove(entry)
                    break
            describe(unit, given, self._holdings, self._job)
            if key:
                unit.add(FG.sourceId, text(record_key(root, key)))
        self._holdings.roots = arrange(units, parents)

    def _entries(self, description: Element) -> Iterator[Entry]:
        if name_of(description) == "mods":
            yield from mods_entries(description, self._unmapped)
            return
        for element in description:
            name, value = name_of(element), "".join(element.itertext()).strip()
            address = element.get(_RESOURCE, "")
            if name.lower() == "ispartof" and (value or address):
                yield Entry("related_unit", f"{PART_OF}: {value or address}")
            elif name.lower() in FIELD_OF and (_is_dublin_core(element) or name_of(description) in _BARE):
                yield Entry(FIELD_OF[name.lower()], value, _language(element), address)
            elif value or address:
                self._unmapped[name] += 1
                yield Entry("staff_note", f"{name}: {text_of(element) or address}")

    def _place(self, element: Element) -> str:
        return f"{self._source}, line {element.sourceline}"


def _descriptions(top: Element | None) -> Iterator[Element]:
    """The outermost elements that are MODS records or hold Dublin Core elements, in order."""
    waiting = [] if top is None else [top]
    while waiting:
        element = waiting.pop()
        if name_of(element) in ("mods", *_BARE) or any(map(_is_dublin_core, element)):
            yield element
        else:
            waiting.extend(reversed(element))


def _is_dublin_core(element: Element) -> bool:
    return "purl.org/dc/" in namespace_of(element) and name_of(element) != "dc"


def _parent_name(entry: Entry) -> str:
    label, _, name = entry.text.partition(": ")
    return name if entry.field == "related_unit" and label == PART_OF else ""


def _language(element: Element) -> str | None:
    holders = (element, *element.iterancestors())
    stated = next((tag for holder in holders if (tag := holder.get(_XML_LANG)) is not None), "")
    return stated.strip().replace("_", "-") or None
