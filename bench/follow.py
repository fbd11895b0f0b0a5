"""How long after a command has returned two followers show its change, on a disk and on an S3 emulator.

python -m bench.follow

The archive holds 10,000 units. The baseline is the archive's own site, which reads the writer's cache.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from statistics import median
from urllib.parse import quote, urlsplit

import fondsgraph
from bench.ingest import show_load
from bench.scale import letters, write_aid
from tests.objects.emulator import ENVIRONMENT, Emulator

UNITS, ROUNDS, TARGET_SECONDS = 10_000, 10, 2
Get = Callable[[str], str]


@contextmanager
def served(folder: Path, *flags: str) -> Iterator[Get]:
    command = [sys.executable, "-m", "fondsgraph", "-a", str(folder), "serve", "--port", "0", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            connection = HTTPConnection("127.0.0.1", urlsplit(server.stdout.readline().split()[1]).port)

            def get(path: str) -> str:
                connection.request(
                    "GET", path, headers={"Accept": "text/html" if "/search" in path else "*/*"}
                )
                response = connection.getresponse()
                return f"{response.status} {response.read().decode()}"

            yield get
        finally:
            server.terminate()


def signs_of(code: str) -> dict[str, tuple[str, str, str]]:
    """For each way in: its address, what shows that the fonds is public, and what that it is closed."""
    ask = quote(f'SELECT (COUNT(*) AS ?n) {{ ?unit dcterms:identifier "{code}" }}')
    record = f"/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier=http://127.0.0.1:8000/id/{code}"
    return {
        "page": (f"/id/{code}", "Invented letters", "410 "),
        "search": (f"/search?q={code}", f'href="/id/{code}"', ""),
        "OAI-PMH": (record, "Invented letters", 'status="deleted"'),
        "SPARQL": (f"/sparql?format=csv&query={ask}", "n\r\n1", "n\r\n0"),
    }


def delays(sites: list[Get], code: str, *, is_public: bool) -> dict[str, float]:
    """Until the last of the sites shows it. They are asked in turn, so each figure has those before it."""
    start, found = time.perf_counter(), {}
    for name, (address, shown, closed) in signs_of(code).items():
        for get in sites:
            while (shown in (answer := get(address))) != is_public or not (is_public or closed in answer):
                if time.perf_counter() > start + 60:
                    sys.exit(f"{address} never showed the change: {answer[:300]}")
                time.sleep(0.02)
        found[name] = time.perf_counter() - start
    return found


def measure(title: str, archive: fondsgraph.Archive, work: Path, followers: int) -> None:
    figures: dict[tuple[str, str], list[float]] = defaultdict(list)
    flags = [("--follow", "--cache", tempfile.mkdtemp(dir=work)) for _ in range(followers)] or [()]
    with ExitStack() as stack:
        sites = [stack.enter_context(served(archive.path, *each)) for each in flags]
        # The first round waits for the sites' indexes.
        for number in range(ROUNDS + 1):
            code = f"N{followers}x{number}"
            archive.ingest(write_aid(work, code, letters(code, 20)))
            rounds = {"ingest": delays(sites, code, is_public=True)}
            archive.close(code, ground="Privacy")
            rounds["closure"] = delays(sites, code, is_public=False)
            for change, found in rounds.items() if number else ():
                for name, seconds in found.items():
                    figures[change, name].append(seconds)
    print(f"{title} (median and worst of {ROUNDS}; target {TARGET_SECONDS} s)")
    for (change, name), seconds in figures.items():
        print(f"  {change:8}{name:8}{median(seconds):6.2f} s{max(seconds):6.2f} s")


def main() -> None:
    os.environ.update(ENVIRONMENT)
    emulator = Emulator()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        local = fondsgraph.create(work / "local")
        remote = fondsgraph.create(work / "remote", **emulator.new_place())
        for archive in (local, remote):
            archive.ingest(write_aid(work, "W", letters("W", UNITS)))
        measure("baseline: the archive's own site", local, work, 0)
        measure("two followers of a folder", local, work, 2)
        measure("two followers of a bucket", remote, work, 2)
    emulator.stop()
    show_load()


if __name__ == "__main__":
    main()
