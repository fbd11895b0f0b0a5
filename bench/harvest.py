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
from typing import NamedTuple
from urllib.parse import urlsplit

import fondsgraph
from bench.site import build
from repository.archive import Archive
from repository.search.index import open_finder
from web.settings import HarvestSettings

FILES, FILE_MB, REPEATS = 20, 100, 9
_TOKEN = re.compile(rb"<resumptionToken[^>]*>([^<]+)")


class Page(NamedTuple):
    path: str
    records: int
    kb: int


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

    def processor_seconds(self) -> int:
        used = subprocess.check_output(["ps", "-o", "time=", "-p", str(self._pid)], text=True).split(":")
        return round(sum(float(part) * 60**power for power, part in enumerate(reversed(used))))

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


def harvest(server: Server, verb: str) -> list[Page]:
    pages, path = [], f"/oai?verb={verb}&metadataPrefix=oai_dc"
    while path:
        body = server.get(path)
        pages.append(Page(path, body.count(b"<header"), len(body) // 1000))
        token = _TOKEN.search(body[-500:])
        path = f"/oai?verb={verb}&resumptionToken={token[1].decode()}" if token else ""
    return pages


def compare_ends(server: Server, verb: str, pages: list[Page]) -> None:
    first, last = pages[0], next(page for page in reversed(pages) if page.records == pages[0].records)
    times = [[server.seconds(page.path) * 1000 for page in (first, last)] for _ in range(REPEATS)]
    early, late = map(min, zip(*times, strict=True))
    sizes = f"first page {early:.0f} ms for {first.kb} kB, last full page {late:.0f} ms for {last.kb} kB"
    print(f"{verb}: {sizes}: {late / early:.2f} times; target: 1.3")


def measure_harvest(folder: Path) -> None:
    for index in folder.glob("cache/datestamps-*"):
        index.unlink()
    with served(folder) as server:
        print(f"first answer, with the index to make: {server.seconds('/oai?verb=Identify'):.1f} s")
        start, used = time.perf_counter(), server.processor_seconds()
        pages = harvest(server, "ListRecords")
        seconds, used = time.perf_counter() - start, server.processor_seconds() - used
        records = sum(page.records for page in pages)
        print(
            f"{records:,} oai_dc records in {seconds:.1f} s: {records / seconds:,.0f} a second; target: 2,000"
        )
        print(f"the server's processor time: {used} s, or {records / used:,.0f} records a second")
        compare_ends(server, "ListRecords", pages)
        # Records differ in what they cost; headers do not, so these show the cost of the position alone.
        compare_ends(server, "ListIdentifiers", harvest(server, "ListIdentifiers"))
        measure_pages_beside_downloads(server)


def measure_pages_beside_downloads(server: Server) -> None:
    alone = median(server.seconds("/id/W-1") for _ in range(20))
    downloads = [HTTPConnection("127.0.0.1", server.port) for _ in range(HarvestSettings().downloads)]
    start = time.perf_counter()
    for download in downloads:
        download.request("GET", "/id/W/package.zip")
    for download in downloads:
        download.getresponse().read(1)
    print(f"first bytes of {len(downloads)} packages of 13,000 units: {time.perf_counter() - start:.2f} s")
    beside = median(server.seconds("/id/W-1") for _ in range(20))
    print(f"a unit's page while they are written: {beside * 1000:.0f} ms; alone: {alone * 1000:.0f} ms")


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
