"""One finding aid, saved in the ways that editors and other systems save it."""

import os
import re
import subprocess
import sys
import unicodedata

import pytest

from crosswalks.registry import detect
from ontology.terms import DCTERMS, FG
from tests.ead.aids import codes, ead, eadi, eadi_unit, facts, read, saved

DIALECTS = pytest.mark.parametrize("format", ["ead", "eadi"])
WORDS = "Café on the quay"


def aid(format, words=WORDS):
    notes = "<scopecontent>\n<p>{}</p>\n<p>Second\nparagraph</p>\n</scopecontent>\n"
    if format == "ead":
        return ead(
            notes=notes.format(words), components='<c audience="internal"><did><unitid>007</unitid></did></c>'
        )
    content = eadi(eadi_unit("007").replace("<c ", '<c audience="internal" '), notes=notes)
    return re.sub("[א-ת]+", "word", content).format(words)


def declared(content, encoding, codec=None):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{content}'.encode(codec or encoding)


SAVINGS = {
    "byte-order mark": lambda content: declared(content, "UTF-8", "utf-8-sig"),
    "UTF-16": lambda content: declared(content, "UTF-16"),
    "UTF-16 with no mark": lambda content: declared(content, "UTF-16", "utf-16-be"),
    "UTF-16 that claims UTF-8": lambda content: declared(content, "UTF-8", "utf-16"),
    "UTF-8 that claims UTF-16": lambda content: declared(content, "UTF-16", "utf-8"),
    "Windows line ends": lambda content: content.replace("\n", "\r\n"),
    "old Mac line ends": lambda content: content.replace("\n", "\r"),
    "mixed line ends": lambda content: content.replace("\n", "\r\n", 3),
    "one line": lambda content: content.replace("\n", " "),
    "blank lines": lambda content: b"\n \n" + declared(content.replace("\n", "\n  \n"), "UTF-8") + b"\n\n",
    "character references": lambda content: content.encode("ascii", "xmlcharrefreplace"),
    "single quotes": lambda content: content.replace('"', "'"),
    "names in capitals": lambda content: re.sub(r"</?\w+", lambda tag: tag[0].upper(), content),
}


@DIALECTS
@pytest.mark.parametrize("saving", SAVINGS)
def test_another_saving_gives_the_same_units(saving, format, job):
    content = SAVINGS[saving](aid(format))
    assert detect(saved(job.scratch, content)).name == format
    holdings = read(content, job, format)
    assert holdings.roots[0].text(DCTERMS.description) == f"{WORDS}\n\nSecond paragraph"
    assert holdings.roots[0].children[0].values(FG.closure)
    assert facts(holdings) == facts(read(aid(format), job, format))


@DIALECTS
@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        (WORDS, "windows-1252"),
        ("Міський архів", "windows-1251"),
        ("ארכיון העיר", "windows-1255"),
        ("城市档案", "GBK"),
        ("市の文書", "Shift_JIS"),
        ("도시 기록", "EUC-KR"),
        ("ქალაქი 👩\u200d🔧 № 4 ℃", "UTF-8"),
        (unicodedata.normalize("NFD", WORDS), "UTF-8"),
        ("no-break\xa0space", "UTF-8"),
    ],
)
def test_text_in_a_declared_encoding_is_kept_as_written(words, encoding, format, job):
    content = declared(aid(format, words), encoding)
    assert detect(saved(job.scratch, content)).name == format
    assert read(content, job, format).roots[0].text(DCTERMS.description).startswith(f"{words}\n")
    assert job.findings == []


@DIALECTS
@pytest.mark.parametrize(
    ("words", "codec"), [(WORDS, "cp1252"), ("Міський архів", "cp1251"), ("ארכיון העיר", "cp1255")]
)
def test_an_undeclared_code_page_is_never_misread_in_silence(words, codec, format, archive, tmp_path):
    path = saved(tmp_path, aid(format, words).encode(codec))
    assert "--encoding" in str(archive.ingest(path, dry_run=True).inputs[0].findings)
    archive.ingest(path, encoding=codec)
    assert archive.query("SELECT ?text { ?unit dcterms:description ?text }")[0]["text"].startswith(words)


@DIALECTS
def test_a_stray_byte_spoils_nothing_else(format, job):
    content = aid(format, "Café Noël à Sèvres, d?s 1900").encode().replace(b"d?s", b"d\xe8s")
    assert "Café Noël à Sèvres, dès 1900" in read(content, job, format).roots[0].text(DCTERMS.description)
    assert codes(job.findings) == ["xml-wrong-encoding"]


@DIALECTS
def test_any_folder_name_and_an_ascii_locale(format, archive, tmp_path):
    path = saved(tmp_path / "Copy (2) é-档案", aid(format), "AID.XML")
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "fondsgraph", "-a", archive.path, "ingest", path.parent]
    done = subprocess.run(command, env=environment, capture_output=True, check=False)
    assert (done.returncode, f"as {format}, 2 units".encode() in done.stdout) == (0, True), done.stderr


@DIALECTS
@pytest.mark.parametrize(("length", "code"), [(0, "empty-input"), (400, "xml-ill-formed")])
def test_an_empty_or_cut_file_is_refused_for_that(length, code, format, archive, tmp_path):
    (report,) = archive.ingest(saved(tmp_path, aid(format)[:length])).inputs
    assert (report.status, codes(report.findings)) == ("refused", [code])
