"""Looking after files: adding, migrating, auditing and backing up."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from fondsgraph.commands.console import counted, opened, say_findings, show, show_json
from fondsgraph.commands.options import PATH, WHY

_as_json = click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
_COUNT = click.IntRange(min=0)


@click.command()
@click.option("--limit", type=_COUNT, metavar="N", help="Read only the N files unchecked for longest.")
@click.option("--older-than", type=_COUNT, metavar="DAYS", help="Read only files unchecked for this long.")
@click.option("--repair-from", type=PATH, metavar="BACKUP", help="Restore what is damaged from this backup.")
@click.option("--no-record", "record", flag_value=False, default=True, help="Do not record events.")
@_as_json
def audit(as_json: bool, **keywords: Any) -> None:
    """Read the journal's chain and every file again. Exits 1 if anything is missing or altered."""
    with opened() as archive:
        report = archive.audit(**keywords)
    if as_json:
        show_json(report.as_dict())
    else:
        errors = [finding for finding in report.findings if finding.severity == "error"]
        verdict = counted(len(errors), "problem") if errors else "all intact"
        repairs = f", after {counted(report.repaired, 'repair')}" if report.repaired else ""
        files = f"{report.checked:,} of {counted(report.files, 'file')}"
        show(f"Checked {_entries(report.entries)} and {files}: {verdict}{repairs}.")
        # What is damaged is this command's result.
        for finding in errors:
            show(f"  {finding}")
        say_findings(finding for finding in report.findings if finding not in errors)
    if not report.ok:
        raise click.exceptions.Exit(1)


@click.command()
@click.argument("unit", required=False)
@click.argument("paths", metavar="[FILE]...", type=PATH, nargs=-1)
@click.option(
    "--from", "folder", type=PATH, metavar="FOLDER", help="Match its files to units by their codes."
)
@click.option("--dry-run", is_flag=True, help="Show where each file would go, and change nothing.")
@WHY
@_as_json
def attach(
    unit: str | None, paths: tuple[Path, ...], folder: Path | None, dry_run: bool, why: str, as_json: bool
) -> None:
    """Add files to UNIT. With --from, add a folder of scans to the units that their names give.

    A UNIT together with --from keeps the search to that unit and those below it.
    """
    if bool(folder) == bool(paths):
        raise click.UsageError("Give a UNIT and its files, or --from FOLDER.")
    with opened() as archive:
        report = archive.attach(unit, *paths, folder=folder, dry_run=dry_run, why=why)
    if as_json:
        show_json(asdict(report))
        return
    for file in report.files:
        verb = "already on" if file.status == "unchanged" else "would go to" if dry_run else "attached to"
        show(f"{file.path}: {verb} {file.code or file.unit}")
    say_findings(report.findings)


@click.command()
@click.argument("unit")
@click.argument("old", required=False)
@click.argument("new", type=PATH, required=False)
@click.option("--to", type=click.Choice(["tiff", "png"], case_sensitive=False), help="Convert an image here.")
@click.option("--tool", default="", metavar="NAME", help="The program that made NEW, with its version.")
@click.option("--date", default="", metavar="DATE", help="When it did, as 2021-03-28. Otherwise now.")
@click.option("--note", default="", help="Why and how. Only staff see it.")
@_as_json
def migrate(unit: str, old: str | None, new: Path | None, as_json: bool, **keywords: Any) -> None:
    """Record the file NEW as derived from OLD, the name or IRI of a file of UNIT. Both are kept.

    With --to, the image OLD is converted here, or without OLD every image of UNIT.
    """
    if bool(new) == bool(keywords["to"]) or (new and not keywords["tool"]):
        raise click.UsageError("Give OLD, NEW and --tool; or --to, to convert images here.")
    with opened() as archive:
        report = archive.migrate(unit, old, new, **keywords)
    if as_json:
        show_json(asdict(report))
        return
    for file in report.files:
        verb = "was already migrated" if file.status == "unchanged" else "migrated"
        show(f"{file.old_name} {verb} to {file.new_name} by {file.tool}: {file.new}")


@click.command()
@click.argument("destination", metavar="DEST", type=PATH)
@click.option("--quick", is_flag=True, help="Do not read again the files that DEST holds already.")
@_as_json
def backup(destination: Path, quick: bool, as_json: bool) -> None:
    """Copy to DEST what it lacks, and verify it. DEST is then an archive; this one can stay in use."""
    with opened() as archive:
        report = archive.backup(destination, quick=quick)
    if as_json:
        show_json({"ok": report.ok, **asdict(report)})
    else:
        copied = f"{_entries(report.entries_copied)} and {counted(report.files_copied, 'file')}"
        held = f"It holds {_entries(report.entries)} and {counted(report.files, 'file')}"
        show(f"Copied {copied} to {report.path}. {held if report.ok else 'The backup met damage'}.")
        say_findings(report.findings)
    if not report.ok:
        raise click.exceptions.Exit(1)


def _entries(number: int) -> str:
    return f"{number:,} journal {'entry' if number == 1 else 'entries'}"
