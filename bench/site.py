"""Response times of the served site at 100,000 units, and the SPARQL endpoint beside Oxigraph alone.

python -m bench.site [ARCHIVE]

The archive is the corpus of real finding aids, taken in as often as needed, and one list of 13,000 siblings.
It is built in ARCHIVE, if that is named and not there yet, and is otherwise temporary.
"""

import os
import random
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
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
def served(folder: Path) -> Iterator[int]:
    command = [sys.executable, "-m", "fondsgraph", "-a", str(folder), "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield urlsplit(server.stdout.readline().split()[1]).port or 0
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


def milliseconds(work: Callable[[str], object], cases: Iterable[str]) -> list[float]:
    times = []
    for case in cases:
        start = time.perf_counter()
        work(case)
        times.append((time.perf_counter() - start) * 1000)
    return times


def show(name: str, times: list[float], baseline: str = f"target: under {TARGET_MS} ms") -> None:
    print(
        f"{name:34} median {median(times):6.1f} ms   95th {quantiles(times, n=20)[-1]:6.1f} ms   {baseline}"
    )


def searches(view: View, sample: list[NamedNode], chance: random.Random) -> list[str]:
    """One or two words from a unit's title, so that common words are asked for as often as they occur."""
    titles = (WORD.findall(unit.text(DCTERMS.title)) for iri in sample if (unit := view.record(iri)))
    typed = (
        " ".join(chance.sample(words, min(len(words), chance.choice((1, 2))))) for words in titles if words
    )
    return [f"/search?{urlencode({'q': words})}" for words in typed]


def measure_endpoint(view: View, fetch: Callable[[str], None], sample: list[NamedNode]) -> None:
    def directly(sparql: str) -> None:
        results = view.graph.query(sparql)
        assert isinstance(results, QuerySolutions)
        results.serialize(format=QueryResultsFormat.JSON)

    queries = [f"SELECT ?property ?value {{ {iri} ?property ?value }}" for iri in sample]
    paths = [f"/sparql?{urlencode({'query': query})}" for query in queries]
    milliseconds(directly, queries), milliseconds(fetch, paths)
    alone, through = milliseconds(directly, queries), milliseconds(fetch, paths)
    show("small query, Oxigraph alone", alone, "")
    added = median(through) - median(alone)
    show("small query, /sparql", through, f"adds {added:.1f} ms; target: under {ENDPOINT_TARGET_MS} ms")


def measure(folder: Path) -> None:
    archive, chance = Archive(folder), random.Random(1)
    view = archive.public_view()
    units = units_of(view)
    shutil.rmtree(archive.cache / "search", ignore_errors=True)
    start = time.perf_counter()
    open_finder(archive, public=True)
    print(f"{len(units):,} public units; indexed in {time.perf_counter() - start:.0f} s")
    sample, others = chance.sample(units, SAMPLES), chance.sample(units, SAMPLES)
    with served(folder) as port:
        fetch = fetcher(port)
        milliseconds(fetch, ["/", "/search?q=warm", "/id/W"])
        show("unit pages, at random", milliseconds(fetch, (f"/id/{slug_of(iri)}" for iri in sample)))
        show(
            "last page of 13,000 siblings", milliseconds(fetch, [f"/id/W?page={SIBLINGS // PAGE_SIZE}"] * 100)
        )
        show("last of 13,000 siblings", milliseconds(fetch, [f"/id/W-{SIBLINGS}"] * 100))
        show("searches, with facets", milliseconds(fetch, searches(view, others, chance)))
        show(
            "searches by year alone",
            milliseconds(fetch, (f"/search?from={1700 + 3 * n}" for n in range(100))),
        )
        show("home page", milliseconds(fetch, ["/"] * 100), "")
        measure_endpoint(view, fetch, sample)
        hog = f"/sparql?{urlencode({'query': HOG})}"
        hogs = [threading.Thread(target=fetcher(port, 503), args=[hog]) for _ in range(2)]
        for thread in hogs:
            thread.start()
        show("unit pages, both workers hogged", milliseconds(fetch, (f"/id/{slug_of(i)}" for i in others)))
        for thread in hogs:
            thread.join()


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
