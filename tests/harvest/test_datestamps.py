"""A harvester that asks only for changes stays exactly in step."""

import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from pyoxigraph import NamedNode

from ontology.closures import COPYING, DESCRIPTION, FILES, Closure
from ontology.entities import agent
from ontology.graph import UNIT_TYPE
from ontology.iris import slug_of
from ontology.model import Resource
from ontology.terms import DCTERMS, FG, FOAF, integer, text
from repository.edits import withdraw
from tests.harvest.protocol import (
    OAI,
    PREFIXES,
    Mirror,
    Site,
    alter,
    ask,
    error_of,
    iri,
    listed,
    pages,
    records_in,
)
from tests.web.harbour import BASE, attach

TREE = ("A", "A/A1", "A/A1/A11", "A/A2", "B", "B/B1")
CLERK = agent(BASE, "Clerk, Ada")
SCAN = (FG.digitalObject, NamedNode("https://elsewhere.example/scan.jpg"))


def changes(site, *prefixes):
    """A function that tells what has changed in each format since its last call. `-` marks a deletion."""
    mirrors = [Mirror(site.client, prefix) for prefix in prefixes]

    def since_last():
        return [" ".join(sorted("-" * r.deleted + r.slug for r in mirror.update())) for mirror in mirrors]

    since_last()
    return since_last


def everything(site):
    return [listed(site.client, prefix, "ListIdentifiers") for prefix in PREFIXES[:3]]


def test_a_datestamp_moves_with_the_record_and_not_without(site):
    site.plant(*TREE)
    with site.changing() as change:
        change.put(CLERK)
        alter(change, "A11", (DCTERMS.creator, CLERK.iri), SCAN)
    news = changes(site, "oai_dc", "edm", "ead")
    assert news() == ["", "", ""]
    site.alter("A2", (DCTERMS.title, text("Retitled")))
    assert news() == ["A2", "", "A"]
    site.alter(slug_of(CLERK.iri), (FOAF.name, text("Clerk, Ada May")))
    assert news() == ["A11", "A11", "A"]
    site.alter("A", (DCTERMS.rights, text("https://creativecommons.org/licenses/by/4.0/")))
    assert news() == ["A", "A11", "A"]
    site.alter("A1", (FG.order, integer(99)))
    assert news() == ["", "", "A"]
    site.move("A1", "B1")
    assert news() == ["A1 A11", "A11", "A B"]
    site.move("A", "B")
    assert news() == ["A A2", "", "-A B"]
    site.alter("A11", without=[FG.digitalObject])
    assert news() == ["A11", "-A11", "B"]


def test_what_the_public_cannot_see_moves_nothing_and_is_never_mentioned(site):
    site.plant(*TREE)
    site.alter("A1", closure=Closure(DESCRIPTION))
    before = everything(site)
    site.plant("A/A1/NEVER")
    site.alter("A11", (DCTERMS.title, text("Retitled")))
    site.alter("B1", (FG.staffNote, text("For staff")))
    site.withdraw("NEVER")
    site.withdraw("A11")
    assert everything(site) == before
    assert error_of(
        ask(site.client, "GetRecord", metadataPrefix="oai_dc", identifier=iri("NEVER").value)
    ) == ("idDoesNotExist")


@pytest.mark.parametrize("is_loaded_between", [False, True])
def test_a_unit_that_is_closed_before_its_writer_publishes_was_never_public(site, is_loaded_between):
    site.plant("A", "A/SEEN", "A/SHUT")
    with site.stored.writer() as writer:
        change = writer.change()
        change.put(Resource(iri("NEVER"), [UNIT_TYPE, (FG.order, integer(1))]))
        for slug, parent in (("BELOW", "NEVER"), ("KEPT", "NEVER"), ("GONE", "A")):
            said = [UNIT_TYPE, (FG.order, integer(9)), (DCTERMS.isPartOf, iri(parent))]
            change.put(Resource(iri(slug), said))
        alter(change, "SHUT", (DCTERMS.title, text("Retitled")))
        writer.commit(change, "The first input")
        if is_loaded_between:
            writer.view()
        alter(change := writer.change(), "KEPT", (DCTERMS.isPartOf, iri("A")))
        for slug in ("NEVER", "SHUT"):
            alter(change, slug, closure=Closure(DESCRIPTION))
        withdraw(change, iri("GONE"))
        writer.commit(change, "The second input")
    # Within the same second, but after a reader could look.
    with site.stored.writer() as writer:
        alter(change := writer.change(), "KEPT", closure=Closure(DESCRIPTION))
        writer.commit(change, "The next command")
    for _ in ("as written", "as rebuilt"):
        records = listed(site.client, verb="ListIdentifiers")
        assert {r.slug: r.deleted for r in records} == {"A": False, "SEEN": False, "SHUT": True, "KEPT": True}
        answers = [
            site.client.get(f"/id/{s}").status_code for s in ("NEVER", "BELOW", "GONE", "SHUT", "KEPT")
        ]
        assert answers == [404, 404, 404, 410, 410]
        assert b"NEVER" not in site.client.get("/oai?verb=ListSets").data
        site.stored.rebuild()


def test_a_setting_moves_the_datestamps_of_the_records_that_show_it(site):
    site.plant("A", "A/A1", "B")
    site.alter("A1", SCAN)
    site.withdraw("B")
    mirrors = [Mirror(site.client, prefix) for prefix in PREFIXES]
    path = site.archive.path / "fondsgraph.toml"

    def after_adding(table, line):
        # The old server goes on answering after the edit, until it is restarted.
        path.write_text(path.read_text().replace(f"[{table}]\n", f"[{table}]\n{line}\n"))
        site.wait(hours=1)
        for mirror in mirrors:
            mirror.update()
        site.wait(hours=1)
        site.restart()
        for mirror in mirrors:
            mirror.client = site.client
        news = [" ".join(record.slug for record in mirror.update()) for mirror in mirrors]
        for mirror in mirrors:
            assert mirror.held == {
                r.slug: r.metadata for r in listed(site.client, mirror.prefix) if r.metadata
            }
        return news

    assert after_adding("harvest", 'admin_email = "keeper@archive.example"') == [""] * 6
    assert after_adding("harvest", 'provider = "An aggregator"') == ["", "A1", "", "", "", ""]
    assert after_adding("institution", 'name = "Town Archive"') == ["", "A1", "A", "A", "A", "A"]
    before = everything(site)
    shutil.rmtree(site.stored.cache)
    site.wait(hours=1)
    site.restart()
    assert everything(site) == before


def test_a_closure_deletes_a_subtree_until_its_day(site):
    site.plant(*TREE)
    news = changes(site, "oai_dc", "ead")
    site.alter("A", closure=Closure(DESCRIPTION, opens_on="2030-03-01"))
    site.withdraw("B1")
    assert news() == ["-A -A1 -A11 -A2 -B1", "-A B"]
    root = ask(site.client, "GetRecord", metadataPrefix="oai_dc", identifier=iri("A11").value)
    assert records_in(root) == [("A11", "2030-01-01T12:03:00Z", ["fonds-A", "level-file"], True, b"")]
    assert "Title of A" not in [name.text for name in ask(site.client, "ListSets").iter(f"{OAI}setName")]
    site.wait(days=100)
    assert news() == ["A A1 A11 A2", "A"]
    assert listed(site.client, "ead")[-1].stamp == "2030-03-01T00:00:00Z"


def test_the_end_of_a_closure_of_files_or_of_copying_is_a_change(site):
    site.plant(*TREE)
    attach(site.archive, "A11", notes_txt=b"Notes")
    site.alter("A1", closure=Closure(FILES, opens_on="2030-02-01"))
    site.alter("A", closure=Closure(COPYING, opens_on="2030-03-01"))
    mirror = Mirror(site.client, "edm")
    shown = []
    for _ in range(3):
        mirror.update()
        shown.append(("A11" in mirror.held, b"isShownBy" in mirror.held.get("A11", b"")))
        site.wait(days=35)
    assert shown == [(False, False), (True, False), (True, True)]


def test_a_change_that_is_being_written_comes_with_the_next_harvest(site):
    site.plant(*TREE)
    news = changes(site, "oai_dc")
    with site.changing() as change:
        alter(change, "A2", (DCTERMS.title, text("Slow to arrive")))
        site.wait(hours=1)
        assert news() == [""]
    assert news() == ["A2"]


def test_so_does_one_whose_writer_died_and_an_opening_that_waits_for_a_writer(site):
    site.plant(*TREE)
    site.alter("B1", closure=Closure(DESCRIPTION, opens_on="2030-01-03"))
    news = changes(site, "oai_dc")
    with site.stored.writer(publish=False) as writer:
        alter(change := writer.change(), "A2", (DCTERMS.title, text("Never published")))
        writer.commit(change, "A test's edit")
    site.wait(hours=1)
    with site.stored.writer():
        assert news() == [""]
    assert news() == ["A2"]
    site.wait(days=5)
    with site.stored.writer():
        assert news() == [""]
    assert news() == ["B1"]


def test_a_token_outlives_changes_a_restart_and_a_rebuild(site):
    site.plant(*TREE, "C", "D")
    first = next(pages(site.client, "ListRecords", metadataPrefix="oai_dc"))
    site.plant("AA")
    site.alter("A", (DCTERMS.title, text("Retitled")))
    site.withdraw("B1")
    shutil.rmtree(site.stored.cache)
    site.restart()
    rest = pages(site.client, "ListRecords", resumptionToken=first.findtext(f".//{OAI}resumptionToken"))
    slugs = [record.slug for page in (first, *rest) for record in records_in(page)]
    assert slugs == ["A", "A1", "A11", "A2", "B", "C", "D", "AA", "A", "B1"]


def test_a_clock_that_is_set_back_hides_no_change(site):
    site.plant("A")
    stamp = listed(site.client)[0].stamp
    site.wait(hours=-2)
    site.plant("B")
    assert [record.slug for record in listed(site.client, from_=stamp)] == ["A", "B"]


@pytest.mark.parametrize("damaged", ["datestamps-*", "changes/*"])
def test_a_damaged_index_or_log_is_made_again(site, damaged):
    site.plant(*TREE)
    site.withdraw("A1")
    before = everything(site)
    for pattern in {"datestamps-*", damaged}:
        next(site.stored.cache.glob(pattern)).write_bytes(b"damaged\n" * 200)
    assert everything(site) == before


def test_a_purged_unit_stays_deleted_in_every_list_that_had_it(site):
    site.plant(*TREE)
    site.alter("A11", SCAN)
    site.withdraw("A11")
    site.archive.purge(iri("A11").value, why="A test")
    for prefix, spec in (("oai_dc", "level-file"), ("oai_dc", "fonds-A"), ("edm", "")):
        assert [record.slug for record in listed(site.client, prefix, set=spec) if record.deleted] == ["A11"]


def _step(site, action, one, other, number):
    view = site.stored.staff_view()
    units = sorted(slug_of(unit.iri) for _, unit in view.walk(None))
    if action == "add" or not units:
        return site.plant(f"{units[one % len(units)]}/N{number}" if units and other % 3 else f"N{number}")
    unit, target = units[one % len(units)], units[other % len(units)]
    in_two_days = f"2030-01-{site.now.day + 2:02}" if other % 2 else ""
    may_move = unit != target and iri(unit) not in view.ancestors(iri(target))
    return {
        "retitle": lambda: site.alter(unit, (DCTERMS.title, text(f"Title {number}"))),
        "level": lambda: site.alter(unit, (FG.level, FG[f"level-{('file', 'item')[other % 2]}"])),
        "credit": lambda: site.alter(unit, (DCTERMS.creator, CLERK.iri), SCAN),
        "rename": lambda: site.alter(slug_of(CLERK.iri), (FOAF.name, text(f"Clerk {number}"))),
        "license": lambda: site.alter(unit, (DCTERMS.rights, text(f"Terms {number}"))),
        "reorder": lambda: site.alter(unit, (FG.order, integer(other))),
        "move": lambda: site.move(unit, target if may_move else None),
        "close": lambda: site.alter(unit, closure=Closure(DESCRIPTION, opens_on=in_two_days)),
        "hide": lambda: site.alter(unit, closure=Closure(DCTERMS.title, opens_on=in_two_days)),
        "open": lambda: site.alter(unit, without=[FG.closure]),
        "withdraw": lambda: site.withdraw(unit),
        "sleep": lambda: site.wait(days=2),
    }[action]()


ACTIONS = (
    "add retitle level credit rename license reorder move move move close close hide open withdraw sleep"
)
LISTS = [("oai_dc", ""), ("edm", ""), ("ead", ""), ("oai_dc", "fonds-A"), ("oai_dc", "level-file")]


def _assert_in_step(site, mirrors):
    view = site.stored.public_view()
    units = [unit for _, unit in view.walk(None)]
    expected = [
        units,
        [unit for unit in units if unit.values(FG.digitalObject) and unit.values(DCTERMS.title)],
        [unit for unit in units if not unit.values(DCTERMS.isPartOf)],
        [unit for unit in units if [*view.ancestors(unit.iri), unit.iri][0] == iri("A")],
        [unit for unit in units if unit.link(FG.level) == FG["level-file"]],
    ]
    for mirror, public in zip(mirrors, expected, strict=True):
        mirror.update()
        assert mirror.held.keys() == {slug_of(unit.iri) for unit in public}
        afresh = listed(site.client, mirror.prefix, set=mirror.spec)
        assert mirror.held == {record.slug: record.metadata for record in afresh if not record.deleted}


# Each example takes every action, in a random order and on random units.
@settings(max_examples=4, deadline=None, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
@given(st.randoms(use_true_random=True))
def test_an_incremental_harvester_ends_with_exactly_the_public_records(chance):
    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder), page_size=6)
        site.plant(*TREE, "A/A2/A21", "B/B1/B11", "C", "C/C1", "C/C1/C11")
        with site.changing() as change:
            change.put(CLERK)
            for slug in ("A11", "A21", "B11", "C11"):
                alter(change, slug, (DCTERMS.creator, CLERK.iri), SCAN)
        mirrors = [Mirror(site.client, *each) for each in LISTS]
        _assert_in_step(site, mirrors)
        ever_public = set(mirrors[0].held)
        for number, action in enumerate(chance.sample(ACTIONS.split(), len(ACTIONS.split()))):
            _step(site, action, chance.randrange(100), chance.randrange(100), number)
            ever_public |= {slug_of(unit.iri) for _, unit in site.stored.public_view().walk(None)}
            if chance.random() < 0.4:
                _assert_in_step(site, mirrors)
        _assert_in_step(site, mirrors)
        answers = everything(site)
        assert {record.slug for record in answers[0]} == ever_public
        site.stored.rebuild()
        assert everything(site) == answers
