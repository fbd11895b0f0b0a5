"""The index follows the journal: after any change it answers as a new one would."""

import shutil

import pytest

from ontology.closures import DESCRIPTION, FILES, Closure
from ontology.iris import iri_of, slug_of
from ontology.terms import DCTERMS, FG, FOAF, text
from repository.edits import withdraw
from repository.search.index import open_finder
from repository.search.results import Search
from repository.search.schema import AGENT, CONCEPT, UNIT
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import alter, attach, file_path, stored

MADE = "<origination><persname>Reed, Tom</persname></origination>"
NOTE = "<scopecontent><p>About herons.</p></scopecontent>"
SEARCHES = [
    *(
        Search(words, kinds=(UNIT, AGENT, CONCEPT))
        for words in ("", "reed", "rush", "heron", "kingfisher", "leaf")
    ),
    *(Search(filters={"within": [slug]}) for slug in ("D", "E")),
]


def answers(archive, public=True):
    finder = open_finder(stored(archive), public=public)
    return [({hit.iri for hit in finder.hits(search)[1]}, finder.summary(search)) for search in SEARCHES]


def afresh(archive):
    shutil.rmtree(archive.path / "cache/search")
    return answers(archive)


@pytest.fixture
def diary(archive):
    deliver(
        archive,
        ead(c("Diary", c("Leaf", code="D-1", did=MADE, more=NOTE), code="D"), c("Envelope", code="E")),
    )
    attach(archive, "D-1", page_txt=b"A kingfisher. " * 400)
    return archive


def withdraw_diary(archive):
    with stored(archive).writer() as writer:
        withdraw(change := writer.change(), iri_of(archive.base_url, "D"))
        writer.commit(change, "A test's withdrawal")


def test_each_kind_of_change_is_caught_up(diary):
    (maker,) = stored(diary).public_view().find("D-1").links(DCTERMS.creator)
    file = file_path(diary, "page.txt").removeprefix("/id/")
    envelope = iri_of(diary.base_url, "E")
    changes = [
        lambda: alter(diary, slug_of(maker), (FOAF.name, text("Rush, Tom")), without=[FOAF.name]),
        lambda: alter(diary, "D", (DCTERMS.isPartOf, envelope), without=[DCTERMS.isPartOf]),
        lambda: alter(diary, file, closure=Closure(FILES)),
        lambda: alter(diary, file, without=[FG.closure]),
        lambda: alter(diary, "E", closure=Closure(FILES)),
        lambda: alter(diary, "D-1", closure=Closure(DCTERMS.description)),
        lambda: alter(diary, "F", closure=Closure(DESCRIPTION)),
        lambda: alter(diary, "F", without=[FG.closure]),
        lambda: withdraw_diary(diary),
    ]
    before = answers(diary)
    for number, change in enumerate(changes):
        change()
        after = answers(diary)
        assert after != before and after == afresh(diary), number
        before = after


def test_only_what_changed_is_indexed_again(diary):
    answers(diary)
    alter(diary, "E", (FG.note, text("Heron")))
    totals = set()
    open_finder(stored(diary), public=True, progress=lambda task, done, total: totals.add(total))
    assert totals == {2}  # The unit, and the journal entry itself.


@pytest.mark.parametrize("damaged", ["meta.json", "*.store", "*.term", "*.idx"])
def test_a_damaged_index_is_made_again(diary, damaged):
    expected = answers(diary)
    (path,) = (diary.path / "cache/search/public").glob(damaged)
    path.write_bytes(b"damaged")
    assert answers(diary) == expected


def test_an_index_of_another_history_is_not_believed(diary, second_archive):
    deliver(second_archive, ead(c("Heron", code="H")))
    attach(second_archive, "H", other_txt=b"Other")
    answers(diary)
    shutil.copytree(diary.path / "cache/search", second_archive.path / "cache/search")
    assert answers(second_archive) == afresh(second_archive)


def test_rebuild_remakes_the_index_and_drops_what_was_drawn_from_files(diary):
    expected = answers(diary), answers(diary, public=False)
    (diary.path / "cache/previews").mkdir()
    diary.rebuild()
    assert [path.name for path in (diary.path / "cache").glob("[sp]*/*/")] == ["public"]
    assert not (diary.path / "cache/previews").exists()
    assert (answers(diary), answers(diary, public=False)) == expected
