"""Several finding aids in one `eadgrp`, or in a wrapper of the supplier's own."""

from crosswalks.ead.conform.draft import is_internal
from crosswalks.xml.trees import Element, detach, name_of

_OF_A_FINDING_AID = {"eadgrp": "ead", "archdescgrp": "archdesc", "dscgrp": "dsc"}


def as_finding_aid(document: Element) -> Element | None:
    """Take the finding aids out, closed if what holds them is. Gives what a group says of itself, if any."""
    members = list(document.iterdescendants("{*}ead")) if name_of(document).lower() != "ead" else []
    for member in members:
        if any(map(is_internal, member.iterancestors())):
            member.set("audience", "internal")
    if name_of(document) != "eadgrp" or document.find("{*}archdescgrp") is None:
        return None
    for member in members:
        detach(member)
    for element in list(document.iter(*(f"{{*}}{name}" for name in _OF_A_FINDING_AID))):
        name = name_of(element)
        element.tag = str(element.tag).removesuffix(name) + _OF_A_FINDING_AID[name]
    return document
