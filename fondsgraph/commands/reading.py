"""Looking at the archive: its tree, and SPARQL."""

import codecs
import os.path
import re
import sys
from pathlib import Path

import click
from pyoxigraph import QueryBoolean, QueryResultsFormat, QuerySolutions, QueryTriples, RdfFormat, serialize

from crosswalks.tables.delimited import without_formulas
from fondsgraph.commands.console import archive_folder, counted, opened, progress, say, show
from ontology.findings import refusal
from ontology.terms import PREFIXES
from repository.archive import Archive
from repository.snapshots import is_corruption
from repository.store import Results

_WIDEST_COLUMN = 60
_public = click.option("--public", is_flag=True, help="See only what the public may see.")


@click.command()
@click.argument("unit", required=False)
@click.option("--depth", type=click.IntRange(0), help="How many levels to go down.")
@click.option("--iris", is_flag=True, help="Show each unit's IRI.")
@_public
def tree(unit: str | None, depth: int | None, iris: bool, public: bool) -> None:
    """Show the hierarchy below UNIT, or of the whole archive, one unit to a line."""
    shown = 0
    with opened() as archive:
        for shown, line in enumerate(archive.tree(unit, depth=depth, public=public), 1):  # noqa: B007
            level = f"[{line.level}]" if line.level else ""
            # A unit with no code can only be named by its IRI.
            iri = f"<{line.iri}>" if iris or not line.code else ""
            show(
                "  " * line.depth
                + "  ".join(filter(None, map(_one_line, (line.code, line.title, level, iri))))
            )
    if not shown:
        say("There are no units to show. Add some with `fondsgraph ingest`.")


@click.command()
@click.argument("sparql", metavar="SPARQL|FILE|-")
@click.option(
    "--format", type=click.Choice(["table", "csv", "json", "turtle"]), help="table, or turtle for a graph."
)
@_public
def query(sparql: str, format: str | None, public: bool) -> None:
    """Run a SPARQL query: given outright, in a file, or on standard input. Common prefixes are declared."""
    text = _query_text(sparql)
    archive = Archive(archive_folder())
    with progress() as report:
        archive.snapshot(report)
    try:
        _write(archive.view(public=public).query(text), format)
    except RuntimeError as error:
        if is_corruption(error):
            raise
        raise refusal("bad-query", f"The query cannot be run: {error}. Correct it.", "query") from None


def _query_text(given: str) -> str:
    if given == "-":
        content = sys.stdin.buffer.read()
    elif os.path.isfile(given):  # noqa: PTH113  unlike Path.is_file, it takes a query too long to be a name
        content = Path(given).read_bytes()
    elif re.fullmatch(r"[^\s{<]+|[^{\n]+\.(rq|sparql)", given):
        raise refusal("missing-input", "This is neither a query nor a file. Check the path.", given)
    else:
        content = os.fsencode(given)
    try:
        return content.decode("utf-16" if content[:2] in (codecs.BOM_LE, codecs.BOM_BE) else "utf-8-sig")
    except UnicodeDecodeError:
        raise refusal("bad-query", "The query is not in UTF-8. Save it as UTF-8.", "query") from None


def _write(results: Results, format: str | None) -> None:
    output = sys.stdout.buffer
    if isinstance(results, QueryTriples) and format in (None, "turtle"):
        prefixes = {prefix: iri for prefix, iri in PREFIXES.items() if prefix != "dct"}
        serialize(results, output, RdfFormat.TURTLE, prefixes=prefixes)
    elif isinstance(results, QueryTriples):
        _write(_as_solutions(results), format)
    elif format == "turtle":
        raise click.UsageError("Turtle is for CONSTRUCT and DESCRIBE. Use table, csv or json.")
    elif format == "json":
        results.serialize(output, QueryResultsFormat.JSON)
        output.write(b"\n")
    elif isinstance(results, QueryBoolean):
        show(str(bool(results)).lower())
    elif format == "csv":
        output.write(without_formulas(results.serialize(format=QueryResultsFormat.CSV) or b"").encode())
    else:
        _show_table(results)
    output.flush()


def _as_solutions(triples: QueryTriples) -> Results:
    from pyoxigraph import Quad, Store

    store = Store()
    store.extend(Quad(triple.subject, triple.predicate, triple.object) for triple in triples)
    return store.query("SELECT ?subject ?predicate ?object { ?subject ?predicate ?object } ORDER BY ?subject")


def _show_table(solutions: QuerySolutions) -> None:
    from rich.cells import cell_len

    header = [variable.value for variable in solutions.variables]
    rows = [["" if v is None else _one_line(str(getattr(v, "value", v))) for v in row] for row in solutions]
    widths = [min(_WIDEST_COLUMN, max(map(cell_len, column))) for column in zip(header, *rows, strict=True)]
    for row in (header, ["-" * width for width in widths], *rows):
        cells = (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        show("  ".join(cells).rstrip())
    say(counted(len(rows), "row"))


def _one_line(text: str) -> str:
    return " ".join(text.split())
