"""What the index holds. A document is a unit, an agent or concept, or a passage of long text."""

from typing import NamedTuple

from pyoxigraph import NamedNode
from tantivy import SchemaBuilder

from ontology.terms import DCTERMS, FG

# Raised whenever documents are made differently, so that older indexes are made again.
INDEX_VERSION = 3
# The name under which a writer is given `stems.last_step`.
STEMMER = "stemmer"

UNIT, AGENT, CONCEPT, PASSAGE, STATE = "unit", "agent", "concept", "passage", "state"

# The facets that links give, and the terms that feed each.
LINK_FACETS: dict[str, tuple[NamedNode, ...]] = {
    "level": (FG.level,),
    "creator": (DCTERMS.creator, FG.author),
    "subject": (DCTERMS.subject, FG.theme, FG.mentioned),
    "place": (DCTERMS.spatial,),
    "type": (DCTERMS.type, FG.documentType, FG.documentKind),
    "language": (DCTERMS.language,),
}
FACETS = ("fonds", *LINK_FACETS, "files")
HAS_FILES, HAS_PICTURE = "yes", "picture"


class Passage(NamedTuple):
    """Text, and where it stands: in a field, by its name, or on a page of a file, by the file's key."""

    text: str
    field: str = ""
    language: str = ""
    file: str = ""
    page: int = 0


def key_of(iri: NamedNode, base: str) -> str:
    """A short name for an IRI in the index and in addresses: its slug, if it is the archive's own."""
    value = iri.value
    return f"fg:{value[len(FG.iri) :]}" if value.startswith(FG.iri) else value.removeprefix(f"{base}id/")


def iri_for(key: str, base: str) -> NamedNode:
    """Raises ValueError if `key` is not one that `key_of` could give."""
    if key.startswith("fg:"):
        return FG[key.removeprefix("fg:")]
    return NamedNode(key if ":" in key else f"{base}id/{key}")


def _schema() -> SchemaBuilder:
    builder = SchemaBuilder()
    builder.add_text_field("key", stored=True, tokenizer_name="raw", index_option="basic")
    for name in ("within", "about", "code", "has"):
        builder.add_text_field(name, tokenizer_name="raw", index_option="basic")
    for name in ("kind", *FACETS):
        builder.add_text_field(name, fast=True, tokenizer_name="raw", index_option="basic")
    # Words arrive folded, so tantivy only splits them, and takes the last step of stemming.
    for name in ("title", "body"):
        builder.add_text_field(name, tokenizer_name="whitespace")
        builder.add_text_field(f"{name}_stems", tokenizer_name=STEMMER, index_option="freq")
    for name in ("first_year", "last_year", "depth"):
        builder.add_integer_field(name, fast=True)
    return builder.add_bytes_field("stored", stored=True)


SCHEMA = _schema().build()
