"""Response times of the served site at 100,000 units, and the SPARQL endpoint beside Oxigraph alone.

python -m bench.site [ARCHIVE]

The archive is the corpus of real finding aids, taken in as often as needed, and one list of 13,000 siblings.
It is built in ARCHIVE, if that is named and not there yet, and is otherwise temporary.
"""

import os
import random
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from itertools import takewhile
from pathlib import Path
from statistics import median, quantiles
from urllib.parse import urlencode, urlsplit

from pyoxigraph import NamedNode, QueryResultsFormat, QuerySolutions

import fondsgraph
from bench.ingest import CORPUS
from ontology.iris import slug_of
from ontology.terms import DCTERMS, FG, RDF
from repository.archive import Archive
from repository.records import subjects_of
from repository.search.index import open_finder
from repository.search.words import WORD
from repository.view import View
from web.paging import PAGE_SIZE

UNITS, SIBLINGS, SAMPLES = 100_000, 13_000, 400
TARGET_MS, ENDPOINT_TARGET_MS = 50, 5
HOG = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f }"


def build(folder: Path) -> None:
    if not CORPUS.is_dir():
        sys.exit(f"{CORPUS} is not there. Name an archive that this script has built.")
    archive, wide = fondsgraph.create(folder), folder / "wide.xml"
    did = "<did><unitid>W-{0}</unitid><unittitle>Letter {0}</unittitle><unitdate>{1}</unitdate></did>"
    items = "".join(f'<c level="item">{did.format(n, 1800 + n % 200)}</c>' for n in range(1, SIBLINGS + 1))
    top = "<did><unitid>W</unitid><unittitle>Invented letters</unittitle></did>"
    wide.write_text(f'<ead><eadheader/><archdesc level="fonds">{top}<dsc>{items}</dsc></archdesc></ead>')
    archive.ingest(wide)
    while len(units_of(Archive(folder).public_view())) < UNITS:
        archive.ingest(CORPUS, as_new=True)


def units_of(view: View) -> list[NamedNode]:
    return sorted(subjects_of(view.graph, RDF.type, FG.Unit), key=str)


@contextmanager
def served(folder: Path) -> Iterator[tuple[int, int]]:
    """The port and the process id."""
    command = [sys.executable, "-m", "fondsgraph", "-a", str(folder), "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield urlsplit(server.stdout.readline().split()[1]).port or 0, server.pid
        finally:
            server.terminate()


def fetcher(port: int, expected: int = 200) -> Callable[[str], None]:
    connection = HTTPConnection("127.0.0.1", port)

    def fetch(path: str) -> None:
        connection.request("GET", path)
        response = connection.getresponse()
        response.read()
        if response.status != expected:
            sys.exit(f"{path} answered {response.status}.")

    return fetch


class Stopwatch:
    """Elapsed time, and the processor time of this process, the server and its workers. It needs Linux."""

    def __init__(self, server: int) -> None:
        workers = subprocess.run(["pgrep", "-P", str(server)], capture_output=True, check=True).stdout.split()
        processes = [os.getpid(), server, *map(int, workers)]
        # What clock_getcpuclockid(3) gives, which Python does not wrap.
        self._clocks = [~process << 3 | 2 for process in processes]

    def _read(self) -> tuple[float, float]:
        return time.perf_counter(), sum(map(time.clock_gettime, self._clocks))

    def show(self, name: str, work: Callable[[str], object], cases: Iterable[str]) -> None:
        elapsed, worked = [], []
        for case in cases:
            before = self._read()
            work(case)
            after = self._read()
            elapsed.append(after[0] - before[0])
            worked.append(after[1] - before[1])
        print(f"{name:32} elapsed {spread(elapsed)}   processor {spread(worked)}", flush=True)


def spread(seconds: list[float]) -> str:
    return f"{median(seconds) * 1000:6.1f} /{quantiles(seconds, n=20)[-1] * 1000:6.1f}"


def searches(view: View, sample: list[NamedNode], chance: random.Random) -> list[str]:
    """One or two words from a unit's title, so that common words are asked for as often as they occur."""
    titles = (WORD.findall(unit.text(DCTERMS.title)) for iri in sample if (unit := view.record(iri)))
    typed = (
        " ".join(chance.sample(words, min(len(words), chance.choice((1, 2))))) for words in titles if words
    )
    return [f"/search?{urlencode({'q': words})}" for words in typed]


def measure_endpoint(
    watch: Stopwatch, view: View, fetch: Callable[[str], None], sample: list[NamedNode]
) -> None:
    def directly(sparql: str) -> None:
        results = view.graph.query(sparql)
        assert isinstance(results, QuerySolutions)
        results.serialize(format=QueryResultsFormat.JSON)

    queries = [f"SELECT ?property ?value {{ {iri} ?property ?value }}" for iri in sample]
    paths = [f"/sparql?{urlencode({'query': query})}" for query in queries]
    for query, path in zip(queries, paths, strict=True):
        directly(query)
        fetch(path)
    watch.show("small query, Oxigraph alone", directly, queries)
    watch.show("small query, /sparql", fetch, paths)


def measure_hogged(port: int, paths: list[str]) -> None:
    hog = f"/sparql?{urlencode({'query': HOG})}"
    hogs = [threading.Thread(target=fetcher(port, 503), args=[hog]) for _ in range(2)]
    fetch, elapsed = fetcher(port), []
    for thread in hogs:
        thread.start()
    for path in takewhile(lambda _: all(thread.is_alive() for thread in hogs), paths):
        start = time.perf_counter()
        fetch(path)
        elapsed.append(time.perf_counter() - start)
    print(f"{'unit pages, both workers hogged':32} elapsed {spread(elapsed)}")
    for thread in hogs:
        thread.join()


def measure(folder: Path) -> None:
    archive, chance = Archive(folder), random.Random(1)
    view = archive.public_view()
    units = units_of(view)
    start = time.process_time()
    open_finder(archive, public=True)
    indexing = time.process_time() - start
    print(f"{len(units):,} public units; the index caught up in {indexing:.0f} s of processor time")
    print(f"Median / 95th, in ms. Targets: {TARGET_MS} for a page, {ENDPOINT_TARGET_MS} added by /sparql.")
    sample, others = chance.sample(units, SAMPLES), chance.sample(units, SAMPLES)
    cases = {
        "unit pages, at random": [f"/id/{slug_of(iri)}" for iri in sample],
        "last page of 13,000 siblings": [f"/id/W?page={SIBLINGS // PAGE_SIZE}"] * 100,
        "last of 13,000 siblings": [f"/id/W-{SIBLINGS}"] * 100,
        "searches, with facets": searches(view, others, chance),
        "searches by year alone": [f"/search?from={1700 + 3 * n}" for n in range(100)],
        "home page": ["/"] * 100,
    }
    with served(folder) as (port, server):
        fetch = fetcher(port)
        for path in ("/", "/search?q=warm", "/id/W", "/sparql?query=ASK%7B%7D"):
            fetch(path)
        for name, paths in cases.items():
            Stopwatch(server).show(name, fetch, paths)
        measure_endpoint(Stopwatch(server), view, fetch, sample)
        measure_hogged(port, [f"/id/{slug_of(iri)}" for iri in others])


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        folder = Path(sys.argv[1] if len(sys.argv) > 1 else work)
        if not (folder / "fondsgraph.toml").is_file():
            build(folder)
        measure(folder)
    print(
        f"load on {os.cpu_count()} cores over the last minute, this bench included: {os.getloadavg()[0]:.1f}"
    )


if __name__ == "__main__":
    main()
