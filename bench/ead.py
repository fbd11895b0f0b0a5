"""EAD 2002 read into holdings and written from them, beside lxml's bare parse and serialization.

    python -m bench.ead [FOLDER]    by default the real finding aids in ../shared/corpus/ead2002

Times are processor times, the best of three runs. No archive is involved.
"""

import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from lxml import etree

from crosswalks.ead.ead2002 import DIALECT
from crosswalks.ead.reading import read_file
from crosswalks.ead.writing import finding_aid
from crosswalks.job import Job
from crosswalks.xml.reading import parse_xml
from crosswalks.xml.writing import serialize

_CORPUS = Path(__file__).resolve().parents[2] / "shared/corpus/ead2002"


def _job() -> Job:
    return Job("https://archive.example/", datetime.now(UTC))


def _seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def _measure(path: Path) -> tuple[float, ...]:
    holdings, root = read_file(path, _job(), DIALECT), parse_xml(path, _job())
    return (
        len(list(holdings.units())),
        sum(len(unit.statements) for unit in holdings.units()),
        _seconds(lambda: read_file(path, _job(), DIALECT)),
        _seconds(lambda: parse_xml(path, _job())),
        _seconds(lambda: serialize(finding_aid(holdings, _job(), DIALECT))),
        _seconds(lambda: etree.tostring(root, encoding="utf-8")),
    )


def main() -> None:
    paths = sorted((Path(sys.argv[1]) if len(sys.argv) > 1 else _CORPUS).glob("*.xml"))
    if not paths:
        sys.exit("There are no XML files to measure. Name a folder of finding aids.")
    units, statements, read, parsed, written, serialized = map(sum, zip(*map(_measure, paths), strict=True))
    print(f"{len(paths)} files, {units:,} units, {statements / units:.1f} statements a unit")
    print(f"read     {units / read:9,.0f} units/s   parse alone     {units / parsed:9,.0f} units/s")
    print(f"written  {units / written:9,.0f} units/s   serialize alone {units / serialized:9,.0f} units/s")


if __name__ == "__main__":
    main()
