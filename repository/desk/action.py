"""What every action shares: who acts and why, the change, and its event."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from pyoxigraph import NamedNode

from crosswalks.job import Progress, no_progress
from ontology.findings import Finding, refusal
from ontology.graph import WITHDRAWN_TYPE, is_entity
from ontology.model import Resource, Statement
from ontology.terms import DCTERMS, FG, PREMIS, RDF, text
from repository.archive import Archive
from repository.edits import describe, last_delivered, remember_delivered
from repository.records import subjects_of
from repository.view import View
from repository.writer import Writer

# What XML cannot hold, and so no export could carry.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def clean(typed: str) -> str:
    return _UNWRITABLE.sub(" ", re.sub(r"\r\n?", "\n", typed)).strip()


@dataclass(slots=True)
class Done:
    """`iri` is what was acted on. `event` is the IRI of the event, or "" if nothing had to change."""

    iri: str
    summary: str
    event: str = ""
    findings: list[Finding] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Desk:
    """Who acts on an archive, and why. Without `who`, it is the user of this process."""

    archive: Archive
    who: str | None = None
    why: str = ""
    progress: Progress = no_progress

    @contextmanager
    def action(self) -> Iterator["Action"]:
        with self.archive.writer(self.who, self.progress) as writer:
            yield Action(writer, clean(self.why))

    def need_reason(self) -> None:
        if not clean(self.why):
            raise refusal("reason-missing", "This must be accounted for. Say why it is done.")


class Action:
    """`view` is the archive as it was before the action."""

    def __init__(self, writer: Writer, why: str) -> None:
        self.writer, self._why = writer, why
        self.view, self.change = writer.view(), writer.change()
        self.today = writer.now.date().isoformat()
        self.findings: list[Finding] = []

    def record(self, iri: NamedNode) -> Resource:
        return self.change.record(iri) or Resource(iri)

    def unit(self, reference: str) -> Resource:
        return self.record(self.view.find(reference).iri)

    def described(self, reference: str) -> Resource:
        return self.record(find_described(self.view, reference).iri)

    def warn(self, code: str, message: str, location: str = "") -> None:
        self.findings.append(Finding(code, "warning", message, location))

    def revise(self, record: Resource, description: Iterable[Statement]) -> None:
        """Describe a unit or agent anew, in a way that stands through its supplier's next delivery."""
        delivered = last_delivered(record, self.change.base)
        describe(self.change, record, description)
        remember_delivered(record, delivered)
        self.change.put(record)

    def finish(self, event_type: str, objects: Iterable[NamedNode], summary: str, *more: Statement) -> Done:
        """Commit the change with its event. The first of `objects` is what was acted on."""
        objects = list(dict.fromkeys(objects))
        if not self.change.revisions:
            return Done(objects[0].value, "Nothing had to change", findings=self.findings)
        event = self.event(event_type, objects, summary)
        event.statements += more
        return Done(objects[0].value, summary, self.commit(event), self.findings)

    def event(self, event_type: str, objects: Iterable[NamedNode], summary: str) -> Resource:
        note = f"{summary}: {self._why}" if self._why else summary
        return self.change.add_event(event_type, objects, note=note)

    def commit(self, event: Resource) -> str:
        """Gives the event's IRI."""
        event.statements += [
            (FG.superseded, iri)
            for iri, revision in self.change.revisions.items()
            if revision.after and (RDF.type, FG.EarlierVersion) in revision.after.statements
        ]
        self.change.put(event)
        self.writer.commit(self.change, event.text(PREMIS.note))
        return event.iri.value


def find_described(view: View, reference: str) -> Resource:
    """A unit, or the agent or concept that an IRI names."""
    iri = view.iri_in(reference.strip())
    record = view.record(iri) if iri else None
    return surviving(view, record) if record and is_entity(record) else view.find(reference)


def surviving(view: View, entity: Resource) -> Resource:
    """The agent itself, or the one that it was merged into."""
    seen = {entity.iri}
    while (iri := entity.link(FG.mergedInto)) and iri not in seen and (successor := view.record(iri)):
        seen.add(iri)
        entity = successor
    return entity


def find_withdrawn(view: View, reference: str) -> Resource:
    reference = clean(reference)
    named = view.iri_in(reference)
    coded = sorted(subjects_of(view.graph, DCTERMS.identifier, text(reference)), key=str)
    for iris in (coded, [named] if named else []):
        units = [unit for iri in iris if (unit := view.record(iri)) and WITHDRAWN_TYPE in unit.statements]
        if len(units) > 1:
            listed = "".join(f"\n  {unit.iri.value}  {unit.text(DCTERMS.title)}" for unit in units)
            message = f"{len(units)} withdrawn units have this code. Name one by its IRI:{listed}\n"
            raise refusal("ambiguous-unit", message, reference)
        if units:
            return units[0]
    unit = view.find(reference)
    raise refusal("not-withdrawn", "This unit is not withdrawn. Withdraw it first.", unit.iri.value)
