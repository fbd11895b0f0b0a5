"""What everyday work costs in a small archive and in a large one.

python -m bench.scale [SMALL LARGE [FOLDER]]

SMALL and LARGE are numbers of units. Both archives hold one list of 13,000 siblings, a finding aid of 12
levels, and copies of the real corpus, each with its own codes and names. FOLDER, if named, keeps them.
"""

import math
import random
import re
import shutil
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from http.client import HTTPConnection
from itertools import count, islice
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

import fondsgraph
from bench.ingest import CORPUS, TARGET_RATIO, bulk_load_of, show_load, timed
from bench.large import MEGABYTES, write_large
from bench.preservation import Cost, cost_of
from bench.site import SIBLINGS, fetcher, served
from ontology.iris import slug_of
from ontology.terms import FG, RDF
from repository.archive import Archive
from repository.records import subjects_of
from web.paging import PAGE_SIZE

SIZES = (35_000, 120_000)
CORPUS_UNITS, LEVELS = 22_222, 12
PAGES, READS, WRITES = 1000, 200, 15
TARGET_GROWTH, TARGET_MEGABYTES = 1.3, 1500
READERS = 8
PARTS = ("journal", "files", "cache/graph", "cache/search")
_OWN_WORDS = re.compile(rb"(?<=[^>\s])(?=\s*</(?:unitid|eadid|persname|corpname|famname)>)")

Work = Callable[[int], object]


def component(code: str, title: str, inside: str = "") -> str:
    did = f"<did><unitid>{code}</unitid><unittitle>{title}</unittitle><unitdate>1900</unitdate></did>"
    return f'<c level="file">{did}{inside}</c>'


def write_aid(folder: Path, code: str, components: str) -> Path:
    top = f"<did><unitid>{code}</unitid><unittitle>Invented letters</unittitle></did>"
    path = folder / f"{code}.xml"
    path.write_text(f'<ead><eadheader/><archdesc level="fonds">{top}<dsc>{components}</dsc></archdesc></ead>')
    return path


def letters(code: str, number: int) -> str:
    """Each title has a word that no other has."""
    return "".join(component(f"{code}-{n}", f"Letter {code}x{n}") for n in range(1, number + 1))


def write_shapes(folder: Path) -> None:
    write_aid(folder, "W", letters("W", SIBLINGS))
    nested = ""
    for level in range(LEVELS - 1, 0, -1):
        nested = component(f"D-{level}", f"Level {level}", nested) + letters(f"D{level}", 5)
    write_aid(folder, "D", nested)


def write_copy(folder: Path, number: int) -> None:
    for path in CORPUS.glob("*.xml"):
        (folder / f"{number:03}-{path.name}").write_bytes(_OWN_WORDS.sub(b" %d" % number, path.read_bytes()))


def cost_of_ingest(folder: Path, source: Path) -> Cost:
    return cost_of(sys.executable, "-m", "fondsgraph", "-a", folder, "ingest", "--as-new", source)


def grow(folder: Path, copies: range) -> Cost:
    """In one ingest, by the command line."""
    with tempfile.TemporaryDirectory() as inputs:
        if copies.start == 0:
            write_shapes(Path(inputs))
        for number in copies:
            write_copy(Path(inputs), number)
        return cost_of_ingest(folder, Path(inputs))


def show_building(folder: Path, *costs: Cost) -> None:
    seconds, units = sum(cost.seconds for cost in costs), len(units_in(folder))
    triples, baseline = bulk_load_of(folder)
    sizes = ", ".join(f"{part} {megabytes_in(folder / part):,.0f} MB" for part in PARTS)
    print(
        f"{units:,} units, {triples:,} triples, in {len(costs)} ingest(s): {seconds:.0f} s,"
        f" processor {sum(cost.processor_seconds for cost in costs):.0f} s, {units / seconds:,.0f} units/s\n"
        f"  baseline: bulk load {baseline.seconds:.1f} s, processor {baseline.processor_seconds:.1f} s;"
        f" {seconds / baseline.seconds:.2f} times (target: {TARGET_RATIO})\n"
        f"  memory of all processes {costs[-1].megabytes:,.0f} MB (target: under {TARGET_MEGABYTES:,} MB)\n"
        f"  on disk: {sizes}",
        flush=True,
    )


def megabytes_in(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 10**6


def build(small: Path, large: Path, sizes: list[int]) -> None:
    if not CORPUS.is_dir():
        sys.exit(f"{CORPUS} is not there. Name a folder that this script has built.")
    few, many = (max(1, math.ceil((size - SIBLINGS) / CORPUS_UNITS)) for size in sizes)
    fondsgraph.create(small)
    first = grow(small, range(few))
    shutil.copytree(small, large)
    second = grow(large, range(few, many))
    show_building(small, first)
    show_building(large, first, second)


def units_in(folder: Path) -> list[str]:
    view = Archive(folder).public_view()
    return sorted(map(slug_of, subjects_of(view.graph, RDF.type, FG.Unit)))


def everyday_work(folder: Path, port: int, scratch: Path) -> dict[str, tuple[int, Work]]:
    """Each kind of work with the number of times to do it. It is given the number of its turn."""
    archive, fetch = fondsgraph.open(folder), fetcher(port)
    # If the index has anything to catch up on, the server would answer 503 meanwhile.
    archive.search(public=True)
    # The invented siblings have light pages, and are a far larger share of the small archive.
    real = [slug for slug in units_in(folder) if not slug.startswith("W-")]
    sample = random.Random(1).sample(real, PAGES + 1)
    run, edits = f"S{time.time_ns():x}", count()

    def harvest(turn: int) -> None:
        fetch(f"/oai?{urlencode({'verb': 'ListRecords', 'metadataPrefix': 'oai_dc'})}")

    def small_ingest(turn: int) -> None:
        if not archive.ingest(write_aid(scratch, f"{run}{turn}", letters(f"{run}{turn}", 20))).ok:
            sys.exit("A small ingest was refused.")

    def edit(turn: int) -> None:
        archive.edit(f"W-{turn + 1}", {"title": f"Letter {run} {next(edits)}"})

    def edit_and_search(turn: int) -> None:
        edit(turn)
        fetch(f"/search?q={run}")

    return {
        "a real unit's page, at random": (PAGES, lambda turn: fetch(f"/id/{sample[turn]}")),
        "last page of 13,000 siblings": (READS // 4, lambda _: fetch(f"/id/W?page={SIBLINGS // PAGE_SIZE}")),
        "a page at level 12": (READS // 4, lambda _: fetch(f"/id/D-{LEVELS - 1}")),
        "the home page": (READS // 4, lambda _: fetch("/")),
        "a search for a rare word": (READS, lambda turn: fetch(f"/search?q=Wx{turn + 1000}")),
        "a harvest page": (WRITES, harvest),
        "an ingest of 21 units": (WRITES, small_ingest),
        "an edit": (WRITES, edit),
        "an edit, then a search for it": (WRITES, edit_and_search),
    }


def in_turn(times: int, *works: Work) -> list[float]:
    """The median milliseconds of each. Taking turns, they meet the same load. The first turn warms up."""
    taken: list[list[float]] = [[] for _ in works]
    for turn in range(times + 1):
        for work, own in zip(works, taken, strict=True):
            start = time.perf_counter()
            work(turn)
            own.append((time.perf_counter() - start) * 1000)
    return [median(islice(own, 1, None)) for own in taken]


def show_first_requests(ports: list[int]) -> None:
    """These read the whole archive once. Later requests use what they found."""
    for path in ("/", "/void.ttl", "/oai?verb=Identify"):
        seconds = [timed(partial(fetcher(port), path)).seconds for port in ports]
        print(f"{f'first {path}':32}" + "".join(f"{each:10.2f} s" for each in seconds))


def compare(*folders: Path) -> None:
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        ports = [stack.enter_context(served(folder))[0] for folder in folders]
        small, large = (everyday_work(*each, scratch) for each in zip(folders, ports, strict=True))
        show_first_requests(ports)
        print(f"{'public units':32}" + "".join(f"{len(units_in(folder)):12,}" for folder in folders))
        for name, (times, work) in small.items():
            before, after = in_turn(times, work, large[name][1])
            print(f"{name:32}{before:9.1f} ms{after:9.1f} ms  {after / before:.2f} times")
    print(f"target: at most {TARGET_GROWTH} times")


def read_beside_an_ingest(folder: Path) -> None:
    """Of one more copy of the corpus. Any answer but 200 is an error."""
    paths = [f"/id/{slug}" for slug in random.Random(2).sample(units_in(folder), READS)]
    paths += [f"/search?q=Wx{number}" for number in range(1, READS // 2)]
    paths += [f"/sparql?{urlencode({'query': 'ASK { ?unit a fg:Unit }'})}", "/", "/oai?verb=Identify"] * 10
    with served(folder) as (port, _), ThreadPoolExecutor(READERS + 1) as threads:
        ingest = threads.submit(grow, folder, range(number := time.time_ns(), number + 1))

        def read(seed: int) -> Counter[int]:
            connection, chance, statuses = (
                HTTPConnection("127.0.0.1", port),
                random.Random(seed),
                Counter[int](),
            )
            until = math.inf
            while time.monotonic() < until:
                connection.request("GET", chance.choice(paths))
                with connection.getresponse() as response:
                    response.read()
                statuses[response.status] += 1
                # The new state is read for a while too.
                until = min(until, time.monotonic() + 5) if ingest.done() else until
            return statuses

        statuses = sum(threads.map(read, range(READERS)), Counter[int]())
    errors = {status: count for status, count in statuses.items() if status != 200}
    print(
        f"{READERS} readers beside an ingest of {ingest.result().seconds:.0f} s:"
        f" {statuses.total():,} requests, errors: {errors or 'none'}"
    )


def show_largest_ingest(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as inputs:
        cost = cost_of_ingest(folder, write_large(Path(inputs, "large.xml"), MEGABYTES))
    print(
        f"one finding aid of {MEGABYTES} MB into the large archive: {cost.seconds:.0f} s,"
        f" memory of all processes {cost.megabytes:,.0f} MB (target: under {TARGET_MEGABYTES:,} MB)"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        folder = Path(sys.argv[3] if len(sys.argv) > 3 else work)
        if not (folder / "large").is_dir():
            build(folder / "small", folder / "large", [int(size) for size in sys.argv[1:3] or SIZES])
        compare(folder / "small", folder / "large")
        read_beside_an_ingest(folder / "large")
        show_largest_ingest(folder / "large")
    show_load()


if __name__ == "__main__":
    main()
