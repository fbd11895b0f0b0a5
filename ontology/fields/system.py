"""Properties that no one types: worked out from fields, or kept on files, events and versions."""

from ontology.fields.field import Field as F
from ontology.fields.field import Kind
from ontology.terms import DCTERMS, FG, PREMIS, PROV

# fmt: off
OF_UNITS = (
    F("parent", DCTERMS.isPartOf, Kind.LINK, "Part of", single=True),
    F("order", FG.order, Kind.NUMBER, "Order key among siblings", staff_only=True, single=True),
    F("children", FG.children, Kind.LINK, "Children, numbered in order"),
    F("all_children", FG.allChildren, Kind.LINK, "Children, closed ones too, where there are any", staff_only=True),
    F("withdrawn_from", FG.withdrawnFrom, Kind.LINK, "Parent of a withdrawn unit", staff_only=True, single=True),
    F("gone_at", FG.goneAt, Kind.TIME, "When the unit stopped being public", staff_only=True, single=True),
    F("last_delivered", FG.lastDelivered, Kind.TEXT, "The description as last delivered, if edited since", staff_only=True, single=True),
    F("delivered_under", FG.deliveredUnder, Kind.LINK, "Parent as last delivered, if an archivist has placed it since", staff_only=True, single=True),
    F("former_file", FG.formerFile, Kind.LINK, "File that a later delivery replaced", staff_only=True),
    F("file", FG.file, Kind.LINK, "Digital file"),
    F("edtf", FG.edtf, Kind.TEXT, "Date in EDTF"),
    F("earliest", FG.earliest, Kind.DAY, "Earliest day", single=True),
    F("latest", FG.latest, Kind.DAY, "Latest day", single=True),
    F("closure", FG.closure, Kind.PART, "Closure"),
    F("layout", FG.layout, Kind.TEXT, "Order, markup and unmapped elements of the description", single=True),
    F("staff_layout", FG.staffLayout, Kind.TEXT, "Layout with its internal parts", staff_only=True, single=True),
    F("source_id", FG.sourceId, Kind.TEXT, "Key in the supplier's system", staff_only=True, single=True),
    F("delivery_key", FG.deliveryKey, Kind.TEXT, "Key of the finding aid that this unit tops", staff_only=True),
    F("version_number", FG.versionNumber, Kind.NUMBER, "Version number", staff_only=True, single=True),
    F("version_created", FG.versionCreated, Kind.TEXT, "When the version was made", staff_only=True, single=True),
    F("folded_slug", FG.foldedSlug, Kind.TEXT, "Slug in lower case", staff_only=True, single=True),
)

OF_OTHERS = (
    F("closes", FG.closes, Kind.LINK, "What is closed"),
    F("opens_on", FG.opensOn, Kind.DAY, "Opens on"),
    F("ground", FG.ground, Kind.TEXT, "Legal ground"),
    F("child_count", FG.childCount, Kind.NUMBER, "Number of children"),
    F("position", FG.position, Kind.NUMBER, "Place among the public files of its unit"),
    F("entry_number", FG.entryNumber, Kind.NUMBER, "Number of a journal entry", staff_only=True),
    F("body_digest", FG.bodyDigest, Kind.TEXT, "SHA-256 of a journal entry's body", staff_only=True),
    F("previous_digest", FG.previousDigest, Kind.TEXT, "SHA-256 of the previous entry's head", staff_only=True),
    F("continues", FG.continues, Kind.LINK, "Previous journal entry, if it was not published before this one", staff_only=True),
    F("snapshot", FG.snapshot, Kind.TEXT, "An earlier description, as Turtle", staff_only=True),
    F("authority", FG.authority, Kind.TEXT, "Authority file"),
    F("authority_number", FG.authorityNumber, Kind.TEXT, "Number in the authority file"),
    F("registered", FG.registered, Kind.TEXT, "Register that lists it", staff_only=True),
    F("merged_into", FG.mergedInto, Kind.LINK, "Agent that has taken its place", staff_only=True, single=True),
    F("personal_number", FG.personalNumber, Kind.TEXT, "Personal number or company code", staff_only=True),
    F("original_name", PREMIS.originalName, Kind.TEXT, "File name"),
    F("size", PREMIS.size, Kind.NUMBER, "Size in bytes"),
    F("fixity", PREMIS.fixity, Kind.PART, "Checksum"),
    F("pronom", FG.pronom, Kind.TEXT, "PRONOM identifier"),
    F("format_name", FG.formatName, Kind.TEXT, "Format name"),
    F("width", FG.width, Kind.NUMBER, "Width in pixels"),
    F("height", FG.height, Kind.NUMBER, "Height in pixels"),
    F("pages", FG.pages, Kind.NUMBER, "Pages"),
    F("file_created", FG.fileCreated, Kind.TEXT, "When the file was made"),
    F("owner_uri", FG.ownerUri, Kind.TEXT, "Address of the file at its depositor"),
    F("held_elsewhere", FG.heldElsewhere, Kind.TEXT, "Address of content that the archive does not hold"),
    F("operator", FG.operator, Kind.TEXT, "Scanner operator", staff_only=True),
    F("attached", FG.attached, Kind.TIME, "When an archivist added the file", staff_only=True),
    F("derived_from", PROV.wasDerivedFrom, Kind.LINK, "Migrated from"),
    F("event_note", PREMIS.note, Kind.NOTE, "Note on the event", staff_only=True),
    F("outcome_note", PREMIS.outcomeNote, Kind.NOTE, "Note on the outcome", staff_only=True),
    F("performed_by", FG.performedBy, Kind.AGENT, "Member of staff", staff_only=True),
    F("kept_source", FG.keptSource, Kind.LINK, "The input as it was delivered", staff_only=True),
    F("origin", FG.origin, Kind.TEXT, "Id of the archive that minted the IRIs", staff_only=True),
)
# fmt: on
