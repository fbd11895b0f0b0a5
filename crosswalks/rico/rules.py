"""Each field's property in RiC-O 1.1. A field with none is a `rico:note` that begins with its label."""

from ontology.entities import FAMILY, ORGANIZATION, PERSON, PLACE, SOFTWARE
from ontology.terms import FOAF, Namespace

PROFILE = "https://www.ica.org/standards/RiC/ontology"
RICO = Namespace(f"{PROFILE}#")
SET_TYPES = Namespace("https://www.ica.org/standards/RiC/vocabularies/recordSetTypes#")

TEXTS = {
    "identifier": "identifier",
    "other_identifier": "identifier",
    "title": "title",
    "other_title": "name",
    "date": "date",
    "publication_date": "publicationDate",
    "extent": "recordResourceExtent",
    "archival_history": "history",
    "scope": "scopeAndContent",
    "abstract": "generalDescription",
    "arrangement": "recordResourceStructure",
    "access_conditions": "conditionsOfAccess",
    "use_conditions": "conditionsOfUse",
    "file_plan": "classification",
    "note": "note",
}
# Each link's property, and the class of what it leads to where the entity's own type does not tell.
LINKS = {
    "creator": ("hasOrganicProvenance", ""),
    "author": ("hasCreator", ""),
    "photographer": ("hasCreator", ""),
    "architect": ("hasCreator", ""),
    "publisher": ("hasPublisher", ""),
    "repository": ("hasOrHadHolder", ""),
    "subject": ("hasOrHadSubject", ""),
    "theme": ("hasOrHadSubject", ""),
    "mentioned": ("hasOrHadSubject", ""),
    "period": ("hasOrHadSubject", ""),
    "place": ("hasOrHadSubject", ""),
    "related_unit": ("isRelatedTo", ""),
    "digital_object": ("hasOrHadDigitalInstantiation", "Instantiation"),
}
_FORMS = ("type", "document_type", "document_kind")
# RiC-O says some things of a single record in other terms than of a set.
TEXTS_OF_SETS = TEXTS | {"accruals": "accruals"}
LINKS_OF_SETS = (
    LINKS
    | {"language": ("hasOrHadSomeMembersWithLanguage", "Language")}
    | dict.fromkeys(_FORMS, ("hasOrHadSomeMembersWithDocumentaryFormType", "DocumentaryFormType"))
)
LINKS_OF_RECORDS = (
    LINKS
    | {"language": ("hasOrHadLanguage", "Language")}
    | dict.fromkeys(_FORMS, ("hasDocumentaryFormType", "DocumentaryFormType"))
)
TEXTS_OF_AGENTS = {
    "name": "name",
    "parallel_name": "name",
    "standardized_name": "name",
    "other_name": "name",
    "authority_number": "identifier",
    "entity_identifier": "identifier",
    "existence_dates": "date",
    "history": "history",
    "general_context": "generalDescription",
}
TEXTS_OF_FILES = {"original_name": "title", "format": "type"}

# The first of these that an entity has gives its class. Any other is a rico:Concept.
CLASSES = {
    PERSON: "Person",
    ORGANIZATION: "CorporateBody",
    FAMILY: "Family",
    SOFTWARE: "Mechanism",
    FOAF.Agent: "Agent",
    PLACE: "Place",
}
LEVELS = {"fonds": "Fonds", "collection": "Collection", "series": "Series", "file": "File"}
