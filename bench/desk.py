"""An edit and a move at 100,000 units, beside the same at 2,000, through the served site.

python -m bench.desk [FOLDER]

The two invented archives are kept in FOLDER, if that is named, and are otherwise temporary.
"""

import re
import sys
import tempfile
import time
from http.cookiejar import CookieJar
from pathlib import Path
from statistics import median, quantiles
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, build_opener

import fondsgraph
from bench.site import served

SIZES, TARGET_MS = (2_000, 100_000), 300
EDITS, MOVES = 30, 4
SUBTREES = {"F0-0-0": 1, "F0-1": 37, "F0": 1_000}
PASSWORD = "only for this bench"


def finding_aid(fonds: int) -> str:
    """1,000 units: a fonds of 27 series, with 36 files each."""

    def did(code: str, number: int) -> str:
        return (
            f"<did><unitid>{code}</unitid><unittitle>Invented papers {code}</unittitle>"
            f"<unitdate>{1800 + number}</unitdate><origination><persname>Clerk {fonds}-{number}</persname>"
            "</origination></did><scopecontent><p>Letters and accounts, all invented.</p></scopecontent>"
        )

    def series(code: str) -> str:
        files = "".join(f'<c level="file">{did(f"{code}-{n}", n)}</c>' for n in range(36))
        return f'<c level="series">{did(code, 0)}{files}</c>'

    below = "".join(series(f"F{fonds}-{n}") for n in range(27))
    return (
        f'<ead><eadheader/><archdesc level="fonds">{did(f"F{fonds}", 0)}<dsc>{below}</dsc></archdesc></ead>'
    )


def build(folder: Path, units: int) -> None:
    archive = fondsgraph.create(folder)
    with tempfile.TemporaryDirectory() as inputs:
        for fonds in range(units // 1_000):
            Path(inputs, f"{fonds:03}.xml").write_text(finding_aid(fonds))
        archive.ingest(inputs)
    archive.accounts.add("bench", PASSWORD, "editor")
    archive.search("invented", public=True)


class Editor:
    def __init__(self, port: int) -> None:
        self._site, self._opener = f"http://127.0.0.1:{port}", build_opener(HTTPCookieProcessor(CookieJar()))
        self._secret = re.findall('name="csrf" value="([^"]+)"', self.fetch("/staff/login"))[0]
        self.send("/staff/login", name="bench", password=PASSWORD, next="/staff/account")

    def fetch(self, path: str, body: bytes | None = None) -> str:
        with self._opener.open(self._site + path, body) as response:
            return str(response.read().decode())

    def send(self, path: str, **fields: str) -> str:
        """Gives the page that it leads to."""
        return self.fetch(path, urlencode({"csrf": self._secret, **fields}).encode())


def expect(words: str, page: str) -> float:
    if words not in page:
        sys.exit(f"“{words}” is not on the page that should show it.")
    return time.perf_counter()


def measure(folder: Path) -> dict[str, list[float]]:
    times: dict[str, list[float]] = {}
    with served(folder) as (port, _):
        editor = Editor(port)
        editor.fetch("/search?q=invented")
        for number in range(EDITS):
            code, word = f"F1-{number % 27}-{number}", f"edit{time.time_ns()}"
            start = time.perf_counter()
            expect(word, editor.send(f"/staff/id/{code}/edit", **{"was.title": "", "value.title": word}))
            shown = expect(word, editor.fetch(f"/id/{code}"))
            found = expect(f"/id/{code}", editor.fetch(f"/search?q={word}"))
            times.setdefault("edit, saved and on the public page", []).append(shown - start)
            times.setdefault("edit, saved and found by search", []).append(found - start)
        for code, size in reversed(SUBTREES.items()):
            for number in range(MOVES):
                start = time.perf_counter()
                page = editor.send(f"/staff/id/{code}/arrange", parent=f"F1-{number % 2}")
                times.setdefault(f"move of {size:,} unit(s)", []).append(expect("Moved", page) - start)
                editor.fetch("/search?q=invented")
        start = time.perf_counter()
        times["dashboard, after a change"] = [expect("Dashboard", editor.fetch("/staff/")) - start]
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        folders = [Path(sys.argv[1] if sys.argv[1:] else work, str(units)) for units in SIZES]
        for folder, units in zip(folders, SIZES, strict=True):
            if not folder.exists():
                build(folder, units)
        small, large = map(measure, folders)
    print(f"{'median, ms':38}{SIZES[0]:>9,}{SIZES[1]:>9,}  ratio")
    for name, seconds in large.items():
        base, ms = median(small[name]) * 1000, median(seconds) * 1000
        tail = (
            f"  p90 {quantiles(seconds, n=10)[-1] * 1000:.0f}, target {TARGET_MS}"
            if len(seconds) == EDITS
            else ""
        )
        print(f"{name:38}{base:9.0f}{ms:9.0f}{ms / base:7.1f}{tail}")


if __name__ == "__main__":
    main()
