import json
import shlex
import subprocess
import sys

import pytest
from lxml import etree

import fondsgraph
from ontology.findings import FondsgraphError
from tests.aed.documents import (
    altered,
    codes,
    configured,
    encoded,
    everything,
    exported,
    ingested,
    plain,
    save,
    signed,
)
from tests.cli import run
from tests.reference import CORPUS, SAMPLES, needs_shared
from tests.signatures.bouncy_castle import authority, made, needs_bouncy_castle

pytestmark = needs_bouncy_castle
CHECKS = "SELECT ?a { ?e a eventType:val ; fg:authenticity ?a ; premis:outcomeNote ?n } ORDER BY ?a"


def read(name):
    return (made() / name).read_bytes()


def validated(path, **options):
    return codes(fondsgraph.validate(path, **options).inputs[0])


def recorded(archive):
    return [row["a"] for row in archive.query(CHECKS)]


def python(code):
    return shlex.join([sys.executable, "-c", f"import sys, shutil; {code}"])


@pytest.fixture
def good(tmp_path):
    return save(signed(read("content"), read("kupyna-detached.p7s")), tmp_path / "in")


def test_validate_gives_the_three_codes(good, tmp_path):
    root = made() / "kupyna-root.cer"
    assert validated(good) == ["signature-undetermined"]
    result = run("validate", good, "--trust", root, "--json")
    assert result.exit_code == 0
    assert [finding["code"] for finding in json.loads(result.stdout)["findings"]] == ["signature-valid"]
    assert validated(save(signed(b"other", read("kupyna-detached.p7s")), tmp_path)) == ["signature-invalid"]
    assert validated(save(signed(b"other", read("kupyna-detached.p7s")[:99]), tmp_path)) == [
        "signature-undetermined"
    ]


def test_every_place_that_a_signature_can_be(tmp_path):
    content, signature = encoded(read("content")), encoded(read("gost-detached.p7s"))

    def outcomes(record, **attributes):
        root = altered(plain(), {86: record})
        separate = etree.SubElement(root.find("preserv/doc"), "sep.object", attributes)
        etree.SubElement(separate, "app.content", appcontent=content, sign_app=signature)
        found = validated(save(root, tmp_path), trust=made() / "gost-root.cer")
        return [code.removeprefix("signature-") for code in found]

    assert outcomes(encoded(read("gost-attached.p7s"))) == ["valid", "valid"]
    assert outcomes(content, rec_sign=signature) == ["valid", "valid"]
    assert outcomes(encoded(b"other"), rec_sign=signature) == ["undetermined", "valid"]
    assert outcomes(encoded(b"other"), rec_sign=encoded(read("gost-attached.p7s"))) == ["valid", "valid"]


def test_large_content_is_checked_to_its_last_byte(tmp_path):
    content = tmp_path / "large"
    content.write_bytes(bytes(range(256)) * 12_000)
    signed = subprocess.run([*authority(), "sign", tmp_path, content], capture_output=True, check=True)
    for ending, code in ((b"\xff", "signature-valid"), (b"\xfe", "signature-invalid")):
        root, changed = plain(), content.read_bytes()[:-1] + ending
        attributes = {"rec_content": encoded(changed), "rec_sign": encoded(signed.stdout)}
        etree.SubElement(root.find("preserv/doc"), "sep.object", attributes)
        assert validated(save(root, tmp_path), trust=tmp_path / "signing-root.cer") == [code]


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", ["{}", "-----BEGIN PKCS7-----\r\n{}\r\n-----END PKCS7-----\r\n"])
def test_a_document_that_is_signed_data_as_text(form, encoding, tmp_path):
    document = form.format(encoded(read("gost-attached.p7s"))).encode(encoding)
    path = save(altered(plain(), {86: encoded(document)}), tmp_path)
    assert validated(path, trust=made() / "gost-root.cer") == ["signature-valid"]


def test_verify_records_events_that_exports_carry(good, archive, tmp_path):
    ingested(archive, good)
    assert recorded(archive) == []
    assert [each.outcome for each in archive.verify("5-к").signatures] == ["undetermined"]
    (archive.path / "root.cer").write_bytes(read("kupyna-root.cer"))
    archive = configured(
        archive, '[signatures]\ntrusted_roots = ["root.cer"]\n[aed.official]\nsurname = "Зразок"'
    )
    result = run("-a", archive.path, "verify")
    assert result.exit_code == 0 and "[signature-valid]" in result.stdout
    assert recorded(archive) == ["1", "2"]
    for folder in (tmp_path / "out", tmp_path / "again"):
        root, _ = exported(archive, "5-к", folder)
        assert sorted(root.xpath("//valid[2]//@authenticity")) == ["1", "2"]
        assert len(root.xpath("//validation")) == 3
        assert root.xpath("//valid[2]/validator[validation/@authenticity=1]/@surname") == ["Зразок"]
        ingested(archive, folder)


def test_an_invalid_signature_is_kept_as_evidence(archive, tmp_path):
    path = save(signed(b"other", read("gost-detached.p7s")), tmp_path / "in")
    assert codes(ingested(archive, path)) == ["signature-invalid"]
    assert ingested(archive, path).status == "unchanged"
    assert recorded(archive) == ["0"]
    root, _ = exported(archive, "5-к", tmp_path / "out")
    assert root.xpath("//@rec_sign | //@authenticity") == [encoded(read("gost-detached.p7s")), "1", "0"]
    assert run("-a", archive.path, "verify", "Р-1").exit_code == 1


def test_a_signed_export_verifies_and_its_original_is_kept(archive, second_archive, tmp_path):
    ingested(archive, save(plain(), tmp_path / "in"))
    out, trust = tmp_path / "out; $(x)", tmp_path / "signing-root.cer"
    signer = shlex.join([*authority(), "sign", str(tmp_path)])
    result = run("-a", archive.path, "export", "5-к", "--format", "aed", "-o", out, "--sign-with", signer)
    assert result.exit_code == 0 and "aed-unsigned" not in result.stderr
    document, signature = sorted(out.iterdir())
    assert signature.name == f"{document.name}.p7s"
    assert codes(ingested(second_archive, out, trust=trust)) == ["signature-valid"]
    assert [each.outcome for each in second_archive.verify(trust=trust).signatures] == ["valid"]
    public = everything(second_archive, public=True)
    assert document.name not in public and "M49-" in public
    root, _ = exported(second_archive, "5-к", tmp_path / "again")
    assert root.xpath("//@flag") == ["0"] and len(root.xpath("//app.rec")) == 1
    assert not list(tmp_path.glob("again/*.p7s"))
    second_archive.export("5-к", tmp_path / "package")
    (kept,) = (tmp_path / "package").rglob(document.name)
    assert kept.read_bytes() == document.read_bytes()
    document.write_bytes(document.read_bytes() + b"\n")
    assert validated(document, trust=trust) == ["signature-invalid"]


def test_a_signer_that_fails_leaves_nothing(archive, tmp_path):
    ingested(archive, save(plain(), tmp_path / "in"))
    other = repr(str(made() / "gost-detached.p7s"))
    signers = {
        "": "empty",
        "'unclosed": "quotes",
        str(tmp_path / "absent"): "cannot be run",
        python("sys.exit(3)"): "status 3",
        python("pass"): "returned nothing",
        python("print('Signed!')"): "damaged",
        python(f"shutil.copy({other}, sys.argv[2])") + " {file} {signature}": "digest differs",
        python("pass") + f" > {tmp_path / 'by-a-shell'}": "returned nothing",
    }
    for command, words in signers.items():
        with pytest.raises(FondsgraphError, match=words):
            archive.export("5-к", tmp_path / "out", format="aed", sign_with=command)
    assert not list(tmp_path.glob("out/*")) and not (tmp_path / "by-a-shell").exists()


@needs_shared
def test_the_sample_is_valid_only_if_its_root_is_trusted(archive):
    folder = CORPUS / "signatures"
    assert codes(ingested(archive, SAMPLES / "aed")) == ["signature-undetermined"]
    archive = configured(archive, f"[signatures]\ncertificates = ['{folder}']\n")
    assert codes(archive.verify()) == ["signature-undetermined"]
    archive = configured(archive, f"trusted_roots = ['{folder / 'czo-root-2020.cer'}']\n")
    assert codes(archive.verify()) == ["signature-valid"]
