import codecs

import pytest

from crosswalks.job import Options
from crosswalks.xml.reading import XLINK, parse_xml, root_name
from ontology.findings import FondsgraphError

HEBREW = "ארכיון המדינה, תיקי ועד הקהילה ומכתבים של משפחת לוי מירושלים"
UKRAINIAN = "Центральний державний архів, листування родини та фотографії міста"


@pytest.fixture
def read(tmp_path, job):
    def read(content):
        path = tmp_path / "in.xml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return parse_xml(path, job)

    return read


def codes(job):
    return [finding.code for finding in job.findings]


def refusal_of(read, content):
    with pytest.raises(FondsgraphError) as caught:
        read(content)
    return caught.value.findings[0]


def document(text, declared):
    return f'<?xml version="1.0" encoding="{declared}"?>\n<a>{text}</a>'


@pytest.mark.parametrize(
    ("text", "declared", "codec"),
    [
        ("ფონდი", "UTF-8", "utf-8"),
        ("ფონდი", "UTF-8", "utf-8-sig"),
        ("ფონდი", "UTF-16", "utf-16"),
        ("ფონდი", "UTF-16", "utf-16-be"),
        ("ფონდი", "UTF-8", "utf-16"),
        ("ფონდი", "UTF-32", "utf-32"),
        (HEBREW, "windows-1255", "cp1255"),
        (HEBREW, "ISO-8859-8-I", "iso-8859-8"),
        (UKRAINIAN, "KOI8-U", "koi8-u"),
        ("Café “Œuvre”", "ISO-8859-1", "cp1252"),
    ],
)
def test_an_encoding_that_is_declared_or_marked_is_read_in_silence(read, job, text, declared, codec):
    assert read(document(text, declared).encode(codec)).text == text
    assert codes(job) == []


@pytest.mark.parametrize(
    ("text", "declared", "codec"),
    [
        ("Café", "UTF-8", "cp1252"),
        ("Café", "ISO-8859-1", "utf-8"),
        ("ფონდი", "UTF-16", "utf-8"),
        ("ფონდი", "no-such-encoding", "utf-8"),
        (HEBREW, "UTF-8", "cp1255"),
        (UKRAINIAN, "UTF-8", "cp1251"),
    ],
)
def test_a_false_declaration_is_seen_through_with_a_warning(read, job, text, declared, codec):
    assert read(document(text, declared).encode(codec)).text == text
    assert codes(job) == ["xml-wrong-encoding"]


def test_a_stray_byte_does_not_garble_the_rest(read):
    assert read("<a>ფონდი caf".encode() + b"\xe9</a>").text == "ფონდი café"


def test_the_encoding_option_overrules_the_file(read, job):
    job.options = Options(encoding="cp1255")
    assert read(document("שם", "ISO-8859-1").encode("cp1255")).text == "שם"
    job.options = Options(encoding="klingon")
    assert refusal_of(read, "<a/>").code == "unknown-encoding"


@pytest.mark.parametrize("before", [b"\n\n  ", codecs.BOM_UTF8 + b"\r\n", codecs.BOM_UTF8 * 2])
def test_what_editors_leave_before_the_declaration_is_ignored(read, before):
    assert read(before + document("é", "UTF-8").encode()).text == "é"


@pytest.mark.parametrize("control", ["\x1e", "&#30;", "&#x1E;", "\x00", "\x0b"])
def test_a_control_character_is_dropped_with_its_line(read, job, control):
    assert read(f"<a>\n\none {control}two</a>").text.split() == ["one", "two"]
    assert [(finding.code, finding.location) for finding in job.findings] == [
        ("xml-control-character", "in.xml, line 3")
    ]


def test_iso_entities_need_no_declaration(read, job):
    assert read('<a b="&agr;">caf&eacute; &Dcy; &amp;</a>').xpath("concat(@b, .)") == "αcafé Д &"
    assert codes(job) == ["xml-undeclared-entity"]


def test_an_unknown_entity_is_kept_as_text(read, job):
    assert read("<a>&ourname; x</a>").text == "&ourname; x"
    assert codes(job) == ["xml-unknown-entity"]


def test_declared_entities_are_expanded_with_their_markup(read, job):
    root = read('<!DOCTYPE a [<!ENTITY b "<b>100%</b>"><!ENTITY c "&b; &#169;">]><a>&c;</a>')
    assert (root[0].text, root[0].tail, codes(job)) == ("100%", " ©", [])


def test_no_other_file_is_read(read, job, tmp_path):
    (tmp_path / "other.txt").write_text("OUTSIDE")
    (tmp_path / "other.dtd").write_text('<!ENTITY inner "OUTSIDE">')
    subset = f'<!ENTITY other SYSTEM "{tmp_path}/other.txt"><!ENTITY % more SYSTEM "other.dtd">%more;'
    root = read(f'<!DOCTYPE a SYSTEM "{tmp_path}/other.dtd" [{subset}]><a>x&other;&inner;</a>')
    assert root.text == "x&inner;"
    assert sorted(codes(job)) == ["xml-external-entity", "xml-unknown-entity"]


def test_an_unparsed_entity_leaves_its_address(read):
    root = read('<!DOCTYPE a [<!ENTITY scan SYSTEM "1.jpg" NDATA jpeg>]><a><dao entityref="scan"/></a>')
    assert root[0].get("href") == "1.jpg"


def test_runaway_entities_are_refused(read):
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    for subset in ('<!ENTITY e0 "text">' + levels, '<!ENTITY e9 "&e9;">'):
        assert refusal_of(read, f"<!DOCTYPE a [{subset}]><a>&e9;</a>").code == "xml-entity-expansion"


def test_an_undeclared_xlink_prefix_is_understood(read, job):
    assert read('<a><dao xlink:href="x"/></a>')[0].get(f"{{{XLINK}}}href") == "x"
    assert codes(job) == ["xml-undeclared-prefix"]


def test_a_value_over_ten_megabytes_is_read(read):
    assert len(read(f'<a b="{"x" * 11_000_000}"/>').get("b")) == 11_000_000


@pytest.mark.parametrize(
    ("content", "place", "remedy"),
    [
        ("<a>\n<b>\n</a>", "line 3, column 5", "XML editor"),
        ('<?xml version="1.0"?>\r\n<!DOCTYPE a [\r\n]>\r\n<a>R & D</a>', "line 4, column 7", "&amp;"),
        ("<a>\n<b>cut", "line 2, column 7", "cut short"),
        ("", "line 1, column 1", "empty"),
    ],
)
def test_ill_formed_xml_is_refused_with_its_place_and_a_remedy(read, content, place, remedy):
    finding = refusal_of(read, content)
    assert (finding.code, finding.location) == ("xml-ill-formed", f"in.xml, {place}")
    assert remedy in finding.message


def test_nesting_without_end_is_refused(read):
    assert refusal_of(read, "<a>" * 5000 + "</a>" * 5000).code == "too-deep"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"<!-- <b> --><!DOCTYPE ead [<!ENTITY x '<c>'>]><ead><cut", ("", "ead")),
        ('<e:ead xmlns="urn:other" xmlns:e="urn:e"/>'.encode("utf-16"), ("urn:e", "ead")),
        (b"code,title\n1,<b>", None),
        (b"", None),
    ],
)
def test_the_root_is_named_without_parsing(tmp_path, content, expected):
    (tmp_path / "in").write_bytes(content)
    assert root_name(tmp_path / "in") == expected


def test_a_named_dtd_is_not_opened(read, tmp_path):
    (tmp_path / "other.dtd").write_text('<!ATTLIST a b CDATA "OUTSIDE">')
    assert read(f'<!DOCTYPE a SYSTEM "{tmp_path}/other.dtd"><a/>').get("b") is None
