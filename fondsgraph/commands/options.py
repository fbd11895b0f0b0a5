"""The flags for crosswalks.job.Options. Each passes a keyword of that name to its command."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from crosswalks.registry import MODULES

Command = TypeVar("Command", bound=Callable[..., Any])
Decorator = Callable[[Any], Any]

PATH = click.Path(path_type=Path, readable=False)
FORMAT_NAMES = ", ".join(MODULES)

WHY = click.option("--why", default="", metavar="TEXT", help="The reason, for the event.")
TRUST = click.option("--trust", type=PATH, help="A root certificate, or a folder of them, to trust as well.")
ALLOW_INCOMPLETE = click.option(
    "--allow-incomplete", is_flag=True, help="Take missing required fields as warnings."
)
READING: tuple[Decorator, ...] = (
    click.option(
        "--profile", metavar="NAME", help="Also check this standard's rules: georgia, eadi or isad."
    ),
    ALLOW_INCOMPLETE,
    click.option("--mapping", type=PATH, help="A mapping for a spreadsheet or for own XML; see `map`."),
    click.option("--encoding", metavar="NAME", help="The encoding of a text file, if it cannot be told."),
    click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="How to read 03/04/1950."),
    click.option(
        "--access-flags",
        type=click.Choice(["true-blocks", "false-blocks"]),
        help="Which value of an EADI access flag closes. Without this, either does.",
    ),
    TRUST,
)
WRITING: tuple[Decorator, ...] = (
    click.option(
        "-o", "--output", type=PATH, required=True, help="A file, a .zip, or the folder to write in."
    ),
    click.option("--public", is_flag=True, help="Write only what the public may see."),
    click.option(
        "--include-closed", is_flag=True, help="Write closed parts to a format that cannot mark them."
    ),
    click.option(
        "--type",
        "package_type",
        type=click.Choice(["sip", "aip"], case_sensitive=False),
        help="Of a package.",
    ),
    click.option("--literal", is_flag=True, help="Write root.xml with the standard's bare attribute names."),
    click.option(
        "--records/--no-records", default=True, help="Put the files in, or point to them on the site."
    ),
    click.option("--partial", is_flag=True, help="Write EADI as a partial delivery under the unit's parent."),
    click.option("--institution-code", metavar="ISIL", help="In place of the one in fondsgraph.toml."),
    click.option("--sign-with", metavar="COMMAND", help="Sign each AED file by running this program on it."),
    click.option("--checksum", metavar="TYPE", help="The checksum type of a package; SHA-256 by default."),
)


def with_flags(*flags: Decorator) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for flag in reversed(flags):
            command = flag(command)
        return command

    return decorate
