"""What the archive notes of an archivist's actions, so that they stand and can be traced."""

from ontology.fields.field import Field as F
from ontology.fields.field import Kind
from ontology.terms import FG

# fmt: off
OF_ACTIONS = (
    F("withdrawn_with", FG.withdrawnWith, Kind.LINK, "Top of the subtree that an archivist withdrew", staff_only=True, single=True),
    F("own_closure", FG.ownClosure, Kind.PART, "Closure of a file that an archivist set", staff_only=True),
    F("redirected", FG.redirected, Kind.TIME, "When a public agent's IRI began to redirect", staff_only=True),
    F("superseded", FG.superseded, Kind.LINK, "Version that an event replaced", staff_only=True),
    F("undoes", FG.undoes, Kind.LINK, "Ingestion that an event undid", staff_only=True),
    F("covers", FG.covers, Kind.LINK, "Top unit of a kept input", staff_only=True),
    F("purged_by", FG.purgedBy, Kind.LINK, "Event that destroyed a unit", staff_only=True, single=True),
    F("purged_key", FG.purgedKey, Kind.TEXT, "Digest by which a destroyed unit is known in a delivery", staff_only=True),
    F("destroyed", FG.destroyed, Kind.LINK, "What a purge destroyed", staff_only=True),
    F("redaction", FG.redaction, Kind.TEXT, "A redacted journal entry, the entry that records it, and the SHA-256 of its new body", staff_only=True),
)
# fmt: on
