import base64
import copy
import random

import pytest
from lxml import etree

import fondsgraph
from crosswalks.aed import encapsulation
from crosswalks.aed.reading import read_aed
from ontology.findings import FondsgraphError
from tests.aed.documents import (
    NAME,
    altered,
    codes,
    configured,
    encoded,
    everything,
    exported,
    ingested,
    outline,
    plain,
    save,
)

LONG = random.Random(1).randbytes(10_001)


def findings(path, **options):
    return [(f.code, f.severity) for f in fondsgraph.validate(path, **options).inputs[0].findings]


def tree(archive):
    return [(line.depth, line.code, line.title) for line in archive.tree()]


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ({33: "1"}, "aed-cod-kind"),
        ({88: None}, "aed-cod-kind"),
        ({33: "2"}, "aed-schema"),
        ({48: None}, "aed-schema"),
        ({107: "3"}, "aed-schema"),
        ({49: "ї" * 513}, "aed-text-index-too-long"),
    ],
)
def test_a_broken_rule_refuses_unless_allowed(tmp_path, values, code):
    path = save(altered(plain(), values), tmp_path)
    assert findings(path) == [(code, "error")]
    assert findings(path, allow_incomplete=True) == [(code, "warning")]


@pytest.mark.parametrize("start", ["", "QUJD" * 2000])
@pytest.mark.parametrize("end", ["QU*D", "QUJ", "QQ==QUJD", "текст"])
def test_bad_base64_is_always_refused(tmp_path, start, end):
    path = save(altered(plain(), {86: start + end}), tmp_path)
    assert findings(path, allow_incomplete=True) == [("aed-base64", "error")]


def test_a_good_file_has_no_findings(tmp_path):
    assert findings(save(altered(plain(), {49: "ї" * 512, 16: ""}), tmp_path)) == []
    assert findings(save(altered(plain(), {33: "1", 88: None}), tmp_path)) == []


@pytest.mark.parametrize(
    "name", ["order.xml", NAME.replace("04-05", "13-05"), NAME.replace("-00876", "-876")]
)
def test_a_wrong_name_is_a_warning(tmp_path, name):
    assert findings(save(plain(), tmp_path, name)) == [("aed-file-name", "warning")]


def test_a_file_over_the_limit_is_refused_unread(archive, tmp_path):
    path = save(plain(), tmp_path / "in")
    with path.open("r+b") as stream:
        stream.truncate(500_000_001)
    assert findings(path) == [("aed-too-large", "error")]
    path = save(altered(plain(), {86: encoded(bytes(800_000))}), tmp_path / "in")
    ingested(archive, path)
    archive = configured(archive, "[aed]\nlargest_file_mb = 1\n")
    assert codes(archive.ingest(path).inputs[0]) == ["aed-too-large"]
    with pytest.raises(FondsgraphError, match="aed-too-large"):
        archive.export("5-к", tmp_path / "out", format="aed")


@pytest.mark.parametrize("encoding", ["UTF-8", "utf-8-sig", "UTF-16", "windows-1251"])
@pytest.mark.parametrize("line_end", ["", "\r\n  ", "&#xD;&#10;"])
def test_a_long_payload_however_it_was_saved(tmp_path, job, monkeypatch, encoding, line_end):
    monkeypatch.setattr(encapsulation, "_CHUNK", 999)
    wrapped = base64.encodebytes(LONG).decode().replace("\n", line_end)
    written = etree.tostring(altered(plain(), {86: "@"}), encoding="unicode").replace('"@"', f"'{wrapped}'")
    declaration = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>'
    (tmp_path / NAME).write_bytes(
        f"{declaration}<!-- <doc record='{wrapped}'/> -->{written}".encode(encoding)
    )
    holdings = read_aed(tmp_path / NAME, job)
    assert next(holdings.files()).content.read_bytes() == LONG
    assert "Наказ" in str(list(holdings.units())[-1].statements) and not job.findings


def test_findings_give_the_line_after_a_wrapped_payload(tmp_path):
    path = save(altered(plain(), {86: "@", 107: "9"}), tmp_path)
    path.write_bytes(path.read_bytes().replace(b"@", base64.encodebytes(LONG)))
    line = path.read_bytes().partition(b"<validation")[0].count(b"\n") + 1
    assert fondsgraph.validate(path).inputs[0].findings[0].location == f"{NAME}, line {line}"


def test_a_file_cut_in_a_payload_says_so(tmp_path):
    path = save(altered(plain(), {86: encoded(LONG)}), tmp_path)
    path.write_bytes(path.read_bytes()[:9000])
    (finding,) = fondsgraph.validate(path).inputs[0].findings
    assert finding.code == "xml-ill-formed" and "middle of a payload" in finding.message


def test_other_readings_of_the_table(archive, tmp_path):
    root = plain()
    root.find("md.repr/organisation").tag = "organization"
    body = root.find(".//refer.to/organization")
    body.tag = "organisation"
    body.append(root.find(".//refer.to/official"))
    root.find("doc.repr").append(root.find("doc.repr/confident"))
    for element in root.iter():
        element.tag = f"{{urn:example}}{element.tag}"
    assert not ingested(archive, save(root, tmp_path / "in")).findings
    assert outline(exported(archive, "5-к", tmp_path / "out")[0]) == outline(plain())


def test_no_missing_element_is_a_crash(tmp_path):
    whole = plain()
    for position in range(1, len(list(whole.iter()))):
        root = copy.deepcopy(whole)
        element = list(root.iter())[position]
        optional = element.getparent().tag == "refer.to"
        element.getparent().remove(element)
        found = findings(save(root, tmp_path), allow_incomplete=True)
        assert (("aed-schema", "warning") in found) != optional, element.tag


def test_documents_join_the_units_that_exist(archive, tmp_path):
    def add(values, name=NAME):
        return ingested(archive, save(altered(plain(), values), tmp_path / "in", name)).created

    assert add({}) == 4
    assert add({36: "6-к"}) == 1
    assert add({37: "2012-02-01"}) == 1, "the same index in another year"
    assert add({48: "Наказ, виправлений"}) == 0, "a correction"
    assert add({36: "7-к"}, "renamed.xml") == 1
    assert add({36: "б/н"}) == add({36: "б/н", 86: encoded(b"other")}) == 1
    assert add({}, NAME.replace("07-2011", "08-2011")) == 2, "another case with the same title"
    assert add({84: "Листи"}) == 2, "another case with the same number"
    assert add({80: "Лікарня"}) == 4, "another fonds with the same number"
    assert [line for line in tree(archive) if line[0] < 3] == [
        (0, "Р-1", "Школа"),
        (1, "2", "Дирекція"),
        (2, "7", "Накази"),
        (2, "8", "Накази"),
        (2, "7", "Листи"),
        (0, "Р-1", "Лікарня"),
        (1, "2", "Дирекція"),
        (2, "7", "Накази"),
    ]


def test_a_level_that_is_not_named_is_not_made(archive, tmp_path):
    root = altered(plain(), {82: "", 83: ""})
    ingested(archive, save(root, tmp_path / "in"))
    assert tree(archive) == [(0, "Р-1", "Школа"), (1, "7", "Накази"), (2, "5-к", "Наказ")]
    assert outline(exported(archive, "5-к", tmp_path / "out")[0]) == outline(root)


@pytest.mark.parametrize(("flag", "written"), [("2", "2"), ("", "1")])
def test_a_flag_closes_the_document_here_and_after_export(archive, second_archive, tmp_path, flag, written):
    assert codes(ingested(archive, save(altered(plain(), {39: flag}), tmp_path / "in"))) == ["aed-closed"]
    assert exported(archive, "Р-1", tmp_path / "out")[0].find(".//confident").get("flag") == written
    ingested(second_archive, tmp_path / "out")
    for each in (archive, second_archive):
        public = everything(each, public=True)
        assert "Накази" in public and "ї<" not in public and "5-к" not in public
