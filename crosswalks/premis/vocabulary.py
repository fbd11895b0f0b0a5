"""The words of PREMIS XML that reading and writing share."""

from ontology.entities import ORGANIZATION, PERSON, SOFTWARE
from ontology.terms import FG

NAMESPACE = "http://www.loc.gov/premis/v3"
NAMESPACES = (NAMESPACE, "info:lc/xmlns/premis-v2")

AGENT_TYPES = {"software": SOFTWARE, "organization": ORGANIZATION, "person": PERSON}
MEASURES = {"width in pixels": FG.width, "height in pixels": FG.height, "pages": FG.pages}
# The role of a member of staff, whose name is never public.
STAFF_ROLE = "implementer"
# The role of an agent that is public along with the event.
ASSOCIATED_ROLE = "associated"
UNKNOWN = "unknown"
