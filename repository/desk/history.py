"""The versions of a description, what changed between them, and going back to one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from pyoxigraph import NamedNode

from ontology.closures import Closure, closures_of
from ontology.entities import name_of
from ontology.fields import ALL, Field
from ontology.findings import FondsgraphError, refusal
from ontology.graph import description_of, is_entity, number_in, version_from, version_record
from ontology.model import Part, Resource, Statement, Value, Version
from ontology.preservation import event_type_of
from ontology.terms import DCTERMS, FG, PREMIS, PROV, RDF
from ontology.triples import relink
from repository.desk.action import Desk, Done, find_described, find_withdrawn, surviving
from repository.desk.exposure import closure_in_words
from repository.desk.values import as_typed
from repository.view import View

_FOLLOWING = (FG.edtf, FG.earliest, FG.latest, FG.layout, FG.staffLayout, FG.qualifier, FG.staffQualifier)
# No wording of the description, so going back to an earlier one leaves them as they are.
_NOT_REVERTED = (FG.closure, FG.registered, FG.mergedInto, FG.redirected)


@dataclass(frozen=True, slots=True)
class Happening:
    """An event in brief. `iri` names it, as for `undo`."""

    iri: str
    type: str
    when: str
    who: str
    why: str


@dataclass(frozen=True, slots=True)
class Difference:
    field: str
    removed: list[str]
    added: list[str]


@dataclass(frozen=True, slots=True)
class Revision:
    """One version. `differences` are from the one before it."""

    number: int
    when: str
    who: str
    why: str
    differences: list[Difference]


def happening(view: View, iri: NamedNode) -> Happening:
    """It reads only what it shows, since an event may name a hundred thousand units."""
    event = Resource(iri)
    for term in (RDF.type, PROV.endedAtTime, DCTERMS.date, FG.performedBy, PREMIS.note):
        event.statements += [(term, quad.object) for quad in view.graph.match(iri, term, None)]  # type: ignore[misc]
    people = (view.record(person) for person in event.links(FG.performedBy))
    who = ", ".join(sorted(name_of(person) for person in people if person))
    when = event.text(PROV.endedAtTime) or event.text(DCTERMS.date)
    return Happening(iri.value, event_type_of(event), when, who, event.text(PREMIS.note))


def happenings(view: View, iri: NamedNode) -> list[Happening]:
    """Newest first."""
    found = (happening(view, event) for event in set(view.referrers(iri, PROV.used)))
    return sorted(found, key=lambda each: (each.when, each.iri), reverse=True)


def description_at(view: View, record: Resource, number: int) -> list[Statement]:
    current = number_in(record, FG.versionNumber, 1)
    if number == current:
        return description_of(record)
    if earlier := view.record(_version_iri(record, number)):
        return version_from(earlier, view.base).statements
    message = f"There is no version {number}; the newest is {current}. `fondsgraph history` lists them."
    raise refusal("unknown-version", message, record.iri.value)


def history(view: View, reference: str) -> list[Revision]:
    """Oldest first, ending with the current version. A withdrawn unit has its history too."""
    record = _current_or_withdrawn(view, reference)
    earlier = (view.record(iri) for iri in view.referrers(record.iri, DCTERMS.isVersionOf))
    versions = sorted((version_from(each, view.base) for each in earlier if each), key=lambda v: v.number)
    number, created = number_in(record, FG.versionNumber, 1), record.text(FG.versionCreated)
    versions.append(Version(record.iri, description_of(record), number, created))
    revisions = []
    for before, version in zip([None, *versions], versions, strict=False):
        cause = _cause(view, record, before, version)
        when, who, why = (cause.when, cause.who, cause.why) if cause else ("", "", "")
        changes = differences(view, before or Resource(record.iri), version)
        revisions.append(Revision(version.number, version.created or when, who, why, changes))
    return revisions


def _current_or_withdrawn(view: View, reference: str) -> Resource:
    try:
        return find_described(view, reference)
    except FondsgraphError as error:
        if error.findings[0].code != "unknown-unit":
            raise
    record = find_withdrawn(view, reference)
    if record.values(FG.purgedBy):
        raise refusal("unit-purged", "This was destroyed, with all its versions.", record.iri.value)
    return record


def _cause(view: View, record: Resource, before: Version | None, version: Version) -> Happening | None:
    if before:
        for event in view.referrers(before.iri, FG.superseded):
            return happening(view, event)
        made = (each for each in happenings(view, record.iri) if each.when == version.created)
        return next((each for each in made if each.type == "ingestion"), None)
    # An ingestion names only the top of each subtree that it creates.
    for iri in (above.iri for above in _line_above(view, record)):
        made = (each for each in reversed(happenings(view, iri)) if each.type in ("ingestion", "creation"))
        if first := next((each for each in made if each.who), None):
            return first
    return None


def _line_above(view: View, record: Resource | None) -> Iterator[Resource]:
    while record:
        yield record
        parent = record.link(DCTERMS.isPartOf) or record.link(FG.withdrawnFrom)
        record = view.record(parent) if parent else None


def differences(view: View, before: Resource, after: Resource) -> list[Difference]:
    changed = {term for term, _ in set(before.statements) ^ set(after.statements)}
    found = []
    for field in (field for field in ALL if field.term in changed and field.term not in _FOLLOWING):
        old, new = set(before.values(field.term)), set(after.values(field.term))
        removed, added = (sorted(_in_words(view, field, v) for v in side) for side in (old - new, new - old))
        found.append(Difference(field.label(), removed, added))
    return found


def _in_words(view: View, field: Field, value: Value) -> str:
    if field.term == FG.closure and isinstance(value, Part):
        return closure_in_words(Closure.from_part(value))
    typed = as_typed(view, field, value)
    return f"{typed.words} [{typed.language}]" if typed.language else typed.words


def revert(desk: Desk, reference: str, number: int) -> Done:
    """The old wording becomes a new version. No closure is lifted, and what was closed comes back closed."""
    with desk.action() as action:
        view, record = action.view, action.described(reference)

        def rename(iri: NamedNode) -> NamedNode:
            entity = view.record(iri)
            return surviving(view, entity).iri if entity and is_entity(entity) else iri

        old = Resource(record.iri, relink(description_at(view, record, number), rename))
        wording = [s for s in old.statements if s[0] not in _NOT_REVERTED]
        returning = set(wording).difference(record.statements)
        closures = [c for c in closures_of(old) if any(c.covers(*statement) for statement in returning)]
        # The earlier wording of a value that has been closed since is as telling as the present one.
        for closure in (c for c in closures_of(record) if c.value is not None):
            closures += [replace(closure, value=v) for term, v in returning if term == closure.scope]
        kept = [s for s in record.statements if s[0] in _NOT_REVERTED]
        action.revise(record, [*wording, *kept, *((FG.closure, c.as_part()) for c in closures)])
        return action.finish("metadata modification", [record.iri], f"Reverted to version {number}")


def _version_iri(record: Resource, number: int) -> NamedNode:
    return version_record(record.iri, Version(record.iri, [], number)).iri
