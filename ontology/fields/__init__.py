"""The field table. Pages, spreadsheet columns, the ontology and the shapes all come from it."""

from ontology.fields import aed, agents, description, desk, eadi, package, system
from ontology.fields.field import LANGUAGES, Field, Kind

__all__ = ["ALL", "BY_NAME", "BY_TERM", "FIELDS", "LANGUAGES", "STAFF_ONLY_TERMS", "Field", "Kind"]

# What an archivist describes a unit with.
FIELDS: tuple[Field, ...] = (
    *description.ISAD,
    *description.DUBLIN_CORE,
    *description.GEORGIAN,
    *description.FINDING_AID,
    *eadi.OF_UNITS,
    *aed.OF_DOCUMENTS,
)
ALL: tuple[Field, ...] = (
    *FIELDS,
    *aed.OF_DELIVERIES,
    *aed.OF_PARTS,
    *eadi.OF_PARTS,
    *eadi.OF_FILES,
    *agents.OF_AGENTS,
    *agents.OF_QUALIFIERS,
    *package.OF_PACKAGES,
    *desk.OF_ACTIONS,
    *system.OF_UNITS,
    *system.OF_OTHERS,
)
BY_NAME = {field.name: field for field in ALL}
BY_TERM = {field.term: field for field in ALL}
STAFF_ONLY_TERMS = frozenset(field.term for field in ALL if field.staff_only)
