"""Agents and concepts: the resources that many units share. Their IRIs follow from what names them."""

import unicodedata

from pyoxigraph import NamedNode

from ontology.iris import keyed_iri
from ontology.model import Described, Resource
from ontology.terms import FG, FOAF, PREMIS, RDF, SKOS, text

PERSON, ORGANIZATION, FAMILY, SOFTWARE = FOAF.Person, FOAF.Organization, FG.Family, PREMIS.SoftwareAgent
PLACE, PERIOD = FG.Place, FG.Period


def agent(
    base: str,
    name: str,
    kind: NamedNode | None = None,
    *,
    authority: str = "",
    number: str = "",
    language: str | None = None,
) -> Resource:
    """A person, family, body or program. `number` is its number in the file that `authority` names."""
    resource = Resource(keyed_iri(base, "agent", *_key(name, authority, number)), [(RDF.type, FOAF.Agent)])
    if kind:
        resource.add(RDF.type, kind)
    return _named(resource, FOAF.name, name, language, authority, number)


def concept(
    base: str,
    label: str,
    kind: NamedNode | None = None,
    *,
    authority: str = "",
    number: str = "",
    language: str | None = None,
) -> Resource:
    """A subject, genre or other term; `kind` is PLACE or PERIOD for those."""
    iri = keyed_iri(base, "term", kind.value if kind else "", *_key(label, authority, number))
    resource = Resource(iri, [(RDF.type, SKOS.Concept)])
    if kind:
        resource.add(RDF.type, kind)
    return _named(resource, SKOS.prefLabel, label, language, authority, number)


def name_of(entity: Described, language: str = "en") -> str:
    """What to call an agent or concept: its name, in `language` if it has one, or else its number."""
    names = entity.literals(FOAF.name) or entity.literals(SKOS.prefLabel)
    if not names:
        return entity.text(FG.authorityNumber) or entity.text(SKOS.notation)
    return min(
        names, key=lambda name: (name.language != language, name.language is not None, name.value)
    ).value


def folded(name: str) -> str:
    """A name without the differences that do not matter: case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def _key(name: str, authority: str, number: str) -> tuple[str, ...]:
    if "://" in number:
        return ("iri", number.partition("://")[2].rstrip("/"))
    if authority and number:
        return ("number", folded(authority), number)
    # A number from no named file may be anyone's, so the name counts too.
    return ("name", folded(name), number)


def _named(
    resource: Resource, term: NamedNode, name: str, language: str | None, authority: str, number: str
) -> Resource:
    if name:
        resource.add(term, text(name, language))
    if number:
        resource.add(FG.authorityNumber, text(number))
        if authority:
            resource.add(FG.authority, text(authority))
    return resource
