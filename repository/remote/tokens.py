"""A query as the tokens of SPARQL 1.1, each spelt anew. What is not on the lists here is refused."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from pyoxigraph import Literal, NamedNode

from ontology.findings import refusal
from ontology.terms import PREFIXES, XSD
from ontology.triples import Term
from repository.remote.terms import term_in, written

_KEYWORDS = frozenset(
    """
    SELECT CONSTRUCT DESCRIBE ASK DISTINCT REDUCED AS FROM NAMED WHERE GROUP BY HAVING ORDER ASC DESC LIMIT
    OFFSET VALUES UNDEF OPTIONAL GRAPH BIND MINUS UNION FILTER IN NOT EXISTS STR LANG LANGMATCHES DATATYPE
    BOUND IRI URI BNODE RAND ABS CEIL FLOOR ROUND CONCAT STRLEN UCASE LCASE ENCODE_FOR_URI CONTAINS STRSTARTS
    STRENDS STRBEFORE STRAFTER YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ NOW UUID STRUUID MD5 SHA1
    SHA256 SHA384 SHA512 COALESCE IF STRLANG STRDT SAMETERM ISIRI ISURI ISBLANK ISLITERAL ISNUMERIC REGEX
    SUBSTR REPLACE COUNT SUM MIN MAX AVG SAMPLE GROUP_CONCAT SEPARATOR
    """.split()  # noqa: SIM905  a list would take a hundred lines
)
_CASTS = {XSD[name] for name in ("string", "boolean", "integer", "decimal", "float", "double", "dateTime")}
_CASTS |= {XSD[name] for name in ("date", "time", "gYear", "gYearMonth", "duration")}
_NAME = r"[\w\u00b7\u0300-\u036f\u203f\u2040]"
_LOCAL = rf"(?:{_NAME}|[-:]|%[0-9A-Fa-f]{{2}}|\\[-_~.!$&'()*+,;=/?#@%])"
_TOKEN = re.compile(
    "|".join(
        (
            r"(?P<space>[ \t\r\n]+|#[^\r\n]*)",
            # In `?a<?b&&?c>?d` the brackets compare.
            r'(?P<iri><(?![-?$0-9][^>]*&&)[^\x00-\x20<>"{}|^`]*>)',
            r'(?P<string>"""(?:[^"\\]|\\.|"(?!""))*+"""|"(?:[^"\\\r\n]|\\.)*+"'
            r"|'''(?:[^'\\]|\\.|'(?!''))*+'''|'(?:[^'\\\r\n]|\\.)*+')",
            r"(?P<language>@[A-Za-z]+(?:-[A-Za-z0-9]+)*)",
            rf"(?P<variable>[?$]{_NAME}+)",
            rf"(?P<blank>_:{_NAME}(?:\.*(?:{_NAME}|-))*+)",
            r"(?P<number>[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+|[0-9]*\.[0-9]+|[0-9]+))",
            rf"(?P<name>(?:[^\W\d_](?:\.*(?:{_NAME}|-))*+)?:(?:{_LOCAL}(?:\.*{_LOCAL})*+)?)",
            r"(?P<word>[A-Za-z][A-Za-z0-9_]*)",
            r"(?P<sign>\^\^|&&|\|\||[!<>]=|[-+*/=<>!?^|.,;(){}\[\]])",
        )
    ),
    re.S,
)


@dataclass(frozen=True, slots=True)
class Token:
    """`text` is for the server. `term` is the IRI or literal that it stands for."""

    text: str
    term: Term | None = None

    @property
    def is_variable(self) -> bool:
        return self.text.startswith("?v")

    def __str__(self) -> str:
        return self.text if self.term is None else str(self.term)


class Tokens:
    """Without comments, prefixes and escapes. Variables are numbered, and `names` says which is which.

    Raises SyntaxError.
    """

    def __init__(self, sparql: str, base: str) -> None:
        self.base, self._prefixes = base, dict(PREFIXES)
        self._variables: dict[str, str] = {}
        self._blanks: dict[str, str] = {}
        # The next one is last.
        self._waiting = [("end", ""), *reversed([*_split(sparql)])]
        self._read_prologue()
        self.all: list[Token] = []
        # The brackets that are open. The brace of a subquery is noted as SELECT.
        self._open: list[str] = []
        while self._waiting[-1][0] != "end":
            self._add(self._token())
        self.names = {number: name for name, number in self._variables.items()}

    def _next(self) -> tuple[str, str]:
        return self._waiting.pop() if len(self._waiting) > 1 else self._waiting[0]

    def _read_prologue(self) -> None:
        while (word := self._waiting[-1][1].upper()) in ("BASE", "PREFIX"):
            self._next()
            if word == "BASE":
                self.base = self._iri(*self._next()).value
            else:
                prefix = self._next()[1].removesuffix(":")
                self._prefixes[prefix] = self._iri(*self._next()).value

    def _add(self, token: Token) -> None:
        self.all.append(token)
        if token.text in ("(", "{", "["):
            self._open.append(token.text)
        elif token.text in (")", "}", "]"):
            del self._open[-1:]
        elif token.text == "SELECT":
            self._open[-1:] = ["SELECT"]

    def _is_among_triples(self) -> bool:
        """There an IRI before a bracket is no call: a path or a collection follows it."""
        return self._open[-1:] in (["{"], ["["]) and self.all[-1].text != "FILTER"

    def _token(self) -> Token:
        kind, text = self._next()
        if kind in ("iri", "name"):
            iri = self._iri(kind, text)
            if self._waiting[-1][1] == "(" and iri not in _CASTS and not self._is_among_triples():
                message = (
                    f"{iri} is not a function of SPARQL 1.1, and no other is allowed here. Leave it out."
                )
                raise refusal("bad-query", message, "query")
            return Token(written(iri), iri)
        if kind == "string":
            literal = self._literal(text)
            # A number or a date is compared by its value, so it keeps its type whatever its form.
            is_value = literal.datatype != XSD.string and literal.datatype.value.startswith(XSD.iri)
            return Token(str(literal) if is_value else written(literal), literal)
        if kind == "variable":
            return Token("?" + self._variables.setdefault(text[1:], f"v{len(self._variables)}"))
        if kind == "blank":
            return Token(self._blanks.setdefault(text, f"_:b{len(self._blanks)}"))
        if kind == "word":
            return Token(_keyword(text))
        if kind == "language" or text == "^^":
            raise SyntaxError("this belongs after a string")
        return Token(text)

    def _iri(self, kind: str, text: str) -> NamedNode:
        prefix, _, local = text.partition(":")
        if kind == "name" and prefix in self._prefixes:
            text = "<" + self._prefixes[prefix] + local.replace("\\", "") + ">"
        elif kind != "iri":
            raise SyntaxError("an IRI was expected")
        iri = term_in(text, self.base)
        assert isinstance(iri, NamedNode)
        return iri

    def _literal(self, text: str) -> Literal:
        if self._waiting[-1][0] == "language":
            text += self._next()[1]
        elif self._waiting[-1][1] == "^^":
            text += self._next()[1] + str(self._iri(*self._next()))
        literal = term_in(text)
        assert isinstance(literal, Literal)
        return literal


def joined(words: Iterable[object]) -> str:
    """With a space between any two, except that Oxigraph takes none after CONCAT and COALESCE."""
    return "".join(word if word in ("CONCAT", "COALESCE") else f"{word} " for word in map(str, words))


def _keyword(word: str) -> str:
    if word == "a" or word.lower() in ("true", "false"):
        return word.lower()
    if word.upper() == "SERVICE":
        message = "SERVICE is not allowed here. Send that part of the query to its own endpoint."
        raise refusal("service-refused", message, "query")
    if word.upper() not in _KEYWORDS:
        raise SyntaxError(f"“{word}” is no keyword of a SPARQL 1.1 query")
    return word.upper()


def _split(sparql: str) -> Iterator[tuple[str, str]]:
    position = 0
    while position < len(sparql):
        if not (found := _TOKEN.match(sparql, position)):
            raise SyntaxError("it has a character that SPARQL 1.1 does not allow there")
        if found.lastgroup != "space":
            yield found.lastgroup or "", found[0]
        position = found.end()
