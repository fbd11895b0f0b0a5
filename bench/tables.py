"""Ingest of a large sheet, beside as many EAD components with the same invented content.

python -m bench.tables [ROWS]
"""

import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from multiprocessing import get_context
from pathlib import Path

import fondsgraph
from crosswalks.tables.delimited import write_rows
from crosswalks.tables.workbook_writing import SheetColumn, write_workbook

HEADER = [
    "Reference code",
    "Parent",
    "Level",
    "Title",
    "Date",
    "Extent",
    "Creator",
    "Scope and content",
    "Subject",
]
FILES_IN_A_SERIES = 999


def rows(count: int) -> Iterator[list[str]]:
    for number in range(count):
        series, file = divmod(number - 1, FILES_IN_A_SERIES + 1)
        place = [f"B-{series}-{file}", f"B-{series}", "file"] if file else [f"B-{series}", "B", "series"]
        yield [
            *(place if number else ["B", "", "fonds"]),
            f"Letters about berth {number}",
            f"{1850 + number % 100}-{1950 + number % 50}",
            f"{number % 90 + 2} sheets",
            f"Harbour office {number % 200}",
            f"Letters and accounts on the repair of berth {number}, with a list of the ships that used it.",
            f"Subject {number % 500}",
        ]


def finding_aid(count: int) -> Iterator[str]:
    yield '<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid>B</eadid>'
    yield "<filedesc><titlestmt><titleproper>B</titleproper></titlestmt></filedesc></eadheader>"
    for number, (code, _, level, title, date, extent, creator, scope, subject) in enumerate(rows(count)):
        yield "</c>" if level == "series" and number > 1 else ""
        yield (
            f'<{"c" if number else "archdesc"} level="{level}"><did><unitid>{code}</unitid>'
            f"<unittitle>{title}</unittitle><unitdate>{date}</unitdate>"
            f"<physdesc><extent>{extent}</extent></physdesc><origination><name>{creator}</name></origination>"
            f"</did><scopecontent><p>{scope}</p></scopecontent>"
            f"<controlaccess><subject>{subject}</subject></controlaccess>"
        )
        yield {"fonds": "<dsc>", "series": "", "file": "</c>\n"}[level]
    yield "</c></dsc></archdesc></ead>"


def write_inputs(folder: Path, count: int) -> None:
    (folder / "list.xml").write_text("".join(finding_aid(count)), encoding="utf-8")
    with (folder / "list.csv").open("wb") as stream:
        write_rows([HEADER, *rows(count)], stream)
    with (folder / "list.xlsx").open("wb") as stream:
        write_workbook([SheetColumn(header) for header in HEADER], rows(count), stream, datetime.now())


def measure(path: Path) -> tuple[int, float, float, float]:
    """Units, seconds, processor seconds and peak megabytes of one ingest into an empty archive."""
    with tempfile.TemporaryDirectory() as work:
        archive = fondsgraph.create(Path(work, "archive"))
        start, processor = time.perf_counter(), time.process_time()
        (report,) = archive.ingest(path).inputs
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        return report.created, time.perf_counter() - start, time.process_time() - processor, peak


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    # A process for each step, so that each has its own peak of memory.
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as work, pool:
        pool.submit(write_inputs, Path(work), count).result()
        results = {
            name: pool.submit(measure, Path(work, f"list.{suffix}")).result()
            for name, suffix in (("ead", "xml"), ("csv", "csv"), ("xlsx", "xlsx"))
        }
    _, baseline, processor_baseline, _ = results["ead"]
    for name, (units, seconds, processor, peak) in results.items():
        print(
            f"{name:5}{units:8,} units {seconds:6.1f} s ({seconds / baseline:.2f} times EAD) "
            f"{processor:6.1f} processor s ({processor / processor_baseline:.2f} times EAD) {peak:5.0f} MB"
        )


if __name__ == "__main__":
    main()
