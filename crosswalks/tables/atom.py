"""The columns of AtoM's CSV templates that our own labels do not cover."""

from crosswalks.tables.rules import BAR, Rule

# Any of these headers shows that a sheet is AtoM's.
TELLING = frozenset({"legacyid", "qubitparentslug", "culture", "eventdates", "eventactors", "generalnote"})
NULL = "NULL"
_DRAFTS = {"draft": "closed", "published": "open"}

DESCRIPTIONS = {
    "legacyId": Rule("key"),
    "parentId": Rule("parent"),
    "qubitParentSlug": Rule("parent_if_held"),
    "culture": Rule("text_language"),
    "publicationStatus": Rule("closure", values=_DRAFTS),
    "accessionNumber": Rule("staff_note", label="Accession number"),
    "alternateTitle": Rule("other_title"),
    "reproductionConditions": Rule("use_conditions"),
    "script": Rule("language_note", label="Script", separator=BAR, join=", "),
    "physicalCharacteristics": Rule("physical_condition"),
    "locationOfOriginals": Rule("originals"),
    "locationOfCopies": Rule("copies"),
    "publicationNote": Rule("publications", separator=BAR),
    "generalNote": Rule("note", separator=BAR),
    "archivistNote": Rule("archivist_note", separator=BAR),
    "digitalObjectPath": Rule("files"),
    "digitalObjectURI": Rule("digital_object"),
    "subjectAccessPoints": Rule("subject"),
    "placeAccessPoints": Rule("place"),
    "nameAccessPoints": Rule("mentioned"),
    "genreAccessPoints": Rule("type"),
    "radGeneralMaterialDesignation": Rule("type"),
    "descriptionIdentifier": Rule("archivist_note", label="Description identifier"),
    "institutionIdentifier": Rule("archivist_note", label="Institution identifier"),
    "descriptionStatus": Rule("archivist_note", label="Status of the description"),
    "levelOfDetail": Rule("archivist_note", label="Level of detail"),
    "languageOfDescription": Rule("archivist_note", label="Described in", separator=BAR, join=", "),
    "scriptOfDescription": Rule(
        "archivist_note", label="Script of the description", separator=BAR, join=", "
    ),
    "sources": Rule("archivist_note", label="Sources"),
    "revisionHistory": Rule("description_date"),
    "physicalObjectName": Rule("container"),
    "physicalObjectType": Rule("staff_note", label="Type of container"),
    "physicalObjectLocation": Rule("location", separator=BAR, staff=True),
    "alternativeIdentifiers": Rule("other_identifier"),
    "alternativeIdentifierLabels": Rule(
        "archivist_note", label="Kinds of other code", separator=BAR, join=", "
    ),
    "eventPlaces": Rule("place"),
    "eventDescriptions": Rule("note", separator=BAR),
    # The event columns that our labels cover go by the same names. These are from before AtoM 2.3.
    "creators": Rule("event_actors"),
    "creatorHistories": Rule("event_histories"),
    "creatorDates": Rule("event_dates"),
    "creatorDatesStart": Rule("event_starts"),
    "creatorDatesEnd": Rule("event_ends"),
    "creationDates": Rule("event_dates"),
    "creationDatesStart": Rule("event_starts"),
    "creationDatesEnd": Rule("event_ends"),
}

AUTHORITIES = {
    "culture": Rule("text_language"),
    "parallelFormsOfName": Rule("parallel_name", separator=BAR),
    "standardizedFormsOfName": Rule("standardized_name", separator=BAR),
    "otherFormsOfName": Rule("other_name", separator=BAR),
    "corporateBodyIdentifiers": Rule("entity_identifier"),
    "functions": Rule("function"),
    "mandates": Rule("mandate"),
    "internalStructures": Rule("structure"),
    "descriptionIdentifier": Rule("record_id"),
    "institutionIdentifier": Rule("maintaining_agency"),
    "status": Rule("record_status"),
    "revisionHistory": Rule("revision"),
    "maintenanceNotes": Rule("maintenance_note"),
    "actorOccupations": Rule("occupation", separator=BAR),
    "actorOccupationNotes": Rule("note", label="Occupation", separator=BAR),
    "subjectAccessPoints": Rule("subject"),
    "placeAccessPoints": Rule("place"),
    "digitalObjectURI": Rule("digital_object"),
    "digitalObjectPath": Rule("staff_note", label="Path of a digital object"),
}
