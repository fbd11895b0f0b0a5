"""Terms as they are kept on the server, so that each comes back as it went and none means anything there.

Virtuoso turns `true` into `1`, rounds decimals, retypes WKT, shortens long IRIs and runs `bif:` ones. So
only plain forms are sent as they are. Any other is disguised under WRAPPED; one that is too long for a
request is named by its digest, and kept in pieces.
"""

import hashlib
import re
from collections.abc import Callable
from urllib.parse import quote, unquote

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from ontology.terms import XSD
from ontology.triples import Term

WRAPPED = "urn:fondsgraph:as:"
_IRI, _LITERAL, _LONG = (f"{WRAPPED}{kind}:" for kind in ("iri", "literal", "long"))
_LONGEST_IRI, _LONGEST_LITERAL = 400, 500_000
# A predicate in one of these is a call of a function on that maker's server.
_MAKERS = r"openlinksw\.com|ontotext\.com|apache\.org|hpl\.hp\.com|bigdata\.com|aws\.amazon\.com|franz\.com"
_MAKERS += r"|openrdf\.org|rdf4j\.org|spinrdf\.org|stardog\.com|marklogic\.com|qlever\.cs\.uni-freiburg\.de"
_PLAIN_IRI = (
    rf"<(?:https?://(?![^/>]*(?:{_MAKERS}))|(?:mailto|ftp|ark|doi|info|tel):|urn:(?!fondsgraph:))"
    rf'[^\x00-\x20<>"{{}}|^`\\]{{0,{_LONGEST_IRI}}}>'
)
_DAY = r"(?!0000)[0-9]{4}-[0-9]{2}-[0-9]{2}"
_PLAIN_TYPES = {
    XSD.integer: r"0|-?[1-9][0-9]{0,17}",
    XSD.decimal: r"0|-?(?:[1-9][0-9]{0,8}|(?:0|[1-9][0-9]{0,14})\.[0-9]{0,14}[1-9])",
    XSD.date: _DAY,
    XSD.dateTime: _DAY + r"T[0-9]{2}:[0-9]{2}:[0-9]{2}Z",
}
# What N-Triples writes as \b, \f or \u cannot stand in XML results.
_PLAIN_TEXT = r'"(?:[^"\\]++|\\[nrt"\\])*+"(?:@[a-z]+(?:-[a-z0-9]+)*)?'
_PLAIN_TYPED = "|".join(rf'"(?:{form})"\^\^{re.escape(str(kind))}' for kind, form in _PLAIN_TYPES.items())
_PLAIN_TERM = re.compile(f"{_PLAIN_IRI}|{_PLAIN_TEXT}|{_PLAIN_TYPED}")
_PLAIN_LINE = re.compile(rf"{_PLAIN_IRI} {_PLAIN_IRI} (?:{_PLAIN_TERM.pattern}) \.\n")
_NOT_IN_XML = re.compile("[%\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]")


def written(term: Term) -> str:
    """As it stands in a query or an update."""
    if digest := long_digest(term):
        return f"<{_LONG}{digest}>" if isinstance(term, NamedNode) else f'""^^<{_LONG}{digest}>'
    if _PLAIN_TERM.fullmatch(plain := str(term)):
        return plain
    if isinstance(term, NamedNode):
        return f"<{_IRI}{quote(term.value, safe=':/')}>"
    # Its text is left legible, so that a filter on STR() still finds it.
    text = _NOT_IN_XML.sub(lambda found: quote(found[0]), term.value)
    return f"{Literal(text)}^^<{_LITERAL}{quote(_suffix_of(term), safe=':/')}>"


def is_plain(ntriples_line: str) -> bool:
    """Whether it is sent as it is. Much quicker than asking of each term."""
    return len(ntriples_line) < _LONGEST_LITERAL and bool(_PLAIN_LINE.fullmatch(ntriples_line))


def long_digest(term: Term) -> str:
    """ "" unless the term is kept in pieces."""
    if isinstance(term, NamedNode):
        is_long = len(term.value) > _LONGEST_IRI // 4 and not _PLAIN_TERM.fullmatch(str(term))
        is_long = is_long and len(quote(term.value, safe=":/")) > _LONGEST_IRI
    else:
        is_long = len(term.value) > _LONGEST_LITERAL or len(quote(term.datatype.value)) > _LONGEST_IRI
    return hashlib.sha256(str(term).encode()).hexdigest() if is_long else ""


def restored(term: object, long_term: Callable[[str], Term | None]) -> object:
    """The opposite of `written`. A query may compute a term that only looks disguised, which is kept."""
    if not isinstance(term, NamedNode | Literal):
        return term
    name = term.value if isinstance(term, NamedNode) else term.datatype.value
    if not name.startswith(WRAPPED):
        return term
    try:
        if name.startswith(_LONG):
            return long_term(name.removeprefix(_LONG)) or term
        if isinstance(term, NamedNode):
            return NamedNode(unquote(name.removeprefix(_IRI)))
        return term_in(f"{Literal(unquote(term.value))}{unquote(name.removeprefix(_LITERAL))}")
    except (ValueError, SyntaxError):
        return term


def term_in(turtle: str, base: str | None = None) -> Term:
    """Raises SyntaxError."""
    term = next(parse(f"<urn:x:s> <urn:x:p> {turtle} .", RdfFormat.TURTLE, base_iri=base)).object
    if not isinstance(term, NamedNode | Literal):
        raise SyntaxError("neither an IRI nor a literal")
    return term


def _suffix_of(literal: Literal) -> str:
    return str(literal).rpartition('"')[2]
