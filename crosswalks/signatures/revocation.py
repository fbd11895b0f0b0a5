"""The CRLs and OCSP responses that a signature carries. Nothing is fetched."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Any

from asn1crypto import crl, ocsp

from crosswalks.signatures.certificates import Certificate, name_key
from crosswalks.signatures.der import as_stored, members, shown, utc
from crosswalks.signatures.digests import has_digest
from crosswalks.signatures.signed_data import CADES, SignedData, Signer
from crosswalks.signatures.trust import Trust
from crosswalks.signatures.verdict import UndeterminedError

_REVOCATION_VALUES = CADES + "24"
_OCSP_RESPONSE, _BASIC_OCSP_RESPONSE = "1.3.6.1.5.5.7.16.2", "1.3.6.1.5.5.7.48.1.1"
_CRLS_TAG, _RESPONSES_TAG = 0xA0, 0xA1


@dataclass(frozen=True, slots=True)
class _Status:
    """What one list or response says of one certificate, and until when that holds."""

    revoked: datetime | None
    fresh_until: datetime
    authentic: bool


class Revocations:
    def __init__(self, signed_data: SignedData, signer: Signer) -> None:
        self._lists: list[Any] = []
        self._responses: list[Any] = []
        for choice in signed_data.revocation_choices():
            self._add_choice(choice)
        for values in signer.unsigned(_REVOCATION_VALUES):
            for group in members(as_stored(values)):
                if group[0] == _CRLS_TAG:
                    self._lists += map(crl.CertificateList.load, members(members(group)[0]))
                elif group[0] == _RESPONSES_TAG:
                    self._responses += map(ocsp.BasicOCSPResponse.load, members(members(group)[0]))

    def require_unrevoked(
        self, chain: list[Certificate], trust: Trust, time: datetime, *, proven: bool
    ) -> bool:
        """Whether authentic data shows the first certificate in force at `time`. Raises if any was revoked.

        A later revocation does no harm if `time` is proven; otherwise the signature could be backdated.
        """
        confirmed = False
        for certificate, issuer in pairwise(chain):
            for status in (*self._listed(certificate, issuer), *self._answered(certificate, issuer, trust)):
                if status.revoked and (status.revoked <= time or not proven):
                    when = (
                        "before it signed"
                        if status.revoked <= time
                        else "and no time-stamp shows that it signed earlier"
                    )
                    message = f"The key of “{certificate.name}” was revoked at {shown(status.revoked)}"
                    raise UndeterminedError(f"{message}, {when}.")
                confirmed |= certificate is chain[0] and status.authentic and time <= status.fresh_until
        return confirmed

    def _add_choice(self, choice: Any) -> None:
        if choice.name == "crl":
            self._lists.append(choice.chosen)
            return
        kind = choice.chosen["other_rev_info_format"].dotted
        encoded = as_stored(choice.chosen["other_rev_info"])
        if kind == _OCSP_RESPONSE:
            self._responses.append(ocsp.OCSPResponse.load(encoded).basic_ocsp_response)
        elif kind == _BASIC_OCSP_RESPONSE:
            self._responses.append(ocsp.BasicOCSPResponse.load(encoded))

    def _listed(self, certificate: Certificate, issuer: Certificate) -> Iterator[_Status]:
        for listing in self._lists:
            body = listing["tbs_cert_list"]
            signed = as_stored(body)
            other_key = listing.authority_key_identifier not in (None, issuer.key_id) and issuer.key_id
            if name_key(body["issuer"]) != certificate.issuer or other_key:
                continue
            if not issuer.key.verifies(listing["signature"].native, signed, listing["signature_algorithm"]):
                raise UndeterminedError(f"A revocation list does not bear the signature of “{issuer.name}”.")
            times = [
                utc(entry["revocation_date"])
                for entry in body["revoked_certificates"] or ()
                if entry["user_certificate"].native == certificate.serial
                and (not entry.crl_reason_value or entry.crl_reason_value.native != "remove_from_crl")
            ]
            # A delta or partial list can show that a certificate is revoked, but not that it is in force.
            complete = issuer.allows("crl_sign") and not listing.critical_extensions
            yield _Status(min(times, default=None), _fresh_until(body), complete)

    def _answered(self, certificate: Certificate, issuer: Certificate, trust: Trust) -> Iterator[_Status]:
        for response in self._responses:
            signed = as_stored(response["tbs_response_data"])
            for answer in response["tbs_response_data"]["responses"]:
                status = answer["cert_status"]
                if status.name != "unknown" and _is_about(answer["cert_id"], certificate, issuer):
                    revoked = utc(status.chosen["revocation_time"]) if status.name == "revoked" else None
                    yield _Status(
                        revoked, _fresh_until(answer), _is_authentic(response, signed, issuer, trust)
                    )


def _fresh_until(statement: Any) -> datetime:
    return utc(statement["next_update" if statement["next_update"].native else "this_update"])


def _is_about(named: Any, certificate: Certificate, issuer: Certificate) -> bool:
    if named["serial_number"].native != certificate.serial:
        return False
    algorithm = named["hash_algorithm"]["algorithm"].dotted
    return has_digest(
        certificate.encoded_issuer, algorithm, named["issuer_name_hash"].native, issuer.key.sbox
    )


def _is_authentic(response: Any, signed: bytes, issuer: Certificate, trust: Trust) -> bool:
    """Whether the issuer, or a responder that it certified, signed. False if the responder is absent."""
    data = response["tbs_response_data"]
    enclosed = [Certificate(as_stored(each)) for each in response["certs"] or ()]
    delegates = [
        each
        for each in trust.knowing(enclosed).known
        if each.issuer == issuer.subject and each.has_purpose("ocsp_signing") and each.is_signed_by(issuer)
    ]
    for responder in (*delegates, issuer):
        # A responder with a key of another kind is not the one that signed.
        with suppress(UndeterminedError):
            if responder.key.verifies(response["signature"].native, signed, response["signature_algorithm"]):
                responder.require_usable(utc(data["produced_at"]))
                return True
    named = data["responder_id"]
    if delegates or (named.name == "by_name" and name_key(named.chosen) == issuer.subject):
        raise UndeterminedError(f"An OCSP response is not signed by “{issuer.name}” or a responder in force.")
    return False
