"""What each version of EAD allows. Tests compare these grammars' verdicts with the official schemas'."""

from functools import cache
from importlib import import_module

from crosswalks.xml.grammar import Grammar

_MODULES = {"ead": "ead2002", "ead3": "ead3", "apeead": "apeead"}


@cache
def grammar_of(version: str) -> Grammar:
    grammar: Grammar = import_module(f"{__name__}.{_MODULES[version]}").GRAMMAR
    return grammar
