"""A value that is taken out of a description must not live on in its public layout."""

from collections.abc import Callable

from pyoxigraph import NamedNode

from ontology.model import Resource
from ontology.terms import FG, text


def prune_layout(described: Resource, entity_at: Callable[[NamedNode], Resource | None]) -> None:
    written = described.text(FG.layout)
    if not written:
        return
    if written.startswith("<eac"):
        from crosswalks.eac.building import pruned_layout
    else:
        from crosswalks.ead.pruning import pruned_layout  # type: ignore[assignment]
    if (pruned := pruned_layout(described, entity_at)) != written:
        described.replace(FG.layout, text(pruned))
