"""The metadata formats, and a public unit as a record in each."""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial

from lxml import etree
from pyoxigraph import NamedNode

from crosswalks.dc.writing import OAI, OAI_DC, dublin_core
from crosswalks.ead.dialect import dialect_named
from crosswalks.ead.eadi.deliveries import write_delivery
from crosswalks.ead.writing import finding_aid
from crosswalks.edm.writing import edm_record
from crosswalks.job import Job
from crosswalks.package.manifest import METS
from crosswalks.package.online import online_manifest
from crosswalks.xml.reading import XSI
from crosswalks.xml.trees import Element
from crosswalks.xml.writing import xml_safe
from ontology.graph import is_entity, unit_from
from ontology.iris import iri_of
from ontology.model import Holdings, Resource, Unit
from ontology.terms import DC, DCTERMS, FG, RDF, text
from ontology.triples import links_in
from repository.datestamps.listing import Header, Kind
from repository.export import public_holdings
from repository.lineage import line_from
from repository.view import View

EADI = "https://w3id.org/fondsgraph/eadi"
_EAD = "urn:isbn:1-931666-22-9"
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True, collect_ids=False)
_DC_START = (
    f'<oai_dc:dc xmlns:oai_dc="{OAI_DC}" xmlns:dc="{DC.iri}" xmlns:xsi="{XSI}"'
    f' xsi:schemaLocation="{OAI_DC} {OAI}oai_dc.xsd">'
)
_SPECIAL = re.compile('[&<>"\r\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]')
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"})


def escaped(value: str) -> str:
    return xml_safe(value).translate(_ESCAPES) if _SPECIAL.search(value) else value


class Source:
    """Reads the units of one response. What they share is read once."""

    def __init__(self, view: View) -> None:
        self.view = view
        self.holdings = Holdings()
        self._seen: set[NamedNode] = set()
        self._above: dict[NamedNode, Resource | None] = {}

    def record(self, header: Header) -> Resource:
        iri = iri_of(self.view.base, header.slug)
        return self.view.record(iri) or Resource(iri)

    def unit(self, record: Resource) -> Unit:
        """With its files. The agents and concepts that it names are then in `holdings`."""
        unit = unit_from(record)
        unit.files = self.view.files(record)
        for iri in links_in(unit.statements):
            if iri not in self._seen:
                self._seen.add(iri)
                if (entity := self.view.record(iri)) and is_entity(entity):
                    self.holdings.entities[iri] = entity
        return unit

    def ancestors(self, record: Resource) -> list[Unit]:
        """Highest first."""
        line = line_from(record.link(DCTERMS.isPartOf), self._ancestor)
        return [self.unit(above) for above in line][::-1]

    def job(self, header: Header) -> Job:
        """Dated by the datestamp, so that a record stays the same until that moves."""
        return Job(
            self.view.base, datetime.fromtimestamp(header.stamp, UTC), settings=self.view.settings.values
        )

    def _ancestor(self, iri: NamedNode) -> Resource | None:
        if iri not in self._above:
            self._above[iri] = record = self.view.record(iri)
            if record:
                record.remove(FG.file)
        return self._above[iri]


@dataclass(frozen=True, slots=True)
class MetadataFormat:
    """`schema` may be relative to the site. `write` gives an element, as text or as a tree."""

    kind: Kind
    namespace: str
    schema: str
    page_size: int
    write: Callable[[Source, Header], str | Element]

    def record(self, source: Source, header: Header) -> str:
        written = self.write(source, header)
        if isinstance(written, str):
            return written
        written.set(f"{{{XSI}}}schemaLocation", f"{self.namespace} {self.schema_at(source.view.base)}")
        return etree.tostring(written, encoding="unicode")

    def schema_at(self, base: str) -> str:
        return self.schema if "://" in self.schema else base + self.schema


def _dublin_core(source: Source, header: Header) -> str:
    """As text: building a tree would take as long as all the rest."""
    record = source.record(header)
    pieces = [_DC_START]
    for name, value in dublin_core(source.unit(record), source.holdings, record.link(DCTERMS.isPartOf)):
        language = f' xml:lang="{value.language}"' if value.language else ""
        pieces.append(f"<dc:{name}{language}>{escaped(value.value)}</dc:{name}>")
    return "".join(pieces) + "</oai_dc:dc>"


def _edm(source: Source, header: Header) -> Element:
    record = source.record(header)
    line = [*source.ancestors(record), source.unit(record)]
    return edm_record(line, source.holdings, source.job(header))


def _whole(source: Source, header: Header) -> tuple[Holdings, Job]:
    job = source.job(header)
    return public_holdings(source.view, source.record(header), job, with_history=False), job


def _ead(dialect: str, source: Source, header: Header) -> Element:
    return finding_aid(*_whole(source, header), dialect_named(dialect))


class _Kept(io.BytesIO):
    """A sink for one file, which can be read after it is closed."""

    def open(self, name: str) -> "_Kept":
        return self

    def make_folder(self, name: str) -> None:
        raise NotADirectoryError(name)

    def close(self) -> None:
        self.flush()


def _eadi(source: Source, header: Header) -> Element:
    holdings, job = _whole(source, header)
    for file in holdings.files():
        if file.content:
            file.content = None
            file.add(FG.heldElsewhere, text(f"{file.iri.value}/content"))
    write_delivery(holdings, kept := _Kept(), "record.xml", job)
    # EADI has no namespace, and the protocol wants one.
    start = f'<ead xmlns="{EADI}"'
    return etree.fromstring(kept.getvalue().replace(b"<ead", start.encode(), 1), _PARSER)


def _mets(source: Source, header: Header) -> Element:
    return online_manifest(*_whole(source, header))


_APE_SCHEMA = "http://www.archivesportaleurope.net/Portal/profiles/apeEAD.xsd"
# Finding aids go one to a page: their ids are unique only within each, and a schema checks them page-wide.
FORMATS = {
    "oai_dc": MetadataFormat(Kind.UNIT, OAI_DC, f"{OAI}oai_dc.xsd", 500, _dublin_core),
    "edm": MetadataFormat(Kind.OBJECT, RDF.iri, "http://www.europeana.eu/schemas/edm/EDM.xsd", 100, _edm),
    "ead": MetadataFormat(Kind.FINDING_AID, _EAD, "http://www.loc.gov/ead/ead.xsd", 1, partial(_ead, "ead")),
    "apeead": MetadataFormat(Kind.FINDING_AID, _EAD, _APE_SCHEMA, 1, partial(_ead, "apeead")),
    "eadi": MetadataFormat(Kind.FINDING_AID, EADI, "oai/eadi.xsd", 1, _eadi),
    "mets": MetadataFormat(Kind.FINDING_AID, METS, "http://www.loc.gov/standards/mets/mets.xsd", 1, _mets),
}
