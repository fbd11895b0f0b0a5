"""Export and audit of a large fonds, beside `cp -r` and `sha256sum` of the same records.

python -m bench.preservation [MEGABYTES [FILES]]
"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

RUNS = 3
FILES_TO_A_UNIT = 4
EXPORT_TARGET, AUDIT_TARGET, MEMORY_TARGET = 1.3, 1.2, 300
COPY_AND_SUM = 'cp -r "$0" "$1" && find "$1" -type f -exec sha256sum {} +'
SUM = 'find "$0" -type f -exec sha256sum {} +'


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float
    megabytes: float


def cost_of(*command: str | Path) -> Cost:
    """Of a whole process, its start included, and of those that it starts. It needs Linux."""
    start, together, has_ended = time.perf_counter(), [0.0], threading.Event()
    with tempfile.TemporaryFile() as messages:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages)

        def watch() -> None:
            while not has_ended.wait(0.1):
                together[0] = max(together[0], megabytes_from(process.pid))

        threading.Thread(target=watch, daemon=True).start()
        _, status, used = os.wait4(process.pid, 0)
        has_ended.set()
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            messages.seek(0)
            sys.exit(messages.read().decode())
    # Linux starts a child's peak at its parent's, so only a higher one says anything of the child.
    is_its_own = used.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = max(together[0], used.ru_maxrss / 1024 if is_its_own else 0)
    return Cost(time.perf_counter() - start, used.ru_utime + used.ru_stime, megabytes)


def megabytes_from(process: int) -> float:
    """The resident memory of a process and of all below it."""
    try:
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGESIZE") / 2**20 + sum(megabytes_from(int(each)) for each in children)


def make_archive(work: Path, megabytes: int, files: int) -> list[str | Path]:
    """Gives the command line for it. The records are random bytes."""
    rows = ["identifier,title,level,parent", "B,Invented fonds,fonds,"]
    rows += [f"B_{n},Document {n},item,B" for n in range((files - 1) // FILES_TO_A_UNIT + 1)]
    (work / "units.csv").write_text("\n".join(rows))
    (work / "scans").mkdir()
    for number in range(files):
        unit, page = divmod(number, FILES_TO_A_UNIT)
        (work / "scans" / f"B_{unit}_{page}.bin").write_bytes(os.urandom((megabytes << 20) // files))
    program: list[str | Path] = [sys.executable, "-m", "fondsgraph", "-a", work / "archive"]
    cost_of(*program, "init")
    cost_of(*program, "ingest", work / "units.csv")
    cost_of(*program, "attach", "--from", work / "scans")
    shutil.rmtree(work / "scans")
    return program


def measure(work: Path, megabytes: int, files: int) -> dict[str, list[Cost]]:
    program, records, out = make_archive(work, megabytes, files), work / "archive/files", work / "out"
    commands = {
        "cp -r, sha256sum": ["sh", "-c", COPY_AND_SUM, records, out],
        **{
            f"export {format}": [*program, "export", "B", "--format", format, "-o", out]
            for format in ("package", "bagit", "eark")
        },
        "sha256sum": ["sh", "-c", SUM, records],
        "audit": [*program, "audit"],
    }
    costs: dict[str, list[Cost]] = {name: [] for name in commands}
    for _ in range(RUNS):
        for name, command in commands.items():
            costs[name].append(cost_of(*command))
            shutil.rmtree(out, ignore_errors=True)
    return costs


def main() -> None:
    megabytes = int(sys.argv[1]) if len(sys.argv) > 1 else 2048
    files = int(sys.argv[2]) if len(sys.argv) > 2 else 400
    with tempfile.TemporaryDirectory() as work:
        costs = measure(Path(work), megabytes, files)
    print(f"{megabytes:,} MB in {files:,} files; median of {RUNS} runs, taken in turn")
    baseline, is_met = 0.0, True
    for name, runs in costs.items():
        seconds, peak = median(run.seconds for run in runs), max(run.megabytes for run in runs)
        line = f"{name:17} {seconds:6.2f} s  processor {median(r.processor_seconds for r in runs):6.2f} s"
        if name.endswith("sha256sum"):
            baseline = seconds
        else:
            target = AUDIT_TARGET if name == "audit" else EXPORT_TARGET
            is_met &= seconds <= target * baseline and peak < MEMORY_TARGET
            line += f"  {peak:4.0f} MB  {seconds / baseline:.2f} times the baseline (target {target})"
        print(line)
    sys.exit(0 if is_met else "A target was missed.")


if __name__ == "__main__":
    main()
