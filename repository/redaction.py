"""Taking what a purge destroys out of the bodies of journal entries. Its own entry vouches for each."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from pyoxigraph import NamedNode, Quad

from ontology.closures import DESCRIPTION
from ontology.findings import Finding
from ontology.graph import is_entity
from ontology.iris import slug_of
from ontology.terms import DCTERMS, FG, PROV, RDF
from ontology.triples import Row, is_part, owner_of
from repository.archive import Archive
from repository.journal import DamagedEntryError, Entry, Journal, redacted_body, vouching_line
from repository.view import View

# What is left of a unit: its place, level and time of closing. From these a rebuild gives the same tombstone.
_SKELETON = frozenset(
    {RDF.type, DCTERMS.isPartOf, FG.withdrawnFrom, FG.withdrawnWith, FG.order, FG.deliveredUnder}
    | {FG.deliveryKey, FG.purgedBy, FG.purgedKey, FG.level}
)
_SLUG = re.compile(rb"id/([A-Za-z0-9_-]+)")


def rows_in(quads: Iterable[Quad]) -> list[Row]:
    return [(quad.subject, quad.predicate, quad.object) for quad in quads]  # type: ignore[misc]  # no blank nodes


def may_mention(entry: Entry, slugs: set[bytes]) -> bool:
    """Much quicker than parsing it."""
    return not slugs.isdisjoint(_SLUG.findall(entry.body))


def entries_about(journal: Journal, iris: set[NamedNode], base: str) -> Iterator[tuple[Entry, list[Row]]]:
    """The entries that revise any of these, each with all its rows under their owners' IRIs."""
    slugs = {slug_of(iri).encode() for iri in iris}
    for entry in map(journal.read, range(1, journal.last_number() + 1)):
        if may_mention(entry, slugs):
            rows = [(owner_of(s), term, v) for side in entry.statements(base) for s, term, v in rows_in(side)]
            if any(owner in iris for owner, _, _ in rows):
                yield entry, rows


@dataclass(frozen=True, slots=True)
class Redaction:
    """`number` is the entry that records it. Of `units` a skeleton stays, and of `destroyed` nothing."""

    number: int
    units: frozenset[NamedNode]
    destroyed: frozenset[NamedNode]

    def entries(self, journal: Journal, base: str) -> Iterator[Entry]:
        return (entry for entry, _ in entries_about(journal, {*self.units, *self.destroyed}, base))

    def body_of(self, entry: Entry, base: str) -> bytes:
        removed, added = (self._remaining(rows_in(side)) for side in entry.statements(base))
        return redacted_body(entry, removed, added, base=base, by=self.number)

    def line_for(self, entry: Entry, base: str) -> str:
        digest = hashlib.sha256(self.body_of(entry, base)).hexdigest()
        return vouching_line(entry.head.number, self.number, digest)

    def unredacted(self, journal: Journal, lines: list[str]) -> list[Entry]:
        """A damaged entry is for `audit` to report."""
        entries = []
        for line in lines:
            with suppress(DamagedEntryError):
                entries.append(journal.read(int(line.split()[0])))
        return [entry for entry in entries if entry.redacted_by < self.number]

    def pending(self, journal: Journal, lines: list[str], base: str) -> dict[int, bytes] | None:
        """The bodies that are still to be written, or None if any is not the one that was vouched for."""
        bodies = {entry.head.number: self.body_of(entry, base) for entry in self.unredacted(journal, lines)}
        stated = (
            vouching_line(n, self.number, hashlib.sha256(body).hexdigest()) for n, body in bodies.items()
        )
        return bodies if set(stated) <= set(lines) else None

    def shows_in(self, view: View) -> bool:
        """Whether the graph was made before the entries were redacted. An agent may have been named anew."""
        units, others = (filter(None, map(view.record, iris)) for iris in (self.units, self.destroyed))
        return any(unit.values(DCTERMS.title) for unit in units) or not all(map(is_entity, others))

    def _remaining(self, rows: list[Row]) -> list[Row]:
        closures = {value for _, term, value in rows if term == FG.closure}
        closures -= {s for s, term, value in rows if term == FG.closes and value != DESCRIPTION}

        def remains(subject: NamedNode, term: NamedNode, value: object) -> bool:
            owner = owner_of(subject)
            if owner not in self.units:
                return owner not in self.destroyed
            if is_part(subject):
                return subject in closures
            return term in _SKELETON or (term == FG.closure and value in closures)

        return [row for row in rows if remains(*row)]


def recorded_purges(view: View) -> list[tuple[Redaction, list[str]]]:
    """Each with the lines that vouch for its bodies, oldest first."""
    found = []
    for iri in {quad.object for quad in view.graph.match(None, FG.purgedBy, None)}:
        event = view.record(iri) if isinstance(iri, NamedNode) else None
        lines = (
            [line for line in event.texts(FG.redaction) if re.fullmatch(r"\d+ \d+ \w+", line)]
            if event
            else []
        )
        if event and lines:
            units, destroyed = (frozenset(event.links(term)) for term in (PROV.used, FG.destroyed))
            found.append((Redaction(int(lines[0].split()[1]), units, destroyed), lines))
    return sorted(found, key=lambda pair: pair[0].number)


def unfinished_purges(archive: Archive, view: View) -> list[Finding]:
    """For `audit`. A backup that was made before a purge, and added to since, shows it as unfinished."""
    findings = []
    for redaction, lines in recorded_purges(view):
        if redaction.shows_in(view) or redaction.unredacted(archive.journal, lines):
            message = (
                f"What the purge in journal entry {redaction.number} destroys is still here. Run"
                " `fondsgraph purge` on it again; if this is a backup, replace it with a new one."
            )
            findings.append(
                Finding("purge-unfinished", "warning", message, min(u.value for u in redaction.units))
            )
    return findings
