"""Checks of signatures, as PREMIS events: those that a file records, and the archive's own."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import groupby

from lxml import etree

from crosswalks.aed.components import (
    VALIDATOR,
    Element,
    delivered_order,
    part_of,
    read_component,
    stated,
    write_component,
)
from crosswalks.aed.parties import body_in, person_in
from crosswalks.aed.settings import AedSettings
from crosswalks.signatures.verdict import Outcome
from crosswalks.xml.writing import xml_safe
from ontology.graph import number_in
from ontology.iris import keyed_iri
from ontology.model import Holdings, Part, Resource, Unit
from ontology.preservation import FAILURE, SUCCESS, WARNING, new_event
from ontology.terms import DCTERMS, FG, PROV, integer, text
from ontology.triples import fingerprint

EVENT_OUTCOMES = {
    Outcome.INVALID.value: FAILURE,
    Outcome.VALID.value: SUCCESS,
    Outcome.UNDETERMINED.value: WARNING,
}
_DOTTED = re.compile(r"([0-9]{2})\.([0-9]{2})\.([0-9]{4}),?\s+")


def read_validations(root: Element, document: Unit, holdings: Holdings, base: str) -> None:
    seen: Counter[tuple[str, ...]] = Counter()
    for group, valid in enumerate(root.iterfind("preserv/valid"), 1):
        for number, validator in enumerate(valid.iterfind("validator"), 1):
            details = Part(read_component(validator, VALIDATOR))
            for item, validation in enumerate(validator.iterfind("validation"), 1):
                date, index, authenticity = (
                    stated(validation, n) for n in ("date", "idnumber", "authenticity")
                )
                # This is how a file says that no check was made.
                if not date and not details.statements and authenticity == Outcome.UNDETERMINED.value:
                    continue
                key = (document.text(FG.sourceId), fingerprint(details), date, index, authenticity)
                seen[key] += 1
                event = new_event(
                    keyed_iri(base, "event", *key, str(seen[key])),
                    "validation",
                    _time(date),
                    [document.iri],
                    agents=filter(None, [body_in(details, holdings, base)]),
                    staff=filter(None, [person_in(details, holdings, base)]),
                    outcome=EVENT_OUTCOMES.get(authenticity, WARNING),
                )
                worded = ((DCTERMS.date, date), (FG.checkedIndex, index), (FG.authenticity, authenticity))
                event.statements += [(term, text(value)) for term, value in worded if value]
                event.add(FG.validator, Part([*details.statements, (FG.itemNumber, integer(number))]))
                event.statements += [(FG.groupNumber, integer(group)), (FG.itemNumber, integer(item))]
                holdings.events.append(event)


def own_validator(settings: AedSettings) -> Part:
    """Who answers for the archive's own checks: its institution and official, as far as they are set."""
    named = (*settings.maker.statements, *settings.official.statements)
    return Part(statement for statement in named if statement[0] in VALIDATOR.attributes.values())


def write_validations(parent: Element, events: Iterable[Resource], index: str, settings: AedSettings) -> None:
    """Recorded validations keep their groups, and the archive's own follow in one more."""
    rows = list(_rows(events, index, own_validator(settings)))
    for _, group in groupby(
        rows or [(0, Part([]), ("", index, Outcome.UNDETERMINED.value))], lambda row: row[0]
    ):
        valid = etree.SubElement(parent, "valid")
        for details, checks in groupby(group, lambda row: row[1]):
            validator = write_component(valid, VALIDATOR, details)
            for _, _, values in checks:
                date, idnumber, authenticity = map(xml_safe, values)
                etree.SubElement(
                    validator, "validation", date=date, idnumber=idnumber, authenticity=authenticity
                )


def _rows(
    events: Iterable[Resource], index: str, own: Part
) -> Iterator[tuple[int, Part, tuple[str, str, str]]]:
    # One of the archive's own checks is also a recorded one once its export has been ingested again.
    recorded: Counter[tuple[str, str, str]] = Counter()
    for event in sorted(events, key=_order):
        group, code = number_in(event, FG.groupNumber), event.text(FG.authenticity)
        values = (
            event.text(DCTERMS.date) or event.text(PROV.endedAtTime),
            event.text(FG.checkedIndex) or ("" if group and event.values(FG.validator) else index),
            code if code in EVENT_OUTCOMES else Outcome.UNDETERMINED.value,
        )
        if group or recorded[values] < 1:
            yield group, part_of(event, FG.validator) if group or event.values(FG.validator) else own, values
        recorded[values] += 1 if group else -1


def _order(event: Resource) -> tuple[bool, int, int, int, str, str]:
    group, item = delivered_order(event)
    validator = number_in(part_of(event, FG.validator), FG.itemNumber)
    return not group, group, validator, item, event.text(PROV.endedAtTime), event.iri.value


def _time(wording: str) -> datetime | None:
    """A day alone is kept as worded only."""
    try:
        time = datetime.fromisoformat(_DOTTED.sub(r"\3-\2-\1T", wording)) if ":" in wording else None
    except ValueError:
        return None
    # The first and the last year may not survive the change to UTC.
    return time if time and 1 < time.year < 9999 else None
