"""Naming a server, being let in, moving there and back, and sharing it."""

import base64
import gc
import itertools
import shutil
import socket
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import requests

import fondsgraph
from ontology.findings import FondsgraphError
from repository.archive import Archive
from repository.remote.client import Client
from tests.cli import run
from tests.objects.emulator import ENVIRONMENT, Emulator
from tests.reference import PROJECT
from tests.remote.material import SECRET, graph_names, held_by, made_on, papers, quads_of
from tests.remote.servers import Embedded
from tests.repository.finding_aids import c, deliver, ead, outline
from tests.web.harbour import BASE

PASSWORD = "dummy-password"


def flags(urls):
    return [part for name, url in urls.items() for part in ("--" + name.replace("_", "-"), url)]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    archive = made_on(Embedded, tmp_path_factory.mktemp("samples"))
    assert archive.ingest(sorted((PROJECT / "data/deliveries").glob("0*"))).ok
    return archive.path


def test_an_archive_moves_there_and_back_with_the_same_statements_and_exports(samples, server, tmp_path):
    def contents(archive, name):
        tops = [line.iri for line in archive.tree(depth=0, public=True)]
        paths = [
            archive.export(top, tmp_path / f"{name}{n}.ttl", format="turtle").path
            for n, top in enumerate(tops)
        ]
        return quads_of(archive), [path.read_text() for path in paths], archive.status(limit=100)

    settings, expected = samples / "fondsgraph.toml", contents(fondsgraph.open(samples), "embedded")
    embedded = settings.read_text()
    settings.write_text(embedded + "[graph]\n" + "".join(f'{k} = "{v}"\n' for k, v in server.urls.items()))
    try:
        # A snapshot is kept for as long as a reader has it open.
        gc.collect()
        assert run("-a", samples, "rebuild").exit_code == 0
        assert not list(samples.glob("cache/**/*.sst"))
        assert contents(fondsgraph.open(samples), "there") == expected
    finally:
        settings.write_text(embedded)
    assert run("-a", samples, "rebuild").exit_code == 0
    assert quads_of(fondsgraph.open(samples)) == expected[0]


def test_a_purge_leaves_nothing_on_the_server_and_disturbs_nobody_else(server, remote, tmp_path):
    neighbour = made_on(server, tmp_path, "neighbour")
    server.update(f'INSERT DATA {{ GRAPH <urn:theirs> {{ <{BASE}id/F-2> <urn:p> "theirs" }} }}')
    deliver(neighbour, papers(title="Other papers"))
    deliver(remote, papers())
    remote.edit("F-3", {"title": f"{SECRET} " + "x" * 600_000})
    theirs = held_by(server, neighbour)
    assert SECRET in held_by(server, remote) and "Other papers" not in "".join(quads_of(remote))
    remote.withdraw("F-3", why="Ordered")
    remote.purge("F-3", why="Ordered")
    left = held_by(server, remote)
    assert SECRET not in left and len(left) < 100_000 and len(graph_names(server, remote)) == 4
    assert not [
        path for path in remote.path.rglob("*") if path.is_file() and SECRET.encode() in path.read_bytes()
    ]
    assert held_by(server, neighbour) == theirs
    assert server.select("SELECT ?o FROM <urn:theirs> { ?s ?p ?o }") == ["theirs"]


def test_requests_do_not_grow_with_the_units(oxigraph, tmp_path, monkeypatch):
    archive, asked, answer = made_on(oxigraph, tmp_path), [], Client.answer
    monkeypatch.setattr(Client, "answer", lambda *given, **named: asked.append(1) or answer(*given, **named))
    named = "<controlaccess><persname>Writer {}</persname></controlaccess>".format
    aid = ead(*(c(f"File {n}", c(f"Letter {n}", more=named(n)), code=f"F-{n}") for n in range(300)))
    for work in (
        lambda: deliver(archive, aid),
        lambda: deliver(archive, aid),
        lambda: archive.search("letter", public=True),
        lambda: fondsgraph.open(archive.path).export("F", tmp_path / "f.ttl", format="turtle"),
        lambda: archive.close("F", ground="Personal data"),
    ):
        asked.clear()
        work()
        assert 0 < len(asked) < 150


def test_two_machines_share_a_bucket_and_a_server(oxigraph, tmp_path, monkeypatch):
    for name, value in ENVIRONMENT.items():
        monkeypatch.setenv(name, value)
    s3 = Emulator()
    try:
        one = fondsgraph.create(tmp_path / "one", **oxigraph.urls, **s3.new_place())
        (tmp_path / "other").mkdir()
        other = fondsgraph.open(Path(shutil.copy(one.path / "fondsgraph.toml", tmp_path / "other")).parent)
        deliver(one, papers())
        generation = graph_names(oxigraph, one)
        other.close("F-1", ground="Personal data")
        one.edit("F-2", {"title": "Day book"})
        assert outline(other, public=True) == outline(one, public=True) == ["Papers", "  Day book"]
        assert graph_names(oxigraph, one) == generation
    finally:
        s3.stop()


def test_a_follower_cannot_write(oxigraph, tmp_path):
    follower = Archive(made_on(oxigraph, tmp_path).path, cache=tmp_path / "own", follows=True)
    with pytest.raises(FondsgraphError, match="read-only"), follower.writer():
        pass


@pytest.mark.parametrize(
    ("changed", "said"),
    [
        ({"update_url": ""}, "Give update_url too. [bad-settings]"),
        ({"query_url": "127.0.0.1:{port}/query"}, "must be an http or https address"),
        ({"query_url": "http://127.0.0.1:port/"}, "must be an http or https address"),
        ({"query_url": f"http://me:{PASSWORD}@127.0.0.1:{{port}}/"}, "must not hold a user or a password"),
        ({"query_url": "http://127.0.0.1:{deaf}/"}, "[graph-unavailable]"),
        ({"graph_store_url": "{query_url}/nothing"}, "[graph-refused]"),
    ],
)
def test_init_tries_the_addresses_before_it_writes(oxigraph, tmp_path, changed, said):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        known = {"deaf": deaf.getsockname()[1], "port": oxigraph.port, **oxigraph.urls}
        urls = oxigraph.urls | {name: url.format(**known) for name, url in changed.items()}
        result = run("init", tmp_path / "a", *flags(urls))
    assert result.exit_code == 1 and said in result.stderr and PASSWORD not in result.stderr
    assert not (tmp_path / "a").exists()


def test_addresses_of_two_servers_are_refused(oxigraph, virtuoso, tmp_path):
    mixed = virtuoso.urls | {"graph_store_url": oxigraph.urls["graph_store_url"]}
    assert "addresses of one dataset" in run("init", tmp_path / "a", *flags(mixed)).stderr


@pytest.mark.parametrize(
    "line", [f'password = "{PASSWORD}"', "timeout_seconds = 0", 'timeout_seconds = "long"']
)
def test_bad_settings_are_refused(oxigraph, tmp_path, line):
    archive = made_on(oxigraph, tmp_path)
    with (archive.path / "fondsgraph.toml").open("a") as settings:
        settings.write(line)
    said = run("-a", archive.path, "tree").stderr
    assert "[bad-settings]" in said and line.split()[0] in said and PASSWORD not in said


def test_an_address_that_may_not_write_is_not_taken_for_an_outage(virtuoso, tmp_path):
    urls = virtuoso.urls | {"update_url": virtuoso.urls["query_url"]}
    with pytest.raises(FondsgraphError, match=r"does not let this user write.*graph-credentials"):
        fondsgraph.create(tmp_path / "archive", **urls)


def test_a_wrong_password_is_refused_by_digest(virtuoso, tmp_path, monkeypatch):
    monkeypatch.setenv("FONDSGRAPH_GRAPH_PASSWORD", PASSWORD)
    said = run("init", tmp_path / "a", *flags(virtuoso.urls)).stderr
    assert "[graph-credentials]" in said and PASSWORD not in said


@contextmanager
def in_front_of(server, respond):
    """A proxy's addresses. `respond` gets the request's headers and the answer, and may replace that."""
    session = requests.Session()
    session.trust_env = False

    class Proxy(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            headers = {name: self.headers[name] for name in ("Accept", "Content-Type")}
            answer = session.post(f"http://127.0.0.1:{server.port}{self.path}", body, headers=headers)
            status, added, content = respond(self.headers, answer) or (answer.status_code, {}, answer.content)
            self.send_response(status)
            for name, value in added.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.01]).start()
        try:
            yield {k: url.replace(str(server.port), str(proxy.server_port)) for k, url in server.urls.items()}
        finally:
            proxy.shutdown()


@pytest.mark.parametrize(
    ("variable", "wanted"),
    [
        ("PASSWORD", "Basic " + base64.b64encode(f"dba:{PASSWORD}".encode()).decode()),
        ("TOKEN", f"Bearer {PASSWORD}"),
    ],
)
def test_basic_and_bearer_credentials(oxigraph, tmp_path, monkeypatch, variable, wanted):
    def guard(headers, _):
        return headers["Authorization"] != wanted and (401, {"WWW-Authenticate": wanted.split()[0]}, b"")

    with in_front_of(oxigraph, guard) as urls:
        assert "[graph-credentials]" in run("init", tmp_path / "a", *flags(urls)).stderr
        monkeypatch.setenv(f"FONDSGRAPH_GRAPH_{variable}", PASSWORD)
        archive = fondsgraph.create(tmp_path / "a", **urls)
        deliver(archive, papers())
        assert len(outline(archive)) == 6
    assert PASSWORD not in (archive.path / "fondsgraph.toml").read_text()


def test_a_result_that_is_cut_is_never_taken_for_the_whole(oxigraph, tmp_path):
    turns = itertools.count()

    def in_no_steady_order(_, answer):
        head, *rows = answer.content.removesuffix(b"</results></sparql>").split(b"<result>")
        if len(rows) < 3:
            return None
        some = b"".join(b"<result>" + row for row in rows[:3][:: -1 if next(turns) % 2 else 1])
        return 200, {"X-SPARQL-MaxRows": "3"}, head + some + b"</results></sparql>"

    faults = []
    with in_front_of(oxigraph, lambda *given: faults and faults[0](*given)) as urls:
        archive = fondsgraph.create(tmp_path / "a", **urls)
        deliver(archive, papers())
        for fault, code in (
            (in_no_steady_order, "result-cut"),
            (lambda _, answer: (200, {"X-SQL-State": "S1TAT"}, answer.content), "result-cut"),
            (lambda _, answer: (200, {}, answer.content[:-12]), "graph-unavailable"),
        ):
            faults[:] = [fault]
            with pytest.raises(FondsgraphError, match=code):
                archive.query("SELECT * { ?s ?p ?o }")
