"""Where each field of an agent stands in EAC-CPF 2.0. The same rules serve reading and writing."""

from dataclasses import dataclass

from ontology.entities import FAMILY, ORGANIZATION, PERSON


@dataclass(frozen=True, slots=True)
class Rule:
    """`path` leads to one value's element, and `leaf` from there to its text."""

    field: str
    path: str
    leaf: str = ""
    # The types of target that tell one kind of relation from the others.
    target_types: tuple[str, ...] = ()


_DESCRIPTION = "cpfDescription/description"
_RELATION = "cpfDescription/relations/relation"
NAME_ENTRY = "cpfDescription/identity/nameEntry"
NAME_FIELDS = ("name", "parallel_name", "standardized_name", "other_name")

RULES = (
    Rule("record_id", "control/recordId"),
    Rule("other_record_id", "control/otherRecordId"),
    Rule("institution_code", "control/maintenanceAgency/agencyCode"),
    Rule("maintaining_agency", "control/maintenanceAgency/agencyName"),
    Rule("revision", "control/maintenanceHistory/maintenanceEvent", "eventDescription"),
    Rule("record_source", "control/sources/source", "reference"),
    Rule("rules", "control/conventionDeclaration", "reference"),
    Rule("entity_identifier", "cpfDescription/identity/identityId"),
    Rule("note", "cpfDescription/identity/descriptiveNote", "p"),
    Rule("existence_dates", f"{_DESCRIPTION}/existDates", "date"),
    Rule("history", f"{_DESCRIPTION}/biogHist", "p"),
    Rule("structure", f"{_DESCRIPTION}/structureOrGenealogy", "p"),
    Rule("general_context", f"{_DESCRIPTION}/generalContext", "p"),
    Rule("agent_place", f"{_DESCRIPTION}/places/place", "placeName"),
    Rule("legal_status", f"{_DESCRIPTION}/legalStatuses/legalStatus", "term"),
    Rule("function", f"{_DESCRIPTION}/functions/function", "term"),
    Rule("occupation", f"{_DESCRIPTION}/occupations/occupation", "term"),
    Rule("mandate", f"{_DESCRIPTION}/mandates/mandate", "term"),
    Rule("language_used", f"{_DESCRIPTION}/languagesUsed/languageUsed", "language"),
    Rule("characteristic", f"{_DESCRIPTION}/demographicDescriptions/demographicDescription", "term"),
    Rule("related_agent", _RELATION, "targetEntity/part", ("agent", "person", "corporateBody", "family")),
    Rule("related_work", _RELATION, "targetEntity/part", ("resource",)),
    Rule("related_function", _RELATION, "targetEntity/part", ("function",)),
)

# Any other field is a local description whose localType is the field's name. Other types are characteristics.
LOCAL = Rule("characteristic", f"{_DESCRIPTION}/localDescriptions/localDescription", "term")

# Fields that are read from an attribute: the path of its element, and its name.
ATTRIBUTES = {
    "record_status": ("control", "publicationStatus"),
    "detail_level": ("control", "detailLevel"),
    "record_language": ("control/languageDeclaration", "languageCode"),
}

ENTITY_TYPES = {"person": PERSON, "corporateBody": ORGANIZATION, "family": FAMILY}
