"""Finding aids damaged at random, as hand editing and careless exporters do."""

from dataclasses import replace
from random import Random

import pytest
from lxml import etree

from crosswalks.job import Options
from crosswalks.registry import format_named
from ontology.closures import Closure, close
from ontology.entities import name_of
from ontology.model import Unit
from ontology.terms import FG, text
from repository.access import Access
from tests.conform.mutation import SECRET, mutate
from tests.ead.aids import again, losses, saved, write
from tests.reference import CORPUS, SAMPLES, needs_shared, schema_errors

pytestmark = needs_shared
SOURCES = [
    ("ead", SAMPLES / "pitfalls/markup.xml"),
    ("ead", CORPUS / "ead2002/arclight_no-ids-recordgrp-level.xml"),
    ("ead", CORPUS / "ead2002/ddb_EAD_DDB_Findbuch_max_1.2.xml"),
    ("eadi", SAMPLES / "eadi/catalog.xml"),
]


def damaged(seed, job):
    format, source = SOURCES[seed % len(SOURCES)]
    content = source.read_bytes().replace(SECRET.encode(), b"x").replace(b"<ead>", b'<ead xmlns="urn:x">')
    root = etree.fromstring(content, etree.XMLParser(remove_comments=True))
    # The loss checker would miss the flags and the paths, which an export words anew.
    etree.strip_elements(root, "{*}digitalCopies")
    etree.strip_attributes(root, "digitalObjectsAccess", "metadataAccess")
    mutate(root, "ead", Random(seed), 12)
    path = saved(job.scratch, etree.tostring(root))
    return format, path, format_named(format).read(path, job)


def public_view(holdings):
    access = Access("2026-01-01", lambda iri: None, lambda iri: None)
    shown, waiting = [], list(holdings.roots)
    while waiting:
        unit = waiting.pop()
        if not any(closure.scope == FG.WholeUnit for closure in access.closures(unit)):
            waiting += unit.children
            for _, _, value in access.divide(unit, lambda iri: True)[0]:
                shown.append(name_of(holdings.entities[value]) if value in holdings.entities else str(value))
    return " ".join(shown)


def edit_at_random(unit: Unit, random):
    for term, value in list(unit.statements):
        if term in (FG.layout, FG.staffLayout, FG.closure) or SECRET in str(value) or random.random() > 0.3:
            continue
        if random.random() < 0.4:
            close(unit, Closure(term, value))
        elif not unit.values(FG.closure):
            unit.statements.remove((term, value))
            if random.random() < 0.5 and hasattr(value, "language"):
                unit.add(term, text(f"{value.value} edited", value.language))


@pytest.mark.parametrize("seed", range(32))
def test_nothing_is_lost_or_leaks(seed, job):
    job = replace(job, options=Options(allow_incomplete=True))
    format, path, holdings = damaged(seed, job)
    assert SECRET not in public_view(holdings)
    assert losses(path, write(holdings, job, format))[1] == []
    random = Random(seed)
    for unit in holdings.units():
        edit_at_random(unit, random)
    assert schema_errors("ead2002/ead.xsd", write(holdings, job)) == []
    for target in ("ead", "eadi"):
        assert SECRET not in public_view(again(holdings, job, target))
    assert "ead-layout-unreadable" not in [finding.code for finding in job.findings]
