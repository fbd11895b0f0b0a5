import base64
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

import fondsgraph
from ontology.closures import DESCRIPTION, FILES, Closure, close
from ontology.findings import FondsgraphError
from ontology.preservation import new_file
from ontology.terms import DCTERMS, FG, PROV
from repository.archive import Archive
from repository.edits import add_file
from tests.aed.documents import (
    altered,
    codes,
    configured,
    everything,
    exported,
    ingested,
    outline,
    plain,
    save,
)
from tests.cli import run
from tests.reference import SAMPLES, needs_shared

SETTINGS = """
[aed]
edrpou = "01234567"
[aed.organisation]
fullname = "Вигаданий архів"
contacts = { email = "archive@example.org" }
[aed.organisation.address]
street = "Прикладна"
house = 3
settlement = "Вербова"
region = ""
postcode = "00001"
[aed.official]
post = "Архівіст"
surname = "Зразок"
firstname = "Іван"
contacts = { phone = "+380000000002" }
[aed.document]
dcud = "0200000"
type = "0"
retain = "постійно"
"""
FINDING_AID = """
@prefix fg: <https://w3id.org/fondsgraph/ns#> . @prefix d: <http://purl.org/dc/terms/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> . @prefix : <https://example.org/> .
:f a fg:Unit ; d:identifier "F" ; d:title "Fonds" ; fg:level fg:level-fonds .
:s a fg:Unit ; d:identifier "F-2" ; d:title "Series" ; fg:level fg:level-series ; d:isPartOf :f .
:c a fg:Unit ; d:identifier "F-2-15" ; d:title "Case" ; fg:level fg:level-file ; d:isPartOf :s .
:i a fg:Unit ; d:identifier "D" ; d:title "Letter" ; d:date "1950" ; fg:level fg:level-item ; d:isPartOf :c ;
  fg:mentioned :p .
:p a foaf:Agent, foaf:Person ; foaf:name "Ann Example" .
"""


def edit(archive, code, alter):
    with Archive(archive.path).writer() as writer:
        change = writer.change()
        unit = change.record(writer.view().find(code).iri)
        alter(unit, change)
        change.put(unit)
        writer.commit(change, "An edit in a test")


def attach(archive, code, path, content, source=None):
    def alter(unit, change):
        file = new_file(unit.iri, path.name, path)
        file.statements += [(PROV.wasDerivedFrom, unit.link(FG.file))] if source else []
        add_file(change, unit, file)

    path.write_bytes(content)
    edit(archive, code, alter)


@pytest.fixture
def delivered(archive, tmp_path):
    ingested(archive, save(plain(), tmp_path / "in"))
    return archive


@pytest.fixture
def foreign(archive, tmp_path):
    (tmp_path / "fonds.ttl").write_text(FINDING_AID)
    ingested(archive, tmp_path / "fonds.ttl")
    for name in ("letter.txt", "map.txt", "plan.txt", "plan.txt.p7s"):
        attach(archive, "D", tmp_path / name, name.encode())
    return archive


def test_names_count_on_through_the_day(delivered, tmp_path):
    ingested(delivered, save(altered(plain(), {36: "6-к"}), tmp_path / "in"))
    out, today = tmp_path / "out", datetime.now(UTC).date()
    save(plain(), out, "md-0000000001-000000001-2001-01-01-0000500.xml")
    assert codes(delivered.export("Р-1", out, format="aed")) == ["aed-unsigned"]
    delivered.export("5-к", out, format="aed")
    names = sorted(path.name for path in out.iterdir())[1:]
    assert names == [f"md-0087654321-000000007-{today}-000000{n}.xml" for n in (1, 2, 3)]
    assert {len(name) for name in names} == {42 + len(".xml")}


def numbers(folder):
    return sorted(int(path.stem[-7:]) for path in folder.rglob("md-*.xml"))


def test_the_counter_runs_on_across_folders_zips_and_a_rebuild(delivered, tmp_path):
    out = tmp_path / "out"
    delivered.export("5-к", out / "a", format="aed")
    with pytest.raises(FondsgraphError, match="cannot be run"):
        delivered.export("5-к", out / "refused", format="aed", sign_with=str(tmp_path / "absent"))
    delivered.export("5-к", out / "b.zip", format="aed")
    with zipfile.ZipFile(out / "b.zip") as packed:
        packed.extractall(out / "b")
    Archive(delivered.path).rebuild()
    fondsgraph.open(delivered.path).export("5-к", out / "c", format="aed")
    assert [numbers(out / name) for name in "abc"] == [[1], [2], [3]]


@needs_shared
def test_a_georgian_case_is_named_by_its_number_and_not_its_depth(archive, tmp_path):
    ingested(archive, SAMPLES / "georgia" / "GE_1")
    configured(archive, SETTINGS).export("GE_1", tmp_path / "out", format="aed")
    assert [int(path.name.split("-")[2]) for path in sorted(tmp_path.glob("out/*"))] == [3, 3, 10]


def test_exports_at_the_same_time_get_different_numbers(delivered, tmp_path):
    def export(name):
        fondsgraph.open(delivered.path).export("5-к", tmp_path / "out" / name, format="aed")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(export, "abcd"))
    assert numbers(tmp_path / "out") == [1, 2, 3, 4]


def test_a_read_only_archive_says_that_it_cannot_count(delivered, tmp_path, monkeypatch):
    monkeypatch.setattr("os.access", lambda *_: False)
    assert "names-not-recorded" in exported(delivered, "5-к", tmp_path / "out")[1]
    assert not list(delivered.path.glob(".aed*"))


def test_the_command_takes_the_remedy_that_its_refusal_names(foreign, tmp_path):
    command = ("-a", foreign.path, "export", "D", "--format", "aed", "-o", tmp_path / "out")
    assert "--allow-incomplete" in run(*command).stderr
    assert run(*command, "--allow-incomplete").exit_code == 0
    assert numbers(tmp_path / "out") == [1]


def test_empty_optional_details_come_back_even_through_a_package(archive, second_archive, tmp_path):
    source = altered(plain(), {8: "", 21: "", 22: None, 61: "", 66: None, 73: ""})
    ingested(archive, save(source, tmp_path / "in"))
    ingested(second_archive, archive.export("Р-1", tmp_path / "package").path)
    for name, each in (("first", archive), ("second", second_archive)):
        assert outline(exported(each, "5-к", tmp_path / name)[0]) == outline(source)


def test_what_is_missing_is_listed_and_nothing_is_written(foreign, tmp_path):
    with pytest.raises(FondsgraphError) as refused:
        foreign.export("D", tmp_path / "out", format="aed")
    for words in (
        "EDRPOU",
        "fullname",
        "street, house",
        "surname",
        "@dcud",
        "@retain",
        "@reg_contr",
        "valid (",
    ):
        assert words in str(refused.value)
    assert not list(tmp_path.glob("out/*"))


def test_allow_incomplete_leaves_gaps_empty(foreign, tmp_path):
    root, found = exported(foreign, "D", tmp_path / "out", allow_incomplete=True)
    assert found == ["aed-value-missing", "aed-unsigned"]
    assert not any(root.xpath("md.repr/organisation//@* | //validator/@* | //validation/@date | //@dcud"))
    assert fondsgraph.validate(tmp_path / "out").inputs[0].valid


def test_a_unit_from_another_format_takes_the_settings(foreign, second_archive, tmp_path):
    root, _ = exported(configured(foreign, SETTINGS), "F", tmp_path / "out")
    (path,) = (tmp_path / "out").iterdir()
    assert re.fullmatch(r"md-0001234567-000000015-.{10}-0000001\.xml", path.name)
    assert root.xpath("md.repr//@fullname | //address/@house | md.repr//@surname | //e.contact/text()") == [
        *("Вигаданий архів", "3", "archive@example.org", "Зразок", "+380000000002")
    ]
    assert root.xpath("//arch.desc/@*") == ["постійно", "Fonds", "F", "Series", "F-2", "Case"]
    assert root.xpath("//private/@surname") == ["Ann Example"]
    payloads = root.xpath("//@record | //@app | //@appcontent | //@sign_app")
    assert [*map(base64.b64decode, payloads)] == [b"letter.txt", b"map.txt", b"plan.txt", b"plan.txt.p7s"]
    assert ingested(second_archive, path).created == 4
    assert not second_archive.query("ASK { ?e a eventType:val }")


@pytest.mark.parametrize(
    "settings",
    [
        '[aed]\nedrpou = "12"',
        "[aed]\nofficial = 3",
        '[aed.official]\nname = "x"',
        "[aed]\nlargest_file_mb = 0",
    ],
)
def test_bad_settings_are_named(delivered, tmp_path, settings):
    with pytest.raises(FondsgraphError, match=r"\[aed.*bad-settings"):
        configured(delivered, settings).export("5-к", tmp_path / "out", format="aed")


def test_a_subtree_without_documents_is_refused(foreign, tmp_path):
    edit(foreign, "D", lambda unit, _: unit.replace(FG.level, FG["level-file"]))
    with pytest.raises(FondsgraphError, match="aed-no-documents"):
        foreign.export("F", tmp_path / "out", format="aed")


def test_later_changes_reach_the_export(archive, tmp_path):
    ingested(archive, save(altered(plain(), {33: "1", 88: None}), tmp_path / "in"))
    attach(archive, "5-к", tmp_path / "copy.txt", b"migrated", source=True)
    attach(archive, "5-к", tmp_path / "annex.txt", b"annex")
    edit(archive, "5-к", lambda unit, _: unit.remove(FG.mentioned, DCTERMS.subject))
    root, found = exported(archive, "5-к", tmp_path / "out")
    assert root.xpath("//@cod_kind | //@keywords | //refer.to/* | //@app") == ["0", "", "YW5uZXg="]
    assert "aed-files-left-out" in found


def test_damaged_content_is_not_exported(delivered, tmp_path):
    for path in (path for path in (delivered.path / "files").rglob("*") if path.is_file()):
        path.chmod(0o644)
        path.write_bytes(b"rot")
    with pytest.raises(FondsgraphError, match="checksum-mismatch"):
        delivered.export("5-к", tmp_path / "out", format="aed")


@pytest.mark.parametrize("where", ["case", "document", "file"])
def test_closed_files_close_the_text_index_and_raise_the_flag(delivered, second_archive, tmp_path, where):
    def close_first_file(unit, change):
        close(file := change.record(unit.link(FG.file)), Closure(FILES))
        change.put(file)

    assert "M49-" in everything(delivered, public=True)
    alter = (
        close_first_file
        if where == "file"
        else lambda unit, _: close(unit, Closure(FILES, opens_on="2999-01-01"))
    )
    edit(delivered, "7" if where == "case" else "5-к", alter)
    public = everything(delivered, public=True)
    assert "5-к" in public and "M49-" not in public
    root, found = exported(delivered, "5-к", tmp_path / "out")
    assert root.xpath("//@flag") == ["1"] and "aed-closure-widened" in found
    ingested(second_archive, delivered.export("Р-1", tmp_path / "ead.xml", format="ead").path)
    assert "M49-" in everything(second_archive, public=False)
    assert "M49-" not in everything(second_archive, public=True)


def test_the_name_of_a_closed_case_is_not_laundered(delivered, tmp_path):
    edit(delivered, "7", lambda unit, _: close(unit, Closure(DESCRIPTION)))
    root, found = exported(delivered, "5-к", tmp_path / "out")
    assert root.xpath("//@flag | //@title_sub | //@title_folder") == ["1", "Дирекція", ""]
    assert "closed-left-out" in found
    root, _ = exported(delivered, "5-к", tmp_path / "all", include_closed=True)
    assert root.xpath("//@flag | //@title_folder") == ["1", "Накази"]


def test_a_closed_value_is_left_out_or_closes_the_document(delivered, tmp_path):
    edit(delivered, "5-к", lambda unit, _: close(unit, Closure(FG.mentioned)))
    assert not re.search("M(52|69|74)-", everything(delivered, public=True))
    root, found = exported(delivered, "5-к", tmp_path / "out")
    assert root.xpath("//@flag | //refer.to/*") == ["0"] and "closed-left-out" in found
    root, _ = exported(delivered, "5-к", tmp_path / "all", include_closed=True)
    assert root.xpath("//@flag") == ["1"] and len(root.xpath("//refer.to/*")) == 3
