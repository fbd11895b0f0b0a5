"""EDM out: each unit that has a digital object, with its web resources and their aggregation."""

import mimetypes
from collections.abc import Iterator, Sequence

from lxml import etree
from pyoxigraph import Literal, NamedNode

from crosswalks.edm import WORDS
from crosswalks.edm.rights import NOT_EVALUATED, conditions_of, rights_of
from crosswalks.job import Job
from crosswalks.sinks import Sink, write_bytes
from crosswalks.xml.trees import Element
from crosswalks.xml.writing import serialize, xml_safe
from ontology.closures import COPYING, closures_of
from ontology.entities import PERIOD, PLACE, name_of
from ontology.fields import FIELDS
from ontology.findings import refusal
from ontology.iris import slug_of
from ontology.model import File, Holdings, Resource, Unit
from ontology.terms import DC, DCTERMS, FG, FOAF, OWL, PREMIS, RDF, SKOS
from ontology.value_lists import DOCUMENT_TYPES

NAMESPACES = {
    "rdf": RDF.iri,
    "edm": "http://www.europeana.eu/schemas/edm/",
    "ore": "http://www.openarchives.org/ore/terms/",
    "svcs": "http://rdfs.org/sioc/services#",
    "doap": "http://usefulinc.com/ns/doap#",
    "dc": DC.iri,
    "dcterms": DCTERMS.iri,
    "skos": SKOS.iri,
    "owl": OWL.iri,
}
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_REFINED = {
    "other_title": "alternative",
    "date": "created",
    "publication_date": "issued",
    "extent": "extent",
    "archival_history": "provenance",
    "place": "spatial",
    "period": "temporal",
}
_ELEMENTS = {
    field.term: f"dcterms:{_REFINED[field.name]}" if field.name in _REFINED else f"dc:{field.dublin_core}"
    for field in FIELDS
    if field.dublin_core and not field.staff_only and field.name not in ("language", "language_note")
}
_BY_MEDIA_TYPE = {"image": "IMAGE", "audio": "SOUND", "video": "VIDEO", "model": "3D"}
_BY_DOCUMENT_TYPE = {
    DOCUMENT_TYPES.iri(code): kind
    for kind, codes in {
        "IMAGE": "photo map poster stamp drawing land-plan technical-diagram",
        "TEXT": "manuscript book magazine newspaper booklet printed-document",
        "SOUND": "audio",
        "VIDEO": "video",
    }.items()
    for code in codes.split()
}
_SUFFIXES = mimetypes.MimeTypes()


def write_records(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    lines = list(_lines(holdings))
    taken = [line for line in lines if _is_showable(line[-1])]
    needs = "Europeana needs a title or a description, and a file or a link to a digital object."
    if not taken:
        raise refusal("edm-no-objects", f"No unit here can be written. {needs}")
    if len(taken) < len(lines):
        job.warn("edm-left-out", f"{len(lines) - len(taken):,} unit(s) were left out. {needs}")
    if unstated := sum(not rights_of(line, job.settings) for line in taken):
        message = (
            f"{unstated:,} unit(s) go out as “copyright not evaluated”. Put the address of a licence or a"
            " rights statement in the conditions of reproduction, or in [harvest] rights."
        )
        job.warn("edm-rights-unknown", message)
    document = _Document(holdings, job)
    for line in taken:
        document.add(line)
    write_bytes(sink, name, serialize(document.root))


def edm_record(line: Sequence[Unit], holdings: Holdings, job: Job) -> Element:
    """The record of the last of `line`, which runs down from the top of its fonds."""
    document = _Document(holdings, job)
    document.add(line)
    return document.root


def _lines(holdings: Holdings) -> Iterator[list[Unit]]:
    waiting = [[*holdings.ancestors, root] for root in reversed(holdings.roots)]
    while waiting:
        yield (line := waiting.pop())
        waiting += [[*line, child] for child in reversed(line[-1].children)]


def _is_showable(unit: Unit) -> bool:
    return any(map(unit.values, WORDS)) and bool(unit.files or unit.values(FG.digitalObject))


class _Document:
    def __init__(self, holdings: Holdings, job: Job) -> None:
        self.root = etree.Element(_name("rdf:RDF"), nsmap=NAMESPACES)
        self._entities, self._job = holdings.entities, job
        self._written: set[NamedNode] = set()

    def add(self, line: Sequence[Unit]) -> None:
        unit = line[-1]
        described = self._resource("edm:ProvidedCHO", unit.iri.value)
        for term, value in sorted({s for s in unit.statements if s[0] in _ELEMENTS}, key=str):
            if isinstance(value, Literal):
                _text(described, _ELEMENTS[term], value.value, value.language)
            elif isinstance(value, NamedNode):
                _link(described, _ELEMENTS[term], value.value)
                self._add_entity(value)
        kind = _kind_of(unit)
        if not any(described.find(_name(n)) is not None for n in ("dc:type", "dc:subject")):
            _text(described, "dc:type", kind.capitalize(), "en")
        languages = [
            entity.text(SKOS.notation) or name_of(entity) for entity in self._nearest(line, DCTERMS.language)
        ]
        for language in languages or (["und"] if kind == "TEXT" else []):
            _text(described, "dc:language", language)
        if line[:-1]:
            _link(described, "dcterms:isPartOf", line[-2].iri.value)
        _text(described, "edm:type", kind)
        self._aggregate(line)

    def _aggregate(self, line: Sequence[Unit]) -> None:
        unit, job = line[-1], self._job
        views = [view for file in unit.files if (view := self._view_of(file, line))]
        views += sorted(link.value for link in unit.links(FG.digitalObject) if _media_type_at(link.value))
        first, *others = list(dict.fromkeys(filter(_is_on_the_web, views))) or [""]
        archive = job.institution("name").strip() or str(job.settings.get("title") or job.base)
        holders = [name_of(holder) for holder in self._nearest(line, FG.repository)]
        table = job.settings.get("harvest")
        aggregation = self._resource("ore:Aggregation", f"{unit.iri.value}#aggregation")
        _link(aggregation, "edm:aggregatedCHO", unit.iri.value)
        _text(aggregation, "edm:dataProvider", next(filter(None, holders), archive))
        for view in others:
            _link(aggregation, "edm:hasView", view)
        _link(aggregation, "edm:isShownAt", unit.iri.value)
        if first:
            _link(aggregation, "edm:isShownBy", first)
        if picture := next(filter(_is_picture, unit.files), None):
            _link(aggregation, "edm:object", f"{picture.iri.value}/screen/1.jpg")
        _text(
            aggregation, "edm:provider", str((isinstance(table, dict) and table.get("provider")) or archive)
        )
        for wording in conditions_of(line):
            _text(aggregation, "dc:rights", wording)
        _link(aggregation, "edm:rights", rights_of(line, job.settings) or NOT_EVALUATED)

    def _view_of(self, file: File, line: Sequence[Unit]) -> str:
        """The address of its bytes, if they may be taken."""
        today, base = self._job.now.date().isoformat(), self._job.base
        if any(c.scope == COPYING and c.holds_on(today) for each in (*line, file) for c in closures_of(each)):
            return ""
        if not file.content:
            return file.text(FG.heldElsewhere)
        address, service = f"{file.iri.value}/content", f"{base}iiif/{slug_of(file.iri)}/1"
        resource = self._resource("edm:WebResource", address)
        _text(resource, "dc:format", file.text(DCTERMS.format))
        _text(resource, "dc:title", file.text(PREMIS.originalName))
        _link(resource, "dcterms:isReferencedBy", f"{base}iiif/{slug_of(line[-1].iri)}/manifest")
        if _is_picture(file):
            _link(resource, "svcs:has_service", service)
            offered = self._resource("svcs:Service", service)
            _link(offered, "dcterms:conformsTo", "http://iiif.io/api/image")
            _link(offered, "doap:implements", "http://iiif.io/api/image/3/level2.json")
        return address

    def _nearest(self, line: Sequence[Unit], term: NamedNode) -> list[Resource]:
        links = next((found for unit in reversed(line) if (found := unit.links(term))), [])
        return [self._entities[iri] for iri in sorted(links, key=str) if iri in self._entities]

    def _add_entity(self, iri: NamedNode) -> None:
        if iri in self._written or (entity := self._entities.get(iri)) is None:
            return
        self._written.add(iri)
        classes = {FOAF.Agent: "edm:Agent", PLACE: "edm:Place", PERIOD: "edm:TimeSpan"}
        name = next(
            (name for kind, name in classes.items() if kind in entity.links(RDF.type)), "skos:Concept"
        )
        element = self._resource(name, iri.value)
        labels = sorted(entity.literals(FOAF.name) or entity.literals(SKOS.prefLabel), key=str)
        # SKOS allows one preferred label in each language.
        for language, label in (
            {each.language: each.value for each in labels} or {None: name_of(entity)}
        ).items():
            _text(element, "skos:prefLabel", label, language)
        matches = {*(match.value for match in entity.links(SKOS.exactMatch)), entity.text(FG.authorityNumber)}
        for match in sorted(filter(_is_on_the_web, matches)):
            _link(element, "skos:exactMatch" if name == "skos:Concept" else "owl:sameAs", match)

    def _resource(self, name: str, about: str) -> Element:
        return etree.SubElement(self.root, _name(name), {_name("rdf:about"): about})


def _kind_of(unit: Unit) -> str:
    """What the original is, if the description says; otherwise what its first digital object is."""
    stated = [_BY_DOCUMENT_TYPE[iri] for iri in unit.links(FG.documentType) if iri in _BY_DOCUMENT_TYPE]
    media_types = [file.text(DCTERMS.format) for file in unit.files]
    media_types += sorted(_media_type_at(link.value) for link in unit.links(FG.digitalObject))
    first = next(filter(None, media_types), "")
    return min(stated, default="") or _BY_MEDIA_TYPE.get(first.partition("/")[0], "TEXT")


def _media_type_at(address: str) -> str:
    """Nothing for a page, which shows an object but is not the object."""
    guessed = _SUFFIXES.guess_type(address.partition("?")[0])[0] or ""
    return guessed if guessed.partition("/")[0] in _BY_MEDIA_TYPE or guessed == "application/pdf" else ""


def _is_picture(file: File) -> bool:
    return bool(file.content and (file.values(FG.width) or file.values(FG.pages)))


def _is_on_the_web(address: str) -> bool:
    try:
        return NamedNode(address).value.startswith(("http://", "https://"))
    except ValueError:
        return False


def _name(prefixed: str) -> str:
    prefix, _, local = prefixed.partition(":")
    return f"{{{NAMESPACES[prefix]}}}{local}"


def _text(parent: Element, name: str, value: str, language: str | None = None) -> None:
    if value:
        etree.SubElement(parent, _name(name), {_XML_LANG: language} if language else {}).text = xml_safe(
            value
        )


def _link(parent: Element, name: str, address: str) -> None:
    etree.SubElement(parent, _name(name), {_name("rdf:resource"): address})
