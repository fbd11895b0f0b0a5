from datetime import date

import pytest
from edtf import parse_edtf
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from ontology.dates import add_dates, parse_date
from ontology.dates.spans import day_of
from ontology.model import Resource
from ontology.terms import FG
from tests.reference import CORPUS, needs_shared

WORDINGS = {
    "1931-03": "1931-03",
    "1931 - 03 - 05": "1931-03-05",
    "19310305": "1931-03-05",
    "2016-00-00": "2016",
    "1921.0": "1921",
    "28.05.2019 12:15:30": "2019-05-28",
    "2019-05-28T12:15:30Z": "2019-05-28",
    "03.04.1950": "1950-04-03",
    "13/04/1950": "1950-04-13",
    "4/13/1950": "1950-04-13",
    "03/04/1950 - 25/04/1950": "1950-04-03/1950-04-25",
    "1925-1997": "1925/1997",
    "1888-89": "1888/1889",
    "19501959": "1950/1959",
    "1986/05-1998/05": "1986-05/1998-05",
    "3-5 May 1950": "1950-05-03/1950-05-05",
    "December - January 1950": "1949-12/1950-01",
    "between 1900 and 1910": "1900/1910",
    "1901, 1905-1907": "{1901,1905..1907}",
    "c. 1910": "1910~",
    "[1950?]": "1950?",
    "1920s": "192X",
    "19th century": "18XX",
    "XIX ст.": "18XX",
    "XVIIe-XIXe siècles": "1600/1899",
    "Spring 1950": "1950-21",
    "May 5th, 1950": "1950-05-05",
    "3 févr. 1920": "1920-02-03",
    "3. März 1920": "1920-03-03",
    "1585 mei 3": "1585-05-03",
    "1950 წლის 5 მაისი": "1950-05-05",
    "5 травня 1950 р.": "1950-05-05",
    "13 ביוני 1948": "1948-06-13",
    "ה׳ באייר תש״ח": "1948-05-14",
    "5 Iyar 5708": "1948-05-14",
    "תש״ח": "1947-09-15/1948-10-03",
    "44 BC": "-0043",
}


@pytest.mark.parametrize("wording", WORDINGS)
def test_wordings_are_read_and_bounded_as_the_edtf_library_bounds_them(wording):
    parsed = parse_date(wording)
    assert (parsed.edtf, parsed.problem) == (WORDINGS[wording], "")
    oracle = parse_edtf(parsed.edtf)
    assert day_of(parsed.earliest) == oracle.lower_strict()[:3]
    assert day_of(parsed.latest) == oracle.upper_strict()[:3]


@pytest.mark.parametrize(
    ("wording", "earliest", "latest"),
    [("before 1900", "", "1900-12-31"), ("2000 - Present", "2000-01-01", ""), ("1950-", "1950-01-01", "")],
)
def test_an_open_side_has_no_bound(wording, earliest, latest):
    assert (parse_date(wording).earliest, parse_date(wording).latest) == (earliest, latest)


@pytest.mark.parametrize("wording", ["", "undated", "n.d.", "s.d.", "უთარიღო", "ללא תאריך", "без дати"])
def test_no_date_is_no_problem(wording):
    assert (parse_date(wording).edtf, parse_date(wording).problem) == ("", "")


@pytest.mark.parametrize(
    ("wording", "code", "reason"),
    [
        ("1970-1962", "reversed-date", "ends before it begins"),
        ("31.02.1950", "unreadable-date", "not a day"),
        ("11-18-66", "unreadable-date", "century"),
        ("the war", "unreadable-date", "cannot be read"),
        ("03/04/1950", "ambiguous-date", "--date-order"),
    ],
)
def test_problems_are_named(wording, code, reason):
    assert parse_date(wording).code == code
    assert reason in parse_date(wording).problem


def test_the_order_of_day_and_month_is_taken_only_when_given():
    edtfs = [parse_date("03/04/1950", order=order).edtf for order in (None, "dmy", "mdy")]
    assert edtfs == ["1950", "1950-04-03", "1950-03-04"]


def test_a_normal_form_is_believed_if_it_can_be_read():
    assert parse_date("the war", normal="1914/1918").edtf == "1914/1918"
    assert parse_date("1920", normal="rubbish").edtf == "1920"


def test_a_units_range_spans_all_its_dates():
    unit = Resource(FG.example)
    add_dates(unit, map(parse_date, ["1950", "44 BC", "100 BC", "unknown"]))
    assert (unit.text(FG.earliest), unit.text(FG.latest)) == ("-0099-01-01", "1950-12-31")


@settings(derandomize=True)
@given(
    st.dates(date(1000, 1, 1), date(2100, 1, 1)),
    st.sampled_from(["%d.%m.%Y", "%d %B %Y", "%b %d, %Y", "%Y/%m/%d"]),
)
def test_any_day_in_any_spelling(day, spelling):
    assert parse_date(day.strftime(spelling)).edtf == day.isoformat()


PIECES = [
    "1950",
    "0000",
    "5708",
    "13",
    "5",
    "0",
    "-",
    "/",
    ".",
    ",",
    " ",
    "?",
    "s",
    "may ",
    "BC ",
    "century ",
    "XIX ",
]
PIECES += ["before ", "and ", "circa ", "winter ", "adar ", "תש״ח ", "ה׳ ", "an ", "²", "٣"]


@settings(max_examples=400, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_no_wording_raises_or_gives_a_reversed_range(wording):
    parsed = parse_date(wording)
    assert not (parsed.earliest and parsed.latest) or day_of(parsed.earliest) <= day_of(parsed.latest)


@needs_shared
def test_real_wordings_are_read_and_agree_with_their_archivists_normal_forms():
    normals = {}
    parser = etree.XMLParser(recover=True, resolve_entities=False)
    for path in sorted(path for name in ("ead2002", "ead3", "apeead") for path in (CORPUS / name).iterdir()):
        for element in etree.parse(path, parser).iter("{*}unitdate"):
            normals.setdefault(" ".join("".join(element.itertext()).split()), element.get("normal", ""))
    read = {wording: parse_date(wording) for wording in normals}
    assert len(read) > 4000
    assert sum(bool(parsed.problem) for parsed in read.values()) < 0.015 * len(read)
    pairs = [(read[wording], parse_date("", normal=normal)) for wording, normal in normals.items()]
    same = [
        (a.earliest[:4], a.latest[:4]) == (b.earliest[:4], b.latest[:4]) for a, b in pairs if a.iso and b.iso
    ]
    assert sum(same) > 0.98 * len(same) > 2000
