import csv

import pytest

from crosswalks.registry import detect, format_named
from ontology.checks import check_holdings
from ontology.findings import FondsgraphError
from ontology.graph import holdings_triples, read_holdings
from ontology.terms import FG
from tests.ead.aids import again, codes, facts, losses, without_layouts, write
from tests.reference import CORPUS, needs_shared, schema_errors

pytestmark = needs_shared


def expected(*folders):
    if not CORPUS.is_dir():
        return []
    with (CORPUS / "expected.tsv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["path"].startswith(folders)]
    return [pytest.param(row, id=row["path"]) for row in rows]


def small(rows):
    return [row for row in rows if int(row.values[0]["bytes"]) < 100_000]


def read(row, job):
    return format_named("ead").read(CORPUS / row["path"], job)


@pytest.mark.parametrize("row", expected("ead2002/", "apeead/"))
def test_nothing_is_lost_and_the_export_is_valid(row, job):
    assert detect(CORPUS / row["path"]).name == "ead"
    holdings = read(row, job)
    assert len(list(holdings.units())) == int(row["units"])
    assert check_holdings(holdings) == []
    if int(row["units"]) < 1000:
        holdings = read_holdings(holdings_triples(holdings), job.base)
    export = write(holdings, job)
    totals, lines = losses(CORPUS / row["path"], export)
    assert lines == []
    assert row["schema_valid"] == "no" or totals["words moved"] <= totals["words"] / 100
    assert schema_errors("ead2002/ead.xsd", export) == []


@pytest.mark.parametrize("row", small(expected("ead2002/")))
def test_the_graph_alone_gives_valid_ead_with_the_same_values(row, job):
    holdings = without_layouts(read(row, job))
    assert schema_errors("ead2002/ead.xsd", write(holdings, job)) == []
    # These follow from attributes, or are supplied where the source had none.
    derived = (FG.sourceId, FG.edtf, FG.earliest, FG.latest, FG.findingAidId, FG.institutionCode)
    assert facts(again(holdings, job), *derived) == facts(holdings, *derived)


@pytest.mark.parametrize("row", expected("oai/", "ead-broken/fr_FRAN"))
def test_wrapped_or_in_the_wrong_namespace(row, job):
    assert detect(CORPUS / row["path"]).name == "ead"
    assert len(list(read(row, job).units())) == int(row["units"])
    assert ("ead-wrong-namespace" in codes(job.findings)) == ("broken" in row["path"])


def test_ill_formed_xml_is_refused_with_its_place(job):
    with pytest.raises(FondsgraphError, match="line 114, column"):
        format_named("ead").read(CORPUS / "ead-broken/vanderbilt_morris-wachs.xml", job)
