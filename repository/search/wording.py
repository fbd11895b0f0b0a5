"""What a searcher typed: words, "phrases", beginnings*, OR and -exclusions. Any text is a valid search."""

import re
from dataclasses import dataclass
from functools import cached_property

from tantivy import Occur, Query

from repository.search.schema import SCHEMA
from repository.search.stems import stems_in_query, stems_in_text, with_prefixes
from repository.search.words import GERSHAYIM, WORD, fold, fold_code

MOST_WORDS = 64
# An operator is in capitals, and stands between two clauses.
_CLAUSE = re.compile(r'(?:(?<=\S)\s+(AND NOT|AND|OR|NOT)\s+)?(-?)(?:["“„«]([^"“”»]+)["“”»]|(\S+))')
# The pieces of a code or a date, and ideographs, mean something only in their order.
_IN_ORDER = re.compile(r"[!-~]*\d[!-~]*|[\u3040-\u30ff\u3400-\u9fff]+")
_FIELD_WEIGHTS = {"title": 4.0, "body": 1.0}
_EXACT_CODE_SCORE = 10_000.0


@dataclass(frozen=True, slots=True)
class Clause:
    words: tuple[str, ...]
    exact: bool = False
    beginning: bool = False
    excluded: bool = False

    def query(self) -> Query:
        weighted = (Query.boost_query(self._in(field), weight) for field, weight in _FIELD_WEIGHTS.items())
        return any_of(list(weighted))

    def _in(self, field: str) -> Query:
        folded = [fold(word) for word in self.words]
        if len(folded) > 1:
            phrase = Query.phrase_prefix_query if self.beginning else Query.phrase_query
            return any_of([phrase(SCHEMA, field, [first, *folded[1:]]) for first in with_prefixes(folded[0])])
        if self.beginning:
            return Query.fuzzy_term_query(SCHEMA, field, folded[0], 0, prefix=True)
        as_typed = Query.term_query(SCHEMA, field, folded[0], "freq")
        if self.exact:
            return as_typed
        stems = [Query.term_query(SCHEMA, f"{field}_stems", s, "freq") for s in stems_in_query(self.words[0])]
        return any_of([as_typed, Query.disjunction_max_query(stems)])


class Wording:
    def __init__(self, typed: str) -> None:
        self.typed = typed.strip()
        self.clauses: list[Clause] = []
        # Each must be met, by any one of its clauses.
        self._choices: list[list[Clause]] = []
        room = MOST_WORDS
        for operator, minus, quoted, bare in _CLAUSE.findall(re.sub(GERSHAYIM, "״", self.typed)):
            words = tuple(word for word in WORD.findall(quoted or bare) if fold(word))[:room]
            room -= len(words)
            beginning, excluded = bare.endswith("*"), bool(minus) or operator.endswith("NOT")
            if quoted or excluded or _IN_ORDER.fullmatch(bare):
                exact = bool(quoted) or len(words) > 1
                clauses = [Clause(words, exact, beginning, excluded)] if words else []
            else:
                clauses = [Clause((word,), False, beginning and word is words[-1]) for word in words]
            self.clauses += clauses
            if operator == "OR" and self._choices and clauses and not excluded:
                self._choices[-1].append(clauses[0])
                clauses = clauses[1:]
            self._choices += [[clause] for clause in clauses if not excluded]
        self._wanted = [clause for clause in self.clauses if not clause.excluded]

    def query(self) -> Query:
        """All of the words, or else exactly this reference code, which comes first."""
        if not self.typed:
            return Query.all_query()
        code = Query.term_query(SCHEMA, "code", fold_code(self.typed.strip('"')), "basic")
        parts = [(Occur.Must, any_of([clause.query() for clause in choice])) for choice in self._choices]
        parts += [(Occur.MustNot, clause.query()) for clause in self.clauses if clause.excluded]
        if parts and not self._wanted:
            parts.append((Occur.Must, Query.all_query()))
        return any_of([Query.const_score_query(code, _EXACT_CODE_SCORE), Query.boolean_query(parts)])

    def any_word(self) -> Query:
        return any_of([clause.query() for clause in self._wanted])

    def marks(self, text: str) -> list[tuple[int, int]]:
        """Where the words that were asked for start and end."""
        if not self._wanted:
            return []
        found = list(WORD.finditer(text))
        folded = [fold(word[0]) for word in found]
        marked = {n for n, word in enumerate(found) if not self._stems.isdisjoint(stems_in_text(word[0]))}
        for clause in self._wanted:
            if clause.exact or clause.beginning:
                marked.update(_places_of(clause, folded))
        return [found[n].span() for n in sorted(marked)]

    @cached_property
    def _stems(self) -> frozenset[str]:
        loose = (clause for clause in self._wanted if not clause.exact and not clause.beginning)
        return frozenset(stem for clause in loose for stem in stems_in_query(clause.words[0]))


def any_of(queries: list[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def _places_of(clause: Clause, folded: list[str]) -> list[int]:
    *before, last = map(fold, clause.words)
    ends = (
        n for n, word in enumerate(folded) if word == last or (clause.beginning and word.startswith(last))
    )
    openings = [[first, *before[1:]] for first in with_prefixes(before[0])] if before else [[]]
    return [
        m
        for n in ends
        if folded[max(n - len(before), 0) : n] in openings
        for m in range(n - len(before), n + 1)
    ]
