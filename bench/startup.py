"""How soon the command line answers, beside Python doing nothing and doing only the unavoidable imports.

python -m bench.startup
"""

import os
import sys
import tempfile
from pathlib import Path
from statistics import median

import fondsgraph
from bench.ingest import show_load
from bench.preservation import cost_of
from bench.scale import letters, write_aid

RUNS = 15
QUERY = "SELECT ?title { ?unit dcterms:title ?title } LIMIT 10"


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        # With compiled modules, as an installation has.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = f"{work}/compiled"
        archive = fondsgraph.create(Path(work, "archive"))
        archive.ingest(write_aid(Path(work), "W", letters("W", 1000)))
        commands = {
            "baseline: python -c pass": ["-c", "pass"],
            "baseline: import click": ["-c", "import click"],
            "--help (target: 150 ms)": ["-m", "fondsgraph", "--help"],
            "query (target: 400 ms)": ["-m", "fondsgraph", "-a", str(archive.path), "query", QUERY],
        }
        runs = [[cost_of(sys.executable, *command) for command in commands.values()] for _ in range(RUNS + 1)]
    for name, costs in zip(commands, zip(*runs[1:], strict=True), strict=True):
        elapsed, processor = median(c.seconds for c in costs), median(c.processor_seconds for c in costs)
        print(f"{name:28}{elapsed * 1000:5.0f} ms, processor {processor * 1000:4.0f} ms")
    show_load()


if __name__ == "__main__":
    main()
