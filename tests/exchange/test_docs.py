import re

import pytest

from tests.exchange.generated_tables import PAGES, updated
from tests.reference import PROJECT


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_generated_tables_are_current(path):
    page = path.read_text()
    assert "<!-- generated:" in page
    assert page == updated(page), "run: python -m tests.exchange.generated_tables"


@pytest.mark.parametrize(("package", "page"), [("dc", "dc"), ("eac", "eac"), ("rdf", "turtle")])
def test_every_finding_is_documented(package, page):
    source = "".join(path.read_text() for path in (PROJECT / "crosswalks" / package).glob("*.py"))
    codes = set(re.findall(r'(?:warn|error|refusal)\(\s*"([a-z-]+)"', source))
    documented = (PROJECT / f"docs/formats/{page}.md").read_text()
    assert len(codes) > 5
    assert [code for code in codes if f"`{code}`" not in documented] == []


def test_the_data_models_queries_find_something(archive):
    archive.ingest(
        PROJECT / "data/deliveries/01-gannet-head.xml", PROJECT / "data/deliveries/04-verbova-choir"
    )
    queries = re.findall(r"```sparql\n(.*?)```", PAGES[0].read_text(), re.S)
    assert [bool(archive.query(query)) for query in queries] == [True] * 3
