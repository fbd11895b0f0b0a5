"""The archivist's actions."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from fondsgraph.commands.console import counted, opened, say, say_findings, show, show_json
from fondsgraph.commands.options import WHY, with_flags

if TYPE_CHECKING:
    from repository.desk.action import Done

_JSON = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
_ACCOUNTED = with_flags(WHY, _JSON)
_PROFILE = click.option(
    "--profile", metavar="NAME", help="Warn of what this standard requires and is missing."
)
_KINDS = click.Choice(["person", "family", "organization"])
_ASSIGNMENTS = click.argument("assignments", nargs=-1, metavar="FIELD[@LANGUAGE]=VALUE...")
_WHAT = with_flags(
    click.option("--files", is_flag=True, help="Only the files of the unit, and of all below it."),
    click.option("--copying", is_flag=True, help="Only the taking of copies; the files can still be viewed."),
    click.option("--field", metavar="NAME", help="Only this field."),
    click.option("--file", metavar="NAME", help="Only this file, and the copies migrated from it."),
)


def _report(done: "Done", as_json: bool) -> None:
    if as_json:
        show_json(asdict(done))
        return
    show(done.iri)
    say(f"{done.summary}.")
    say_findings(done.findings)


def _fields(assignments: tuple[str, ...]) -> dict[str, list[str]]:
    fields: dict[str, list[str]] = {}
    for assignment in assignments:
        name, is_assigned, value = assignment.partition("=")
        if not is_assigned:
            raise click.UsageError(f"Write “{assignment}” as FIELD=VALUE, such as title=Letters.")
        fields.setdefault(name.strip(), []).append(value)
    return fields


def _what(files: bool, copying: bool, field: str | None) -> str:
    named = [name for name in ("files" if files else "", "copying" if copying else "", field) if name]
    if len(named) > 1:
        raise click.UsageError("Give only one of --files, --copying and --field.")
    return named[0] if named else "description"


@click.command()
@_ASSIGNMENTS
@click.option("--parent", metavar="UNIT", help="The unit to put it under; otherwise it is a top unit.")
@click.option("--agent", type=_KINDS, help="Create an agent of this kind, and not a unit.")
@_PROFILE
@_ACCOUNTED
def add(assignments: tuple[str, ...], agent: str | None, why: str, as_json: bool, **options: Any) -> None:
    """Create a unit or an agent, and print its IRI. Name a field again for each further value."""
    if agent and any(options.values()):
        raise click.UsageError("An agent has no --parent or --profile.")
    fields = _fields(assignments)
    with opened() as archive:
        done = (
            archive.add_agent(fields, kind=agent, why=why)
            if agent
            else archive.add(fields, why=why, **options)
        )
    _report(done, as_json)


@click.command()
@click.argument("unit")
@_ASSIGNMENTS
@click.option(
    "--version", type=int, help="The version that you saw. A field changed since is not overwritten."
)
@click.option("--kind", type=_KINDS, help="Of an agent.")
@_PROFILE
@_ACCOUNTED
def edit(unit: str, assignments: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Replace fields of UNIT, or of an agent named by its IRI. FIELD= empties a field."""
    if not assignments and not options["kind"]:
        raise click.UsageError("Name a field to change, such as title=Letters.")
    with opened() as archive:
        done = archive.edit(unit, _fields(assignments), **options)
    _report(done, as_json)


@click.command()
@click.argument("unit")
@click.argument("parent", required=False)
@click.option("--top", is_flag=True, help="Make it a top unit.")
@click.option("--position", type=click.IntRange(1), help="Its place among the children; otherwise the last.")
@_ACCOUNTED
def move(unit: str, parent: str | None, top: bool, as_json: bool, **options: Any) -> None:
    """Move UNIT, with all below it, under PARENT. No IRI changes."""
    if bool(parent) == top:
        raise click.UsageError("Give either the new PARENT or --top.")
    with opened() as archive:
        done = archive.move(unit, parent, **options)
    _report(done, as_json)


@click.command()
@click.argument("unit")
@click.argument("children", nargs=-1)
@click.option("--by", type=click.Choice(["code", "title", "date"]), help="Sort the others by this.")
@_ACCOUNTED
def reorder(unit: str, children: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Put these CHILDREN of UNIT first, in this order. A UNIT of / is the top of the archive."""
    with opened() as archive:
        done = archive.reorder(None if unit == "/" else unit, *children, **options)
    _report(done, as_json)


@click.command()
@click.argument("duplicate")
@click.argument("into")
@_ACCOUNTED
def merge(duplicate: str, into: str, why: str, as_json: bool) -> None:
    """Merge the agent DUPLICATE into the agent INTO. Both are IRIs, and the first then redirects."""
    with opened() as archive:
        done = archive.merge(duplicate, into, why=why)
    _report(done, as_json)


@click.command()
@click.argument("unit")
@_WHAT
@click.option("--ground", required=True, metavar="TEXT", help="The legal ground.")
@click.option("--until", metavar="YYYY-MM-DD", help="The day on which it opens by itself.")
@_ACCOUNTED
def close(unit: str, files: bool, copying: bool, field: str | None, as_json: bool, **options: Any) -> None:
    """Close UNIT and all below it to the public, or only a part of it."""
    with opened() as archive:
        done = archive.close(unit, _what(files, copying, field), **options)
    _report(done, as_json)


@click.command()
@click.argument("unit")
@_WHAT
@_ACCOUNTED
def reopen(unit: str, files: bool, copying: bool, field: str | None, as_json: bool, **options: Any) -> None:
    """Lift a closure that UNIT states."""
    with opened() as archive:
        done = archive.reopen(unit, _what(files, copying, field), **options)
    _report(done, as_json)


@click.command()
@click.argument("unit")
@click.option("--why", required=True, metavar="TEXT", help="The reason, for the deletion event.")
@_JSON
def withdraw(unit: str, why: str, as_json: bool) -> None:
    """Take UNIT and all below it out of the holdings. Nothing is lost, and `restore` puts it back."""
    with opened() as archive:
        done = archive.withdraw(unit, why=why)
    _report(done, as_json)


@click.command()
@click.argument("unit")
@_ACCOUNTED
def restore(unit: str, why: str, as_json: bool) -> None:
    """Put the withdrawn UNIT back in its place."""
    with opened() as archive:
        done = archive.restore(unit, why=why)
    _report(done, as_json)


@click.command()
@click.argument("unit")
@click.option("--dry-run", is_flag=True, help="Only list what would be destroyed.")
@click.option("--yes", is_flag=True, help="Do not ask first.")
@_ACCOUNTED
def purge(unit: str, dry_run: bool, yes: bool, why: str, as_json: bool) -> None:
    """Destroy the withdrawn UNIT, its files and its kept sources for good. Backups are not reached."""
    if not dry_run and not why.strip():
        raise click.UsageError("Give --why, with the decision that orders the destruction.")
    if not dry_run and not yes:
        with opened() as archive:
            say(f"{archive.purge(unit, dry_run=True).summary}.")
        click.confirm("This cannot be undone. Go on?", abort=True, err=True)
    with opened() as archive:
        report = archive.purge(unit, why=why, dry_run=dry_run)
    _report(report, as_json)
    lists = {
        "file": report.files,
        "kept source": report.sources,
        "content stays for another unit": report.shared,
    }
    for kind, names in lists.items() if not as_json else ():
        for name in names:
            say(f"  {kind}: {name}")


@click.command()
@click.argument("unit", required=False)
@_JSON
def history(unit: str | None, as_json: bool) -> None:
    """Show the versions of UNIT or of an agent, and what changed. Without UNIT, list the ingests."""
    with opened() as archive:
        revisions, ingests = (archive.history(unit), []) if unit else ([], archive.ingests())
    if as_json:
        show_json([*map(asdict, revisions), *map(asdict, ingests)])
        return
    for each in ingests:
        show(
            "  ".join((each.event.when, each.event.iri, each.event.who, each.event.why))
            + "  (undone)" * each.is_undone
        )
    for revision in revisions:
        show(
            "  ".join(filter(None, (f"Version {revision.number}", revision.when, revision.who, revision.why)))
        )
        for difference in revision.differences:
            for sign, values in (("-", difference.removed), ("+", difference.added)):
                for value in values:
                    show(f"  {sign} {difference.field}: {' '.join(value.split())}")


@click.command()
@click.argument("unit")
@click.argument("version", type=int)
@_ACCOUNTED
def revert(unit: str, version: int, why: str, as_json: bool) -> None:
    """Make VERSION the description of UNIT again, as a new version. No closure is lifted."""
    with opened() as archive:
        done = archive.revert(unit, version, why=why)
    _report(done, as_json)


@click.command()
@click.argument("event")
@_ACCOUNTED
def undo(event: str, why: str, as_json: bool) -> None:
    """Undo the ingest whose EVENT `fondsgraph history` lists."""
    with opened() as archive:
        done = archive.undo(event, why=why)
    _report(done, as_json)


@click.command()
@click.option("--profile", metavar="NAME", help="The standard by which a description is incomplete.")
@click.option(
    "--limit", type=click.IntRange(0), default=10, help="How many to list of each kind; 10 by default."
)
@_JSON
def status(as_json: bool, **options: Any) -> None:
    """Show what the staff dashboard shows."""
    with opened() as archive:
        state = archive.status(**options)
    if as_json:
        show_json(asdict(state))
        return
    show(
        f"{counted(state.units, 'unit')}: {state.public_units:,} public; {state.withdrawn_units:,} withdrawn"
    )
    show(f"{counted(state.files, 'file')}, {counted(state.bytes, 'byte')}")
    for name, count in state.formats:
        show(f"  {count:,}  {name}")
    for heading, listing in (
        ("Failed fixity checks", state.fixity_failed),
        ("Overdue fixity checks", state.fixity_overdue),
        (f"Signatures in doubt, beside {state.signatures['valid']:,} valid", state.signatures_in_doubt),
        (f"Incomplete by {state.profile}", state.incomplete),
        ("Coming openings", state.openings),
    ):
        show(f"{heading}: {listing.count:,}")
        for item in listing.items:
            show(f"  {' '.join(item.name.split())}  {item.detail}  {item.iri}".rstrip())
