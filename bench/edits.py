"""Reads and the cache after many small edits, beside a copy of the archive that had none.

python -m bench.edits [EDITS]
"""

import random
import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import fondsgraph
from bench.ingest import show_load
from bench.scale import Work, in_turn, letters, write_aid
from ontology.iris import iri_of
from repository.archive import Archive

EDITS, UNITS, READS = 1000, 10_000, 500


def reads(folder: Path) -> dict[str, tuple[int, Work]]:
    view = Archive(folder).public_view()
    sample = random.Random(2).choices(range(1, UNITS + 1), k=READS + 1)
    return {
        "reading a unit": (READS, lambda turn: view.record(iri_of(view.base, f"W-{sample[turn]}"))),
        "finding a code": (READS, lambda turn: view.find(f"W-{sample[turn]}")),
        "a page of children": (READS, lambda turn: view.children(iri_of(view.base, "W"), sample[turn], 50)),
        "opening the archive": (20, lambda _: Archive(folder).public_view()),
    }


def cache_of(folder: Path) -> str:
    files = [path for path in folder.glob("cache/graph/*/*") if path.is_file()]
    megabytes = sum(path.stat().st_size for path in files) / 2**20
    return f"{len([*folder.glob('cache/graph/*')])} snapshot(s), {len(files)} files, {megabytes:.0f} MB"


def main() -> None:
    edits = int(sys.argv[1]) if len(sys.argv) > 1 else EDITS
    with tempfile.TemporaryDirectory() as work:
        fresh, edited = Path(work, "fresh"), Path(work, "edited")
        fondsgraph.create(fresh).ingest(write_aid(Path(work), "W", letters("W", UNITS)))
        archive, times = fondsgraph.open(shutil.copytree(fresh, edited)), []
        for number, unit in enumerate(random.Random(1).choices(range(1, UNITS + 1), k=edits)):
            start = time.perf_counter()
            archive.edit(f"W-{unit}", {"title": f"Letter, reworded in edit {number}"})
            times.append((time.perf_counter() - start) * 1000)
        first, last = median(times[: edits // 10]), median(times[-edits // 10 :])
        print(f"an edit: {first:.0f} ms in the first tenth, {last:.0f} ms in the last")
        print(f"before: {cache_of(fresh)}\nafter {edits:,} edits: {cache_of(edited)}")
        for (name, (turns, one)), (_, other) in zip(
            reads(fresh).items(), reads(edited).values(), strict=True
        ):
            before, after = in_turn(turns, one, other)
            print(f"{name:22}{before:8.3f} ms before{after:8.3f} ms after  {after / before:.2f} times")
    show_load()


if __name__ == "__main__":
    main()
