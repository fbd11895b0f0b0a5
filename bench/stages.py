"""Where the processor time of an ingest goes, beside what the target leaves room for.

python -m bench.stages [FOLDER]

The main thread is sampled every 2 ms, and each sample counts for the innermost stage that it is in.
"""

import os
import signal
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType

import fondsgraph
from bench.ingest import CORPUS, TARGET_RATIO, bulk_load_of, show_load

STAGES = {
    "detect": "telling the format",
    "parse_xml": "parsing the XML",
    "violations": "the schema check",
    "check_holdings": "the check of field values",
    "read_finding_aid": "mapping to RDF",
    "Delivery.apply": "matching, minting IRIs and making the change",
    "Writer.commit": "the journal and the kept source",
    "Workspace.revise": "deciding what is public, and writing N-Quads",
    "Workspace._start_load": "deciding what is public, and writing N-Quads",
}
REST = "the rest of the main thread"


@contextmanager
def sampled(spent: Counter[str]) -> Iterator[None]:
    last = time.thread_time()

    def sample(_: int, frame: FrameType | None) -> None:
        nonlocal last
        seconds = time.thread_time() - last
        while frame and frame.f_code.co_qualname not in STAGES:
            frame = frame.f_back
        spent[STAGES[frame.f_code.co_qualname] if frame else REST] += seconds
        last = time.thread_time()

    signal.signal(signal.SIGALRM, sample)
    signal.setitimer(signal.ITIMER_REAL, 0.002, 0.002)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def other_threads() -> float:
    return time.process_time() - time.thread_time()


def main() -> None:
    inputs = Path(sys.argv[1]) if len(sys.argv) > 1 else CORPUS
    spent: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as work:
        archive = fondsgraph.create(Path(work, "archive"))
        threads, children = other_threads(), sum(os.times()[2:4])
        with sampled(spent):
            if not archive.ingest(inputs).ok:
                sys.exit(f"An input in {inputs} was refused.")
        spent["other threads: Oxigraph's loads and compaction"] = other_threads() - threads
        spent["second process: the search index"] = sum(os.times()[2:4]) - children
        _, baseline = bulk_load_of(archive.path)
    for stage, seconds in [*spent.most_common(), ("in all", spent.total())]:
        print(f"{stage:50}{seconds:6.2f} s {seconds / spent.total():5.0%}")
    room = TARGET_RATIO * baseline.seconds * 2
    print(f"baseline: bulk load {baseline.seconds:.2f} s; two full cores at the target give {room:.1f} s")
    show_load()


if __name__ == "__main__":
    main()
