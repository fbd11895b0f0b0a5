"""Ingest of real finding aids, with the search index, beside Oxigraph's bulk load of the same triples.

python -m bench.ingest [FOLDER]
"""

import os
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import NamedTuple

from pyoxigraph import RdfFormat, Store

import fondsgraph
from repository.archive import Archive

CORPUS = Path(__file__).resolve().parents[2] / "shared/corpus/ead2002"
RUNS = 3
TARGET_RATIO, TARGET_RATE = 2.5, 3000


class Timing(NamedTuple):
    seconds: float
    processor_seconds: float


def timed(work: Callable[[], object]) -> Timing:
    """Processor time is that of every thread, and of the processes that end meanwhile."""
    start, used = time.perf_counter(), _processor_seconds()
    work()
    return Timing(time.perf_counter() - start, _processor_seconds() - used)


def _processor_seconds() -> float:
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def show_load() -> None:
    print(
        f"load on {os.cpu_count()} cores over the last minute, this bench included: {os.getloadavg()[0]:.1f}"
    )


def bulk_load_of(archive: Path) -> tuple[int, Timing]:
    """The number of an archive's triples, and the time to load them from one N-Quads file."""
    with tempfile.TemporaryDirectory() as work:
        dump = Path(work, "dump.nq")
        Archive(archive).snapshot().store.dump(dump, RdfFormat.N_QUADS)

        def load() -> None:
            store = Store(Path(work, "store"))
            store.bulk_load(path=dump, format=RdfFormat.N_QUADS)
            store.flush()

        with dump.open("rb") as lines:
            return sum(1 for _ in lines), timed(load)


def measure(inputs: Path, work: Path) -> tuple[int, int, dict[str, Timing]]:
    """Units, triples and timings."""
    archive = fondsgraph.create(work / "archive")

    def ingest(expected: str) -> None:
        if {each.status for each in archive.ingest(inputs).inputs} != {expected}:
            sys.exit(f"An input in {inputs} was not {expected}.")
        # Any indexing that the ingest left undone is done now, and counted.
        archive.search(public=True)

    timings = {"ingest": timed(lambda: ingest("ingested")), "again": timed(lambda: ingest("unchanged"))}
    triples, timings["bulk load"] = bulk_load_of(archive.path)
    units = int(archive.query("SELECT (COUNT(*) AS ?n) { ?unit a fg:Unit }")[0]["n"])
    return units, triples, timings


def main() -> None:
    inputs = Path(sys.argv[1]) if len(sys.argv) > 1 else CORPUS
    if not inputs.exists():
        sys.exit(f"{inputs} is not there. Name a folder of finding aids.")
    runs = []
    for _ in range(RUNS):
        # A new process each time, so that no run gains from the imports and caches of the last.
        with tempfile.TemporaryDirectory() as work, ProcessPoolExecutor(1, get_context("spawn")) as process:
            units, triples, timings = process.submit(measure, inputs, Path(work)).result()
        runs.append(timings)
    print(f"{units:,} units, {triples:,} triples ({triples / units:.1f} a unit); median of {RUNS} runs")
    for name in ("bulk load", "ingest", "again"):
        seconds, processor = map(median, zip(*(run[name] for run in runs), strict=True))
        ratio = median(run[name].seconds / run["bulk load"].seconds for run in runs)
        print(
            f"{name:10}{seconds:6.2f} s, processor {processor:5.2f} s"
            f"{units / seconds:8,.0f} units/s  {ratio:.2f} times the bulk load"
        )
    print(f"targets for ingest: {TARGET_RATE:,} units/s, {TARGET_RATIO} times")
    show_load()


if __name__ == "__main__":
    main()
