"""The National Archives of Georgia's standard for describing electronic documents: 21 fields."""

import re
from collections.abc import Iterator

from ontology.findings import Finding
from ontology.model import Holdings
from ontology.profiles.profile import OnlyAt, Profile, Required, list_places, place_of
from ontology.terms import DCTERMS, FG

_DOCUMENT = ("item",)

# The standard's numbers. Fields 5 and 17 each have three parts.
NUMBERED_FIELDS = {
    1: ("identifier",),
    2: ("title",),
    3: ("date",),
    4: ("date_received",),
    5: ("level", "level_number", "parent_identifier"),
    6: ("creator",),
    7: ("scope",),
    8: ("access_conditions",),
    9: ("use_conditions",),
    10: ("language",),
    11: ("abbreviations",),
    12: ("finding_aids",),
    13: ("originals",),
    14: ("document_status",),
    15: ("publications",),
    16: ("note",),
    17: ("author", "signatory", "mentioned"),
    18: ("document_type",),
    19: ("document_kind",),
    20: ("theme",),
    21: ("place",),
}


def parent_code_by_rule(code: str) -> str:
    """A child's identifier is its parent's, `_`, and a number. Gives "" for one that is not of that form."""
    found = re.fullmatch(r"(.+)_[0-9]+(?:-[0-9]+)*", code)
    return found[1] if found else ""


def _hierarchy_findings(holdings: Holdings) -> Iterator[Finding]:
    irregular, contradicted = [], []
    for parent in holdings.units():
        code = parent.text(DCTERMS.identifier)
        for child in parent.children if code else ():
            if (own := child.text(DCTERMS.identifier)) and parent_code_by_rule(own) != code:
                irregular.append(place_of(child))
            if child.text(FG.parentIdentifier) not in ("", code):
                contradicted.append(place_of(child))
    if irregular:
        message = "An identifier should be its parent's, “_” and a number. These are kept as they are."
        yield Finding("identifier-irregular", "warning", message, list_places(irregular))
    if contradicted:
        message = "The parent's identifier that is stated is not that of the unit above. Correct one of them."
        yield Finding("parent-identifier-differs", "warning", message, list_places(contradicted))


def _code_findings(holdings: Holdings) -> Iterator[Finding]:
    uncoded = {iri for iri, entity in holdings.entities.items() if not entity.values(FG.authorityNumber)}
    for term, name, source in (
        (DCTERMS.creator, "fonds creator", "the register of fonds creators"),
        (FG.theme, "theme", "the theme nomenclature"),
    ):
        if places := [place_of(u) for u in holdings.units() if not uncoded.isdisjoint(u.links(term))]:
            message = f"The {name} has no code. It is kept by name; add its code from {source}."
            yield Finding("code-missing", "warning", message, list_places(places))


GEORGIA = Profile(
    name="georgia",
    title="The Georgian standard",
    fields=tuple(name for names in NUMBERED_FIELDS.values() for name in names),
    # The level's number and the parent's identifier follow from the tree, so their absence is no gap.
    required=(
        *(Required(name) for name in ("identifier", "title", "date", "date_received", "level", "creator")),
        Required("access_conditions", _DOCUMENT),
        Required("use_conditions", _DOCUMENT),
        Required("language", _DOCUMENT),
        Required("document_status", _DOCUMENT),
        Required("document_type", _DOCUMENT),
        Required("document_kind", _DOCUMENT),
        Required("theme", _DOCUMENT),
    ),
    only_at=tuple(OnlyAt(name, _DOCUMENT) for number in (12, 13, 15, 17) for name in NUMBERED_FIELDS[number]),
    listed=("document_type", "document_kind"),
    further_checks=(_hierarchy_findings, _code_findings),
)
