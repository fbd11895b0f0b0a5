"""One resource in RiC-O, for a client that asks for that profile."""

from flask import abort, request
from pyoxigraph import NamedNode, Triple

from crosswalks.rico.rules import PROFILE
from crosswalks.rico.writing import file_triples, rico_triples
from ontology.graph import UNIT_TYPE, is_entity
from ontology.model import Holdings, Unit
from ontology.terms import DCTERMS, PREMIS, RDF
from repository.view import View
from web.oai.metadata import Source


def is_asked_for() -> bool:
    """By `?_profile=`, by `Accept-Profile`, or by a `profile` parameter in `Accept`."""
    named = request.args.get("_profile", "")
    wishes = (named, request.headers.get("Accept-Profile", ""), request.headers.get("Accept", ""))
    return named == "rico" or any(PROFILE in wish for wish in wishes)


def rico_about(view: View, iri: NamedNode) -> list[Triple]:
    record = view.record(iri) or abort(404)
    if UNIT_TYPE in record.statements:
        source = Source(view)
        holdings, unit = source.holdings, source.unit(record)
        unit.children = [Unit(child) for child in view.children(iri)]
        holdings.roots, holdings.ancestors = [unit], [Unit(above) for above in record.links(DCTERMS.isPartOf)]
        return list(rico_triples(holdings, tops_only=True))
    if is_entity(record):
        return list(rico_triples(Holdings(entities={iri: record})))
    return list(file_triples(record)) if PREMIS.File in record.links(RDF.type) else abort(406)
