"""The closure of one file holds for every copy that was migrated from it."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace

from pyoxigraph import NamedNode

from ontology.closures import FILES, INHERITED_SCOPES, closures_of
from ontology.model import Resource, Statement
from ontology.terms import FG, PREMIS, PROV
from repository.change import Change


def files_of(change: Change, unit: Resource) -> list[Resource]:
    """With those that a delivery has replaced, since their copies may still be current."""
    iris = (*unit.links(FG.file), *unit.links(FG.formerFile))
    return [file for iri in iris if (file := change.record(iri))]


def with_copies(file: Resource, files: list[Resource]) -> Iterator[Resource]:
    """The file, its copies among `files`, and the copies of those."""
    copies = defaultdict(list)
    for other in files:
        for source in other.links(PROV.wasDerivedFrom):
            copies[source].append(other)
    waiting, seen = [file], {file.iri}
    while waiting:
        yield (found := waiting.pop())
        new = [copy for copy in copies[found.iri] if copy.iri not in seen]
        seen.update(copy.iri for copy in new)
        waiting += new


def own_closures(file: Resource) -> list[Statement]:
    """An archivist's closures, each beside the mark that keeps a delivery from lifting it."""
    return [(term, part) for part in file.parts(FG.ownClosure) for term in (FG.closure, FG.ownClosure)]


def spread_closures(change: Change, unit: Resource, stored: Container[NamedNode] = ()) -> None:
    """After `stored` were added to a unit, or its closures changed.

    An archivist's closure passes to a new scan of the same name and to every copy. A supplier's passes
    to the copies that were made here; its own copies it closes itself, or means to be open.
    """
    files = files_of(change, unit)
    closed = [file for file in files if file.values(FG.ownClosure)]
    for file in (file for file in files if closed and file.iri in stored):
        for old in (old for old in closed if old.text(PREMIS.originalName) == file.text(PREMIS.originalName)):
            file.statements += own_closures(old)
            change.put(file)
    sources = {source for file in files for source in file.links(PROV.wasDerivedFrom)}
    for file in (file for file in files if file.iri in sources):
        stated = [closure for closure in closures_of(file) if closure.scope in INHERITED_SCOPES]
        stated += [
            replace(c, scope=FILES, value=None)
            for c in closures_of(unit)
            if c.value == file.iri and c.scope == FG.file
        ]
        for copy in [*with_copies(file, files)][1:] if stated else ():
            copy.statements += own_closures(file)
            if copy.values(FG.attached):
                copy.statements += [(FG.closure, closure.as_part()) for closure in stated]
            change.put(copy)
