"""What a Georgian package says of itself. It is kept on the event of the package's creation."""

from ontology.fields.field import Field as F
from ontology.fields.field import Kind
from ontology.terms import FG

OF_PACKAGES = (
    F(
        "package_agent",
        FG.packageAgent,
        Kind.PART,
        "Creator, editor or rights owner of a package",
        staff_only=True,
    ),
    F("link_type", FG.linkType, Kind.TEXT, "A package's own name for its kind of link", staff_only=True),
    F(
        "package_report",
        FG.packageReport,
        Kind.PART,
        "Technical report that came in a package",
        staff_only=True,
    ),
)
