"""What an ingest is asked to do, and what it did."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ontology.findings import Finding

Status = Literal["ingested", "unchanged", "refused"]


@dataclass(frozen=True, slots=True)
class Request:
    """`parent` and `update` name units, by IRI or reference code."""

    format: str | None = None
    parent: str | None = None
    update: str | None = None
    as_new: bool = False
    replace: bool = False
    dry_run: bool = False
    # The archive is a temporary one, so nothing is accepted into it, and it leaves no events.
    is_conversion: bool = False
    # For the events. Without `who`, it is the user of this process.
    who: str | None = None
    why: str = ""


@dataclass(slots=True)
class InputReport:
    """`created`, `updated` and `withdrawn` count units; `roots` are the IRIs of the top ones."""

    path: str
    format: str | None
    status: Status = "refused"
    roots: list[str] = field(default_factory=list)
    created: int = 0
    updated: int = 0
    withdrawn: int = 0
    findings: list[Finding] = field(default_factory=list)


@dataclass(slots=True)
class IngestReport:
    inputs: list[InputReport] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        """Whether no input was refused."""
        return all(each.status != "refused" for each in self.inputs)

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)
