"""Namespaces, and literals in the form that the store gives back."""

from datetime import UTC, date, datetime
from decimal import Decimal

from pyoxigraph import Literal, NamedNode


class Namespace:
    """`FG.level` and `FG["level-fonds"]` are terms of the namespace."""

    def __init__(self, iri: str) -> None:
        self.iri = iri

    def __getattr__(self, name: str) -> NamedNode:
        if name.startswith("__"):
            raise AttributeError(name)
        term = self.__dict__[name] = self[name]
        return term

    def __getitem__(self, name: str) -> NamedNode:
        return NamedNode(self.iri + name)


PREFIXES = {
    "fg": "https://w3id.org/fondsgraph/ns#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "dct": "http://purl.org/dc/terms/",
    "premis": "http://www.loc.gov/premis/rdf/v3/",
    "eventType": "http://id.loc.gov/vocabulary/preservation/eventType/",
    "eventOutcome": "http://id.loc.gov/vocabulary/preservation/eventOutcome/",
    "hashFunction": "http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions/",
    "prov": "http://www.w3.org/ns/prov#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "geo": "http://www.opengis.net/ont/geosparql#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "sh": "http://www.w3.org/ns/shacl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}

FG = Namespace(PREFIXES["fg"])
DC = Namespace(PREFIXES["dc"])
DCTERMS = Namespace(PREFIXES["dcterms"])
PREMIS = Namespace(PREFIXES["premis"])
EVENT_TYPE = Namespace(PREFIXES["eventType"])
EVENT_OUTCOME = Namespace(PREFIXES["eventOutcome"])
HASH_FUNCTION = Namespace(PREFIXES["hashFunction"])
PROV = Namespace(PREFIXES["prov"])
SKOS = Namespace(PREFIXES["skos"])
FOAF = Namespace(PREFIXES["foaf"])
GEO = Namespace(PREFIXES["geo"])
RDF = Namespace(PREFIXES["rdf"])
RDFS = Namespace(PREFIXES["rdfs"])
OWL = Namespace(PREFIXES["owl"])
SH = Namespace(PREFIXES["sh"])
XSD = Namespace(PREFIXES["xsd"])


def text(value: str, language: str | None = None) -> Literal:
    """Plain text, tagged if `language` is a well-formed BCP 47 tag."""
    if language:
        try:
            return Literal(value, language=language)
        except ValueError:
            pass
    return Literal(value)


def integer(value: int) -> Literal:
    return Literal(str(value), datatype=XSD.integer)


def decimal(value: Decimal) -> Literal:
    return Literal(format(value.normalize() + 0, "f"), datatype=XSD.decimal)


def day(value: date | str) -> Literal:
    return Literal(str(value), datatype=XSD.date)


def moment(value: datetime) -> Literal:
    """A time to the second: in UTC if its zone is known, otherwise as given."""
    if value.tzinfo is None:
        return Literal(value.isoformat(timespec="seconds"), datatype=XSD.dateTime)
    utc = value.astimezone(UTC).replace(tzinfo=None)
    return Literal(utc.isoformat(timespec="seconds") + "Z", datatype=XSD.dateTime)
