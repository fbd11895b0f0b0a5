"""Our grammars and repairs, judged by the official schemas and the loss tool."""

import copy
import random

import pytest
from lxml import etree

from crosswalks.ead.conform import conform, violations
from crosswalks.ead.grammar import code_lists, grammar_of
from crosswalks.xml.reading import parse_xml
from tests.conform.mutation import SECRET, mutate
from tests.conform.oracles import SCHEMAS, errors_in, in_namespace, public_text, real_files, tree_losses
from tests.reference import SHARED, needs_shared

pytestmark = needs_shared

FOLDERS = {"ead": ("ead2002", "apeead"), "apeead": ("ead2002", "apeead"), "ead3": ("ead3",)}
XS = {"xs": "http://www.w3.org/2001/XMLSchema"}


def real_trees(version, job, smaller_than):
    for path in real_files(*FOLDERS[version], smaller_than=smaller_than):
        yield path.name, in_namespace(parse_xml(path, job), version)


def official(version, query):
    return set(etree.parse(SHARED / "schemas" / SCHEMAS[version]).xpath(query, namespaces=XS))


@pytest.mark.parametrize("version", SCHEMAS)
def test_a_grammar_has_the_elements_of_its_schema(version):
    assert set(grammar_of(version).rules) == official(version, "//xs:element/@name")


@pytest.mark.parametrize(
    ("attribute", "datatype", "letters"),
    [("langcode", code_lists.LANGUAGE_CODE, 3), ("countrycode", code_lists.COUNTRY_CODE, 2)],
)
def test_the_portals_code_lists_are_those_of_its_schema(attribute, datatype, letters):
    alphabet = "abcdefghijklmnopqrstuvwxyz" if letters == 3 else "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
    codes = [""]
    for _ in range(letters):
        codes = [code + letter for code in codes for letter in alphabet]
    listed = official("apeead", f"//xs:attribute[@name='{attribute}']//@value")
    assert set(filter(datatype.accepts, codes)) == {code for code in listed if len(code) == letters}


def test_the_portals_scripts_are_those_of_its_schema():
    listed = official("apeead", "//xs:attribute[@name='scriptcode']//@value")
    assert set(code_lists.SCRIPT_CODE.choices) == listed


@pytest.mark.parametrize("version", SCHEMAS)
def test_real_files_get_the_schemas_verdict_and_valid_ones_are_left_alone(version, job):
    verdicts = set()
    for name, root in real_trees(version, job, 130_000):
        is_valid = not errors_in(root, version)
        verdicts.add(is_valid)
        assert is_valid == (not violations(root, version)), name
        if is_valid:
            before = etree.tostring(root)
            conform(root, version, job)
            assert etree.tostring(root) == before, name
    assert verdicts == {True, False}


@pytest.mark.parametrize("version", SCHEMAS)
def test_a_damaged_file_becomes_valid_without_loss_or_leak(version, job, tmp_path):
    sound = [root for _, root in real_trees(version, job, 20_000)]
    for root in sound:
        conform(root, version, job)
    for seed in range(100):
        chance = random.Random(seed)
        damaged = copy.deepcopy(chance.choice(sound))
        mutate(damaged, version, chance, times=chance.choice([1, 3, 10, 25]))
        assert violations(damaged, version) or not errors_in(damaged, version), seed
        repaired = copy.deepcopy(damaged)
        conform(repaired, version, job)
        assert errors_in(repaired, version) == [], seed
        assert tree_losses(damaged, repaired, tmp_path)[0] == [], seed
        assert SECRET in public_text(damaged) or SECRET not in public_text(repaired), seed
