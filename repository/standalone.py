"""Work on deliveries that needs no archive: validating, and converting through a temporary one."""

import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from crosswalks.inputs import Inputs
from crosswalks.job import Job, Options, Progress
from crosswalks.registry import format_named
from ontology.findings import Finding, FondsgraphError, has_errors, refusal
from repository.archive import Archive, utc_now
from repository.export import ExportReport, export
from repository.ingest import Request, ingest
from repository.settings import DEFAULT_BASE_URL, FILE_NAME, read_settings


@dataclass(slots=True)
class Validation:
    path: str
    format: str | None
    units: int
    findings: list[Finding]

    @property
    def valid(self) -> bool:
        return not has_errors(self.findings)


@dataclass(slots=True)
class ValidationReport:
    inputs: list[Validation] = field(default_factory=list)

    @property
    def valid(self) -> bool:
        return all(each.valid for each in self.inputs)

    @property
    def findings(self) -> list[Finding]:
        return [finding for each in self.inputs for finding in each.findings]


def settings_in(folder: Path | None) -> dict[str, Any]:
    """The settings of the archive in `folder`, if it is one: its institution, and whom it trusts."""
    return dict(read_settings(folder).values) if folder and (folder / FILE_NAME).is_file() else {}


def validate(
    path: Path, format_name: str | None, options: Options, settings: dict[str, Any], progress: Progress
) -> ValidationReport:
    report = ValidationReport()
    with tempfile.TemporaryDirectory(prefix="fondsgraph-") as scratch:
        inputs = Inputs(path, format_name, options, Path(scratch))
        for source in inputs:
            progress(f"Checking {source.name}", 0, None)
            with tempfile.TemporaryDirectory(dir=scratch) as own:
                job = Job(DEFAULT_BASE_URL, utc_now(), options, settings, Path(own), progress)
                try:
                    units = sum(1 for _ in inputs.read(source, job).units())
                except FondsgraphError:
                    units = 0
            name = source.format.name if source.format else None
            report.inputs.append(Validation(source.name, name, units, job.findings))
        if skipped := inputs.skipped():
            report.inputs[-1].findings += skipped
    return report


def convert(
    source: Path,
    target: Path,
    formats: tuple[str | None, str],
    options: Options,
    settings: dict[str, Any],
    progress: Progress,
    *,
    public: bool,
    include_closed: bool,
) -> list[ExportReport]:
    """`formats` are the source's, or None to detect it, and the target's. Each top unit is one export."""
    format = format_named(formats[1])
    with tempfile.TemporaryDirectory(prefix="fondsgraph-") as scratch:
        archive = Archive.create(Path(scratch, "archive"), settings.get("base_url", DEFAULT_BASE_URL))
        archive.settings = replace(archive.settings, values={**archive.settings.values, **settings})
        report = ingest(archive, [source], Request(formats[0], is_conversion=True), options, progress)
        findings = [finding for each in report.inputs for finding in each.findings]
        if not report.ok:
            raise FondsgraphError(findings)
        view = archive.staff_view()
        tops = view.children(None)
        if not tops:
            raise refusal(
                "nothing-to-convert", "This describes no units. Name a finding aid or a list.", str(source)
            )
        if len(tops) > 1 and not (format.is_folder or format.writes_loose_files) and not target.is_dir():
            if target.suffix or target.exists():
                message = (
                    f"This has {len(tops):,} top units, and each becomes a file. Give -o a folder, "
                    "or for one file, put them all under one unit."
                )
                raise refusal("several-tops", message, str(source))
            target.mkdir(parents=True)
        if len(tops) > 1 and target.suffix.lower() == ".zip":
            message = f"This has {len(tops):,} top units, and each becomes a package. Give -o a folder."
            raise refusal("several-tops", message, str(source))
        # What is made outside an archive has not been accepted by one.
        options = replace(options, package_type=options.package_type or "sip")
        access = {"public": public, "include_closed": include_closed}
        exports = [
            export(archive, top.value, target, format.name, options, progress, **access) for top in tops
        ]
    exports[0].findings[:0] = findings
    return exports
