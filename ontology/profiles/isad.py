"""ISAD(G), with the six elements that it holds essential for exchange."""

from ontology.fields.description import ISAD as ELEMENTS
from ontology.profiles.profile import Profile, Required

ISAD = Profile(
    name="isad",
    title="ISAD(G)",
    fields=tuple(field.name for field in ELEMENTS),
    required=tuple(Required(name) for name in ("identifier", "title", "date", "level", "extent", "creator")),
)
