"""RDF in: a graph in our own terms as it stands, and any other by its Dublin Core."""

from collections.abc import Iterator
from pathlib import Path

from pyoxigraph import BlankNode, NamedNode, Quad

from crosswalks.dc.describing import derive_dates
from crosswalks.job import Job
from crosswalks.rdf.foreign import NAMING, read_foreign
from crosswalks.rdf.parsing import LOCAL, json_ld_quads, rdf_xml_quads, turtle_quads
from crosswalks.xml.trees import Element
from ontology.entities import agent, concept
from ontology.graph import read_holdings
from ontology.model import Holdings
from ontology.profiles.profile import list_places
from ontology.terms import FG, FOAF, PREMIS, RDF, SKOS
from ontology.triples import is_part

_OWN_RESOURCES = (FG.Unit, PREMIS.File)
_ENTITY_CLASSES = {FOAF.Agent, SKOS.Concept}


def read_turtle(path: Path, job: Job) -> Holdings:
    return _read(turtle_quads(path, job), path.name, job)


def read_json_ld(path: Path, job: Job) -> Holdings:
    return _read(json_ld_quads(path, job), path.name, job)


def read_rdf_xml(root: Element, source: str, job: Job) -> Holdings:
    return _read(rdf_xml_quads(root, source), source, job)


def _read(quads: list[Quad], source: str, job: Job) -> Holdings:
    classes = {quad.object for quad in quads if quad.predicate == RDF.type}
    if FG.Unit not in classes:
        is_about_entities = _ENTITY_CLASSES & classes and NAMING.isdisjoint(q.predicate for q in quads)
        return _read_entities(quads, job) if is_about_entities else read_foreign(quads, source, job)
    quads = list(_with_names(quads, job))
    holdings = read_holdings(quads, job.base)
    # Every export states the order. A graph without it was made elsewhere, and has only worded dates.
    if not any(quad.predicate == FG.order for quad in quads):
        for unit in holdings.units():
            if not (unit.values(FG.edtf) or unit.values(FG.earliest) or unit.values(FG.latest)):
                derive_dates(unit, job)
    _report_left_out(quads, holdings, source, job)
    return holdings


def _read_entities(quads: list[Quad], job: Job) -> Holdings:
    """Agents and concepts alone are authority records. A unit that stands in for a moment names them all."""
    quads = list(_with_names(quads, job))
    unit = job.new_iri()
    typed = [quad.subject for quad in quads if quad.predicate == RDF.type and quad.object in _ENTITY_CLASSES]
    quads += [Quad(unit, RDF.type, FG.Unit), *(Quad(unit, FG.mentioned, entity) for entity in typed)]
    return Holdings(entities=read_holdings(quads, job.base).entities, authoritative=True)


def _with_names(quads: list[Quad], job: Job) -> Iterator[Quad]:
    """Units, files, agents and concepts that have no lasting IRI get one. Other blank nodes become parts."""
    typed = {(q.subject, q.object) for q in quads if q.predicate == RDF.type and _is_local(q.subject)}
    names: dict[object, NamedNode] = {}
    for quad in quads if typed else ():
        node = quad.subject
        if node in names or not _is_local(node):
            continue
        if any((node, kind) in typed for kind in _OWN_RESOURCES):
            names[node] = job.new_iri() if isinstance(node, BlankNode) else NamedNode(str(node)[1:-1])
        elif quad.predicate == FOAF.name and (node, FOAF.Agent) in typed:
            names[node] = agent(job.base, getattr(quad.object, "value", "")).iri
        elif quad.predicate == SKOS.prefLabel and (node, SKOS.Concept) in typed:
            names[node] = concept(job.base, getattr(quad.object, "value", "")).iri
    for quad in quads:
        if quad.subject in names or quad.object in names:
            yield Quad(
                names.get(quad.subject, quad.subject), quad.predicate, names.get(quad.object, quad.object)
            )
        else:
            yield quad


def _is_local(node: object) -> bool:
    return isinstance(node, BlankNode) or (isinstance(node, NamedNode) and node.value.startswith(LOCAL))


def _report_left_out(quads: list[Quad], holdings: Holdings, source: str, job: Job) -> None:
    taken = {*holdings.entities, *(unit.iri for unit in holdings.units()), *(f.iri for f in holdings.files())}
    history = {
        q.subject for q in quads if q.predicate == RDF.type and q.object in (PREMIS.Event, FG.EarlierVersion)
    }
    # Agents and concepts of another archive are renamed for this one, and keep their slugs.
    slugs = {iri.value.rpartition("/id/")[2] for iri in holdings.entities}
    left = sorted(
        node.value
        for node in {quad.subject for quad in quads} - taken - history
        if isinstance(node, NamedNode) and not is_part(node) and node.value.rpartition("/id/")[2] not in slugs
    )
    if left:
        message = (
            f"{len(left)} resource(s) are neither a fg:Unit nor its file, agent or concept, and are left out."
        )
        job.warn("rdf-left-out", message, f"{source}: {list_places(left)}")
