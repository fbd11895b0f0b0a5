"""Any query, made into a standard SELECT that can read only the graphs that it is given.

No text of the query reaches the server. It is put together again from `Tokens`, with its own FROM clauses
and GRAPH patterns taken out, and must then pass Oxigraph's parser. CONSTRUCT and DESCRIBE are finished here,
because servers differ on which graphs they read and on how they cut them short.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pyoxigraph import NamedNode, QuerySolutions, Store

from ontology.findings import refusal
from ontology.terms import PREFIXES
from repository.remote.answers import Select
from repository.remote.client import Parameters
from repository.remote.dialect import computed_iri, respelt
from repository.remote.terms import written
from repository.remote.tokens import Token, Tokens, joined
from repository.store import STAFF

_OPENING, _CLOSING = ("(", "{", "["), (")", "}", "]")
_ESCAPED_LETTER = re.compile(r"\\(?:u00|U000000)([46][1-9A-Fa-f]|[57][0-9Aa])")
_SERVICE = re.compile("(?<=ser)v(?=ice)", re.I)
_ANY = "any"


@dataclass(frozen=True, slots=True)
class Confined:
    form: str
    select: Select
    # The query's own names for the variables of `select`.
    names: tuple[str, ...]
    # Of a CONSTRUCT, with the variables of `select`.
    template: str = ""
    # What a DESCRIBE names outright.
    described: tuple[NamedNode, ...] = ()


def confined(sparql: str, base: str, public: str, staff: str | None) -> Confined:
    """`public` and `staff` are names of graphs on the server. Raises SyntaxError, or a refusal."""
    try:
        tokens = Tokens(sparql, base)
        _parsed(joined(tokens.all))
        query = _taken_apart(tokens, public, staff)
        _parsed(str(query.select))
    except SyntaxError as error:
        _raise_any_fault_in(sparql, base)
        reason = "" if str(error).startswith("error at") else f" ({error})"
        message = f"A graph on a SPARQL server takes only SPARQL 1.1{reason}. Write the query another way."
        raise refusal("bad-query", message, "query") from None
    return query


def _parsed(sparql: str) -> object:
    return Store().query(sparql)


def _raise_any_fault_in(sparql: str, base: str) -> None:
    """For its line and column. The parser would call a SERVICE, so that word is spoilt first."""
    plain = _ESCAPED_LETTER.sub(lambda escape: chr(int(escape[1], 16)), sparql)
    Store().query(_SERVICE.sub("x", plain), base_iri=base, prefixes=PREFIXES)


def _taken_apart(tokens: Tokens, public: str, staff: str | None) -> Confined:
    form, (rest, slice_, tail) = tokens.all[0].text, _without_outer_clauses(tokens.all[1:])
    start = _end_of_group(rest, 0) if form == "CONSTRUCT" and rest[0].text == "{" else 0
    where = next((n for n, token in _outermost(rest) if n >= start and token.text in ("WHERE", "{")), None)
    if where is None:
        where = next((n for n, token in enumerate(rest) if not (token.term or token.is_variable)), len(rest))
        where += [token.text for token in rest[:1]] == ["*"]
        rest[where:where] = [Token("{"), Token("}")]
    head, body = rest[:where], [token for token in rest[where:] if token.text != "WHERE"]
    if form == "CONSTRUCT" and not head:
        head = body[: _end_of_group(body, 0)]
    variables = _variables_of(form, head, body + tail, tokens)
    listed = " ".join(f"?{name}" for name in variables) or f"(1 AS ?{_ANY})"
    if form == "SELECT":
        listed = _spelt([Token(listed) if t.text == "*" and n < 2 else t for n, t in enumerate(head)], staff)
    limit = slice_.get("LIMIT")
    dataset, parameters = _dataset(public, staff)
    select = Select(
        variables or (_ANY,),
        f"SELECT {listed}",
        dataset,
        _spelt(body, staff),
        1 if form == "ASK" and limit != 0 else limit,
        slice_.get("OFFSET", 0),
        _spelt(tail, staff),
        f"BASE {written(NamedNode(tokens.base))} ",
        parameters=parameters,
    )
    described = tuple(t.term for t in head if form == "DESCRIBE" and isinstance(t.term, NamedNode))
    template = joined(head) if form == "CONSTRUCT" else ""
    return Confined(form, select, tuple(tokens.names[name] for name in variables), template, described)


def _dataset(public: str, staff: str | None) -> tuple[str, Parameters]:
    """Said twice. Virtuoso applies FROM only to what follows it, so not to an EXISTS among the results."""
    graphs = [("default", public), *([("default", staff), ("named", staff)] if staff else [])]
    clauses = " ".join(f"FROM {'NAMED ' * (kind == 'named')}<{name}>" for kind, name in graphs)
    return clauses, tuple((f"{kind}-graph-uri", name) for kind, name in graphs)


def _variables_of(form: str, head: list[Token], body: list[Token], tokens: Tokens) -> tuple[str, ...]:
    has_star = form != "CONSTRUCT" and "*" in [token.text for token in head[:2]]
    if form != "SELECT" and not has_star:
        return tuple(dict.fromkeys(token.text[1:] for token in head if token.is_variable))
    results = _parsed(joined(["SELECT", *head, *body]))
    assert isinstance(results, QuerySolutions)
    variables = [variable.value for variable in results.variables]
    return tuple(sorted(variables, key=tokens.names.__getitem__) if has_star else variables)


def _without_outer_clauses(tokens: list[Token]) -> tuple[list[Token], dict[str, int], list[Token]]:
    """The rest, the numbers of LIMIT and OFFSET, and a last VALUES. FROM is ignored, as when embedded."""
    dropped: set[int] = set()
    numbers, end = {}, len(tokens)
    for position, token in _outermost(tokens):
        if token.text == "FROM":
            dropped.update(range(position, position + 2 + (tokens[position + 1].text == "NAMED")))
        elif token.text in ("LIMIT", "OFFSET"):
            numbers[token.text] = int(tokens[position + 1].text)
            dropped.update((position, position + 1))
        elif token.text == "VALUES":
            end = position
    return [token for n, token in enumerate(tokens[:end]) if n not in dropped], numbers, tokens[end:]


def _outermost(tokens: Sequence[Token]) -> Iterable[tuple[int, Token]]:
    """Those within no brackets, with the opening brackets themselves."""
    depth = 0
    for position, token in enumerate(tokens):
        if depth == 0:
            yield position, token
        depth += (token.text in _OPENING) - (token.text in _CLOSING)


def _end_of_group(tokens: Sequence[Token], opening: int) -> int:
    """The position after the bracket that closes this one."""
    depth = 0
    for position in range(opening, len(tokens)):
        depth += (tokens[position].text in _OPENING) - (tokens[position].text in _CLOSING)
        if depth == 0:
            return position + 1
    raise SyntaxError("a bracket is not closed")


def _spelt(tokens: Sequence[Token], staff: str | None) -> str:
    words, position = [], 0
    while position < len(tokens):
        word, end = respelt(tokens, position)
        if word == "GRAPH":
            end = _end_of_group(tokens, position + 2)
            word = _in_graph(tokens[position + 1], _spelt(tokens[position + 2 : end], staff), staff)
        elif word in ("IRI", "URI"):
            end = _end_of_group(tokens, position + 1)
            if any(token.text in ("IRI", "URI") for token in tokens[position + 1 : end]):
                raise SyntaxError("IRI() cannot stand within IRI() here")
            word = computed_iri(_spelt(tokens[position + 1 : end], staff))
        words.append(word)
        position = end
    return joined(words)


def _in_graph(name: Token, pattern: str, staff: str | None) -> str:
    """As in the embedded store: the public has no named graph, and staff have fg:staff."""
    if staff and name.is_variable:
        return f"{{ GRAPH <{staff}> {pattern} BIND ( {STAFF} AS {name} ) }}"
    if staff and name.term == STAFF:
        return f"GRAPH <{staff}> {pattern}"
    return f"{{ {pattern} FILTER ( 1 = 0 ) }}"
