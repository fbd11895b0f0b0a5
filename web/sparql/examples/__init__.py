"""Worked examples for the editor. The first line of each file is its question."""

from functools import cache
from importlib.resources import files

from pyoxigraph import NamedNode


@cache
def examples() -> dict[str, str]:
    """Each query, by its question."""
    sources = sorted(
        (s for s in files(__package__).iterdir() if s.name.endswith(".rq")), key=lambda s: s.name
    )
    queries = [source.read_text(encoding="utf-8") for source in sources]
    return {query.partition("\n")[0].removeprefix("# "): query for query in queries}


def query_behind(iri: NamedNode) -> str:
    return (
        "SELECT ?property ?value WHERE {\n"
        f"  {{ {iri} ?property ?value }}\n"
        "  UNION\n"
        f"  {{ ?value dcterms:isPartOf {iri} . BIND (dcterms:hasPart AS ?property) }}\n"
        "}\n"
        "ORDER BY ?property\n"
    )
