"""The public site, and its search on the command line."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from fondsgraph.commands.console import archive_folder, counted, opened, progress, say, show, show_json
from fondsgraph.commands.options import PATH, with_flags
from ontology.findings import UnavailableError
from repository.archive import Archive
from repository.search.results import ORDERS
from repository.search.schema import LINK_FACETS

_YEAR = click.IntRange(-999_999, 999_999)


@click.command()
@click.option("--host", default="127.0.0.1", help="The address to listen on; 127.0.0.1 by default.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, help="8000 by default; 0 takes any free one."
)
@click.option("--follow", is_flag=True, help="Only read the archive, keeping up with it in another cache.")
@click.option("--cache", type=PATH, metavar="DIR", help="That cache's folder; by default one in ~/.cache.")
def serve(host: str, port: int, follow: bool, cache: Path | None) -> None:
    """Serve the public site. Changes to the archive appear while it runs."""
    from web import server

    if cache and not follow:
        raise click.UsageError("--cache is a follower's. Give --follow too.")
    with _following(cache) if follow else nullcontext(_caught_up()) as archive:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            server.serve(archive, host, port, lambda url: show(f"Serving {url}  (Ctrl-C stops it)"))


def _caught_up() -> Archive:
    archive = Archive(archive_folder())
    try:
        with progress() as report:
            archive.snapshot(report)
    except UnavailableError as error:
        # Only an outage ends by itself. The site answers 503 until then.
        if not error.findings[0].code.endswith("-unavailable"):
            raise
        say(str(error))
    return archive


@contextmanager
def _following(cache: Path | None) -> Iterator[Archive]:
    from repository.following import FollowingArchive

    archive = FollowingArchive(archive_folder(), cache)
    say(f"Following, with the cache in {archive.folder}")
    with progress() as report:
        archive.catch_up(report)
    with archive.following():
        yield archive


@click.command()
@click.argument("words", nargs=-1)
@click.option("--within", metavar="UNIT", help="Only this unit and those below it.")
@click.option("--code", help="Only units with exactly this reference code.")
@with_flags(
    *(click.option(f"--{facet}", metavar="NAME", help=f"Only this {facet}.") for facet in LINK_FACETS)
)
@click.option("--has-files", is_flag=True, help="Only units with digital files.")
@click.option(
    "--from", "first_year", type=_YEAR, metavar="YEAR", help="Only dates that reach this year or later."
)
@click.option("--to", "last_year", type=_YEAR, metavar="YEAR", help="Only dates that start by this year.")
@click.option("--sort", type=click.Choice(ORDERS), default=ORDERS[0], help="By relevance, unless given.")
@click.option("--limit", type=click.IntRange(0), default=20, help="How many hits to show; 20 by default.")
@click.option("--offset", type=click.IntRange(0), default=0, help="How many hits to pass over.")
@click.option("--facets", "with_facets", is_flag=True, help="Also count the hits by each facet.")
@click.option("--public", is_flag=True, help="See only what the public may see.")
@click.option("--json", "as_json", is_flag=True, help="Print the hits and facets as JSON.")
def search(words: tuple[str, ...], with_facets: bool, as_json: bool, **options: Any) -> None:
    """Search descriptions and the text of files, for WORDS, '"a phrase"' or a beginning*."""
    with opened() as archive:
        report = archive.search(" ".join(words), **options)
    if as_json:
        show_json(asdict(report))
        return
    for hit in report.hits:
        heading = "  ".join(filter(None, (hit.code, hit.title, *hit.dates, f"<{hit.iri}>")))
        show(heading.replace("\n", " "))
        for line in filter(None, (" > ".join(hit.trail), *hit.snippets)):
            show(f"    {' '.join(line.split())}")
    for facet, counts in report.facets.items() if with_facets else ():
        if counts:
            show(f"{facet}: {'; '.join(f'{name} ({count})' for name, count in counts)}")
    say(
        counted(report.total, "hit")
        + (f", {len(report.hits)} shown" if len(report.hits) < report.total else "")
    )
