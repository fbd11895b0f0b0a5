"""What a unit costs on disk, and the table of docs/sizing.md that follows from it.

python -m bench.sizing

The baseline is the size of the finding aids that went in.
"""

import tempfile
from pathlib import Path

import fondsgraph
from bench.ingest import CORPUS
from repository.archive import Archive
from repository.datestamps import Datestamps

UNITS = 100_000_000
PARTS = {
    "Journal": "journal/**/*",
    "Kept sources, in `files/`": "files/**/*",
    "Embedded store": "cache/graph/**/*",
    "Public search index": "cache/search/public/*",
    "Staff search index": "cache/search/staff/*",
    "Log of changes": "cache/changes/*",
    "OAI-PMH index": "cache/datestamps*",
}


def bytes_in(folder: Path, pattern: str) -> int:
    return sum(path.stat().st_size for path in folder.glob(pattern) if path.is_file())


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        archive = fondsgraph.create(Path(work, "archive"))
        archive.ingest(CORPUS)
        for public in (True, False):
            archive.search("letters", public=public)
        with Datestamps(Archive(archive.path)).current():
            pass
        units, statements = (
            int(archive.query(f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}")[0]["n"])
            for pattern in ("?unit a fg:Unit", "?s ?p ?o")
        )
        sizes = {"Baseline: the finding aids": bytes_in(CORPUS, "**/*.xml")}
        sizes |= {name: bytes_in(archive.path, pattern) for name, pattern in PARTS.items()}
    print(f"{units:,} units, {statements:,} statements ({statements / units:.1f} to a unit)\n")
    print(f"| Part | Bytes a unit | For {UNITS // 10**6} million |\n|---|---|---|")
    for name, size in sizes.items():
        print(f"| {name} | {size / units:,.0f} | {size / units * UNITS / 1e9:,.0f} GB |")


if __name__ == "__main__":
    main()
