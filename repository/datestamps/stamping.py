"""From public changes to datestamps. Taking the log in one go or bit by bit gives the same rows."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from pyoxigraph import NamedNode

from ontology.terms import FG, PREMIS, RDF
from repository.datestamps.listing import EVERYTHING, Kind, fonds_set, level_set
from repository.public_changes import PublicChange, key_of
from repository.records import subjects_of
from repository.view import View

SCHEMA = (
    *(f"DROP TABLE IF EXISTS {table}" for table in ("progress", "units", "records", "sets", "sizes")),
    "CREATE TABLE progress (one INTEGER PRIMARY KEY, log TEXT, size INTEGER, time INTEGER)",
    # The public units alone.
    "CREATE TABLE units (slug TEXT PRIMARY KEY, parent TEXT, level TEXT, has_files INTEGER,"
    " is_showable INTEGER, top TEXT) WITHOUT ROWID",
    "CREATE INDEX children ON units (parent)",
    "CREATE INDEX showable ON units (top) WHERE is_showable",
    "CREATE INDEX with_files ON units (top) WHERE has_files",
    # One row for each set that a record is in, or once was in.
    "CREATE TABLE records (kind INTEGER, slug TEXT, spec TEXT, stamp INTEGER, is_gone INTEGER, sets TEXT,"
    " PRIMARY KEY (kind, slug, spec)) WITHOUT ROWID",
    "CREATE INDEX in_order ON records (kind, spec, stamp, slug)",
    "CREATE TABLE sets (spec TEXT PRIMARY KEY) WITHOUT ROWID",
    # The rows of `records` in each list, so that a harvest need not begin by counting them.
    "CREATE TABLE sizes (kind INTEGER, spec TEXT, size INTEGER, PRIMARY KEY (kind, spec)) WITHOUT ROWID",
)
_INSERT = "INSERT OR IGNORE INTO records VALUES (?1, ?2, ?3, ?4, 0, ?5)"
_UPDATE = "UPDATE records SET stamp = ?4, is_gone = 0, sets = ?5 WHERE kind = ?1 AND slug = ?2 AND spec = ?3"
_GROW = "INSERT INTO sizes VALUES (?1, ?2, ?3) ON CONFLICT (kind, spec) DO UPDATE SET size = size + ?3"
_BELOW = """
WITH RECURSIVE below(slug) AS (
  SELECT slug FROM units WHERE parent = ?
  UNION SELECT units.slug FROM units JOIN below ON units.parent = below.slug
) SELECT units.* FROM below JOIN units USING (slug)"""


class _Unit(NamedTuple):
    slug: str
    parent: str
    level: str
    has_files: bool
    is_showable: bool
    top: str

    @property
    def sets(self) -> list[str]:
        return [fonds_set(self.top), *([level_set(self.level)] if self.level else [])]


class Stamper:
    """`view` is the newest state. A unit that names an agent now did so then, or has changed since."""

    def __init__(
        self,
        database: sqlite3.Connection,
        view: View,
        time: int,
        purged: set[str],
        earliest: Mapping[Kind, int],
    ) -> None:
        self._earliest = earliest
        self._database, self._view, self.time, self._purged = database, view, time, purged

    def apply(self, change: PublicChange) -> None:
        # A clock that was set back must not hide a change from a harvester.
        self.time = max(self.time, change.time)
        naming = {slug for iri in change.others for slug in self._units_naming(NamedNode(iri))}
        before = self._held({*change.units, *change.gone, *change.lists, *naming})
        gone = [slug for slug in change.gone if slug in before]
        self._database.executemany("DELETE FROM units WHERE slug = ?", zip(gone))
        changed = {slug: before[slug] for slug in naming.intersection(before).difference(gone)}
        changed |= {slug: _Unit(slug, *facts, top="") for slug, facts in change.units.items()}
        # The journal no longer tells whether a purged unit had a digital object. Its deletion is due.
        changed |= {slug: changed[slug]._replace(is_showable=True) for slug in self._purged & changed.keys()}
        changed = self._placed(changed)
        self._store(changed.values())
        rehoused, inheriting = self._below([unit for unit in changed.values() if unit.slug in before], before)
        self._store(rehoused.values())
        changed |= rehoused

        self._retire(Kind.UNIT, [*gone, *(slug for slug in changed if slug in before or slug in rehoused)])
        self._stamp(Kind.UNIT, changed.values())
        showable = [unit for unit in (inheriting | changed).values() if unit.is_showable]
        self._retire(Kind.OBJECT, {*gone, *before.keys() & changed.keys(), *(u.slug for u in showable)})
        self._stamp(Kind.OBJECT, showable)
        tops = {unit.top for unit in (*before.values(), *changed.values())}
        self._retire(Kind.FINDING_AID, tops)
        self._stamp(Kind.FINDING_AID, [unit for unit in self._held(tops).values() if not unit.parent])

    def _units_naming(self, iri: NamedNode) -> Iterator[str]:
        """The units that link to it, themselves or through a file of theirs."""
        graph = self._view.graph
        for referrer in set(subjects_of(graph, None, iri)):
            if any(graph.match(referrer, RDF.type, PREMIS.File)):
                yield from map(key_of, subjects_of(graph, FG.file, referrer))
            elif referrer.value.startswith(self._view.base):
                yield key_of(referrer)

    def _held(self, slugs: Iterable[str]) -> dict[str, _Unit]:
        rows = (self._database.execute("SELECT * FROM units WHERE slug = ?", (s,)).fetchone() for s in slugs)
        return {row[0]: _Unit(*row) for row in rows if row}

    def _placed(self, changed: dict[str, _Unit]) -> dict[str, _Unit]:
        """With the top unit of each."""
        tops: dict[str, str] = {}
        for slug in changed:
            line = []
            while slug not in tops:
                unit = changed.get(slug) or self._held([slug]).get(slug)
                line.append(slug)
                tops[slug] = slug
                slug = unit.parent if unit and unit.parent else slug
            tops |= dict.fromkeys(line, tops[slug])
        return {slug: unit._replace(top=tops[slug]) for slug, unit in changed.items()}

    def _below(
        self, units: list[_Unit], before: dict[str, _Unit]
    ) -> tuple[dict[str, _Unit], dict[str, _Unit]]:
        """The units that these took along into another fonds, and others that may inherit from them."""
        rehoused: dict[str, _Unit] = {}
        inheriting: dict[str, _Unit] = {}
        for unit in units:
            is_moved = unit.top != before[unit.slug].top
            if is_moved or (unit.slug not in inheriting and self._has_showable(unit.top)):
                for row in self._database.execute(_BELOW, (unit.slug,)).fetchall():
                    (rehoused if is_moved else inheriting)[row[0]] = _Unit(*row)._replace(top=unit.top)
        return rehoused, inheriting

    def _has_showable(self, top: str) -> bool:
        return any(
            self._database.execute("SELECT 1 FROM units WHERE top = ? AND is_showable LIMIT 1", (top,))
        )

    def _store(self, units: Iterable[_Unit]) -> None:
        self._database.executemany("REPLACE INTO units VALUES (?, ?, ?, ?, ?, ?)", units)

    def _retire(self, kind: Kind, slugs: Iterable[str]) -> None:
        self._database.executemany(
            "UPDATE records SET is_gone = 1, stamp = ? WHERE kind = ? AND slug = ? AND NOT is_gone",
            ((self.time, kind.value, slug) for slug in slugs),
        )

    def _stamp(self, kind: Kind, units: Iterable[_Unit]) -> None:
        stamp, number = max(self.time, self._earliest[kind]), kind.value
        lists: dict[str, list[tuple[int, str, str, int, str]]] = defaultdict(list)
        for unit in units:
            sets = " ".join(specs := unit.sets)
            for spec in (EVERYTHING, *specs):
                lists[spec].append((number, unit.slug, spec, stamp, sets))
        for spec, rows in lists.items():
            added = self._database.executemany(_INSERT, rows).rowcount
            if added < len(rows):
                self._database.executemany(_UPDATE, rows)
            self._database.execute(_GROW, (number, spec, added))
        self._database.executemany("INSERT OR IGNORE INTO sets VALUES (?)", zip(lists.keys() - {EVERYTHING}))
