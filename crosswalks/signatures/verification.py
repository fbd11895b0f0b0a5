"""The verdict on a CMS signature: its mathematics, its time, its chain and its revocation data."""

from dataclasses import dataclass
from datetime import datetime

from crosswalks.signatures.certificates import Certificate
from crosswalks.signatures.der import unarmoured
from crosswalks.signatures.digests import Content, is_same
from crosswalks.signatures.revocation import Revocations
from crosswalks.signatures.signed_data import SignedData, Signer
from crosswalks.signatures.timestamps import signing_time
from crosswalks.signatures.trust import Trust
from crosswalks.signatures.verdict import DAMAGE, Outcome, SignatureError, UndeterminedError, Verdict

_WORST_FIRST = (Outcome.INVALID, Outcome.UNDETERMINED, Outcome.VALID)


def verify_signature(signature: bytes, content: Content | None, trust: Trust, now: datetime) -> Verdict:
    """Never raises for a damaged signature. With several signers, the worst outcome is the outcome.

    `content` is what the signature should cover; None means the content that it encloses.
    """
    try:
        signed_data = SignedData.load(unarmoured(signature)[0])
        enclosed = signed_data.attached_content()
        trust = trust.knowing(signed_data.certificates())
    except DAMAGE as error:
        return _damaged(error)
    if enclosed is not None and content is not None and not is_same(enclosed, content):
        return Verdict(
            Outcome.INVALID, "The signature encloses other content than the file that it goes with."
        )
    check = _Check(signed_data, enclosed if content is None else content, trust, now)
    return _worst([check.verdict(signer) for signer in signed_data.signers])


@dataclass(frozen=True, slots=True)
class _Check:
    signed_data: SignedData
    content: Content | None
    trust: Trust
    now: datetime

    def verdict(self, signer: Signer) -> Verdict:
        try:
            certificate, content = self._require_mathematics(signer)
            try:
                return Verdict(Outcome.VALID, self._require_trust(signer, certificate, content), sound=True)
            except UndeterminedError as doubt:
                reason = f"The mathematics of the signature of “{certificate.name}” is right. {doubt}"
                return Verdict(Outcome.UNDETERMINED, reason, sound=True)
        except SignatureError as error:
            return error.verdict
        except DAMAGE as error:
            return _damaged(error)

    def _require_mathematics(self, signer: Signer) -> tuple[Certificate, Content]:
        certificate, content = signer.certificate_among(self.trust.known), self.content
        if certificate:
            signer.require_signature(certificate, content)
        if content is not None:
            signer.require_content(certificate, content)
        if certificate is None:
            raise UndeterminedError(
                "The signer's certificate is neither in the signature nor among those listed."
            )
        if content is None:
            raise UndeterminedError("The signature is detached, and the content that it covers is absent.")
        return certificate, content

    def _require_trust(self, signer: Signer, certificate: Certificate, content: Content) -> str:
        revocations = Revocations(self.signed_data, signer)
        signed = signing_time(signer, certificate, content, self.trust, revocations, self.now)
        chain = self.trust.chain(certificate, signed.time)
        if not certificate.allows("digital_signature", "non_repudiation"):
            raise UndeterminedError("The key is not certified for signing.")
        if revocations.require_unrevoked(chain, self.trust, signed.time, proven=signed.proven):
            revocation = "Its revocation data shows the certificate in force."
        else:
            revocation = "It carries no revocation data for that time."
        signers = f"Signed by “{certificate.name}”, under the trusted root “{chain[-1].name}”."
        return f"{signers} {signed.account} {revocation}"


def _worst(verdicts: list[Verdict]) -> Verdict:
    if not verdicts:
        return Verdict(Outcome.UNDETERMINED, "The CMS holds no signature.")
    if len(verdicts) == 1:
        return verdicts[0]
    outcome = min((verdict.outcome for verdict in verdicts), key=_WORST_FIRST.index)
    reasons = (f"Signer {n} ({each.outcome.word}): {each.reason}" for n, each in enumerate(verdicts, 1))
    return Verdict(outcome, " ".join(reasons), all(verdict.sound for verdict in verdicts))


def _damaged(error: Exception) -> Verdict:
    detail = ascii(str(error).partition("\n")[0][:120])[1:-1] or type(error).__name__
    return Verdict(Outcome.UNDETERMINED, f"The signature is damaged, or is not CMS ({detail}).")
