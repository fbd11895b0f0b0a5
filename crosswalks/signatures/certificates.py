"""An X.509 certificate, as far as checking a signature needs it."""

from datetime import datetime
from functools import cached_property
from typing import Any

from asn1crypto import core, x509

from crosswalks.signatures import dstu4145, rsa_ecdsa
from crosswalks.signatures.der import as_stored, members, native, shown, utc
from crosswalks.signatures.verdict import DAMAGE, UndeterminedError

# Extensions that may be critical: those that are checked, and those that only inform.
_UNDERSTOOD = frozenset(
    {"key_usage", "basic_constraints", "extended_key_usage", "certificate_policies", "subject_alt_name"}
    | {"ocsp_no_check", "private_key_usage_period", "subject_directory_attributes"}
    | {"1.3.6.1.5.5.7.1.3"}  # qcStatements
)

NameKey = tuple[tuple[str, str], ...]


def name_key(name: Any) -> NameKey:
    """A distinguished name without its string types, case and spacing."""
    pairs = (pair for group in name.chosen for pair in group)
    return tuple(
        (pair["type"].dotted, " ".join(str(pair["value"].native).casefold().split())) for pair in pairs
    )


class Certificate:
    """Parsing raises one of DAMAGE for bytes that are not a certificate."""

    def __init__(self, encoded: bytes) -> None:
        self.encoded = encoded
        self._parsed = parsed = x509.Certificate.load(encoded)
        body = parsed["tbs_certificate"]
        self._signed = as_stored(body)
        # asn1crypto cannot take apart a key whose algorithm it does not know.
        self._key_info = as_stored(body["subject_public_key_info"])
        self.encoded_issuer = as_stored(body["issuer"].chosen)
        self.subject, self.issuer = name_key(parsed.subject), name_key(parsed.issuer)
        self.name, self.issuer_name = _common_name(parsed.subject), _common_name(parsed.issuer)
        self.serial: int = parsed.serial_number
        # Each is parsed when it is needed, since real certificates have malformed ones.
        self._extensions = {each["extn_id"].native: each for each in body["extensions"] or ()}
        self.key_id: bytes | None = self._hint("key_identifier")
        self.issuer_key_id: bytes | None = (self._hint("authority_key_identifier") or {}).get(
            "key_identifier"
        )
        self._period = utc(body["validity"]["not_before"]), utc(body["validity"]["not_after"])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Certificate) and self.encoded == other.encoded

    def __hash__(self) -> int:
        return hash(self.encoded)

    @cached_property
    def key_bits(self) -> bytes:
        return bytes(core.OctetBitString.load(members(self._key_info)[1]).native)

    @cached_property
    def key(self) -> dstu4145.DstuKey | rsa_ecdsa.LibraryKey:
        identifier = members(members(self._key_info)[0])
        algorithm = native(identifier[0])
        if algorithm in dstu4145.ALGORITHMS:
            return dstu4145.DstuKey.parse(algorithm, identifier[1], self.key_bits)
        if algorithm in rsa_ecdsa.KEY_ALGORITHMS:
            return rsa_ecdsa.LibraryKey(self._key_info)
        raise UndeterminedError(f"The key of “{self.name}” is of a kind that is not supported ({algorithm}).")

    def is_signed_by(self, issuer: "Certificate") -> bool:
        algorithm = self._parsed["signature_algorithm"]
        # The outer statement of the algorithm is not signed, so it must agree with the inner one.
        if algorithm.contents != self._parsed["tbs_certificate"]["signature"].contents:
            return False
        return issuer.key.verifies(self._parsed["signature_value"].native, self._signed, algorithm)

    def has_purpose(self, purpose: str) -> bool:
        purposes = self._extension("extended_key_usage")
        return purposes is not None and purpose in purposes

    def allows(self, *usages: str) -> bool:
        """Whether the key may serve for any of these. A certificate that states no usage allows all."""
        stated = self._extension("key_usage")
        return stated is None or not stated.isdisjoint(usages)

    def may_issue(self, issuers_below: int) -> bool:
        constraints = self._extension("basic_constraints")
        if not constraints or not constraints["ca"] or not self.allows("key_cert_sign"):
            return False
        longest = constraints["path_len_constraint"]
        return longest is None or issuers_below <= longest

    def require_usable(self, time: datetime) -> None:
        start, end = self._period
        if not start <= time <= end:
            period = f"{shown(start)} to {shown(end)}"
            raise UndeterminedError(
                f"The certificate of “{self.name}” runs from {period}, not at {shown(time)}."
            )
        critical = {name for name, extension in self._extensions.items() if extension["critical"].native}
        if unknown := sorted(critical - _UNDERSTOOD):
            message = f"The certificate of “{self.name}” has an unknown critical extension: {unknown[0]}."
            raise UndeterminedError(message)

    def _extension(self, name: str) -> Any:
        return self._extensions[name]["extn_value"].parsed.native if name in self._extensions else None

    def _hint(self, name: str) -> Any:
        try:
            return self._extension(name)
        except DAMAGE:
            return None


def _common_name(name: Any) -> str:
    stated = name.native
    return str(stated.get("common_name") or stated.get("organization_name") or name.human_friendly)
