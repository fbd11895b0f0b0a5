"""A large AED in and out, beside a plain parse and decode; and the speed of checking signatures.

python -m bench.aed [MEGABYTES]
"""

import base64
import hashlib
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

from crosswalks.signatures import compiled
from crosswalks.signatures.digests import GOST_34311, KUPYNA_256, digest

SAMPLE = next((Path(__file__).resolve().parents[1] / "data/deliveries").glob("*/md-*.xml"))
_MEGABYTE = 1_000_000
_PLAIN_READING = """
import base64, sys
from lxml import etree
root = etree.parse(sys.argv[1], etree.XMLParser(huge_tree=True))
open(sys.argv[2], "wb").write(base64.b64decode(root.find("preserv/doc").get("record")))
"""


def write_large(path: Path, megabytes: int) -> str:
    """The sample with a random document. Gives that document's SHA-256."""
    before, after = re.split(rb'(?<= record=")[^"]*', SAMPLE.read_bytes())
    hasher = hashlib.sha256()
    with path.open("wb") as stream:
        stream.write(before)
        for start in range(0, megabytes, 3):
            chunk = os.urandom(min(3, megabytes - start) * _MEGABYTE)
            hasher.update(chunk)
            stream.write(base64.b64encode(chunk))
        stream.write(after)
    return hasher.hexdigest()


def measure(label: str, *arguments: str | Path, status: int = 0) -> None:
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, ended, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(ended) != status:
        sys.exit(f"{label} ended with status {os.waitstatus_to_exitcode(ended)}.")
    print(f"{label:26} {time.perf_counter() - start:6.2f} s  {usage.ru_maxrss * 1024 / _MEGABYTE:5.0f} MB")


def rate(algorithm: str, content: bytes) -> float:
    start = time.process_time()
    digest(algorithm, content)
    return len(content) / _MEGABYTE / (time.process_time() - start)


def main() -> None:
    megabytes = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        source, command = work / SAMPLE.name, ("-m", "fondsgraph", "-a", work / "archive")
        expected = write_large(source, megabytes)
        print(f"a document of {megabytes} MB, in a file of {source.stat().st_size / _MEGABYTE:.0f} MB")
        measure("lxml and b64decode", "-c", _PLAIN_READING, source, work / "plain")
        measure("init", *command, "init", work / "archive")
        measure("ingest", *command, "ingest", source)
        measure("export", *command, "export", "R-12", "--format", "aed", "-o", work / "out")
        os.truncate(source, 501 * _MEGABYTE)
        measure("refusal of 501 MB", *command, "ingest", source, status=1)
        subprocess.run(
            [sys.executable, "-c", _PLAIN_READING, *(work / "out").iterdir(), work / "back"], check=True
        )
        if hashlib.sha256((work / "back").read_bytes()).hexdigest() != expected:
            sys.exit("The document did not come back.")
    content = os.urandom(20 * _MEGABYTE)
    for label, algorithm in (("GOST 34.311", GOST_34311), ("Kupyna-256", KUPYNA_256)):
        with patch.object(compiled, "WORTH_COMPILING", len(content)):
            plain = rate(algorithm, content[:_MEGABYTE])
        print(f"{label:26} {rate(algorithm, content):6.2f} MB/s; in Python alone {plain:.2f} MB/s")


if __name__ == "__main__":
    main()
