"""A new delivery of a finding aid that the archive holds."""

import pytest

from tests.repository.finding_aids import c, codes, deliver, ead, edit, iris, outline

SCOPE = "<scopecontent><p>{}</p></scopecontent>"


def test_the_same_result_from_other_bytes_is_unchanged(archive):
    deliver(archive, ead(c("A"), c("B")))
    report = deliver(archive, "<?xml version='1.0'?>\n<!-- again -->\n" + ead(c("A"), "\n", c("B")))
    assert (report.status, report.created, report.updated) == ("unchanged", 0, 0)
    assert len(list(archive.path.glob("journal/*/*"))) == 1


def test_inserting_a_sibling_touches_no_other_unit(archive):
    deliver(archive, ead(c("A"), c("B"), c("C")))
    before = iris(archive)
    report = deliver(archive, ead(c("New"), c("A"), c("Between"), c("B"), c("C")))
    assert (report.created, report.updated) == (2, 0)
    assert outline(archive) == ["Papers", "  New", "  A", "  Between", "  B", "  C"]
    assert before.items() <= iris(archive).items()


def test_siblings_that_read_alike_are_told_apart_by_their_children(archive):
    deliver(archive, ead(c("Letters", c("1901")), c("Letters", c("1902"))))
    before = [line.iri for line in archive.tree()]
    report = deliver(archive, ead(c("Letters", c("1900")), c("Letters", c("1901")), c("Letters", c("1902"))))
    after = [line.iri for line in archive.tree()]
    assert (report.created, report.updated) == (2, 0)
    assert after[:1] + after[3:] == before


def test_a_retitled_unit_with_no_code_is_a_new_version(archive):
    deliver(archive, ead(c("A"), c("Leters"), c("C")))
    before = iris(archive)
    report = deliver(archive, ead(c("A"), c("Letters"), c("C")))
    assert (report.created, report.updated) == (0, 1)
    assert iris(archive)["Letters"] == before["Leters"]
    (version,) = archive.query(
        "SELECT * { ?v a fg:EarlierVersion ; dcterms:isVersionOf ?u ; fg:snapshot ?s }"
    )
    assert version["u"] == before["Leters"]
    assert "Leters" in version["s"]
    assert not archive.query('ASK { ?u dcterms:title ?t FILTER(STR(?t) = "Leters") }')


def test_another_code_in_the_same_place_is_another_unit(archive):
    deliver(archive, ead(c("A", code="1")))
    report = deliver(archive, ead(c("B", code="2")))
    assert (report.created, report.updated) == (1, 0)
    assert "unit-missing" in codes(report)


def test_a_supplier_moves_and_reorders_units(archive):
    deliver(archive, ead(c("S1", c("A", code="a"), c("B", code="b")), c("S2")))
    before = iris(archive)
    deliver(archive, ead(c("S2", c("B", code="b")), c("S1", c("A", code="a"))))
    assert outline(archive) == ["Papers", "  S2", "    B", "  S1", "    A"]
    assert iris(archive) == before


def test_missing_units_are_kept_then_withdrawn_then_restored(archive):
    whole, shorter = ead(c("A"), c("B", c("B1"))), ead(c("A"))
    deliver(archive, whole)
    before = iris(archive)
    kept = deliver(archive, shorter)
    assert (kept.status, codes(kept), iris(archive)) == ("unchanged", {"unit-missing"}, before)
    replaced = deliver(archive, shorter, replace=True)
    assert (replaced.withdrawn, outline(archive)) == (2, ["Papers", "  A"])
    assert archive.query("SELECT (COUNT(*) AS ?n) { ?u a fg:Unit }") == [{"n": "2"}]
    assert archive.query(f"ASK {{ ?e a eventType:del ; prov:used <{before['B1']}> }}")
    assert deliver(archive, whole).created == 0
    assert iris(archive) == before


@pytest.mark.parametrize(
    "other", [{"title": "Other"}, {"eadid": "aid-2"}, {"agency": "XX-Two"}, {"code": "G"}]
)
def test_a_finding_aid_is_known_by_four_things(archive, other):
    first = deliver(archive, ead(c("A")))
    second = deliver(archive, ead(c("A"), **other))
    assert (second.created, second.updated) == (2, 0)
    assert second.roots != first.roots


def test_update_and_as_new_overrule_that(archive):
    first = deliver(archive, ead(c("A")))
    renamed = ead(c("A"), title="Records")
    report = deliver(archive, renamed, update="F")
    assert (report.roots, report.created, report.updated) == (first.roots, 0, 1)
    assert deliver(archive, renamed).status == "unchanged"
    assert deliver(archive, renamed, as_new=True).created == 2
    assert deliver(archive, renamed).roots == first.roots


def test_a_part_delivered_under_a_parent_outlasts_a_replacing_delivery(archive):
    deliver(archive, ead(c("A", code="F-1")))
    part = ead(c("P1"), title="Part", code="P", eadid="part")
    assert deliver(archive, part, parent="F-1").created == 2
    assert deliver(archive, part, parent="F-1").status == "unchanged"
    assert deliver(archive, ead(c("A", code="F-1")), replace=True).status == "unchanged"
    assert outline(archive) == ["Papers", "  A", "    Part", "      P1"]


def test_an_edit_stands_and_a_conflict_is_reported(archive):
    deliver(archive, ead(c("Leters", code="1", more=SCOPE.format("First"))))
    edit(archive, "1", ('"Leters"', '"Letters"'))
    report = deliver(archive, ead(c("Leters", code="1", more=SCOPE.format("Second"))))
    assert (report.updated, codes(report), outline(archive)) == (1, set(), ["Papers", "  Letters"])
    assert archive.query("SELECT ?d { ?u dcterms:description ?d }") == [{"d": "Second"}]
    again = ead(c("Post", code="1", more=SCOPE.format("Second")))
    assert codes(deliver(archive, again)) == {"edit-conflict"}
    assert outline(archive) == ["Papers", "  Letters"]
    assert deliver(archive, again).status == "unchanged"


def test_an_archivists_move_stands(archive):
    delivery = ead(c("S1", c("A", code="a"), code="s1"), c("S2", code="s2"))
    deliver(archive, delivery)
    named = iris(archive)
    edit(archive, "F", (f"isPartOf <{named['S1']}>", f"isPartOf <{named['S2']}>"))
    assert deliver(archive, delivery, replace=True).status == "unchanged"
    assert outline(archive) == ["Papers", "  S1", "  S2", "    A"]


def test_a_supplier_lifts_its_own_closure_and_is_reported(archive):
    deliver(archive, ead(c("A", code="1", internal=True)))
    report = deliver(archive, ead(c("A", code="1")))
    assert codes(report) == {"closure-lifted"}
    assert outline(archive, public=True) == ["Papers", "  A"]


def test_a_supplier_never_lifts_an_archivists_closure(archive):
    deliver(archive, ead(c("S", c("A", code="a"), code="s")))
    edit(archive, "s", ('dcterms:title "S"', 'dcterms:title "S" ; fg:closure [ fg:closes fg:WholeUnit ]'))
    for series in (c("S", c("A", code="a"), code="s", internal=True), c("S", c("A", code="a"), code="s")):
        deliver(archive, ead(series))
        assert outline(archive, public=True) == ["Papers"]
    moved_out = deliver(archive, ead(c("S", code="s"), c("A", code="a")))
    assert "move-conflict" in codes(moved_out)
    assert outline(archive, public=True) == ["Papers"]


def test_an_old_export_does_not_undo_later_changes(archive, tmp_path):
    deliver(archive, ead(c("A", code="1")))
    old = archive.export("F", tmp_path / "old.ttl", format="turtle").path
    deliver(archive, ead(c("A, corrected", code="1", internal=True)))
    assert archive.ingest(old).inputs[0].status == "unchanged"
    assert outline(archive, public=True) == ["Papers"]


def test_a_dry_run_reports_and_changes_nothing(archive, tmp_path):
    (tmp_path / "aid.xml").write_text(ead(c("A")))
    report = archive.ingest(tmp_path / "aid.xml", tmp_path / "aid.xml", dry_run=True)
    assert [(each.status, each.created) for each in report.inputs] == [("ingested", 2), ("unchanged", 0)]
    assert outline(archive) == []
    assert not [path for name in ("journal", "files") for path in (archive.path / name).iterdir()]
