"""schema.org descriptions, which search engines read from the pages."""

from typing import Any

from flask import Blueprint
from pyoxigraph import NamedNode

from crosswalks.edm.rights import rights_of
from ontology.entities import PERIOD, PERSON, PLACE
from ontology.model import Resource
from ontology.terms import DCTERMS, FG, FOAF, RDF, SKOS
from web.discovery import DUMP
from web.reading import Reading
from web.site import site

routes = Blueprint("schema_org", __name__)

Json = dict[str, Any]
_LONGEST_DESCRIPTION, _MOST_LINKED = 2000, 30
_TYPES = {
    PERSON: "Person",
    FOAF.Organization: "Organization",
    FG.Family: "Organization",
    PLACE: "Place",
    PERIOD: "DefinedTerm",
    SKOS.Concept: "DefinedTerm",
}
_LINKS = {
    "creator": (DCTERMS.creator,),
    "author": (FG.author,),
    "publisher": (DCTERMS.publisher,),
    "about": (DCTERMS.subject, FG.theme),
    "mentions": (FG.mentioned,),
    "contentLocation": (DCTERMS.spatial,),
}


@routes.app_template_global()
def schema_of_unit(reading: Reading, iri: NamedNode, ancestors: list[NamedNode]) -> Json:
    trail = [reading.record(each) for each in (*ancestors, iri)]
    unit, view = trail[-1], reading.view
    days = dict.fromkeys(day for term in (FG.earliest, FG.latest) for day in unit.texts(term))
    holder = next((link for each in reversed(trail) for link in each.links(FG.repository)), None)
    said: Json = {
        "@type": ["ArchiveComponent", "Collection"] if unit.values(FG.children) else "ArchiveComponent",
        "@id": iri.value,
        "url": iri.value,
        "name": reading.name(iri).words,
        "identifier": unit.text(DCTERMS.identifier),
        "description": reading.first(unit, DCTERMS.abstract, DCTERMS.description).words[
            :_LONGEST_DESCRIPTION
        ],
        "temporalCoverage": "/".join(days),
        "materialExtent": sorted(unit.texts(DCTERMS.extent)),
        "inLanguage": sorted(filter(None, (_code(reading, each) for each in unit.links(DCTERMS.language)))),
        "conditionsOfAccess": reading.first(unit, DCTERMS.accessRights).words[:_LONGEST_DESCRIPTION],
        "license": rights_of(trail, view.settings.values),
        "isPartOf": [_named(reading, above) | {"@type": "Collection"} for above in ancestors[-1:]],
        "holdingArchive": _archive(reading, holder),
    }
    for name, terms in _LINKS.items():
        linked = sorted({link for term in terms for link in unit.links(term)}, key=str)
        said[name] = [_named(reading, link) for link in linked[:_MOST_LINKED]]
    return _document(said)


@routes.app_template_global()
def schema_of_entity(reading: Reading, iri: NamedNode) -> Json:
    matches = sorted(match.value for match in reading.record(iri).links(SKOS.exactMatch))
    return _document(_named(reading, iri) | {"url": iri.value, "sameAs": matches})


@routes.app_template_global()
def schema_of_archive(reading: Reading) -> Json:
    base, title = reading.view.base, reading.view.settings.title
    said = {
        "@type": "Dataset",
        "@id": base,
        "url": base,
        "name": title,
        "description": site().settings.description
        or f"The descriptions of the holdings of {title}, as linked data.",
        "publisher": _archive(reading, None),
        "distribution": {
            "@type": "DataDownload",
            "contentUrl": base + DUMP,
            "encodingFormat": "application/gzip",
        },
    }
    return _document(said)


def _document(said: Json) -> Json:
    return {"@context": "https://schema.org"} | {key: value for key, value in said.items() if value}


def _named(reading: Reading, iri: NamedNode) -> Json:
    entity: Resource = reading.glimpse(iri, RDF.type)
    kind = next((name for kind, name in _TYPES.items() if kind in entity.links(RDF.type)), "Thing")
    return {"@type": kind, "@id": iri.value, "name": reading.name(iri).words}


def _archive(reading: Reading, holder: NamedNode | None) -> Json:
    settings = reading.view.settings
    own = {
        "name": str(settings.values.get("institution", {}).get("name") or settings.title),
        "url": settings.base,
    }
    return (_named(reading, holder) if holder else own) | {"@type": "ArchiveOrganization"}


def _code(reading: Reading, language: NamedNode) -> str:
    from ontology.languages import language_tag

    return language_tag(reading.record(language).text(SKOS.notation)) or ""
