"""Ingest, export and pages with the graph on each SPARQL server, beside the embedded store.

python -m bench.remote [UNITS]
"""

import os
import random
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import fondsgraph
from bench.ingest import show_load
from bench.scale import component, letters, write_aid
from bench.site import fetcher, served
from tests.remote.servers import CREDENTIALS, Oxigraph, Virtuoso

UNITS, TO_A_SERIES, PAGES, EDITS = 5000, 100, 50, 5


def milliseconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return (time.perf_counter() - start) * 1000


def measure(folder: Path, urls: dict[str, str], units: int) -> dict[str, float]:
    """In milliseconds. The archive is not empty when the ingest starts, so each slug must be looked up."""
    series = [f"W-{n}" for n in range(units // TO_A_SERIES)]
    aid = write_aid(folder, "W", "".join(component(s, "Series", letters(s, TO_A_SERIES - 1)) for s in series))
    archive = fondsgraph.create(folder / "archive", **urls)
    archive.ingest(write_aid(folder, "A", letters("A", 1)))

    def ingest_and_index() -> None:
        archive.ingest(aid)
        archive.search("letter", public=True)

    figures = {
        "ingest, with the search index": milliseconds(ingest_and_index),
        "the same delivery again": milliseconds(archive.ingest, aid),
        "export as EAD": milliseconds(
            lambda: fondsgraph.open(archive.path).export("W", folder / "w.xml", format="ead")
        ),
        "an edit": median(
            milliseconds(archive.edit, f"{s}-1", {"title": "Reworded"}) for s in series[:EDITS]
        ),
        f"closing {TO_A_SERIES} units": milliseconds(
            lambda: archive.close(series[-1], ground="Personal data")
        ),
    }
    chance = random.Random(1)
    slugs = [f"{chance.choice(series[:-1])}-{chance.randrange(2, TO_A_SERIES)}" for _ in range(PAGES)]
    with served(archive.path) as (port, _):
        fetch = fetcher(port)
        fetch("/search")
        for name, paths in {
            "a unit's page": [f"/id/{slug}" for slug in slugs],
            "the same page again": [f"/id/{slug}" for slug in slugs],
            "a search": [f"/search?q={slug.rpartition('-')[0]}" for slug in slugs],
            "a small query": [f"/sparql?query=SELECT*%7B%3Cid/{slug}%3E?p?o%7D" for slug in slugs],
        }.items():
            figures[name] = median(milliseconds(fetch, path) for path in paths)
    return figures


def main() -> None:
    units = int(sys.argv[1]) if len(sys.argv) > 1 else UNITS
    os.environ.update(CREDENTIALS)
    with tempfile.TemporaryDirectory() as work:
        columns = {"embedded": measure(Path(work), {}, units)}
    for kind in (kind for kind in (Oxigraph, Virtuoso) if kind.program):
        with tempfile.TemporaryDirectory() as work:
            server = kind(Path(work))
            try:
                server.start()
                columns[kind.name] = measure(Path(work), server.urls, units)
            finally:
                server.kill()
    print(f"{f'{units:,} units, in ms':32}" + "".join(f"{name:>12}" for name in columns))
    for task in columns["embedded"]:
        print(f"{task:32}" + "".join(f"{figures[task]:12,.1f}" for figures in columns.values()))
    show_load()


if __name__ == "__main__":
    main()
