"""What a harvest is asked to do, and what it did."""

from dataclasses import dataclass, field

from ontology.findings import Finding, has_errors

# The reader of each metadata format that can be harvested.
READERS = {"oai_dc": "dc", "ead": "ead", "eadi": "eadi"}


@dataclass(frozen=True, slots=True)
class Source:
    """`prefix` is the server's own name for the format; `parent` names a unit here."""

    url: str
    format: str
    prefix: str
    set: str = ""
    parent: str | None = None


@dataclass(slots=True)
class HarvestReport:
    """`records` counts what the server sent, deletions too; `created`, `updated` and `withdrawn` count units.

    `since` is the time from which changes were asked for, or "" if everything was.
    """

    url: str
    format: str
    since: str = ""
    complete: bool = False
    records: int = 0
    created: int = 0
    updated: int = 0
    withdrawn: int = 0
    findings: list[Finding] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return self.complete and not has_errors(self.findings)
