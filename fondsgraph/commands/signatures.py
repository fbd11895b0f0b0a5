"""verify"""

from collections import Counter
from pathlib import Path

import click

from fondsgraph.commands.console import counted, opened, show, show_json
from fondsgraph.commands.options import TRUST


@click.command()
@click.argument("unit", required=False)
@TRUST
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
def verify(unit: str | None, trust: Path | None, as_json: bool) -> None:
    """Check the signatures in UNIT and below it, or in the whole archive, and record each result as an event.

    The exit status is 1 if a signature is invalid.
    """
    with opened() as archive:
        report = archive.verify(unit, trust=trust)
    if as_json:
        show_json(report.as_dict())
    else:
        for finding in report.findings:
            show(f"{finding.location}: {finding.message} [{finding.code}]")
        outcomes = Counter(each.outcome for each in report.signatures)
        tally = ", ".join(f"{number:,} {outcome}" for outcome, number in outcomes.items())
        show(f"{counted(len(report.signatures), 'signature')} checked{': ' + tally if tally else ''}.")
    if not report.ok:
        raise click.exceptions.Exit(1)
