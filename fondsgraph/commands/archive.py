"""Making an archive, remaking its cache, and moving its storage."""

from pathlib import Path

import click

import fondsgraph
from fondsgraph.commands.console import archive_folder, counted, opened, say_findings, show
from fondsgraph.commands.options import PATH
from repository.settings import DEFAULT_BASE_URL

_ENDPOINT = click.option(
    "--endpoint-url", default="", metavar="URL", help="The bucket's service, if it is not Amazon's."
)


@click.command()
@click.argument("folder", metavar="DIR", type=PATH, required=False)
@click.option("--base-url", default=DEFAULT_BASE_URL, metavar="URL", help="Where the site will be published.")
@click.option("--title", default="", help="The archive's name, for its site.")
@click.option(
    "--query-url", default="", metavar="URL", help="Keep the graph on a SPARQL server: its queries,"
)
@click.option("--update-url", default="", metavar="URL", help="its updates,")
@click.option("--graph-store-url", default="", metavar="URL", help="and its Graph Store Protocol.")
@click.option(
    "--storage-url", default="", metavar="URL", help="Keep journal and files in s3://BUCKET/PREFIX."
)
@_ENDPOINT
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


@click.command()
@click.argument("place")
@_ENDPOINT
def relocate(place: str, endpoint_url: str) -> None:
    """Copy the journal and files to PLACE, and use them there.

    PLACE is s3://BUCKET/PREFIX, or the word `folder` for the archive's own.
    """
    with opened() as archive:
        report = archive.relocate(place, endpoint_url=endpoint_url)
    entries = f"{report.entries:,} journal {'entry' if report.entries == 1 else 'entries'}"
    show(f"The archive's {entries} and {counted(report.files, 'file')} are now in {report.place}.")
    say_findings(report.findings)
