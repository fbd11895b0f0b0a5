"""Deliveries in and out."""

from dataclasses import asdict
from pathlib import Path
from typing import Any, Literal

import click

import fondsgraph
from fondsgraph.commands.console import (
    archive_folder,
    counted,
    opened,
    progress,
    say_findings,
    show,
    show_json,
)
from fondsgraph.commands.options import (
    ALLOW_INCOMPLETE,
    FORMAT_NAMES,
    PATH,
    READING,
    TRUST,
    WHY,
    WRITING,
    with_flags,
)
from repository.export import ExportReport
from repository.ingest import IngestReport, InputReport

_ROOTS_SHOWN = 3
_read_as = click.option("--format", metavar="F", help=f"Otherwise told from the content: {FORMAT_NAMES}.")
_write_as = click.option(
    "--format", default="package", metavar="F", help=f"package by default: {FORMAT_NAMES}."
)
_as_json = click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")


@click.command()
@click.argument("paths", metavar="PATH...", type=PATH, nargs=-1, required=True)
@_read_as
@click.option("--parent", metavar="UNIT", help="Put the top units under this one.")
@click.option("--update", metavar="UNIT", help="Take the input as a new delivery of this unit.")
@click.option("--as-new", is_flag=True, help="Make new units, even if the input was delivered before.")
@click.option("--replace", is_flag=True, help="Withdraw the units that a new delivery leaves out.")
@click.option("--dry-run", is_flag=True, help="Report what would happen, and change nothing.")
@with_flags(*READING, WHY, _as_json)
def ingest(paths: tuple[Path, ...], as_json: bool, **keywords: Any) -> None:
    """Take in files, folders and zips. Each input goes in whole or not at all."""
    if keywords["update"] and (keywords["as_new"] or keywords["parent"]):
        raise click.UsageError("--update names the unit itself. Leave out --as-new and --parent.")
    with opened() as archive:
        report = archive.ingest(*paths, **keywords)
    _show_ingest(report, as_json=as_json, dry_run=keywords["dry_run"])


@click.command()
@click.argument("kind", type=click.Choice(["creators", "themes"]))
@click.argument("path", type=PATH)
@click.option("--encoding", metavar="NAME", help="The encoding of a text file, if it cannot be told.")
@_as_json
def register(kind: Literal["creators", "themes"], path: Path, encoding: str | None, as_json: bool) -> None:
    """Load a register from a spreadsheet or SKOS, so that its codes show as names."""
    with opened() as archive:
        report = archive.register(kind, path, encoding=encoding)
    _show_ingest(report, as_json=as_json, dry_run=False)


@click.command()
@click.argument("paths", metavar="PATH...", type=PATH, nargs=-1, required=True)
@with_flags(_read_as, *READING, _as_json)
def validate(paths: tuple[Path, ...], as_json: bool, **keywords: Any) -> None:
    """Check a delivery as ingest would. This needs no archive; with -a it uses that one's settings."""
    with progress() as report:
        reports = [
            fondsgraph.validate(p, archive=archive_folder(), progress=report, **keywords) for p in paths
        ]
    inputs = [each for report in reports for each in report.inputs]
    valid = all(each.valid for each in inputs)
    if as_json:
        described = [{**asdict(each), "valid": each.valid} for each in inputs]
        findings = [asdict(finding) for each in inputs for finding in each.findings]
        show_json({"valid": valid, "findings": findings, "inputs": described})
    for each in () if as_json else inputs:
        verdict = f"valid {each.format}, {counted(each.units, 'unit')}" if each.valid else "not valid"
        show(f"{each.path}: {verdict}")
        for finding in each.findings:
            show(f"  {finding}")
    click.get_current_context().exit(0 if valid else 1)


@click.command()
@click.argument("unit")
@with_flags(_write_as, *WRITING, ALLOW_INCOMPLETE, TRUST, _as_json)
def export(unit: str, output: Path, as_json: bool, **keywords: Any) -> None:
    """Write UNIT and all below it. For a package, -o is the folder to create it in, or a .zip."""
    with opened() as archive:
        report = archive.export(unit, output, **keywords)
    _show_exports([report], as_json=as_json)


@click.command()
@click.argument("source", metavar="INPUT", type=PATH)
@_write_as
@click.option("--from", "source_format", metavar="F", help="The input's format, if it cannot be told.")
@with_flags(*WRITING, *READING, _as_json)
def convert(source: Path, output: Path, as_json: bool, **keywords: Any) -> None:
    """Turn INPUT into another format. This needs no archive; with -a it uses that one's settings."""
    with progress() as report:
        reports = fondsgraph.convert(source, output, archive=archive_folder(), progress=report, **keywords)
    _show_exports(reports, as_json=as_json)


def _show_ingest(report: IngestReport, *, as_json: bool, dry_run: bool) -> None:
    if as_json:
        show_json(report.as_dict())
    for each in () if as_json else report.inputs:
        show(f"{each.path}: {_summary(each, dry_run=dry_run)}")
        for root in each.roots[:_ROOTS_SHOWN]:
            show(f"  {root}")
        if len(each.roots) > _ROOTS_SHOWN:
            show(f"  and {counted(len(each.roots) - _ROOTS_SHOWN, 'more top unit')}")
        say_findings(each.findings)
    click.get_current_context().exit(0 if report.ok else 1)


def _summary(report: InputReport, *, dry_run: bool) -> str:
    if report.status != "ingested":
        return report.status
    counts = {"created": report.created, "updated": report.updated, "withdrawn": report.withdrawn}
    done = "".join(f", {counted(number, 'unit')} {what}" for what, number in counts.items() if number)
    return f"{'would be ' if dry_run else ''}ingested as {report.format}{done}"


def _show_exports(reports: list[ExportReport], *, as_json: bool) -> None:
    if as_json:
        show_json({"outputs": [asdict(report) for report in reports]})
    for report in () if as_json else reports:
        show(str(report.path))
        click.echo(
            f"  {report.format}: {counted(report.units, 'unit')}, {counted(report.files, 'file')}", err=True
        )
        say_findings(report.findings)
