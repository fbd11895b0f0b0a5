import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fondsgraph
from ontology.terms import DCTERMS
from repository.search.file_text import read_text
from repository.search.index import open_finder
from repository.search.results import Search
from repository.search.wording import Wording
from tests.cli import run
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import attach, pdf, stored

# Each title, and what must find it.
FINDS = {
    "წერილები თბილისიდან": ["წერილი", "წერილების", "თბილისში", "ᲬᲔᲠᲘᲚᲔᲑᲘ", "ႼႤႰႨႪႨ", "ⴜⴄⴐⴈⴊⴈ"],
    "ᲡᲐᲛᲘᲜᲘᲡᲢᲠᲝᲡ ᲝᲥᲛᲔᲑᲘ": ["სამინისტრო", "ოქმი", "ოქმებში"],
    "წყლის თვითმმართველობისათვის": ["წყალი", "თვითმმართველობა", "თვითმმართველობისათვის"],
    "ფოთოლაძის დღიური": ["ფოთოლაძე", "ფოთოლაძემ", "დღიურებში"],
    "დადგენილებები მელიორატორზე": [
        "დადგენილება",
        "დადგენილებათა",
        "დადგენილებანი",
        "დადგენილებას",
        "მელიორატორსაც",
    ],
    "მწვანეგორლების ხელშეკრულება": ["მწვანეგორელი", "ხელშეკრულებები"],
    "Мапа Кам'янця та Глинянки": ["Кам'янець", "Глинянці", "Глинянок"],
    "Приказы губернского правления Москвы": ["приказ", "приказов", "губернская", "Москва"],
    "תצלומי הנמל בתל־אביב": ["תצלום", "תצלומים", '"תל אביב"'],
    "Листи з Києва": ["лист", "листами", "Київ", "київ", "КИЄВІ"],
    "Протоколи засідань об’єднання": ["протоколів", "засідання", "об'єднання", "обʼєднань", "обєднання"],
    "Щоде́нник Співанчука": ["щоденник", "щоденниках", "Співанчук", "Співанчукові"],
    "Вербівської школи": ["Вербівська", "шкіл", "школа"],
    "המכתבים מירושלים": ["מכתב", "ומכתבים", "ירושלים", "בירושלים", "יְרוּשָׁלַיִם"],
    "סִפּוּר הַשֻּׁלְחָן": ["סיפור", "ספור", "שולחן", "שולחנות"],
    'יומן תש"ח לזרובבלסקי': ["תש״ח", 'תש"ח', "תשח", "יומנים", "זרובבלסקי", "וזרובבלסקי"],
    "Café Müller in Łódź": ["cafe", "CAFÉ", "cafe\u0301", "muller", "lodz", "cafés"],
    "O’Brien's notes on l'église": ["obrien", "O'Brien", "brien", "eglise", "note"],
    "Straße und Œuvre": ["strasse", "oeuvre"],
    "東京都の地図": ["東京", "地図"],
}
LONG_NOTE = "Filler words go here. " * 5000 + "A cormorant dived. " + "More filler. " * 100


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    archive = fondsgraph.create(tmp_path_factory.mktemp("shelf") / "archive")
    made = "<origination><persname>Reed, Tom</persname></origination>"
    units = [
        c("Red harbour wall", code="A/1", did=f"<unitdate>1900-1910</unitdate>{made}"),
        c(
            "Wall of the red harbour",
            c("Wall plan", code="A/1/1"),
            code="A 1",
            did="<unitdate>1950</unitdate>",
        ),
        c("See A/1 for the wall", code="B", more=f"<scopecontent><p>{LONG_NOTE}</p></scopecontent>"),
        c("Wall inquiry", code="C", internal=True),
    ]
    deliver(archive, ead(*map(c, FINDS), *units))
    hebrew = "פרוטוקול ישיבת הוועד בעניין הבאר החדשה, שנחפרה ליד בית הספר בחורף האחרון. " * 3
    attach(
        archive,
        "A/1/1",
        plan_pdf=pdf("Cover", "The break\\055water stands"),
        minutes_txt=hebrew.encode("cp1255"),
    )
    attach(
        archive, "B", broken_pdf=pdf("Lost")[:200], empty_txt=b"", wide_txt="Gannets\r\nnest".encode("utf-16")
    )
    return archive


@pytest.fixture(scope="module")
def finder(shelf):
    return open_finder(stored(shelf), public=True)


def codes(archive, words="", **options):
    return [hit.code for hit in archive.search(words, **{"public": True} | options).hits]


@pytest.mark.parametrize(
    ("title", "typed"), [(title, typed) for title, all in FINDS.items() for typed in all]
)
def test_a_word_is_found_in_any_form_and_finds_nothing_else(finder, title, typed):
    _, hits = finder.hits(Search(typed))
    assert [finder.view.record(hit.iri).text(DCTERMS.title) for hit in hits] == [title]
    assert Wording(typed).marks(title)


def test_phrases_beginnings_and_exclusions(shelf):
    assert sorted(codes(shelf, "harbour wall")) == ["A 1", "A/1"]
    assert codes(shelf, '"harbour wall"') == codes(shelf, "«harbour wall»") == ["A/1"]
    assert sorted(codes(shelf, "harb*")) == ["A 1", "A/1"] and codes(shelf, "harb") == []
    assert sorted(codes(shelf, "wall -harbours")) == ["A/1/1", "B"]


def test_operators_in_capitals(shelf):
    assert sorted(codes(shelf, "harbour AND wall")) == ["A 1", "A/1"]
    assert sorted(codes(shelf, "wall cormorant OR plan OR nowhere")) == ["A/1/1", "B"]
    assert codes(shelf, "wall NOT harbour") == codes(shelf, "wall AND NOT harbour") != []
    assert sorted(codes(shelf, "wall NOT harbour")) == ["A/1/1", "B"]
    assert codes(shelf, "cormorant or plan") == codes(shelf, "OR wall") == []


def test_an_exact_code_comes_first_and_can_be_asked_for_alone(shelf):
    assert [codes(shelf, code)[0] for code in ("A/1", "a 1", "A/1/1")] == ["A/1", "A 1", "A/1/1"]
    assert codes(shelf, code="a/1") == ["A/1"]


def test_the_text_of_files_and_long_notes_is_found_with_its_place(shelf):
    def snippets(words):
        return [snippet for hit in shelf.search(words, public=True).hits for snippet in hit.snippets]

    assert snippets("stands") == ["plan.pdf, page 2: The break-water «stands»"]
    assert snippets("gannet") == ["wide.txt, page 1: «Gannets» nest"]
    assert "«הבאר»" in snippets("באר")[0]
    (snippet,) = snippets("cormorants")
    assert snippet.startswith("scope: … ") and "A «cormorant» dived" in snippet and len(snippet) < 300
    assert codes(shelf, "plan stands") == ["A/1/1"]


def test_filters_and_orders(shelf):
    assert codes(shelf, "wall", within="A 1", sort="oldest") == ["A 1", "A/1/1"]
    assert codes(shelf, first_year=1905, last_year=1905) == codes(shelf, creator="reed, tom") == ["A/1"]
    assert codes(shelf, "wall", sort="newest")[:2] == ["A 1", "A/1"]
    assert codes(shelf, level="Fonds") == ["F"] and sorted(codes(shelf, has_files=True)) == ["A/1/1", "B"]


def test_the_command_sees_everything_unless_told_not_to(shelf):
    def search(*arguments):
        return run("-a", shelf.path, "search", *arguments)

    assert "Wall inquiry" in search("inquiry").stdout
    assert (search("inquiry", "--public").stdout, search("inquiry", "--public").exit_code) == ("", 0)
    report = json.loads(search("wall", "plan", "--json").stdout)
    assert (report["total"], report["hits"][0]["trail"]) == (1, ["Papers", "Wall of the red harbour"])
    assert "creator: Reed, Tom (1)" in search("--facets", "--limit", "0").stdout
    for wrong in (["--creator", "Nobody"], ["--within", "C", "--public"]):
        assert search(*wrong).exit_code == 1


@settings(max_examples=150, deadline=None)
@given(st.text(st.characters(exclude_categories=["Cs"]) | st.sampled_from("\"*-' wallא״ʼ"), max_size=30))
def test_whatever_is_typed_is_a_search(finder, typed):
    total, hits = finder.hits(Search(typed))
    assert len(hits) == min(total, 20)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1251", "koi8-u"]
)
def test_a_text_file_is_read_however_it_was_saved(tmp_path, encoding):
    words = "Протокол загальних зборів хорового товариства, що відбулися у приміщенні школи.\r\n" * 3
    (tmp_path / "text").write_bytes(words.encode(encoding))
    assert read_text(tmp_path / "text", 10_000) == words
    assert read_text(tmp_path / "text", 201).startswith("Протокол загальних")


def test_a_stray_byte_spoils_only_its_own_place(tmp_path):
    (tmp_path / "text").write_bytes("Протокол ".encode() + b"\xe9" + " зборів".encode())
    assert read_text(tmp_path / "text", 100) == "Протокол \ufffd зборів"
