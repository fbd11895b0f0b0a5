"""Rows into trees: by a parent column, in any order, or else by the reference codes."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from crosswalks.job import Job
from ontology.entities import folded
from ontology.iris import slug_of
from ontology.model import Holdings, ParentCode, Unit

_TOP_LEVELS = ("fonds", "collection")
# What databases and people put in the parent column of a top unit.
_NO_PARENT = ("0", "-", "–", "—", "null", "none", "n/a")
_SEPARATORS = re.compile(r"[-_/.:\s–]+")


@dataclass(slots=True, eq=False)
class Entry:
    """What a row says of its place. `above` is its parent, once that is known to be another row."""

    unit: Unit
    code: str = ""
    key: str = ""
    parent: str = ""
    parent_if_held: str = ""
    level: str = ""
    has_iri: bool = False
    above: "Entry | None" = None


class _Index:
    """Finds a name as written, or else whatever its case and spacing."""

    def __init__(self, entries: list[Entry], name_of: Callable[[Entry], str]) -> None:
        self._exact: dict[str, list[Entry]] = {}
        self._folded: dict[str, list[Entry]] | None = None
        for entry in entries:
            if name := name_of(entry):
                self._exact.setdefault(name, []).append(entry)

    def find(self, name: str) -> list[Entry]:
        if found := self._exact.get(name):
            return found
        if self._folded is None:
            self._folded = {}
            for written, entries in self._exact.items():
                self._folded.setdefault(folded(written), []).extend(entries)
        return self._folded.get(folded(name), [])

    def repeated(self) -> list[tuple[str, list[Entry]]]:
        return [(name, entries) for name, entries in self._exact.items() if len(entries) > 1]


def arrange(entries: list[Entry], holdings: Holdings, job: Job, *, by_codes: bool, by_keys: bool) -> None:
    """`by_codes`: codes may give the hierarchy. `by_keys`: the parent column is known to hold keys."""
    codes, keys = _Index(entries, lambda entry: entry.code), _Index(entries, lambda entry: entry.key)
    iris = _Index(entries, lambda entry: entry.unit.iri.value if entry.has_iri else "")
    slugs = _Index(entries, lambda entry: slug_of(entry.unit.iri) if entry.has_iri else "")
    is_export, is_nested = any(e.has_iri for e in entries), any(e.above for e in entries)
    unkeyed = [] if is_export or is_nested else [entry for entry in entries if not entry.key]
    for name, repeats in (*iris.repeated(), *keys.repeated(), *_Index(unkeyed, lambda e: e.code).repeated()):
        _report_duplicate(name, repeats, job)
    job.stop_on_errors()
    children = [entry for entry in entries if entry.parent]
    if not by_keys:
        keyed, coded = (sum(bool(index.find(entry.parent)) for entry in children) for index in (keys, codes))
        by_keys = keyed > coded
    indexes = [iris, slugs, keys] if by_keys else [iris, slugs, codes, keys]
    for entry in children:
        _attach(entry, indexes, holdings, job, by_keys=by_keys)
    for entry in entries:
        if entry.parent_if_held and not entry.parent:
            holdings.parent_codes[entry.unit.iri] = ParentCode(entry.parent_if_held, required=False)
        elif by_codes and not (children or is_export or is_nested) and entry.level not in _TOP_LEVELS:
            _attach_by_code(entry, codes, holdings)
    _report_cycles(entries, job)
    job.stop_on_errors()
    for entry in entries:
        (entry.above.unit.children if entry.above else holdings.roots).append(entry.unit)


def _report_duplicate(name: str, repeats: list[Entry], job: Job) -> None:
    first, *others = repeats
    remedy = "Give each row its own, or add a column “Key” that tells them apart."
    if first.has_iri:
        remedy = "Empty this cell in a row that is a new unit."
    for other in others:
        message = f"“{name}” also names the unit in {first.unit.location}. {remedy}"
        job.error("duplicate-key", message, other.unit.location)


def _attach(entry: Entry, indexes: list[_Index], holdings: Holdings, job: Job, *, by_keys: bool) -> None:
    # A column of numbers with gaps comes out of some programs as 1.0, 2.0.
    names = (entry.parent, re.sub(r"^([0-9]+)\.0$", r"\1", entry.parent))
    found = next(filter(None, (index.find(name) for name in names for index in indexes)), [])
    if len(found) == 1:
        entry.above = found[0]
    elif found:
        places = "; ".join(other.unit.location for other in found[:5])
        message = f"Several rows have the parent's code “{entry.parent}” ({places}). Give its key or its IRI."
        job.error("ambiguous-parent", message, entry.unit.location)
    elif entry.parent.lower() not in _NO_PARENT:
        holdings.parent_codes[entry.unit.iri] = ParentCode(entry.parent, required=True, is_key=by_keys)


def _attach_by_code(entry: Entry, codes: _Index, holdings: Holdings) -> None:
    """Under the longest code that this one begins with, up to a separator."""
    prefixes = [entry.code[: gap.start()] for gap in _SEPARATORS.finditer(entry.code) if gap.start()]
    for prefix in reversed(prefixes):
        if len(found := codes.find(prefix)) == 1:
            entry.above = found[0]
            return
    # A bare number is too common a code to look for in the whole archive.
    if prefixes and not prefixes[-1].isdecimal():
        holdings.parent_codes[entry.unit.iri] = ParentCode(prefixes[-1], required=False)


def _report_cycles(entries: list[Entry], job: Job) -> None:
    reached_from: dict[Entry, Entry] = {}
    for start in entries:
        entry: Entry | None = start
        while entry and entry not in reached_from:
            reached_from[entry] = start
            entry = entry.above
        if entry and reached_from[entry] is start and (entry is not start or entry.above):
            ring = [entry]
            while ring[-1].above and ring[-1].above is not entry:
                ring.append(ring[-1].above)
            names = " → ".join(member.code or member.key or member.parent for member in (*ring[:10], entry))
            message = f"This unit is among its own parents ({names}). Correct the parent of one of them."
            job.error("hierarchy-cycle", message, "; ".join(member.unit.location for member in ring[:10]))
