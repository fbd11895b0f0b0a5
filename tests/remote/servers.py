"""Real SPARQL servers on 127.0.0.1, each with a folder of its own."""

import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import requests
from requests.auth import HTTPDigestAuth

# What a new Virtuoso database has.
CREDENTIALS = {"FONDSGRAPH_GRAPH_USER": "dba", "FONDSGRAPH_GRAPH_PASSWORD": "dba"}
_VIRTUOSO_INI = """\
[Database]
DatabaseFile = virtuoso.db
ErrorLogFile = virtuoso.log
LockFile = virtuoso.lck
TransactionFile = virtuoso.trx
xa_persistent_file = virtuoso.pxa
[TempDatabase]
DatabaseFile = temp.db
TransactionFile = temp.trx
[Parameters]
ServerPort = 127.0.0.1:{sql_port}
DisableUnixSocket = 1
NumberOfBuffers = 40000
MaxDirtyBuffers = 30000
[HTTPServer]
ServerPort = 127.0.0.1:{port}
ServerThreads = 20
MaxKeepAlives = 20
KeepAliveTimeout = 10
[SPARQL]
ResultSetMaxRows = 10000
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Embedded:
    name, urls = "embedded", {}


class _Server:
    def __init__(self, folder):
        self.folder, self.port, self._process = folder, free_port(), None
        addresses = (f"http://127.0.0.1:{self.port}/{path}" for path in self.paths)
        self.urls = dict(zip(("query_url", "update_url", "graph_store_url"), addresses, strict=True))
        self._session = requests.Session()
        self._session.trust_env, self._session.auth = False, HTTPDigestAuth(*CREDENTIALS.values())

    def start(self):
        if self._process:
            return None
        with (self.folder / "output").open("ab") as output:
            self._process = subprocess.Popen(self.command(), cwd=self.folder, stdout=output, stderr=output)
        deadline = time.monotonic() + 120
        while self._process.poll() is None and time.monotonic() < deadline:
            try:
                return self.select("SELECT (1 AS ?one) {}")
            except requests.RequestException:
                time.sleep(0.05)
        self.kill()
        raise RuntimeError((self.folder / "output").read_text())

    def kill(self):
        if self._process:
            self._process.kill()
            self._process.wait()
        self._process = None

    @contextmanager
    def suspended(self):
        self._process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self._process.send_signal(signal.SIGCONT)

    def select(self, sparql):
        """Asked directly, as the server's administrator would. The first value of each row."""
        accepted = {"Accept": "application/sparql-results+json"}
        response = self._session.post(self.urls["query_url"], {"query": sparql}, headers=accepted)
        response.raise_for_status()
        return [next(iter(row.values()))["value"] for row in response.json()["results"]["bindings"]]

    def update(self, sparql):
        self._session.post(self.urls["update_url"], {"update": sparql}).raise_for_status()


class Oxigraph(_Server):
    name, paths = "oxigraph", ("query", "update", "store")
    program = shutil.which("oxigraph", path=str(Path(sys.executable).parent))

    def command(self):
        return [
            self.program,
            "serve",
            "--location",
            "store",
            "--bind",
            f"127.0.0.1:{self.port}",
            "--timeout-s",
            "20",
        ]


class Virtuoso(_Server):
    name, paths = "virtuoso", ("sparql", "sparql-auth", "sparql-graph-crud-auth")
    program = shutil.which("virtuoso-t")

    def command(self):
        (self.folder / "virtuoso.lck").unlink(missing_ok=True)
        (self.folder / "virtuoso.ini").write_text(_VIRTUOSO_INI.format(port=self.port, sql_port=free_port()))
        return [self.program, "+foreground", "+configfile", "virtuoso.ini"]
