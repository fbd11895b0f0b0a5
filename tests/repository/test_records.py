"""Many records read at once are those that are read one by one."""

from repository.records import stored_record, stored_records
from tests.reference import SHARED, needs_shared
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import stored


@needs_shared
def test_records_read_together(archive, monkeypatch):
    monkeypatch.setattr("repository.records._AT_ONCE", 40)
    archive.ingest(SHARED / "samples")
    awkward = '<odd><p>Tab&#9;"quote" \\ </p><p>007</p></odd><odd audience="internal"><p>1.50</p></odd>'
    deliver(archive, ead(c("true", more=awkward), c("Closed", internal=True)))
    whole = stored(archive).staff_view().graph
    iris = sorted({q.subject for q in whole.match(None, None, None) if "#" not in q.subject.value}, key=str)
    assert len(iris) > 100
    for graph in (whole, stored(archive).public_view().graph):
        for derived in (True, False):
            together = [r and set(r.statements) for r in stored_records(graph, iris, derived=derived)]
            alone = [stored_record(graph, iri, derived=derived) for iri in iris]
            assert together == [r and set(r.statements) for r in alone]
    assert None in together
