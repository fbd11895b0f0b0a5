"""The archivist's actions in the Python API. Each takes `why` and `who` for its event."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from crosswalks.job import Progress
    from repository.accounts import Accounts
    from repository.archive import Archive
    from repository.desk.action import Desk, Done
    from repository.desk.describing import Fields
    from repository.desk.history import Revision
    from repository.desk.overview import Overview
    from repository.desk.purging import PurgeReport
    from repository.desk.undoing import Ingest

# Keyed by a field's name, or by `name@language`. None or [] empties the field.
Values = Mapping[str, str | Iterable[str] | None]


class DeskActions:
    _stored: Archive
    _progress: Progress

    def _desk(self, who: str | None, why: str) -> Desk:
        from repository.desk.action import Desk

        return Desk(self._stored, who, why, self._progress)

    @property
    def accounts(self) -> Accounts:
        """Users and tokens: `add`, `change`, `remove`, `users`, `add_token`, `revoke` and `tokens`."""
        from repository.accounts import Accounts

        return Accounts(self._stored.folder)

    def add(
        self,
        fields: Values,
        *,
        parent: str | None = None,
        profile: str | None = None,
        why: str = "",
        who: str | None = None,
    ) -> Done:
        """Create a unit, after the other children of `parent`."""
        from repository.desk.describing import add_unit

        return add_unit(self._desk(who, why), parent, _typed(fields), profile=profile)

    def add_agent(
        self, fields: Values, *, kind: str | None = None, why: str = "", who: str | None = None
    ) -> Done:
        from repository.desk.describing import add_agent

        return add_agent(self._desk(who, why), _typed(fields), kind=kind)

    def edit(
        self,
        unit: str,
        fields: Values,
        *,
        version: int | None = None,
        profile: str | None = None,
        kind: str | None = None,
        why: str = "",
        who: str | None = None,
    ) -> Done:
        """Replace these fields of a unit or agent. `title@en` replaces only the English titles."""
        from repository.desk.describing import edit

        by_language = {key.partition("@")[0] for key in fields} - {key for key in fields if "@" not in key}
        typed = _typed(fields)
        desk = self._desk(who, why)
        return edit(
            desk, unit, typed, version=version, profile=profile, kind=kind, keep_languages=by_language
        )

    def move(
        self,
        unit: str,
        parent: str | None,
        *,
        position: int | None = None,
        why: str = "",
        who: str | None = None,
    ) -> Done:
        """A `parent` of None is the top of the archive. `position` counts from 1."""
        from repository.desk.arranging import move

        return move(self._desk(who, why), unit, parent, position=position)

    def reorder(
        self,
        parent: str | None,
        *first: str,
        by: Literal["code", "title", "date"] | None = None,
        why: str = "",
        who: str | None = None,
    ) -> Done:
        from repository.desk.arranging import reorder

        return reorder(self._desk(who, why), parent, first, by=by)

    def merge(self, duplicate: str, into: str, *, why: str = "", who: str | None = None) -> Done:
        """Both are agents, named by IRI."""
        from repository.desk.arranging import merge_agents

        return merge_agents(self._desk(who, why), duplicate, into)

    def close(
        self,
        unit: str,
        what: str = "description",
        *,
        ground: str,
        until: date | str | None = None,
        file: str | None = None,
        why: str = "",
        who: str | None = None,
    ) -> Done:
        """`what` is description, files, copying or a field's name. `file` narrows it to one file."""
        from repository.desk.restricting import close

        return close(self._desk(who, why), unit, what, ground=ground, until=str(until or ""), file=file or "")

    def reopen(
        self,
        unit: str,
        what: str = "description",
        *,
        file: str | None = None,
        why: str = "",
        who: str | None = None,
    ) -> Done:
        from repository.desk.restricting import reopen

        return reopen(self._desk(who, why), unit, what, file=file or "")

    def withdraw(self, unit: str, *, why: str, who: str | None = None) -> Done:
        from repository.desk.withdrawing import withdraw

        return withdraw(self._desk(who, why), unit)

    def restore(self, unit: str, *, why: str = "", who: str | None = None) -> Done:
        from repository.desk.withdrawing import restore

        return restore(self._desk(who, why), unit)

    def purge(
        self, unit: str, *, why: str = "", dry_run: bool = False, who: str | None = None
    ) -> PurgeReport:
        """Destroy a withdrawn unit and all below it. This cannot be undone."""
        from repository.desk.purging import purge

        return purge(self._desk(who, why), unit, dry_run=dry_run)

    def history(self, unit: str) -> list[Revision]:
        """The versions of a unit or agent, oldest first."""
        from repository.desk.history import history

        return history(self._stored.staff_view(), unit)

    def revert(self, unit: str, version: int, *, why: str = "", who: str | None = None) -> Done:
        from repository.desk.history import revert

        return revert(self._desk(who, why), unit, version)

    def ingests(self) -> list[Ingest]:
        """Newest first. Each has `is_undone`, and an `event` whose `iri` is for `undo`."""
        from repository.desk.undoing import ingests

        return ingests(self._stored.staff_view())

    def undo(self, event: str, *, why: str = "", who: str | None = None) -> Done:
        from repository.desk.undoing import undo

        return undo(self._desk(who, why), event)

    def status(self, *, profile: str | None = None, limit: int = 10) -> Overview:
        """What the dashboard shows, with the first `limit` of each list."""
        from repository.desk.overview import overview
        from repository.desk.settings import staff_settings

        archive, settings = self._stored, staff_settings(self._stored.settings)
        settings = replace(settings, profile=profile or settings.profile)
        return overview(archive.staff_view(), archive.public_view(), archive.clock(), settings, limit)


def _typed(fields: Values) -> Fields:
    from repository.desk.values import Typed

    typed: dict[str, list[Typed]] = {}
    for key, given in fields.items():
        name, _, language = key.partition("@")
        values = [given] if isinstance(given, str | int | date) else list(given or ())
        typed.setdefault(name, []).extend(Typed(str(value), language) for value in values or [""])
    return typed
