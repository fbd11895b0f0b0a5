"""Parts that arrived before their parents. Agencies transfer a file at a time, and the fonds later."""

from ontology.model import Holdings, Resource, Unit
from ontology.profiles.georgia import parent_code_by_rule
from ontology.terms import DCTERMS, FG
from repository.ingest.held import Held, delivered_parent
from repository.ingest.matching import Matcher


def adopt_parts(holdings: Holdings, held: Held, matcher: Matcher) -> None:
    """Pair each unmatched unit with the top unit that it is, so that it is not held twice."""
    for root in holdings.roots if held.workspace.uses(FG.deliveryKey) else ():
        institution = root.text(FG.institutionCode)
        for parent in (unit for unit in root.walk() if unit.children):
            parent_code = parent.text(DCTERMS.identifier)
            for unit in parent.children if parent_code else ():
                if unit not in matcher.matches and _names_parent(unit, parent_code):
                    namesakes = held.with_code(unit.text(DCTERMS.identifier), institution)
                    found = [other for other in namesakes if _waits_as(other, unit, parent_code)]
                    if len(found) == 1:
                        matcher.pair(unit, found[0])
                        matcher.match_below(unit)


def _waits_as(record: Resource, unit: Unit, parent_code: str) -> bool:
    has_title = not set(record.texts(DCTERMS.title)).isdisjoint(unit.texts(DCTERMS.title))
    return has_title and delivered_parent(record) is None and _names_parent(record, parent_code)


def _names_parent(unit: Resource, code: str) -> bool:
    return code == (unit.text(FG.parentIdentifier) or parent_code_by_rule(unit.text(DCTERMS.identifier)))
