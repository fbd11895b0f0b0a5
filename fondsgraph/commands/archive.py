"""Making an archive, and remaking its cache."""

from pathlib import Path

import click

import fondsgraph
from fondsgraph.commands.console import archive_folder, opened, show
from fondsgraph.commands.options import PATH
from repository.settings import DEFAULT_BASE_URL


@click.command()
@click.argument("folder", metavar="DIR", type=PATH, required=False)
@click.option("--base-url", default=DEFAULT_BASE_URL, metavar="URL", help="Where the site will be published.")
@click.option("--title", default="", help="The archive's name, for its site.")
@click.option(
    "--query-url", default="", metavar="URL", help="Keep the graph on a SPARQL server: its queries,"
)
@click.option("--update-url", default="", metavar="URL", help="its updates,")
@click.option("--graph-store-url", default="", metavar="URL", help="and its Graph Store Protocol.")
def init(folder: Path | None, **settings: str) -> None:
    """Make an empty archive in DIR, a new or empty folder."""
    archive = fondsgraph.create(folder or archive_folder(), **settings)
    show(f"Made an empty archive in {archive.path}. Its settings are in fondsgraph.toml.")


@click.command()
def rebuild() -> None:
    """Make the cache again from the journal. Do this after changing the base URL."""
    with opened() as archive:
        entries = archive.rebuild()
    show(f"Rebuilt the cache from {entries:,} journal {'entry' if entries == 1 else 'entries'}.")
