"""Real finding aids written in each version of EAD, beside the version that they came in.

    python -m bench.ead_versions

Times are processor times of one run. No archive is involved.
"""

import sys
import time
from datetime import UTC, datetime
from pathlib import Path

from crosswalks.ead.dialect import dialect_named
from crosswalks.ead.reading import read_file
from crosswalks.ead.writing import finding_aid
from crosswalks.job import Job
from crosswalks.xml.writing import serialize

_CORPUS = Path(__file__).resolve().parents[2] / "shared/corpus"
_FOLDERS = {"ead": "ead2002", "ead3": "ead3"}
_TARGETS = ("ead", "ead3", "apeead")


def _measure(source: str, paths: list[Path]) -> None:
    job = Job("https://archive.example/", datetime.now(UTC))
    seconds, units = dict.fromkeys(("read", *_TARGETS), 0.0), 0
    for path in paths:
        start = time.process_time()
        holdings = read_file(path, job, dialect_named(source))
        seconds["read"] += time.process_time() - start
        units += len(list(holdings.units()))
        for target in _TARGETS:
            start = time.process_time()
            serialize(finding_aid(holdings, job, dialect_named(target)))
            seconds[target] += time.process_time() - start
    print(f"{source}: {len(paths)} files, {units:,} units, read at {units / seconds['read']:,.0f} units/s")
    for target in _TARGETS:
        ratio = seconds[target] / seconds[source]
        print(
            f"  to {target:7}{units / seconds[target]:8,.0f} units/s, {ratio:.1f} times the time to {source}"
        )


def main() -> None:
    if not _CORPUS.is_dir():
        sys.exit("The real finding aids in ../shared/corpus are absent.")
    for source, folder in _FOLDERS.items():
        _measure(source, sorted((_CORPUS / folder).glob("*.xml")))


if __name__ == "__main__":
    main()
