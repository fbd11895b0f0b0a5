"""The named SPARQL queries. `$name` stands for a term that the caller gives."""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from string import Template

from ontology.triples import Term


class NamedQuery(str):
    """A query's text, with what it was made from, for a graph that has a better way to answer it."""

    name: str
    terms: dict[str, Term | list[Term]]


@cache
def _template(name: str) -> Template:
    return Template(files(__package__).joinpath(f"{name}.rq").read_text(encoding="utf-8"))


def numbered_query(name: str, terms: Sequence[Term]) -> str:
    """`$numbered` stands for rows of VALUES: each term after its index."""
    return _template(name).substitute(numbered=" ".join(f"({n} {term})" for n, term in enumerate(terms)))


def named_query(name: str, **terms: Term | list[Term]) -> str:
    """Terms are written in their N-Triples form, so no text can escape from its quotes."""
    written = {key: " ".join(map(str, t)) if isinstance(t, list) else str(t) for key, t in terms.items()}
    query = NamedQuery(_template(name).substitute(written))
    query.name, query.terms = name, terms
    return query
