"""CMS SignedData, and the mathematics of one signer's signature."""

from contextlib import suppress
from typing import Any

# Importing tsp teaches asn1crypto the attributes and content type of time-stamps.
from asn1crypto import cms, core, tsp  # noqa: F401

from crosswalks.signatures.certificates import Certificate, name_key
from crosswalks.signatures.der import SET, as_stored, members, octets
from crosswalks.signatures.digests import GOST_34311, SHA_1, Content, has_digest
from crosswalks.signatures.gost34311 import DEFAULT_SBOX
from crosswalks.signatures.verdict import DAMAGE, InvalidError, UndeterminedError

_CONTENT_TYPE, _MESSAGE_DIGEST, SIGNING_TIME = (f"1.2.840.113549.1.9.{n}" for n in (3, 4, 5))
CADES = "1.2.840.113549.1.9.16.2."
_SIGNING_CERTIFICATE, _SIGNING_CERTIFICATE_V2, _CERTIFICATE_VALUES = CADES + "12", CADES + "47", CADES + "23"


class Signer:
    def __init__(self, info: Any, content_type: str) -> None:
        self._info = info
        self._content_type = content_type
        # The attributes are hashed as stored: only their tag changes.
        self._signed = as_stored(info["signed_attrs"], SET) if info["signed_attrs"] else None
        self.hash_algorithm: str = info["digest_algorithm"]["algorithm"].dotted
        self.algorithm: str = info["signature_algorithm"]["algorithm"].dotted
        self.signature: bytes = info["signature"].native

    def signed(self, attribute: str) -> list[Any]:
        return _values(self._info["signed_attrs"], attribute)

    def unsigned(self, attribute: str) -> list[Any]:
        return _values(self._info["unsigned_attrs"], attribute)

    def certificate_among(self, certificates: list[Certificate]) -> Certificate | None:
        named = self._info["sid"].chosen
        if self._info["sid"].name == "subject_key_identifier":
            matches = [each for each in certificates if each.key_id == named.native]
        else:
            wanted = name_key(named["issuer"]), named["serial_number"].native
            matches = [each for each in certificates if (each.issuer, each.serial) == wanted]
        # One key may have been certified more than once.
        return next(filter(self._commits_to, matches), matches[0]) if matches else None

    def require_signature(self, certificate: Certificate, content: Content | None) -> None:
        """The signature value is that of this key. `require_content` checks the rest."""
        covered = self._signed or content
        if covered is None:
            return
        algorithm = self._info["signature_algorithm"]
        if not certificate.key.verifies(self.signature, covered, algorithm, self.hash_algorithm):
            raise InvalidError(f"The signature does not match the key of “{certificate.name}”.")
        if not self._commits_to(certificate):
            raise InvalidError(f"The certificate of “{certificate.name}” is not the one that was signed.")
        if self._signed and [kind.dotted for kind in self.signed(_CONTENT_TYPE)] != [self._content_type]:
            raise InvalidError("The type of the content is not the one that was signed.")

    def require_content(self, certificate: Certificate | None, content: Content) -> None:
        if not self._signed:
            return
        digests = self.signed(_MESSAGE_DIGEST)
        if len(digests) != 1:
            raise UndeterminedError("The signed attributes do not hold exactly one digest of the content.")
        sbox = certificate.key.sbox if certificate else DEFAULT_SBOX
        matches = has_digest(content, self.hash_algorithm, digests[0].native, sbox)
        # GOST 34.311 depends on the key's S-box, so without the key a mismatch proves nothing.
        if not matches and (certificate or self.hash_algorithm != GOST_34311):
            raise InvalidError("The content is not the content that was signed: its digest differs.")

    def _commits_to(self, certificate: Certificate) -> bool:
        first = [(SHA_1, value["certs"][0]) for value in self.signed(_SIGNING_CERTIFICATE)]
        second = [value["certs"][0] for value in self.signed(_SIGNING_CERTIFICATE_V2)]
        named = first + [(each["hash_algorithm"]["algorithm"].dotted, each) for each in second]
        return all(
            has_digest(certificate.encoded, algorithm, each["cert_hash"].native, certificate.key.sbox)
            for algorithm, each in named
        )


class SignedData:
    """Parsing, and any later look-up, raises one of DAMAGE if the bytes are damaged."""

    def __init__(self, info: Any) -> None:
        if info["content_type"].native != "signed_data":
            raise ValueError("it is not signed data")
        self._parsed = parsed = info["content"]
        encapsulated = parsed["encap_content_info"]
        self.content_type: str = encapsulated["content_type"].dotted
        self.signers = [Signer(each, self.content_type) for each in parsed["signer_infos"]]

    @classmethod
    def load(cls, encoded: bytes) -> "SignedData":
        return cls(cms.ContentInfo.load(encoded))

    def attached_content(self) -> bytes | None:
        content = self._parsed["encap_content_info"]["content"]
        return None if isinstance(content, core.Void) else octets(content)

    def revocation_choices(self) -> list[Any]:
        return list(self._parsed["crls"] or ())

    def certificates(self) -> list[Certificate]:
        encodings = [as_stored(choice.chosen) for choice in self._parsed["certificates"] or ()]
        for signer in self.signers:
            for values in signer.unsigned(_CERTIFICATE_VALUES):
                encodings += members(as_stored(values))
        readable = []
        for encoded in encodings:
            # One that cannot be read matters only if it is needed, and is then reported as absent.
            with suppress(*DAMAGE):
                readable.append(Certificate(encoded))
        return readable


def _values(attributes: Any, oid: str) -> list[Any]:
    return [value for each in attributes or () if each["type"].dotted == oid for value in each["values"]]
