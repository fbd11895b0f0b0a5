"""Checking the signatures of held documents, and recording each result as an event."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from crosswalks.aed.authenticity import SignatureCheck, check_signatures
from crosswalks.aed.roles import name_of_file
from crosswalks.aed.settings import AedSettings
from crosswalks.aed.validations import EVENT_OUTCOMES, own_validator
from crosswalks.job import Progress, no_progress
from crosswalks.signatures.trust import configured_trust
from crosswalks.signatures.verdict import Outcome
from ontology.findings import Finding
from ontology.model import Part, Resource
from ontology.terms import DCTERMS, FG
from repository.archive import Archive
from repository.change import Change


@dataclass(frozen=True, slots=True)
class SignatureResult:
    """`outcome` is valid, invalid or undetermined. `unit` and `event` are IRIs, `signature` a file name."""

    unit: str
    signature: str
    outcome: str
    reason: str
    event: str


@dataclass(slots=True)
class VerifyReport:
    """`findings` has one for each of `signatures`."""

    signatures: list[SignatureResult] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        """Whether no signature is invalid."""
        return all(each.outcome != Outcome.INVALID.word for each in self.signatures)

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


def verify(
    archive: Archive, reference: str | None, extra_roots: Path | None = None, progress: Progress = no_progress
) -> VerifyReport:
    view, now = archive.staff_view(), archive.clock()
    trust = configured_trust(archive.settings.values, extra_roots)
    validator = own_validator(AedSettings(archive.settings.values))
    checks: list[tuple[Resource, SignatureCheck]] = []
    # Hashing may take minutes, so it is done before the lock is taken.
    for done, (_, unit) in enumerate(view.walk(view.find(reference).iri if reference else None)):
        progress("Checking signatures", done, None)
        checks += [(unit, check) for check in check_signatures(view.files(unit), trust, now)]
    report = VerifyReport()
    if checks:
        with archive.writer(progress=progress) as writer:
            change = writer.change()
            for unit, check in checks:
                report.signatures.append(_record(change, unit, check, validator))
                report.findings.append(check.finding(unit.text(DCTERMS.identifier) or unit.iri.value))
            writer.commit(change, "Check of signatures")
    return report


def _record(change: Change, unit: Resource, check: SignatureCheck, validator: Part) -> SignatureResult:
    outcome = check.verdict.outcome
    objects = [unit.iri, *(file.iri for file in check.files)]
    event = change.add_event("validation", objects, outcome=EVENT_OUTCOMES[outcome.value])
    check.describe(event)
    if validator.statements:
        event.add(FG.validator, validator)
    change.put(event)
    name = name_of_file(check.signature)
    return SignatureResult(unit.iri.value, name, outcome.word, check.verdict.reason, event.iri.value)
