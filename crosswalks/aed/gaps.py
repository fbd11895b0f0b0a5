"""The required values that a document lacks. They are listed, and never made up."""

from collections.abc import Iterator

from crosswalks.aed.components import MAKER, OF_DOCUMENT, RESPONSIBLE_OFFICIAL, Component, part_of
from crosswalks.aed.settings import OF_DOCUMENTS
from ontology.fields import BY_TERM
from ontology.model import Described
from ontology.terms import DCTERMS, FG

# What not every address, person or document has.
_MAY_BE_EMPTY = frozenset({FG.building, FG.flat, FG.district, FG.patronymic, FG.department})
_ESSENTIAL = frozenset(
    {DCTERMS.identifier, DCTERMS.date, DCTERMS.title, FG.dkudCode, FG.typeCode, FG.retention}
)
_SETTINGS = {term: key for key, term in OF_DOCUMENTS.attributes.items()}


def gaps_in_maker(maker: Described, official: Described) -> Iterator[str]:
    yield from _gaps(maker, MAKER, "aed.organisation")
    yield from _gaps(official, RESPONSIBLE_OFFICIAL, "aed.official")


def gaps_in_description(document: Described, *, essential: bool) -> Iterator[str]:
    for component in OF_DOCUMENT:
        for name, term in component.attributes.items():
            if not name.endswith("?") and not document.values(term) and (term in _ESSENTIAL) == essential:
                field = BY_TERM[DCTERMS.subject if term == FG.wordedKeywords else term]
                setting = f", or {_SETTINGS[term]} under [aed.document]" if term in _SETTINGS else ""
                yield f"{component.tag}/@{name} (the field “{field.label()}”{setting})"


def _gaps(values: Described, component: Component, table: str) -> Iterator[str]:
    keys = [
        name
        for name, term in component.attributes.items()
        if not name.endswith("?") and term not in _MAY_BE_EMPTY and not values.values(term)
    ]
    if component.has_contacts and not values.values(FG.contact):
        keys.append("contacts")
    if keys:
        yield f"{', '.join(keys)} (under [{table}])"
    if component.address:
        yield from _gaps(part_of(values, FG.postalAddress), component.address, f"{table}.address")
