import re
from collections import Counter

from ontology.fields import ALL, BY_NAME, FIELDS, LANGUAGES
from ontology.fields.agents import AGENT_FIELDS
from ontology.fields.description import DUBLIN_CORE, DUBLIN_CORE_LABELS, GEORGIAN, ISAD
from tests.reference import SHARED, needs_shared

# How many elements each of ISAD(G)'s seven areas has.
ISAD_AREAS = (5, 4, 4, 5, 4, 1, 3)
SCRIPTS = {"en": "[A-Za-z]", "ka": "[ა-ჰ]", "he": "[א-ת]", "uk": "[а-яії]"}


def test_each_of_the_26_isad_elements_has_one_field():
    numbers = [f"3.{area}.{n}" for area, count in enumerate(ISAD_AREAS, 1) for n in range(1, count + 1)]
    assert len(numbers) == 26
    assert [field.isad for field in FIELDS if field.isad] == numbers


def test_each_of_the_15_dublin_core_elements_has_a_field():
    assert len(DUBLIN_CORE_LABELS) == 15
    assert {field.dublin_core for field in FIELDS} - {""} == DUBLIN_CORE_LABELS.keys()


@needs_shared
def test_the_georgian_labels_are_those_of_the_original():
    original = (SHARED / "standards/originals/dublin-core-1.1-georgian.txt").read_text()
    entries = {entry.split()[0].lower(): entry for entry in original.split("Element Name:")[1:]}
    before = re.findall(r"ელემენტის\s+სახელი:\s*([ა-ჰ]+)\s+Element Name:\s*(\w+)", original)
    theirs = {english.lower(): georgian for georgian, english in before}
    # Two entries are laid out otherwise: one gives its name second, and one has only a label.
    theirs["rights"] = re.search(r"სახელი:\s*([ა-ჰ]+)", entries["rights"])[1]
    theirs["contributor"] = re.search(r"იარლიყი[^ა-ჰ]+([ა-ჰ]+)", entries["contributor"])[1]
    assert {name: labels.split("|")[1] for name, labels in DUBLIN_CORE_LABELS.items()} == theirs


def test_names_and_terms_are_unique():
    for key in ("name", "term"):
        assert [value for value, count in Counter(getattr(f, key) for f in ALL).items() if count > 1] == []


def test_labels_tell_the_fields_of_a_unit_apart():
    # Typed notes and spreadsheet headers are matched by them.
    assert [label for label, count in Counter(f.label() for f in FIELDS).items() if count > 1] == []


def test_the_standards_fields_are_labelled_in_four_languages():
    for field in (*ISAD, *DUBLIN_CORE, *GEORGIAN, *AGENT_FIELDS):
        assert all(re.search(SCRIPTS[language], field.label(language)) for language in LANGUAGES), field.name


def test_a_missing_label_falls_back_to_english():
    assert BY_NAME["earliest"].label("he") == "Earliest day"
