"""Attaching files, matching scans to units, and recording migrations."""

import json

import pytest
from PIL import Image
from pyoxigraph import NamedNode

import fondsgraph
from crosswalks.containers.matching import CodeIndex
from ontology.closures import FILES, Closure, close
from ontology.terms import FG
from repository.archive import Archive
from tests.cli import run
from tests.preservation.material import (
    FINDING_AID,
    files_of,
    fill,
    image,
    overwrite,
    snapshot_of,
    stored,
    warnings,
    write,
)

# Each unit's name, its code and its parent's name.
UNITS = [
    ("fonds", "GE_1", None),
    ("file", "GE_1_02-1", "fonds"),
    ("first", "GE_1_02-1_1", "file"),
    ("tenth", "GE_1_02-1_10", "file"),
    ("twin", "GE_1_02_1", "fonds"),
    ("slashed", "F 7/2/3", None),
    ("hebrew", "תיק-5", None),
    ("a", "A", None),
    ("a1", "1", "a"),
    ("b", "B", None),
    ("b1", "1", "b"),
]
MIGRATION = """SELECT ?old ?new ?tool ?when ?note {
  ?n prov:wasDerivedFrom ?o ; premis:originalName ?new . ?o premis:originalName ?old .
  ?e a eventType:mig ; prov:used ?o ; prov:generated ?n ; prov:wasAssociatedWith/foaf:name ?tool ;
     prov:endedAtTime|dcterms:date ?when OPTIONAL { ?e premis:note ?note } }"""


@pytest.fixture
def mill(archive, tmp_path):
    return fill(archive, tmp_path)


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("GE_1_02-1_1.tif", "first"),
        ("ge_1_02-1_10.TIF", "tenth"),
        ("GE_1_02-1_1_0002.tif", "first"),
        ("GE_1_02-1_10 (2).tif", "tenth"),
        ("GE_1_02-1_100.tif", ""),
        ("GE_1_02-1_cover.tif", "file"),
        ("GE_1_02-1.tif", "file"),
        ("GE_1_02_1.tif", "twin"),
        ("GE-1-02-1.tif", "file twin"),
        ("GE_1_02-1_1/1.tif", "first"),
        ("GE_1/GE_1_02-1_10_p3.tif", "tenth"),
        ("GE_1/GE_1_02-1_100.tif", ""),
        ("GE_1_02-1_1/GE_1_02-1_10.tif", "tenth"),
        ("batch 4/F_7_2_3.tif", "slashed"),
        ("F 7/2/3/0001.tif", "slashed"),
        ("תיק-5_1.tif", "hebrew"),
        ("1.tif", "a1 b1"),
        ("B/1.tif", "b1"),
        ("B/1_verso.tif", "b1"),
        ("GE_1_02-1_10/1_verso.tif", "tenth"),
        ("IMG_0001.tif", ""),
    ],
)
def test_which_unit_a_path_means(path, expected):
    def iri(name):
        return name and NamedNode(f"urn:{name}")

    index = CodeIndex((iri(name), [code], iri(parent)) for name, code, parent in UNITS)
    assert index.match(path) == [iri(name) for name in expected.split()]


def test_a_file_is_identified_recorded_and_attached_once(mill, tmp_path):
    scan = image(tmp_path / "scans/page.png")
    before = snapshot_of(scan.parent)
    assert run("-a", mill.path, "attach", "M/1/1", scan).stdout == f"{scan}: attached to M/1/1\n"
    (row,) = mill.query(
        "SELECT ?width ?type { ?f fg:attached ?t ; fg:pronom ?p ; fg:width ?width ; dcterms:format ?type ."
        " ?e a eventType:ing ; prov:used ?f }"
    )
    assert row == {"width": "32", "type": "image/png"}
    journal = snapshot_of(mill.path / "journal")
    assert [file.status for file in mill.attach("M/1/1", scan, scan).files] == ["unchanged"] * 2
    assert (snapshot_of(mill.path / "journal"), snapshot_of(scan.parent)) == (journal, before)
    assert warnings(mill.attach("M/1/1", image(scan, shade=9))) == ["same-file-name"]


def test_attached_files_outlast_a_new_delivery(mill, tmp_path):
    mill.attach("M/1/1", *write(tmp_path, {"a.txt": "a"}))
    changed = write(tmp_path, {"mill.xml": FINDING_AID.replace("First", "Oldest")})
    assert mill.ingest(changed, replace=True).inputs[0].updated == 1
    assert files_of(mill) == {"M/1/1": ["a.txt"]}


def test_one_bad_path_attaches_nothing(mill, tmp_path):
    result = run("-a", mill.path, "attach", "M", *write(tmp_path, {"a": "a"}), tmp_path / "absent", tmp_path)
    assert result.exit_code == 1
    assert "[missing-input]" in result.stderr
    assert "[not-a-file]" in result.stderr
    assert files_of(mill) == {}
    assert run("-a", mill.path, "attach", "M").exit_code == 2


def test_a_folder_of_scans_finds_its_units(mill, tmp_path):
    names = ["M_1_1_10.txt", "M_1_1_2.txt", "M-1-10/p.txt", "M_2.txt", "M_1_7.txt", "Thumbs.db", ".git/M"]
    folder = tmp_path / "scans"
    write(folder, {name: name for name in names})
    rehearsal = json.loads(run("-a", mill.path, "attach", "--from", folder, "--dry-run", "--json").stdout)
    assert (len(rehearsal["files"]), files_of(mill)) == (4, {})
    assert len(mill.attach("M/1", folder=folder, dry_run=True).files) == 3
    report = mill.attach(folder=folder)
    assert [(finding.code, finding.location) for finding in report.findings] == [
        ("file-unmatched", "M_1_7.txt")
    ]
    public = {"M/1/1": ["M_1_1_2.txt", "M_1_1_10.txt"], "M/1/10": ["p.txt"]}
    assert files_of(mill, public=True) == public
    assert files_of(mill) == public | {"M/2": ["M_2.txt"]}


def test_a_shared_code_is_never_guessed(mill, tmp_path):
    fill(mill, tmp_path, FINDING_AID.replace("Exampleton Mill<", "Another Mill<"))
    write(tmp_path / "scans", {"M_2.txt": ""})
    with pytest.raises(fondsgraph.FondsgraphError) as refusal:
        mill.attach(folder=tmp_path / "scans")
    assert [finding.code for finding in refusal.value.findings] == ["file-ambiguous", "nothing-matched"]


def test_attaching_supplies_content_that_was_held_elsewhere(mill, second_archive, tmp_path):
    (letter,) = write(tmp_path, {"letter.txt": "Dear"})
    mill.attach("M/1/1", letter)
    second_archive.ingest(mill.export("M", tmp_path, format="bagit", records=False).path)
    assert second_archive.attach("M/1/1", letter).files[0].status == "attached"
    assert files_of(second_archive) == {"M/1/1": ["letter.txt"]}
    assert not second_archive.query("ASK { ?f fg:heldElsewhere ?address }")
    assert stored(second_archive.path, "Dear").exists()


def test_a_migration_made_elsewhere_is_recorded_once(mill, tmp_path):
    old, new = write(tmp_path, {"cafe\u0301.doc": "old", "letter.pdf": "new"})
    mill.attach("M/1/1", old)
    flags = ("--tool", "Converter 7", "--date", "2021-03-28", "--note", "Fonts embedded")
    for verb in ("doc migrated", "doc was already migrated"):
        assert verb in run("-a", mill.path, "migrate", "M/1/1", "caf\u00e9.doc", new, *flags).stdout
    told = {"old": old.name, "new": new.name, "tool": "Converter 7", "when": "2021-03-28"}
    assert mill.query(MIGRATION) == [told | {"note": "Fonts embedded"}]
    assert mill.query(MIGRATION, public=True) == [told]
    assert files_of(mill) == {"M/1/1": [old.name, new.name]}
    with pytest.raises(fondsgraph.FondsgraphError, match="not-a-migration"):
        mill.migrate("M/1/1", new.name, old, tool="Converter 7")


def test_images_are_converted_and_both_are_kept(mill, tmp_path):
    scans = [image(tmp_path / "a.png"), image(tmp_path / "b.bmp", 5), image(tmp_path / "c.tif", 9)]
    mill.attach("M/1/1", *scans, *write(tmp_path, {"notes.txt": "notes"}))
    report = mill.migrate("M/1/1", to="tiff")
    assert [(file.old_name, file.new_name) for file in report.files] == [
        ("a.png", "a.tif"),
        ("b.bmp", "b.tif"),
    ]
    assert {row["tool"].split()[0] for row in mill.query(MIGRATION)} == {"Pillow"}
    bag = mill.export("M/1/1", tmp_path / "out", format="bagit").path
    with Image.open(next(bag.rglob("b.tif"))) as copy, Image.open(next(bag.rglob("b.bmp"))) as scan:
        assert (copy.format, copy.tobytes()) == ("TIFF", scan.tobytes())
    assert {file.status for file in mill.migrate("M/1/1", to="tiff").files} == {"unchanged"}


@pytest.mark.parametrize("stated_on", ["file", "unit"])
def test_the_copy_of_a_closed_file_is_closed(mill, tmp_path, stated_on):
    attached = mill.attach("M/1/1", image(tmp_path / "closed.png"), image(tmp_path / "open.png", 5)).files[0]
    with Archive(mill.path).writer() as writer:
        change = writer.change()
        record = change.record(NamedNode(getattr(attached, stated_on)))
        close(record, Closure(FILES) if stated_on == "file" else Closure(FG.file, NamedNode(attached.file)))
        change.put(record)
        writer.commit(change, "Close one file")
    assert len(mill.migrate("M/1/1", to="tiff").files) == 2
    assert files_of(mill, public=True) == {"M/1/1": ["open.png", "open.tif"]}


def test_a_migration_that_cannot_be_made_changes_nothing(mill, tmp_path):
    scan, damaged = image(tmp_path / "a.png"), image(tmp_path / "b.png", 5)
    notes, other = write(tmp_path, {"notes.txt": "notes", "other/notes.txt": "other"})
    mill.attach("M/1/1", scan, damaged, notes, other, *write(tmp_path, {"c.txt": "c"}))
    overwrite(stored(mill.path, damaged.read_bytes()), scan.read_bytes())
    journal = snapshot_of(mill.path / "journal")
    requests = {
        "unknown-file": {"old": "absent.png", "to": "tiff"},
        "ambiguous-file": {"old": "notes.txt", "to": "tiff"},
        "image-unreadable": {"old": "c.txt", "to": "tiff"},
        "nothing-to-migrate": {"old": "a.png", "to": "png"},
        "stored-file-damaged": {"to": "tiff"},
        "not-a-migration": {"old": "a.png", "new": scan, "tool": "cp"},
        "bad-date": {"old": "a.png", "new": notes, "tool": "OCR", "date": "03/04/2021"},
        "bad-option": {"old": "a.png", "new": notes},
    }
    for code, request in requests.items():
        with pytest.raises(fondsgraph.FondsgraphError, match=code):
            mill.migrate("M/1/1", **request)
    assert snapshot_of(mill.path / "journal") == journal


@pytest.mark.parametrize(
    ("written", "kept"), [("28.05.2019", "2019-05-28"), ("3.4.2019 12:15:30", "2019-04-03T12:15:30")]
)
def test_a_migration_date_may_be_written_as_in_georgia(mill, tmp_path, written, kept):
    old, new = write(tmp_path, {"old.txt": "old", "new.txt": "new"})
    mill.attach("M/1/1", old)
    mill.migrate("M/1/1", old="old.txt", new=new, tool="Editor", date=written)
    assert mill.query("SELECT ?when { ?e prov:generated ?f ; dcterms:date|prov:endedAtTime ?when }") == [
        {"when": kept}
    ]
