import csv
import io
import json
import zipfile

import pytest
import rdflib

from tests.cli import run
from tests.repository.finding_aids import c, deliver, ead, outline, statements

TITLES = "SELECT ?title { ?u a fg:Unit ; dcterms:title ?title } ORDER BY ?title"


@pytest.fixture
def filled(archive):
    deliver(archive, ead(c("წერილები", code="007"), c("Twin", code="x"), c("Twin", code="x", internal=True)))
    return archive


def test_ingest_reports_each_input_and_one_refusal_stops_no_other(archive, tmp_path):
    (tmp_path / "good.xml").write_text(ead(c("A")))
    (tmp_path / "bad.xml").write_text(ead(c("A")).replace("</dsc>", "\n</dcs>"))
    result = run("-a", archive.path, "ingest", tmp_path / "bad.xml", tmp_path / "good.xml", "--json")
    bad, good = json.loads(result.stdout)["inputs"]
    assert result.exit_code == 1
    assert (bad["status"], bad["findings"][0]["severity"]) == ("refused", "error")
    assert "line 2" in bad["findings"][0]["location"]
    assert (good["status"], good["format"], good["created"]) == ("ingested", "ead", 2)
    assert good["roots"] == ["http://127.0.0.1:8000/id/F"]


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["ingest", "nowhere.xml"], "nowhere.xml: There is no such file"),
        (["ingest", "noise.bin"], "no known format"),
        (["ingest", "empty.xml"], "empty"),
        (["ingest", "page.xml"], "<html>"),
        (["ingest", "noise.bin", "--format", "marc"], "Use one of"),
        (["ingest", "noise.bin", "--format", "ead"], "noise.bin"),
        (["ingest", "noise.bin", "--parent", "nothing"], "“nothing”"),
        (["export", "nothing", "-o", "out"], "“nothing”"),
        (["export", "x", "-o", "out"], "2 units have the code"),
        (["export", "F", "--format", "ead", "-o", "noise.bin/out.xml"], "noise.bin"),
        (["tree", "nothing"], "“nothing”"),
        (["query", "SELECT ?x {\n ?x ?y }"], "line 2"),
        (["query", "DELETE WHERE { ?s ?p ?o }"], "cannot change the archive"),
        (["query", "nowhere.rq"], "nowhere.rq"),
        (["query", "SELECT * " + "{" * 5000 + "}" * 5000], "Simplify"),
    ],
)
def test_bad_input_gets_a_message_and_changes_nothing(filled, tmp_path, monkeypatch, arguments, says):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "noise.bin").write_bytes(bytes(range(256)))
    (tmp_path / "empty.xml").touch()
    (tmp_path / "page.xml").write_text("<html/>")
    before = statements(filled)
    result = run("-a", filled.path, *arguments)
    assert result.exit_code == 1
    assert says in result.stderr
    assert statements(filled) == before
    assert not (tmp_path / "out").exists()


def test_wrong_usage_exits_2_and_a_missing_archive_1(tmp_path):
    assert run("export", "F").exit_code == 2
    assert run("nonsense").exit_code == 2
    result = run("-a", tmp_path, "tree")
    assert (result.exit_code, "fondsgraph init" in result.stderr) == (1, True)


def test_init_leaves_a_folder_with_files_alone(tmp_path):
    (tmp_path / "thesis.txt").touch()
    assert run("init", tmp_path).exit_code == 1
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.txt"]


def test_the_archive_comes_from_the_environment(filled, monkeypatch):
    monkeypatch.setenv("FONDSGRAPH_ARCHIVE", str(filled.path))
    assert run("tree", "007").stdout.startswith("007  წერილები")


def test_query_formats(filled, tmp_path):
    def query(*arguments, **keywords):
        return run("-a", filled.path, "query", *arguments, **keywords).stdout

    (tmp_path / "q.rq").write_text(TITLES, encoding="utf-16")
    assert query(tmp_path / "q.rq").split() == ["title", "--------", "Papers", "Twin", "Twin", "წერილები"]
    assert len([*csv.DictReader(io.StringIO(query("-", "--format", "csv", "--public", input=TITLES)))]) == 3
    assert len(rdflib.query.Result.parse(io.StringIO(query(TITLES, "--format", "json")), format="json")) == 4
    graph = rdflib.Graph().parse(
        data=query("CONSTRUCT WHERE { ?u dcterms:identifier ?code }"), format="turtle"
    )
    assert rdflib.Literal("007") in graph.objects()
    assert query("ASK { ?u a fg:Unit }") == "true\n"


def test_the_rdflib_graph_reads_and_cannot_write(filled):
    graph = filled.graph(public=True)
    assert sorted(map(str, graph.objects(None, rdflib.DCTERMS.title))) == ["Papers", "Twin", "წერილები"]
    assert [str(row.title) for row in graph.query(TITLES)] == ["Papers", "Twin", "წერილები"]
    bound = graph.query("SELECT ?u { ?u dcterms:identifier ?c }", initBindings={"c": rdflib.Literal("007")})
    assert [str(row.u) for row in bound] == ["http://127.0.0.1:8000/id/007"]
    assert len(rdflib.Graph().parse(data=graph.serialize(format="nt"), format="nt")) == len(graph)
    with pytest.raises(rdflib.graph.ModificationException):
        graph.remove((None, None, None))


def test_a_zip_of_finding_aids_and_other_files(archive, tmp_path):
    with zipfile.ZipFile(tmp_path / "lot.zip", "w") as lot:
        lot.writestr("lot/one.xml", ead(title="One"))
        lot.writestr("lot/more/two.xml", ead(title="Two", code="G"))
        lot.writestr("lot/README.txt", "Two lists, sent in May")
        lot.writestr("__MACOSX/lot/._one.xml", b"\0\5\26\7")
    report = archive.ingest(tmp_path / "lot.zip")
    assert [each.path.rpartition("lot.zip")[2] for each in report.inputs] == [
        "/lot/more/two.xml",
        "/lot/one.xml",
    ]
    assert [f.code for f in report.inputs[-1].findings if "README.txt" in f.location] == ["files-skipped"]
    assert outline(archive) == ["Two", "One"]


def test_a_zip_that_leads_outside_is_refused_with_every_entry_named(archive, tmp_path):
    link = zipfile.ZipInfo("link")
    link.external_attr = 0o120777 << 16
    with zipfile.ZipFile(tmp_path / "bad.zip", "w") as bad:
        for entry in ("aid.xml", "../up.xml", "/root.xml", "..\\back.xml", link):
            bad.writestr(entry, ead())
    (report,) = archive.ingest(tmp_path / "bad.zip").inputs
    assert [finding.location for finding in report.findings] == [
        "../up.xml",
        "/root.xml",
        "../back.xml",
        "link",
    ]
    assert outline(archive) == []


def test_validate_and_convert_need_no_archive(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "aid.xml").write_text(ead(c("A")))
    assert json.loads(run("validate", "aid.xml", "--json").stdout)["valid"]
    assert run("validate", "aid.xml", "--profile", "georgia").exit_code == 1
    assert run("convert", "aid.xml", "-o", "out").exit_code == 0
    assert 'OAISPACKAGETYPE="SIP"' in (tmp_path / "out/F/root.xml").read_text()
    again = run("convert", "aid.xml", "-o", "out")
    assert (again.exit_code, "exists already" in again.stderr) == (1, True)
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["F"]
