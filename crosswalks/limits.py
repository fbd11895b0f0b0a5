"""How much a reader will hold in memory, and how deep it will go. docs/limits.md lists every limit."""

from pathlib import Path

from ontology.findings import Finding, refusal
from ontology.model import Holdings
from ontology.profiles.profile import place_of

LARGEST_DESCRIPTION = 512 << 20
DEEPEST_HIERARCHY = 250


def read_whole(path: Path) -> bytes:
    refuse_if_too_large(path)
    return path.read_bytes()


def refuse_if_too_large(path: Path) -> None:
    if (size := path.stat().st_size) > LARGEST_DESCRIPTION:
        message = f"The file has {size:,} bytes; the limit is {LARGEST_DESCRIPTION:,}. Deliver it in parts."
        raise refusal("input-too-large", message, path.name)


def refuse_deep_hierarchy(holdings: Holdings) -> None:
    level = holdings.roots
    for _ in range(DEEPEST_HIERARCHY):
        if not (level := [child for unit in level for child in unit.children]):
            return
    message = f"The hierarchy has more than {DEEPEST_HIERARCHY} levels. Check which unit is whose parent."
    raise refusal("too-deep", message, place_of(level[0]))


def exhaustion(error: RecursionError | MemoryError, name: str) -> Finding:
    if isinstance(error, RecursionError):
        return Finding("too-deep", "error", "This is nested too deeply. Flatten it.", name)
    message = "There is not enough memory for this. Deliver it in several parts, or allow more memory."
    return Finding("out-of-memory", "error", message, name)
