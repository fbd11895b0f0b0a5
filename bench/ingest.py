"""Ingest of real finding aids, beside Oxigraph's bulk load of the same triples.

python -m bench.ingest [FOLDER]
"""

import resource
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from pyoxigraph import RdfFormat, Store

import fondsgraph
from repository.archive import Archive

CORPUS = Path(__file__).resolve().parents[2] / "shared/corpus/ead2002"
RUNS = 3


def measure(inputs: Path, work: Path) -> tuple[int, int, float, float, float]:
    """Units, triples, and the seconds of an ingest, of a second one, and of the bulk load."""
    archive = fondsgraph.create(work / "archive")
    start = time.perf_counter()
    report = archive.ingest(inputs)
    first = time.perf_counter()
    archive.ingest(inputs)
    second = time.perf_counter()
    if not report.ok:
        sys.exit(f"An input in {inputs} was refused.")

    dump = Archive(work / "archive").snapshot().store.dump(format=RdfFormat.N_QUADS) or b""
    (work / "dump.nq").write_bytes(dump)
    loading = time.perf_counter()
    store = Store(work / "baseline")
    store.bulk_load(path=work / "dump.nq", format=RdfFormat.N_QUADS)
    store.flush()
    loaded = time.perf_counter()
    units = sum(each.created for each in report.inputs)
    return units, dump.count(b"\n"), first - start, second - first, loaded - loading


def main() -> None:
    inputs = Path(sys.argv[1]) if len(sys.argv) > 1 else CORPUS
    if not inputs.exists():
        sys.exit(f"{inputs} is not there. Name a folder of finding aids.")
    runs = []
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as work:
            runs.append(measure(inputs, Path(work)))
    units, triples, first, second, load = map(median, zip(*runs, strict=True))
    print(f"{units:,} units, {triples:,} triples ({triples / units:.1f} a unit); median of {RUNS} runs")
    print(f"bulk load      {load:6.2f} s  {units / load:7,.0f} units/s")
    print(
        f"ingest         {first:6.2f} s  {units / first:7,.0f} units/s  {first / load:.2f} times the bulk load"
    )
    print(f"second ingest  {second:6.2f} s  {units / second:7,.0f} units/s")
    print(
        f"peak memory    {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:6.0f} MB, all three together"
    )


if __name__ == "__main__":
    main()
