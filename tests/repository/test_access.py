"""What the public may see, as changes come and days pass."""

import tempfile
from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fondsgraph
from repository.archive import Archive
from tests.repository.finding_aids import c, codes, deliver, ead, edit, iris, outline, statements

AGENT = "<origination><persname>{}</persname></origination>"


def public_text(archive):
    return str(statements(archive, public=True))


def test_closing_a_public_unit_hides_its_subtree_and_its_agent(archive):
    def delivery(internal):
        return ead(
            c("Open"), c("SECRET", c("SECRET too", did=AGENT.format("SECRET person")), internal=internal)
        )

    deliver(archive, delivery(False))
    closed = iris(archive)["SECRET too"]
    assert "SECRET person" in public_text(archive)
    deliver(archive, delivery(True))
    assert "SECRET" not in public_text(archive)
    assert closed not in public_text(archive)
    assert archive.query("SELECT ?n { ?u a fg:Unit ; fg:children/fg:childCount ?n }", public=True) == [
        {"n": "1"}
    ]
    assert archive.query(f"ASK {{ <{closed}> fg:goneAt ?time }}")


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { GRAPH ?g { ?s ?p ?o } }",
        "SELECT * FROM fg:staff { ?s dcterms:title ?o }",
        "SELECT * FROM NAMED fg:staff { GRAPH fg:staff { ?s ?p ?o } }",
    ],
)
def test_a_public_query_cannot_name_the_staff_graph(archive, query):
    deliver(archive, ead(c("SECRET", internal=True)))
    assert "SECRET" not in str(archive.query(query, public=True))


def test_a_closure_ends_on_its_day(archive):
    deliver(archive, ead(c("Later", c("Below"), code="1")))
    closure = 'fg:closure [ fg:closes fg:WholeUnit ; fg:opensOn "2990-05-01"^^xsd:date ]'
    edit(archive, "1", ('dcterms:title "Later"', f'dcterms:title "Later" ; {closure}'))

    def public_units_on(*day):
        return len([*Archive(archive.path, lambda: datetime(*day, tzinfo=UTC)).public_view().walk(None)])

    assert public_units_on(2990, 4, 30) == 1
    assert public_units_on(2990, 5, 1) == 3


@pytest.mark.parametrize("format", ["package", "ead", "turtle"])
def test_an_inherited_closure_holds_in_another_archive(archive, second_archive, tmp_path, format):
    deliver(archive, ead(c("Closed", c("SECRET", code="inner"), internal=True)))
    (tmp_path / "out").mkdir()
    exported = archive.export("inner", tmp_path / "out", format=format)
    assert second_archive.ingest(exported.path).ok
    assert outline(second_archive) == ["SECRET"]
    assert "SECRET" not in public_text(second_archive)


def test_a_format_that_cannot_state_a_closure_leaves_it_out(archive, tmp_path):
    deliver(archive, ead(c("Open"), c("SECRET", code="s", internal=True)))
    report = archive.export("F", tmp_path / "dc.xml", format="dc")
    assert "closed-left-out" in codes(report)
    assert "SECRET" not in report.path.read_text()
    with pytest.raises(fondsgraph.FondsgraphError, match="--include-closed"):
        archive.export("s", tmp_path / "dc.xml", format="dc")
    assert (
        "SECRET"
        in archive.export("F", tmp_path / "dc.xml", format="dc", include_closed=True).path.read_text()
    )


# A component is its number, whether it is internal, its creator and its children.
components = st.recursive(
    st.just([]),
    lambda inner: st.lists(st.tuples(st.integers(0, 7), st.booleans(), st.integers(0, 2), inner), max_size=3),
    max_leaves=6,
)


def written(tree):
    return [
        c(
            f"T{n}",
            *written(below),
            code=f"c{n}" if n % 2 else "",
            internal=closed,
            did=AGENT.format(f"P{who}"),
        )
        for n, closed, who, below in tree
    ]


def expected(tree, depth=1, public=False):
    for n, closed, who, below in tree:
        if not (public and closed):
            yield "  " * depth + f"T{n}", f"P{who}"
            yield from expected(below, depth + 1, public)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.lists(components, min_size=2, max_size=4))
def test_any_run_of_deliveries_ends_as_the_last_says_and_as_a_rebuild_does(deliveries):
    with tempfile.TemporaryDirectory() as folder:
        archive = fondsgraph.create(Path(folder, "archive"))
        for tree in deliveries:
            assert deliver(archive, ead(*written(tree)), replace=True).status != "refused"
            for public in (False, True):
                units = [*expected(tree, public=public)]
                assert outline(archive, public=public)[1:] == [line for line, _ in units]
            people = archive.query("SELECT ?name { ?agent a foaf:Person ; foaf:name ?name }", public=True)
            assert {row["name"] for row in people} == {name for _, name in units}
        assert deliver(archive, ead(*written(deliveries[-1])), replace=True).status == "unchanged"
        before = statements(archive), statements(archive, public=True)
        archive.rebuild()
        assert (statements(archive), statements(archive, public=True)) == before
