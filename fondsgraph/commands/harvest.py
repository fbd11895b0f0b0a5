"""Harvesting other archives."""

from dataclasses import asdict
from typing import Any

import click

from fondsgraph.commands.console import counted, opened, say_findings, show, show_json
from repository.harvest.report import READERS


@click.command()
@click.argument("url")
@click.option("--format", type=click.Choice(list(READERS)), default="oai_dc", help="oai_dc by default.")
@click.option("--prefix", metavar="NAME", help="The server's own name for that format, if it has another.")
@click.option("--set", metavar="SPEC", help="Only the records of this set.")
@click.option("--parent", metavar="UNIT", help="Put the top units under this one.")
@click.option("--full", is_flag=True, help="Ask for everything, not only for what has changed.")
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
def harvest(url: str, as_json: bool, **keywords: Any) -> None:
    """Take in what an OAI-PMH server has, or what has changed there since the last harvest."""
    with opened() as archive:
        report = archive.harvest(url, **keywords)
    if as_json:
        show_json(asdict(report))
    else:
        counts = {"created": report.created, "updated": report.updated, "withdrawn": report.withdrawn}
        done = "".join(f", {counted(number, 'unit')} {what}" for what, number in counts.items() if number)
        since = f" since {report.since}" if report.since else ""
        end = "" if report.complete else "; not complete"
        show(f"{report.url}: {counted(report.records, 'record')}{since}{done}{end}")
        say_findings(report.findings)
    click.get_current_context().exit(0 if report.ok else 1)
