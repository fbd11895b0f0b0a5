"""Lawful destruction: a withdrawn subtree goes from files/, the journal and the cache, but not backups."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from pyoxigraph import Literal, NamedNode

from ontology.findings import Finding, refusal
from ontology.graph import is_entity
from ontology.iris import slug_of
from ontology.model import Resource
from ontology.preservation import EVENT_TYPES, sha256_of
from ontology.terms import DCTERMS, FG, PREMIS, PROV, RDF, text
from ontology.triples import links_in
from repository.archive import Archive
from repository.backup import DAMAGED
from repository.desk.action import Action, Desk, Done, find_withdrawn
from repository.desk.forgetting import clear_cache
from repository.desk.withdrawing import withdrawn_below
from repository.edits import last_delivered
from repository.ingest.held import delivered_parent
from repository.ingest.withheld import purged_key
from repository.inventory import inventory
from repository.lineage import line_from
from repository.records import subjects_of
from repository.redaction import Redaction, entries_about, recorded_purges
from repository.view import View

_WORD = re.compile("[A-Za-z0-9_-]+")


@dataclass(slots=True)
class PurgeReport(Done):
    """`files` and `sources` are names. `shared` are the files whose content another unit still has."""

    units: int = 0
    files: list[str] = field(default_factory=list)
    shared: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    entries: int = 0


def purge(desk: Desk, reference: str, *, dry_run: bool = False) -> PurgeReport:
    """It is recorded first, so that a purge that was cut off is finished by running it again."""
    if not dry_run:
        desk.need_reason()
    archive = desk.archive
    with desk.action() as action:
        top = action.record(find_withdrawn(action.view, reference).iri)
        report = PurgeReport(top.iri.value, "This was destroyed already, and nothing of it is left")
        if not top.values(FG.purgedBy):
            _record(action, archive, top, report, dry_run=dry_run)
        if dry_run:
            return report
        _carry_out(archive, action.writer.view())
        last = action.writer.head.number
    archive.rebuild(desk.progress)
    clear_cache(archive, last, desk.progress)
    report.findings += _out_of_reach(archive)
    return report


def _record(action: Action, archive: Archive, top: Resource, report: PurgeReport, *, dry_run: bool) -> None:
    view, number = action.view, action.writer.head.number + 1
    units = [
        unit for unit in withdrawn_below(action.change, top, together=False) if not unit.values(FG.purgedBy)
    ]
    doomed = _Doomed(view, archive, units)
    redaction = Redaction(number, frozenset(unit.iri for unit in units), frozenset(doomed.all()))
    lines = [redaction.line_for(entry, view.base) for entry in redaction.entries(archive.journal, view.base)]
    kept = _contents_of_others(view, redaction.destroyed)
    report.units, report.entries = len(units), len(lines)
    report.sources = sorted(source.text(PREMIS.originalName) for source in doomed.sources)
    for file in doomed.files:
        (report.shared if sha256_of(file) in kept else report.files).append(file.text(PREMIS.originalName))
    counts = (
        f"{len(units):,} unit(s), {len(report.files):,} file(s) and {len(report.sources):,} kept source(s),"
        f" redacting {len(lines):,} journal entries"
    )
    report.summary = f"Would destroy {counts}" if dry_run else f"Destroyed {counts}"
    if dry_run:
        return
    event = action.event("deletion", [unit.iri for unit in units], report.summary)
    event.statements += [(FG.destroyed, iri) for iri in redaction.destroyed]
    event.statements += [(FG.redaction, text(line)) for line in lines]
    for unit in units:
        delivered = Resource(unit.iri, last_delivered(unit, view.base))
        unit.statements += [(FG.purgedBy, event.iri), *((FG.purgedKey, key) for key in purged_key(delivered))]
        action.change.put(unit)
    report.event = action.commit(event)


class _Doomed:
    """What goes with the units. The journal is searched, since it knows what they ever named."""

    def __init__(self, view: View, archive: Archive, units: list[Resource]) -> None:
        self._view, self._units = view, {unit.iri for unit in units}
        self.files = self._records(iri for u in units for iri in (*u.links(FG.file), *u.links(FG.formerFile)))
        self._versions = {v for iri in self._units for v in view.referrers(iri, DCTERMS.isVersionOf)}
        own = self._units | {file.iri for file in self.files}
        named = {iri for each in (*units, *self.files) for iri in links_in(each.statements)}
        sources = set(self._covering(units))
        for _, rows in entries_about(archive.journal, own, view.base):
            named.update(v for owner, _, v in rows if owner in own and isinstance(v, NamedNode))
            sources.update(v for _, term, v in rows if term == FG.keptSource and isinstance(v, NamedNode))
        self.sources = self._records(sources)
        events = {event for iri in own for event in view.referrers(iri, PROV.used)}
        self._events = {event for event in events if self._is_only_about(event, own)}
        named.update(iri for event in self._records(self._events) for iri in links_in(event.statements))
        self._entities = self._named_by_no_other(named, own | self._events)
        # The reason for editing or merging an agent tells of that agent.
        about = self._records(event for iri in self._entities for event in view.referrers(iri, PROV.used))
        own |= self._entities
        self._events |= {
            e.iri for e in about if not e.values(FG.keptSource) and self._is_only_about(e.iri, own)
        }

    def all(self) -> set[NamedNode]:
        return (
            {each.iri for each in (*self.files, *self.sources)}
            | self._versions
            | self._events
            | self._entities
        )

    def _records(self, iris: Iterable[NamedNode]) -> list[Resource]:
        return [record for iri in dict.fromkeys(iris) if (record := self._view.record(iri))]

    def _covering(self, units: list[Resource]) -> Iterable[NamedNode]:
        """A later delivery of the same tree held the units too, even if it changed nothing in them."""
        view = self._view
        delivered: set[NamedNode] = set()
        for unit in units:
            above: Resource | None = unit
            while above and above.iri not in delivered:
                delivered.add(above.iri)
                above = view.record(parent) if (parent := delivered_parent(above)) else None
        yield from (source for iri in delivered for source in view.referrers(iri, FG.covers))
        # The archive's own exports follow the tree as it is, and not as it was delivered.
        for above in line_from(units[0].link(FG.withdrawnFrom), view.record):
            yield from (
                s.iri for s in self._records(view.referrers(above.iri, FG.covers)) if s.values(FG.origin)
            )

    def _is_only_about(self, event: NamedNode, own: set[NamedNode]) -> bool:
        match = self._view.graph.match
        is_deletion = any(match(event, RDF.type, EVENT_TYPES["deletion"]))
        return not is_deletion and all(quad.object in own for quad in match(event, PROV.used, None))

    def _named_by_no_other(self, named: set[NamedNode], going: set[NamedNode]) -> set[NamedNode]:
        """A person who was named only here is part of what is destroyed, with any merged duplicates."""
        view = self._view
        orphans = self._unprotected(iri for iri in named if iri.value.startswith(f"{view.base}id/"))
        survivors = self._duplicates_of(orphans)
        orphans |= survivors.keys()
        versions = {iri: set(view.referrers(iri, DCTERMS.isVersionOf)) for iri in orphans}
        keepers = self._keepers(orphans)
        for duplicate, survivor in survivors.items():
            keepers[duplicate].add(survivor)
        # One that stays keeps those that it names in turn.
        while True:
            entities = orphans.union(*(versions[iri] for iri in orphans))
            gone = going | self._versions | entities
            if not (staying := {iri for iri in orphans if not keepers[iri] <= gone}):
                return entities
            orphans -= staying

    def _unprotected(self, iris: Iterable[NamedNode]) -> set[NamedNode]:
        entities = filter(is_entity, self._records(iris))
        return {e.iri for e in entities if not e.values(FG.registered) and not _is_staff(e)}

    def _duplicates_of(self, entities: set[NamedNode]) -> dict[NamedNode, NamedNode]:
        """The further agents that were merged into these, each with the one that took its place."""
        survivors, waiting = {}, list(entities)
        for iri in waiting:
            for duplicate in self._unprotected(self._view.referrers(iri, FG.mergedInto)):
                if duplicate not in entities and duplicate not in survivors:
                    survivors[duplicate] = iri
                    waiting.append(duplicate)
        return survivors

    def _keepers(self, entities: set[NamedNode]) -> dict[NamedNode, set[NamedNode]]:
        """For each, all that names it, whether now, in an earlier version or as it was delivered."""
        graph, keepers = self._view.graph, {}
        for iri in entities:
            others = self._records(subjects_of(graph, None, iri))
            keepers[iri] = {other.iri for other in others if not _is_desk_event(other, iri)}
        slugs = {slug_of(iri): iri for iri in entities}
        for term in (FG.snapshot, FG.lastDelivered) if entities else ():
            for quad in graph.match(None, term, None):
                if isinstance(quad.subject, NamedNode) and isinstance(quad.object, Literal):
                    for slug in slugs.keys() & _WORD.findall(quad.object.value):
                        keepers[slugs[slug]].add(quad.subject)
        return keepers


def _is_staff(entity: Resource) -> bool:
    return entity.text(FG.authority) == "staff" or PREMIS.SoftwareAgent in entity.links(RDF.type)


def _is_desk_event(event: Resource, entity: NamedNode) -> bool:
    """An event that only acted on an agent is no reason to keep it."""
    return (PROV.used, entity) in event.statements


def _contents_of_others(view: View, destroyed: frozenset[NamedNode]) -> set[str]:
    return {sha256 for sha256, files in inventory(view).items() if any(f.iri not in destroyed for f in files)}


def _carry_out(archive: Archive, view: View) -> None:
    """Every recorded purge that is not finished, in order. The caller holds the write lock."""
    for redaction, lines in recorded_purges(view):
        bodies = redaction.pending(archive.journal, lines, view.base)
        if bodies is None:
            message = f"The journal is not as purge {redaction.number} found it. Run `fondsgraph audit`."
            raise refusal("journal-damaged", message)
        if bodies:
            files = (record for iri in redaction.destroyed if (record := view.record(iri)))
            kept = _contents_of_others(view, redaction.destroyed)
            for sha256 in {sha256_of(file) for file in files} - kept - {""}:
                archive.contents.remove(sha256)
        for number, body in bodies.items():
            archive.journal.redact(number, body)


def _beyond_the_bucket(archive: Archive, url: str) -> Iterator[Finding]:
    if any(archive.folder.glob("journal/*/*")) or any(archive.folder.glob("files/*/*/*")):
        message = "The journal/ and files/ from before the move to the bucket are still here. Delete them."
        yield Finding("not-purged", "warning", message, str(archive.folder))
    message = (
        "If the bucket keeps versions, the old ones still hold it: delete them. On other machines a site"
        " clears its own cache; where none runs, repeat this purge."
    )
    yield Finding("versions-not-reached", "warning", message, url)


def _out_of_reach(archive: Archive) -> list[Finding]:
    aside = [*(archive.folder / DAMAGED).glob("*"), *archive.folder.glob("journal/*/*.torn-*")]
    aside += archive.folder.glob("files/*/*/*.damaged")
    message = "This damaged copy was set aside earlier, and may hold what was destroyed. Delete it yourself."
    findings = [Finding("not-purged", "warning", message, str(path)) for path in aside]
    if archive.storage.settings:
        findings += _beyond_the_bucket(archive, archive.storage.settings.url)
    message = "Backups and earlier exports still hold it. Back up to a new folder, and destroy the old ones."
    return [*findings, Finding("backups-not-reached", "warning", message)]
