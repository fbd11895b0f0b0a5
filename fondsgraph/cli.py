"""The command line. A command's module is imported only when it runs, so that the rest start at once."""

import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from ontology.findings import FondsgraphError

# Each command's module in fondsgraph/commands, and its line in --help.
COMMANDS = {
    "demo": ("demo", "Build the sample archive and serve it."),
    "init": ("archive", "Make an empty archive."),
    "ingest": ("deliveries", "Take in finding aids, packages, spreadsheets, folders or zips."),
    "validate": ("deliveries", "Check a delivery, with no archive."),
    "export": ("deliveries", "Write a unit and all below it in any format."),
    "convert": ("deliveries", "Turn one format into another, with no archive."),
    "register": ("deliveries", "Load the register of fonds creators or the theme nomenclature."),
    "harvest": ("harvest", "Take in the records of an OAI-PMH server, and later its changes."),
    "map": ("tables", "Guess a mapping for a spreadsheet or for own XML."),
    "template": ("tables", "Write an empty workbook for a profile."),
    "tree": ("reading", "Show the hierarchy."),
    "query": ("reading", "Run a SPARQL query."),
    "search": ("site", "Search descriptions and the text of files."),
    "serve": ("site", "Serve the public site."),
    "add": ("desk", "Create a unit or an agent."),
    "edit": ("desk", "Change fields of a unit or an agent."),
    "move": ("desk", "Move a unit and all below it."),
    "reorder": ("desk", "Put a unit's children in another order."),
    "merge": ("desk", "Merge a duplicate agent into another."),
    "close": ("desk", "Close a description, its files, one file or one field."),
    "reopen": ("desk", "Lift a closure."),
    "withdraw": ("desk", "Take a unit and all below it out of the holdings."),
    "restore": ("desk", "Put a withdrawn unit back."),
    "purge": ("desk", "Destroy a withdrawn unit for good."),
    "history": ("desk", "Show a unit's versions, or the archive's ingests."),
    "revert": ("desk", "Go back to an earlier version of a description."),
    "undo": ("desk", "Undo a whole ingest."),
    "status": ("desk", "Show the holdings, and what needs attention."),
    "user": ("accounts", "Add, list, change and remove staff accounts."),
    "token": ("accounts", "Add, list and revoke tokens for scripts."),
    "verify": ("signatures", "Check the signatures of documents, and record the results."),
    "attach": ("preservation", "Add files to a unit, or a folder of scans to many."),
    "migrate": ("preservation", "Record a file as derived from another, or convert images."),
    "audit": ("preservation", "Check that no file or journal entry has changed."),
    "backup": ("preservation", "Copy the archive, or what is new in it, and verify the copy."),
    "rebuild": ("archive", "Make the cache again from the journal."),
    "relocate": ("archive", "Move the journal and files to an S3 bucket, or back."),
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = import_module(f"fondsgraph.commands.{COMMANDS[cmd_name][0]}")
        return next(c for c in vars(module).values() if isinstance(c, click.Command) and c.name == cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_, summary) in COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FondsgraphError as error:
            message = str(error)
        except BrokenPipeError:
            # The reader has seen enough, as `head` does. Python would complain again on leaving.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            message = f"error: {place}{error.strerror or error}. Put that right and try again. [system-error]"
        except RuntimeError as error:
            message = _cache_damage(error, ctx.obj)
        from fondsgraph.commands.console import say

        say(message)
        raise click.exceptions.Exit(1)


def _cache_damage(error: RuntimeError, folder: Path) -> str:
    # Click's own ways of leaving are RuntimeErrors too.
    if type(error) is not RuntimeError:
        raise error
    from repository.archive import Archive
    from repository.snapshots import is_corruption

    if not is_corruption(error):
        raise error
    return str(Archive(folder).explained(error))


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110}
)
@click.option(
    "-a",
    "--archive",
    type=click.Path(path_type=Path),
    default=".",
    envvar="FONDSGRAPH_ARCHIVE",
    metavar="DIR",
    help="The archive. Otherwise FONDSGRAPH_ARCHIVE, or else the current folder.",
)
@click.version_option(package_name="fondsgraph")
@click.pass_context
def cli(context: click.Context, archive: Path) -> None:
    """A linked-data repository for archives.

    A UNIT is an IRI or a reference code. The exit status is 0 for success, 1 if something is refused
    or invalid, and 2 for wrong usage.
    """
    context.obj = archive


def main() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # In such a locale no Georgian or Hebrew file name could be opened, and only a restart changes that.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", "-m", "fondsgraph", *sys.argv[1:]])
    for stream in (sys.stdout, sys.stderr):
        # Descriptions come in every script, whatever the locale says.
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    cli(prog_name="fondsgraph")
