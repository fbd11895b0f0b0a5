"""Which changes may take something from the public. They are sent at once, and readers wait for them."""

from collections.abc import Iterable

from ontology.terms import DCTERMS, FG, RDF
from ontology.triples import Row
from repository.journal import Journal

_DECIDING = frozenset({FG.closure, DCTERMS.isPartOf, RDF.type, FG.file})


def may_close(removed: Iterable[Row], added: Iterable[Row]) -> bool:
    """Whether it alters the closures, the place, the kind or the files of anything that was there before."""
    if any(term in _DECIDING for _, term, _ in removed):
        return True
    deciding = [(subject, term) for subject, term, _ in added if term in _DECIDING]
    new = {subject for subject, term in deciding if term == RDF.type}
    return any(subject not in new for subject, _ in deciding)


class Unsent:
    """Reads each journal entry that the server lacks once, however many requests ask."""

    def __init__(self, base: str) -> None:
        self._base = base
        self._verdicts: dict[int, bool] = {}

    def may_close(self, journal: Journal, reached: int) -> bool:
        verdicts = self._verdicts = {n: verdict for n, verdict in list(self._verdicts.items()) if n > reached}
        number = reached + 1
        while number in verdicts or journal.holds(number):
            if number not in verdicts:
                sides = journal.read(number).statements(self._base)
                verdicts[number] = may_close(*([quad.triple for quad in side] for side in sides))  # type: ignore[arg-type]
            if verdicts[number]:
                return True
            number += 1
        return False
