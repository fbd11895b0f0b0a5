"""What the engine tells of things that it has counted."""

from collections import Counter

from crosswalks.job import Job

_LISTED = 20


def listing(counts: Counter[str]) -> str:
    entries = [f"{name} ({count:,})" for name, count in counts.most_common()]
    more = f" and {len(entries) - _LISTED} more" if len(entries) > _LISTED else ""
    return ", ".join(entries[:_LISTED]) + more


def report_unmapped(unmapped: Counter[str], job: Job, source: str) -> None:
    if unmapped:
        message = (
            f"Kept without being mapped to a field: {listing(unmapped)}. An export as EAD has them again."
        )
        job.warn("ead-unmapped", message, source)
