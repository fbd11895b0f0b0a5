"""The one thing that the public learns of a closed or withdrawn unit: that it was once public."""

from pyoxigraph import NamedNode

from ontology.terms import FG
from repository.archive import Archive


def is_gone(archive: Archive, iri: NamedNode) -> bool:
    return any(archive.staff_view().graph.match(iri, FG.goneAt, None))
