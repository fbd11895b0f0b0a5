import pytest

from ontology.entities import name_of
from ontology.languages import iso639_2, language_concept, language_tag
from ontology.terms import SKOS

BASE = "https://archive.example/"


@pytest.mark.parametrize("name", ["ka", "geo", "KAT", "Georgian", "ქართული", "грузинська", "géorgien"])
def test_every_code_and_name_gives_one_concept(name):
    concept = language_concept(BASE, name)
    assert concept.iri == language_concept(BASE, "ka").iri
    assert (language_tag(name), iso639_2(name), iso639_2(concept)) == ("ka", "geo", "geo")
    assert (name_of(concept), name_of(concept, "ka")) == ("Georgian", "ქართული")
    assert concept.link(SKOS.exactMatch).value == "http://id.loc.gov/vocabulary/iso639-2/geo"


@pytest.mark.parametrize(
    ("written", "tag"), [("iw", "he"), ("pt_BR", "pt-br"), ("sr-Latn", "sr-latn"), ("lad", "lad")]
)
def test_tags(written, tag):
    assert language_tag(written) == tag


def test_an_unlisted_language_keeps_its_name():
    assert name_of(language_concept(BASE, "Harbour slang")) == "Harbour slang"
    assert (language_tag("Harbour slang"), iso639_2("Harbour slang"), iso639_2(None)) == (None, "", "")
