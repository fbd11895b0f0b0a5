"""Whom an archive trusts, and the chain from a certificate to them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from asn1crypto import cms

from crosswalks.signatures.certificates import Certificate
from crosswalks.signatures.der import as_stored, members, unarmoured
from crosswalks.signatures.verdict import DAMAGE, InvalidError, SignatureError, UndeterminedError
from ontology.findings import refusal

_SUFFIXES = (".cer", ".crt", ".der", ".pem", ".p7b")
# Certificates that all name one another would otherwise make the search endless.
_MOST_LINKS_TRIED = 64


@dataclass(frozen=True)
class Trust:
    """`roots` are trusted as they are. `others` only help to build a chain."""

    roots: tuple[Certificate, ...] = ()
    others: tuple[Certificate, ...] = ()

    @property
    def known(self) -> list[Certificate]:
        return list(dict.fromkeys((*self.roots, *self.others)))

    def knowing(self, certificates: Iterable[Certificate]) -> "Trust":
        return replace(self, others=(*certificates, *self.others))

    def chain(self, certificate: Certificate, time: datetime) -> list[Certificate]:
        """From the certificate up to a root, each in force at `time`. Or else raises SignatureError."""
        return self._extended([certificate], time, iter(range(_MOST_LINKS_TRIED)))

    def _extended(self, chain: list[Certificate], time: datetime, budget: Iterator[int]) -> list[Certificate]:
        last = chain[-1]
        if last in self.roots:
            for certificate in chain:
                certificate.require_usable(time)
            return chain
        failures: list[SignatureError] = []
        for issuer in self.known:
            if _may_have_issued(issuer, last) and issuer not in chain and next(budget, None) is not None:
                try:
                    _require_link(chain, issuer)
                    return self._extended([*chain, issuer], time, budget)
                except SignatureError as failure:
                    failures.append(failure)
        raise failures[0] if failures else _dead_end(last)


def configured_trust(settings: Mapping[str, Any], extra_roots: Path | None = None) -> Trust:
    """From `[signatures]` in fondsgraph.toml, whose paths start at the archive's folder."""
    roots = [*_listed(settings, "trusted_roots"), *([Path(extra_roots)] if extra_roots else [])]
    return Trust(read_certificates(roots), read_certificates(_listed(settings, "certificates")))


def _listed(settings: Mapping[str, Any], key: str) -> list[Path]:
    table = settings.get("signatures", {})
    names = table.get(key, []) if isinstance(table, dict) else None
    names = [names] if isinstance(names, str) else names
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        message = f'Under [signatures], write {key} as a list of paths: {key} = ["roots/czo.cer"].'
        raise refusal("bad-settings", message, "fondsgraph.toml")
    return [Path(settings.get("folder", ".")) / name for name in names]


def _may_have_issued(issuer: Certificate, certificate: Certificate) -> bool:
    keys_differ = issuer.key_id and certificate.issuer_key_id and issuer.key_id != certificate.issuer_key_id
    return issuer.subject == certificate.issuer and not keys_differ


def _require_link(chain: list[Certificate], issuer: Certificate) -> None:
    certificate = chain[-1]
    if not certificate.is_signed_by(issuer):
        # Without key identifiers this may be no more than another key of the same issuer.
        error = InvalidError if issuer.key_id and certificate.issuer_key_id else UndeterminedError
        raise error(
            f"The certificate of “{certificate.name}” does not bear the signature of “{issuer.name}”."
        )
    if not issuer.may_issue(sum(below.subject != below.issuer for below in chain[1:])):
        raise UndeterminedError(f"“{issuer.name}” is not entitled to certify “{certificate.name}”.")


def _dead_end(last: Certificate) -> UndeterminedError:
    if last.subject == last.issuer:
        return UndeterminedError(f"The root “{last.name}” is not among the trusted roots.")
    return UndeterminedError(
        f"There is no chain to a trusted root: the certificate of “{last.issuer_name}” is absent."
    )


def read_certificates(paths: Iterable[Path]) -> tuple[Certificate, ...]:
    """The certificates in these files (DER, PEM or a .p7b bundle) and folders of such files."""
    found: list[Certificate] = []
    for path in paths:
        try:
            if path.is_dir():
                found += read_certificates(sorted(p for p in path.iterdir() if p.suffix.lower() in _SUFFIXES))
            else:
                found += (each for encoded in unarmoured(path.read_bytes()) for each in _unbundled(encoded))
        except OSError as error:
            message = f"The certificate cannot be read: {error.strerror}. Correct the path."
            raise refusal("certificate-unreadable", message, str(path)) from None
        except DAMAGE:
            message = "This is not an X.509 certificate in DER or PEM. Replace it, or take it off the list."
            raise refusal("certificate-unreadable", message, str(path)) from None
    return tuple(found)


def _unbundled(encoded: bytes) -> list[Certificate]:
    if members(encoded)[0][0] == 0x30:
        return [Certificate(encoded)]
    bundle = cms.ContentInfo.load(encoded)["content"]["certificates"]
    return [Certificate(as_stored(choice.chosen)) for choice in bundle]
