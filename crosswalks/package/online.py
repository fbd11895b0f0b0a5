"""A package's METS without the package: descriptions are inside it, and records at their addresses."""

import io
from dataclasses import replace

from lxml import etree

from crosswalks.dc.writing import oai_dc
from crosswalks.job import Job
from crosswalks.package.header import header_entry
from crosswalks.package.manifest import METS, Entry
from crosswalks.package.manifest_writing import write_manifest
from crosswalks.package.names import places_of
from crosswalks.package.records import linked_entries
from crosswalks.package.structure import structure_entry
from crosswalks.xml.trees import Element
from ontology.model import Holdings
from ontology.profiles.georgia import GEORGIA
from ontology.terms import DCTERMS

_PARSER = etree.XMLParser(resolve_entities=False, huge_tree=True, collect_ids=False, remove_blank_text=True)


def online_manifest(holdings: Holdings, job: Job) -> Element:
    """The descriptions are Dublin Core: in one document, the ids of many EAD files would clash."""
    places, top = list(places_of(holdings)), holdings.roots[0]
    has_gaps = any(found.code == "required-field-missing" for found in GEORGIA.check(holdings, "warning"))
    header = header_entry(holdings, job, finished=not has_gaps)
    sections = [replace(header, attributes=header.attributes | {"OAISPACKAGETYPE": "DIP"})]
    for place in places:
        wrapper = Entry("mdWrap", {"MDTYPE": "DC"}, [Entry("xmlData")])
        sections.append(Entry("dmdSec", {"ID": place.section_id("dmdSec")}, [wrapper]))
    for place in places:
        if entries := list(linked_entries(place, job)):
            sections.append(Entry("fileSec", {"ID": place.section_id("fileSec")}, entries))
    sections.append(structure_entry(places, holdings))
    attributes = {"OBJID": top.iri.value, "LABEL": top.text(DCTERMS.title)}
    write_manifest(written := io.BytesIO(), Entry("mets", attributes, sections), literal=False)
    root = etree.fromstring(written.getvalue(), _PARSER)
    for place, holder in zip(places, list(root.iter(f"{{{METS}}}xmlData")), strict=True):
        holder.append(oai_dc(place.unit, holdings, place.parent.unit.iri if place.parent else None))
    return root
