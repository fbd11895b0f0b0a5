"""Checking every signature that a document has."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from crosswalks.aed.roles import SIGNED_BY, Role, Slot, arrange, encloses_signature, name_of_file
from crosswalks.signatures.trust import Trust
from crosswalks.signatures.verdict import Outcome, Verdict
from crosswalks.signatures.verification import verify_signature
from ontology.findings import Finding
from ontology.model import File, Resource
from ontology.terms import FG, PREMIS, text

_REMEDIES = {
    Outcome.VALID: "",
    Outcome.INVALID: " The document is kept as evidence; ask its sender for the signed original.",
    Outcome.UNDETERMINED: " List certificates under [signatures] in the settings, or give --trust.",
}


@dataclass(frozen=True, slots=True)
class SignatureCheck:
    """`signed` is None if the signature encloses its content, or if that is absent."""

    signature: File
    signed: File | None
    verdict: Verdict

    @property
    def files(self) -> list[File]:
        return [self.signature, *filter(None, [self.signed])]

    def finding(self, place: str) -> Finding:
        """Always a warning: good news must be told too, and bad news must not keep evidence out."""
        outcome, reason = self.verdict.outcome, self.verdict.reason
        lacks_certificate = "trusted root" in reason or "among those listed" in reason
        remedy = _REMEDIES[outcome] if outcome is Outcome.INVALID or lacks_certificate else ""
        location = f"{place}, {name_of_file(self.signature)}"
        return Finding(f"signature-{outcome.word}", "warning", reason + remedy, location)

    def describe(self, event: Resource) -> None:
        event.add(FG.authenticity, text(self.verdict.outcome.value))
        event.add(PREMIS.outcomeNote, text(f"{name_of_file(self.signature)}: {self.verdict.reason}"))


def signatures_among(files: list[File]) -> Iterator[tuple[File, File | None, File | None]]:
    """Each signature, the file that it covers, and failing that one that it may cover."""
    slots = arrange(files)
    for slot, file in slots.items():
        if slot.role in SIGNED_BY:
            signed = slots.get(Slot(SIGNED_BY[slot.role], slot.group, slot.item))
            is_unpaired = signed is None and slot.role is Role.CONTENT_SIGNATURE
            yield file, signed, slots.get(Slot(Role.DOCUMENT, slot.group)) if is_unpaired else None
        elif file.content and file.content.is_file() and encloses_signature(file.content):
            yield file, None, None


def check_signatures(files: list[File], trust: Trust, now: datetime) -> Iterator[SignatureCheck]:
    def check(signature: File, signed: File | None) -> SignatureCheck:
        contents = signature.content, signed.content if signed else None
        try:
            if contents[0] is None or (signed and contents[1] is None):
                verdict = Verdict(Outcome.UNDETERMINED, "The archive does not hold the content of a file.")
            else:
                verdict = verify_signature(contents[0].read_bytes(), contents[1], trust, now)
        except OSError as error:
            reason = f"A file cannot be read ({error.strerror}). Run `fondsgraph audit`."
            verdict = Verdict(Outcome.UNDETERMINED, reason)
        return SignatureCheck(signature, signed, verdict)

    for signature, signed, candidate in dict.fromkeys(signatures_among(files)):
        # The file does not say that the signature covers the candidate, so a mismatch proves nothing.
        tried = check(signature, candidate) if candidate else None
        yield tried if tried and tried.verdict.sound else check(signature, signed)
