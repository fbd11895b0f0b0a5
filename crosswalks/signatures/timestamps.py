"""When a signature was made: RFC 3161 time-stamps, or else the signer's word."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from asn1crypto import tsp

from crosswalks.signatures.certificates import Certificate
from crosswalks.signatures.der import as_stored, shown, utc
from crosswalks.signatures.digests import Content, has_digest
from crosswalks.signatures.revocation import Revocations
from crosswalks.signatures.signed_data import CADES, SIGNING_TIME, SignedData, Signer
from crosswalks.signatures.trust import Trust
from crosswalks.signatures.verdict import InvalidError, UndeterminedError

_SIGNATURE_STAMP, _CONTENT_STAMP = CADES + "14", CADES + "20"
_STAMP_INFO = "1.2.840.113549.1.9.16.1.4"


@dataclass(frozen=True, slots=True)
class SigningTime:
    """`proven` means that a trusted authority saw the signature at `time`. `account` says how it is known."""

    time: datetime
    proven: bool
    account: str


def signing_time(
    signer: Signer,
    certificate: Certificate,
    content: Content,
    trust: Trust,
    revocations: Revocations,
    now: datetime,
) -> SigningTime:
    """Raises InvalidError for a stamp whose mathematics is wrong. An untrusted one is not used."""
    doubts: list[str] = []

    def trusted_times(tokens: list[Any], stamped: Content) -> list[datetime]:
        times = []
        for token in tokens:
            try:
                times.append(
                    _stamped_at(SignedData.load(as_stored(token)), stamped, certificate, trust, revocations)
                )
            except UndeterminedError as doubt:
                doubts.append(f" A time-stamp was not used. {doubt}")
            except InvalidError as error:
                raise InvalidError(f"A time-stamp is wrong. {error}") from None
        return times

    not_before = trusted_times(signer.signed(_CONTENT_STAMP), content)
    if not_after := trusted_times(signer.unsigned(_SIGNATURE_STAMP), signer.signature):
        return SigningTime(min(not_after), True, f"A trusted time-stamp dates it to {shown(min(not_after))}.")
    if claimed := [utc(time) for time in signer.signed(SIGNING_TIME)]:
        time = max(claimed + not_before)
        account = f"Its time, {shown(time)}, is the signer's own claim."
    else:
        time, account = now, "It states no time, so the certificates were checked as of today."
    return SigningTime(time, False, account + "".join(dict.fromkeys(doubts)))


def _stamped_at(
    token: SignedData, stamped: Content, holder: Certificate, trust: Trust, revocations: Revocations
) -> datetime:
    statement = token.attached_content()
    if token.content_type != _STAMP_INFO or statement is None or len(token.signers) != 1:
        raise UndeterminedError("It is not an RFC 3161 token.")
    info, signer = tsp.TSTInfo.load(statement), token.signers[0]
    imprint = info["message_imprint"]
    algorithm, expected = imprint["hash_algorithm"]["algorithm"].dotted, imprint["hashed_message"].native
    if not has_digest(stamped, algorithm, expected, holder.key.sbox):
        raise InvalidError("It stamps other data.")
    trust = trust.knowing(token.certificates())
    authority = signer.certificate_among(trust.known)
    if authority is None:
        raise UndeterminedError("Its authority's certificate is absent.")
    signer.require_signature(authority, statement)
    signer.require_content(authority, statement)
    if not authority.has_purpose("time_stamping"):
        raise UndeterminedError(f"“{authority.name}” is not certified to stamp time.")
    time = utc(info["gen_time"])
    # A stamp cannot vouch for its own time, so any revocation of its authority counts.
    revocations.require_unrevoked(trust.chain(authority, time), trust, time, proven=False)
    return time
