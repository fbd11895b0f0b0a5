import base64
from datetime import UTC, datetime

import pytest
from asn1crypto import cms

from crosswalks.signatures.digests import digest
from crosswalks.signatures.trust import Trust, read_certificates
from crosswalks.signatures.verdict import Outcome
from crosswalks.signatures.verification import verify_signature
from tests.signatures.bouncy_castle import made, needs_bouncy_castle

pytestmark = needs_bouncy_castle
NOW = datetime(2026, 1, 1, tzinfo=UTC)
SUITES = ["gost", "bigendian", "kupyna", "kupyna512", "rsa", "pss", "ecdsa"]
VALID, INVALID, UNDETERMINED = Outcome.VALID, Outcome.INVALID, Outcome.UNDETERMINED


def read(name):
    return (made() / name).read_bytes()


def trusting(name):
    return Trust(read_certificates([made() / f"{name}-root.cer"]))


def flipped(whole, part, offset):
    at = whole.index(part) + offset % len(part)
    return whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]


def test_hashes_agree_at_every_block_boundary():
    lines = [line.split() for line in read("hashes").decode().splitlines()]
    assert len(lines) == 56
    for oid, length, expected in lines:
        assert digest(oid, bytes(i * 7 % 256 for i in range(int(length)))).hex() == expected, (oid, length)


@pytest.mark.parametrize("curve", range(10))
def test_each_recommended_curve(curve):
    (root,) = read_certificates([made() / f"curve{curve}.cer"])
    assert root.is_signed_by(root)
    forged = type(root)(flipped(root.encoded, b"Invented Root", 3))
    assert not forged.is_signed_by(root)


@pytest.mark.parametrize("suite", SUITES)
def test_attached_and_detached_verify(suite):
    for name, content in (
        ("attached", None),
        ("attached", read("content")),
        ("detached", made() / "content"),
    ):
        verdict = verify_signature(read(f"{suite}-{name}.p7s"), content, trusting(suite), NOW)
        assert verdict.outcome is VALID, verdict.reason


@pytest.mark.parametrize("suite", SUITES)
def test_a_flipped_bit_is_invalid(suite):
    detached, attached, content = (
        read(f"{suite}-detached.p7s"),
        read(f"{suite}-attached.p7s"),
        read("content"),
    )
    value = cms.ContentInfo.load(detached)["content"]["signer_infos"][0]["signature"].native
    certificate = read(f"{suite}-signer.cer")
    cases = {
        "content": (detached, flipped(content, content, 5)),
        "enclosed content": (flipped(attached, content, 5), None),
        "enclosed content, beside the right one": (flipped(attached, content, 5), content),
        "signature": (flipped(detached, value, 10), content),
        "certificate's subject": (flipped(detached, b"Invented Signer", 3), content),
        "certificate's signature": (flipped(detached, certificate, -5), content),
        "issuer's expiry": (flipped(detached, b"400101120000Z", 1), content),
    }
    for name, (signature, covered) in cases.items():
        assert verify_signature(signature, covered, trusting(suite), NOW).outcome is INVALID, name


@pytest.mark.parametrize("suite", ["gost", "kupyna", "ecdsa"])
def test_no_flip_in_the_certificate_leaves_it_valid(suite):
    signature, certificate, trust = (
        read(f"{suite}-detached.p7s"),
        read(f"{suite}-signer.cer"),
        trusting(suite),
    )
    for offset in range(0, len(certificate), 5):
        verdict = verify_signature(flipped(signature, certificate, offset), read("content"), trust, NOW)
        assert verdict.outcome is not VALID, offset


@pytest.mark.parametrize("suite", ["gost", "rsa"])
def test_right_mathematics_without_trust_is_undetermined(suite):
    signature, content = read(f"{suite}-detached.p7s"), read("content")
    for trust in (Trust(), trusting(f"{suite}-long"), Trust(others=trusting(suite).roots)):
        verdict = verify_signature(signature, content, trust, NOW)
        assert (verdict.outcome, verdict.sound) == (UNDETERMINED, True)
    verdict = verify_signature(read(f"{suite}-by-no-authority.p7s"), content, trusting(suite), NOW)
    assert verdict.outcome is UNDETERMINED and "not entitled" in verdict.reason


@pytest.mark.parametrize("suite", ["gost", "kupyna", "rsa"])
@pytest.mark.parametrize(
    ("case", "outcome", "words"),
    [
        ("stamped", VALID, "time-stamp dates it to 2021-06-01"),
        ("stamped-late", UNDETERMINED, "not at 2023-06-01"),
        ("stamp-of-other-data", INVALID, "stamps other data"),
        ("stamp-of-stranger", VALID, "time-stamp was not used"),
        ("crl-good", VALID, "in force"),
        ("crl-revoked-before", UNDETERMINED, "revoked at 2021-03-01"),
        ("crl-revoked-after", VALID, "time-stamp dates it"),
        ("crl-revoked-unstamped", UNDETERMINED, "no time-stamp shows"),
        ("crl-forged", UNDETERMINED, "does not bear the signature"),
        ("ocsp-good", VALID, "in force"),
        ("ocsp-revoked-before", UNDETERMINED, "revoked at 2021-03-01"),
        ("ocsp-forged", UNDETERMINED, "OCSP response is not signed"),
    ],
)
def test_time_stamps_and_revocation_data(suite, case, outcome, words):
    verdict = verify_signature(read(f"{suite}-{case}.p7s"), read("content"), trusting(f"{suite}-long"), NOW)
    assert verdict.outcome is outcome and words in verdict.reason, verdict.reason


@pytest.mark.parametrize("suite", ["gost", "rsa"])
def test_content_that_was_streamed_in_pieces(suite):
    assert verify_signature(read(f"{suite}-streamed.p7s"), read("content") * 20, Trust(), NOW).sound


def test_text_forms_of_a_signature():
    encoded = base64.encodebytes(read("gost-detached.p7s")).decode()
    armoured = f"-----BEGIN PKCS7-----\n{encoded}-----END PKCS7-----\n"
    for form in (encoded.encode(), armoured.encode(), armoured.replace("\n", "\r\n").encode("utf-16")):
        assert verify_signature(form, read("content"), trusting("gost"), NOW).outcome is VALID


@pytest.mark.parametrize("name", ["gost-ocsp-good", "rsa-crl-good", "rsa-ocsp-good"])
def test_damage_anywhere_gives_a_verdict(name):
    signature, trust = read(f"{name}.p7s"), trusting(f"{name.split('-')[0]}-long")
    for at in range(0, len(signature), 37):
        for mask in (0x01, 0xA4):
            damaged = signature[:at] + bytes([signature[at] ^ mask]) + signature[at + 1 :]
            assert verify_signature(damaged, read("content"), trust, NOW).reason.endswith(".")
        assert verify_signature(signature[:at], read("content"), trust, NOW).outcome is UNDETERMINED
