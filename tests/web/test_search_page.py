import pytest

from tests.web.harbour import LETTERS, file_path, hrefs, page, texts


def count(document):
    return int(texts(document, "h1 .count")[0])


def test_a_hit_has_its_trail_and_a_marked_snippet_that_leads_to_the_page(client, harbour):
    found = page(client, "/search?q=sandbanks")
    assert texts(found, ".cards .path li, .cards h3, .cards mark") == [
        "Harbour records",
        "Soundings",
        "sandbank",
    ]
    assert hrefs(found, ".snippet a") == [f"{file_path(harbour, 'survey.pdf')}?leaf=2#viewer"]


def test_every_facet_and_bar_leads_to_as_many_hits_as_it_says(client):
    found = page(client, "/search")
    assert found.xpath("//@data-facet") == [
        "fonds",
        "level",
        "creator",
        "subject",
        "place",
        "type",
        "language",
        "files",
    ]
    for link in found.cssselect("[data-facet] a"):
        assert count(page(client, "/search" + link.get("href"))) == int(texts(link, "span")[0])
    bars = found.cssselect(".histogram a")
    assert "1920–1924: 6" in [bar.get("title") for bar in bars]
    for bar in bars[3:7]:
        assert count(page(client, "/search" + bar.get("href"))) == int(bar.get("title").split()[-1])


def test_filters_combine_and_can_be_removed(client):
    found = page(client, "/search?q=letter&within=H-1&from=1910&to=1901&sort=newest")
    assert texts(found, ".cards h3")[::9] == ["Letter 11", "Letter 2"]
    assert [count(page(client, "/search" + link)) for link in hrefs(found, ".chosen a")] == [10, LETTERS + 1]


def test_pages_of_hits_neither_repeat_nor_miss_one(client):
    listed = [
        link
        for n in range(1, 8)
        for link in hrefs(page(client, f"/search?within=H-1&page={n}"), ".cards h3 a")
    ]
    assert listed == ["/id/H-1", *(f"/id/H-1-{n + 1}" for n in range(LETTERS))]


@pytest.mark.parametrize(
    "arguments",
    ["q=%22", "q=*", "q=%00%ff", "q=title:(a+OR", "within=%3Cb%3E", "about=fg:%20", "level=::", "sort=x"],
)
def test_any_text_is_a_search(client, arguments):
    assert not page(client, f"/search?{arguments}").cssselect("main b")


def test_a_year_that_is_none_is_explained(client):
    assert "years" in texts(page(client, "/search?from=soon", 400), ".hero p")[0]
