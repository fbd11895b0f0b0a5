"""Archives on each engine, and ways to look at them."""

from contextlib import contextmanager

import fondsgraph
from repository.archive import Archive
from repository.remote.client import Client
from tests.repository.finding_aids import c, ead
from tests.web.harbour import BASE, client_of

SECRET = "STAFFONLY"


def made_on(engine, folder, name="archive"):
    archive = fondsgraph.create(folder / name, base_url=BASE, **engine.urls)
    if engine.urls:
        with (archive.path / "fondsgraph.toml").open("a") as settings:
            settings.write("retry_seconds = 0.3\n")
    return fondsgraph.open(archive.path)


def papers(*more, code="F", **keywords):
    named = "<controlaccess><persname>{}</persname></controlaccess>".format
    return ead(
        c("Letters", c("წერილი", code=f"{code}-1-1"), c("מכתב", code=f"{code}-1-2"), code=f"{code}-1"),
        c("Diary", code=f"{code}-2", did="<unitdate>1921</unitdate>", more=named("Quill, Nora")),
        c(f"Inquiry {SECRET}", code=f"{code}-3", internal=True, more=named(f"Witness {SECRET}")),
        *more,
        code=code,
        eadid=f"aid-{code}",
        **keywords,
    )


def quads_of(archive):
    """Every statement, with its graph."""
    return sorted(map(str, Archive(archive.path).staff_view().graph.match(None, None, None)))


def as_embedded(archive):
    """The statements that the embedded store gets from the same journal."""
    copy = archive.path.with_name("embedded-copy")
    archive.backup(copy)
    return quads_of(fondsgraph.open(copy))


def graph_names(server, archive):
    own = f"urn:fondsgraph:{Archive(archive.path).settings.id}:"
    return sorted(
        server.select(f'SELECT DISTINCT ?g {{ GRAPH ?g {{ ?s ?p ?o }} FILTER STRSTARTS(STR(?g), "{own}") }}')
    )


def held_by(server, archive):
    """All the values in the archive's graphs, as the server's administrator sees them."""
    values = (
        server.select(f"SELECT ?o FROM <{name}> {{ ?s ?p ?o }}") for name in graph_names(server, archive)
    )
    return "\n".join(sorted(value for some in values for value in some))


@contextmanager
def site_of(archive, **options):
    client = client_of(archive, **options)
    try:
        yield client
    finally:
        client.application.extensions["fondsgraph"].queries.close()


def before_each_write(monkeypatch, action):
    """`action` is given the text of each update, and the name of the graph of each load."""
    for name in ("update", "load"):

        def write(client, first, *rest, original=getattr(Client, name)):  # noqa: B008
            action(first)
            original(client, first, *rest)

        monkeypatch.setattr(Client, name, write)
