"""A large finding aid out as a Georgian package and in again, beside copying the same files.

python -m bench.package [FINDING_AID]
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import fondsgraph

CORPUS = Path(__file__).resolve().parents[2] / "shared/corpus/ead2002"
RUNS = 3


def seconds(work: Callable[[], object]) -> tuple[float, float]:
    """Elapsed, and of processor time, which a busy machine stretches less."""
    start, used = time.perf_counter(), sum(os.times()[:4])
    work()
    return time.perf_counter() - start, sum(os.times()[:4]) - used


def measure(archive: fondsgraph.Archive, top: str, work: Path) -> dict[str, tuple[float, float]]:
    figures = {"export": seconds(lambda: archive.export(top, work / "out"))}
    (package,) = (work / "out").iterdir()
    figures["cp -r of the package"] = seconds(lambda: subprocess.run(["cp", "-r", package, work], check=True))
    figures["export as a zip"] = seconds(lambda: archive.export(top, work / "out.zip"))
    figures["validate"] = seconds(lambda: fondsgraph.validate(package))
    second = fondsgraph.create(work / "second")
    figures["ingest"] = seconds(lambda: second.ingest(package))
    if len(list(second.tree())) != len(list(archive.tree())):
        sys.exit("The second archive does not hold the same number of units.")
    return figures


def main() -> None:
    largest = max(CORPUS.glob("*.xml"), key=lambda path: path.stat().st_size, default=CORPUS)
    source = Path(sys.argv[1]) if len(sys.argv) > 1 else largest
    if not source.is_file():
        sys.exit(f"{source} is not a file. Name a finding aid.")
    with tempfile.TemporaryDirectory() as folder:
        archive = fondsgraph.create(Path(folder, "archive"))
        (report,) = archive.ingest(source).inputs
        runs = [measure(archive, report.roots[0], Path(folder, str(run))) for run in range(RUNS)]
    print(f"{source.name}: {report.created:,} units; median of {RUNS} runs")
    for name in runs[0]:
        elapsed, used = (median(run[name][kind] for run in runs) for kind in (0, 1))
        rate = report.created / max(used, 0.01)
        print(f"{name:22}{elapsed:6.2f} s  processor {used:6.2f} s  {rate:7,.0f} units/s of processor time")


if __name__ == "__main__":
    main()
