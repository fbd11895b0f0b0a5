"""Trees, from records that each name their parent."""

from ontology.findings import refusal
from ontology.model import Unit


def arrange(units: list[Unit], parents: dict[Unit, Unit]) -> list[Unit]:
    """Put each unit under its parent, in the order given, and return the top ones."""
    roots: list[Unit] = []
    for unit in units:
        (parents[unit].children if unit in parents else roots).append(unit)
    reached = {unit for root in roots for unit in root.walk()}
    for unit in units:
        if unit not in reached:
            message = (
                "This record, or one above it, is part of itself. Correct what it is said to be part of."
            )
            raise refusal("hierarchy-cycle", message, unit.location)
    return roots
