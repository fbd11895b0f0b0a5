"""A full OAI-PMH harvest at 100,000 units, and the download of a package of 2 GB, both from `serve`.

python -m bench.harvest [ARCHIVE]

The archive is that of bench.site. It is built in ARCHIVE, if that is named and not there yet.
"""

import os
import re
import subprocess
import sys
import tempfile
import threading
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

import fondsgraph
from bench.site import build
from repository.archive import Archive
from repository.search.index import open_finder

FILES, FILE_MB, REPEATS = 20, 100, 9
FIRST_PAGE = "/oai?verb=ListRecords&metadataPrefix=oai_dc"
_TOKEN = re.compile(rb"<resumptionToken[^>]*>([^<]+)")


class Server:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdout
        self._pid, self.port = process.pid, urlsplit(process.stdout.readline().split()[1]).port or 0
        self._connection = HTTPConnection("127.0.0.1", self.port)

    def get(self, path: str) -> bytes:
        self._connection.request("GET", path)
        response = self._connection.getresponse()
        if response.status != 200:
            sys.exit(f"{path} answered {response.status}.")
        return response.read()

    def seconds(self, path: str) -> float:
        start = time.perf_counter()
        self.get(path)
        return time.perf_counter() - start

    def megabytes(self) -> int:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self._pid)])) // 1024


@contextmanager
def served(folder: Path) -> Iterator[Server]:
    # Or the server would be indexing for search while it is being timed.
    open_finder(Archive(folder), public=True)
    command = [sys.executable, "-m", "fondsgraph", "-a", str(folder), "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(process)
        finally:
            process.terminate()


def measure_harvest(folder: Path) -> None:
    for index in folder.glob("cache/datestamps-*"):
        index.unlink()
    with served(folder) as server:
        print(f"first answer, with the index to make: {server.seconds('/oai?verb=Identify'):.1f} s")
        pages: list[tuple[str, int, int]] = []
        path, start = FIRST_PAGE, time.perf_counter()
        while path:
            body = server.get(path)
            pages.append((path, body.count(b"<record>"), len(body)))
            token = _TOKEN.search(body[-500:])
            path = f"/oai?verb=ListRecords&resumptionToken={token[1].decode()}" if token else ""
        seconds, records = time.perf_counter() - start, sum(count for _, count, _ in pages)
        print(
            f"{records:,} oai_dc records in {seconds:.1f} s: {records / seconds:,.0f} a second; target: 2,000"
        )
        first, last = pages[0], next(page for page in reversed(pages) if page[1] == pages[0][1])
        times = [[server.seconds(page[0]) for page in (first, last)] for _ in range(REPEATS)]
        early, late = (median(each) for each in zip(*times, strict=True))
        print(f"first page: {early * 1000:.0f} ms, {first[2] // 1000} kB")
        print(
            f"last full page: {late * 1000:.0f} ms, {last[2] // 1000} kB: {late / early:.2f} times; target: 1.3"
        )


def build_large(work: Path) -> Path:
    archive, aid, scan = fondsgraph.create(work / "large"), work / "aid.xml", work / "scan.bin"
    did = "<did><unitid>L</unitid><unittitle>Invented scans</unittitle></did>"
    aid.write_text(f'<ead><eadheader/><archdesc level="fonds">{did}</archdesc></ead>')
    archive.ingest(aid)
    block = os.urandom(1 << 20)
    for number in range(FILES):
        scan = scan.with_stem(f"scan-{number}")
        scan.write_bytes(os.urandom(64) + block * FILE_MB)
        archive.attach("L", scan)
        scan.unlink()
    return archive.path


def measure_download(work: Path) -> None:
    with served(build_large(work)) as server:
        alone = median(server.seconds("/id/L") for _ in range(30))
        memory, beside, done = [server.megabytes()], [], threading.Event()

        def watch() -> None:
            while not done.wait(0.1):
                memory.append(server.megabytes())
                beside.append(server.seconds("/id/L"))

        watcher = threading.Thread(target=watch)
        connection, start = HTTPConnection("127.0.0.1", server.port), time.perf_counter()
        connection.request("GET", "/id/L/package.zip")
        response = connection.getresponse()
        with (work / "package.zip").open("wb") as package:
            package.write(response.read(1))
            print(f"first byte of the package: {time.perf_counter() - start:.2f} s; target: 1 s")
            watcher.start()
            while block := response.read(1 << 20):
                package.write(block)
        seconds = time.perf_counter() - start
        done.set()
        watcher.join()
    with zipfile.ZipFile(work / "package.zip") as archive:
        if damaged := archive.testzip():
            sys.exit(f"{damaged} is damaged.")
    print(f"{(work / 'package.zip').stat().st_size >> 20:,} MB in {seconds:.1f} s")
    early = max(memory[: len(memory) // 4 + 1])
    print(f"server memory: {memory[0]} MB before, {early} MB in the first quarter, {max(memory)} MB at most")
    print(f"a unit's page meanwhile: {median(beside) * 1000:.0f} ms; alone: {alone * 1000:.0f} ms")


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        folder = Path(sys.argv[1]) if sys.argv[1:] else Path(work, "archive")
        if not (folder / "fondsgraph.toml").is_file():
            build(folder)
        measure_harvest(folder)
        measure_download(Path(work))


if __name__ == "__main__":
    main()
