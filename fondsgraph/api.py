"""The Python API. Each method matches the command of its name, and its keywords match the flags."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args, get_origin, get_type_hints
from typing import Literal as OneOf

from pyoxigraph import QueryBoolean, QuerySolutions

from crosswalks.job import Options, Progress, no_progress
from fondsgraph.desk import DeskActions
from ontology.entities import name_of
from ontology.terms import DCTERMS, FG
from repository import archive as stored
from repository.settings import DEFAULT_BASE_URL

if TYPE_CHECKING:
    import rdflib

    from repository.attach import AttachReport
    from repository.audit import AuditReport
    from repository.backup import BackupReport
    from repository.export import ExportReport
    from repository.harvest import HarvestReport
    from repository.ingest import IngestReport
    from repository.migrate import MigrateReport
    from repository.relocation import RelocateReport
    from repository.search.listing import SearchReport
    from repository.standalone import ValidationReport
    from repository.verify import VerifyReport

AnyPath = str | os.PathLike[str]


@dataclass(frozen=True, slots=True)
class TreeLine:
    depth: int
    iri: str
    code: str
    title: str
    level: str


class Archive(DeskActions):
    """Get one from `create` or `open`. It needs no closing, and always reads the newest state."""

    def __init__(self, folder: AnyPath, *, progress: Progress = no_progress) -> None:
        self._stored = stored.Archive(Path(folder))
        self._progress = progress

    def __enter__(self) -> Archive:
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    @property
    def path(self) -> Path:
        return self._stored.folder

    @property
    def base_url(self) -> str:
        return self._stored.settings.base

    def ingest(
        self,
        *paths: AnyPath | list[AnyPath],
        format: str | None = None,
        parent: str | None = None,
        update: str | None = None,
        as_new: bool = False,
        replace: bool = False,
        dry_run: bool = False,
        why: str = "",
        who: str | None = None,
        **options: Any,
    ) -> IngestReport:
        """Take in files, folders and zips. A refused input is in the report; it raises nothing."""
        from repository.ingest import Request, ingest

        request = Request(format, parent, update, as_new, replace, dry_run, who=who, why=why)
        named = [
            Path(path) for each in paths for path in (each if isinstance(each, list | tuple) else [each])
        ]
        return ingest(self._stored, named, request, options_of(options), self._progress)

    def register(self, kind: OneOf["creators", "themes"], path: AnyPath, **options: Any) -> IngestReport:
        """Load the register of fonds creators or the theme nomenclature, so that codes show as names."""
        from repository.registers import load_register

        return load_register(self._stored, kind, Path(path), options_of(options), self._progress)

    def harvest(
        self,
        url: str,
        *,
        format: OneOf["oai_dc", "ead", "eadi"] = "oai_dc",
        prefix: str | None = None,
        set: str | None = None,
        parent: str | None = None,
        full: bool = False,
        **options: Any,
    ) -> HarvestReport:
        """Take in what is new at an OAI-PMH server. A failure there is in the report, whose `ok` is false."""
        from repository.harvest import Source, harvest

        source = Source(url, format, prefix or format, set or "", parent)
        return harvest(self._stored, source, options_of(options), self._progress, full=full)

    def export(
        self,
        unit: str,
        path: AnyPath,
        *,
        format: str = "package",
        public: bool = False,
        include_closed: bool = False,
        **options: Any,
    ) -> ExportReport:
        """Write a unit, named by IRI or reference code, and all below it."""
        from repository.export import export

        access = {"public": public, "include_closed": include_closed}
        return export(
            self._stored, str(unit), Path(path), format, options_of(options), self._progress, **access
        )

    def query(self, sparql: str, *, public: bool = False) -> Any:
        """SELECT gives a list of dicts of strings, without unbound variables; ASK a bool; others a Graph."""
        results = self._stored.view(public=public).query(sparql)
        if isinstance(results, QueryBoolean):
            return bool(results)
        if isinstance(results, QuerySolutions):
            names = [variable.value for variable in results.variables]
            rows = (zip(names, row, strict=True) for row in results)
            return [{n: str(getattr(v, "value", v)) for n, v in row if v is not None} for row in rows]
        from repository.rdflib_view import graph_of

        return graph_of(results)

    def search(
        self,
        words: str = "",
        *,
        within: str | None = None,
        code: str | None = None,
        has_files: bool = False,
        first_year: int | None = None,
        last_year: int | None = None,
        sort: OneOf["relevance", "oldest", "newest"] = "relevance",
        limit: int = 20,
        offset: int = 0,
        public: bool = False,
        **facets: str | None,
    ) -> SearchReport:
        """`facets` are level, creator, subject, place, type and language, each a name or an IRI."""
        from repository.search import index, listing, results, schema

        filters = {"code": [code] if code else [], "files": [schema.HAS_FILES] if has_files else []}
        search = results.Search(words, filters, first_year, last_year, sort)
        finder = index.open_finder(self._stored, public=public, progress=self._progress)
        named = {facet: name for facet, name in facets.items() if name}
        return listing.report(finder, search, within, named, offset, limit)

    def graph(self, *, public: bool = False) -> rdflib.Graph:
        """The archive as it is now, as a read-only rdflib Graph."""
        from repository.rdflib_view import read_only_graph

        return read_only_graph(self._stored.view(public=public))

    def tree(
        self, unit: str | None = None, *, depth: int | None = None, public: bool = False
    ) -> Iterator[TreeLine]:
        """Each unit of a subtree, or of the archive, in order."""
        view = self._stored.view(public=public)
        levels: dict[object, str] = {None: ""}
        for steps, record in view.walk(view.find(unit).iri if unit else None, depth):
            if (level := record.link(FG.level)) and level not in levels:
                levels[level] = name_of(view.record(level) or record)
            code, title = record.text(DCTERMS.identifier), record.text(DCTERMS.title)
            yield TreeLine(steps, record.iri.value, code, title, levels[level])

    def verify(self, unit: str | None = None, *, trust: AnyPath | None = None) -> VerifyReport:
        """Check the signatures in a subtree, or in the archive, and record each result as an event."""
        from repository.verify import verify

        return verify(self._stored, unit, Path(trust) if trust else None, self._progress)

    def attach(
        self,
        unit: str | None = None,
        *paths: AnyPath,
        folder: AnyPath | None = None,
        dry_run: bool = False,
        why: str = "",
        who: str | None = None,
    ) -> AttachReport:
        """Add files to a unit; or match `folder` to units by their codes, under `unit` if it is given."""
        from repository.attach import attach, attach_folder

        if folder and not paths:
            return attach_folder(
                self._stored, Path(folder), unit, self._progress, dry_run=dry_run, who=who, why=why
            )
        if folder or not (unit and paths):
            raise TypeError("give a unit and its files, or folder=")
        return attach(
            self._stored, str(unit), [*map(Path, paths)], self._progress, dry_run=dry_run, who=who, why=why
        )

    def migrate(
        self,
        unit: str,
        old: str | None = None,
        new: AnyPath | None = None,
        *,
        to: OneOf["tiff", "png"] | None = None,
        tool: str = "",
        date: str = "",
        note: str = "",
    ) -> MigrateReport:
        """Record `new` as derived from the unit's file `old`, or convert its images `to` a format."""
        from repository.migrate import Request, migrate

        request = Request(Path(new) if new else None, to, tool, str(date), note)
        return migrate(self._stored, str(unit), old, request, self._progress)

    def audit(
        self,
        *,
        limit: int | None = None,
        older_than: int | None = None,
        repair_from: AnyPath | None = None,
        record: bool = True,
    ) -> AuditReport:
        """Read the journal and the files again. Damage is in the report, whose `ok` is then false."""
        from repository.audit import audit

        source = Path(repair_from) if repair_from else None
        return audit(
            self._stored,
            self._progress,
            limit=limit,
            older_than=older_than,
            repair_from=source,
            record=record,
        )

    def backup(self, destination: AnyPath, *, quick: bool = False) -> BackupReport:
        """Copy what `destination` lacks, and verify it. Damage is in the report, as for `audit`."""
        from repository.backup import backup

        return backup(self._stored, Path(destination), self._progress, quick=quick)

    def rebuild(self) -> int:
        """Make the cache again from the journal. Gives the number of journal entries."""
        from repository.search.index import remake_index

        entries = self._stored.rebuild(self._progress)
        self._stored.storage.drop_copies()
        remake_index(self._stored, self._progress)
        return entries

    def relocate(self, place: str, *, endpoint_url: str = "") -> RelocateReport:
        """Copy the journal and files to `s3://bucket/prefix`, or back to `folder`, and use them there."""
        from repository.relocation import relocate

        report = relocate(self._stored, place, endpoint_url, self._progress)
        self._stored = stored.Archive(self.path)
        return report


def create(
    folder: AnyPath,
    *,
    base_url: str = DEFAULT_BASE_URL,
    title: str = "",
    query_url: str = "",
    update_url: str = "",
    graph_store_url: str = "",
    storage_url: str = "",
    endpoint_url: str = "",
) -> Archive:
    """Make an empty archive in a new or empty folder.

    The first three URLs put its graph on a SPARQL server, and the last two its journal and files in a bucket.
    """
    graph = {"query_url": query_url, "update_url": update_url, "graph_store_url": graph_store_url}
    storage = {"url": storage_url, "endpoint_url": endpoint_url}
    stored.Archive.create(Path(folder), base_url, title, {"graph": graph, "storage": storage})
    return Archive(folder)


def open(folder: AnyPath, *, progress: Progress = no_progress) -> Archive:
    """`progress` is called during long work with the task, the amount done and the total, if known."""
    return Archive(folder, progress=progress)


def validate(
    path: AnyPath,
    *,
    format: str | None = None,
    archive: AnyPath | None = None,
    progress: Progress = no_progress,
    **options: Any,
) -> ValidationReport:
    """Check a delivery as `ingest` would. `archive` names one whose settings are to be used."""
    from repository import standalone

    settings = standalone.settings_in(Path(archive) if archive else None)
    return standalone.validate(Path(path), format, options_of(options), settings, progress)


def convert(
    source: AnyPath,
    path: AnyPath,
    *,
    format: str = "package",
    source_format: str | None = None,
    public: bool = False,
    include_closed: bool = False,
    archive: AnyPath | None = None,
    progress: Progress = no_progress,
    **options: Any,
) -> list[ExportReport]:
    """From one format to another with no archive: one report for each top unit of the source."""
    from repository import standalone

    settings = standalone.settings_in(Path(archive) if archive else None)
    return standalone.convert(
        Path(source),
        Path(path),
        (source_format, format),
        options_of(options),
        settings,
        progress,
        public=public,
        include_closed=include_closed,
    )


def options_of(keywords: dict[str, Any]) -> Options:
    """Keywords as Options. A wrong name or choice is the caller's mistake, and raises as Python's own do."""
    given = {"package_type" if name == "type" else name: v for name, v in keywords.items() if v is not None}
    if unknown := given.keys() - {field.name for field in fields(Options)}:
        raise TypeError(f"unknown option: {', '.join(sorted(unknown))}")
    hints = get_type_hints(Options)
    for name, value in given.items():
        kinds = get_args(hints[name])
        choices = [choice for kind in kinds if get_origin(kind) is OneOf for choice in get_args(kind)]
        if choices and value not in choices:
            raise ValueError(f"{name} must be one of: {', '.join(choices)}")
        if Path in kinds:
            given[name] = Path(value)
    return Options(**given)
