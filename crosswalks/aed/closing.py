"""Closures on the way out. An AED has one flag, which closes the whole document without end."""

from collections.abc import Iterable

from crosswalks.aed.components import OF_DOCUMENT
from crosswalks.job import Job
from ontology.closures import DESCRIPTION, INHERITED_SCOPES, Closure, closures_of
from ontology.model import Described, File, Resource, Unit
from ontology.profiles.profile import place_of
from ontology.terms import DCTERMS, FG, FOAF, SKOS

OPEN = "0"
_CLOSED = "1"
_NAMES = frozenset({DCTERMS.identifier, DCTERMS.title, FOAF.name, SKOS.prefLabel})
_WRITTEN = frozenset(
    {term for component in OF_DOCUMENT for term in component.attributes.values()}
    | {FG.mentioned, DCTERMS.subject, FG.edrpou, FG.metadataMaker, FG.responsibleOfficial, FG.party}
    | _NAMES
)


class Closing:
    """Decides for one document, which `line` ends, what may be written and what its flag must say."""

    def __init__(self, line: list[Unit], job: Job) -> None:
        self._line, self._job = line, job
        self._include_closed = bool(job.settings.get("include_closed"))
        self._has_closed_values = False
        self.left_out = False

    def shown(self, resource: Resource) -> Resource:
        """Without the closed values that the flag would not keep closed."""
        above = self._line[: self._line.index(resource) + 1] if resource in self._line[:-1] else []
        is_closed = any(closure.scope == DESCRIPTION for closure in self._holding(above))
        closures = self._holding([resource])
        closed = [
            (term, value)
            for term, value in resource.statements
            if (is_closed and term in _NAMES)
            or (term in _WRITTEN and any(c.covers(term, value) for c in closures))
        ]
        self._has_closed_values |= bool(closed)
        if self._include_closed or not closed:
            return resource
        self.left_out = True
        return Resource(
            resource.iri, [statement for statement in resource.statements if statement not in closed]
        )

    def flag(self, files: Iterable[File]) -> str:
        """Ask last, when every value has been through `shown`."""
        document, files = self._line[-1], list(files)
        closures = [c for c in self._holding([*self._line, *files]) if c.scope in INHERITED_SCOPES]
        closures += [c for c in self._holding([document]) if any(c.covers(FG.file, f.iri) for f in files)]
        if self.left_out:
            message = (
                "Closed values, or the names of closed units above it, were left out: an AED cannot keep them"
                " closed. To write them all the same, use --include-closed."
            )
            self._job.warn("closed-left-out", message, place_of(document))
        if not closures and not (self._has_closed_values and self._include_closed):
            return OPEN
        if not any(closure.scope == DESCRIPTION and not closure.opens_on for closure in closures):
            message = (
                "An AED can only close a whole document, with no opening date, so this one is flagged so."
            )
            self._job.warn("aed-closure-widened", message, place_of(document))
        delivered = document.text(FG.restrictionCode)
        return _CLOSED if delivered in ("", OPEN) else delivered

    def _holding(self, resources: Iterable[Described]) -> list[Closure]:
        today = self._job.now.date().isoformat()
        return [closure for each in resources for closure in closures_of(each) if closure.holds_on(today)]
