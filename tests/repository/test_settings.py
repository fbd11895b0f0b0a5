"""fondsgraph.toml, however it was saved."""

import unicodedata

import pytest

from ontology.findings import FondsgraphError
from repository.settings import read_settings

CLEAN = """format_version = 1
id = "an-id"
base_url = "https://archive.example/"
title = "Café archive"

[institution]
code = "IL-EX"
country = "IL"

[eadi]
access_flags = "true-blocks"
hide_unstarred = false
"""
SAVINGS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 3),
    "no last line end": CLEAN.rstrip(),
    "blank lines and padding": CLEAN.replace("\n", "  \n \t\n"),
    "comments": CLEAN.replace("\n", " # checked\n"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "a code fence": f"```toml\n{CLEAN}```\n",
    "names in capitals": CLEAN.replace("[eadi]", "[EADI]").replace("access_flags", "Access-Flags"),
    "values in another case": CLEAN.replace('"IL"', '"il"').replace("true-blocks", "True blocks"),
    "a full stop": CLEAN.replace('"IL"', '"IL."'),
    "full-width letters": CLEAN.replace('"IL"', '"\uff29\uff2c"'),
    "a number and a truth in quotes": CLEAN.replace("= 1", '= "1"').replace("false", '"False"'),
}


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "fondsgraph.toml").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_settings(tmp_path)

    return read


@pytest.mark.parametrize("saving", SAVINGS)
def test_another_saving_gives_the_same_settings(saving, read, caplog):
    settings = read(SAVINGS[saving])
    assert (settings, caplog.text) == (read(CLEAN), "")
    assert settings.values["eadi"] == {"access_flags": "true-blocks", "hide_unstarred": False}


@pytest.mark.parametrize(
    ("title", "codec"), [("Café archive", "cp1252"), ("Міський архів", "cp1251"), ("ארכיון העיר", "cp1255")]
)
def test_a_code_page_is_read_with_a_warning(title, codec, read, caplog):
    assert read(CLEAN.replace("Café archive", title).encode(codec)).title == title
    assert codec in caplog.text and "Save it as UTF-8" in caplog.text


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("", "“format_version” is missing"),
        (CLEAN.replace('"Café archive"', "Café"), "line 4"),
        (CLEAN.replace("Café", "Архів міста ?").encode().replace(b"?", b"\xe9"), "line 4"),
        (CLEAN.replace("hide_unstarred", "hide_unstared"), "no setting “hide_unstared”"),
        (CLEAN.replace("[eadi]\n", ""), r"Put it under \[eadi\]"),
        (CLEAN.replace("[eadi]", "[eady]"), r"Did you mean \[eadi\]"),
        (CLEAN + 'title = "Late"', "above the first"),
        (CLEAN + "[EADI]", "given twice"),
        (CLEAN.replace("false", '"perhaps"'), "true or false"),
        (CLEAN.replace('"IL"', '"Israel"'), "two letters"),
        (CLEAN.replace("true-blocks", "blocks"), "false-blocks"),
    ],
    ids=range(11),
)
def test_a_slip_is_named(content, named, read):
    with pytest.raises(FondsgraphError, match=named):
        read(content)
