"""Preparing spreadsheets."""

from pathlib import Path
from typing import Any

import click

import fondsgraph
from fondsgraph.commands.console import say, say_findings, show
from fondsgraph.commands.options import PATH

_profile = click.option("--profile", metavar="NAME", help="georgia, eadi or isad; isad by default.")
_force = click.option("--force", "overwrite", is_flag=True, help="Overwrite the output if it exists.")


@click.command("map")
@click.argument("source", metavar="FILE", type=PATH)
@click.option("-o", "--output", type=PATH, help="The file to write; otherwise standard output.")
@_profile
@click.option("--encoding", metavar="NAME", help="The encoding of a text file, if it cannot be told.")
@click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="How to read 03/04/1950.")
@_force
def map_columns(source: Path, output: Path | None, **keywords: Any) -> None:
    """Guess a mapping for a spreadsheet or for own XML, and say which required fields it lacks."""
    draft = fondsgraph.map(source, output, **keywords)
    if output:
        say(f"Wrote {output}. Correct it, then give it to `ingest` or `convert` as --mapping.")
    else:
        show(draft.text.rstrip("\n"))
    say_findings(draft.findings)


@click.command()
@click.option("-o", "--output", type=PATH, help="An .xlsx or .csv file; PROFILE-template.xlsx by default.")
@_profile
@click.option("--language", type=click.Choice(["en", "ka", "he", "uk"]), default="en", help="Of the headers.")
@_force
def template(output: Path | None, profile: str | None, language: str, overwrite: bool) -> None:
    """Write an empty workbook with a profile's columns and drop-down lists."""
    profile = profile or "isad"
    path = output or f"{profile}-template.xlsx"
    show(str(fondsgraph.template(path, profile=profile, language=language, overwrite=overwrite)))
