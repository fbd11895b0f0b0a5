"""Bags that others have made."""

import hashlib
import os
import shutil
import subprocess
import sys

import bagit
import pytest

import fondsgraph
from tests.preservation.material import (
    AWKWARD_NAMES,
    FINDING_AID,
    errors,
    files_of,
    snapshot_of,
    warnings,
    write,
)
from tests.reference import CORPUS, SAMPLES, needs_shared

FILES = {
    "note.txt": "a",
    "Letters/p10.txt": "bb",
    "Letters/p2.txt": "ccc",
    "Letters/1950/x.csv": "title\nx\n",
}
INFO = {"External-Identifier": "ACC-7", "External-Description": "Papers", "Contact-Name": "STAFFONLY Doe"}
DECLARATION = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"


def made(folder, files=FILES, info=INFO):
    write(folder, files)
    bagit.make_bag(str(folder), dict(info), checksums=["md5", "sha512"])
    return folder


def plain(folder, names, listed=None):
    """A bag with nothing optional, whose manifest has `listed` for the names."""
    lines = [f"{hashlib.md5(n.encode()).hexdigest()}  data/{(listed or {}).get(n, n)}\n" for n in names]
    write(folder, {"bagit.txt": DECLARATION, "manifest-md5.txt": "".join(lines)})
    write(folder / "data", {name: name for name in names})
    return folder


def append(path, line):
    path.write_text(path.read_text() + line)


def checked(bag):
    return fondsgraph.validate(bag).inputs[0]


def test_folders_become_units_and_the_bag_is_untouched(archive, tmp_path):
    bag = made(tmp_path / "Doe papers")
    write(bag, {"notes/transfer.txt": "By hand"})
    before = snapshot_of(bag)
    (report,) = archive.ingest(bag).inputs
    assert (report.format, report.findings) == ("bagit", [])
    assert [(line.depth, line.title) for line in archive.tree()] == [
        (0, "Doe papers"),
        (1, "Letters"),
        (2, "1950"),
    ]
    public = {"ACC-7": ["note.txt"], "Letters": ["p2.txt", "p10.txt"], "1950": ["x.csv"]}
    assert files_of(archive, public=True) == public
    assert files_of(archive)["ACC-7"] == ["note.txt", "notes/transfer.txt"]
    contact = 'ASK { ?s ?p ?o FILTER CONTAINS(STR(?o), "Contact-Name: STAFFONLY Doe") }'
    assert archive.query(contact)
    assert not archive.query(contact, public=True)
    assert archive.ingest(bag).inputs[0].status == "unchanged"
    assert snapshot_of(bag) == before


def test_only_an_identifier_makes_one_bag_an_update_of_another(archive, tmp_path):
    bags = [made(tmp_path / f"{n}/bag", {"a.txt": str(n)}, INFO if n < 2 else {}) for n in range(4)]
    assert [archive.ingest(bag).inputs[0].created for bag in bags] == [1, 0, 1, 1]


def test_awkward_names_arrive(archive, tmp_path):
    names = [name for name in AWKWARD_NAMES if name != "$HOME.txt"]
    assert archive.ingest(plain(tmp_path / "bag", names)).ok
    assert sorted(files_of(archive)["bag"]) == sorted(names)


@pytest.mark.parametrize(
    "listed",
    [
        {"5%.txt": "5%25.txt", "5%25.txt": "5%2525.txt", "a\nb": "a%0Ab"},
        {"5%.txt": "5%.txt", "5%25.txt": "5%25.txt"},
        {"cafe\u0301.txt": "caf\u00e9.txt", "sub/a.txt": "sub\\a.txt", "b.txt": "./b.txt"},
    ],
    ids=["as RFC 8493 escapes", "unescaped", "from another system"],
)
def test_a_manifest_may_spell_names_in_other_ways(tmp_path, listed):
    assert checked(plain(tmp_path, listed, listed)).findings == []


@pytest.mark.parametrize(
    ("declared", "codec", "ends"),
    [("UTF-8", "utf-8-sig", "\r\n"), ("UTF-16", "utf-16", "\n"), ("ISO-8859-1", "latin-1", "\r")],
)
def test_tag_files_may_be_saved_in_other_ways(archive, tmp_path, declared, codec, ends):
    bag = plain(tmp_path / "bag", ["café.txt"])
    checksum = hashlib.md5("café.txt".encode()).hexdigest().upper()
    texts = {"manifest-md5.txt": f"\n{checksum} *data/café.txt\n", "bag-info.txt": "title : Le\n  café\n"}
    write(bag, {name: text.replace("\n", ends).encode(codec) for name, text in texts.items()})
    write(bag, {"bagit.txt": DECLARATION.replace("UTF-8", declared), "data/.DS_Store": "litter"})
    assert archive.ingest(bag).inputs[0].findings == []
    assert files_of(archive) == {"Le café": ["café.txt"]}


def test_names_are_read_in_an_ascii_locale(tmp_path):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "fondsgraph", "validate", plain(tmp_path / "תיק", ["მიწერა.txt"])]
    done = subprocess.run(command, env=os.environ | locale, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_wrongly_declared_encoding_is_named_and_can_be_overruled(tmp_path):
    manifest = plain(tmp_path, ["café.txt"]) / "manifest-md5.txt"
    manifest.write_bytes(manifest.read_bytes().decode().encode("cp1252"))
    assert "--encoding" in checked(tmp_path).findings[0].message
    assert fondsgraph.validate(tmp_path, encoding="cp1252").inputs[0].findings == []


@pytest.mark.parametrize(
    ("code", "damage"),
    [
        ("bag-declaration", lambda bag: (bag / "bagit.txt").unlink()),
        ("bag-declaration", lambda bag: write(bag, {"bagit.txt": DECLARATION.replace("UTF-8", "base64")})),
        ("bag-manifest", lambda bag: (bag / "manifest-md5.txt").unlink()),
        ("bag-manifest", lambda bag: (bag / "manifest-md5.txt").rename(bag / "manifest-md6.txt")),
        ("bag-manifest", lambda bag: append(bag / "manifest-md5.txt", "0123\n")),
        ("bag-manifest", lambda bag: append(bag / "manifest-md5.txt", "0123 bagit.txt\n")),
        ("bag-oxum", lambda bag: write(bag, {"bag-info.txt": "Payload-Oxum: 5.2\n"})),
        ("checksum-mismatch", lambda bag: write(bag, {"tagmanifest-md5.txt": "0123 bagit.txt\n"})),
        ("conflicting-checksums", lambda bag: append(bag / "manifest-md5.txt", "0123 data/a.txt\n")),
        ("link-in-package", lambda bag: (bag / "data/link").symlink_to(bag / "bagit.txt")),
        ("path-outside-package", lambda bag: append(bag / "manifest-md5.txt", "0123 data/../../x\n")),
        ("path-outside-package", lambda bag: append(bag / "manifest-md5.txt", f"0123 {bag}/data/a.txt\n")),
        ("path-outside-package", lambda bag: write(bag, {"fetch.txt": "urn:example:x - ../x\n"})),
        ("unlisted-file", lambda bag: write(bag, {"manifest-sha1.txt": ""})),
    ],
)
def test_each_fault_is_refused_by_name(tmp_path, code, damage):
    bag = plain(tmp_path / "bag", ["a.txt"])
    damage(bag)
    assert errors(checked(bag)) == [code]


def test_every_problem_is_listed_and_nothing_goes_in(archive, tmp_path):
    bag = made(tmp_path / "bag")
    write(
        bag, {"data/note.txt": "b", "data/extra.txt": "", "fetch.txt": "urn:example:p2 3 data/Letters/p2.txt"}
    )
    (bag / "data/Letters/p2.txt").unlink()
    (report,) = archive.ingest(bag).inputs
    assert errors(report) == ["checksum-mismatch", "checksum-mismatch", "missing-file", "unlisted-file"]
    assert any("Nothing is downloaded" in finding.message for finding in report.findings)
    assert (report.status, list(archive.tree())) == ("refused", [])


def test_a_finding_aid_in_a_bag_gets_its_files(archive, tmp_path):
    links = '<dao xlink:href="scans/a%20b.txt"/><dao audience="internal" xlink:href="scans/draft.txt"/>'
    linked = FINDING_AID.replace("Tenth ledger</unittitle>", f"Tenth ledger</unittitle>{links}")
    scans = ["scans/M_1_1_p1.txt", "scans/a b.txt", "scans/draft.txt", "M-2/wages.txt", "STAFFONLY/loose.txt"]
    bag = made(tmp_path / "bag", {"mill.xml": linked, **{name: name for name in scans}})
    (report,) = archive.ingest(bag).inputs
    assert (report.created, warnings(report)) == (5, ["file-without-unit"])
    public = {"M/1/1": ["M_1_1_p1.txt"], "M/1/10": ["a b.txt"]}
    assert files_of(archive, public=True) == public
    closed = {"M": ["loose.txt"], "M/2": ["wages.txt"], "M/1/10": ["a b.txt", "draft.txt"]}
    assert files_of(archive) == public | closed


def test_a_broken_finding_aid_refuses_its_bag(tmp_path):
    (finding,) = checked(made(tmp_path / "bag", {"sub/mill.xml": FINDING_AID[:-20]})).findings
    assert finding.code == "xml-ill-formed"
    assert finding.location.startswith("data/sub/mill.xml, line ")


@needs_shared
@pytest.mark.parametrize("place", ["", "GE_1", "zip"])
def test_a_georgian_package_in_a_bag_is_read_as_one(archive, second_archive, tmp_path, place):
    if place == "zip":
        shutil.make_archive(tmp_path / "bag/GE_1", "zip", SAMPLES / "georgia", "GE_1")
    else:
        shutil.copytree(SAMPLES / "georgia/GE_1", tmp_path / "bag" / place, copy_function=shutil.copyfile)
        for folder in (tmp_path / "bag", *(tmp_path / "bag").rglob("*/")):
            folder.chmod(0o755)
    assert archive.ingest(made(tmp_path / "bag", {})).inputs[0].created == 7
    second_archive.ingest(SAMPLES / "georgia/GE_1")
    for public in (True, False):
        assert files_of(archive, public=public) == files_of(second_archive, public=public)


def test_metadata_folders_alone_do_not_make_a_georgian_package(tmp_path):
    files = {"metadata/descriptive/mill.xml": FINDING_AID}
    assert errors(checked(made(tmp_path / "plain", files))) == []
    (finding,) = checked(made(tmp_path / "broken", files | {"records/a.txt": "a"})).findings
    assert "no root.xml" in finding.message


@needs_shared
def test_a_faulty_package_in_a_sound_bag_is_refused(tmp_path):
    package = (CORPUS / "eark/invalid/CSIP14_mets-xml_metsHdr_agent_name_empty.zip").read_bytes()
    assert "missing-file" in errors(checked(made(tmp_path / "bag", {"package.zip": package})))
