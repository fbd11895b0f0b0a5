import dataclasses
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from string import Formatter
from urllib.request import urlopen

import pytest

import fondsgraph
from ontology.fields import FIELDS, LANGUAGES, Kind
from ontology.findings import FondsgraphError
from ontology.model import Part
from ontology.preservation import EVENT_TYPES, OUTCOMES
from ontology.terms import FG, text
from repository.search.results import ORDERS
from tests.cli import run
from tests.reference import PROJECT
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import BASE, LETTERS, MARKUP, alter, client_of, hrefs, page, served, texts
from web.description import SECTIONS
from web.facets import LABELS
from web.languages import catalogue
from web.settings import QueryLimits, SiteSettings
from web.sparql.examples import examples


def test_home_lists_the_holdings_and_ways_in(client):
    home = page(client, "/")
    assert hrefs(home, ".holdings h3 a") == ["/id/H"]
    assert texts(home, ".figures b") == ["1", str(LETTERS + 9), "4"]
    assert "Port Sallow 1" in texts(home, ".ways li")
    assert hrefs(home, ".gallery a") == ["/id/H-2", "/id/H-5-1"]


def test_an_empty_archive_has_working_pages(archive):
    client = client_of(archive)
    assert "Nothing has been published yet." in texts(page(client, "/"), ".holdings li")
    assert texts(page(client, "/search?q=x&sort=oldest"), "h1") == ["Results 0"]
    assert texts(page(client, "/browse/place"), "h1") == ["Place 0"]


def test_a_unit_page_is_in_reading_order(client):
    words = page(client, "/id/H-2").cssselect("main")[0].text_content()
    order = ["In this fonds", "Harbour records", "Soundings", "1920-1925", "Reed, Tom", "Available online"]
    order += ["chart.tif", "Depths at low water.", "Tides", "Citation", f"{BASE}id/H-2"]
    places = [words.index(each) for each in order]
    assert places == sorted(places)
    assert "Notes" not in texts(page(client, "/id/H-2"), "h2")


def test_an_inherited_value_links_to_its_source(client):
    rows = {texts(row, "dt")[0]: row for row in page(client, "/id/H-1-7").cssselect(".fields > div")}
    assert texts(rows["Creator"], "dd") == ["Harbour Board Inherited from Harbour records"]
    assert hrefs(rows["Conditions governing access"], ".inherited a") == ["/id/H"]
    assert texts(rows["Citation"], "dd")[0].replace(" .", ".") == (
        f"Letter 7. 1906. H-1-7. Harbour records. Harbour archive. {BASE}id/H-1-7"
    )


def test_the_tree_has_gaps_that_count_and_lead_to_what_they_hide(client):
    unit = page(client, "/id/H-1-60")
    listed = texts(unit, ".tree ul ul ul > li")
    assert listed == [f"Letter {n}" for n in (1, 2, 3)] + ["51 more"] + [
        f"Letter {n}" for n in range(55, 65)
    ] + ["56 more"]
    assert texts(unit, ".tree [aria-current]") == ["Letter 60"]
    path, _, anchor = hrefs(unit, ".tree .gap a")[1].partition("#")
    assert texts(page(client, path), f"#{anchor} > a") == ["Letter 65"]
    assert hrefs(unit, ".siblings a") == ["/id/H-1-59", "/id/H-1-61"]


@pytest.mark.parametrize("number", [1, 9, 10, 11, 114, 115, 116, LETTERS])
def test_the_tree_accounts_for_every_sibling(client, number):
    listed = texts(page(client, f"/id/H-1-{number}"), ".tree ul ul ul > li")
    gaps = [int(item.split()[0]) for item in listed if item.endswith("more")]
    assert len(listed) - len(gaps) + sum(gaps) == LETTERS
    assert f"Letter {number}" in listed and 1 not in gaps


def test_children_are_paged_in_order(client):
    pages = [page(client, f"/id/H-1?page={number}") for number in (1, 2, 3)]
    assert [t for each in pages for t in texts(each, ".children > li > a")] == [
        f"Letter {n + 1}" for n in range(LETTERS)
    ]
    assert hrefs(pages[1], ".pager [rel=next]") == ["?page=3#contents"]


@pytest.mark.parametrize(
    "path",
    [
        *(f"/id/H-1?page={bad}" for bad in ("4", "0", "-1", "x", "²", "9" * 5000)),
        *("/id/H-2?file=9", "/id/H-2?leaf=3", "/id/H.pdf", "/id/a%20b", "/id/%00", "/id/H/content"),
        *("/search?page=999999999", "/browse/title", "/ns/shapes?profile=x", "/schemas/x.xsd", "/nowhere"),
    ],
    ids=lambda path: path[:30],
)
def test_a_wrong_address_is_not_found(client, path):
    assert texts(page(client, path, 404), "h1") == ["404"]


def test_agents_terms_and_events_list_what_refers_to_them(client):
    links = {link.text_content(): link.get("href") for link in page(client, "/id/H-2").cssselect(".fields a")}
    for name, kind, role in (
        ("Reed, Tom", "Person", "Creator"),
        ("Tides", "Term", "Subject"),
        ("Port Sallow", "Place", "Place"),
    ):
        entity = page(client, links[name])
        assert texts(entity, "h1, .heading .level, .cards h3, .cards .quiet") == [
            name,
            kind,
            "Soundings",
            role,
        ]
    event = page(client, hrefs(page(client, "/id/H"), ".events td:first-child a")[0])
    assert texts(event, "h1") == ["Ingestion"] and "/id/H" in hrefs(event, ".children a")
    program = page(client, hrefs(event, ".fields a")[0])
    assert "Ingestion" in texts(program, ".events td")


def test_the_finding_aid_holds_the_whole_subtree_in_order(client):
    whole = page(client, "/id/H/finding-aid")
    assert texts(whole, "main h2")[:2] == ["Letters", "Soundings"]
    assert texts(whole, "main h3")[:LETTERS] == [f"Letter {n + 1}" for n in range(LETTERS)]
    assert "Depths at low water." in texts(whole, "dd")
    assert texts(page(client, "/id/H-5/finding-aid"), "main h1, main h2") == ["Portraits", "A pilot"]


@pytest.mark.parametrize("path", ["/id/H-4", "/id/H", "/id/H/finding-aid", "/search?q=bold", "/id/H-3"])
def test_markup_in_a_description_stays_text(client, path):
    document = page(client, path)
    assert MARKUP in document.cssselect("main")[0].text_content()
    assert not document.cssselect("main script, main b")


def test_only_web_addresses_are_links(client):
    unit = page(client, "/id/H-4")
    assert "javascript:alert(1)" in texts(unit, ".values li")
    assert [link for link in hrefs(unit, "a") if ":" in link.partition("?")[0]] == [
        "https://elsewhere.example/scan"
    ]


def test_a_link_in_a_note_is_on_the_words_that_had_it(archive):
    scope = (
        "<scopecontent><head>Scope</head>"
        '<p>Not here &amp; <extref href="javascript:alert(1)">not so</extref>.</p>'
        '<p>But <extref href="https://a.example/?x=&quot;&amp;y">here</extref>, &lt;b&gt;.</p>'
        '<p audience="internal"><extref href="https://staff.example/">Ours</extref></p></scopecontent>'
        "<userestrict><p>See "
        '<extref href="http://b.example/"><emph>the rules</emph></extref></p></userestrict>'
    )
    deliver(archive, ead(c("Deed", code="D"), more=scope))
    client = client_of(archive)

    def links(path):
        return {
            a.get("href"): a.getparent().text + a.text for a in page(client, path).cssselect("dd > p > a")
        }

    rules = {"http://b.example/": "See the rules"}
    assert links("/id/F") == rules | {'https://a.example/?x="&y': "But here"}
    assert links("/id/D") == rules
    assert "But here, <b>." in page(client, "/id/F").text_content()


def test_every_page_has_a_strict_policy(client):
    for path in ("/", "/id/H-2", "/sparql", "/nowhere"):
        policy = client.get(path, headers={"Accept": "text/html"}).headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and not re.search(r"unsafe|\*|http", policy)


def test_every_field_of_the_table_is_shown_and_found(archive):
    deliver(archive, ead())
    worded = [f for f in FIELDS if f.kind in (Kind.TEXT, Kind.NOTE, Kind.DATE, Kind.PART)]
    values = {f: text(f"word{n}x") for n, f in enumerate(worded)}
    alter(
        archive,
        "F",
        *((f.term, Part([(FG.asWritten, v)]) if f.kind is Kind.PART else v) for f, v in values.items()),
    )
    client = client_of(archive)
    shown = page(client, "/id/F").text_content()
    for field, value in values.items():
        assert (value.value in shown) != field.staff_only, field.name
    assert texts(
        page(client, "/search?q=" + "+".join(v.value for f, v in values.items() if not f.staff_only)), "h1"
    ) == ["Results 1"]


def test_a_very_deep_hierarchy_has_pages(archive):
    nested = ""
    for depth in range(200, 0, -1):
        nested = c(f"Level {depth}", nested, code=f"D{depth}")
    deliver(archive, ead(nested))
    assert len(page(client_of(archive), "/id/D200").cssselect(".trail li")) == 201


def test_the_readers_language_is_chosen_kept_and_preferred(client):
    assert page(client, "/", **{"Accept-Language": "fr, uk-UA;q=0.8, en;q=0.5"}).get("lang") == "uk"
    page(client, "/?lang=he")
    unit = page(client, "/id/H-2", **{"Accept-Language": "en"})
    assert (unit.get("lang"), unit.get("dir")) == ("he", "rtl")
    assert texts(unit, "h1, .parallel, .heading .level") == ["מדידות עומק", "Soundings", "תיק"]
    assert dict(unit.cssselect("h1 bdi")[0].attrib) == {"lang": "he", "dir": "rtl"}
    assert texts(page(client, "/id/H-2?lang=en"), "h1") == ["Soundings"]


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_every_message_is_translated(language):
    sources = [*files("web").rglob("*.html"), *files("web").rglob("*.py")]
    said = {
        m for source in sources for m in re.findall(r'(?:\b_|\.say)\(\s*"([^"]+)"', source.read_text("utf-8"))
    }
    assert len(said) > 50
    said |= {
        *SECTIONS,
        *LABELS.values(),
        *examples(),
        *map(str.capitalize, (*EVENT_TYPES, *OUTCOMES, *ORDERS)),
    }
    assert said - catalogue(language).keys() == set()
    for english, translated in catalogue(language).items():
        own, theirs = (
            {name for _, name, _, _ in Formatter().parse(each) if name} for each in (english, translated)
        )
        assert translated != english and own == theirs


def test_map_tiles_are_asked_for_only_if_the_settings_name_them(archive, client):
    assert page(client, "/id/H-2").cssselect(".map")[0].get("data-tiles") == ""
    with (archive.path / "fondsgraph.toml").open("a") as settings:
        settings.write('[site]\nlanguage = "ka"\nmap_tiles = "https://{s}.tiles.example/{z}/{x}/{y}.png"\n')
    response = client_of(archive).get("/")
    assert "img-src 'self' data: https://*.tiles.example;" in response.headers["Content-Security-Policy"]
    assert '<html lang="ka"' in response.text


@pytest.mark.parametrize(
    "wrong",
    ['[site]\nlanguage = "xx"', "[site]\ntiles = 1", '[sparql]\ntime_limit = "5"', "[sparql]\nworkers = 0"],
)
def test_a_wrong_setting_is_named(archive, wrong):
    with (archive.path / "fondsgraph.toml").open("a") as settings:
        settings.write(wrong)
    with pytest.raises(FondsgraphError, match=wrong.split()[1]):
        client_of(archive)


def test_a_port_in_use_is_a_message(archive):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("-a", archive.path, "serve", "--port", taken.getsockname()[1])
    assert done.exit_code == 1 and "Give another --port" in done.stderr


def test_an_ingest_appears_whole_in_a_running_site_under_its_base_path(tmp_path):
    archive = fondsgraph.create(tmp_path / "archive", base_url="https://example.org/town/archive/")
    with served(archive) as url:
        assert url.endswith("/town/archive")

        def counts():
            found = re.search(r'class="count">(\d+)', urlopen(f"{url}/search?q=deed").read().decode())[1]
            query = "query=SELECT(COUNT(*)AS?n){?u+a+fg:Unit}&format=csv"
            return int(found), int(urlopen(f"{url}/sparql?{query}").read().split()[1])

        seen = [counts()]
        with ThreadPoolExecutor() as pool:
            ingest = pool.submit(deliver, archive, ead(*[c(f"Deed {n}") for n in range(299)], title="Deeds"))
            while not ingest.done():
                seen.append(counts())
        assert {count for pair in seen for count in pair} <= {0, 300}
        assert (seen[0], counts()) == ((0, 0), (300, 300))
        assert 'href="/town/archive/id/F"' in urlopen(f"{url}/").read().decode()


def test_every_setting_and_search_flag_is_in_the_manual():
    manual = (PROJECT / "docs/site.md").read_text("utf-8")
    names = [field.name for table in (SiteSettings, QueryLimits) for field in dataclasses.fields(table)]
    names += re.findall(r"--[a-z-]+", run("search", "--help").stdout.replace("--help", ""))
    assert [name for name in names if f"`{name}" not in manual] == []
