"""Reading the index. A page is found by the record before it, so the last costs what the first does."""

import sqlite3
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

# The set that every record is in.
EVERYTHING = ""
FONDS, LEVEL = "fonds-", "level-"
END_OF_TIME = 1 << 40

_HEADERS = "SELECT slug, stamp, is_gone, sets FROM records"
_SIZE_IF_WHOLE = """
SELECT size FROM sizes WHERE kind = ?1 AND spec = ?2
AND NOT EXISTS (SELECT 1 FROM records WHERE kind = ?1 AND spec = ?2 AND (stamp, slug) <= (?3, ?4))
AND NOT EXISTS (SELECT 1 FROM records WHERE kind = ?1 AND spec = ?2 AND stamp > ?5)"""
_LEADING_TO_FILES = """
WITH RECURSIVE above(slug, parent) AS (
  SELECT slug, parent FROM units WHERE has_files AND top = ?1
  UNION SELECT units.slug, units.parent FROM units JOIN above ON units.slug = above.parent
) SELECT slug FROM above WHERE parent = ?2"""


class Kind(Enum):
    """What a record is made from, and so what moves its datestamp."""

    # A unit, its files, and the agents and concepts that they name.
    UNIT = 0
    # The same, with all that stands above, for a unit that has a digital object to show.
    OBJECT = 1
    # A top-level unit and all below it.
    FINDING_AID = 2


class Header(NamedTuple):
    slug: str
    stamp: int
    is_gone: bool
    # Split by spaces.
    sets: str


@dataclass(frozen=True, slots=True)
class Selection:
    """The records of a set that come after (`stamp`, `slug`), up to the datestamp `until`."""

    kind: Kind
    spec: str = EVERYTHING
    stamp: int = -END_OF_TIME
    slug: str = ""
    until: int = END_OF_TIME


def fonds_set(slug: str) -> str:
    return FONDS + slug


def level_set(key: str) -> str:
    return LEVEL + key.removeprefix(LEVEL)


class Listing:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def header(self, kind: Kind, slug: str) -> Header | None:
        sql = f"{_HEADERS} WHERE kind = ? AND slug = ? AND spec = ?"
        row = self._database.execute(sql, (kind.value, slug, EVERYTHING)).fetchone()
        return Header(*row) if row else None

    def page(self, selection: Selection, size: int) -> list[Header]:
        return [
            Header(*row) for row in self._selected(_HEADERS, selection, f"ORDER BY stamp, slug LIMIT {size}")
        ]

    def count(self, selection: Selection) -> int:
        place = (selection.kind.value, selection.spec)
        bounds = (selection.stamp, selection.slug, selection.until)
        whole = self._database.execute(_SIZE_IF_WHOLE, (*place, *bounds)).fetchone()
        return int((whole or self._selected("SELECT COUNT(*) FROM records", selection).fetchone())[0])

    def earliest(self) -> int | None:
        sql = "SELECT MIN(stamp) FROM records WHERE kind = ? AND spec = ?"
        stamps = (self._database.execute(sql, (kind.value, EVERYTHING)).fetchone()[0] for kind in Kind)
        return min((stamp for stamp in stamps if stamp is not None), default=None)

    def sets(self, after: str, size: int) -> list[str]:
        """Those that have ever had a record."""
        sql = "SELECT spec FROM sets WHERE spec > ? ORDER BY spec LIMIT ?"
        return [spec for (spec,) in self._database.execute(sql, (after, size))]

    def unit_count(self) -> int:
        return int(self._database.execute("SELECT COUNT(*) FROM units").fetchone()[0])

    def units(self, start: int, size: int) -> list[Header]:
        """Public units, in the order of their slugs."""
        chosen = "SELECT slug FROM units ORDER BY slug LIMIT ? OFFSET ?"
        sql = f"{_HEADERS} WHERE kind = ? AND spec = ? AND slug IN ({chosen}) ORDER BY slug"
        return [
            Header(*row) for row in self._database.execute(sql, (Kind.UNIT.value, EVERYTHING, size, start))
        ]

    def leading_to_files(self, parent: str) -> set[str]:
        """The children that have files, or have units with files below them. "" is the top of the archive."""
        if not parent:
            return {
                top for (top,) in self._database.execute("SELECT DISTINCT top FROM units WHERE has_files")
            }
        (top,) = self._database.execute("SELECT top FROM units WHERE slug = ?", (parent,)).fetchone() or ("",)
        return {slug for (slug,) in self._database.execute(_LEADING_TO_FILES, (top, parent))}

    def _selected(self, start: str, selection: Selection, end: str = "") -> sqlite3.Cursor:
        return self._database.execute(
            f"{start} WHERE kind = ? AND spec = ? AND (stamp, slug) > (?, ?) AND stamp <= ? {end}",
            (selection.kind.value, selection.spec, selection.stamp, selection.slug, selection.until),
        )
