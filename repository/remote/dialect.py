"""Expressions spelt so that Virtuoso gives the standard's answer. To other servers they mean the same."""

from collections.abc import Sequence

from pyoxigraph import Literal

from ontology.terms import XSD
from repository.remote.terms import WRAPPED
from repository.remote.tokens import Token

_DATES = (XSD.date, XSD.dateTime)
_COMPARISONS = ("<", "<=", ">", ">=")
_PARTS_OF_DATES = ("YEAR", "MONTH", "DAY", "HOURS", "MINUTES", "SECONDS")


def respelt(tokens: Sequence[Token], position: int) -> tuple[str, int]:
    """The text for the tokens from this one on, and the position after the last of them."""
    token, after = tokens[position], tokens[position + 1 : position + 4]
    before = tokens[max(0, position - 2) : position][::-1]
    if token.is_variable and (_compares_to_a_date(after) or _compares_to_a_date(before)):
        # Its index of dates loses rows from a range, and is not used for the value of a function.
        return f"COALESCE( {token} )", position + 1
    if token.text in _PARTS_OF_DATES and after[1].is_variable and after[2].text == ")":
        # It fails the whole query on a value that is unbound, or no date.
        is_date = " || ".join(f"DATATYPE( {after[1]} ) = {datatype}" for datatype in _DATES)
        return f"IF( {is_date} , {token}( {after[1]} ) , COALESCE( ) )", position + 4
    return token.text, position + 1


def computed_iri(argument: str) -> str:
    """It reads nodeID://7 as the seventh IRI that it has stored, in whichever graph."""
    return f'IRI( IF( STRSTARTS( STR{argument} , "nodeID:" ) , "{WRAPPED}iri:nodeID:" , STR{argument} ) )'


def _compares_to_a_date(beside: Sequence[Token]) -> bool:
    if len(beside) < 2 or beside[0].text not in _COMPARISONS:
        return False
    return isinstance(other := beside[1].term, Literal) and other.datatype in _DATES
