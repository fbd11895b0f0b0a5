"""Work on deliveries that needs no archive: validating, and converting through a temporary one."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from crosswalks.format import Format
from crosswalks.inputs import Inputs
from crosswalks.job import Job, Options, Progress, no_progress
from crosswalks.package.restrictions import FOR_PACKAGE, open_despite_wording
from crosswalks.registry import format_named
from ontology.findings import Finding, FondsgraphError, has_errors, refusal
from ontology.profiles.profile import list_places
from ontology.terms import DCTERMS, FG
from repository.archive import Archive, utc_now
from repository.export import ExportReport, export
from repository.holdings import holdings_of
from repository.ingest import Request, ingest
from repository.settings import DEFAULT_BASE_URL, FILE_NAME, read_settings
from repository.view import View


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
        values = {**archive.settings.values, **settings, FOR_PACKAGE: format.name == "package"}
        archive.settings = replace(archive.settings, values=values)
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
        findings += _file_findings(view, format, options, source)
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
    for each in exports:
        # No base URL would help here, as `records-not-served` says.
        each.findings[:] = [finding for finding in each.findings if finding.code != "base-url-local"]
    exports[0].findings[:0] = findings
    return exports


def _file_findings(view: View, format: Format, options: Options, source: Path) -> Iterator[Finding]:
    """What becomes of the files when no archive stands behind the result, to serve them or close them."""
    if not any(view.graph.match(None, FG.file, None)):
        return
    tops = [top for iri in view.children(None) if (top := view.record(iri))]
    trees = [holdings_of(view, top, no_progress, with_history=False) for top in tops]
    if any(file.content for tree in trees for file in tree.files()):
        if format.is_folder and not options.records:
            message = (
                "--no-records points to the files on an archive's site, and no site has these. Leave it out,"
                " or ingest this and export from that archive."
            )
            raise refusal("records-not-served", message, str(source))
        if format.name == "edm":
            message = "No site serves the files at the addresses written. Ingest this, and export it then."
            yield Finding("records-not-served", "warning", message, str(source))
    units = (
        [unit for tree in trees for unit in open_despite_wording(tree)] if format.name == "package" else []
    )
    if units:
        message = (
            "The conditions of access are not “no restriction”, yet the package states that the files are"
            " open. To close them, ingest this, use `fondsgraph close`, and export it."
        )
        places = [unit.text(DCTERMS.identifier) or unit.text(DCTERMS.title) for unit in units]
        yield Finding("conditions-close-nothing", "warning", message, list_places(places))
