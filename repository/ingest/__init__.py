"""Deliveries into the archive. Each goes in whole or not at all, and one refusal does not stop the others."""

import tempfile
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from pathlib import Path

from crosswalks.format import Format
from crosswalks.inputs import Input, Inputs, unreadable
from crosswalks.job import Job, Options, Progress, no_progress
from crosswalks.memory import rare_collections
from ontology.findings import FondsgraphError, refusal
from ontology.model import Holdings
from repository.archive import Archive
from repository.ingest.delivery import Delivery
from repository.ingest.report import IngestReport, InputReport, Request
from repository.ingest.roots import Target
from repository.ingest.sources import keep_source
from repository.ordering import key_at_end
from repository.search.beside import indexed_beside
from repository.writer import Writer

__all__ = ["IngestReport", "InputReport", "Request", "ingest"]


def ingest(
    archive: Archive,
    paths: Iterable[Path],
    request: Request,
    options: Options,
    progress: Progress = no_progress,
    *,
    format: Format | None = None,
    inspect: Callable[[Writer, IngestReport], None] | None = None,
) -> IngestReport:
    """`format` is for a reader that is not in the registry. `inspect` sees even a dry run's result."""
    report = IngestReport()
    is_searched = not (request.dry_run or request.is_conversion)
    with (
        archive.writer(request.who, progress, publish=not request.dry_run) as writer,
        rare_collections(),
        indexed_beside(archive, writer) if is_searched else nullcontext(),
    ):
        target = _target(writer, request)
        paths = list(paths)
        for done, path in enumerate(paths):
            with tempfile.TemporaryDirectory(prefix="work-", dir=archive.scratch()) as scratch:
                inputs = Inputs(path, request.format, options, Path(scratch))
                for source in [Input(str(path), path, format)] if format else inputs:
                    progress(f"Reading {source.name}", done, len(paths) if len(paths) > 1 else None)
                    with tempfile.TemporaryDirectory(dir=scratch) as own:
                        settings = archive.settings
                        job = Job(settings.base, writer.now, options, settings.values, Path(own), progress)
                        report.inputs.append(_ingest_one(writer, inputs, source, job, target, request))
                if skipped := inputs.skipped():
                    report.inputs[-1].findings += skipped
        if inspect:
            inspect(writer, report)
    return report


def _target(writer: Writer, request: Request) -> Target:
    if request.update and (request.as_new or request.parent):
        raise refusal("bad-option", "--update names the unit itself. Leave out --as-new and --parent.")
    parent, update = (
        writer.view().find(name).iri if name else None for name in (request.parent, request.update)
    )
    return Target(parent, update, request.as_new)


def _ingest_one(
    writer: Writer, inputs: Inputs, source: Input, job: Job, target: Target, request: Request
) -> InputReport:
    report = InputReport(source.name, source.format.name if source.format else None)
    try:
        holdings = inputs.read(source, job)
        _store(writer, holdings, source, job, target, request, report)
    except FondsgraphError as error:
        job.findings += [finding for finding in error.findings if finding not in job.findings]
    except OSError as error:
        job.findings.append(unreadable(error, source.name))
    report.findings = job.findings
    return report


def _store(
    writer: Writer,
    holdings: Holdings,
    source: Input,
    job: Job,
    target: Target,
    request: Request,
    report: InputReport,
) -> None:
    assert source.format and job.scratch
    change = writer.change()
    is_own = holdings.origin == writer.settings.id and not request.as_new
    delivery = Delivery(holdings, source.format, change, job, is_own=is_own)
    delivery.apply(target, key_at_end(writer.head.number + 1), replace=request.replace)
    is_changed = bool(change.revisions)
    if is_changed and request.dry_run:
        writer.rehearse(change)
    elif is_changed:
        name = Path(source.name).absolute().name.encode(errors="replace").decode()
        delivery.take_receipt()
        if not request.is_conversion:
            kept = None if delivery.holds_purged else source
            delivery.record_events(keep_source(change, kept, holdings, job.scratch), name, request.why)
        writer.commit(change, f"Ingest of {name}")
    report.status = "ingested" if is_changed else "unchanged"
    report.roots = [root.iri.value for root in holdings.roots]
    outcome = delivery.outcome
    report.created, report.updated = len(outcome.created), len(outcome.updated)
    report.withdrawn = len(outcome.withdrawn)
