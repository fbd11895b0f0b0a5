"""Small invented finding aids, and what an archive makes of them."""

from xml.sax.saxutils import escape


def c(title, *children, code="", internal=False, more="", did=""):
    unitid = f"<unitid>{escape(code)}</unitid>" if code else ""
    audience = ' audience="internal"' if internal else ""
    described = f"<did>{unitid}<unittitle>{escape(title)}</unittitle>{did}</did>"
    return f'<c level="file"{audience}>{described}{more}{"".join(children)}</c>'


def ead(*children, title="Papers", code="F", eadid="aid-1", agency="XX-One", more="", did=""):
    return (
        f'<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid mainagencycode="{agency}">{eadid}</eadid>'
        "<filedesc><titlestmt><titleproper>A list</titleproper></titlestmt></filedesc></eadheader>"
        f'<archdesc level="fonds"><did><unitid>{code}</unitid><unittitle>{title}</unittitle>{did}</did>{more}'
        f"<dsc>{''.join(children)}</dsc></archdesc></ead>"
    )


def deliver(archive, document, name="aid.xml", **options):
    path = archive.path.parent / name
    path.write_text(document, encoding="utf-8")
    (report,) = archive.ingest(path, **options).inputs
    return report


def edit(archive, unit, *replacements):
    """As an archivist does: export as Turtle, change it, and ingest it."""
    path = archive.export(unit, archive.path.parent / "edit.ttl", format="turtle").path
    turtle = path.read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in turtle, turtle
        turtle = turtle.replace(old, new)
    report = deliver(archive, turtle, "edit.ttl")
    assert report.status == "ingested", report.findings
    return report


def outline(archive, **options):
    return ["  " * line.depth + line.title for line in archive.tree(**options)]


def iris(archive):
    return {line.title: line.iri for line in archive.tree()}


def codes(report):
    return {finding.code for finding in report.findings}


def statements(archive, public=False):
    rows = archive.query("SELECT * { ?s ?p ?o }", public=public)
    return sorted((row["s"], row["p"], row["o"]) for row in rows)
