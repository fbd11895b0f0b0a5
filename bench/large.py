"""Memory for one large finding aid, and the rates of export, by whole commands.

python -m bench.large [MEGABYTES]

The finding aid is the corpus's largest, with its components repeated. An export is the median of three.
"""

import re
import sys
import tempfile
from pathlib import Path

import fondsgraph
from bench.ingest import CORPUS, show_load
from bench.preservation import Cost, cost_of

MEGABYTES, EXPORTED_MEGABYTES = 100, 20
RUNS = 3
EXPORT_TARGETS = {"ead": 3000, "package": 1000}
PARSE = "import sys; from lxml import etree; etree.parse(sys.argv[1], etree.XMLParser(huge_tree=True))"


def write_large(path: Path, megabytes: int) -> Path:
    content = max(CORPUS.glob("*.xml"), key=lambda each: each.stat().st_size).read_bytes()
    start, end = content.index(b">", content.index(b"<dsc")) + 1, content.index(b"</dsc>")
    with path.open("wb") as large:
        large.write(content[:start])
        for copy in range(-(-(megabytes * 10**6) // (end - start))):
            large.write(re.sub(rb'\b(id|parent|target)="', rb'\1="c%d-' % copy, content[start:end]))
        large.write(content[end:])
    return path


def show(name: str, cost: Cost, units: int, target: str = "") -> None:
    print(
        f"{name:28}{cost.seconds:6.1f} s, processor {cost.processor_seconds:5.1f} s"
        f"{units / cost.seconds:8,.0f} units/s{cost.megabytes:6.0f} MB  {target}"
    )


def ingested(work: Path, megabytes: int) -> tuple[list[str | Path], str, int]:
    """The command line for a new archive of one finding aid, its top unit, and its number of units."""
    path, archive = write_large(work / "large.xml", megabytes), fondsgraph.create(work / f"{megabytes}")
    command: list[str | Path] = [sys.executable, "-m", "fondsgraph", "-a", archive.path]
    cost = cost_of(*command, "ingest", path)
    units = int(archive.query("SELECT (COUNT(*) AS ?n) { ?unit a fg:Unit }")[0]["n"])
    print(f"one finding aid of {path.stat().st_size / 10**6:.0f} MB, {units:,} units")
    show("baseline: parse with lxml", cost_of(sys.executable, "-c", PARSE, path), units)
    show("ingest", cost, units, "target: under 1,500 MB")
    return command, next(archive.tree(depth=0)).iri, units


def main() -> None:
    if not CORPUS.is_dir():
        sys.exit(f"{CORPUS} is not there.")
    with tempfile.TemporaryDirectory() as work:
        command, top, units = ingested(Path(work), EXPORTED_MEGABYTES)
        for format, rate in EXPORT_TARGETS.items():
            export = [*command, "export", top, "--format", format, "-o"]
            costs = [cost_of(*export, Path(work, f"{format}-{run}")) for run in range(RUNS)]
            cost = sorted(costs, key=lambda each: each.seconds)[RUNS // 2]
            show(f"export --format {format}", cost, units, f"target: {rate:,} units/s")
        if megabytes := int(sys.argv[1]) if len(sys.argv) > 1 else MEGABYTES:
            ingested(Path(work), megabytes)
    show_load()


if __name__ == "__main__":
    main()
