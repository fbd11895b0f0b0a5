"""Every verdict in the corpus's SOURCES.tsv, which are on the mathematics alone."""

import csv
from datetime import UTC, datetime

import pytest

from crosswalks.signatures.der import SET, as_stored, members
from crosswalks.signatures.signed_data import SignedData
from crosswalks.signatures.trust import Trust, configured_trust, read_certificates
from crosswalks.signatures.verdict import Outcome
from crosswalks.signatures.verification import verify_signature
from ontology.findings import FondsgraphError
from tests.reference import CORPUS, needs_shared

pytestmark = needs_shared
FOLDER = CORPUS / "signatures"
NOW = datetime(2026, 1, 1, tzinfo=UTC)
ISSUERS = {
    "diia-test-signer.cer": "diia-ca.cer",
    "diia-ca.cer": "czo-root-2020.cer",
    "czo-root-2020.cer": "czo-root-2020.cer",
    "kupyna-test-signer.cer": "3da-test-root.cer",
    "3da-test-root.cer": "3da-test-root.cer",
    "czo-root-2026-kupyna.cer": "czo-root-2026-kupyna.cer",
    "czo-root-2005-custom-dke.cer": "czo-root-2005-custom-dke.cer",
}
DIIA = {"diia-bes-attached.p7s": None, "diia-t-attached.p7s": None, "diia-bes-detached.p7s": "fox.txt"}


def certificate(name):
    return read_certificates([FOLDER / name])[0]


def read(name):
    return (FOLDER / name).read_bytes()


def test_every_listed_file_is_tried():
    with (FOLDER / "SOURCES.tsv").open(encoding="utf-8") as table:
        listed = {row["file"] for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)}
    others = {"fox.txt", "fox-tampered.bin", "kupyna-detached-nocert.p7s", "jkurwa-unsorted-attrs.p7s"}
    assert listed == {*ISSUERS, *DIIA, *others}


@pytest.mark.parametrize(("name", "issuer"), ISSUERS.items())
def test_certificates(name, issuer):
    subject = certificate(name)
    assert subject.is_signed_by(certificate(issuer))
    forged = type(subject)(subject.encoded[:-9] + bytes([subject.encoded[-9] ^ 1]) + subject.encoded[-8:])
    assert not forged.is_signed_by(certificate(issuer))


@pytest.mark.parametrize(("name", "content"), DIIA.items())
def test_valid_only_under_a_trusted_root(name, content):
    covered, issuer = content and FOLDER / content, (certificate("diia-ca.cer"),)
    untrusted = verify_signature(read(name), covered, Trust(others=issuer), NOW)
    assert (untrusted.outcome, untrusted.sound) == (Outcome.UNDETERMINED, True)
    trusted = verify_signature(read(name), covered, Trust((certificate("czo-root-2020.cer"),), issuer), NOW)
    assert trusted.outcome is Outcome.VALID and certificate("diia-test-signer.cer").name in trusted.reason


@pytest.mark.parametrize(
    ("name", "signer", "content"),
    [
        ("diia-bes-detached.p7s", "diia-test-signer.cer", "fox-tampered.bin"),
        ("kupyna-detached-nocert.p7s", "kupyna-test-signer.cer", "fox.txt"),
    ],
)
def test_attributes_are_signed_but_the_digest_differs(name, signer, content):
    trust = Trust(others=(certificate(signer),))
    assert "content that it covers is absent" in verify_signature(read(name), None, trust, NOW).reason
    verdict = verify_signature(read(name), read(content), trust, NOW)
    assert verdict.outcome is Outcome.INVALID and "digest differs" in verdict.reason


def test_attributes_are_hashed_as_stored():
    signature = read("jkurwa-unsorted-attrs.p7s")
    signed_data = SignedData.load(signature)
    assert signed_data.attached_content() == b"123"
    assert verify_signature(signature, None, Trust(), NOW).sound
    attributes = members(as_stored(signed_data.signers[0]._info["signed_attrs"], SET))
    resorted = signature.replace(b"".join(attributes), b"".join(sorted(attributes)))
    assert verify_signature(resorted, None, Trust(), NOW).outcome is Outcome.INVALID


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ({"trusted_roots": ["absent.cer"]}, "certificate-unreadable"),
        ({"certificates": "fox.txt"}, "certificate-unreadable"),
        ({"trusted_roots": [1]}, "bad-settings"),
    ],
)
def test_a_bad_list_of_roots_is_a_finding(table, code):
    with pytest.raises(FondsgraphError) as refused:
        configured_trust({"folder": FOLDER, "signatures": table})
    assert refused.value.findings[0].code == code
